"""The traits of a case: many small facts about the places that decide its answer.

Extremes are few, and each is checked exactly. Traits are thousands, and only estimated. They make
a file varied: of two candidates, the one with more traits that the file lacks is the better.
A trait joins a *role*, such as "one unit more through this threshold changes the answer", with
something unusual about that place, or with the kind of case.
"""

from collections.abc import Hashable, Iterable, Iterator
from itertools import combinations, product
from typing import NamedTuple

from ..problem.case import need_of
from ..problem.limits import SAFE
from ..solve.cuts import use_up
from ..solve.facts import Facts
from .deciding import costly_swaps

_MAX_SETS = 3


class Traits(NamedTuple):
    """Sets of traits are bit masks. Which bit a trait gets is of no consequence."""

    of_places: int
    of_case: int
    """Kinds of case, alone, in pairs, and with each role."""
    settings: tuple[Hashable, ...]
    """With each of these kinds, the traits of places count a little once more."""


_bits: dict[Hashable, int] = {}


def _mask_of(traits: Iterable[Hashable]) -> int:
    return sum(1 << _bits.setdefault(trait, len(_bits)) for trait in set(traits))


def traits_of(facts: Facts) -> Traits:
    roles, marks, places = _roles(facts), _Marks(facts), set[Hashable]()
    if not roles:
        return Traits(of_places=0, of_case=0, settings=())
    for region, role in {(region, role) for region, role, _ in roles}:
        places.update(product([role], marks.of_region(region)))
    of_stocks = [each for each in roles if each[1].startswith("stock")]
    for region, role, mask in of_stocks:
        places.update(product([role], marks.of_stock(region, mask)))
    for role, mask in {(role, mask) for _, role, mask in of_stocks}:
        places.update(product([role], marks.of_minerals(mask)))
    places.update(_price_marks(facts))
    kinds, is_possible = list(_kinds_of(facts)), facts.answer is not None
    levels = {(role, _rank(facts.regions.levels[region], 1, 3)) for region, role, _ in roles}
    of_case = [*product([is_possible], combinations(kinds, 2)), *product(levels, kinds)]
    return Traits(of_places=_mask_of(places), of_case=_mask_of(of_case), settings=tuple(kinds[:2]))


def _rank(value: int, *bounds: int) -> int:
    return sum(value >= bound for bound in bounds)


def _kinds_of(facts: Facts) -> Iterator[tuple[str, Hashable]]:
    minerals = facts.case.minerals
    yield "minerals", len(minerals)
    yield "amounts", _rank(max(map(max, facts.regions.stocks)), 2**7, 2**16, 2**24)
    yield "dangerous", _rank(len(facts.dangerous), 1, 2, 5, 9, 16)
    yield "levels", _rank(max(facts.regions.levels), 2, 4, 10)
    yield "mines", _rank(facts.mines, 2, 9, 65, 513)
    yield "answer", None if facts.answer is None else _rank(facts.answer, 1, 2**31, 2**53)
    yield "short", [mask.bit_count() > 1 for mask in facts.short_sets[:1]] == [True]
    yield "closed", _rank(facts.regions.thresholds.count(0), 1, len(facts.dangerous) or 1)
    yield "supplied", _rank(sum(each.supply > 0 for each in minerals), 1, len(minerals))


def _price_marks(facts: Facts) -> Iterator[Hashable]:
    """What is unusual about two minerals whose order of prices decides the answer."""
    minerals = facts.case.minerals
    for dearer, cheaper in costly_swaps(facts) if facts.answer else ():
        high, low, is_first = minerals[dearer].price, minerals[cheaper].price, dearer < cheaper
        yield "competing", dearer, cheaper
        yield (
            "gap",
            is_first,
            _rank(high - low, 2, 16, 2**16, 2**27),
            _rank(low, 1, 2, 2**16, 2**24),
        )
        yield "ratio", is_first, high > 2 * low, facts.bought and facts.bought[dearer] > 0
        for j, other in enumerate(minerals):
            for name, holds in (
                ("free", other.price == 0),
                ("at 1", other.price == 1),
                ("tied", other.price in (high, low)),
                ("sold out", other.supply == 0),
                ("oversupplied", other.supply > other.demand),
                ("covered", other.demand <= facts.regions.stocks[0][j]),
            ):
                if holds and (j not in (dearer, cheaper) or name != "tied"):
                    yield "a competitor is", name, is_first, j < dearer, j < cheaper, j == 0


def _roles(facts: Facts) -> set[tuple[int, str, int]]:
    """Each region that decides, how it does, and the set of minerals for which it does."""
    unit, slack = facts.capacity.unit, list(facts.slack)
    if facts.bought is None:  # a gain must help every set that falls short
        each_set = [set(_roles_for(facts, mask, -slack[mask], "more")) for mask in facts.short_sets]
        common = min(facts.short_sets, key=int.bit_count)
        return {(*role, common) for role in each_set[0].intersection(*each_set)}
    paid = 0
    for j, (mineral, bought) in enumerate(zip(facts.case.minerals, facts.bought, strict=True)):
        use_up(j, min(mineral.demand, mineral.supply) * unit - bought, slack)
        paid |= (bought > 0 and mineral.price > 0) << j
    tight = sorted(
        (x for x in range(1, len(slack)) if slack[x] < unit), key=lambda x: (slack[x], -x)
    )
    return {
        (*role, mask)
        for mask in tight[:_MAX_SETS]
        for way in (("less", "more") if mask & paid == mask else ("less",))
        for role in _roles_for(facts, mask, slack[mask] + 1, way)
    }


def _roles_for(facts: Facts, mask: int, amount: int, way: str) -> Iterator[tuple[int, str]]:
    """Where a change can move what arrives of a set by `amount`, in the capacity's unit."""
    _, parents, levels, thresholds, stocks = facts.regions
    unit = facts.capacity.unit
    coming = [sum(x for j, x in enumerate(row) if mask >> j & 1) * unit for row in stocks]
    for region in reversed(facts.dangerous):
        coming[parents[region]] += min(coming[region], thresholds[region] * unit) >> 1
    is_open = [True] + [False] * len(facts.dangerous)
    yield 0, f"stock-{way}"
    for region in facts.dangerous:
        if not is_open[parents[region]]:
            continue
        spare, level = thresholds[region] * unit - coming[region], levels[region]
        is_open[region] = spare >= 0 if way == "less" else spare >> level >= amount
        if min(coming[region], thresholds[region] * unit) >> level >= amount:
            yield region, f"halving-{way}"
        if way == "more" and -spare >> level >= amount:
            yield region, "holds-back" if -spare >= unit else "holds-back-a-fraction"
        if unit >> level >= amount:
            if is_open[region]:
                yield region, f"stock-{way}"
            if spare < 0 or (way == "less" and spare < unit):
                yield region, f"threshold-{way}" + ("-binding" if spare < 0 else "")


class _Marks:
    """What is unusual about a region, a stock or a mineral. A mark is a name with a value."""

    def __init__(self, facts: Facts) -> None:
        self._facts = facts
        _, parents, _, _, stocks = facts.regions
        self._children = [
            [x for x in facts.dangerous if parents[x] == r] for r in range(len(stocks))
        ]
        self._below = [list(row) for row in stocks]
        for region in reversed(facts.dangerous):
            above = self._below[parents[region]]
            above[:] = map(sum, zip(above, self._below[region], strict=True))
        self._known: dict[int, list[Hashable]] = {0: ["entry"]}

    def of_region(self, region: int) -> list[Hashable]:
        if region not in self._known:
            self._known[region] = [*self._of_threshold(region), *self._of_place(region)]
        return self._known[region]

    def _of_threshold(self, region: int) -> Iterator[Hashable]:
        """How it compares with each amount that a solver might take to make it useless."""
        _, parents, levels, thresholds, stocks = self._facts.regions
        own, demands = thresholds[region], [each.demand for each in self._facts.case.minerals]
        lower = [thresholds[child] for child in self._children[region]]
        yield "size", _rank(own, 1, 2, 5, 2**10, 2**20, 2**27)
        yield "odd", own % 2
        yield "repeated", thresholds.count(own) > 1
        yield "to level", own >> levels[region] > 0
        for name, other in (
            ("own stock", sum(stocks[region])),
            ("stock below", sum(self._below[region])),
            ("largest stock below", max(self._below[region])),
            ("demands", sum(demands)),
            ("scaled demand", max(demands) << levels[region]),
            ("threshold above", thresholds[parents[region]]),
            ("thresholds below", sum(lower)),
            ("widest way in", sum(stocks[region]) + max(lower, default=0) // 2 if lower else 0),
        ):
            if other > 0:
                yield name, _rank(2 * own, other, 2 * other, 2 * other + 1, 4 * other, 16 * other)

    def _of_place(self, region: int) -> Iterator[Hashable]:
        facts = self._facts
        heads, parents, levels, thresholds, stocks = facts.regions
        head, parent, children = heads[region], parents[region], self._children[region]
        siblings = self._children[parent]
        yield "level", _rank(levels[region], 2, 3, 5, 11, 17, 20)
        yield "below it", _rank(len(children), 1, 2, 5), any(stocks[region])
        yield "above it", parent > 0, any(stocks[parent]), head > heads[parent]
        yield "in a row", facts.case.thresholds[facts.parents[head]] != SAFE
        yield "number", _rank(head, 2, 256, 512), head == facts.mines - 1
        yield "rank", _rank(sorted(heads).index(head), 2, 9, 17, 20), head == max(heads)
        yield "among", _rank(siblings.index(region), 1, 2, 4), parent > 0
        yield "holds", _rank(sum(self._below[region]), 1, 2, 1 << levels[region], 2**28)
        yield "closed below", any(thresholds[child] == 0 for child in children)
        for other in siblings:
            if other != region:
                same_mine = facts.parents[heads[other]] == facts.parents[head]
                for name, holds in (
                    ("closed", thresholds[other] == 0),
                    ("empty", not any(self._below[other])),
                    ("equal", thresholds[other] == thresholds[region]),
                    ("twin", stocks[other] == stocks[region]),
                    ("roomy", thresholds[other] > sum(self._below[other]) > 0),
                    ("full", 0 < thresholds[other] <= sum(stocks[other])),
                ):
                    if holds:
                        yield "beside", name, other < region, same_mine

    def of_stock(self, region: int, mask: int) -> Iterator[Hashable]:
        _, parents, _, thresholds, stocks = self._facts.regions
        for j, amount in enumerate(stocks[region]):
            if mask >> j & 1:
                demand, inner = self._facts.case.minerals[j].demand, region > 0
                yield "amount", inner, _rank(amount, 1, 2, 2**20, 2**24, 2**27)
                yield "variable", j, _rank(region, 1, 7, 13, 20)
                if amount and inner:
                    yield (
                        "to demand",
                        _rank(amount, demand + 1, 2 * demand + 1, 16 * demand, 1024 * demand),
                    )
                    yield "to above", amount > thresholds[parents[region]] > 0
                    above = stocks[parents[region]]
                    yield "lacking", all(stocks[region][:j]), above[j] > 0, any(above)
                    yield "lacking above", above[j] > 0, any(above), parents[region] > 0

    def of_minerals(self, mask: int) -> Iterator[Hashable]:
        facts = self._facts
        minerals, top = facts.case.minerals, facts.regions.stocks[0]
        for j, mineral in enumerate(minerals):
            if not mask >> j & 1:
                continue
            yield "demand", _rank(mineral.demand, 1, 2, 3, 2**24), _rank(top[j], 1, 2)
            yield "lies", top[j] > 0, self._below[0][j] > top[j], bool(facts.dangerous)
            yield (
                "shop",
                _rank(mineral.supply, 1, mineral.demand, mineral.demand + 1),
                _rank(mineral.price, 1, 2, 2**16, 2**27),
            )
            for k, other in enumerate(minerals):
                for name, holds in (
                    ("unneeded", other.demand == 0),
                    ("covered", top[k] >= other.demand > 0),
                    (
                        "to spare",
                        facts.slack[1 << k] >= facts.capacity.unit and need_of(other) > top[k],
                    ),
                    ("absent", self._below[0][k] == 0),
                    ("oversupplied", other.supply > other.demand),
                    ("free", other.price == 0 < other.supply),
                    ("same demand", other.demand == mineral.demand),
                    ("same need", need_of(other) == need_of(mineral) > 0),
                    ("same price", other.price == mineral.price and other.supply > 0),
                ):
                    if holds and k != j:
                        yield "another is", name, k < j
