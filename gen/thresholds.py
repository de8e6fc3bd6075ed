"""Thresholds that matter: some bind, and the rest are just wide enough or wider."""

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
    """Or the deepest, in a tree that has no such level."""
    return lambda _, draft: [draft.levels.index(min(level, max(draft.levels)))]


def some(dice: Dice, draft: Draft) -> Sequence[int]:
    return [region for region in range(1, len(draft.heads)) if dice.one_in(2)]


def every(_: Dice, draft: Draft) -> Sequence[int]:
    return range(1, len(draft.heads))


def bind(dice: Dice, draft: Draft, regions: Sequence[int], focus: Sequence[int]) -> None:
    """Let less through than there is of the minerals in focus. Lower regions go first."""
    for region in reversed(regions):
        inflow = draft.inflows(focus)[region] // draft.unit
        if inflow > THRESHOLD.high and dice.one_in(2):
            continue
        most = min(THRESHOLD.high, max(1, inflow - 1))
        least = dice.pick((1, (most + 1) // 2, most - most // (len(focus) + 1), most))
        draft.thresholds[region] = dice.between(least, most)


def narrow_the_rest(dice: Dice, draft: Draft, bound: Sequence[int], focus: Sequence[int]) -> None:
    """The other thresholds hold nothing in focus back, but often have no room to spare."""
    inflows = draft.inflows(dice.pick((focus, range(draft.minerals))))
    all_snug = dice.one_in(2)
    for region in range(1, len(inflows)):
        if region not in bound:
            roomy = not all_snug and dice.one_in(2)
            spare = dice.pick((1, dice.any_size(THRESHOLD.high), THRESHOLD.high)) if roomy else 0
            snug = -(-inflows[region] // draft.unit)
            draft.thresholds[region] = min(THRESHOLD.high, snug + spare)
