"""The extremes of an answer: the least margins, the sets that fall short, the largest sums."""

from collections.abc import Iterator
from math import floor

from ..gen import dangers, needs, shapes, shop, stocks, thresholds
from ..gen.families import family_named
from ..mistakes.facts import Facts
from ..mistakes.models import billing, with_thresholds
from ..problem.case import need_of
from ..problem.groups import Group
from ..problem.limits import DEMAND, MAX_ANSWER, MINERALS, MINES, STOCK
from .extremes import ALL_MINERALS, NEEDED, Extreme, holds_largest_demand
from .probes import Test, always, changed_by, costly_swaps, is_tight
from .ration import lp_weight

_HEAVY_MINERALS = 3
_LARGE_ANSWER_BITS = 55
"""Past a double, and with 20 binary places past every other float."""
_BRIMMING = NEEDED._replace(
    name="maximal", minerals=ALL_MINERALS, size=[stocks.maximal], shape=[shapes.path]
)
CONTEST = family_named("competing")._replace(
    minerals=ALL_MINERALS,
    shape=(shapes.binary, shapes.spider, shapes.bush),
    dangerous=(4, 5, 6),
    layout=(dangers.crown, dangers.side_by_side),
    size=[stocks.modest],
    spread=[stocks.regional],
    binding=[thresholds.every],
    offer=(shop.contested, shop.vast),
    prices=(shop.close, shop.dear),
    fraction=[None],
)
"""Cases in which the order of the prices decides what is hauled."""


def margin_extremes(group: Group) -> tuple[Extreme, ...]:
    prices = (*_prices(group), *_contests()) if group.max_supply else ()
    return (*_margins(group), *_short_sets(), *_sums(group), *_work(group), *prices)


def _margins(group: Group) -> Iterator[Extreme]:
    level = group.max_level
    large = DEMAND.high // 4 if holds_largest_demand(group) else 4 * STOCK.high
    deep = family_named("hair")._replace(dangerous=[level], layout=[dangers.nested], minerals=[1])
    short, exact = [needs.short_by_a_hair], [needs.just_possible]

    def misses(facts: Facts) -> bool:
        return min(facts.slack) == -1 and facts.capacity.unit == 1 << level

    def misses_large(facts: Facts) -> bool:
        return misses(facts) and facts.capacity.of_set[facts.slack.index(-1)] >> level >= large

    def deepest_threshold(step: int) -> Test:
        def changes(facts: Facts) -> bool:
            if max(facts.regions.levels) != level:
                return False
            last = facts.regions.thresholds[-1]
            return changed_by(with_thresholds(lambda d: d + step * (d == last)))(facts)

        return changes

    yield Extreme(
        "least-miss", f"impossible by 2^-{level}", misses, always, deep._replace(margin=short)
    )
    yield Extreme(
        "least-miss-large",
        f"impossible by 2^-{level} in a demand of {large} or more",
        misses_large,
        always,
        deep._replace(margin=short, size=[stocks.maximal]),
        group.max_mines,
    )
    binding = deep._replace(binding=[thresholds.deepest])
    for name, step, margin in (("less", -1, exact), ("more", 1, short)):
        yield Extreme(
            f"deepest-threshold-{name}",
            f"one unit {name} through a mine of level {level} changes the answer",
            deepest_threshold(step),
            always,
            binding._replace(margin=margin),
        )


def _short_sets() -> Iterator[Extreme]:
    source = family_named("subset")._replace(
        minerals=ALL_MINERALS, margin=(needs.short_somewhere, needs.short_by_a_unit)
    )
    yield Extreme(
        "short-early",
        "a mineral other than the last falls short on its own",
        lambda f: any(f.slack[1 << mineral] < 0 for mineral in range(len(f.case.minerals) - 1)),
        always,
        source._replace(focus=[needs.one_mineral]),
    )
    for size in range(1, MINERALS.high + 1):
        yield Extreme(
            f"short-set-{size}",
            f"{size} of {MINERALS.high} minerals fall short, and no other set does",
            lambda f, size=size: (
                len(f.case.minerals) == MINERALS.high
                and [mask.bit_count() for mask in f.short_sets] == [size]
            ),
            always,
            source._replace(focus=[needs.so_many(size)]),
        )


def _sums(group: Group) -> Iterator[Extreme]:
    most = group.max_mines
    full = most * MINERALS.high * STOCK.high * 2 // 3
    yield Extreme(
        "most-stock-below-danger",
        "a possible case with two thirds of the most stock below one dangerous mine",
        lambda f: f.answer is not None and any(sum(row) >= full for row in f.regions.stocks[1:]),
        is_tight,
        _BRIMMING._replace(dangerous=[1], layout=[dangers.adjacent], focus=[needs.one_mineral]),
        most,
    )
    if not holds_largest_demand(group):
        return
    yield entry_stock("most-stock-at-entry", 31)
    yield Extreme(
        "most-hauled",
        "every demand at its largest, and met from the mines",
        lambda f: (
            f.answer is not None
            and sum(map(need_of, f.case.minerals)) == MINERALS.high * DEMAND.high
        ),
        is_tight,
        _BRIMMING._replace(dangerous=[0], offer=[shop.sold_out]),
        most,
    )


def entry_stock(name: str, bits: int) -> Extreme:
    return Extreme(
        name,
        f"a possible case with 2^{bits} or more in the entry's region",
        lambda f: f.answer is not None and sum(f.regions.stocks[0]) >> bits == 1,
        is_tight,
        _BRIMMING._replace(dangerous=[0], focus=(needs.one_mineral, needs.subset)),
        MINES.high,
    )


def _work(group: Group) -> Iterator[Extreme]:
    """As large a linear program as the ration allows, with no variable to spare."""
    if group.max_dangerous == 1:
        return
    heavy = NEEDED._replace(
        dangerous=[group.max_dangerous],
        minerals=[_HEAVY_MINERALS],
        shape=(shapes.binary, shapes.spider, shapes.caterpillar, shapes.path),
    )
    least = ((group.max_dangerous + 1) * _HEAVY_MINERALS) ** 3

    def is_heavy(facts: Facts) -> bool:
        return lp_weight(facts.regions, facts.case.minerals) >= least

    summary = (
        f"{_HEAVY_MINERALS} or more minerals hauled through {group.max_dangerous} dangerous mines"
    )
    yield Extreme(
        "heavy-possible",
        f"{summary}, just possible",
        lambda facts: is_heavy(facts) and facts.answer is not None,
        is_tight,
        heavy,
        group.max_mines,
    )
    yield Extreme(
        "heavy-impossible",
        f"{summary}, just impossible",
        lambda facts: is_heavy(facts) and facts.answer is None,
        is_tight,
        heavy._replace(binding=[thresholds.some], margin=[needs.short_somewhere]),
        group.max_mines,
    )


def _contests() -> Iterator[Extreme]:
    yield Extreme(
        "price-order",
        "five minerals compete, and swapping neighbours in the order of prices mostly costs more",
        lambda facts: len(facts.case.minerals) == MINERALS.high and bool(facts.answer),
        lambda facts: costly_swaps(facts) >= MINERALS.high - 2,
        CONTEST,
        mines=30,
        answer_bits=MAX_ANSWER.bit_length(),
    )
    yield Extreme(
        "fractions-add-up",
        "the fractions in the costs of several minerals add up to 1 or more",
        lambda facts: sum(amount % facts.capacity.unit > 0 for amount in facts.bought or ()) > 1,
        changed_by(billing(lambda bill: sum(floor(amount * price) for amount, price in bill))),
        CONTEST._replace(offer=[shop.contested], binding=[thresholds.some], prices=[shop.cheap]),
        mines=30,
    )


def _prices(group: Group) -> Iterator[Extreme]:
    unit, fractional = 1 << group.max_level, family_named("fractional")._replace(minerals=(1, 2))
    large = fractional._replace(offer=[shop.vast], prices=(shop.dear, shop.close))
    small = fractional._replace(
        offer=[shop.contested], size=[stocks.tiny], prices=[shop.cheap], minerals=[1]
    )

    def lies(steps: int, *, is_large: bool) -> Test:
        return lambda facts: (
            facts.capacity.unit == unit
            and any(amount % 2 for amount in facts.bought or ())
            and (facts.cost - steps) % unit == 0
            and ((facts.answer or 0).bit_length() >= _LARGE_ANSWER_BITS) == is_large
        )

    for where, steps in (("below", -1), ("on", 0), ("above", 1)):
        words = "on" if steps == 0 else f"2^-{group.max_level} {where}"
        yield Extreme(
            f"large-price-{where}-whole",
            f"a price of {_LARGE_ANSWER_BITS} bits or more that lies {words} a whole number",
            lies(steps, is_large=True),
            always,
            large._replace(fraction=[steps]),
            answer_bits=MAX_ANSWER.bit_length(),
        )
        if steps < 1:
            yield Extreme(
                f"price-{where}-whole",
                f"a smaller price, of fractional amounts, that lies {words} a whole number",
                lies(steps, is_large=False),
                always,
                small._replace(fraction=[steps]),
                answer_bits=group.max_level + 1,
            )
    yield Extreme(
        "largest-answer",
        f"the answer {MAX_ANSWER}",
        lambda facts: facts.answer == MAX_ANSWER,
        always,
        family_named("dearest"),
        answer_bits=MAX_ANSWER.bit_length(),
    )
    yield Extreme(
        "least-answer",
        "a price between 0 and 1",
        lambda facts: facts.answer == 0 < facts.cost,
        always,
        small._replace(dangerous=[3], margin=[needs.short_by_a_hair], offer=[shop.contested]),
        mines=8,
    )
