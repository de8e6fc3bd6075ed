"""What a boundary can be about: a count, a size, or a feature that a case has or lacks.

Each quantity comes with a way to carry any case to just below a given value, since a claim is
tried on the failing cases themselves. A quantity without one could not be made reliable.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import TypeAlias

from ..gen.dice import Dice
from ..problem.case import Case, Mineral
from ..problem.limits import PRICE, SAFE, STOCK, SUPPLY
from ..solve.facts import Facts
from . import carrying
from .features import FEATURES, side_by_side
from .moves import (
    Change,
    with_amounts,
    with_shop,
    with_stocks,
    with_thresholds,
)
from .quantity import Carry, Measure, Quantity, Sort, round_number

Scaling: TypeAlias = Callable[[Case, Change], Case]

_LEAST_CAPACITY = 5
"""An edge of 3 or 4 is mostly the smallest example that was found, and no limit in the program."""
_EXACT_COUNTS = 100
"""A larger count may be that of a stack, whose edge moves a little with what else the case has."""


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


def _shop(field: str) -> Scaling:
    return lambda case, change: with_shop(case, field, change)


def _largest(field: str) -> Measure:
    return lambda facts: max(getattr(mineral, field) for mineral in facts.case.minerals)


def _largest_amount(facts: Facts) -> int:
    regions = facts.regions
    return max(_largest("demand")(facts), *regions.thresholds, *map(max, regions.stocks))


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
        side_by_side,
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
    *FEATURES,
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
