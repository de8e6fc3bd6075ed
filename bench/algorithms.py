"""Wrong algorithms that the builder has not seen. None is in the catalogue, or may be put there.

Once the builder has been tuned with these in view, they prove little: write new ones.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import product
from operator import add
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

_Share: TypeAlias = Callable[[Sequence[int], Sequence[Mineral], int], list[int]]
"""What a full mine lets through of each mineral, given what comes, the shop and its threshold."""


def _first_by(key: Callable[[int, Mineral], float]) -> _Share:
    def share(coming: Sequence[int], shop: Sequence[Mineral], room: int) -> list[int]:
        taken = [0] * len(coming)
        for j in sorted(range(len(coming)), key=lambda j: -key(coming[j], shop[j])):
            taken[j] = min(coming[j], room - sum(taken))
        return taken

    return share


def _weighted_by(weight: Callable[[Mineral], int]) -> _Share:
    """Room that a mineral cannot use goes to the others."""

    def share(coming: Sequence[int], shop: Sequence[Mineral], room: int) -> list[int]:
        weights, taken = [1 + weight(mineral) for mineral in shop], [0] * len(coming)
        left = sum(weights)
        for j in sorted(range(len(coming)), key=lambda j: coming[j] // weights[j]):
            taken[j] = min(coming[j], (room - sum(taken)) * weights[j] // left)
            left -= weights[j]
        return taken

    return share


_SHARES: dict[str, _Share] = {
    "the largest load first": _first_by(lambda load, _: load),
    "the smallest load first": _first_by(lambda load, _: -load),
    "the most valuable load first": _first_by(lambda load, x: load * x.price),
    "the least supply first": _first_by(lambda _, x: -x.supply),
    "equal shares": _weighted_by(lambda _: 0),
    "shares by need": _weighted_by(need_of),
    "shares by demand": _weighted_by(lambda x: x.demand),
}


def _bottom_up(share: _Share) -> Model:
    """One pass from the leaves, which never sends more of a mineral than the entry could use."""

    def model(facts: Facts) -> Output:
        _, parents, levels, limits, held = facts.regions
        shop, coming = facts.case.minerals, [[x * ONE for x in stock] for stock in held]
        for at in reversed(facts.dangerous):
            useful = (max(0, x.demand - own) * ONE for x, own in zip(shop, held[0], strict=True))
            offered = [min(x, y << levels[at]) for x, y in zip(coming[at], useful, strict=True)]
            if sum(offered) > limits[at] * ONE:
                offered = share(offered, shop, limits[at] * ONE)
            coming[parents[at]] = list(map(add, coming[parents[at]], (x // 2 for x in offered)))
        return priced_from(facts, coming[0], ONE)

    return model


def _price_of(facts: Facts, steps: Sequence[tuple[int, int]]) -> int | None:
    """The needs are taken from these regions and minerals in turn, then what saves most money."""
    haul, shop = Haul(facts), facts.case.minerals
    for region, j in sorted(steps, key=lambda step: step[0] > 0):
        haul.take(region, j, need_of(shop[j]))
    for j in dearest_first(shop):
        for region in (0, *(region for region, mineral in steps if mineral == j)):
            haul.take(region, j, shop[j].demand)
    return priced_from(facts, haul.hauled, ONE)


def _stocks(facts: Facts) -> list[tuple[int, int]]:
    return list(product(range(len(facts.regions.heads)), range(len(facts.case.minerals))))


_STOCK_ORDERS: dict[str, Callable[[Facts, int, int], float]] = {
    "share of its region": lambda f, r, j: f.regions.stocks[r][j] / (1 + sum(f.regions.stocks[r])),
    "share of its need": lambda f, r, j: f.regions.stocks[r][j] / (1 + need_of(f.case.minerals[j])),
    "share of its threshold": lambda f, r, j: (
        f.regions.stocks[r][j] / (2 + f.regions.thresholds[r])
    ),
    "what would arrive": lambda f, r, j: f.regions.stocks[r][j] / 2 ** f.regions.levels[r],
    "threshold": lambda f, r, _: f.regions.thresholds[r],
    "minerals beside it": lambda f, r, _: sum(map(bool, f.regions.stocks[r])),
}


def _stock_by_stock(key: Callable[[Facts, int, int], float], sign: int) -> Model:
    return lambda f: _price_of(f, sorted(_stocks(f), key=lambda x: sign * key(f, *x)))


def _best_random_plan(tries: int, facts: Facts) -> Output:
    dice, prices = Dice("plans", tries), set[int]()
    for _ in range(0 if facts.answer is None else tries):
        price = _price_of(facts, dice.shuffled(_stocks(facts)))
        prices.update(() if price is None else [price])
        if facts.answer in prices:
            break
    return min(prices, default=None)


def _singles_and(is_checked: Callable[[Facts, int, int], bool]) -> Model:
    return lambda f: checking(lambda x, every: x.bit_count() == 1 or is_checked(f, x, every))(f)


def _is_held_together(facts: Facts, mask: int, _: int) -> bool:
    held = (sum(bool(x) << j for j, x in enumerate(row)) for row in facts.regions.stocks)
    return mask in held


def _is_ring(_: Facts, mask: int, every: int) -> bool:
    turned = (mask << 1 | mask >> every.bit_length() - 1) & every
    return (mask ^ turned).bit_count() <= 2


_CHECKED_SETS: dict[str, Callable[[Facts, int, int], bool]] = {
    "of odd size": lambda _, mask, every: mask == every or mask.bit_count() % 2 == 1,
    "of even size": lambda _, mask, every: mask == every or mask.bit_count() % 2 == 0,
    "of neighbours in a ring": _is_ring,
    "that a region holds": _is_held_together,
    "with the dearest": lambda f, mask, _: bool(mask >> dearest_first(f.case.minerals)[0] & 1),
    "of the last few": lambda _, mask, every: mask + (mask & -mask) == every + 1,
    "in the lower half": lambda _, mask, every: mask == every or 2 * mask < every,
    "of pairs and all": lambda _, mask, every: mask == every or mask.bit_count() == 2,
    "without the middle one": lambda _, mask, every: (
        mask == every or not mask >> MINERALS.high // 2 & 1
    ),
}
_BUYING_ORDERS: dict[str, Callable[[Mineral], float]] = {
    "price times what can be bought": lambda x: x.price * min(x.demand, x.supply),
    "price for each supply": lambda x: x.price / (1 + x.supply),
    "price plus need": lambda x: x.price + need_of(x),
    "price as text": lambda x: float(f"0.{x.price}"),
    "share that must be hauled": lambda x: need_of(x) / (1 + x.demand),
    "digits of the price": lambda x: len(str(x.price)),
}


def unseen_algorithms() -> Iterator[tuple[str, Model]]:
    yield from ((f"bottom up: {name}", _bottom_up(share)) for name, share in _SHARES.items())
    for (name, key), sign in product(_STOCK_ORDERS.items(), (1, -1)):
        yield f"stocks by {'rising' if sign > 0 else 'falling'} {name}", _stock_by_stock(key, sign)
    yield from ((f"{x} random plans", partial(_best_random_plan, x)) for x in (1, 10, 100, 1000))
    yield from ((f"sets {name}", _singles_and(rule)) for name, rule in _CHECKED_SETS.items())
    yield from ((f"hauling by {name}", hauling_first(key)) for name, key in _BUYING_ORDERS.items())
