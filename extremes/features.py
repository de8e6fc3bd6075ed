"""Plain classes of cases: those that a contestant can tell apart with one line of code.

A feature is a number that is quickly read off a case. Its values are cut into bands: the least,
the most, and some in between. A plain class is one band, or a likely pair of bands.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, reduce
from itertools import pairwise
from typing import NamedTuple

from ..gen import dangers, needs, oddities, shapes, spreading, stocks
from ..gen.choices import (
    ANY_SIZE,
    BUSHY,
    Choices,
    at_least,
    can_be_met,
    combined,
    exactly,
    large_sizes,
    overlap,
)
from ..gen.spreading import Spread
from ..problem.case import SMALL_MINES
from ..problem.groups import GROUPS, LARGE, Group
from ..problem.limits import DEMAND, ENTRY, MAX_DANGEROUS, MINERALS, MINES, STOCK
from ..solve.facts import Facts
from .extreme import FILLING_MINES, SOME_DANGER

_FEW_MINES = min(group.max_mines for group in GROUPS)
"""A slow method is enough up to here, so contestants test for this count."""
_MIDDLING_MINES = (100, 500)
"""Round counts that a contestant would pick for "my method is still fast enough"."""
_HALF_DANGEROUS = MAX_DANGEROUS // 2
_SMALL_AMOUNT = 2**10
"""Below this, a table over all amounts is feasible."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Feature:
    name: str
    words: str
    """`{}` stands for the values of a band."""
    of: Callable[[Facts], int]
    edges: Callable[[Group], Sequence[int]]
    """The first value of each band in the group, and then one past the last. Empty for none."""
    source: Callable[[range], tuple[Choices, range]]
    """The choices and the core's mines that lead to a value in the band."""
    after: Callable[[Facts, Spread], int] | None = None
    """The value to expect of a core once it is spread, if that changes it."""


def _up_to(most: int, *starts: int) -> list[int]:
    """Bands that begin at these values, and one for the most alone."""
    return [*sorted({start for start in starts if start < most}), most, most + 1]


def _mines_source(band: range) -> tuple[Choices, range]:
    return Choices(total=band), ANY_SIZE


def _dangerous_source(band: range) -> tuple[Choices, range]:
    return Choices(dangerous=band), at_least(band.start + 2 if band.start else MINES.low)


def _nesting_source(band: range) -> tuple[Choices, range]:
    if band.start < _HALF_DANGEROUS:
        layout = (dangers.nested, dangers.crown, dangers.clustered)
        layout = (dangers.side_by_side, dangers.scattered) if band.start == 1 else layout
        return Choices(dangerous=SOME_DANGER[band.start - 1 :], layout=layout), at_least(4)
    layout = (dangers.nested, dangers.adjacent, dangers.bottom, dangers.both_ends)
    source = Choices(shape=(shapes.path, shapes.caterpillar), dangerous=band, layout=layout)
    return source, at_least(band.start + 5)


def _way_source(band: range) -> tuple[Choices, range]:
    if band == exactly(1):
        return Choices(shape=[shapes.star], growth=[shapes.star], dangerous=range(3)), at_least(2)
    if band.start == 2:
        return Choices(shape=BUSHY), at_least(3)
    total = exactly(band.start + 1)
    return Choices(shape=[shapes.path], growth=[shapes.path], total=total), ANY_SIZE


def _way_after(core: Facts, how: Spread) -> int:
    way = max(core.depths)
    if how.mines <= core.mines or how.growth is shapes.star:
        return way
    is_path = how.growth is shapes.path and way == core.mines - 1
    return how.mines - 1 if is_path else way + 1  # at least


def _demand_edges(group: Group) -> list[int]:
    """A group with few mines can meet no large demand, so its last band is a wide one."""
    small = 1, _SMALL_AMOUNT, STOCK.high + 1
    if group in LARGE:
        return _up_to(DEMAND.high, *small)
    return sorted({*small, min(DEMAND.high, 16 * (STOCK.high + 1)), DEMAND.high + 1})


def _demand_source(band: range) -> tuple[Choices, range]:
    if band.start <= STOCK.high:
        size = (stocks.tiny,) if band.start == 1 else (stocks.moderate, stocks.modest)
        return Choices(size=size), ANY_SIZE
    if band.start == STOCK.high + 1:
        return Choices(size=(stocks.large, stocks.maximal)), at_least(4)
    full = Choices(size=[stocks.maximal], placing=[stocks.everywhere])
    return full, at_least(min(FILLING_MINES, band.start // STOCK.high * 3 // 2))


def _closed_source(band: range) -> tuple[Choices, range]:
    if band.start == 0:
        return Choices(allowed_oddities=oddities.other_than([oddities.closed_mines])), ANY_SIZE
    return Choices(oddities=[oddities.closed_mines], dangerous=SOME_DANGER), at_least(3)


def _entry_source(_: range) -> tuple[Choices, range]:
    holders = (spreading.all_but_the_first,)
    return Choices(split=(spreading.stocked_mines, spreading.the_entry), holders=holders), ANY_SIZE


def _entry_after(core: Facts, how: Spread) -> int:
    is_emptied = how.mines > core.mines and how.holders is spreading.all_but_the_first
    return 0 if is_emptied else sum(core.case.stocks[ENTRY])


MINE_COUNT = Feature(
    name="mines",
    words="n is {}",
    of=lambda f: f.mines,
    edges=lambda group: _up_to(
        group.max_mines,
        *(MINES.low, MINES.low + 1, SMALL_MINES + 1, _FEW_MINES + 1),
        *(count + 1 for count in _MIDDLING_MINES),
    ),
    source=_mines_source,
    after=lambda core, how: max(core.mines, how.mines),
)
MINERAL_COUNT = Feature(
    name="minerals",
    words="m is {}",
    of=lambda f: len(f.case.minerals),
    edges=lambda _: range(MINERALS.low, MINERALS.high + 2),
    source=lambda band: (Choices(minerals=band), ANY_SIZE),
)
DANGER_COUNT = Feature(
    name="dangerous",
    words="the count of dangerous mines is {}",
    of=lambda f: len(f.dangerous),
    edges=lambda group: _up_to(group.max_dangerous, 0, 1, 2, _HALF_DANGEROUS),
    source=_dangerous_source,
)
NESTING = Feature(
    name="nesting",
    words="the depth of nesting is {}",
    of=lambda f: max(f.regions.levels),
    edges=lambda g: _up_to(g.max_level, 1, 2, _HALF_DANGEROUS) if g.max_level > 1 else (),
    source=_nesting_source,
)
WAY = Feature(
    name="way",
    words="the length of the longest way is {}",
    of=lambda f: max(f.depths),
    edges=lambda g: () if g.path_only else _up_to(g.max_mines - 1, 1, 2),
    source=_way_source,
    after=_way_after,
)
LARGEST_DEMAND = Feature(
    name="demand",
    words="the largest demand is {}",
    of=lambda f: max(mineral.demand for mineral in f.case.minerals),
    edges=_demand_edges,
    source=_demand_source,
)
CLOSED = Feature(
    name="closed",
    words="the count of thresholds of 0 is {}",
    of=lambda f: f.regions.thresholds.count(0),
    edges=lambda group: (0, 1, group.max_dangerous + 1),
    source=_closed_source,
)
ENTRY_STOCK = Feature(
    name="entry",
    words="the stock of the entry is {}",
    of=lambda f: sum(f.case.stocks[ENTRY]),
    edges=lambda _: (0, 1),
    source=_entry_source,
    after=_entry_after,
)
FEATURES = (
    *(MINE_COUNT, MINERAL_COUNT, DANGER_COUNT, NESTING),
    *(WAY, LARGEST_DEMAND, CLOSED, ENTRY_STOCK),
)


class Band(NamedTuple):
    feature: Feature
    values: range

    def shown(self, between: str) -> str:
        first, last = self.values[0], self.values[-1]
        return str(first) if first == last else f"{first}{between}{last}"


class PlainClass(NamedTuple):
    bands: tuple[Band, ...]
    source: Choices
    mines: range

    @property
    def name(self) -> str:
        return ",".join(f"{band.feature.name}={band.shown('..')}" for band in self.bands)

    @property
    def words(self) -> str:
        return " and ".join(band.feature.words.format(band.shown(" to ")) for band in self.bands)

    def most(self, feature: Feature) -> int | None:
        """The feature's greatest value in the class, if the class bounds it."""
        return next((band.values[-1] for band in self.bands if band.feature is feature), None)


_ONE_HAULED = Choices(
    critical=(needs.one_mineral, needs.only(MINERALS.high - 1)),
    margin=(needs.just_possible_alone, needs.short_alone),
)
"""With the most minerals and dangerous mines, only such a case fits a short time limit."""


def bands_of(feature: Feature, group: Group) -> list[Band]:
    return [Band(feature, range(*pair)) for pair in pairwise(feature.edges(group))]


@cache
def plain_classes(group: Group) -> tuple[PlainClass, ...]:
    """Those that the group allows. Each can hold a possible case and an impossible one."""
    classes: list[tuple[Band, ...]] = []
    for feature in FEATURES:
        classes += [(band,) for band in bands_of(feature, group)]
    classes += _likely_pairs(group)
    return tuple(filter(None, (_class_of(bands, group) for bands in dict.fromkeys(classes))))


def _likely_pairs(group: Group) -> Iterator[tuple[Band, ...]]:
    """Size comes first to mind, with one more test; and then the counts that make an LP large."""

    def ends(feature: Feature) -> list[Band]:
        bands = bands_of(feature, group)
        return bands[:1] + bands[-1:]

    (_, most_mines), (one_mineral, most_minerals) = ends(MINE_COUNT), ends(MINERAL_COUNT)
    (_, most_dangerous), (_, closed) = ends(DANGER_COUNT), ends(CLOSED)
    small = Band(
        MINE_COUNT, range(MINES.low, _FEW_MINES + 1 if group in LARGE else SMALL_MINES + 1)
    )
    yield small, most_minerals
    yield most_minerals, most_dangerous
    yield one_mineral, most_dangerous
    if group in LARGE:
        large = Band(MINE_COUNT, large_sizes(group))
        for feature in (MINERAL_COUNT, DANGER_COUNT, NESTING, WAY, LARGEST_DEMAND):
            yield from ((large, band) for band in ends(feature))
        yield large, closed
    # Two such cases start with the same two lines, and have different answers.
    yield most_mines, most_minerals if group in LARGE else one_mineral, ends(ENTRY_STOCK)[0]


def _class_of(bands: tuple[Band, ...], group: Group) -> PlainClass | None:
    sources, sizes = zip(*(band.feature.source(band.values) for band in bands), strict=True)
    crowded = (
        Band(MINERAL_COUNT, exactly(MINERALS.high)),
        Band(DANGER_COUNT, exactly(MAX_DANGEROUS)),
    )
    source: Choices | None = _ONE_HAULED if bands == crowded else Choices()
    for wanted in sources:
        source = source and combined(source, wanted)
    mines = reduce(overlap, sizes)
    return PlainClass(bands, source, mines) if source and can_be_met(source, mines, group) else None
