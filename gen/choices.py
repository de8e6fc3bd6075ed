"""What a case for some purpose needs from the generator, as data that can be combined."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from ..problem.groups import Group
from ..problem.limits import MAX_DANGEROUS, MINERALS, MINES
from . import dangers, needs, numbering, shapes, shop, stocks, thresholds
from .families import MIXED, Family
from .oddities import STARVING, Oddity, other_than

ANY_SIZE = range(MINES.low, MINES.high + 1)
BUSHY = (shapes.binary, shapes.spider, shapes.bush, shapes.tangle)
"""Shapes in which dangerous mines have others beside them, and not just above and below."""
RICH = MIXED._replace(
    minerals=(2, 3, 4, *(MINERALS.high,) * 4),
    shape=(*BUSHY, *BUSHY, shapes.path, shapes.caterpillar),
    dangerous=(*range(3, MAX_DANGEROUS), *range(5, 13)),
    layout=(
        *(dangers.clustered,) * 3,
        dangers.scattered,
        dangers.crown,
        dangers.side_by_side,
        dangers.side_by_side,
    ),
    more_oddities=(0, 2, 3, 4, 5, 7),
    margin=(*(needs.just_possible,) * 3, needs.short_by_the_least),
)
"""What catches most unseen slips: many minerals and regions side by side, and a case that is just
possible, since then any loss anywhere changes the answer."""


class Choices(NamedTuple):
    """For each field of a `Family`, the options that will do. None leaves the choice open."""

    minerals: Sequence[int] | None = None
    shape: Sequence[shapes.Shape] | None = None
    dangerous: Sequence[int] | None = None
    layout: Sequence[dangers.Layout] | None = None
    size: Sequence[stocks.Size] | None = None
    placing: Sequence[stocks.Placing] | None = None
    binding: Sequence[thresholds.Binding] | None = None
    surplus: Sequence[thresholds.Room] | None = None
    room: Sequence[thresholds.Room] | None = None
    more_oddities: Sequence[int] | None = None
    allowed_oddities: Sequence[Oddity] | None = None
    critical: Sequence[needs.Critical] | None = None
    margin: Sequence[needs.Margin] | None = None
    offer: Sequence[shop.Offer] | None = None
    prices: Sequence[shop.Prices] | None = None
    fraction: Sequence[int | None] | None = None
    order: Sequence[numbering.Numbering] | None = None
    oddities: Sequence[Oddity] = ()
    """Unlike the options above, all of these are needed."""

    @property
    def narrowed(self) -> int:
        """How many choices it does not leave open."""
        return sum(map(bool, self))

    def family(self) -> Family:
        """The open choices are those of `RICH`."""
        return RICH._replace(**{name: x for name, x in self._asdict().items() if x is not None})


def combined(one: Choices, other: Choices) -> Choices | None:
    """The choices that suit both, or None if they contradict each other."""
    both: list[Any] = []
    for ours, theirs in zip(one[:-1], other[:-1], strict=True):
        if ours is None or theirs is None:
            both.append(ours or theirs)
        elif shared := [option for option in ours if option in theirs]:
            both.append(shared)
        else:
            return None
    return Choices._make([*both, (*one.oddities, *other.oddities)])


def can_be_met(source: Choices, mines: range, group: Group) -> bool:
    """False if the limits have been lowered so far that no such case exists."""
    has_options = all(options is None or len(options) for options in source[:-1])
    return has_options and bool(mines) and mines.start <= group.max_mines


def exactly(mines: int) -> range:
    return range(mines, mines + 1)


def at_least(mines: int) -> range:
    return range(mines, MINES.high + 1)


POSSIBLE = Choices(margin=[needs.just_possible])
"""Cases that one unit less of the right stock makes impossible, or dearer."""
NEEDED = POSSIBLE._replace(
    placing=[stocks.everywhere], binding=[thresholds.none], more_oddities=(0, 1, 2, 3)
)
"""Cases in which all critical stock is needed, so that whatever holds or carries it matters."""
SHORT = Choices(
    margin=(
        needs.short_somewhere,
        needs.short_at_a_threshold,
        *(needs.short_beside_others,) * 2,
        *(needs.short_by_the_least,) * 4,
    ),
    offer=(shop.scarce, shop.sold_out),
)
"""Cases that are just impossible."""
TOGETHER = SHORT._replace(
    margin=(*(needs.short_beside_others,) * 3, needs.short_by_the_least),
    more_oddities=(0, 1, 2, 3),
    binding=(thresholds.low, thresholds.inner, thresholds.every),
    surplus=[thresholds.large_surplus],
    size=(stocks.tiny, stocks.moderate, stocks.large, stocks.maximal),
    placing=(stocks.everywhere, stocks.patchy, stocks.growing),
    allowed_oddities=other_than(STARVING),
)
"""Cases in which the critical minerals fall short together, and no other set does."""
