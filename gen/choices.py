"""What a case for some purpose needs from the generator, as data that can be combined."""

from collections.abc import Sequence
from itertools import compress
from typing import Any, NamedTuple

from ..problem.groups import LARGE, Group
from ..problem.limits import MAX_DANGEROUS, MINERALS, MINES
from . import dangers, needs, numbering, shapes, shop, spreading, stocks, thresholds
from .dice import Dice
from .families import MIXED, Family
from .oddities import STARVING, Oddity, other_than

ANY_SIZE = range(MINES.low, MINES.high + 1)
_BELOW_MOST_EVERY = 5
"""One large case in five gets a random count of mines, and not the most."""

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


def large_sizes(group: Group) -> range:
    """More than three fifths of the most mines. No slow method gets far past that."""
    return range(group.max_mines * 3 // 5 + 1, group.max_mines + 1)


class Choices(NamedTuple):
    """The options that will do for a case's core, and for its spread. None leaves a choice open.

    The core's choices are the fields of a `Family`, and the spread's those of a `Spread`.
    """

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
    total: Sequence[int] | None = None
    """The count of mines after spreading, in rising order."""
    growth: Sequence[shapes.Shape] | None = None
    split: Sequence[spreading.Split] | None = None
    holders: Sequence[spreading.Holders] | None = None
    oddities: Sequence[Oddity] = ()
    """Unlike the options above, all of these are needed."""

    @property
    def narrowed(self) -> int:
        """How many choices it does not leave open."""
        return sum(map(bool, self))

    def family(self) -> Family:
        """The open choices are those of `RICH`."""
        given = {name: options for name, options in self._asdict().items() if options is not None}
        return RICH._replace(**{name: given[name] for name in given.keys() & RICH._fields})

    def of_the_spread(self) -> "Choices":
        """Leave all choices open but those of the spread."""
        return Choices(
            order=self.order,
            total=self.total,
            growth=self.growth,
            split=self.split,
            holders=self.holders,
        )

    def spread(self, dice: Dice, group: Group) -> spreading.Spread:
        """Where the count is open, a case gets large: mostly as large as the limits allow.

        The exception is a group with few mines, where each further mine costs a solver time.
        """
        sizes = self.total or (large_sizes(group) if group in LARGE else [MINES.low])
        takes_most = sizes[-1] == MINES.high and not dice.one_in(_BELOW_MOST_EVERY)
        return spreading.Spread(
            mines=sizes[-1] if takes_most else dice.pick(sizes),
            growth=dice.pick(self.growth or spreading.GROWTHS),
            split=dice.pick(self.split or spreading.SPLITS),
            holders=dice.pick(self.holders or spreading.HOLDERS),
            order=dice.pick(self.order or RICH.order),
        )


def combined(one: Choices, other: Choices) -> Choices | None:
    """Return the choices that suit both, or None if they contradict each other."""
    both: list[Any] = list(one)
    for at in compress(range(len(one) - 1), other):
        ours, theirs = one[at], other[at] or ()
        both[at] = _shared(ours, theirs) if ours else theirs
        if not both[at]:
            return None
    if other.oddities:
        both[-1] = tuple(dict.fromkeys((*one.oddities, *other.oddities)))
    return Choices._make(both)


def _shared(ours: Sequence[Any], theirs: Sequence[Any]) -> Sequence[Any]:
    if ours == theirs:
        return ours
    if isinstance(ours, range) and isinstance(theirs, range):
        return overlap(ours, theirs)
    shared = [option for option in ours if option in theirs]
    return ours if len(shared) == len(ours) else shared


def overlap(one: range, other: range) -> range:
    return range(max(one.start, other.start), min(one.stop, other.stop))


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
EVERY_MINE_NEEDED = NEEDED._replace(
    size=(stocks.large, stocks.maximal),
    split=[spreading.stocked_mines],
    holders=[spreading.all_pieces],
)
"""The same, with stock enough that every mine of any spread gets some."""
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
BRITTLE = Choices(
    minerals=(1, 2, 2, 3),
    shape=[shapes.thicket],
    dangerous=range(MAX_DANGEROUS // 2, MAX_DANGEROUS + 1),
    layout=[dangers.scattered],
    size=(stocks.tiny, stocks.modest, stocks.moderate, stocks.large),
    placing=(stocks.everywhere, stocks.everywhere, stocks.patchy, stocks.growing),
    binding=[thresholds.beside_the_deepest],
    surplus=[thresholds.least_surplus],
    more_oddities=(0, 2, 4),
    critical=(needs.one_mineral, needs.all_minerals),
)
"""Trees of many dangerous mines and few minerals, in which one unit decides at many mines."""
PLAIN = Choices(
    minerals=(1, 2, 3, MINERALS.high),
    shape=(shapes.path, shapes.caterpillar, shapes.spider),
    dangerous=(0, 1, 1, 2, 3, 4, 6),
    layout=(dangers.nested, dangers.side_by_side),
    binding=(thresholds.one, thresholds.one, thresholds.every),
    more_oddities=(0, 1, 2),
    offer=(shop.sold_out, shop.scarce, shop.mixed, shop.plentiful),
    prices=(shop.free, shop.dearest, shop.cheap, shop.any_size),
)
"""Cases of the classes for which a solver may have a branch of its own."""
