"""The cut method. It needs only integers, and shares no arithmetic with the linear program.

A set of minerals is a bit mask. Amounts can arrive together exactly when no set's sum exceeds
that set's capacity. Capacity is submodular, so filling up the dearest mineral first is optimal.
"""

from collections.abc import Iterable, Sequence
from functools import cache
from operator import sub
from typing import NamedTuple

from ..problem.case import Answer, Case, Mineral, need_of
from ..problem.regions import Regions, regions_of


class Capacity(NamedTuple):
    """For each set of minerals, the most of them that can reach the entry together."""

    of_set: list[int]
    unit: int
    """What one whole mineral counts as."""


def set_sums(amounts: Iterable[int], unit: int = 1) -> list[int]:
    """Return the sum of the amounts in each set, indexed by the set's bit mask."""
    sums = [0]
    for amount in amounts:
        scaled = amount * unit
        sums += [total + scaled for total in sums] if amount else sums
    return sums


@cache
def sets_with(mineral: int, set_count: int) -> tuple[int, ...]:
    return tuple(mask for mask in range(set_count) if mask >> mineral & 1)


def capacity_of(regions: Regions) -> Capacity:
    _, parents, levels, thresholds, stocks = regions
    unit = 1 << max(levels)
    entering = [set_sums(stock, unit) for stock in stocks]
    for region in range(len(parents) - 1, 0, -1):
        parent, most = parents[region], thresholds[region] * unit
        if not (most and entering[region][-1]):  # nothing leaves it
            continue
        entering[parent] = [
            own + ((offered if offered < most else most) >> 1)
            for own, offered in zip(entering[parent], entering[region], strict=True)
        ]
    return Capacity(entering[0], unit)


def slack_of(capacity: Capacity, amounts: Iterable[int]) -> list[int]:
    """Return what each set has to spare once these amounts have arrived; negative if short."""
    return list(map(sub, capacity.of_set, set_sums(amounts, capacity.unit)))


def room_for(mineral: int, slack: list[int]) -> int:
    """Return how much more of the mineral can arrive: the least slack of a set that has it."""
    return min(map(slack.__getitem__, sets_with(mineral, len(slack))))


def use_up(mineral: int, amount: int, slack: list[int]) -> None:
    """Take a hauled amount off the slack of every set that has the mineral."""
    if amount:
        for mask in sets_with(mineral, len(slack)):
            slack[mask] -= amount


def dearest_first(minerals: Sequence[Mineral]) -> list[int]:
    return sorted(range(len(minerals)), key=lambda index: -minerals[index].price)


def purchase(
    capacity: Capacity, minerals: Sequence[Mineral], order: Iterable[int] | None = None
) -> list[int] | None:
    """Return each mineral's purchase, in the capacity's unit, or None if it is impossible."""
    slack = slack_of(capacity, map(need_of, minerals))
    if min(slack) < 0:
        return None
    bought = [min(demand, supply) * capacity.unit for demand, supply, _ in minerals]
    if any(bought):
        if order is None:
            order = dearest_first(minerals)
        for mineral in order:
            hauled = min(bought[mineral], room_for(mineral, slack))
            use_up(mineral, hauled, slack)
            bought[mineral] -= hauled
    return bought


def cost_of(bought: Sequence[int], minerals: Sequence[Mineral]) -> int:
    return sum(amount * mineral.price for amount, mineral in zip(bought, minerals, strict=True))


def least_price(capacity: Capacity, minerals: Sequence[Mineral]) -> Answer:
    bought = purchase(capacity, minerals)
    return None if bought is None else cost_of(bought, minerals) // capacity.unit


def answer_by_cuts(case: Case) -> Answer:
    return least_price(capacity_of(regions_of(case)), case.minerals)
