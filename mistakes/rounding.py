"""Amounts or prices are rounded where they must be exact, or compared with a tolerance."""

from collections.abc import Callable
from fractions import Fraction
from math import ceil, floor

from ..gen import dangers, thresholds
from ..gen.choices import BUSHY, POSSIBLE, at_least
from ..problem.case import Answer
from ..problem.groups import BRANCHED, NESTED, SHOP
from ..problem.limits import MAX_DANGEROUS
from ..problem.regions import passed_on
from ..solve.cuts import set_sums
from ..solve.facts import Facts
from .mistake import Mistake, Model
from .models import (
    ONE,
    billing,
    passing,
    printing,
    solved,
    with_capacity,
)

_FRACTIONS_ADD_UP = POSSIBLE._replace(
    shape=BUSHY,
    dangerous=range(5, MAX_DANGEROUS + 1),
    layout=(dangers.crown, dangers.clustered, dangers.scattered),
    binding=(thresholds.none, thresholds.low, thresholds.deepest),
)
"""Nested regions side by side, whose fractions make a whole unit only together."""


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
    *(
        Mistake(
            f"{name}-units",
            f"amounts were counted in {name} units",
            _kept_to(bits),
            groups=NESTED,
            source=_FRACTIONS_ADD_UP,
            mines=at_least(12),
        )
        for name, bits in (("half", 1), ("quarter", 2))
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
MISTAKES = (*_ROUNDING, *_TOLERANCES)
