"""Random changes to a case that keep it valid. A few of them in a row give a *relative*.

For a rare bug, random cases that pass prove nothing. The relatives of a failing case keep most of
what makes it fail, so they are the ones to try a claim on. Some moves keep the answer: they
renumber, split or pad. Others change the tree or its numbers. A move may take a case out of its
group, and one that does not apply returns the case as it is.
"""

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import TypeAlias

from ..gen.choices import Choices
from ..gen.dice import Dice
from ..gen.spreading import spread
from ..problem.case import (
    Case,
    Mineral,
    children_of,
    dangerous_mines,
    parents_of,
    renumbered,
    top_down,
    without_mines,
)
from ..problem.groups import FULL
from ..problem.limits import (
    DEMAND,
    ENTRY,
    MAX_DANGEROUS,
    MINERALS,
    MINES,
    PRICE,
    SAFE,
    STOCK,
    SUPPLY,
    THRESHOLD,
)
from ..problem.regions import regions_of
from ..shrink.refit import refits
from ..solve.cuts import capacity_of

Move: TypeAlias = Callable[[Dice, Case], Case]
Change: TypeAlias = Callable[[int], int]

_FEW_MORE_MINES = 12
"""The most mines that splitting adds, so that a small case stays quick to run."""


def with_mine(case: Case, parent: int, threshold: int, stock: Sequence[int] = ()) -> Case:
    """Add a leaf with the next free number. It is empty unless a `stock` is given."""
    if len(case.stocks) >= MINES.high:
        return case
    return Case(
        (*case.thresholds, threshold),
        (*case.stocks, tuple(stock) or (0,) * len(case.minerals)),
        (*case.tracks, (len(case.stocks), parent)),
        case.minerals,
    )


def with_parents(case: Case, parents: dict[int, int]) -> Case:
    """Let these mines deliver to other ones."""
    tracks = tuple((mine, parents.get(mine, parent)) for mine, parent in case.tracks)
    return replace(case, tracks=tracks)


def with_mine_above(case: Case, mine: int, threshold: int = SAFE) -> Case:
    """Put an empty mine on the track that leaves `mine`."""
    if mine == ENTRY or len(case.stocks) >= MINES.high:
        return case
    longer = with_mine(case, parents_of(case)[mine], threshold)
    return with_parents(longer, {mine: len(case.stocks)})


def with_stocks(case: Case, change: Change, mines: Collection[int] | None = None) -> Case:
    """Change each stock of these mines, or of all. Dangerous mines stay empty."""
    stocks = list(case.stocks)
    for mine in range(len(stocks)) if mines is None else mines:
        if case.thresholds[mine] == SAFE:
            stocks[mine] = tuple(_within(change(amount), STOCK.high) for amount in stocks[mine])
    return replace(case, stocks=tuple(stocks))


def with_thresholds(case: Case, change: Change, mines: Collection[int] | None = None) -> Case:
    """Change the threshold of the dangerous ones among these mines, or among all."""
    thresholds = list(case.thresholds)
    for mine in dangerous_mines(case):
        if mines is None or mine in mines:
            thresholds[mine] = _within(change(thresholds[mine]), THRESHOLD.high)
    return replace(case, thresholds=tuple(thresholds))


def with_shop(case: Case, field: str, change: Change) -> Case:
    """Change the `demand`, `supply` or `price` of each mineral."""
    high = {limit.name: limit.high for limit in (DEMAND, SUPPLY, PRICE)}[field]
    shop: list[Mineral] = []
    for mineral in case.minerals:
        shop.append(mineral._replace(**{field: _within(change(getattr(mineral, field)), high)}))
    return replace(case, minerals=tuple(shop))


def with_amounts(case: Case, change: Change) -> Case:
    """Change every stock, threshold, demand and supply."""
    case = with_thresholds(with_stocks(case, change), change)
    return with_shop(with_shop(case, "demand", change), "supply", change)


def with_minerals(case: Case, kept: Sequence[int]) -> Case:
    """Keep these minerals, in this order. One that is named twice is copied."""
    stocks = tuple(tuple(stock[mineral] for mineral in kept) for stock in case.stocks)
    return replace(case, stocks=stocks, minerals=tuple(case.minerals[mineral] for mineral in kept))


def without_danger(dice: Dice, case: Case, mine: int) -> Case:
    """Remove a dangerous mine, and mostly halve what lies below it, so that as much arrives."""
    if not dice.one_in(4):
        below, rounding = top_down(children_of(case), mine), dice.between(0, 1)
        case = with_stocks(case, lambda amount: (amount + rounding) // 2, below)
        case = with_thresholds(case, lambda amount: (amount + rounding) // 2, below)
    return without_mines(case, [mine])


def any_top_down_order(dice: Dice, case: Case) -> list[int]:
    """List the mines other than the entry in a random order in which each follows its parent."""
    children = children_of(case)
    order: list[int] = []
    waiting, style = list(children[ENTRY]), dice.pick(("wide", "deep", "mixed", "mixed"))
    while waiting:
        index = {"wide": 0, "deep": -1, "mixed": dice.between(0, len(waiting) - 1)}[style]
        order.append(waiting.pop(index))
        waiting += dice.shuffled(children[order[-1]])
    return order


def with_tracks_in_order(case: Case, mines: Sequence[int]) -> Case:
    parents = parents_of(case)
    return replace(case, tracks=tuple((mine, parents[mine]) for mine in mines))


def _within(number: int, high: int) -> int:
    return max(0, min(high, number))


def _near(dice: Dice, number: int) -> int:
    reach = max(1, number >> dice.between(0, 6))
    return number + dice.between(-reach // 2, reach)


def _any_order(dice: Dice, case: Case) -> list[int]:
    order = any_top_down_order(dice, case)
    return dice.pick((order, order[::-1], dice.shuffled(order), dice.shuffled(order)))


def _room_for_dangers(case: Case) -> int:
    return MAX_DANGEROUS - len(dangerous_mines(case))


def renumber(dice: Dice, case: Case) -> Case:
    case = renumbered(case, [ENTRY, *_any_order(dice, case)])
    if dice.one_in(3):
        return replace(case, tracks=tuple(sorted(case.tracks)))
    return with_tracks_in_order(case, _any_order(dice, case))


def reorder_minerals(dice: Dice, case: Case) -> Case:
    return with_minerals(case, dice.shuffled(range(len(case.minerals))))


def split_mines(dice: Dice, case: Case) -> Case:
    total = len(case.stocks) + dice.between(1, _FEW_MORE_MINES)
    return spread(dice, case, FULL, Choices(total=[total]).spread(dice, FULL))


def pad_tracks(dice: Dice, case: Case) -> Case:
    """Put empty safe mines on the tracks that leave the dangerous mines, or on a few others."""
    anywhere = dice.several(2, 0, len(case.stocks) - 1)
    for mine in dice.pick((dangerous_mines(case), anywhere)):
        case = with_mine_above(case, mine)
    return case


def pad_with_dangers(dice: Dice, case: Case) -> Case:
    """Add dangerous mines beside the others, often as many as are allowed."""
    room = _room_for_dangers(case)
    parent = dice.pick((ENTRY, dice.between(0, len(case.stocks) - 1)))
    stock = dice.pick((0, 0, 2, dice.any_size(max(map(max, case.stocks)))))
    threshold = dice.pick((THRESHOLD.high, 1 + dice.any_size(THRESHOLD.high - 1)))
    for _ in range(dice.pick((room, dice.any_size(room)))):
        case = with_mine(case, parent, threshold)
        if stock:
            case = with_mine(case, len(case.stocks) - 1, SAFE, [stock] * len(case.minerals))
    return case


def pad_with_minerals(dice: Dice, case: Case) -> Case:
    """Add copies of minerals, and mostly widen the thresholds to let them through."""
    count = len(case.minerals)
    total = dice.pick((MINERALS.high, min(MINERALS.high, count + 1)))
    case = with_minerals(case, [*range(count), *dice.several(total - count, 0, count - 1)])
    if dice.one_in(3):
        return case
    return with_thresholds(case, lambda threshold: threshold * total // count)


def copy_branch(dice: Dice, case: Case) -> Case:
    """Put copies of a mine, with all that lies below it, beside that mine."""
    top = dice.pick(dangerous_mines(case) or range(len(case.stocks)))
    branch, parents = top_down(children_of(case), top), parents_of(case)
    dangers = sum(case.thresholds[mine] != SAFE for mine in branch)
    for _ in range(dice.pick((1, 1, 2, MAX_DANGEROUS))):
        if dangers > _room_for_dangers(case) or len(case.stocks) + len(branch) > MINES.high:
            break
        copies: dict[int, int] = {}
        for mine in branch:
            parent = copies.get(parents[mine], parents[mine])
            copies[mine] = len(case.stocks)
            case = with_mine(case, parent, case.thresholds[mine], case.stocks[mine])
    return case


def nest_deeper(dice: Dice, case: Case) -> Case:
    """Put dangerous mines above some mine, and double what lies below for each."""
    if len(case.stocks) == 1:
        case = with_mine(case, ENTRY, SAFE, case.stocks[ENTRY])
    mine = dice.between(1, len(case.stocks) - 1)
    below = top_down(children_of(case), mine)
    for _ in range(min(_room_for_dangers(case), dice.pick((1, 1, 2, 4, 8)))):
        odd = dice.between(0, 1)
        case = with_stocks(case, lambda amount, odd=odd: amount and 2 * amount + odd, below)
        case = with_thresholds(case, lambda threshold: 2 * threshold, below)
        case = with_mine_above(case, mine, THRESHOLD.high)
    return case


def complete_a_fraction(dice: Dice, case: Case) -> Case:
    """Add a chain of dangerous mines whose fraction makes what arrives of a mineral whole.

    Without a shop, a fraction that a solution loses changes no answer until another completes it.
    """
    mineral, capacity = dice.between(0, len(case.minerals) - 1), capacity_of(regions_of(case))
    lacking = -Fraction(capacity.of_set[1 << mineral], capacity.unit) % 1
    levels = lacking.denominator.bit_length() - 1
    if not lacking or levels > _room_for_dangers(case) or len(case.stocks) + levels >= MINES.high:
        return case
    parent = ENTRY
    for _ in range(levels):
        case, parent = with_mine(case, parent, THRESHOLD.high), len(case.stocks)
    stock = [0] * len(case.minerals)
    stock[mineral] = lacking.numerator
    return with_mine(case, parent, SAFE, stock)


def drop_a_danger(dice: Dice, case: Case) -> Case:
    dangerous = dangerous_mines(case)
    return without_danger(dice, case, dice.pick(dangerous)) if dangerous else case


def drop_a_mine(dice: Dice, case: Case) -> Case:
    count = len(case.stocks)
    return without_mines(case, [dice.between(1, count - 1)]) if count > 1 else case


def move_branch(dice: Dice, case: Case) -> Case:
    """Give a mine, often a dangerous one, another mine to deliver to."""
    mine = dice.pick(dice.pick((dangerous_mines(case) or [ENTRY], range(len(case.stocks)))))
    below = set(top_down(children_of(case), mine))
    others = [other for other in range(len(case.stocks)) if other not in below]
    return with_parents(case, {mine: dice.pick(others)}) if others else case


def scale_amounts(dice: Dice, case: Case) -> Case:
    factor = dice.pick((2, 3, 2 + dice.any_size(STOCK.high // (1 + max(map(max, case.stocks))))))
    return with_amounts(case, lambda amount: amount * factor)


def move_thresholds(dice: Dice, case: Case) -> Case:
    mines = dice.shuffled(dangerous_mines(case))[: dice.between(1, 5)]
    return with_thresholds(case, lambda threshold: _near(dice, threshold), mines)


def move_stocks(dice: Dice, case: Case) -> Case:
    count = len(case.stocks)
    mines = set(dice.several(1 + dice.any_size(count), 0, count - 1))
    return with_stocks(case, lambda amount: _near(dice, amount), mines)


def move_prices(dice: Dice, case: Case) -> Case:
    if dice.one_in(2):
        return with_shop(case, "price", lambda price: _near(dice, price))
    return with_shop(case, "price", lambda _: dice.any_size(PRICE.high))


def move_supplies(dice: Dice, case: Case) -> Case:
    most = min(SUPPLY.high, 2 * max(mineral.demand for mineral in case.minerals) + 1)
    return with_shop(case, "supply", lambda supply: dice.pick((supply, dice.any_size(most))))


_MOVES: tuple[Move, ...] = (
    *(renumber, pad_with_dangers, pad_with_minerals, pad_tracks, complete_a_fraction) * 2,
    *(reorder_minerals, split_mines, copy_branch, nest_deeper, drop_a_danger, drop_a_mine),
    *(move_branch, scale_amounts, move_thresholds, move_stocks, move_prices, move_supplies),
)


def moved(dice: Dice, case: Case, most_moves: int) -> Case:
    """Make up to that many random moves. The demands stay as they are."""
    for _ in range(dice.between(0, most_moves)):
        case = dice.pick(_MOVES)(dice, case)
    return case


def refitted(dice: Dice, case: Case) -> Case:
    """Mostly put the demands back on the edge of the possible, which a move has shifted."""
    if dice.one_in(3):
        return case
    variants = refits(case)
    return dice.pick((variants[0], dice.pick(variants), dice.pick(variants)))


def relative_of(dice: Dice, case: Case) -> Case:
    return refitted(dice, moved(dice, dice.pick(_MOVES)(dice, case), 2))


def nudged(dice: Dice, case: Case) -> Case:
    """Make a relative with the same counts of mines, dangerous mines and minerals."""
    moves = (*(move_thresholds, move_stocks, move_branch) * 2, move_prices, renumber)
    return refitted(dice, dice.pick(moves)(dice, case))
