"""Demands, supplies and prices at their limits, and answers that are hard to round."""

from collections.abc import Iterator
from dataclasses import replace
from math import floor

from ..gen import dangers, needs, shapes, shop, stocks, thresholds
from ..gen.families import Family, family_named
from ..mistakes.facts import Facts
from ..mistakes.models import billing
from ..problem.groups import Group
from ..problem.limits import (
    DEMAND,
    MAX_ANSWER,
    MINERALS,
    MINES,
    PRICE,
)
from .deciding import (
    Condition,
    always,
    changed_by,
    costly_swaps,
    shop_matters,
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

_LARGE_ANSWER_BITS = 55
"""Past a double, and with 20 binary places past every other float."""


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


def _shop_extreme(name: str, field: str, value: int, others: list[int], source: Family) -> Extreme:
    return Extreme(
        name=name,
        summary=f"a {field} of {value}",
        reached=lambda facts: any(
            getattr(mineral, field) == value for mineral in facts.case.minerals
        ),
        decides=shop_matters(field, value, *others),
        source=source,
    )


def _shop_limits(group: Group) -> Iterator[Extreme]:
    can_fill = holds_largest_demand(group)
    yield _shop_extreme("least-demand", "demand", 0, [1], SPARSE._replace(offer=[shop.sold_out]))
    near = [DEMAND.high - 1, DEMAND.high + 1] if can_fill else [0]
    largest = _shop_extreme("largest-demand", "demand", DEMAND.high, near, MAXIMAL)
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


def _contests() -> Iterator[Extreme]:
    yield Extreme(
        name="price-order",
        summary="five minerals compete, and hauling them in another order costs more",
        reached=lambda facts: len(facts.case.minerals) == MINERALS.high and bool(facts.answer),
        decides=lambda facts: costly_swaps(facts) >= MINERALS.high - 2,
        source=CONTEST,
        mines=30,
        answer_bits=MAX_ANSWER.bit_length(),
    )
    yield Extreme(
        name="fractions-add-up",
        summary="the fractions in the costs of several minerals add up to 1 or more",
        reached=lambda facts: (
            sum(amount % facts.capacity.unit > 0 for amount in facts.bought or ()) > 1
        ),
        decides=changed_by(
            billing(lambda bill: sum(floor(amount * price) for amount, price in bill))
        ),
        source=CONTEST._replace(
            offer=[shop.contested], binding=[thresholds.some], prices=[shop.cheap]
        ),
        mines=30,
    )


def _prices(group: Group) -> Iterator[Extreme]:
    unit, fractional = 1 << group.max_level, family_named("fractional")._replace(minerals=(1, 2))
    large = fractional._replace(offer=[shop.vast], prices=(shop.dear, shop.close))
    small = fractional._replace(
        offer=[shop.contested], size=[stocks.tiny], prices=[shop.cheap], minerals=[1]
    )

    def lies(steps: int, *, is_large: bool) -> Condition:
        return lambda facts: (
            facts.capacity.unit == unit
            and any(amount % 2 for amount in facts.bought or ())
            and (facts.cost - steps) % unit == 0
            and ((facts.answer or 0).bit_length() >= _LARGE_ANSWER_BITS) == is_large
        )

    for where, steps in (("below", -1), ("on", 0), ("above", 1)):
        words = "on" if steps == 0 else f"2^-{group.max_level} {where}"
        yield Extreme(
            name=f"large-price-{where}-whole",
            summary=f"a price of {_LARGE_ANSWER_BITS} or more bits, {words} a whole number",
            reached=lies(steps, is_large=True),
            decides=always,
            source=large._replace(fraction=[steps]),
            answer_bits=MAX_ANSWER.bit_length(),
        )
        if steps < 1:
            yield Extreme(
                name=f"price-{where}-whole",
                summary=f"a smaller price, of fractional amounts, that lies {words} a whole number",
                reached=lies(steps, is_large=False),
                decides=always,
                source=small._replace(fraction=[steps]),
                answer_bits=group.max_level + 1,
            )
    yield Extreme(
        name="largest-answer",
        summary=f"the answer {MAX_ANSWER}",
        reached=lambda facts: facts.answer == MAX_ANSWER,
        decides=always,
        source=family_named("dearest"),
        answer_bits=MAX_ANSWER.bit_length(),
    )
    yield Extreme(
        name="least-answer",
        summary="a price between 0 and 1",
        reached=lambda facts: facts.answer == 0 < facts.cost,
        decides=always,
        source=small._replace(
            dangerous=[3], margin=[needs.short_by_the_least], offer=[shop.contested]
        ),
        mines=8,
    )


def _has_rising_prices(facts: Facts) -> bool:
    digits = [len(str(mineral.price)) for mineral in facts.case.minerals]
    return len(digits) == MINERALS.high and digits == sorted(set(digits))


def _shops() -> Iterator[Extreme]:
    yield Extreme(
        name="partly-sold-out",
        summary="the first and last minerals are sold out, and another is paid for",
        reached=lambda f: not f.case.minerals[0].supply and not f.case.minerals[-1].supply,
        decides=lambda f: bool(f.answer),
        source=NEEDED._replace(minerals=(3, 4, 5), offer=[shop.mixed]),
        mines=MINES.low,
    )
    yield Extreme(
        name="price-order-rising",
        summary="five minerals compete, and each price has more digits than the one before",
        reached=_has_rising_prices,
        decides=lambda f: bool(f.answer) and costly_swaps(f) >= MINERALS.high - 2,
        source=CONTEST._replace(prices=[shop.rising]),
        mines=30,
        answer_bits=MAX_ANSWER.bit_length(),
    )


def extremes(group: Group) -> Iterator[Extreme]:
    yield from _shop_limits(group)
    yield from (*_prices(group), *_contests()) if group.max_supply else ()
    yield from only_in(5, *_shops())
