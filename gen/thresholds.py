"""Choosing thresholds. A binding one lets less through than there is below it."""

from collections.abc import Callable, Sequence
from typing import TypeAlias

from ..problem.limits import THRESHOLD
from .dice import Dice
from .draft import Draft

Binding: TypeAlias = Callable[[Dice, Draft], Sequence[int]]
"""The regions whose threshold is to hold minerals back."""


def none(_dice: Dice, _draft: Draft) -> Sequence[int]:
    return ()


def one(dice: Dice, draft: Draft) -> Sequence[int]:
    return [dice.between(1, len(draft.heads) - 1)]


def deepest(_: Dice, draft: Draft) -> Sequence[int]:
    return [draft.levels.index(max(draft.levels))]


def at_level(level: int) -> Binding:
    """Bind one threshold of this level, or of the deepest if the tree is not so deep."""
    return lambda _, draft: [draft.levels.index(min(level, max(draft.levels)))]


def some(dice: Dice, draft: Draft) -> Sequence[int]:
    return [region for region in range(1, len(draft.heads)) if dice.one_in(2)]


def every(_: Dice, draft: Draft) -> Sequence[int]:
    return range(1, len(draft.heads))


def bind(dice: Dice, draft: Draft, regions: Sequence[int], critical: Sequence[int]) -> None:
    """Make these regions' thresholds lower than the critical stock that reaches them."""
    for region in reversed(regions):
        inflow = draft.inflows(critical)[region] // draft.unit
        if inflow > THRESHOLD.high and dice.one_in(2):
            continue
        most = min(THRESHOLD.high, max(1, inflow - 1))
        least = dice.pick((1, (most + 1) // 2, most - most // (len(critical) + 1), most))
        draft.thresholds[region] = dice.between(least, most)


def narrow_the_rest(
    dice: Dice, draft: Draft, bound: Sequence[int], critical: Sequence[int]
) -> None:
    """Set the other thresholds to what reaches them, often with nothing to spare."""
    inflows = draft.inflows(dice.pick((critical, range(draft.minerals))))
    all_snug = dice.one_in(2)
    for region in range(1, len(inflows)):
        if region not in bound:
            roomy = not all_snug and dice.one_in(2)
            spare = dice.pick((1, dice.any_size(THRESHOLD.high), THRESHOLD.high)) if roomy else 0
            snug = -(-inflows[region] // draft.unit)
            draft.thresholds[region] = min(THRESHOLD.high, snug + spare)
