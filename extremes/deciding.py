"""Whether a case's answer depends on some part of it: change that part, and solve again."""

from collections.abc import Callable
from functools import cache
from itertools import pairwise
from typing import TypeAlias

from ..mistakes.mistake import Model
from ..mistakes.models import Choice, losing, solved, with_minerals, with_shop, with_thresholds
from ..problem.limits import SAFE
from ..solve.cuts import cost_of, dearest_first, purchase
from ..solve.facts import Facts

Condition: TypeAlias = Callable[[Facts], bool]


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


def _moves_answer(facts: Facts, region: int, step: int) -> bool:
    moved = list(facts.regions.thresholds)
    moved[region] = max(0, moved[region] + step)
    return solved(facts, facts.regions._replace(thresholds=moved)) != facts.answer


def thresholds_matter(regions: Choice, step: int) -> Condition:
    """For each of these regions, the answer changes if its threshold moves by `step`."""
    return lambda facts: all(_moves_answer(facts, region, step) for region in regions(facts))


def some_threshold_matters(regions: Choice, step: int) -> Condition:
    """For at least one of these regions, the answer changes if its threshold moves by `step`."""
    return lambda facts: any(_moves_answer(facts, region, step) for region in regions(facts))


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
    """Losing any one safe mine changes the answer. One in twenty may be an exception.

    Less stock never helps, so a mine matters if it holds a mineral of which its region cannot
    spare one unit.
    """
    if facts.answer is None:
        return False

    @cache
    def is_scarce(region: int, mineral: int) -> bool:
        stocks = [list(stock) for stock in facts.regions.stocks]
        stocks[region][mineral] -= 1
        return solved(facts, facts.regions._replace(stocks=stocks)) != facts.answer

    exceptions = facts.mines // 20
    for region, threshold, stock in zip(
        facts.region_of, facts.case.thresholds, facts.case.stocks, strict=True
    ):
        held = (j for j in reversed(range(len(stock))) if stock[j])
        exceptions -= threshold == SAFE and not any(is_scarce(region, j) for j in held)
        if exceptions < 0:
            return False
    return True


def costly_swaps(facts: Facts) -> list[tuple[int, int]]:
    """The neighbours in the order of prices that cost more if hauled the other way round."""
    minerals, order = facts.case.minerals, dearest_first(facts.case.minerals)
    costly: list[tuple[int, int]] = []
    for at, (dearer, cheaper) in enumerate(pairwise(order)):
        swapped = [*order[:at], cheaper, dearer, *order[at + 2 :]]
        bought = purchase(facts.capacity, minerals, swapped) or []
        if cost_of(bought, minerals) // facts.capacity.unit != facts.answer:
            costly.append((dearer, cheaper))
    return costly
