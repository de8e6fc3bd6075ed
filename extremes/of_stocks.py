"""Stocks at their limits: mines that hold nothing, and the largest sums."""

from collections.abc import Iterator

from ..gen import dangers, needs, oddities, shapes, shop, stocks
from ..gen.choices import POSSIBLE, SHORT, at_least, exactly
from ..mistakes.models import ONE, passing
from ..problem.case import need_of
from ..problem.groups import LARGE, NESTED, Group
from ..problem.limits import DEMAND, MAX_DANGEROUS, MINERALS, MINES, SAFE, STOCK
from ..problem.regions import passed_on
from ..solve.facts import Facts
from .deciding import Condition, changed_by, is_tight, needs_mines, stock_matters, thresholds_matter
from .extreme import ALL_MINERALS, FILLING_MINES, SOME_DANGER, Extreme, deepest_nesting

_WORD = 2**32
"""An unsigned 32-bit integer starts again from 0 here."""
_BRIMMING = POSSIBLE._replace(
    minerals=ALL_MINERALS, size=[stocks.maximal], placing=[stocks.everywhere], more_oddities=(0, 1)
)


def extremes(group: Group) -> Iterator[Extreme]:
    yield from _limits()
    yield from _emptiness()
    yield from _sums_at_entry()
    yield from _sums_below_danger(group.max_mines)
    yield from _largest_scaled(group)


def _has_stock(value: int) -> Condition:
    return lambda facts: any(
        value in stock and threshold == SAFE
        for threshold, stock in zip(facts.case.thresholds, facts.case.stocks, strict=True)
    )


def _limits() -> Iterator[Extreme]:
    yield Extreme(
        name="least-stock",
        summary="a stock of 0 in a safe mine",
        reached=_has_stock(0),
        decides=stock_matters(0, 1),
        source=SHORT._replace(oddities=[oddities.empty_mines]),
    )
    yield Extreme(
        name="largest-stock",
        summary=f"a stock of {STOCK.high}",
        reached=_has_stock(STOCK.high),
        decides=stock_matters(STOCK.high, -1),
        source=POSSIBLE._replace(oddities=[oddities.rich_region]),
    )


def _is_empty(facts: Facts, mine: int) -> bool:
    return facts.case.thresholds[mine] == SAFE and not any(facts.case.stocks[mine])


def _under_empty_mines(facts: Facts) -> list[int]:
    """The dangerous mines that deliver to an empty safe mine other than the entry."""
    heads, parents = facts.regions.heads[1:], facts.parents
    return [head for head in heads if parents[head] and _is_empty(facts, parents[head])]


def _empty_mines_below_danger(facts: Facts) -> list[int]:
    inner = (mine for mine in set(facts.parents) if _is_empty(facts, mine))
    return [mine for mine in inner if facts.region_of[mine]]


def _empty_inner_regions(facts: Facts) -> list[int]:
    heads, parents, _, _, held = facts.regions
    return [heads[r] for r in facts.dangerous if r in parents and not any(held[r])]


def _emptiness() -> Iterator[Extreme]:
    source = POSSIBLE._replace(oddities=[oddities.empty_mines], dangerous=SOME_DANGER)
    for name, summary, mines in (
        ("empty-above-danger", "above a dangerous mine", _under_empty_mines),
        ("empty-below-danger", "below a dangerous mine", _empty_mines_below_danger),
    ):
        yield Extreme(
            name=name,
            summary=f"an empty safe mine {summary}, on the way to needed stock",
            reached=lambda f, mines=mines: bool(mines(f)),
            decides=needs_mines(mines),
            source=source,
            mines=at_least(6),
        )
    yield Extreme(
        name="empty-region",
        summary="an empty region on the way to needed stock",
        reached=lambda f: bool(_empty_inner_regions(f)),
        decides=needs_mines(_empty_inner_regions),
        source=POSSIBLE._replace(
            oddities=[oddities.empty_regions], dangerous=range(2, MAX_DANGEROUS + 1)
        ),
        mines=at_least(6),
        groups=NESTED,
    )
    yield Extreme(
        name="only-deep-stock",
        summary="all stock below dangerous mines",
        reached=lambda f: not any(f.regions.stocks[0]) and any(map(any, f.regions.stocks)),
        decides=needs_mines(lambda f: f.regions.heads[1:]),
        source=source._replace(oddities=[oddities.empty_top]),
        mines=at_least(4),
    )
    yield Extreme(
        name="nothing-at-all",
        summary="no stock and no demand",
        reached=lambda f: (
            not any(map(any, f.regions.stocks)) and not any(m.demand for m in f.case.minerals)
        ),
        decides=is_tight,
        source=POSSIBLE._replace(size=[stocks.empty], offer=[shop.sold_out], more_oddities=[0]),
        mines=range(1, 6),
    )


def _sums_at_entry() -> Iterator[Extreme]:
    # The critical minerals are trimmed to the largest demand, and the others are not.
    source = _BRIMMING._replace(layout=(dangers.bottom, dangers.leaves))
    for name, bits, critical in (
        ("most-stock-at-entry", 31, needs.so_many(3)),
        ("entry-past-32-bits", 32, needs.only(MINERALS.high - 1)),
    ):
        yield Extreme(
            name=name,
            summary=f"a possible case with 2^{bits} or more in the entry's region",
            reached=lambda f, bits=bits: (
                f.answer is not None and sum(f.regions.stocks[0]) >> bits == 1
            ),
            decides=is_tight,
            source=source._replace(critical=[critical]),
            mines=exactly(MINES.high),
            groups=LARGE,
        )
    yield Extreme(
        name="most-hauled",
        summary="every demand at its largest, and met from the mines",
        reached=lambda f: (
            f.answer is not None
            and sum(map(need_of, f.case.minerals)) == MINERALS.high * DEMAND.high
        ),
        is_vital=True,
        decides=is_tight,
        source=source._replace(critical=[needs.all_minerals], offer=[shop.sold_out]),
        mines=at_least(FILLING_MINES),
        groups=LARGE,
    )


def _sums_below_danger(most: int) -> Iterator[Extreme]:
    # Of the critical mineral, the mines keep no more than twice the largest demand.
    per_mineral = most * STOCK.high
    attainable = (MINERALS.high - 1) * per_mineral + min(per_mineral, 2 * DEMAND.high)
    full = min(MINERALS.high * per_mineral * 2 // 3, attainable * 7 // 8)
    source = _BRIMMING._replace(
        shape=(shapes.path, shapes.fork(1, most), shapes.fork(1, 3)),
        dangerous=[1],
        layout=[dangers.top],
        critical=[needs.one_mineral],
    )
    yield Extreme(
        name="most-stock-below-danger",
        summary="a possible case with two thirds of the most stock below one dangerous mine",
        reached=lambda f: (
            f.answer is not None and any(sum(row) >= full for row in f.regions.stocks[1:])
        ),
        decides=is_tight,
        source=source,
        mines=range(most * 3 // 4, most + 1),
    )
    # The critical mineral is trimmed to twice the largest demand.
    enough = (_WORD - 2 * DEMAND.high) // ((MINERALS.high - 1) * STOCK.high) + 5
    yield Extreme(
        name="inflow-past-32-bits",
        summary="so little over 2^32 below a dangerous mine that the rest would not do",
        reached=lambda f: any(sum(row) >= _WORD for row in f.regions.stocks[1:]),
        is_vital=True,
        decides=changed_by(passing(lambda amount, d: passed_on(amount % (_WORD * ONE), d))),
        source=source,
        mines=range(enough, enough + 3),
        groups=LARGE,
    )


def _largest_scaled(group: Group) -> Iterator[Extreme]:
    """A solver that clears all halving multiplies every amount by 2^20. Its infinity must hold."""
    large = min(DEMAND.high, (group.max_mines - MAX_DANGEROUS - 1) * STOCK.high) * 7 // 8
    source = deepest_nesting(_BRIMMING, group)._replace(
        shape=[shapes.path],
        layout=[dangers.bottom],
        critical=[needs.all_minerals],
        offer=(shop.sold_out, shop.scarce),
    )
    mines = at_least(min(group.max_mines, FILLING_MINES))

    def is_deep(facts: Facts) -> bool:
        return facts.answer is not None and max(facts.regions.levels) == MAX_DANGEROUS

    for name, count, time_s in (("largest-scaled", 1, 0), ("largest-scaled-sum", MINERALS.high, 3)):
        yield Extreme(
            name=name,
            summary=f"{MAX_DANGEROUS} levels, and needs of {count * large} or more in all",
            reached=lambda f, count=count: (
                is_deep(f) and sum(map(need_of, f.case.minerals)) >= count * large
            ),
            decides=is_tight,
            source=source._replace(minerals=range(count, MINERALS.high + 1)),
            mines=mines,
            groups=NESTED,
            time_s=time_s,
        )
    yield Extreme(
        name="largest-scaled-below",
        summary=f"{MAX_DANGEROUS} levels, and {large // 2} or more must pass the first",
        reached=lambda f: (
            is_deep(f) and min(f.regions.thresholds[1], sum(f.regions.stocks[1])) >= large // 2
        ),
        decides=thresholds_matter(lambda _: [1], -large // 4),
        source=source._replace(minerals=None, layout=[dangers.both_ends], offer=None),
        mines=mines,
        groups=NESTED,
    )
