"""The variety of a part: in how many different situations a single unit decides an answer.

A solver that simplifies the tree, or has a branch for a plain class of cases, is wrong only in some
situation, and then mostly by a unit or less. Nobody can list all such solvers, but the situations
can be described. Each dangerous mine on or above the deciding cut has plain properties: it is a
leaf, its region is empty, its threshold is odd, it holds back less than a unit. So has the case as
a whole. A *trait* is a pair of such properties, together with whether a gain or a loss would show.

A part is more varied the more traits its cases have between them. Traits are only ever counted, so
the order in which a set holds them has no effect on what is built.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import combinations
from typing import TypeAlias

from ..problem.case import Answer, need_of
from ..problem.limits import MINES
from ..problem.regions import inflows_of
from ..solve.facts import Facts
from .certificates import Cut, DecidingSet, cut_of, deciding_set, members_of
from .features import Feature

Trait: TypeAlias = tuple[str, ...]

_SINGLE_WEIGHT = 6
"""A property that a part has never seen is worth this many new pairs of known ones."""
_REMEMBERED = 4096
"""The lists of properties whose pairs are kept. Most mines are like some earlier one."""


@lru_cache(_REMEMBERED)
def pairs_of(kind: str, properties: tuple[str, ...]) -> frozenset[Trait]:
    """Make a trait of each property, and of each two."""
    distinct = sorted(set(properties))
    singles = [(kind, name) for name in distinct]
    return frozenset([*singles, *((kind, *pair) for pair in combinations(distinct, 2))])


def weight_of(traits: Iterable[Trait]) -> int:
    return sum(_SINGLE_WEIGHT if len(trait) == 2 else 1 for trait in traits)


def band_traits(features: Mapping[Feature, int], answer: Answer) -> set[Trait]:
    """Place a case in narrow bands of each feature, each twice as wide as the one two before.

    A part that has both answers in many such bands has no long run of one answer, whichever
    feature it is sorted by. So it does not matter where a guesser puts the edges of a band.
    """
    kind = "impossible" if answer is None else "possible"
    traits: set[Trait] = set()
    for feature, value in features.items():
        band = (value * value).bit_length() if value <= MINES.high else value.bit_length() + 10
        traits.add((kind, f"{feature.name} {band}"))
    return traits


def traits_of(facts: Facts) -> set[Trait]:
    """Collect the traits of a case's core. A case that is not tight has none."""
    deciding = deciding_set(facts)
    if deciding is None:
        return set()
    cut, traits = cut_of(facts.regions, deciding.minerals), set[Trait]()
    changes = _changes_that_show(facts)
    classes, reasons = tuple(_classes(facts)), tuple(_reasons(facts, deciding, cut))
    for change in changes:
        for reason in reasons:
            traits |= pairs_of(f"{change} {reason}", classes)
    tree = _Tree(facts, cut)
    for region in (*cut.full, *cut.open[1:]):
        if not cut.inflows[region]:
            continue
        state = "full" if region in cut.full else "open"
        properties = (*tree.place(region), *tree.threshold(region), *tree.load(region))
        for change in changes:
            if tree.shows(change, region, deciding.slack):
                traits |= pairs_of(f"{change} at a mine that is {state}", properties)
    return traits


def _changes_that_show(facts: Facts) -> Sequence[str]:
    """A price changes either way. `Impossible!` only shows a gain, and a price of 0 only a loss."""
    if facts.answer is None:
        return ["a gain"]
    return ["a gain", "a loss"] if facts.answer else ["a loss"]


def _classes(facts: Facts) -> Iterator[str]:
    """Name the plain classes of the case, for which a solver may have a branch of its own."""
    dangerous, depth = len(facts.dangerous), max(facts.regions.levels)
    minerals = facts.case.minerals
    yield f"{min(len(minerals), 3)} minerals"
    if dangerous <= 2:
        yield f"{dangerous} dangerous mines"
    if dangerous >= 2:
        yield "side by side" if depth == 1 else "in a chain" if depth == dangerous else "forked"
    on_sale = [mineral for mineral in minerals if mineral.supply]
    if not on_sale:
        yield "sold out"
    elif not any(mineral.price for mineral in on_sale):
        yield "all free"
    elif len({mineral.price for mineral in on_sale}) == 1:
        yield "one price"
    elif not any(map(need_of, minerals)):
        yield "the shop has everything"


def _reasons(facts: Facts, deciding: DecidingSet, cut: Cut) -> Iterator[str]:
    """Say what a solver must get right for the deciding set."""
    regions, size = facts.regions, deciding.minerals.bit_count()
    yield "in one mineral" if size == 1 else "in several minerals"
    if size < len(facts.case.minerals):
        yield "in only some minerals"
    if -facts.capacity.unit < deciding.slack < 0:
        yield "of a fraction"
    for region in cut.full:
        if regions.thresholds[region] % 2:
            yield "at an odd threshold"
        if size > 1:
            yield "where minerals compete"
        if regions.levels[region] > 1:
            yield "at a nested threshold"
        if not any(regions.stocks[region]):
            yield "at a threshold above all its stock"
    for region in cut.open[1:]:
        if cut.inflows[region] % (2 * facts.capacity.unit):
            yield "where halving leaves a fraction"


class _Tree:
    """Describes the dangerous mines of one case. Amounts are in the capacity's unit."""

    def __init__(self, facts: Facts, cut: Cut) -> None:
        self._regions, self._unit, self._cut = facts.regions, facts.capacity.unit, cut
        self._inflows = inflows_of(facts.regions, self._unit)
        """Of all minerals together."""
        self._demands = sum(mineral.demand for mineral in facts.case.minerals)
        self._children: list[list[int]] = [[] for _ in self._inflows]
        self._held: list[int] = []
        """The minerals of each region, as a bit mask."""
        for region, stock in enumerate(facts.regions.stocks):
            self._held.append(sum(1 << mineral for mineral, amount in enumerate(stock) if amount))
            if region:
                self._children[facts.regions.parents[region]].append(region)

    def shows(self, change: str, region: int, slack: int) -> bool:
        """Tell whether the answer changes if one unit more, or less, comes through this mine."""
        regions = self._regions
        amount = self._unit
        if change == "a loss":
            return amount >> regions.levels[region] > slack
        if region in self._cut.full:
            held_back = self._cut.inflows[region] - regions.thresholds[region] * self._unit
            amount, region = min(amount, held_back) // 2, regions.parents[region]
        while region:
            room = regions.thresholds[region] * self._unit - self._cut.inflows[region]
            amount, region = min(amount, room) // 2, regions.parents[region]
        return amount >= max(1, -slack)

    def place(self, region: int) -> Iterator[str]:
        """Describe a region and its neighbours."""
        held, children = self._held, self._children[region]
        parent = self._regions.parents[region]
        yield f"{min(len(children), 3)} children"
        yield f"{min(len(members_of(held[region])), 2)} minerals of its own"
        if any(self._children[child] for child in children):
            yield "grandchildren"
        if parent and held[parent]:
            yield "below a stocked region"
        elif parent:
            yield "alone below an empty region" if self._is_alone(region) else "below a junction"
        for sibling in self._children[parent]:
            if sibling == region:
                continue
            is_alike = (sibling in self._cut.full) == (region in self._cut.full)
            state = "alike" if is_alike else "unlike"
            if self._regions.thresholds[sibling] == self._regions.thresholds[region]:
                yield f"an {state} sibling with its threshold"
            if held[sibling] == held[region] and not self._children[sibling] and not children:
                is_crowded = self._inflows[sibling] > self._regions.thresholds[sibling] * self._unit
                yield f"an {state} {'crowded' if is_crowded else 'roomy'} leaf with its minerals"

    def _is_alone(self, region: int) -> bool:
        return len(self._children[self._regions.parents[region]]) == 1

    def threshold(self, region: int) -> Iterator[str]:
        """Describe a threshold by the numbers with which a solver might compare it."""
        regions, unit = self._regions, self._unit
        threshold, parent = regions.thresholds[region], regions.parents[region]
        if threshold <= 1:
            yield f"a threshold of {threshold}"
        elif threshold % 2:
            yield "an odd threshold"
        if parent and threshold >= regions.thresholds[parent]:
            yield "no narrower than its parent"
        if threshold >= 2 * self._demands:
            yield "wider than twice the demands"
        if min(self._inflows[region], threshold * unit) >> regions.levels[region] < unit:
            yield "less than a unit arrives"

    def load(self, region: int) -> Iterator[str]:
        """Say how much of all minerals a threshold holds back, and where that comes from."""
        regions, unit = self._regions, self._unit
        threshold = regions.thresholds[region]
        excess = self._inflows[region] - threshold * unit
        if excess <= 0:
            yield "nothing to spare" if excess > -unit else "room for everything"
            return
        if excess <= unit:
            yield "holds back a unit" if excess == unit else "holds back a fraction"
        own = sum(regions.stocks[region])
        from_children = 0
        for child in self._children[region]:
            from_children += min(sum(regions.stocks[child]), regions.thresholds[child])
        if own >= threshold:
            yield "filled by its own region"
        elif 2 * own + from_children > 2 * threshold:
            yield "filled with its children"
        else:
            yield "filled only from further down"
