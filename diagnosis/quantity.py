"""A quantity of a case, about which a boundary can be, and the round numbers for its edge."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto
from typing import TypeAlias

from ..gen.dice import Dice
from ..problem.case import Case
from ..solve.facts import Facts

Measure: TypeAlias = Callable[[Facts], int]
Carry: TypeAlias = Callable[[Dice, Case, int], Case]

_LEAST_LARGE = 2**7
"""No type overflows sooner, so a lower edge in a size would be chance."""


class Sort(Enum):
    COUNT = auto()
    SIZE = auto()
    FEATURE = auto()
    """Its value is 1 if the case has the feature, and else 0."""


@dataclass(frozen=True, kw_only=True)
class Quantity:
    sort: Sort
    of: Measure
    carry: Carry
    """Changes a case so that its value is at most the given one, and as near to that as it can."""
    below: str
    """Completes "No failure was seen when ...". `{}` stands for the edge."""
    above: str
    """Completes "Of 30 cases ...". `{}` stands for the least value that failed."""
    edge_for: Callable[[int], int] = int
    """The edge to claim, given the least value that failed; or 0, if no claim is to be made."""
    mines_each: int = 0
    """The most mines that a case needs for each unit of the value."""
    is_generic: bool = False
    """The claim holds for most bugs, so it tells something only if many random cases fail."""


def written(number: int) -> str:
    if number >= _LEAST_LARGE and number.bit_count() == 1:
        return f"2^{number.bit_length() - 1}"
    digits = str(number)
    if number <= 1000 or len(digits.rstrip("0")) > 1:
        return digits
    return f"{digits[0]} * 10^{len(digits) - 1}".removeprefix("1 * ")


def _power_of_two(least: int) -> int:
    return 1 << least.bit_length() - 1 if least >= _LEAST_LARGE else 0


def round_number(least: int) -> int:
    """Round down to a power of two, or to a number like 3 * 10^9, which stands for "infinity"."""
    power = 10 ** (len(str(least)) - 1)
    return _power_of_two(least) and max(_power_of_two(least), least // power * power)
