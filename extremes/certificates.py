"""What decides a case: a set of minerals that has nothing to spare, and the cut that holds it back.

An impossible case is proved by a set whose need exceeds what can arrive of it. In a possible case,
a set that is tight plays the same part: one unit less of it changes the answer. Either way, the
dangerous mines fall into those that the set fills (the cut), those above them, and those below.
"""

from typing import NamedTuple

from ..problem.regions import Regions, passed_on
from ..solve.cuts import dearest_first, set_sums
from ..solve.facts import Facts


class DecidingSet(NamedTuple):
    minerals: int
    """As a bit mask."""
    slack: int
    """What it has to spare, in the capacity's unit: less than one whole mineral, or negative."""


class Cut(NamedTuple):
    inflows: list[int]
    """The most of the set that can come up to each region's head, in the capacity's unit."""
    full: list[int]
    """The regions whose threshold holds some of it back, and that lie below no other such."""
    open: list[int]
    """The regions that lie neither on the cut nor below it. The entry's is among them."""


def members_of(minerals: int) -> list[int]:
    """List the minerals of a bit mask."""
    return [mineral for mineral in range(minerals.bit_length()) if minerals >> mineral & 1]


def cut_of(regions: Regions, minerals: int) -> Cut:
    unit, members = 1 << max(regions.levels), members_of(minerals)
    inflows = [0] * len(regions.heads)
    for region in reversed(range(len(inflows))):
        stock = regions.stocks[region]
        for mineral in members:
            inflows[region] += stock[mineral] * unit
        if region:
            leaving = passed_on(inflows[region], regions.thresholds[region] * unit)
            inflows[regions.parents[region]] += leaving
    cut = Cut(inflows, full=[], open=[0])
    for region in range(1, len(inflows)):
        if regions.parents[region] not in cut.open:
            continue
        if inflows[region] > regions.thresholds[region] * unit:
            cut.full.append(region)
        else:
            cut.open.append(region)
    return cut


def hauled_amounts(facts: Facts) -> list[int]:
    """Return what a possible case's best plan hauls of each mineral, in the capacity's unit."""
    amounts: list[int] = []
    for mineral, bought in zip(facts.case.minerals, facts.bought or (), strict=True):
        amounts.append(mineral.demand * facts.capacity.unit - bought)
    return amounts


def deciding_set(facts: Facts) -> DecidingSet | None:
    """Find the set on which the answer turns, or None if no single unit would change it.

    For an impossible case that is the smallest of the sets that fall shortest. For a possible one
    it is the smallest tight set with the dearest mineral that is paid for, or else the largest
    tight set of minerals that are all needed.
    """
    unit, minerals = facts.capacity.unit, facts.case.minerals
    if facts.bought is None:
        shortest = min(facts.slack)
        return DecidingSet(facts.slack.index(shortest), shortest) if shortest >= -unit else None
    amounts = hauled_amounts(facts)
    tight: list[DecidingSet] = []
    for mask, hauled in enumerate(set_sums(amounts)):
        slack = facts.capacity.of_set[mask] - hauled
        if slack < unit and hauled:
            tight.append(DecidingSet(mask, slack))
    for mineral in dearest_first(minerals):
        if facts.bought[mineral] and minerals[mineral].price:
            for candidate in tight:
                if candidate.minerals >> mineral & 1:
                    return candidate
    for candidate in reversed(tight):
        if all(amounts[mineral] for mineral in members_of(candidate.minerals)):
            return candidate
    return None
