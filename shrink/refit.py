"""Demands relative to the limit.

Many failures need a demand that is exactly possible, or exactly not. Any change to the mines
moves the limit and loses such a failure, unless the demands move with it.
"""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from ..problem.case import Case, Mineral, need_of
from ..problem.limits import DEMAND
from ..problem.regions import regions_of
from ..solve.cuts import Capacity, capacity_of, room_for, set_sums, slack_of, use_up


def at_the_limit(capacity: Capacity, shares: Sequence[int]) -> list[int]:
    """The largest whole amounts, in about these proportions, that can arrive together."""
    pairs = zip(capacity.of_set, set_sums(shares), strict=True)
    scale = min(
        (Fraction(most, total * capacity.unit) for most, total in pairs if total), default=0
    )
    amounts = [min(DEMAND.high, int(share * scale)) for share in shares]
    slack = slack_of(capacity, amounts)
    for mineral, share in enumerate(shares):
        if share:
            more = min(DEMAND.high - amounts[mineral], room_for(mineral, slack) // capacity.unit)
            use_up(mineral, more * capacity.unit, slack)
            amounts[mineral] += more
    return amounts


def refits(case: Case) -> list[Case]:
    """Variants of the case that are just possible, or impossible by one unit of one mineral.

    The first half keep the supplies; in the second half the shop can make up for any shortfall. How
    many there are depends only on the number of minerals.
    """
    capacity, minerals = capacity_of(regions_of(case)), case.minerals
    shops = [
        [_with_need(mineral, need) for mineral, need in zip(minerals, needs, strict=True)]
        for needs in _on_and_past(
            at_the_limit(capacity, [need_of(mineral) for mineral in minerals])
        )
    ] + [
        [_with_demand(mineral, demand) for mineral, demand in zip(minerals, demands, strict=True)]
        for demands in _on_and_past(
            at_the_limit(capacity, [mineral.demand for mineral in minerals])
        )
    ]
    return [replace(case, minerals=tuple(shop)) for shop in shops]


def refit_count(minerals: int) -> int:
    return 2 * (minerals + 1)


def _on_and_past(amounts: list[int]) -> list[list[int]]:
    past = ([amount + (at == j) for at, amount in enumerate(amounts)] for j in range(len(amounts)))
    return [amounts, *past]


def _with_need(mineral: Mineral, need: int) -> Mineral:
    if need == need_of(mineral):
        return mineral
    return mineral._replace(demand=min(DEMAND.high, need + mineral.supply))


def _with_demand(mineral: Mineral, demand: int) -> Mineral:
    demand = min(DEMAND.high, demand)
    return Mineral(demand, demand if mineral.supply else 0, mineral.price)
