"""Wrong algorithms for the shop: the spare room goes to the wrong minerals."""

from dataclasses import replace

from ..gen import needs, shop, thresholds
from ..gen.choices import POSSIBLE, at_least
from ..problem.case import Answer, need_of
from ..problem.groups import SHOP
from ..problem.limits import MINERALS
from ..solve.cuts import cost_of, dearest_first, purchase, room_for, use_up
from ..solve.facts import Facts
from .mistake import Mistake
from .models import hauling_first, priced_from


def _supplies_checked_last(facts: Facts) -> Answer:
    minerals, unit = facts.case.minerals, facts.capacity.unit
    slack, hauled = list(facts.capacity.of_set), [0] * len(minerals)
    for index in dearest_first(minerals):
        hauled[index] = min(minerals[index].demand * unit, room_for(index, slack))
        use_up(index, hauled[index], slack)
    return priced_from(facts, hauled, unit)


def _keyed_by_price(facts: Facts) -> Answer:
    minerals = facts.case.minerals
    by_price = {minerals[index].price: index for index in dearest_first(minerals)}
    bought = purchase(facts.capacity, minerals, by_price.values())
    return None if bought is None else cost_of(bought, minerals) // facts.capacity.unit


def _priced_alone(facts: Facts) -> Answer:
    if facts.answer is None:
        return None
    alone = [facts.capacity.of_set[1 << index] for index in range(len(facts.case.minerals))]
    return priced_from(facts, alone, facts.capacity.unit)


def _only_needs_hauled(facts: Facts) -> Answer:
    if facts.answer is None:
        return None
    return priced_from(facts, [need_of(mineral) for mineral in facts.case.minerals], 1)


_WRONG_ORDERS = (
    Mistake(
        "supplies-checked-last",
        "dear minerals could crowd out those that the shop lacks",
        _supplies_checked_last,
        groups=SHOP,
    ),
    Mistake("prices-distinct", "no two minerals had the same price", _keyed_by_price, groups=SHOP),
    Mistake(
        "priced-alone", "minerals competed only for what they need", _priced_alone, groups=SHOP
    ),
    Mistake(
        "shop-first", "the mines gave only what the shop lacks", _only_needs_hauled, groups=SHOP
    ),
    Mistake(
        "cheapest-first",
        "the cheapest mineral should be hauled first",
        hauling_first(lambda mineral: -mineral.price),
        groups=SHOP,
    ),
    Mistake(
        "input-order",
        "minerals should be hauled in the order of the input",
        hauling_first(lambda _: 0),
        groups=SHOP,
    ),
    Mistake(
        "largest-demand-first",
        "the largest demand should be hauled first",
        hauling_first(lambda mineral: mineral.demand),
        groups=SHOP,
    ),
    Mistake(
        "scarcest-first",
        "the mineral with the least supply should be hauled first",
        hauling_first(lambda mineral: -mineral.supply),
        groups=SHOP,
    ),
    Mistake(
        "largest-bill-first",
        "the largest demand times price should be hauled first",
        hauling_first(lambda mineral: mineral.demand * mineral.price),
        groups=SHOP,
    ),
)
CONTEST = POSSIBLE._replace(
    minerals=range(4, MINERALS.high + 1),
    dangerous=range(3, 7),
    binding=(thresholds.every, thresholds.low),
    surplus=[thresholds.large_surplus],
    critical=[needs.all_minerals],
    offer=(shop.contested, shop.vast, shop.mixed),
    prices=(*(shop.close,) * 3, shop.cheap, shop.tied),
    more_oddities=(0, 1, 2, 3),
)
"""Cases in which the order of hauling decides the price. Where the prices are close, an order that
weighs them by anything else is wrong."""
MISTAKES = tuple(
    replace(mistake, is_algorithm=True, source=CONTEST, mines=at_least(6))
    for mistake in _WRONG_ORDERS
)
