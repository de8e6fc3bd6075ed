"""Stocks at their limits, and their largest sums."""

from collections.abc import Iterator

from ..gen import dangers, needs, shapes, shop, stocks
from ..mistakes.models import ONE, passing, right_gate
from ..problem.case import need_of
from ..problem.groups import Group
from ..problem.limits import (
    DEMAND,
    MAX_DANGEROUS,
    MINERALS,
    MINES,
    SAFE,
    STOCK,
)
from .deciding import (
    Condition,
    changed_by,
    is_tight,
    needs_mines,
    stock_matters,
)
from .extreme import (
    ALL_MINERALS,
    MAXIMAL,
    NEEDED,
    SPARSE,
    Extreme,
    holds_largest_demand,
    only_in,
)

_ONE_ON_A_PATH = NEEDED._replace(shape=[shapes.path], dangerous=[1], minerals=(1, 2))


_WORD = 2**32


_BRIMMING = NEEDED._replace(
    name="maximal", minerals=ALL_MINERALS, size=[stocks.maximal], shape=[shapes.path]
)


def _has_stock(value: int) -> Condition:
    return lambda facts: any(
        value in stock and threshold == SAFE
        for threshold, stock in zip(facts.case.thresholds, facts.case.stocks, strict=True)
    )


def _stock_limits() -> Iterator[Extreme]:
    yield Extreme(
        name="least-stock",
        summary="a stock of 0 in a safe mine",
        reached=_has_stock(0),
        decides=stock_matters(0, 1),
        source=SPARSE._replace(margin=[needs.short_by_a_unit]),
    )
    yield Extreme(
        name="largest-stock",
        summary=f"a stock of {STOCK.high}",
        reached=_has_stock(STOCK.high),
        decides=stock_matters(STOCK.high, -1),
        source=MAXIMAL,
    )


def _sums(group: Group) -> Iterator[Extreme]:
    most = group.max_mines
    full = most * MINERALS.high * STOCK.high * 2 // 3
    yield Extreme(
        name="most-stock-below-danger",
        summary="a possible case with two thirds of the most stock below one dangerous mine",
        reached=lambda f: (
            f.answer is not None and any(sum(row) >= full for row in f.regions.stocks[1:])
        ),
        decides=is_tight,
        source=_BRIMMING._replace(
            dangerous=[1], layout=[dangers.adjacent], critical=[needs.one_mineral]
        ),
        mines=most,
    )
    if not holds_largest_demand(group):
        return
    yield entry_stock("most-stock-at-entry", 31)
    yield Extreme(
        name="most-hauled",
        summary="every demand at its largest, and met from the mines",
        reached=lambda f: (
            f.answer is not None
            and sum(map(need_of, f.case.minerals)) == MINERALS.high * DEMAND.high
        ),
        decides=is_tight,
        source=_BRIMMING._replace(dangerous=[0], offer=[shop.sold_out]),
        mines=most,
    )


def entry_stock(name: str, bits: int) -> Extreme:
    return Extreme(
        name=name,
        summary=f"a possible case with 2^{bits} or more in the entry's region",
        reached=lambda f: f.answer is not None and sum(f.regions.stocks[0]) >> bits == 1,
        decides=is_tight,
        source=_BRIMMING._replace(dangerous=[0], critical=(needs.one_mineral, needs.subset)),
        mines=MINES.high,
    )


def _past_a_word() -> Iterator[Extreme]:
    yield entry_stock("entry-past-32-bits", 32)
    yield Extreme(
        name="inflow-past-32-bits",
        summary="so little over 2^32 below a dangerous mine that the rest would not do",
        reached=lambda f: any(sum(row) >= _WORD for row in f.regions.stocks[1:]),
        decides=changed_by(passing(lambda amount, most: right_gate(amount % (_WORD * ONE), most))),
        source=_ONE_ON_A_PATH._replace(
            minerals=ALL_MINERALS,
            size=[stocks.maximal],
            layout=[dangers.top],
            critical=[needs.one_mineral],
        ),
        # The mineral in critical is trimmed to twice the largest demand, and the others are not.
        mines=(_WORD - 2 * DEMAND.high) // ((MINERALS.high - 1) * STOCK.high) + 5,
    )


def _emptiness() -> Iterator[Extreme]:
    yield Extreme(
        name="nothing-at-all",
        summary="no stock and no demand",
        reached=lambda f: (
            not any(map(any, f.regions.stocks)) and not any(m.demand for m in f.case.minerals)
        ),
        decides=is_tight,
        source=NEEDED._replace(size=[stocks.empty]),
        mines=5,
    )
    yield Extreme(
        name="only-deep-stock",
        summary="all stock below dangerous mines",
        reached=lambda f: not any(f.regions.stocks[0]) and any(map(any, f.regions.stocks)),
        decides=needs_mines(lambda f: f.regions.heads[1:]),
        source=NEEDED._replace(spread=[stocks.buried]),
        mines=30,
    )
    yield Extreme(
        name="all-dangerous",
        summary="every mine but the entry is dangerous",
        reached=lambda f: f.case.thresholds.count(SAFE) == 1 < f.mines,
        decides=is_tight,
        source=NEEDED._replace(
            shape=[shapes.star], dangerous=[MAX_DANGEROUS], layout=[dangers.top]
        ),
        mines=MAX_DANGEROUS + 1,
    )


def extremes(group: Group) -> Iterator[Extreme]:
    yield from _stock_limits()
    yield from _sums(group)
    yield from only_in(1, *_past_a_word())
    yield from only_in(2, *_emptiness())
