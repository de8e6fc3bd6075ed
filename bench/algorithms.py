"""Wrong algorithms that the builder has not seen. None is in the catalogue, or may be put there."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import partial
from itertools import accumulate, permutations, product
from typing import TypeAlias

from schneewittchen.gen.dice import Dice
from schneewittchen.mistakes.greedy import Haul
from schneewittchen.mistakes.mistake import Model, Output
from schneewittchen.mistakes.models import ONE, checking, hauling_first, priced_from
from schneewittchen.problem import Mineral
from schneewittchen.problem.case import need_of
from schneewittchen.problem.limits import MINERALS
from schneewittchen.solve.cuts import dearest_first
from schneewittchen.solve.facts import Facts

_OfMineral: TypeAlias = Callable[[Facts, int], Fraction | int]
_OfRegion: TypeAlias = Callable[[Haul, int, int], Fraction | int]

_SLICES = 8
"""The round-robin algorithms hand out each need in this many steps."""


def _need(facts: Facts, j: int) -> int:
    return need_of(facts.case.minerals[j])


def _stock(facts: Facts, j: int) -> int:
    return sum(row[j] for row in facts.regions.stocks)


_MINERAL_ORDERS: dict[str, _OfMineral] = {
    "least need": _need,
    "least stock": _stock,
    "tightest": lambda f, j: -Fraction(_need(f, j), 1 + f.capacity.of_set[1 << j]),
    "fewest regions": lambda f, j: sum(bool(row[j]) for row in f.regions.stocks),
    "dearest": lambda f, j: -f.case.minerals[j].price,
}
_REGION_ORDERS: dict[str, _OfRegion] = {
    "most room": lambda haul, r, _: -haul.room[r],
    "least room": lambda haul, r, _: haul.room[r],
    "poorest": lambda haul, r, j: haul.left[r][j],
    "purest": lambda haul, r, j: -Fraction(haul.left[r][j], 1 + sum(haul.left[r])),
    "least crowded": lambda haul, r, _: Fraction(sum(haul.left[r]), 1 + haul.room[r]),
}
_BUYING_ORDERS: dict[str, Callable[[Mineral], float]] = {
    "price times supply": lambda x: x.price * x.supply,
    "price for each demand": lambda x: x.price / (1 + x.demand),
    "price times need": lambda x: x.price * need_of(x),
    "most supply": lambda x: x.supply,
    "least demand": lambda x: -x.demand,
}


def _price_of_plan(
    facts: Facts, order: Sequence[int], regions: _OfRegion, slices: int
) -> int | None:
    """First the needs are hauled, and then what saves the most money."""
    haul, minerals = Haul(facts), facts.case.minerals
    goals = [
        (j, _need(facts, j) * step // slices) for step, j in product(range(1, slices + 1), order)
    ]
    for j, goal in (*goals, *((j, minerals[j].demand) for j in dearest_first(minerals))):
        for region in [0, *sorted(facts.dangerous, key=lambda r, j=j: regions(haul, r, j))]:
            haul.take(region, j, goal)
    return priced_from(facts, haul.hauled, ONE)


def _greedy(minerals: _OfMineral | None, regions: _OfRegion, slices: int = 1) -> Model:
    """Without an order of the minerals, it tries all and keeps the best."""

    def model(facts: Facts) -> Output:
        every, prices = range(len(facts.case.minerals)), set[int]()
        orders = [sorted(every, key=partial(minerals, facts))] if minerals else None
        for order in orders or permutations(every):
            if facts.answer is None or facts.answer in prices:
                break
            price = _price_of_plan(facts, order, regions, slices)
            prices.update(() if price is None else [price])
        return min(prices, default=None)

    return model


def _prefixes(key: _OfMineral) -> Model:
    def model(facts: Facts) -> Output:
        bits = [
            1 << j for j in sorted(range(len(facts.case.minerals)), key=lambda j: key(facts, j))
        ]
        checked = {*bits, *accumulate(bits)}
        return checking(lambda mask, _: mask in checked)(facts)

    return model


def _half_of_the_sets(seed: int) -> Model:
    skipped = set(Dice("sets", seed).shuffled(range(1 << MINERALS.high))[::2])
    return checking(
        lambda mask, every: mask.bit_count() == 1 or mask == every or mask not in skipped
    )


def unseen_algorithms() -> Iterator[tuple[str, Model]]:
    for name, regions in _REGION_ORDERS.items():
        for label, minerals in _MINERAL_ORDERS.items():
            yield f"greedy: {label}, {name}", _greedy(minerals, regions)
        yield f"round robin: {name}", _greedy(_need, regions, _SLICES)
        yield f"every order of minerals: {name}", _greedy(None, regions)
    for name in _MINERAL_ORDERS.keys() - {"tightest"}:  # that one is in the catalogue
        yield f"prefixes: {name}", _prefixes(_MINERAL_ORDERS[name])
    yield from ((f"half of the sets: {seed}", _half_of_the_sets(seed)) for seed in range(5))
    yield "up to pairs", checking(lambda mask, _: mask.bit_count() <= 2)
    yield "up to triples", checking(lambda mask, _: mask.bit_count() <= 3)
    yield (
        "singles and all but one",
        checking(lambda x, every: min(x.bit_count(), (every ^ x).bit_count()) <= 1),
    )
    yield from ((f"hauling by {name}", hauling_first(key)) for name, key in _BUYING_ORDERS.items())
