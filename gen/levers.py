"""Moving a set's capacity by exact fractions.

A lever is a stock or threshold on the set's least cut. One unit of it at level k is worth
2^-k at the entry, so levers can make a capacity whole, and then take the least bit away.
"""

from collections.abc import Sequence
from typing import NamedTuple

from ..problem.limits import STOCK, THRESHOLD
from .dice import Dice
from .draft import Draft


class Lever(NamedTuple):
    level: int
    numbers: list[int]
    at: int
    high: int
    is_threshold: bool = False

    def move(self, step: int) -> bool:
        allowed = 0 <= self.numbers[self.at] + step <= self.high
        if allowed:
            self.numbers[self.at] += step
        return allowed


def levers_of(dice: Dice, draft: Draft, focus: Sequence[int], inflows: list[int]) -> list[Lever]:
    """At most one stock for each region, and each threshold that is full; shallow ones first."""
    levers: list[Lever] = []
    open_regions: set[int] = set()
    for region, level in enumerate(draft.levels):
        if region:
            threshold = draft.thresholds[region]
            if draft.parents[region] not in open_regions:
                continue
            if inflows[region] > (threshold - 1) * draft.unit and 0 < threshold < THRESHOLD.high:
                levers.append(Lever(level, draft.thresholds, region, THRESHOLD.high, True))
            if inflows[region] > threshold * draft.unit:
                continue
        open_regions.add(region)
        if column := draft.stocks[region][dice.pick(focus)]:
            member = dice.between(0, len(column) - 1)
            at = member if column[member] else column.index(max(column))
            levers.append(Lever(level, column, at, STOCK.high))
    return sorted(levers, key=lambda lever: lever.level)


def make_whole(dice: Dice, draft: Draft, focus: Sequence[int]) -> None:
    """Clear the fraction of the set's capacity bit by bit, so that a demand can match it."""
    inflows = draft.inflows(focus)
    fraction = inflows[0] % draft.unit
    levers = levers_of(dice, draft, focus, inflows) if fraction else []
    for level in range(max(draft.levels), 0, -1):
        bit = draft.unit >> level
        for lever in levers if fraction & bit else ():
            if lever.level >= level:
                step = 1 << (lever.level - level)
                if lever.move(step):
                    fraction += bit
                    break
                if lever.move(-step):
                    fraction -= bit
                    break


def take_a_little(dice: Dice, draft: Draft, focus: Sequence[int], *, least: bool) -> None:
    """Take one unit from a lever: the deepest for the least loss, or else any."""
    levers = levers_of(dice, draft, focus, draft.inflows(focus))
    thresholds = [lever for lever in levers if lever.is_threshold]
    if thresholds and dice.one_in(2):
        levers = thresholds
    for lever in reversed(levers) if least else dice.shuffled(levers):
        if lever.move(-1):
            return
