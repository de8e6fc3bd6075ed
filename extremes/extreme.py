"""An extreme, and the choices from which a case for one or several of them is generated."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from ..gen import dangers, needs, oddities, shapes, shop, stocks, thresholds
from ..gen.families import MIXED, Family
from ..problem.groups import GROUPS, Group
from ..problem.limits import DEFAULT_TIME_S, MAX_DANGEROUS, MINERALS, MINES
from .deciding import Condition, always

ANY_SIZE = range(MINES.low, MINES.high + 1)


class Scope(NamedTuple):
    """What a set was made for. That puts some extremes and mistakes out of its reach."""

    answer_bits: int | None = None
    time_s: float = DEFAULT_TIME_S


@dataclass(frozen=True, kw_only=True, eq=False)
class Extreme:
    name: str
    summary: str
    reached: Condition
    decides: Condition = always
    """Whether the answer depends on it. Asked only of a case that reaches it."""
    source: Family
    """`MIXED`, with only those choices narrowed that such a case needs."""
    mines: range = ANY_SIZE
    groups: Sequence[Group] = GROUPS
    """Those that allow it."""
    weight: int = 1
    """If a file has no room for all, it counts as so many others."""
    answer_bits: int = 0
    """It is out of reach unless answers may have so many bits."""
    time_s: int = 0
    """It is out of reach under a shorter time limit."""


POSSIBLE = MIXED._replace(margin=[needs.just_possible])
"""Cases that one unit less of the right stock makes impossible, or dearer."""
NEEDED = POSSIBLE._replace(
    spread=[stocks.everywhere],
    binding=[thresholds.none],
    more_oddities=(0, 1, 2, 3),
)
"""Cases in which all critical stock is needed, so that whatever holds or carries it matters."""
SHORT = MIXED._replace(
    margin=(needs.short_somewhere, needs.short_at_a_threshold, *(needs.short_by_the_least,) * 5),
    offer=(shop.scarce, shop.sold_out),
)
"""Cases that are just impossible."""
ALL_MINERALS, MOST_DANGEROUS = (MINERALS.high,), (MAX_DANGEROUS,)
SOME_DANGER = range(1, MAX_DANGEROUS + 1)
TOGETHER = SHORT._replace(
    binding=(thresholds.low, thresholds.inner, thresholds.every),
    surplus=[thresholds.large_surplus],
    size=(stocks.tiny, stocks.moderate, stocks.large, stocks.maximal),
    spread=(stocks.everywhere, stocks.patchy, stocks.growing),
    allowed_oddities=oddities.other_than(oddities.STARVING),
)
"""Cases in which the critical minerals fall short together, and no other set does."""


def exactly(mines: int) -> range:
    return range(mines, mines + 1)


def at_least(mines: int) -> range:
    return range(mines, MINES.high + 1)


def lacking(group: Group) -> Family:
    """Cases in which one unit more changes the answer: by making them possible, or cheaper."""
    if not group.max_supply:
        return SHORT
    return MIXED._replace(
        prices=(shop.dear, shop.close, shop.tied, shop.dearest, shop.rising, shop.motley),
        room=[thresholds.some_room],
        critical=(needs.all_minerals, needs.one_mineral),
    )


def deepest_nesting(source: Family, group: Group) -> Family:
    """The source, narrowed to as many levels as the group allows."""
    if group.max_level == 1:
        return source._replace(dangerous=SOME_DANGER)
    deep = MIXED._replace(
        size=(stocks.large, stocks.maximal),
        spread=(stocks.everywhere, stocks.everywhere, stocks.growing, stocks.buried),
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


def widest_row(source: Family) -> Family:
    """The source, narrowed to the most dangerous mines side by side."""
    return source._replace(
        shape=[shapes.fork(0, MAX_DANGEROUS)], dangerous=MOST_DANGEROUS, layout=[dangers.top]
    )


def combined(one: Family, other: Family) -> Family | None:
    """The choices that suit both sources, or None if they contradict each other."""
    narrowed: dict[str, Any] = {"oddities": (*one.oddities, *other.oddities)}
    for name, ours, theirs, usual in zip(Family._fields, one, other, MIXED, strict=True):
        if theirs is not usual and name != "oddities":
            options: Any = ours
            allowed: Any = theirs
            narrowed[name] = theirs if ours is usual else [x for x in options if x in allowed]
            if not narrowed[name]:
                return None
    return one._replace(**narrowed)
