"""Rounding, tolerances, overflow and floating point. The floats are modelled in integers."""

from collections.abc import Callable
from fractions import Fraction
from math import ceil, floor

from ..gen import dangers, needs, shapes, shop, stocks, thresholds
from ..gen.choices import POSSIBLE, SHORT, Choices, at_least
from ..problem.case import Answer
from ..problem.groups import BRANCHED, LARGE, NESTED, SHOP
from ..problem.limits import MAX_DANGEROUS, MINERALS, STOCK
from ..problem.regions import passed_on
from ..solve.cuts import set_sums
from ..solve.facts import Facts
from .hauling_orders import CONTEST
from .mistake import Mistake, Model, Output
from .models import (
    ONE,
    Bill,
    billing,
    hauling_first,
    passing,
    printing,
    solved,
    with_capacity,
    with_minerals,
    with_stocks_from,
    with_thresholds,
)

_SINGLE_BITS = 24
"""The significant bits of a `float`."""
_DOUBLE_BITS = 53
"""The significant bits of a `double`."""
_EXTENDED_BITS = 64
"""The significant bits of a `long double` on x86."""
_FLOAT_MINES = 2**_SINGLE_BITS // STOCK.high + 2
"""So many full mines, one of them dangerous, hold more of a mineral than a `float` can count."""
_PAST_A_FLOAT = Choices(
    size=[stocks.maximal], spread=[stocks.everywhere], more_oddities=(0, 1, 2, 3)
)


def _signed(value: int, bits: int) -> int:
    half = 1 << (bits - 1)
    return (value + half) % (2 * half) - half


def _significant(value: int, bits: int) -> int:
    """The nearest number with so many significant bits."""
    dropped = value.bit_length() - bits
    if dropped <= 0:
        return value
    kept, rest = divmod(value, 1 << dropped)
    rounds_up = 2 * rest + kept % 2 > 1 << dropped  # a tie goes to the even neighbour
    return kept + rounds_up << dropped


def _cut_to_a_double(value: int) -> int:
    dropped = max(0, value.bit_length() - _DOUBLE_BITS)
    return value >> dropped << dropped


def _single(value: int) -> int:
    return _significant(value, _SINGLE_BITS)


def _region_stocks_rounded(pick: Callable[[int, int], int]) -> Model:
    """A loss shows only in a possible case, and a gain in an impossible one, so each is apart."""

    def model(facts: Facts) -> Answer:
        entry, *others = facts.regions.stocks
        rounded = [[pick(amount, _single(amount)) for amount in stock] for stock in others]
        return solved(facts, facts.regions._replace(stocks=[entry, *rounded]))

    return model


def _price_through(bits: int) -> Model:
    return printing(lambda price: _significant(int(price * ONE), bits) // ONE)


def _summed_in_doubles(bill: Bill) -> int:
    total = 0
    for amount, price in bill:
        cost = _significant(int(amount * price * ONE), _DOUBLE_BITS)
        total = _significant(total + cost, _DOUBLE_BITS)
    return total // ONE


def _kept_to(fraction_bits: int) -> Model:
    step = max(1, ONE >> fraction_bits)
    return passing(lambda amount, d: passed_on(amount, d) // step * step)


def _shares_kept_to(fraction_bits: int) -> Model:
    """Each region's stock is scaled to what reaches the entry, and cut off there."""

    def model(facts: Facts) -> Answer:
        lost = [max(0, level - fraction_bits) for level in facts.regions.levels]
        pairs = zip(facts.regions.stocks, lost, strict=True)
        stocks = [[amount >> bits << bits for amount in stock] for stock, bits in pairs]
        return solved(facts, facts.regions._replace(stocks=stocks))

    return model


def _forgiving(tolerance: Callable[[int], Fraction]) -> Model:
    """A shortfall within the tolerance, which may depend on the set's capacity, is overlooked."""

    def model(facts: Facts) -> Answer:
        if facts.answer is not None:
            return facts.answer
        unit = facts.capacity.unit
        pairs = zip(facts.slack, facts.capacity.of_set, strict=True)
        if all(-slack <= tolerance(most // unit) * unit for slack, most in pairs if slack < 0):
            return sum(min(demand, supply) * price for demand, supply, price in facts.case.minerals)
        return None

    return model


def _each_mineral_floored(of_set: list[int]) -> list[int]:
    alone = set_sums(of_set[1 << j] // ONE * ONE for j in range(len(of_set).bit_length() - 1))
    return list(map(min, of_set, alone))


def _overflowing_total(facts: Facts) -> Answer:
    total = facts.capacity.of_set[-1] // facts.capacity.unit
    needed = sum(max(0, demand - supply) for demand, supply, _ in facts.case.minerals)
    return None if _signed(total, 32) < min(needed, total) else facts.answer


def _scaled_demands(facts: Facts) -> Output:
    unit = facts.capacity.unit
    return with_minerals(lambda c, s, p: (_signed(c * unit, 32) // unit, s, p))(facts)


def _scaled_price(facts: Facts) -> Answer:
    return None if facts.answer is None else _signed(facts.cost, 64) // facts.capacity.unit


_ROUNDING = (
    Mistake("price-rounded-up", "the price were rounded up", printing(ceil), groups=SHOP),
    Mistake(
        "price-rounded-nearest",
        "the price were rounded to the nearest whole number",
        printing(lambda price: floor(price + Fraction(1, 2))),
        groups=SHOP,
    ),
    Mistake(
        "each-cost-floored",
        "each mineral's cost were rounded down",
        billing(lambda bill: sum(floor(amount * price) for amount, price in bill)),
        groups=SHOP,
    ),
    Mistake(
        "whole-units-bought",
        "the shop sold only whole units",
        billing(lambda bill: sum(ceil(amount) * price for amount, price in bill)),
        groups=SHOP,
    ),
    Mistake(
        "fractions-free",
        "the amounts bought were rounded down",
        billing(lambda bill: sum(floor(amount) * price for amount, price in bill)),
        groups=SHOP,
    ),
    Mistake("halves-floored", "halving rounded down", _kept_to(0), groups=BRANCHED),
    Mistake(
        "halves-rounded-up",
        "halving rounded up",
        passing(lambda amount, d: -(-passed_on(amount, d) // ONE) * ONE),
    ),
    Mistake(
        "arrivals-floored",
        "only whole units of a mineral arrived",
        with_capacity(_each_mineral_floored),
        groups=SHOP,
    ),
    Mistake(
        "arrivals-rounded",
        "what arrives were rounded to the nearest unit",
        with_capacity(lambda of_set: [(most + ONE // 2) // ONE * ONE for most in of_set]),
    ),
    Mistake("fixed-point-10", "amounts had 10 binary places", _shares_kept_to(10), groups=NESTED),
    Mistake("fixed-point-16", "amounts had 16 binary places", _shares_kept_to(16), groups=NESTED),
    Mistake("fixed-point-19", "amounts had 19 binary places", _kept_to(19), groups=SHOP),
)
_TOLERANCES = (
    Mistake(
        "tolerance-1e-3",
        "a demand could be missed by 0.001",
        _forgiving(lambda _: Fraction(1, 10**3)),
        groups=NESTED,
    ),
    Mistake(
        "tolerance-1e-6",
        "a demand could be missed by 0.000001",
        _forgiving(lambda _: Fraction(1, 10**6)),
        groups=NESTED,
    ),
    Mistake(
        "relative-tolerance-1e-6",
        "a demand could be missed by a millionth of it",
        _forgiving(lambda most: Fraction(most, 10**6)),
    ),
    Mistake(
        "relative-tolerance-1e-12",
        "a demand could be missed by 10^-12 of it",
        _forgiving(lambda most: Fraction(most, 10**12)),
        groups=NESTED,
    ),
    Mistake(
        "price-nudged-up",
        "0.000001 were added to the price before rounding",
        printing(lambda price: floor(price + Fraction(1, 10**6))),
        groups=SHOP,
    ),
    Mistake(
        "price-nudged-down",
        "a whole price came out a little too low before rounding",
        printing(lambda price: max(0, ceil(price) - 1)),
        groups=SHOP,
    ),
)
_OVERFLOW = (
    Mistake(
        "price-int32",
        "the price were a 32-bit integer",
        printing(lambda price: _signed(floor(price), 32)),
        groups=SHOP,
        answer_bits=32,
    ),
    Mistake(
        "price-cast-int32",
        "the price were cast from a double to int, which gives -2147483648 from 2^31 on",
        printing(lambda price: floor(price) if price < 2**31 else -(2**31)),
        groups=SHOP,
        answer_bits=32,
    ),
    Mistake(
        "price-uint32",
        "the price were an unsigned 32-bit integer",
        printing(lambda price: floor(price) % 2**32),
        groups=SHOP,
        answer_bits=33,
    ),
    Mistake(
        "scaled-price-int64",
        "the price, scaled to clear its fraction, fitted 64 bits",
        _scaled_price,
        groups=SHOP,
        answer_bits=45,
    ),
    Mistake(
        "inflow-int32",
        "what comes up to a dangerous mine were a 32-bit integer",
        passing(lambda amount, d: passed_on(max(0, _signed(amount, 32 + MAX_DANGEROUS)), d)),
        groups=LARGE,
    ),
    Mistake("total-int32", "all stock together fitted 32 bits", _overflowing_total, groups=LARGE),
    Mistake(
        "scaled-demand-int32",
        "a demand, scaled to clear all halving, fitted 32 bits",
        _scaled_demands,
        groups=NESTED,
    ),
    Mistake(
        "scaled-threshold-int32",
        "a threshold times 2^20 fitted 32 bits",
        with_thresholds(lambda d: _signed(d * ONE, 32) // ONE),
    ),
    Mistake("stock-uint16", "a stock fitted 16 bits", with_stocks_from(2**16, lambda x: x % 2**16)),
)
_PRECISION = (
    Mistake(
        "demands-float",
        "demands and supplies were single-precision floats",
        with_minerals(lambda c, s, p: (_single(c), _single(s), p)),
        source=_PAST_A_FLOAT._replace(dangerous=(0, 1), layout=[dangers.bottom]),
        mines=at_least(_FLOAT_MINES),
    ),
    *(
        Mistake(
            f"region-float-{name}",
            f"a dangerous region's stock were a single-precision float, and rounded {name}",
            _region_stocks_rounded(pick),
            groups=LARGE,
            source=_PAST_A_FLOAT._replace(
                size=(stocks.large, stocks.maximal),
                dangerous=range(1, 7),
                layout=(dangers.top, dangers.crown),
                binding=[thresholds.none],
                margin=margin.margin,
                offer=margin.offer,
            ),
            mines=at_least(8 * _FLOAT_MINES),
        )
        for name, pick, margin in (("down", min, POSSIBLE), ("up", max, SHORT))
    ),
    Mistake(
        "thresholds-float",
        "thresholds were single-precision floats",
        with_thresholds(_single),
        source=_PAST_A_FLOAT._replace(
            minerals=range(2, MINERALS.high + 1),
            shape=[shapes.path],
            dangerous=[1],
            layout=[dangers.top],
            binding=[thresholds.every],
            critical=[needs.all_minerals],
        ),
        mines=at_least(_FLOAT_MINES // 2 + 2),
    ),
    Mistake(
        "arrivals-float",
        "what arrives were a single-precision float",
        with_capacity(lambda of_set: list(map(_single, of_set))),
    ),
    Mistake(
        "inflow-float",
        "what comes up to a dangerous mine were a single-precision float",
        passing(lambda amount, d: passed_on(_single(amount), d)),
    ),
    Mistake(
        "prices-sorted-as-float",
        "prices were compared as single-precision floats",
        hauling_first(lambda mineral: _single(mineral.price)),
        source=CONTEST._replace(prices=[shop.close], fraction=[None]),
        groups=SHOP,
        answer_bits=32,
    ),
    Mistake(
        "price-float",
        "the price went through a single-precision float",
        _price_through(_SINGLE_BITS),
        groups=SHOP,
        answer_bits=8,
    ),
    Mistake(
        "price-double",
        "the price went through a double",
        _price_through(_DOUBLE_BITS),
        groups=SHOP,
        answer_bits=36,
    ),
    Mistake(
        "price-double-loop",
        "a loop rounded the price down in a double, which from 2^53 on loses 1 or never ends",
        printing(lambda price: _cut_to_a_double(floor(price))),
        groups=SHOP,
        answer_bits=_DOUBLE_BITS + 1,
    ),
    Mistake(
        "costs-summed-in-doubles",
        "each cost and their sum were doubles",
        billing(_summed_in_doubles),
        groups=SHOP,
        answer_bits=36,
    ),
    Mistake(
        "price-long-double",
        "the price went through an 80-bit long double",
        _price_through(_EXTENDED_BITS),
        groups=SHOP,
        answer_bits=47,
    ),
    Mistake(
        "price-scientific",
        "the price were printed with six significant digits",
        printing(lambda price: f"{floor(price):g}"),
        groups=SHOP,
        answer_bits=21,
    ),
)
MISTAKES = (*_ROUNDING, *_TOLERANCES, *_OVERFLOW, *_PRECISION)
