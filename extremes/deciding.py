"""Whether a case's answer depends on some part of it: change that part, and solve again."""

from collections.abc import Callable
from typing import TypeAlias

from ..mistakes.facts import Facts
from ..mistakes.mistake import Model
from ..mistakes.models import (
    Choice,
    emptying,
    losing,
    solved,
    with_minerals,
    with_shop,
    with_thresholds,
)
from ..problem.limits import SAFE
from ..solve.cuts import cost_of, dearest_first, purchase

Condition: TypeAlias = Callable[[Facts], bool]


def always(_: Facts) -> bool:
    return True


def changed_by(*models: Model) -> Condition:
    return lambda facts: any(model(facts) != facts.answer for model in models)


def needs_mines(chosen: Choice) -> Condition:
    """The answer changes if these mines are cut off."""
    return changed_by(losing(chosen))


def needs_each_mine(chosen: Choice) -> Condition:
    """The answer changes if any one of these mines is cut off."""
    return lambda facts: all(
        needs_mines(lambda _, mine=mine: [mine])(facts) for mine in chosen(facts)
    )


def threshold_matters(value: int, *others: int) -> Condition:
    return changed_by(*(with_thresholds(_swap(value, other)) for other in others))


def thresholds_matter(regions: Choice, step: int) -> Condition:
    """The answer changes if the threshold of any one of these regions moves by `step`."""

    def matters(facts: Facts, region: int) -> bool:
        moved = list(facts.regions.thresholds)
        moved[region] = max(0, moved[region] + step)
        return solved(facts, facts.regions._replace(thresholds=moved)) != facts.answer

    return lambda facts: all(matters(facts, region) for region in regions(facts))


def shop_matters(field: str, value: int, *others: int) -> Condition:
    def swapped(other: int) -> Model:
        swap = _swap(value, other)
        return with_shop(
            lambda shop: [m._replace(**{field: swap(getattr(m, field))}) for m in shop]
        )

    return changed_by(*map(swapped, others))


def _swap(value: int, other: int) -> Callable[[int], int]:
    return lambda number: other if number == value else number


def stock_matters(value: int, step: int) -> Condition:
    """The answer changes if every safe mine's stock of exactly `value` moves by `step`."""

    def model(facts: Facts) -> int | None:
        stocks = [list(stock) for stock in facts.regions.stocks]
        for mine, row in enumerate(facts.case.stocks):
            if value in row and facts.case.thresholds[mine] == SAFE:
                for mineral, amount in enumerate(row):
                    stocks[facts.region_of[mine]][mineral] += step * (amount == value)
        return solved(facts, facts.regions._replace(stocks=stocks))

    return changed_by(model)


is_tight = changed_by(
    with_minerals(lambda c, s, p: (c + 1, s, p)), with_minerals(lambda c, s, p: (c - 1, s, p))
)
"""One unit of demand, more or less, changes the answer."""


def every_mine_matters(facts: Facts) -> bool:
    """Losing any one mine changes the answer.

    Less stock never helps, so a mine matters if it holds a mineral of which its region cannot
    spare one unit. A dangerous mine matters if any mine below it does.
    """
    thresholds = facts.case.thresholds
    if facts.answer is None or not all(facts.children[head] for head in facts.regions.heads[1:]):
        return False
    scarce: dict[tuple[int, int], bool] = {}

    def is_scarce(place: tuple[int, int]) -> bool:
        if place not in scarce:
            stocks = [list(stock) for stock in facts.regions.stocks]
            stocks[place[0]][place[1]] -= 1
            scarce[place] = solved(facts, facts.regions._replace(stocks=stocks)) != facts.answer
        return scarce[place]

    def matters(mine: int) -> bool:
        held = [(facts.region_of[mine], j) for j, x in enumerate(facts.case.stocks[mine]) if x]
        return any(map(is_scarce, held)) or changed_by(emptying(lambda _: [mine]))(facts)

    return all(matters(mine) for mine in range(facts.mines) if thresholds[mine] == SAFE)


def costly_swaps(facts: Facts) -> int:
    """How many neighbours in the order of prices cannot be hauled the other way round for free."""
    minerals, order = facts.case.minerals, dearest_first(facts.case.minerals)
    swapped = (
        [*order[:at], order[at + 1], order[at], *order[at + 2 :]] for at in range(len(order) - 1)
    )
    plans = (purchase(facts.capacity, minerals, each) or [] for each in swapped)
    return sum(cost_of(bought, minerals) // facts.capacity.unit != facts.answer for bought in plans)
