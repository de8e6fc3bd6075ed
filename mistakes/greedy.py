"""Wrong algorithms that decide what to take, and never go back on it."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from itertools import product
from typing import TypeAlias

from ..gen import dangers, needs, oddities, shapes, shop, stocks, thresholds
from ..gen.choices import POSSIBLE, at_least
from ..problem.case import Answer, need_of
from ..problem.groups import BRANCHED, GROUPS, Group
from ..problem.limits import MAX_DANGEROUS, MINERALS
from ..solve.cuts import dearest_first
from ..solve.facts import Facts
from .mistake import Mistake, Model
from .models import ONE, priced_from

COMPETING = POSSIBLE._replace(
    minerals=range(3, MINERALS.high + 1),
    shape=(shapes.binary, shapes.spider, shapes.bush),
    dangerous=range(6, MAX_DANGEROUS + 1),
    layout=(*(dangers.side_by_side,) * 4, dangers.scattered, dangers.crown),
    size=(stocks.moderate, stocks.large, stocks.maximal),
    placing=(stocks.everywhere, stocks.everywhere, stocks.patchy, stocks.regional),
    binding=[thresholds.every],
    surplus=(thresholds.large_surplus, thresholds.slight_surplus),
    more_oddities=(0, 0, 1, 2),
    critical=[needs.all_minerals],
    offer=(shop.scarce, shop.sold_out),
    allowed_oddities=oddities.other_than(oddities.CUTTING_OFF),
)
"""Minerals share more full thresholds than there are minerals, and the shop cannot help out. A
greedy plan then leaves its surplus in one region, whose threshold the others cannot fill."""
_NO_SLACK = COMPETING._replace(
    dangerous=range(10, MAX_DANGEROUS + 1),
    layout=[dangers.side_by_side],
    placing=[stocks.everywhere],
    surplus=[thresholds.slight_surplus],
    more_oddities=(0, 0, 1),
)
"""Every region must leave a little, and none may leave more. One such case refutes nearly every
greedy method, and few random plans succeed on it."""


class Haul:
    """A plan that is made step by step. Amounts are counted as they arrive at the entry."""

    def __init__(self, facts: Facts) -> None:
        _, parents, levels, limits, held = facts.regions
        self.room = [d * ONE >> level for d, level in zip(limits, levels, strict=True)]
        self.left: list[list[int]] = []
        for stock, level in zip(held, levels, strict=True):
            self.left.append([amount * ONE >> level for amount in stock])
        self.hauled = [0] * len(facts.case.minerals)
        self.ways: list[list[int]] = [[]]
        """For each region, the dangerous regions that its stock passes."""
        for region in facts.dangerous:
            self.ways.append([region, *self.ways[parents[region]]])

    def available(self, region: int, mineral: int) -> int:
        return min([self.left[region][mineral], *map(self.room.__getitem__, self.ways[region])])

    def take(self, region: int, mineral: int, goal: int) -> int:
        """Take as much as the goal lacks and the region can give. Returns the amount."""
        lack = goal * ONE - self.hauled[mineral]
        if lack <= 0 or not self.left[region][mineral]:
            return 0
        taken = min(lack, self.available(region, mineral))
        self.move(region, mineral, taken)
        return taken

    def move(self, region: int, mineral: int, amount: int) -> None:
        self.hauled[mineral] += amount
        self.left[region][mineral] -= amount
        for passed in self.ways[region]:
            self.room[passed] -= amount


_MineralKey: TypeAlias = Callable[[Facts, Haul, int], float]
_RegionKey: TypeAlias = Callable[[Facts, Haul, int, int], float]
"""It also gets the mineral. For both, the least goes first."""


def _lack(facts: Facts, haul: Haul, mineral: int) -> int:
    return need_of(facts.case.minerals[mineral]) * ONE - haul.hauled[mineral]


def _spare(facts: Facts, haul: Haul, mineral: int) -> int:
    there = sum(haul.available(region, mineral) for region in facts.dangerous)
    return there - _lack(facts, haul, mineral)


def _wanted_by_others(facts: Facts, haul: Haul, region: int, mineral: int) -> int:
    others = (j for j in range(len(haul.hauled)) if j != mineral)
    return sum(min(haul.left[region][j], max(0, _lack(facts, haul, j))) for j in others)


def _greedy(steps: Callable[[Facts, Haul], Iterable[tuple[int, int]]]) -> Model:
    """`steps` gives the regions and minerals in the order in which the needs are taken."""

    def model(facts: Facts) -> Answer:
        if facts.answer is None:  # its plan is a real one, so it finds none either
            return None
        haul, minerals = Haul(facts), facts.case.minerals
        for j, mineral in enumerate(minerals):
            haul.take(0, j, need_of(mineral))
        order: dict[int, list[int]] = {j: [0] for j in range(len(minerals))}
        for region, j in steps(facts, haul):
            haul.take(region, j, need_of(minerals[j]))
            order[j].append(region)
        for j in dearest_first(minerals):
            if not minerals[j].supply:
                continue
            for region in order[j]:
                haul.take(region, j, minerals[j].demand)
        return priced_from(facts, haul.hauled, ONE)

    return model


def _mineral_by_mineral(minerals: _MineralKey, regions: _RegionKey) -> Model:
    def steps(facts: Facts, haul: Haul) -> Iterable[tuple[int, int]]:
        for j in sorted(range(len(haul.hauled)), key=lambda j: minerals(facts, haul, j)):
            for region in sorted(facts.dangerous, key=lambda r, j=j: regions(facts, haul, r, j)):
                yield region, j

    return _greedy(steps)


def _region_by_region(order: Callable[[range], Iterable[int]], minerals: _MineralKey) -> Model:
    def steps(facts: Facts, haul: Haul) -> Iterable[tuple[int, int]]:
        for region in order(facts.dangerous):
            for j in sorted(range(len(haul.hauled)), key=lambda j: minerals(facts, haul, j)):
                yield region, j

    return _greedy(steps)


def _proportional(facts: Facts) -> Answer:
    coming = [[amount * ONE for amount in stock] for stock in facts.regions.stocks]
    for region in reversed(facts.dangerous):
        total = sum(coming[region]) or 1
        allowed = min(total, facts.regions.thresholds[region] * ONE)
        for mineral, amount in enumerate(coming[region]):
            coming[facts.regions.parents[region]][mineral] += amount * allowed // total // 2
    return priced_from(facts, coming[0], ONE)


def _algorithm(
    name: str, summary: str, model: Model, groups: Sequence[Group] = BRANCHED
) -> Mistake:
    return Mistake(
        name,
        summary,
        model,
        groups=groups,
        is_algorithm=True,
        source=COMPETING,
        mines=at_least(15),
    )


def _in_input_order(_facts: Facts, _haul: Haul, mineral: int) -> int:
    return mineral


def _most_lacking(facts: Facts, haul: Haul, mineral: int) -> int:
    return -_lack(facts, haul, mineral)


def _nearest(_facts: Facts, _haul: Haul, region: int, _mineral: int) -> int:
    return region


def _deepest(_facts: Facts, _haul: Haul, region: int, _mineral: int) -> int:
    return -region


def _richest(_facts: Facts, haul: Haul, region: int, mineral: int) -> int:
    return -haul.available(region, mineral)


def _roomiest(_facts: Facts, haul: Haul, region: int, _mineral: int) -> int:
    return -haul.room[region]


def _by_number(facts: Facts, _haul: Haul, region: int, _mineral: int) -> int:
    return facts.regions.heads[region]


def _any_of_many(facts: Facts) -> Answer:
    """Each mineral gets to go first, with each order of the regions and its reverse.

    It decides only whether the needs can be met. If so, the price is right.
    """
    wanted = list(enumerate(map(need_of, facts.case.minerals)))
    keys = _wanted_by_others, _richest, _roomiest, _nearest
    for first, is_reversed, key in product(range(len(wanted)), (False, True), keys):
        if facts.answer is None:
            break
        haul = Haul(facts)
        for j, need in wanted:
            haul.take(0, j, need)
        for j, need in (*wanted[first:], *wanted[:first]):
            ranks = {region: key(facts, haul, region, j) for region in facts.dangerous}
            for region in sorted(ranks, key=ranks.__getitem__, reverse=is_reversed):
                haul.take(region, j, need)
        if priced_from(facts, haul.hauled, ONE) is not None:
            return facts.answer
    return None


_REGRETTED = "were never regretted"
MISTAKES = (
    replace(
        _algorithm("many-greedy-plans", "one of many greedy plans always worked", _any_of_many),
        source=_NO_SLACK,
    ),
    _algorithm(
        "proportional", "a full mine passed each mineral in proportion", _proportional, GROUPS
    ),
    _algorithm(
        "near-regions-first",
        f"taking from the nearest region first {_REGRETTED}",
        _mineral_by_mineral(_in_input_order, _nearest),
    ),
    _algorithm(
        "far-regions-first",
        f"taking from the deepest region first {_REGRETTED}",
        _mineral_by_mineral(_in_input_order, _deepest),
    ),
    _algorithm(
        "regions-by-number",
        f"taking from the regions in the order of the input {_REGRETTED}",
        _mineral_by_mineral(_in_input_order, _by_number),
    ),
    _algorithm(
        "richest-region-first",
        f"taking from the region that has most {_REGRETTED}",
        _mineral_by_mineral(_in_input_order, _richest),
    ),
    _algorithm(
        "last-mineral-first",
        f"serving the minerals from the last to the first {_REGRETTED}",
        _mineral_by_mineral(lambda _facts, _haul, j: -j, _nearest),
    ),
    _algorithm(
        "largest-need-first",
        f"serving the largest need first {_REGRETTED}",
        _mineral_by_mineral(_most_lacking, _nearest),
    ),
    _algorithm(
        "least-spare-first",
        f"serving the mineral with the least to spare first {_REGRETTED}",
        _mineral_by_mineral(_spare, _nearest),
    ),
    _algorithm(
        "least-contested-first",
        f"serving the tightest mineral from the regions that others want least {_REGRETTED}",
        _mineral_by_mineral(_spare, _wanted_by_others),
    ),
    _algorithm(
        "fill-with-most-lacking",
        f"filling each threshold with what is most lacking {_REGRETTED}",
        _region_by_region(list, _most_lacking),
    ),
    _algorithm(
        "fill-with-least-spare",
        f"filling each threshold with what is hardest to get elsewhere {_REGRETTED}",
        _region_by_region(list, _spare),
    ),
    _algorithm(
        "fill-from-the-leaves",
        f"filling the thresholds from the leaves up with what is most lacking {_REGRETTED}",
        _region_by_region(reversed, _most_lacking),
    ),
)
