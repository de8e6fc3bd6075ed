"""A case as a flow network in whole numbers, and the certificate that a best flow implies.

Every amount is counted as it arrives at the entry, in units of 2^-K for the deepest level K.
No halving is left, the matrix is totally unimodular, and every bound is below 2^53.
"""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from ..problem.case import Case, Mineral, need_of
from ..problem.regions import Regions, regions_of
from .certificate import Certificate

Flow: TypeAlias = list[list[int]]
"""`flow[region][mineral]`: what arrives at the entry from a region's own stock."""


class Network(NamedTuple):
    regions: Regions
    minerals: Sequence[Mineral]
    unit: int
    offers: list[list[int]]
    caps: list[int]
    """The most that may arrive from each dangerous region and all below it."""


class Outlet(NamedTuple):
    """A share of one mineral's demand, and what is gained for each unit that fills it."""

    mineral: int
    size: int
    gain: int


def network_of(case: Case) -> Network:
    regions = regions_of(case)
    unit = 1 << max(regions.levels)
    offers: list[list[int]] = []
    caps: list[int] = []
    for region, level in enumerate(regions.levels):
        scale = unit >> level
        offers.append([amount * scale for amount in regions.stocks[region]])
        caps.append(regions.thresholds[region] * scale)
    return Network(regions, case.minerals, unit, offers, caps)


def outlets_of(network: Network) -> list[Outlet]:
    """Split each demand in two: the need gains most, and the rest gains its price's rank.

    The best flow depends only on the order of the gains, so ranks can stand in for prices.
    As demands are rewarded and not required, a best flow exists for impossible cases too.
    """
    prices = sorted(mineral.price for mineral in network.minerals)
    outlets: list[Outlet] = []
    for index, mineral in enumerate(network.minerals):
        need, rank = need_of(mineral), prices.index(mineral.price) + 1
        outlets.append(Outlet(index, need * network.unit, len(prices) + 1))
        outlets.append(Outlet(index, (mineral.demand - need) * network.unit, rank))
    return outlets


def certificate_of(network: Network, flow: Flow) -> Certificate:
    """Put the flow in the task's own terms, with the dual solution that would prove it best."""
    regions, unit = network.regions, network.unit
    hauled = [Fraction(sum(column), unit) for column in zip(*flow, strict=True)]
    pairs = list(zip(network.minerals, hauled, strict=True))
    short = [int(amount < need_of(mineral)) for mineral, amount in pairs]
    paid = [mineral.price if amount < mineral.demand else 0 for mineral, amount in pairs]
    worth, potentials = _potentials(network, flow, short if any(short) else paid)
    bought = [min(Fraction(mineral.supply), mineral.demand - amount) for mineral, amount in pairs]
    tolls: dict[int, Fraction] = {}
    for region in range(1, len(regions.heads)):
        drop = potentials[region] - potentials[regions.parents[region]]
        tolls[regions.heads[region]] = Fraction(drop, 1 << regions.levels[region])
    return Certificate(
        possible=not any(short),
        dug={
            head: tuple(Fraction(amount << level, unit) for amount in row)
            for head, level, row in zip(regions.heads, regions.levels, flow, strict=True)
        },
        bought=tuple(bought),
        worth=tuple(worth),
        tolls=tolls,
    )


def _potentials(network: Network, flow: Flow, wanted: list[int]) -> tuple[list[int], list[int]]:
    """Find, for each mineral and region, the best use to which one more unit could be rerouted.

    A unit at one node helps another if the flow can be changed so that it arrives there. Each
    node's value is the highest `wanted` among the minerals that it helps, directly or not.
    """
    parents, minerals = network.regions.parents, len(wanted)
    through = [sum(row) for row in flow]
    helped_by: list[list[int]] = [[] for _ in range(minerals + len(parents))]
    for region in reversed(range(len(parents))):
        node, above = minerals + region, minerals + parents[region]
        for mineral, amount in enumerate(flow[region]):
            if amount < network.offers[region][mineral]:
                helped_by[mineral].append(node)
            if amount > 0:
                helped_by[node].append(mineral)
        if region:
            through[parents[region]] += through[region]
            helped_by[above].append(node)
            if through[region] < network.caps[region]:
                helped_by[node].append(above)
    values = wanted + [0] * len(parents)
    raised = list(range(minerals))
    for node in raised:
        for helper in helped_by[node]:
            if values[helper] < values[node]:
                values[helper] = values[node]
                raised.append(helper)
    return values[:minerals], values[minerals:]
