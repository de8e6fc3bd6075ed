"""Only some sets of minerals are checked, or a greedy method goes in the wrong order."""

from collections.abc import Callable, Iterable

from ..problem.case import Answer, need_of
from ..problem.groups import BRANCHED, SHOP
from ..solve.cuts import cost_of, dearest_first, purchase, room_for, use_up
from ..solve.facts import Facts
from .mistake import Mistake, Model
from .models import ONE, checking, hauling_first


def _sizes(*sizes: int) -> Model:
    return checking(lambda mask, every: mask.bit_count() in sizes or mask == every)


def _is_run(mask: int) -> bool:
    """Whether the set's minerals are numbered consecutively."""
    return (mask + (mask & -mask)) & mask == 0


def _priced_from(facts: Facts, hauled: list[int], unit: int) -> Answer:
    minerals = facts.case.minerals
    pairs = list(zip(minerals, hauled, strict=True))
    if any(amount < need_of(mineral) * unit for mineral, amount in pairs):
        return None
    return cost_of([max(0, mineral.demand * unit - x) for mineral, x in pairs], minerals) // unit


def _supplies_checked_last(facts: Facts) -> Answer:
    minerals, unit = facts.case.minerals, facts.capacity.unit
    slack, hauled = list(facts.capacity.of_set), [0] * len(minerals)
    for index in dearest_first(minerals):
        hauled[index] = min(minerals[index].demand * unit, room_for(index, slack))
        use_up(index, hauled[index], slack)
    return _priced_from(facts, hauled, unit)


def _keyed_by_price(facts: Facts) -> Answer:
    minerals = facts.case.minerals
    by_price = {minerals[index].price: index for index in dearest_first(minerals)}
    bought = purchase(facts.capacity, minerals, by_price.values())
    return None if bought is None else cost_of(bought, minerals) // facts.capacity.unit


def _proportional(facts: Facts) -> Answer:
    coming = [[amount * ONE for amount in stock] for stock in facts.regions.stocks]
    for region in reversed(facts.dangerous):
        total = sum(coming[region]) or 1
        allowed = min(total, facts.regions.thresholds[region] * ONE)
        for mineral, amount in enumerate(coming[region]):
            coming[facts.regions.parents[region]][mineral] += amount * allowed // total // 2
    return _priced_from(facts, coming[0], ONE)


def _never_rerouting(order: Callable[[range], Iterable[int]]) -> Model:
    """Each mineral takes what it can from region after region, and never gives any back."""

    def model(facts: Facts) -> Answer:
        _, parents, levels, thresholds, stocks = facts.regions
        minerals, hauled = facts.case.minerals, [0] * len(facts.case.minerals)
        room = [d * ONE >> level for d, level in zip(thresholds, levels, strict=True)]
        left = [[x * ONE >> k for x in stock] for stock, k in zip(stocks, levels, strict=True)]
        ways: list[list[int]] = [[]]
        for region in facts.dangerous:
            ways.append([region, *ways[parents[region]]])
        goals = [(j, need_of(mineral)) for j, mineral in enumerate(minerals)]
        for j, goal in goals + [(j, minerals[j].demand) for j in dearest_first(minerals)]:
            for region in (0, *order(facts.dangerous)):
                way = ways[region]
                taken = min(goal * ONE - hauled[j], left[region][j], *(room[r] for r in way))
                hauled[j] += taken
                left[region][j] -= taken
                for passed in way:
                    room[passed] -= taken
        return _priced_from(facts, hauled, ONE)

    return model


def _priced_alone(facts: Facts) -> Answer:
    if facts.answer is None:
        return None
    alone = [facts.capacity.of_set[1 << index] for index in range(len(facts.case.minerals))]
    return _priced_from(facts, alone, facts.capacity.unit)


def _only_needs_hauled(facts: Facts) -> Answer:
    if facts.answer is None:
        return None
    return _priced_from(facts, [need_of(mineral) for mineral in facts.case.minerals], 1)


MISTAKES = (
    Mistake(
        "each-mineral-alone",
        "a threshold held for each mineral alone",
        checking(lambda mask, _: mask.bit_count() == 1),
    ),
    Mistake("only-the-total", "one mineral could stand in for another", _sizes()),
    Mistake("singles-and-total", "only single minerals and the total could fall short", _sizes(1)),
    Mistake("no-pairs", "two minerals never fell short on their own", _sizes(1, 3, 4)),
    Mistake("no-triples", "three minerals never fell short on their own", _sizes(1, 2, 4)),
    Mistake("no-quadruples", "four minerals never fell short on their own", _sizes(1, 2, 3)),
    Mistake(
        "no-total",
        "all minerals together never fell short",
        checking(lambda mask, every: mask != every or mask == 1),
    ),
    Mistake(
        "only-prefixes",
        "only single minerals and the first few together could fall short",
        checking(lambda mask, _: mask.bit_count() == 1 or mask & (mask + 1) == 0),
    ),
    Mistake(
        "only-runs",
        "only minerals with consecutive numbers could fall short together",
        checking(lambda mask, _: _is_run(mask)),
    ),
    Mistake("proportional", "a full mine passed each mineral in proportion", _proportional),
    Mistake(
        "near-regions-first",
        "taking from the nearest region first were never regretted",
        _never_rerouting(list),
        groups=BRANCHED,
    ),
    Mistake(
        "far-regions-first",
        "taking from the deepest region first were never regretted",
        _never_rerouting(reversed),
        groups=BRANCHED,
    ),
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
