"""The extremes of a group: each end of each limit, and each extreme of shape.

A set should have, for each, a case that reaches it and whose answer depends on it. That catches
mistakes nobody has thought of, since most of them are wrong about some extreme.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from ..gen import dangers, needs, numbering, shapes, shop, stocks, thresholds
from ..gen.families import Family, family_named
from ..mistakes.facts import Facts
from ..mistakes.models import with_shop
from ..problem.groups import Group
from ..problem.limits import DEMAND, MAX_ANSWER, MINERALS, MINES, PRICE, SAFE, STOCK, THRESHOLD
from .probes import (
    Test,
    changed_by,
    every_mine_matters,
    is_tight,
    needs_each_mine,
    needs_mines,
    shop_matters,
    stock_matters,
    threshold_matters,
)


@dataclass(frozen=True)
class Extreme:
    name: str
    summary: str
    reached: Test
    decides: Test
    """Asked only of a case that reaches the extreme."""
    source: Family
    """A family that is likely to give such a case, with so many mines if that is not None."""
    mines: int | None = None
    answer_bits: int = 0
    """It is out of reach unless answers may have so many bits."""


NEEDED = family_named("every-mine")._replace(dangerous=(1, 2, 3, 5))
"""Cases in which all stock is needed, so that whatever holds or carries it matters."""
SHORT = NEEDED._replace(margin=[needs.short_by_a_hair])
"""The same with the least bit missing, so that anything more matters."""
ALL_MINERALS = (MINERALS.high,)


def holds_largest_demand(group: Group) -> bool:
    return group.max_mines * STOCK.high >= DEMAND.high


def limit_extremes(group: Group) -> tuple[Extreme, ...]:
    return (*_counts(group), *_shapes(group), *_dangers(group), *_numbers(group))


def _counts(group: Group) -> Iterator[Extreme]:
    most, most_dangerous = group.max_mines, group.max_dangerous
    last_mineral = changed_by(
        with_shop(lambda shop: [*shop[:-1], (0, 0, 0)]),
        with_shop(lambda shop: [*shop[:-1], shop[-1]._replace(demand=shop[-1].demand + 1)]),
    )
    yield Extreme(
        "fewest-mines", f"n = {MINES.low}", lambda f: f.mines == MINES.low, is_tight, NEEDED, 1
    )
    yield Extreme(
        "fewest-mines-short",
        f"n = {MINES.low}, and just impossible",
        lambda f: f.mines == MINES.low and f.answer is None,
        is_tight,
        NEEDED._replace(minerals=ALL_MINERALS, margin=[needs.short_by_a_unit]),
        MINES.low,
    )
    yield Extreme(
        "most-mines",
        f"n = {most}, and every mine matters",
        lambda f: f.mines == most,
        every_mine_matters,
        NEEDED,
        most,
    )
    for name, count in (("fewest", MINERALS.low), ("most", MINERALS.high)):
        yield Extreme(
            f"{name}-minerals",
            f"m = {count}",
            lambda f, count=count: len(f.case.minerals) == count,
            last_mineral,
            NEEDED._replace(minerals=[count]),
        )
    yield Extreme(
        "largest-case",
        "the most mines, minerals and dangerous mines at once, and every mine matters",
        lambda f: (
            (f.mines, len(f.case.minerals), len(f.dangerous))
            == (most, MINERALS.high, most_dangerous)
        ),
        lambda f: last_mineral(f) and every_mine_matters(f),
        NEEDED._replace(
            minerals=ALL_MINERALS,
            shape=(shapes.binary, shapes.spider, shapes.caterpillar, shapes.path),
            dangerous=[most_dangerous],
            focus=[needs.so_many(2)],
            margin=[needs.just_possible_alone],
            offer=[shop.sold_out],
        ),
        most,
    )


def _shapes(group: Group) -> Iterator[Extreme]:
    most = group.max_mines
    yield Extreme(
        "deepest",
        f"a way of {most - 1} tracks",
        lambda f: f.mines == most and max(f.depths) == most - 1,
        needs_mines(lambda f: [f.depths.index(most - 1)]),
        NEEDED._replace(shape=[shapes.path]),
        most,
    )
    yield Extreme(
        "last-mine-dangerous",
        f"mine {most - 1} is dangerous",
        lambda f: f.mines == most and f.case.thresholds[-1] != SAFE,
        needs_mines(lambda _: [most - 1]),
        NEEDED._replace(order=[numbering.danger_last]),
        most,
    )
    if group.path_only:
        return
    yield Extreme(
        "widest",
        f"{most - 1} tracks into the entry",
        lambda f: f.mines == most and len(f.children[0]) == most - 1,
        every_mine_matters,
        NEEDED._replace(shape=[shapes.star], dangerous=[0]),
        most,
    )
    yield Extreme(
        "widest-danger",
        f"{most - 2} tracks into a dangerous mine",
        lambda f: (
            f.mines == most
            and any(len(f.children[head]) == most - 2 for head in f.regions.heads[1:])
        ),
        every_mine_matters,
        NEEDED._replace(shape=[shapes.broom], dangerous=[1], layout=[dangers.scattered]),
        most,
    )


def _deepest_head(facts: Facts) -> list[int]:
    return [facts.regions.heads[-1]]


def _forking_heads(facts: Facts) -> list[int]:
    heads, parents = facts.regions.heads, facts.regions.parents
    return [heads[r] for r in facts.dangerous if parents[r] and parents.count(parents[r]) > 1]


def _longest_row(facts: Facts) -> int:
    rows = {0: 0}
    for head in facts.regions.heads[1:]:
        rows[head] = rows.get(facts.parents[head], 0) + 1
    return max(rows.values())


def _dangers(group: Group) -> Iterator[Extreme]:
    most, deepest = group.max_dangerous, group.max_level
    light = NEEDED._replace(dangerous=[most], minerals=(1, 1, 2))
    yield Extreme(
        "no-danger",
        "no dangerous mine among several",
        lambda f: not f.dangerous and f.mines > 1,
        is_tight,
        NEEDED._replace(dangerous=[0]),
    )
    yield Extreme(
        "dangerous-leaf",
        "a dangerous mine with nothing below it",
        lambda f: any(not f.children[head] for head in f.regions.heads[1:]),
        is_tight,
        NEEDED._replace(layout=[dangers.leaves]),
    )
    yield Extreme(
        "danger-at-entry",
        "a dangerous mine next to the entry",
        lambda f: any(f.parents[head] == 0 for head in f.regions.heads[1:]),
        needs_mines(lambda f: [head for head in f.regions.heads[1:] if f.parents[head] == 0]),
        NEEDED._replace(layout=[dangers.adjacent], dangerous=[1]),
    )
    if most > 1:
        yield Extreme(
            "side-by-side",
            f"{most} dangerous mines side by side",
            lambda f: f.regions.levels.count(1) == most,
            needs_mines(lambda f: [max(f.regions.heads)]),
            light._replace(shape=[shapes.spider, shapes.bush], layout=[dangers.side_by_side]),
            group.max_mines,
        )
    if deepest > 1:
        yield Extreme(
            "fork",
            "two dangerous mines that deliver to a third",
            lambda f: bool(_forking_heads(f)),
            needs_each_mine(_forking_heads),
            family_named("forked")._replace(minerals=(2, 3), margin=[needs.just_possible]),
        )
        deep = light._replace(shape=(shapes.path, shapes.caterpillar))
        yield Extreme(
            "nested",
            f"{deepest} dangerous mines nested, with safe mines between",
            lambda f: max(f.regions.levels) == deepest > _longest_row(f),
            needs_mines(_deepest_head),
            deep._replace(layout=[dangers.nested]),
            group.max_mines,
        )
        yield Extreme(
            "in-a-row",
            f"{deepest} dangerous mines directly in a row",
            lambda f: _longest_row(f) == deepest,
            needs_mines(_deepest_head),
            deep._replace(layout=[dangers.adjacent]),
        )


def _has_threshold(value: int) -> Test:
    return lambda facts: value in facts.regions.thresholds


def _has_stock(value: int) -> Test:
    return lambda facts: any(
        value in stock and threshold == SAFE
        for threshold, stock in zip(facts.case.thresholds, facts.case.stocks, strict=True)
    )


def _shop_extreme(name: str, field: str, value: int, others: list[int], source: Family) -> Extreme:
    return Extreme(
        name,
        f"a {field} of {value}",
        lambda facts: any(getattr(mineral, field) == value for mineral in facts.case.minerals),
        shop_matters(field, value, *others),
        source,
    )


def _numbers(group: Group) -> Iterator[Extreme]:
    maximal, sparse = family_named("maximal"), NEEDED._replace(spread=[stocks.sparse])
    can_fill, top = holds_largest_demand(group), THRESHOLD.high
    closed = family_named("closed")._replace(margin=[needs.short_somewhere, needs.short_by_a_unit])
    yield Extreme(
        "least-threshold", "a threshold of 0", _has_threshold(0), threshold_matters(0, 2), closed
    )
    # Two units make one after halving. Where the stock cannot fill it, it only has to be open.
    yield Extreme(
        "largest-threshold",
        f"a threshold of {top}",
        _has_threshold(top),
        threshold_matters(top, *((top - 2, top + 2) if can_fill else (0,))),
        maximal._replace(binding=[thresholds.none]),
        group.max_mines,
    )
    yield Extreme(
        "least-stock",
        "a stock of 0 in a safe mine",
        _has_stock(0),
        stock_matters(0, 1),
        sparse._replace(margin=[needs.short_by_a_unit]),
    )
    yield Extreme(
        "largest-stock",
        f"a stock of {STOCK.high}",
        _has_stock(STOCK.high),
        stock_matters(STOCK.high, -1),
        maximal,
    )
    yield _shop_extreme("least-demand", "demand", 0, [1], sparse._replace(offer=[shop.sold_out]))
    near = [DEMAND.high - 1, DEMAND.high + 1] if can_fill else [0]
    largest = _shop_extreme("largest-demand", "demand", DEMAND.high, near, maximal)
    yield replace(largest, mines=group.max_mines)
    short = family_named("one-mineral")._replace(offer=[shop.sold_out])
    yield _shop_extreme("least-supply", "supply", 0, [1], short)
    if group.max_supply:
        dearest, cheap = family_named("dearest"), NEEDED._replace(prices=[shop.cheap])
        most = group.max_supply
        yield _shop_extreme("largest-supply", "supply", most, [most - 1], dearest)
        yield _shop_extreme("least-price", "price", 0, [1], cheap)
        largest = _shop_extreme("largest-price", "price", PRICE.high, [PRICE.high - 1], dearest)
        yield replace(largest, answer_bits=MAX_ANSWER.bit_length())
