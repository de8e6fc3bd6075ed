"""Every limit of the task. Both ends of a limit are allowed."""

from typing import NamedTuple


class Limit(NamedTuple):
    name: str
    symbol: str
    low: int
    high: int


CASES = Limit("case count", "t", low=1, high=30)
MINES = Limit("mine count", "n", low=1, high=1000)
MINERALS = Limit("mineral count", "m", low=1, high=5)
THRESHOLD = Limit("threshold", "d", low=-1, high=2**28 - 1)
STOCK = Limit("stock", "r", low=0, high=2**20 - 1)
DEMAND = Limit("demand", "c", low=0, high=2**28 - 1)
SUPPLY = Limit("supply", "s", low=0, high=2**28 - 1)
PRICE = Limit("price", "p", low=0, high=2**28 - 1)

MAX_DANGEROUS = 20
MAX_ANSWER = MINERALS.high * min(DEMAND.high, SUPPLY.high) * PRICE.high

DEFAULT_TIME_S = 10.0
"""The time limit for one file, unless another is given. The task itself sets none."""
MAX_TIME_S = 7 * 24 * 60 * 60
"""A week. A longer limit is taken for a slip of the keyboard; timers refuse huge ones."""
DEFAULT_MEMORY_MIB = 512
"""The course's limit is not known. This leaves room for a JVM, and for CGAL's largest LP."""
MIN_MEMORY_MIB = 16
"""Hardly any program starts with less."""
MAX_MEMORY_MIB = 2**20
"""A terabyte. A larger limit is taken for a slip of the keyboard."""

ENTRY = 0
SAFE = THRESHOLD.low
"""The threshold that marks a mine as safe."""
