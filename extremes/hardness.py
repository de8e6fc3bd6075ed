"""How hard a case's core is, measured from the case and its certificate alone.

There are two ways to get a case right without solving it. One is to find the set of minerals that
falls short by looking at only some sets or cuts. The other is to find a plan by taking what is at
hand and mending it a little. So an impossible case is hard if just one set falls short, nothing
simple points to that set, and its cut is like no other. A possible case is hard if a plan that is
made mineral by mineral must undo what it did, along a long chain of other minerals.

Each way of being hard is a *mark*. No case has them all, since a set that is hidden from its
subsets is seldom hidden from its supersets too. So a part gets several hard cores, each chosen for
the marks, and pairs of marks, that the others lack.
"""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import combinations
from typing import NamedTuple

from ..problem.case import need_of
from ..solve.cuts import dearest_first
from ..solve.facts import Facts
from .certificates import cut_of, hauled_amounts, members_of
from .rerouting import Rerouting

_LONG_CHAIN = 2
"""A plan that must move this many minerals for one other is past any single exchange."""
_WIDE_CUT = 4
"""Cuts of fewer mines are few enough to be tried one by one."""
_DESCENTS = (1, 2, 3, 4, 6)
"""The counts of dangerous mines through which a chain takes stock back that each earn a mark."""


def is_hard(facts: Facts) -> bool:
    """Tell whether neither the plain bounds nor a greedy plan with one exchange settle the case."""
    count = len(facts.case.minerals)
    if facts.answer is None:
        return len(facts.short_sets) == 1 and 1 < facts.short_sets[0].bit_count() < count
    if facts.hauled <= _LONG_CHAIN or len(facts.dangerous) < _LONG_CHAIN:
        return False
    return _undoing(facts, range(count)).exchanges >= _LONG_CHAIN


def marks_of(facts: Facts) -> list[str]:
    """List the ways in which the case is hard."""
    if facts.answer is not None:
        return list(_plan_marks(facts))
    if len(facts.short_sets) > 1:
        return []
    short = facts.short_sets[0]
    return [f"a set of {short.bit_count()}", *_set_marks(facts, short), *_cut_marks(facts, short)]


def _set_marks(facts: Facts, short: int) -> Iterator[str]:
    """Say how well the other sets hide the one that falls short."""
    slack, everything = facts.slack, len(facts.slack) - 1
    singles = [1 << mineral for mineral in members_of(everything)]
    if not any(_leads_to(short, slack, single, adds=True, removes=False) for single in singles):
        yield "hidden from its subsets"
    if not _leads_to(short, slack, everything, adds=False, removes=True):
        yield "hidden from its supersets"
    starts = (*singles, everything)
    if not any(_leads_to(short, slack, start, adds=True, removes=True) for start in starts):
        yield "hidden behind other low points"
    ranks = [_ranks_of(short, ranking) for ranking in _rankings(facts)]
    if all(places[-1] >= len(places) for places in ranks):
        yield "first in no ranking"
    if all(places[-1] - places[0] >= len(places) for places in ranks[:2]):
        yield "apart in the rankings by tightness"
    if short not in _sets_of_branches(facts):
        yield "held by no branch"
    alone = facts.capacity.of_set
    for first, second in combinations(members_of(short), 2):
        if alone[1 << first | 1 << second] == alone[1 << first] + alone[1 << second]:
            yield "with a pair that does not compete"
            break


def _leads_to(goal: int, slack: Sequence[int], start: int, *, adds: bool, removes: bool) -> bool:
    """Tell whether going on to the tightest neighbouring set, again and again, reaches the goal.

    A walk that may both add and remove minerals ends where no neighbour is tighter.
    """
    bits, current = [1 << mineral for mineral in members_of(len(slack) - 1)], start
    while current != goal:
        neighbours: list[int] = []
        for bit in bits:
            if (removes if current & bit else adds) and current != bit:
                neighbours.append(current ^ bit)
        if not neighbours:
            return False
        tightest = min(neighbours, key=slack.__getitem__)
        if adds and removes and slack[tightest] >= slack[current]:
            return False
        current = tightest
    return True


def _rankings(facts: Facts) -> list[list[int]]:
    """Give each mineral a key by each plain measure of its scarcity. The least key is scarcest."""
    rankings: list[list[int]] = [[], [], [], [], []]
    for index, mineral in enumerate(facts.case.minerals):
        need, alone = need_of(mineral), facts.capacity.of_set[1 << index]
        keys = (
            -(need << 64) // (alone + 1),
            facts.slack[1 << index],
            -need,
            facts.regions.stocks[0][index] - need,
            -mineral.price,
        )
        for ranking, key in zip(rankings, keys, strict=True):
            ranking.append(key)
    return rankings


def _ranks_of(minerals: int, keys: Sequence[int]) -> list[int]:
    """Return the places that these minerals take in the order of the keys, from the first."""
    order = sorted(range(len(keys)), key=keys.__getitem__)
    return [place for place, mineral in enumerate(order) if minerals >> mineral & 1]


def _sets_of_branches(facts: Facts) -> set[int]:
    """Collect, for each branch of the tree, the minerals in it and those that depend on it."""
    regions, unit = facts.regions, facts.capacity.unit
    below: list[list[int]] = []
    for stock, level in zip(regions.stocks, regions.levels, strict=True):
        below.append([amount * unit >> level for amount in stock])
    for region in reversed(facts.dangerous):
        for mineral, amount in enumerate(below[region]):
            below[regions.parents[region]][mineral] += amount
    sets: set[int] = set()
    for branch in below:
        held = depending = 0
        for index, mineral in enumerate(facts.case.minerals):
            if branch[index]:
                held |= 1 << index
            if below[0][index] - branch[index] < need_of(mineral) * unit:
                depending |= 1 << index
        sets.update((held, depending))
    return sets


def _cut_marks(facts: Facts, short: int) -> Iterator[str]:
    """Say how unlike the plain cuts the one is that holds the short set back."""
    regions, everything = facts.regions, len(facts.slack) - 1
    full = set(cut_of(regions, short).full)
    if len(full) >= _WIDE_CUT:
        yield "a wide cut"
    if len({regions.levels[region] for region in full}) > 1:
        yield "a cut over several levels"
    plain_sets = [everything, *(1 << mineral for mineral in members_of(short))]
    if all(len(full ^ set(cut_of(regions, plain).full)) > 1 for plain in plain_sets):
        yield "a cut far from those of one mineral and of all"
    filled_by_pairs: set[int] = set()
    for first, second in combinations(members_of(short), 2):
        filled_by_pairs.update(cut_of(regions, 1 << first | 1 << second).full)
    if full - filled_by_pairs:
        yield "a mine that no pair fills"


class _Undoing(NamedTuple):
    """The most that one chain had to undo, while a plan was made."""

    exchanges: int
    descents: int
    exchanges_for_savings: int
    """Those that came after the needs were met, and only lowered the price."""


def _undoing(facts: Facts, order: Sequence[int], *, last_first: bool = False) -> _Undoing:
    """Haul the needs in this order of the minerals, and then whatever lowers the price."""
    plan, minerals = Rerouting(facts, last_first=last_first), facts.case.minerals
    exchanges = descents = for_savings = 0
    for mineral in order:
        for chain in plan.haul(mineral, need_of(minerals[mineral]) * facts.capacity.unit):
            exchanges = max(exchanges, chain.exchanges)
            descents = max(descents, chain.descents)
    best = hauled_amounts(facts)
    for mineral in dearest_first(minerals):
        if not minerals[mineral].price:
            break
        for chain in plan.haul(mineral, best[mineral]):
            for_savings = max(for_savings, chain.exchanges)
            descents = max(descents, chain.descents)
    return _Undoing(max(exchanges, for_savings), descents, for_savings)


def _plan_marks(facts: Facts) -> Iterator[str]:
    """Say how much must be undone. That depends above all on which mineral is hauled last."""
    count = len(facts.case.minerals)

    @cache
    def with_last(last: int, *, last_first: bool = False) -> _Undoing:
        return _undoing(facts, [*range(last + 1, count), *range(last + 1)], last_first=last_first)

    in_order = with_last(count - 1)
    if in_order.exchanges < _LONG_CHAIN:
        return
    most_spare = max(range(count), key=lambda mineral: facts.slack[1 << mineral])
    in_reverse = with_last(count - 1, last_first=True)
    exchanges = {
        "in the order of the input": in_order.exchanges,
        "with the scarce minerals first": with_last(most_spare).exchanges,
        "in either order of the regions": min(in_order.exchanges, in_reverse.exchanges),
        "to lower the price": in_order.exchanges_for_savings,
    }
    for how, most in exchanges.items():
        for length in range(_LONG_CHAIN, most + 1):
            yield f"{length} exchanges {how}"
    if all(with_last(last).exchanges >= _LONG_CHAIN for last in range(count)):
        yield "a long chain whichever mineral is last"
        if all(with_last(last, last_first=True).exchanges >= _LONG_CHAIN for last in range(count)):
            yield "a long chain in every order that was tried"
    for length in _DESCENTS:
        if in_order.descents >= length:
            yield f"stock taken back through {length} mines"
