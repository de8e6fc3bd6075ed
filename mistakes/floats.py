"""A value goes through floating point. The floats are modelled in integers."""

from collections.abc import Callable
from math import floor

from ..gen import dangers, needs, shapes, shop, stocks, thresholds
from ..gen.choices import POSSIBLE, SHORT, Choices, at_least
from ..problem.case import Answer
from ..problem.groups import LARGE, SHOP
from ..problem.limits import MAX_DANGEROUS, MINERALS, STOCK
from ..problem.regions import passed_on
from ..solve.facts import Facts
from .hauling_orders import CONTEST
from .mistake import Mistake, Model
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
    with_thresholds,
)

_SINGLE_BITS = 24
"""The significant bits of a `float`."""
_DOUBLE_BITS = 53
"""The significant bits of a `double`."""
_EXTENDED_BITS = 64
"""The significant bits of a `long double` on x86."""
_FLOAT_MINES = 2**_SINGLE_BITS // STOCK.high + 2
"""The full mines, one of them dangerous, that hold more than a `float` can count."""
_PAST_A_FLOAT = Choices(
    size=[stocks.maximal], placing=[stocks.everywhere], more_oddities=(0, 1, 2, 3)
)


def _significant(value: int, bits: int) -> int:
    """The nearest number that has only these significant bits."""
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


MISTAKES = (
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
                size=size,
                dangerous=(*range(1, 7), MAX_DANGEROUS),  # so that it can join the deep cases
                layout=(dangers.top, dangers.crown, dangers.past_halfway, dangers.both_ends),
                binding=[thresholds.none],
                margin=margin.margin,
            ),
            mines=at_least(8 * _FLOAT_MINES),
        )
        for name, pick, margin, size in (
            ("down", min, POSSIBLE, (stocks.large, stocks.maximal)),
            ("up", max, SHORT, (stocks.large,)),  # the sum of full mines is mostly rounded down
        )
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
