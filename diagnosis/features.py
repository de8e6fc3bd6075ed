"""Features that a case has or lacks, each with a way to take it from any case.

Those that nearly any bug needs, such as a mineral below a dangerous mine, are left out or marked as
generic.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace

from ..gen.dice import Dice
from ..problem.case import Case
from ..problem.limits import ENTRY, SAFE, STOCK, THRESHOLD
from ..problem.regions import inflows_of, regions_of
from ..solve.facts import Facts
from . import carrying
from .moves import (
    Change,
    Move,
    nest_deeper,
    split_mines,
    with_shop,
    with_stocks,
    with_thresholds,
)
from .quantity import Carry, Quantity, Sort


def _feature(
    absent: str,
    present: str,
    has: Callable[[Facts], object],
    remove: Move,
    *,
    generic: bool = False,
) -> Quantity:
    return Quantity(
        sort=Sort.FEATURE,
        of=lambda facts: int(bool(has(facts))),
        carry=lambda dice, case, most: case if most else remove(dice, case),
        below=absent,
        above=f"where {present}",
        is_generic=generic,
    )


def _at_most(carry: Carry, most: int) -> Move:
    return lambda dice, case: carry(dice, case, most)


def side_by_side(facts: Facts) -> int:
    """Count the most dangerous mines that deliver to one region."""
    parents = facts.regions.parents
    return max(map(parents[1:].count, parents))


def _is_held_back(facts: Facts) -> bool:
    unit, thresholds = facts.capacity.unit, facts.regions.thresholds
    coming = inflows_of(facts.regions, unit)
    return any(coming[region] > thresholds[region] * unit for region in facts.dangerous)


def _widened(dice: Dice, case: Case) -> Case:
    """Raise each threshold to all that can come up to it, and often no further."""
    regions = regions_of(case)
    unit = 1 << max(regions.levels)
    wide = regions._replace(thresholds=[THRESHOLD.high] * len(regions.heads))
    for head, coming in zip(regions.heads, inflows_of(wide, unit), strict=True):
        needed = -(-coming // unit) + dice.pick((0, 0, 1))
        case = with_thresholds(case, lambda old, needed=needed: max(old, needed), [head])
    return case


def _with_whole_halves(_: Dice, case: Case) -> Case:
    """Round all that lies in a region to a multiple of 2^level."""
    facts = Facts(case)
    for region in facts.dangerous:
        step = 1 << facts.regions.levels[region]
        mines = [mine for mine, own in enumerate(facts.region_of) if own == region]

        def rounded(amount: int, step: int = step) -> int:
            return min(amount * step, max(step, amount // step * step))

        case = with_thresholds(with_stocks(case, rounded, mines), rounded, mines)
    return case


def _has_odd_halves(facts: Facts) -> bool:
    regions = facts.regions
    for region in facts.dangerous:
        step = 1 << regions.levels[region]
        if any(amount % step for amount in (regions.thresholds[region], *regions.stocks[region])):
            return True
    return False


def _supplies_cut(_: Dice, case: Case) -> Case:
    shop = [mineral._replace(supply=min(mineral[:2])) for mineral in case.minerals]
    return replace(case, minerals=tuple(shop))


def _raised_from_zero(dice: Dice) -> Change:
    return lambda number: number or dice.pick((1, 1, 2, 1 + dice.any_size(STOCK.high - 1)))


def _is_listed_from_the_top(tracks: Sequence[tuple[int, int]]) -> bool:
    reached = {ENTRY}
    for mine, parent in tracks:
        if parent not in reached:
            return False
        reached.add(mine)
    return True


def _danger_parents(facts: Facts) -> list[int]:
    return [facts.parents[head] for head in facts.regions.heads[1:]]


def _tracks_into_dangers(facts: Facts) -> list[int]:
    return [len(facts.children[head]) for head in facts.regions.heads[1:]]


def _made_distinct() -> Callable[[int], int]:
    """Return a change that raises each number until it differs from those before it."""
    taken: set[int] = set()

    def change(number: int) -> int:
        while number in taken:
            number += 1
        taken.add(number)
        return number

    return change


def _has_repeats(numbers: Sequence[int]) -> bool:
    return len(set(numbers)) < len(numbers)


FEATURES = (
    _feature(
        "every track leads to a lower number",
        "one does not",
        lambda facts: any(mine < parent for mine, parent in facts.case.tracks),
        carrying.numbered_from_the_top,
    ),
    _feature(
        "every track leads to a higher number or to the entry",
        "one does not",
        lambda facts: any(mine > parent > ENTRY for mine, parent in facts.case.tracks),
        carrying.numbered_from_the_leaves,
    ),
    _feature(
        "every track is listed after the next one on its way to the entry",
        "one is not",
        lambda facts: not _is_listed_from_the_top(facts.case.tracks),
        carrying.listed_from_the_top,
    ),
    _feature(
        "every track is listed before the next one on its way to the entry",
        "one is not",
        lambda facts: not _is_listed_from_the_top(facts.case.tracks[::-1]),
        carrying.listed_from_the_leaves,
    ),
    _feature(
        "no mine is dangerous",
        "one is",
        lambda facts: facts.dangerous,
        _at_most(carrying.fewer_dangers, 0),
        generic=True,
    ),
    _feature(
        "at most one mine is dangerous",
        "several are",
        lambda facts: len(facts.dangerous) > 1,
        _at_most(carrying.fewer_dangers, 1),
        generic=True,
    ),
    _feature(
        "there is only one mineral",
        "there are several",
        lambda facts: len(facts.case.minerals) > 1,
        _at_most(carrying.fewer_minerals, 1),
        generic=True,
    ),
    _feature(
        "no dangerous mine lies below another",
        "one does",
        lambda facts: max(facts.regions.levels) > 1,
        _at_most(carrying.less_nested, 1),
    ),
    _feature(
        "all dangerous mines lie on one way",
        "they do not",
        lambda facts: side_by_side(facts) > 1,
        _at_most(carrying.fewer_side_by_side, 1),
    ),
    _feature(
        "the tracks form a path",
        "they fork",
        lambda facts: max(map(len, facts.children)) > 1,
        _at_most(carrying.narrower, 1),
    ),
    _feature("no threshold holds anything back", "one does", _is_held_back, _widened, generic=True),
    _feature(
        "every stock and threshold with k dangerous mines on its way is a multiple of 2^k",
        "one is not",
        _has_odd_halves,
        _with_whole_halves,
    ),
    _feature(
        "no dangerous mine is next to the entry",
        "one is",
        lambda facts: ENTRY in _danger_parents(facts),
        carrying.safe_mine_above_each_danger,
    ),
    _feature(
        "no dangerous mine delivers straight to another",
        "one does",
        lambda facts: any(facts.case.thresholds[mine] != SAFE for mine in _danger_parents(facts)),
        carrying.safe_mine_above_each_danger,
    ),
    _feature(
        "no dangerous mine has several tracks into it",
        "one has",
        lambda facts: max(_tracks_into_dangers(facts), default=0) > 1,
        carrying.safe_mine_below_each_danger,
    ),
    _feature(
        "no dangerous mine is a leaf",
        "one is",
        lambda facts: 0 in _tracks_into_dangers(facts),
        carrying.safe_mine_below_each_danger,
    ),
    _feature("some mine is dangerous", "none is", lambda facts: not facts.dangerous, nest_deeper),
    _feature(
        "there are several mines", "there is one", lambda facts: facts.mines == 1, split_mines
    ),
    _feature(
        "no threshold is 0",
        "one is",
        lambda facts: 0 in facts.regions.thresholds,
        lambda dice, case: with_thresholds(case, _raised_from_zero(dice)),
    ),
    _feature(
        "no demand is 0",
        "one is",
        lambda facts: any(mineral.demand == 0 for mineral in facts.case.minerals),
        lambda dice, case: with_shop(case, "demand", _raised_from_zero(dice)),
    ),
    _feature(
        "no price is 0",
        "one is",
        lambda facts: any(mineral.price == 0 for mineral in facts.case.minerals),
        lambda dice, case: with_shop(case, "price", _raised_from_zero(dice)),
    ),
    _feature(
        "all thresholds differ",
        "two are equal",
        lambda facts: _has_repeats(facts.regions.thresholds),
        lambda _, case: with_thresholds(case, _made_distinct()),
    ),
    _feature(
        "all prices differ",
        "two are equal",
        lambda facts: _has_repeats([mineral.price for mineral in facts.case.minerals]),
        lambda _, case: with_shop(case, "price", _made_distinct()),
    ),
    _feature(
        "no supply exceeds its demand",
        "one does",
        lambda facts: any(mineral.supply > mineral.demand for mineral in facts.case.minerals),
        _supplies_cut,
    ),
)
