"""Shrinking passes. Each yields smaller valid cases, the largest change first."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise
from typing import TypeVar

from ..problem.case import (
    Case,
    Mineral,
    children_of,
    dangerous_mines,
    need_of,
    parents_of,
    renumbered,
    top_down,
    without_mines,
)
from ..problem.limits import ENTRY, SAFE, STOCK, THRESHOLD
from ..problem.regions import heads_of, regions_of
from ..solve.cuts import capacity_of
from .trades import (
    drop_and_renumber,
    trade_mines_for_amounts,
    trade_mines_for_minerals,
    trade_stock_for_depth,
)

Item = TypeVar("Item")

_FEW_ITEMS = 64
"""Of a list up to this long, every piece is tried."""
_SAMPLED_PIECES = 5
"""About the most pieces of each size that are tried of a long list, to save time."""


def pieces_of(items: Sequence[Item]) -> Iterator[Sequence[Item]]:
    """Slices to try: the whole, halves, quarters and so on. Of a long sequence, only a sample."""
    size = len(items)
    while size:
        starts = range(0, len(items), size)
        step = 1 if len(items) <= _FEW_ITEMS else -(-len(starts) // _SAMPLED_PIECES)
        yield from (items[at : at + size] for at in starts[::-step])
        size = (size + 1) // 2 if size > 1 else 0


def merge_safe_mines(case: Case) -> Iterator[Case]:
    """Pack each region's stock into as few of its mines as can hold it."""
    members: dict[int, list[int]] = {}
    for mine, head in enumerate(heads_of(case)[0]):
        if case.thresholds[mine] == SAFE:
            members.setdefault(head, []).append(mine)
    for regions in pieces_of([mines for mines in members.values() if len(mines) > 1]):
        stocks, gone = list(case.stocks), list[int]()
        for mines in regions:
            left = [sum(column) for column in zip(*(stocks[mine] for mine in mines), strict=True)]
            for mine in mines:
                if mine != ENTRY and not any(left):
                    gone.append(mine)
                stocks[mine] = tuple(min(STOCK.high, amount) for amount in left)
                left = [max(0, amount - STOCK.high) for amount in left]
        yield without_mines(replace(case, stocks=tuple(stocks)), gone)


def gather_stock(case: Case) -> Iterator[Case]:
    """Keep only the deepest way, with all fractions in one mine at its end and the rest on top.

    A failure of precision needs the depth and the fraction, but not the stock along the way.
    """
    regions = regions_of(case)
    capacity, way = capacity_of(regions), _way_up(case, regions.heads[-1])
    dangerous = [mine for mine in reversed(way) if case.thresholds[mine] != SAFE]
    totals = (capacity.of_set[1 << mineral] for mineral in range(len(case.minerals)))
    whole, fractions = zip(*(divmod(total, capacity.unit) for total in totals), strict=True)
    nothing, count = (0,) * len(whole), len(dangerous)
    wide = tuple((sum(fractions) >> below) + 1 for below in reversed(range(count)))
    if count < 2:
        return
    for top in (nothing, tuple(min(STOCK.high, amount) for amount in whole)):
        for thresholds in (tuple(case.thresholds[mine] for mine in dangerous), wide):
            stocks = (top, *[nothing] * count, fractions)
            tracks = tuple((mine + 1, mine) for mine in range(count + 1))
            yield Case((SAFE, *thresholds, SAFE), stocks, tracks, case.minerals)


def drop_subtrees(case: Case) -> Iterator[Case]:
    children = children_of(case)
    below = [top_down(children, mine) for mine in dangerous_mines(case)]
    for subtree in sorted(below, key=len, reverse=True):
        ways = _way_up(case, subtree[0])
        yield without_mines(case, set(range(len(children))) - {*subtree, *ways})
        yield without_mines(case, set(range(1, len(children))) - set(subtree))
        yield without_mines(case, subtree)


def _way_up(case: Case, mine: int) -> list[int]:
    parents, way = parents_of(case), [mine]
    while way[-1] != ENTRY:
        way.append(parents[way[-1]])
    return way


def drop_dangers(case: Case) -> Iterator[Case]:
    for mines in pieces_of(dangerous_mines(case)):
        yield without_mines(case, mines)
    for mines in pieces_of(dangerous_mines(case)):
        safe = (SAFE if mine in mines else d for mine, d in enumerate(case.thresholds))
        yield replace(case, thresholds=tuple(safe))


def join_dangers(case: Case) -> Iterator[Case]:
    """Merge two dangerous mines that deliver to the same region.

    Their thresholds are added. One more and one less are tried too, since an off-by-one error that
    was made twice is now made once.
    """
    above = heads_of(case)[1]
    for kept, gone in pairwise(sorted(above, key=above.__getitem__)):
        if above[kept] == above[gone]:
            tracks = tuple((u, kept if v == gone else v) for u, v in case.tracks)
            for step in (0, 1, -1):
                thresholds = list(case.thresholds)
                thresholds[kept] += thresholds[gone] + step
                if SAFE < thresholds[kept] <= THRESHOLD.high:
                    joined = replace(case, thresholds=tuple(thresholds), tracks=tracks)
                    yield without_mines(joined, [gone])


def drop_mines(case: Case) -> Iterator[Case]:
    for mines in pieces_of(top_down(children_of(case))[1:]):
        yield without_mines(case, mines)


def drop_minerals(case: Case) -> Iterator[Case]:
    every = range(len(case.minerals))
    alone = ([mineral] for mineral in every)
    but_one = ([mineral for mineral in every if mineral != gone] for gone in every)
    if len(every) == 1:
        return
    for kept in (*alone, *but_one):
        stocks = tuple(tuple(stock[mineral] for mineral in kept) for stock in case.stocks)
        yield replace(case, stocks=stocks, minerals=tuple(case.minerals[j] for j in kept))


def scale_amounts(case: Case) -> Iterator[Case]:
    """Scale all amounts down together, since lowering one alone would often end the failure."""
    for most in (1, 2, 3, 4, 6, 9):
        yield _with_amounts(case, lambda amount, most=most: min(amount, most))
    amounts = (max(case.thresholds), max(map(max, case.stocks)), max(case.minerals)[0])
    for largest in sorted(set(amounts)):
        for most in (2, 3, 4, 5, 6, 7, 8, 9, 99, largest // 16, largest // 2):
            if 0 < most < largest:
                yield _with_amounts(case, partial(_scaled_up, most, largest))


def _scaled_up(numerator: int, denominator: int, amount: int) -> int:
    """Scale an amount and round it up, so that only 0 becomes 0."""
    return -(-amount * numerator // denominator)


def _with_amounts(case: Case, change: Callable[[int], int]) -> Case:
    return Case(
        tuple(SAFE if threshold == SAFE else change(threshold) for threshold in case.thresholds),
        tuple(tuple(map(change, stock)) for stock in case.stocks),
        case.tracks,
        tuple(
            Mineral(change(demand), change(supply), price)
            for demand, supply, price in case.minerals
        ),
    )


def simplify_shop(case: Case) -> Iterator[Case]:
    prices = sorted({0, *(mineral.price for mineral in case.minerals)})
    changes: list[Callable[[Mineral], Mineral]] = [
        lambda _: Mineral(0, 0, 0),
        lambda mineral: Mineral(need_of(mineral), 0, 0),
        lambda mineral: Mineral(
            need_of(mineral) + min(1, mineral.supply), min(1, mineral.supply), mineral.price
        ),
        lambda mineral: mineral._replace(supply=min(mineral.supply, mineral.demand)),
        lambda mineral: mineral._replace(price=prices.index(mineral.price)),
        lambda mineral: (
            mineral._replace(price=2 * prices.index(mineral.price))
            if mineral.price > 9
            else mineral
        ),
    ]
    for change in changes:
        for chosen in pieces_of(range(len(case.minerals))):
            shop = (
                change(mineral) if j in chosen else mineral
                for j, mineral in enumerate(case.minerals)
            )
            yield replace(case, minerals=tuple(shop))


def empty_mines(case: Case) -> Iterator[Case]:
    nothing = (0,) * len(case.minerals)
    for mines in map(
        set, pieces_of([mine for mine, stock in enumerate(case.stocks) if any(stock)])
    ):
        stocks = (nothing if mine in mines else stock for mine, stock in enumerate(case.stocks))
        yield replace(case, stocks=tuple(stocks))


def renumber(case: Case) -> Iterator[Case]:
    """Number the mines from the entry down and sort the tracks, which is easiest to read."""
    from_the_top = renumbered(case, top_down(children_of(case)))
    yield replace(from_the_top, tracks=tuple(sorted(from_the_top.tracks)))
    yield replace(case, tracks=tuple(sorted(case.tracks)))


PASSES = (
    merge_safe_mines,
    drop_minerals,
    drop_subtrees,
    gather_stock,
    drop_dangers,
    drop_mines,
    scale_amounts,
    simplify_shop,
    empty_mines,
    join_dangers,
    renumber,
)
TRADES = (
    trade_stock_for_depth,
    trade_mines_for_amounts,
    trade_mines_for_minerals,
    drop_and_renumber,
)
"""Passes that make one thing larger to make another smaller. They run when the others are stuck."""
