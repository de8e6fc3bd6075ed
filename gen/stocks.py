"""What the mines hold: how large the amounts are, and where they are placed."""

from collections.abc import Callable, Sequence
from typing import TypeAlias

from ..problem.limits import DEMAND, MINERALS, MINES, STOCK, THRESHOLD
from .dice import Dice
from .draft import Draft

Range: TypeAlias = tuple[int, int]
Size: TypeAlias = Callable[[Dice], Range]
Placing: TypeAlias = Callable[[Dice, Draft, int, Range], list[int]]
"""One mineral's amounts in the safe mines of one region."""


def empty(_: Dice) -> Range:
    return 0, 0


def tiny(dice: Dice) -> Range:
    return 1, dice.pick((1, 3, 9))


def modest(dice: Dice) -> Range:
    """Small enough that the stock of all mines together fits through the largest threshold."""
    return 1, max(1, dice.any_size(THRESHOLD.high // (MINES.high * MINERALS.high)))


def moderate(dice: Dice) -> Range:
    return 1, (1 << dice.between(4, STOCK.high.bit_length() - 1)) - 1


def large(_: Dice) -> Range:
    return 1, STOCK.high


def maximal(_: Dice) -> Range:
    return STOCK.high, STOCK.high


def everywhere(dice: Dice, draft: Draft, region: int, within: Range) -> list[int]:
    return dice.several(len(draft.members[region]), *within)


def patchy(dice: Dice, draft: Draft, region: int, within: Range) -> list[int]:
    return [0 if dice.one_in(3) else amount for amount in everywhere(dice, draft, region, within)]


def sparse(dice: Dice, draft: Draft, region: int, within: Range) -> list[int]:
    amounts = [0] * len(draft.members[region])
    for _ in range(dice.between(0, 2)):
        amounts[dice.between(0, len(amounts) - 1)] = dice.between(*within)
    return amounts


def regional(dice: Dice, draft: Draft, region: int, within: Range) -> list[int]:
    """Each region has its own minerals, so different sets meet at different thresholds."""
    return everywhere(dice, draft, region, (0, 0) if dice.one_in(2) else within)


def buried(dice: Dice, draft: Draft, region: int, within: Range) -> list[int]:
    """Stock only in the regions that have no dangerous mine below them."""
    return everywhere(dice, draft, region, (0, 0) if region in draft.parents[1:] else within)


def growing(dice: Dice, draft: Draft, region: int, within: Range) -> list[int]:
    """Much more on each level down, so that the deep stock far exceeds the demands."""
    shift = (max(draft.levels) - draft.levels[region]) * 3 // 2
    return [amount >> shift for amount in everywhere(dice, draft, region, within)]


def fill(dice: Dice, draft: Draft, within: Range, placing: Placing) -> None:
    draft.stocks = [
        [placing(dice, draft, region, within) if safe else [] for _ in range(draft.minerals)]
        for region, safe in enumerate(draft.members)
    ]


def trim(dice: Dice, draft: Draft, minerals: Sequence[int]) -> None:
    """Leave no more of these minerals than the largest demand could ask for."""
    if len(draft.mine_parents) * STOCK.high <= DEMAND.high:
        return
    for mineral in minerals:
        columns = [
            (stock[mineral], draft.unit >> level)
            for stock, level in zip(draft.stocks, draft.levels, strict=True)
        ]
        excess = sum(sum(column) * weight for column, weight in columns) - DEMAND.high * draft.unit
        if excess <= 0:
            continue
        for column, weight in dice.shuffled(columns):
            for member, amount in enumerate(column):
                if excess < weight:
                    break
                taken = min(max(0, amount - 1), excess // weight)
                column[member] -= taken
                excess -= taken * weight
