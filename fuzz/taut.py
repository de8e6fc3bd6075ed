"""Taut cases: large ones in which every mine and every track decides the answer.

A random large case has stock to spare, so a program that loses one track in hundreds still gets it
right. Here every safe mine holds something, nearly all of them lie below a dangerous mine, and the
demands are exactly what can arrive. Any loss then changes the answer. A twin asks for one unit
more, which shows any gain, as when a mine is taken to deliver straight to the entry.
Each case has a numbering of its own, since a slip may depend on the two numbers of a track.
"""

from collections.abc import Iterator
from dataclasses import replace

from ..diagnosis.moves import complete_a_fraction, renumber, with_mine
from ..gen import numbering, spreading
from ..gen.dice import Dice
from ..gen.space import Space
from ..problem.case import Case, Mineral, renumbered
from ..problem.groups import Group
from ..problem.limits import ENTRY, MAX_DANGEROUS, MINERALS, SAFE, STOCK, THRESHOLD
from ..problem.regions import inflows_of, regions_of
from ..solve.cuts import capacity_of

_DANGEROUS = (0, 1, 1, 1, 2, 3, 6, MAX_DANGEROUS, MAX_DANGEROUS)
_MINERALS = (1, 1, 1, 2, 3, MINERALS.high)
"""Mostly few of both, which is quick for an LP solver and shows a lost mine just as well."""
_MOST_LEVELS = 12
"""A region's stock is a multiple of 2^level, so that what arrives is whole. This leaves it room."""


def taut_cases(dice: Dice, space: Space) -> Iterator[Case]:
    """Yield endless cases, in pairs on one tree."""
    group = space.group
    while True:
        core = _core(dice, group)
        mines = dice.pick((group.max_mines, dice.between(group.max_mines // 2, group.max_mines)))
        how = spreading.Spread(
            mines=mines,
            growth=dice.pick(spreading.GROWTHS),
            split=spreading.stocked_mines,
            holders=spreading.all_pieces,
            order=numbering.shuffled,
        )
        tree = spreading.spread(dice, core, group, how)
        for shortfall in (0, 1):
            order = [ENTRY, *dice.shuffled(range(1, len(tree.stocks)))]
            yield replace(renumbered(tree, order), minerals=_shop(dice, core, space, shortfall))


def two_chains(dice: Dice, group: Group) -> list[Case]:
    """Make a case in which two long chains each deliver a fraction, and both are needed.

    A solution that keeps too few binary places loses there. It is empty if the group has no room.
    """
    levels = min(group.max_level, group.max_dangerous // 2, (group.max_mines - 3) // 2)
    if levels < 1 or group.path_only:
        return []
    case = Case((SAFE,), ((0,),), (), (Mineral(1, 0, 1),))
    for parent in range(levels):
        case = with_mine(case, parent, THRESHOLD.high)
    case = with_mine(case, levels, SAFE, [dice.between(1, 2**levels - 1) | 1])
    return [renumber(dice, complete_a_fraction(dice, case))]


def _core(dice: Dice, group: Group) -> Case:
    """Make a few regions of one safe mine each, with thresholds that hold nothing back."""
    dangerous = min(dice.pick(_DANGEROUS), group.max_dangerous, (group.max_mines - 1) // 2)
    minerals = dice.pick(_MINERALS)
    if dangerous == MAX_DANGEROUS and dice.one_in(2):
        minerals = MINERALS.high  # the largest LP, with every variable in use
    most_levels = min(group.max_level, dice.pick((1, 2, _MOST_LEVELS)))

    def stock(level: int) -> tuple[int, ...]:
        amounts = dice.several(minerals, STOCK.high // 4, STOCK.high)
        return tuple(amount >> level << level for amount in amounts)

    nothing = (0,) * minerals
    thresholds, stocks = [SAFE], [nothing if dangerous else stock(0)]
    tracks: list[tuple[int, int]] = []
    levels = {ENTRY: 0}
    for _ in range(dangerous):
        parent = dice.pick([mine for mine, level in levels.items() if level < most_levels])
        head, holder = len(stocks), len(stocks) + 1
        levels[holder] = levels[parent] + 1
        thresholds += [THRESHOLD.high, SAFE]
        stocks += [nothing, stock(levels[holder])]
        tracks += [(head, parent), (holder, head)]
    core = Case(tuple(thresholds), tuple(stocks), tuple(tracks), (Mineral(0, 0, 0),) * minerals)
    if dice.one_in(2):  # each threshold is met exactly
        regions = regions_of(core)
        for head, coming in zip(regions.heads[1:], inflows_of(regions, 1)[1:], strict=True):
            thresholds[head] = coming
    return replace(core, thresholds=tuple(thresholds))


def _shop(dice: Dice, core: Case, space: Space, shortfall: int) -> tuple[Mineral, ...]:
    """Demand all that can arrive, and `shortfall` more of one mineral, which a shop may sell."""
    capacity = capacity_of(regions_of(core))
    short = dice.between(0, len(core.minerals) - 1)
    shop: list[Mineral] = []
    for mineral in range(len(core.minerals)):
        demand = capacity.of_set[1 << mineral] // capacity.unit
        if mineral == short:
            demand += shortfall
        shop.append(Mineral(demand, dice.any_size(space.group.max_supply), 1))
    return tuple(shop)
