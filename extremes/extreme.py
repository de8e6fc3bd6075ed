"""An extreme: something that a case of each file should have, and its answer depend on."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ..gen import dangers, needs, shapes, shop, stocks, thresholds
from ..gen.choices import ANY_SIZE, SHORT, Choices, combined
from ..problem.groups import GROUPS, Group
from ..problem.limits import DEFAULT_TIME_S, DEMAND, MAX_DANGEROUS, MINERALS, STOCK
from .deciding import Condition

ALL_MINERALS = (MINERALS.high,)
MOST_DANGEROUS = (MAX_DANGEROUS,)
SOME_DANGER = range(1, MAX_DANGEROUS + 1)
FILLING_MINES = DEMAND.high // STOCK.high + 2 * MAX_DANGEROUS
"""The full mines that hold the largest demand, with room for dangerous and empty ones too."""


class Scope(NamedTuple):
    """What a set was made for. That puts some extremes and mistakes out of its reach."""

    answer_bits: int | None = None
    time_s: float = DEFAULT_TIME_S


@dataclass(frozen=True, kw_only=True, eq=False)
class Extreme:
    name: str
    summary: str
    reached: Condition
    decides: Condition | None
    """Changes that part of a case that reaches it, and tells whether the answer changes.

    None for a property of the answer itself, which no run can show to be decisive.
    """
    source: Choices
    """Only what such a case needs, so that it combines with as many others as can be."""
    mines: range = ANY_SIZE
    """The mines that its core needs, before it is spread."""
    groups: Sequence[Group] = GROUPS
    """The groups whose promises allow such a case."""
    is_vital: bool = False
    """It gets its place right after the wrong algorithms, before all other extremes."""
    answer_bits: int = 0
    """The bits that answers must be allowed, or it is out of reach."""
    time_s: int = 0
    """It is out of reach under a shorter time limit."""


def lacking(group: Group) -> Choices:
    """Cases in which one unit more changes the answer: by making them possible, or cheaper."""
    if not group.max_supply:
        return SHORT
    return Choices(
        prices=(shop.dear, shop.close, shop.tied, shop.dearest, shop.rising, shop.motley),
        room=[thresholds.some_room],
        critical=(needs.all_minerals, needs.one_mineral),
    )


def deepest_nesting(source: Choices, group: Group) -> Choices:
    """The source, narrowed to as many levels as the group allows."""
    if group.max_level == 1:
        return source._replace(dangerous=SOME_DANGER)
    deep = Choices(
        size=(stocks.large, stocks.maximal),
        placing=(stocks.everywhere, stocks.everywhere, stocks.growing, stocks.buried),
        binding=(thresholds.none, thresholds.deepest),
        shape=(shapes.path, shapes.caterpillar),
        dangerous=MOST_DANGEROUS,
        layout=(
            dangers.nested,
            dangers.nested,
            dangers.adjacent,
            dangers.bottom,
            dangers.both_ends,
        ),
    )
    return combined(source, deep) or deep


def widest_row(source: Choices) -> Choices:
    """The source, narrowed to the most dangerous mines side by side."""
    return source._replace(
        shape=[shapes.fork(0, MAX_DANGEROUS)], dangerous=MOST_DANGEROUS, layout=[dangers.top]
    )
