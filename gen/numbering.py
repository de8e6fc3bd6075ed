"""How the mines are numbered, and in what order their tracks are listed."""

from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeAlias

from ..problem.limits import ENTRY
from .dice import Dice


class Numbers(NamedTuple):
    of_mine: list[int]
    sorts_tracks: bool = False


Numbering: TypeAlias = Callable[[Dice, int, Sequence[int]], Numbers]
"""Chooses new numbers, given the count of mines and which of them are dangerous."""


def shuffled(dice: Dice, mines: int, _dangerous: Sequence[int]) -> Numbers:
    return Numbers([ENTRY, *dice.shuffled(range(1, mines))])


def in_order(dice: Dice, mines: int, _dangerous: Sequence[int]) -> Numbers:
    """Number the mines from the entry down, or from the leaves up."""
    rest = range(1, mines)
    return Numbers([ENTRY, *dice.pick((rest, rest[::-1]))], sorts_tracks=True)


def danger_first(dice: Dice, mines: int, dangerous: Sequence[int]) -> Numbers:
    return _with_danger_at(1, dice, mines, dangerous)


def danger_last(dice: Dice, mines: int, dangerous: Sequence[int]) -> Numbers:
    return _with_danger_at(mines - 1, dice, mines, dangerous)


def _with_danger_at(number: int, dice: Dice, mines: int, dangerous: Sequence[int]) -> Numbers:
    numbers = shuffled(dice, mines, dangerous).of_mine
    if dangerous:
        mine, other = dice.pick(dangerous), numbers.index(number)
        numbers[mine], numbers[other] = numbers[other], numbers[mine]
    return Numbers(numbers)
