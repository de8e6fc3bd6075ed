"""A value does not fit its integer type. Sums that need a case of their own are in `sums.py`."""

from math import floor

from ..gen import dangers, shapes, thresholds
from ..gen.choices import POSSIBLE, at_least
from ..problem.case import Answer
from ..problem.groups import LARGE, NESTED, SHOP
from ..problem.limits import MAX_DANGEROUS, THRESHOLD
from ..problem.regions import passed_on
from ..solve.facts import Facts
from .mistake import Mistake, Output
from .models import (
    ONE,
    passing,
    printing,
    solved,
    with_minerals,
    with_stocks_from,
    with_thresholds,
)

_ENOUGH_NESTING = range(33 - THRESHOLD.high.bit_length(), MAX_DANGEROUS + 1)
"""With so many nested dangerous mines, the largest threshold passes 2^31 once it is scaled."""


def signed(value: int, bits: int) -> int:
    """What a signed integer with these bits makes of the value."""
    half = 1 << (bits - 1)
    return (value + half) % (2 * half) - half


def _overflowing_total(facts: Facts) -> Answer:
    total = facts.capacity.of_set[-1] // facts.capacity.unit
    needed = sum(max(0, demand - supply) for demand, supply, _ in facts.case.minerals)
    return None if signed(total, 32) < min(needed, total) else facts.answer


def _scaled_demands(facts: Facts) -> Output:
    unit = facts.capacity.unit
    return with_minerals(lambda c, s, p: (signed(c * unit, 32) // unit, s, p))(facts)


def _scaled_thresholds(facts: Facts) -> Answer:
    """Each threshold is counted in the units of the deepest region, as a flow would count it."""
    entry, *others = facts.regions.thresholds
    scales = [facts.capacity.unit >> level for level in facts.regions.levels[1:]]
    changed = [max(0, signed(d * by, 32)) // by for d, by in zip(others, scales, strict=True)]
    return solved(facts, facts.regions._replace(thresholds=[entry, *changed]))


def _scaled_price(facts: Facts) -> Answer:
    return None if facts.answer is None else signed(facts.cost, 64) // facts.capacity.unit


MISTAKES = (
    Mistake(
        "price-int32",
        "the price were a 32-bit integer",
        printing(lambda price: signed(floor(price), 32)),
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
        passing(lambda amount, d: passed_on(max(0, signed(amount, 32 + MAX_DANGEROUS)), d)),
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
        with_thresholds(lambda d: signed(d * ONE, 32) // ONE),
    ),
    Mistake(
        "nesting-scaled-threshold-int32",
        "a threshold, scaled to clear only the halving that the case has, fitted 32 bits",
        _scaled_thresholds,
        groups=NESTED,
        source=POSSIBLE._replace(
            shape=(shapes.path, shapes.caterpillar),
            dangerous=_ENOUGH_NESTING,
            layout=[dangers.nested],
            room=[thresholds.most_room],
            binding=(thresholds.none, thresholds.deepest),
        ),
        mines=at_least(MAX_DANGEROUS),
    ),
    Mistake(
        "stock-uint16",
        "a stock fitted 16 bits",
        with_stocks_from(2**16, lambda stock: stock % 2**16),
    ),
)
