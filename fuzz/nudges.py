"""Random changes to a case that keep it valid, for climbing towards slower ones."""

from collections.abc import Callable
from dataclasses import replace

from ..gen.dice import Dice
from ..problem.case import Case, children_of, dangerous_mines, renumbered, top_down
from ..problem.limits import ENTRY, PRICE, STOCK, THRESHOLD
from ..shrink.refit import refits


def _scaled(dice: Dice, number: int, high: int) -> int:
    spread = max(1, number >> dice.between(0, 6))
    return max(0, min(high, number + dice.between(-spread // 2, spread)))


def _move_thresholds(dice: Dice, case: Case) -> Case:
    thresholds = list(case.thresholds)
    for mine in dice.shuffled(dangerous_mines(case))[: dice.between(1, 5)]:
        thresholds[mine] = _scaled(dice, thresholds[mine], THRESHOLD.high)
    return replace(case, thresholds=tuple(thresholds))


def _move_stocks(dice: Dice, case: Case) -> Case:
    stocks, dangerous = list(case.stocks), dangerous_mines(case)
    for mine in dice.several(1 + dice.any_size(len(stocks)), 0, len(stocks) - 1):
        if mine not in dangerous:
            stocks[mine] = tuple(_scaled(dice, amount, STOCK.high) for amount in stocks[mine])
    return replace(case, stocks=tuple(stocks))


def _move_branch(dice: Dice, case: Case) -> Case:
    """A mine, often a dangerous one, gets another mine to deliver to."""
    mine = dice.pick(dice.pick((dangerous_mines(case) or [ENTRY], range(len(case.stocks)))))
    below = set(top_down(children_of(case), mine))
    parent = dice.pick([other for other in range(len(case.stocks)) if other not in below] or [mine])
    return replace(case, tracks=tuple((u, parent if u == mine else v) for u, v in case.tracks))


def _move_prices(dice: Dice, case: Case) -> Case:
    shop = (each._replace(price=dice.any_size(PRICE.high)) for each in case.minerals)
    return replace(case, minerals=tuple(shop))


def _renumber(dice: Dice, case: Case) -> Case:
    order = top_down(children_of(case))[1:]
    moved = renumbered(case, [ENTRY, *dice.pick((order, order[::-1], dice.shuffled(order)))])
    tracks = sorted(moved.tracks)
    return replace(moved, tracks=tuple(dice.pick((tracks, tracks[::-1], dice.shuffled(tracks)))))


_NUDGES: tuple[Callable[[Dice, Case], Case], ...] = (
    *(_move_thresholds, _move_stocks, _move_branch) * 2,
    *(_move_prices, _renumber),
)


def nudged(dice: Dice, case: Case) -> Case:
    """It may have left its group. Mostly its demands are put back on the edge of the possible."""
    changed = dice.pick(_NUDGES)(dice, case)
    variants = refits(changed)
    return dice.pick((changed, variants[0], variants[0], dice.pick(variants)))
