"""Demands, supplies and prices at their limits, and answers that are hard to round."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import floor

from ..gen import dangers, needs, oddities, shop, stocks, thresholds
from ..gen.choices import POSSIBLE, SHORT, Choices, at_least
from ..mistakes.catalogue import BY_NAME
from ..mistakes.models import billing
from ..problem.groups import LARGE, SHOP, Group
from ..problem.limits import DEMAND, MAX_ANSWER, MAX_DANGEROUS, MINERALS, PRICE
from ..solve.facts import Facts
from .deciding import Condition, changed_by, costly_swaps, is_tight, shop_matters
from .extreme import ALL_MINERALS, FILLING_MINES, SOME_DANGER, Extreme, deepest_nesting

_LARGE_ANSWER_BITS = 55
"""Past a double, and with 20 binary places past every other float."""
_ALL_BITS = MAX_ANSWER.bit_length()
_CONTEST = POSSIBLE._replace(
    minerals=ALL_MINERALS,
    dangerous=range(2, 8),
    placing=(stocks.regional, stocks.everywhere),
    binding=(thresholds.every, thresholds.low),
    critical=[needs.all_minerals],
    offer=(shop.contested, shop.vast),
    surplus=[thresholds.large_surplus],
    size=(stocks.moderate, stocks.large),
    allowed_oddities=oddities.other_than(oddities.STARVING),
)
"""Cases in which the order of the prices decides what is hauled."""
_DEAR = POSSIBLE._replace(offer=[shop.vast], prices=(shop.dear, shop.close))


def extremes(group: Group) -> Iterator[Extreme]:
    yield from _limits(group)
    yield from _contests()
    yield from _roundings(group)
    yield from _answers()


def _limit(name: str, field: str, value: int, *, others: Sequence[int], source: Choices) -> Extreme:
    return Extreme(
        name=name,
        summary=f"a {field} of {value}",
        reached=lambda f: any(getattr(mineral, field) == value for mineral in f.case.minerals),
        decides=shop_matters(field, value, *others),
        source=source,
    )


def _limits(group: Group) -> Iterator[Extreme]:
    absent = POSSIBLE._replace(
        oddities=[oddities.absent_mineral], minerals=range(2, MINERALS.high + 1)
    )
    yield _limit("least-demand", "demand", 0, others=[1], source=absent)
    full = Choices(
        size=[stocks.maximal], placing=[stocks.everywhere], layout=(dangers.bottom, dangers.leaves)
    )
    top, many = DEMAND.high, at_least(FILLING_MINES)
    if group in LARGE:
        met, short = (
            full._replace(margin=POSSIBLE.margin),
            full._replace(margin=SHORT.margin, offer=SHORT.offer),
        )
        yield replace(
            _limit("largest-demand", "demand", top, others=[top + 1], source=met), mines=many
        )
        yield replace(
            _limit("largest-demand-short", "demand", top, others=[top - 1], source=short),
            summary=f"a demand of {top} that is just not met by the mines",
            mines=many,
        )
    else:
        yield _limit(
            "largest-demand", "demand", top, others=[0], source=Choices(margin=[needs.loose])
        )
    yield _limit(
        "least-supply", "supply", 0, others=[1], source=SHORT._replace(offer=[shop.sold_out])
    )
    if group in SHOP:
        most, dearest = (
            group.max_supply,
            POSSIBLE._replace(
                offer=[shop.utmost], prices=[shop.dearest], oddities=[oddities.absent_mineral]
            ),
        )
        yield _limit("largest-supply", "supply", most, others=[most - 1], source=dearest)
        yield _limit(
            "least-price", "price", 0, others=[1], source=POSSIBLE._replace(prices=[shop.one_free])
        )
        yield replace(
            _limit("largest-price", "price", PRICE.high, others=[PRICE.high - 1], source=dearest),
            answer_bits=_ALL_BITS,
        )
    yield Extreme(
        name="partly-sold-out",
        summary="the first and last minerals are sold out, and another is paid for",
        reached=lambda f: (
            bool(f.answer) and not f.case.minerals[0].supply + f.case.minerals[-1].supply
        ),
        decides=is_tight,
        source=POSSIBLE._replace(
            minerals=range(3, MINERALS.high + 1), offer=[shop.scarce_or_sold_out]
        ),
        groups=SHOP,
    )


def _has_rising_prices(facts: Facts) -> bool:
    digits = [len(str(mineral.price)) for mineral in facts.case.minerals]
    return len(digits) == MINERALS.high and digits == sorted(set(digits))


def _order_matters(facts: Facts) -> bool:
    return bool(facts.answer) and len(costly_swaps(facts)) >= MINERALS.high - 2


def _contests() -> Iterator[Extreme]:
    yield Extreme(
        name="price-order",
        summary="all minerals compete, and hauling them in another order costs more",
        reached=lambda f: len(f.case.minerals) == MINERALS.high and bool(f.answer),
        is_vital=True,
        decides=_order_matters,
        source=_CONTEST._replace(prices=[shop.close], fraction=[None]),
        mines=range(12, 100),
        groups=SHOP,
    )
    yield Extreme(
        name="price-order-rising",
        summary="all minerals compete, and each price has more digits than the one before",
        reached=_has_rising_prices,
        decides=_order_matters,
        source=_CONTEST._replace(prices=[shop.rising], fraction=[None]),
        mines=range(12, 100),
        groups=SHOP,
        answer_bits=_ALL_BITS,
    )
    yield Extreme(
        name="price-order-close",
        summary="two minerals compete at prices that differ by 1, and another one is free",
        reached=lambda f: bool(f.answer) and any(not mineral.price for mineral in f.case.minerals),
        decides=lambda f: any(
            f.case.minerals[dearer].price == f.case.minerals[cheaper].price + 1 > 1
            for dearer, cheaper in costly_swaps(f)
        ),
        source=_CONTEST._replace(prices=(shop.motley, shop.cheap), fraction=[None]),
        mines=at_least(12),
        groups=SHOP,
    )
    yield Extreme(
        name="fractions-add-up",
        summary="the fractions in the costs of several minerals add up to 1 or more",
        reached=lambda f: sum(amount % f.capacity.unit > 0 for amount in f.bought or ()) > 1,
        decides=changed_by(
            billing(lambda bill: sum(floor(amount * price) for amount, price in bill))
        ),
        source=_CONTEST._replace(minerals=range(2, MINERALS.high + 1)),
        mines=at_least(12),
        groups=SHOP,
    )


def _roundings(group: Group) -> Iterator[Extreme]:
    level = group.max_level
    fractional = Choices(
        dangerous=SOME_DANGER,
        margin=[needs.short_by_the_least],
        placing=[stocks.everywhere],
        binding=(thresholds.none, thresholds.deepest),
    )
    large = fractional._replace(offer=_DEAR.offer, prices=_DEAR.prices)
    small = fractional._replace(
        offer=[shop.contested], prices=[shop.cheap], size=(stocks.tiny, stocks.large)
    )

    def nested(source: Choices, steps: int) -> Choices:
        return (deepest_nesting(source, group) if steps else source)._replace(fraction=[steps])

    def lies(steps: int, *, is_large: bool) -> Condition:
        return lambda facts: (
            (facts.capacity.unit == 1 << level or not steps)
            and facts.capacity.unit > 1
            and any(amount % 2 for amount in facts.bought or ())
            and (facts.cost - steps) % facts.capacity.unit == 0
            and ((facts.answer or 0).bit_length() >= _LARGE_ANSWER_BITS) == is_large
        )

    for where, steps in (("below", -1), ("on", 0), ("above", 1)):
        words = "on" if steps == 0 else f"2^-{level} {where}"
        yield Extreme(
            name=f"large-price-{where}-whole",
            summary=f"a price of {_LARGE_ANSWER_BITS} or more bits, {words} a whole number",
            reached=lies(steps, is_large=True),
            is_vital=True,
            decides=None,
            source=nested(large, steps),
            mines=at_least(level + 5),
            groups=SHOP,
            answer_bits=_ALL_BITS,
        )
        if steps < 1:
            yield Extreme(
                name=f"price-{where}-whole",
                summary=f"a smaller price, of fractional amounts, {words} a whole number",
                reached=lies(steps, is_large=False),
                is_vital=steps < 0,
                decides=None,
                source=nested(small, steps),
                mines=at_least(level + 5),
                groups=SHOP,
                answer_bits=level + 1,
            )


def _answers() -> Iterator[Extreme]:
    yield Extreme(
        name="largest-answer",
        summary=f"the answer {MAX_ANSWER}",
        reached=lambda f: f.answer == MAX_ANSWER,
        is_vital=True,
        decides=None,
        source=POSSIBLE._replace(
            minerals=ALL_MINERALS,
            size=[stocks.empty],
            offer=[shop.utmost],
            prices=[shop.dearest],
            fraction=[None],
        ),
        mines=at_least(6),  # there are few such cases with less, so two files would get the same
        groups=SHOP,
        answer_bits=_ALL_BITS,
    )
    yield Extreme(
        name="least-answer",
        summary="a price between 0 and 1",
        reached=lambda f: f.answer == 0 < f.cost,
        decides=None,
        source=Choices(
            dangerous=range(2, MAX_DANGEROUS + 1),
            margin=[needs.short_by_the_least],
            offer=[shop.plentiful],
            prices=[shop.cheap],
            fraction=[None],
        ),
        mines=at_least(6),
        groups=SHOP,
    )
    yield Extreme(
        name="no-danger-large-price",
        summary="no dangerous mine, and a price that no double holds",
        reached=lambda f: not f.dangerous and (f.answer or 0).bit_length() >= _LARGE_ANSWER_BITS,
        decides=changed_by(BY_NAME["price-double"].model),
        source=_DEAR._replace(dangerous=[0]),
        groups=SHOP,
        answer_bits=_ALL_BITS,
    )
