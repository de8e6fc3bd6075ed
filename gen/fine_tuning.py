"""Changing what can reach the entry by an exact fraction.

One unit of a stock or threshold at level k is worth 2^-k at the entry, if it lies on the minimum
cut. Changing a few such numbers makes the amount that can arrive whole, so that a demand can equal
it. Lowering the deepest by one then makes the case impossible by the least amount.
"""

from collections.abc import Sequence
from typing import NamedTuple

from ..problem.limits import STOCK, THRESHOLD
from .dice import Dice
from .draft import Draft


class Adjustable(NamedTuple):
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


def adjustables_of(
    dice: Dice, draft: Draft, critical: Sequence[int], inflows: list[int]
) -> list[Adjustable]:
    """The numbers on the minimum cut, shallow ones first: full thresholds, and a stock a region."""
    adjustables: list[Adjustable] = []
    open_regions: set[int] = set()
    for region, level in enumerate(draft.levels):
        if region:
            threshold = draft.thresholds[region]
            if draft.parents[region] not in open_regions:
                continue
            is_full = inflows[region] > (threshold - 1) * draft.unit
            if is_full and 0 < threshold < THRESHOLD.high and region not in draft.fixed:
                adjustables.append(
                    Adjustable(
                        level,
                        draft.thresholds,
                        region,
                        max(threshold, min(THRESHOLD.high, inflows[region] // draft.unit - 1)),
                        is_threshold=True,
                    )
                )
            if inflows[region] > threshold * draft.unit:
                continue
        open_regions.add(region)
        column = draft.stocks[region][dice.pick(critical)]
        if column:
            member = dice.between(0, len(column) - 1)
            at = member if column[member] else column.index(max(column))
            adjustables.append(Adjustable(level, column, at, STOCK.high))
    return sorted(adjustables, key=lambda number: number.level)


def make_whole(dice: Dice, draft: Draft, critical: Sequence[int]) -> None:
    """Make what can arrive of these minerals a whole number, one binary place at a time."""
    inflows = draft.inflows(critical)
    fraction = inflows[0] % draft.unit
    adjustables = adjustables_of(dice, draft, critical, inflows) if fraction else []
    adjustables.sort(key=lambda number: number.is_threshold)  # thresholds were chosen with care
    for level in range(max(draft.levels), 0, -1):
        bit = draft.unit >> level
        if not fraction & bit:
            continue
        for number in adjustables:
            if number.level >= level:
                step = 1 << (number.level - level)
                if number.move(step):
                    fraction += bit
                    break
                if number.move(-step):
                    fraction -= bit
                    break


def take_a_little(dice: Dice, draft: Draft, critical: Sequence[int], *, least: bool) -> None:
    """Lower one number on the minimum cut by 1: the deepest if `least`, or else a random one."""
    adjustables = adjustables_of(dice, draft, critical, draft.inflows(critical))
    thresholds = [number for number in adjustables if number.is_threshold]
    if thresholds and dice.one_in(2):
        adjustables = thresholds
    in_turn = adjustables[::-1] if least else dice.shuffled(adjustables)
    for number in in_turn:
        if number.move(-1):
            return


def barely_bind(dice: Dice, draft: Draft, critical: Sequence[int]) -> None:
    """Lower one threshold to just under what reaches it, and leave those below it no room."""
    inflows, unit, is_open = draft.inflows(critical), draft.unit, [True]
    for region in range(1, len(inflows)):
        has_room = inflows[region] <= draft.thresholds[region] * unit
        is_open.append(has_room and is_open[draft.parents[region]])
    regions = [
        region for region in range(1, len(inflows)) if is_open[region] and inflows[region] > unit
    ]
    if not regions:
        return

    def is_no_fork(region: int) -> bool:
        return draft.parents[1:].count(region) < 2

    chosen = min(dice.shuffled(regions), key=is_no_fork)
    draft.thresholds[chosen] = (inflows[chosen] - 1) // unit
    for lower in range(chosen + 1, len(inflows)):
        if draft.parents[lower] == chosen:
            draft.thresholds[lower] = min(draft.thresholds[lower], -(-inflows[lower] // unit))
