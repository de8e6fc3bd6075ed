"""Every limit of the task. Both ends of a limit are allowed."""

from typing import NamedTuple


class Limit(NamedTuple):
    name: str
    symbol: str
    low: int
    high: int


CASES = Limit("case count", "t", 1, 30)
MINES = Limit("mine count", "n", 1, 1000)
MINERALS = Limit("mineral count", "m", 1, 5)
THRESHOLD = Limit("threshold", "d", -1, 2**28 - 1)
STOCK = Limit("stock", "r", 0, 2**20 - 1)
DEMAND = Limit("demand", "c", 0, 2**28 - 1)
SUPPLY = Limit("supply", "s", 0, 2**28 - 1)
PRICE = Limit("price", "p", 0, 2**28 - 1)

MAX_DANGEROUS = 20
MAX_ANSWER = MINERALS.high * min(DEMAND.high, SUPPLY.high) * PRICE.high

ENTRY = 0
SAFE = THRESHOLD.low
"""The threshold that marks a mine as safe."""
