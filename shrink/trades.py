"""Shrinking passes that give up one thing for another: stock for depth, mines for minerals.

A failure that needs a large sum, a large scaled amount or a mine with a high number survives no
plain removal. It may survive one that makes up for the loss in another way.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ..problem.case import Case, dangerous_mines, renumbered, without_mines
from ..problem.limits import DEMAND, ENTRY, MAX_DANGEROUS, MINERALS, MINES, SAFE, STOCK, THRESHOLD
from ..problem.regions import heads_of, regions_of

_WORTH_TRADING_MINES = 5
"""A case of fewer mines is small enough. Trading them for something else would not help."""
_TELLING_SIZES = {
    *(2**bits + more for bits in range(2, MINES.high.bit_length()) for more in (1, 2, 3)),
    *(100 + more for more in (1, 2)),
}
"""Counts of mines just past a power of two, where a type or a mask runs out; and just past 100,
the length that people give an array when they misread the limit."""


def _members(case: Case) -> list[list[int]]:
    """The safe mines of each region, the entry first, and then those that hold most."""
    members: dict[int, list[int]] = {}
    heads = heads_of(case)[0]
    for mine in sorted(
        range(len(heads)), key=lambda mine: (mine != ENTRY, -sum(case.stocks[mine]))
    ):
        if case.thresholds[mine] == SAFE:
            members.setdefault(heads[mine], []).append(mine)
    return list(members.values())


def _with_chain(case: Case, below: int, length: int, *, carries: bool) -> Case:
    """More dangerous mines in a row below a mine. If it `carries`, they take over its children."""
    first, last = len(case.stocks), len(case.stocks) + length - 1
    tracks = tuple((u, last if carries and v == below else v) for u, v in case.tracks)
    return Case(
        (*case.thresholds, *[THRESHOLD.high] * length),
        (*case.stocks, *[(0,) * len(case.minerals)] * length),
        (*tracks, (first, below), *((mine + 1, mine) for mine in range(first, last))),
        case.minerals,
    )


def trade_stock_for_depth(case: Case) -> Iterator[Case]:
    """Each further level doubles a scaled amount, and costs only one mine."""
    room = MAX_DANGEROUS - len(dangerous_mines(case))
    if len(case.stocks) < _WORTH_TRADING_MINES:
        return
    for kept in (1, 2, 4, 16):
        smaller = without_mines(case, [mine for mines in _members(case) for mine in mines[kept:]])
        saved, deepest = len(case.stocks) - len(smaller.stocks), regions_of(smaller).heads[-1]
        lengths = [length for length in (1, 2, 3, 4, 6, 8, 10, 13, 16) if length < min(room, saved)]
        if 0 < room < saved:
            lengths.append(room)
        for length in lengths:
            yield _with_chain(smaller, deepest, length, carries=False)
            yield _with_chain(smaller, deepest, length, carries=True)


def trade_mines_for_amounts(case: Case) -> Iterator[Case]:
    """Fewer mines, with the stocks or the thresholds that are left at their largest."""
    dangerous, members = dangerous_mines(case), _members(case)
    if len(case.stocks) < _WORTH_TRADING_MINES:
        return
    full = tuple(tuple(STOCK.high if amount else 0 for amount in stock) for stock in case.stocks)
    wide = tuple(threshold if threshold <= 0 else THRESHOLD.high for threshold in case.thresholds)
    richer = (
        replace(case, stocks=full),
        replace(case, thresholds=wide),
        replace(case, stocks=full, thresholds=wide),
    )
    for parts in (2, 4, 16, len(case.stocks)):
        safe = [mine for mines in members for mine in mines[1:][::-1][: -(-len(mines) // parts)]]
        for gone in filter(None, (safe, dangerous[::-1][: -(-len(dangerous) // parts)])):
            yield from (without_mines(form, gone) for form in richer if form != case)


def trade_mines_for_minerals(case: Case) -> Iterator[Case]:
    """The same sum of stock fits into fewer mines if it is spread over all minerals."""
    most, count = MINERALS.high, len(case.minerals)
    if count == most or len(case.stocks) < _WORTH_TRADING_MINES:
        return
    stocks, gone = [(0,) * most] * len(case.stocks), list[int]()
    for mines in _members(case):
        left = sum(sum(case.stocks[mine]) for mine in mines)
        for mine in mines:
            if not left and mine != mines[0]:
                gone.append(mine)
            stocks[mine] = tuple(
                max(0, min(STOCK.high, left - j * STOCK.high)) for j in range(most)
            )
            left -= sum(stocks[mine])
    share = min(DEMAND.high, sum(mineral.demand for mineral in case.minerals) // most + 1)
    unneeded = case.minerals[0]._replace(demand=0)
    for shop in (
        (*case.minerals, *[unneeded] * (most - count)),
        (case.minerals[0]._replace(demand=share),) * most,
    ):
        yield without_mines(replace(case, stocks=tuple(stocks), minerals=shop), gone)


def drop_and_renumber(case: Case) -> Iterator[Case]:
    """Drop the empty safe mines, while the mines that matter keep a high or a telling number.

    A bug about numbers, such as a bit mask of mines or a short array, is lost if mines simply move
    down. So the case is cut to each size at which such a bug typically starts, and the mines that
    matter are placed in a few ways.
    """
    count = len(case.stocks)
    filling = [
        mine
        for mine in range(1, count)
        if case.thresholds[mine] == SAFE and not any(case.stocks[mine])
    ]
    mattering = sorted(set(range(1, count)) - set(filling))
    sizes = {*_TELLING_SIZES, count * 3 // 4, count - 1} if count >= _WORTH_TRADING_MINES else ()
    for size in sorted(size for size in sizes if len(mattering) < size < count):
        for wanted in _numberings(mattering, size):
            yield _numbered(case, wanted, filling, size)


def _numberings(mines: Sequence[int], size: int) -> Iterator[dict[int, int]]:
    """New numbers for some of the mines, in a case of this size."""
    for turn in range(min(3, len(mines))):  # the highest numbers, with another mine last each time
        yield dict(zip((*mines[turn:], *mines[:turn]), range(size - len(mines), size), strict=True))
    yield {mine: mine for mine in mines if mine < size}  # their own, where that is possible
    period = 1 << (size - 2).bit_length() - 1 if size > 3 else 1
    for one, other in zip(mines[:4], (*mines[1:4], *mines[:1]), strict=False):
        # Two numbers that are equal modulo a power of two, and so share a bit of a mask.
        yield {one: 1, other: 1 + period} if one != other else {one: period}


def _numbered(case: Case, wanted: dict[int, int], filling: Sequence[int], size: int) -> Case:
    """The case with `size` mines. Other mines that matter get the free numbers before filling."""
    placed = {number: mine for mine, number in wanted.items() if 0 < number < size}
    fixed, spare = set(placed.values()), set(filling)
    rest = iter(
        sorted(set(range(1, len(case.stocks))) - fixed, key=lambda mine: (mine in spare, mine))
    )
    order = [ENTRY, *(placed.get(number) or next(rest) for number in range(1, size)), *rest]
    return without_mines(renumbered(case, order), range(size, len(order)))
