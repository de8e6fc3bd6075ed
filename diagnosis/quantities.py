"""What a boundary can be about: a count, a size, or a feature that a case has or lacks.

Each quantity comes with a way to carry any case to just below a given value, since a claim is
tried on the failing cases themselves. A quantity without one could not be made reliable. Those
that nearly any bug would satisfy, such as "no mineral needs to pass a dangerous mine", are left
out too.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from typing import TypeAlias

from ..gen.dice import Dice
from ..problem.case import Case, Mineral
from ..problem.limits import ENTRY, PRICE, SAFE, STOCK, SUPPLY, THRESHOLD
from ..problem.regions import inflows_of, regions_of
from ..solve.facts import Facts
from . import carrying
from .moves import (
    Change,
    Move,
    nest_deeper,
    split_mines,
    with_amounts,
    with_shop,
    with_stocks,
    with_thresholds,
)

Measure: TypeAlias = Callable[[Facts], int]
Carry: TypeAlias = Callable[[Dice, Case, int], Case]
Scaling: TypeAlias = Callable[[Case, Change], Case]

_LEAST_LARGE = 2**7
"""No type overflows sooner, so a lower edge in a size would be chance."""
_LEAST_CAPACITY = 5
"""An edge of 3 or 4 is mostly the smallest example that was found, and no limit in the program."""
_EXACT_COUNTS = 100
"""A larger count may be that of a stack, whose edge moves a little with what else the case has."""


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


def _with_margin(least: int) -> int:
    """Round a large count down by about 2%, to a multiple of ten."""
    return least if least <= _EXACT_COUNTS else least * 49 // 500 * 10


def _capacity(least: int) -> int:
    """Take a large count as it is only if it looks like the size of an array."""
    is_round = least - round_number(least) <= 1
    return least if is_round else _with_margin(least)


def _count(
    things: str,
    of: Measure,
    carry: Carry,
    *,
    mines_each: int = 1,
    least_edge: int = _LEAST_CAPACITY,
    rounded: Callable[[int], int] = _capacity,
) -> Quantity:
    def edge_for(least: int) -> int:
        return rounded(least) if least >= least_edge else 0

    return Quantity(
        sort=Sort.COUNT,
        of=of,
        carry=carry,
        below=f"there are fewer than {{}} {things}",
        above="with {}",
        edge_for=edge_for,
        mines_each=mines_each,
    )


def _size(what: str, of: Measure, *scalings: Scaling) -> Quantity:
    """Each of the `scalings` changes some numbers of a case with which the size grows."""

    def carry(dice: Dice, case: Case, most: int) -> Case:
        scale, value = dice.pick(scalings), of(Facts(case))
        if dice.one_in(3):  # all numbers become alike, so that many are large at once
            case = scale(case, lambda number: number and STOCK.high - dice.any_size(2**10))
            value = of(Facts(case))
        return scale(case, lambda number: number * most // value) if value else case

    return Quantity(
        sort=Sort.SIZE,
        of=of,
        carry=carry,
        below=f"{what} is below {{}}",
        above="that just reach {}",
        edge_for=round_number,
    )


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


def _shop(field: str) -> Scaling:
    return lambda case, change: with_shop(case, field, change)


def _largest(field: str) -> Measure:
    return lambda facts: max(getattr(mineral, field) for mineral in facts.case.minerals)


def _largest_amount(facts: Facts) -> int:
    regions = facts.regions
    return max(_largest("demand")(facts), *regions.thresholds, *map(max, regions.stocks))


def _side_by_side(facts: Facts) -> int:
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


ANSWER = _size("the answer", lambda facts: facts.answer or 0, _shop("price"), with_amounts)
_ALL = (
    ANSWER,
    _size("every stock", lambda facts: max(map(max, facts.case.stocks)), with_stocks, with_amounts),
    _size(
        "every threshold",
        lambda facts: max(0, *facts.regions.thresholds),
        with_thresholds,
        with_amounts,
    ),
    _size("every demand", _largest("demand"), _shop("demand"), with_amounts),
    _size("every supply", _largest("supply"), _shop("supply"), with_amounts),
    _size("every price", _largest("price"), _shop("price")),
    _size(
        "each region's stock of a mineral",
        lambda facts: max(map(max, facts.regions.stocks)),
        with_stocks,
        with_amounts,
    ),
    _size(
        "the sum of all stock",
        lambda facts: sum(map(sum, facts.regions.stocks)),
        with_stocks,
        with_amounts,
    ),
    _size(
        "the sum of the thresholds",
        lambda facts: sum(facts.regions.thresholds[1:]),
        with_thresholds,
    ),
    _size(
        "each amount times 2^K, for K nested dangerous mines,",
        lambda facts: _largest_amount(facts) * facts.capacity.unit,
        with_amounts,
    ),
    _size(
        "the unrounded answer times 2^K, for K nested dangerous mines,",
        lambda facts: facts.cost,
        _shop("price"),
    ),
    _count("nested dangerous mines", lambda facts: max(facts.regions.levels), carrying.less_nested),
    _count(
        "dangerous mines that deliver to one region",
        _side_by_side,
        carrying.fewer_side_by_side,
        mines_each=2,
    ),
    _count(
        "dangerous mines", lambda facts: len(facts.dangerous), carrying.fewer_dangers, mines_each=2
    ),
    _count(
        "minerals",
        lambda facts: len(facts.case.minerals),
        carrying.fewer_minerals,
        mines_each=0,
        least_edge=3,
    ),
    _count(
        "tracks on one way",
        lambda facts: max(facts.depths),
        carrying.shallower,
        least_edge=11,
        rounded=_with_margin,
    ),
    _count("tracks into one mine", lambda facts: max(map(len, facts.children)), carrying.narrower),
    replace(
        _count(
            "",
            lambda facts: max(facts.regions.heads),
            carrying.dangers_numbered_up_to,
            least_edge=11,
        ),
        below="every dangerous mine's number is below {}",
        above="that reach {}",
    ),
    _count("mines", lambda facts: facts.mines, carrying.fewer_mines, least_edge=11),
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
        "the tracks are listed from the top",
        "they are not",
        lambda facts: not _is_listed_from_the_top(facts.case.tracks),
        carrying.listed_from_the_top,
    ),
    _feature(
        "the tracks are listed from the leaves up",
        "they are not",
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
        lambda facts: _side_by_side(facts) > 1,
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
        "all stocks and thresholds can be halved on their way without a remainder",
        "they cannot",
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
        lambda facts: carrying.has_repeats(facts.regions.thresholds),
        lambda _, case: with_thresholds(case, carrying.made_distinct()),
    ),
    _feature(
        "all prices differ",
        "two are equal",
        lambda facts: carrying.has_repeats([mineral.price for mineral in facts.case.minerals]),
        lambda _, case: with_shop(case, "price", carrying.made_distinct()),
    ),
    _feature(
        "no supply exceeds its demand",
        "one does",
        lambda facts: any(mineral.supply > mineral.demand for mineral in facts.case.minerals),
        _supplies_cut,
    ),
)
QUANTITIES = {quantity.below: quantity for quantity in _ALL}
"""By their words, which are how a claim names them. One that says more comes before the others."""


def with_answers_near(dice: Dice, edge: int) -> Iterator[Case]:
    """Yield one-mine cases whose answers lie just below the edge, further below, and from it on."""
    answers = [edge - 1, edge - 2, edge - 3, *dice.several(6, edge // 2, edge - 1)]
    for answer in (*answers, *range(edge, edge + 4), *dice.several(8, edge, edge + edge // 64)):
        price = min(PRICE.high, max(answer // SUPPLY.high + 1, dice.any_size(PRICE.high)) | 1)
        amount, rest = divmod(answer, price)
        if amount <= SUPPLY.high:
            shop = Mineral(amount, amount, price), Mineral(rest, rest, 1)
            yield Case((SAFE,), ((0, 0),), (), shop)
