"""A boundary: a condition under which a solution was right on every case that was tried.

Each quantity suggests one: "below the least value at which the solution failed". The one that
covers most cases is tried first. A failure within it lowers that edge, and maybe others, and the
search starts over. So a boundary is only ever stated after an attempt to refute it.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain, islice
from typing import NamedTuple

from ..extremes.workload import terms_of
from ..gen.dice import Dice
from ..gen.space import Space
from ..judge.failure import Failure, Inquiry
from ..problem.case import SMALL_MINES, Case
from ..problem.limits import PRICE
from ..problem.text import counted
from ..shrink.passes import PASSES
from ..shrink.refit import refits
from ..solve.facts import Facts
from .quantities import ANSWER, ORDERS, QUANTITIES, Quantity, with_answers_near, written
from .samples import sample_cases, shipped_inputs
from .trials import Trials

_SAMPLES = 150
"""Random cases to begin with. Most false claims fail on one of these."""
_MORE_SAMPLES = 300
"""These are added once a claim has survived the first."""
_SIZES = (4, 6, SMALL_MINES, SMALL_MINES, 30)
"""The most mines of the cases that probe a boundary. Most are small, since those run quickly."""
_FORMS_PER_PASS = 4
"""Each shrinking pass gives so many relatives of the failing case."""
_LEAST_EVIDENCE = 30
"""A claim that covers fewer cases says too little to be made."""
_MOST_EVIDENCE = 450
"""That is fifteen runs. Further cases seldom refute a claim."""
_MOST_LARGE = 24
"""Of the evidence, since each takes long."""
_TRIED_PAST_EDGE = 8
"""So many cases just past the edge show how sharp it is."""
_NEAREST = 12
"""So many cases just below the edge are tried first."""
_MAX_LP_WORK = 40**3
"""A larger case with more work than 40 busy variables would be slow for an exact LP solver."""


class Boundary(NamedTuple):
    sentence: str
    """The boundary in words: what is claimed, and after a colon the runs that bear it out."""
    answer_edge: int | None = None
    passed: Sequence[Case] = ()
    """The cases that the evidence counts as right."""


class _Edge(NamedTuple):
    quantity: Quantity
    at: int


def boundary_of(failure: Failure, inquiry: Inquiry, trials: Trials) -> Boundary | None:
    """If another bug spoils every claim to be right, the claim is about this way of failing."""
    if len(failure.cases) > 1:
        return _between_cases(failure.cases, trials)
    search = _Search(failure, inquiry.space, trials)
    if found := search.order() or search.edge(only_this_way=False):
        return found
    has_other_ways = not set(trials.ways.values()) <= {None, failure.way}
    return search.edge(only_this_way=True) if has_other_ways else None


def _between_cases(cases: Sequence[Case], trials: Trials) -> Boundary | None:
    alone = [outcome for case in dict.fromkeys(cases) for outcome in trials.outcomes([case])]
    if len(alone) < len(set(cases)) or any(way for _, way in alone):
        return None
    return Boundary(
        f"Right on each case in a file of its own: it fails when these {len(cases)} share a file."
    )


class _Search:
    def __init__(self, failure: Failure, space: Space, trials: Trials) -> None:
        self._case, self._way, self._space, self._trials = (
            failure.cases[0],
            failure.way,
            space,
            trials,
        )
        self._dice = Dice("boundary")
        self._fresh = sample_cases(self._dice, space, _SIZES)
        self._values: dict[Case, list[int]] = {}
        trials.ways[self._case] = self._way
        shipped = (cases[0] for cases in shipped_inputs() if len(cases) == 1)
        self._add(
            chain(
                [self._case],
                _relatives(self._dice, self._case),
                shipped,
                islice(self._fresh, _SAMPLES),
            )
        )
        self._has_more_samples = False

    def _add(self, cases: Iterator[Case]) -> None:
        for case in cases:
            if case not in self._values and self._space.holds(case):
                facts = Facts(case)
                is_light = terms_of(case, facts.regions)[-1] <= _MAX_LP_WORK
                if is_light or len(case.stocks) <= SMALL_MINES or case is self._case:
                    self._values[case] = [quantity.of(facts) for quantity in QUANTITIES]

    def _value(self, edge: _Edge, case: Case) -> int:
        return self._values[case][QUANTITIES.index(edge.quantity)]

    def order(self) -> Boundary | None:
        for order in ORDERS:
            ordered = order.applied(self._case)
            if ordered == self._case or any(way for _, way in self._trials.outcomes([ordered])):
                continue
            cases = _limited([order.applied(x) for x in self._values if len(x.tracks) > 1])
            if count := self._right_on_all(cases, only_this_way=False):
                evidence = f"all {count} such cases passed. So did this input, put in that order"
                return Boundary(f"Right whenever {order.words}: {evidence}.", passed=cases)
        return None

    def edge(self, *, only_this_way: bool) -> Boundary | None:
        dropped: set[_Edge] = set()
        while self._trials.has_budget:
            edges = [
                edge for edge in self._edges(only_this_way=only_this_way) if edge not in dropped
            ]
            if not edges:
                return None
            edge = max(edges, key=self._coverage)
            if edge.quantity is ANSWER:
                self._add(with_answers_near(Dice(edge.at), edge.at))
            count = self._right_on_all(self._below(edge), only_this_way=only_this_way)
            if count is not None and not self._has_more_samples:
                self._has_more_samples = True
                self._add(islice(self._fresh, _MORE_SAMPLES))
                continue
            if count and (found := self._stated(edge, count, only_this_way=only_this_way)):
                return found
            dropped.add(edge)
        return None

    def _fails(self, way: str | None, *, only_this_way: bool) -> bool:
        return way == self._way if only_this_way else way is not None

    def _edges(self, *, only_this_way: bool) -> Iterator[_Edge]:
        ways = self._trials.ways
        failing = [
            row
            for case, row in self._values.items()
            if self._fails(ways.get(case), only_this_way=only_this_way)
        ]
        for quantity, values in zip(QUANTITIES, zip(*failing, strict=True), strict=True):
            if at := quantity.edge_for(min(values)):
                yield _Edge(quantity, at)

    def _coverage(self, edge: _Edge) -> int:
        column = QUANTITIES.index(edge.quantity)
        return sum(row[column] < edge.at for row in self._values.values())

    def _below(self, edge: _Edge) -> list[Case]:
        """The likeliest to fail first: those next to the edge, and the failure's relatives."""
        below = [case for case in self._values if self._value(edge, case) < edge.at]
        nearest = sorted(below, key=lambda case: -self._value(edge, case))[:_NEAREST]
        return _limited([*nearest, *below])

    def _right_on_all(self, cases: list[Case], *, only_this_way: bool) -> int | None:
        """None if one fails; 0 if they are too few, or the budget ran out."""
        count = 0
        for _, way in self._trials.outcomes(cases):
            if self._fails(way, only_this_way=only_this_way):
                return None
            count += 1
        return count if count == len(cases) >= _LEAST_EVIDENCE else 0

    def _stated(self, edge: _Edge, count: int, *, only_this_way: bool) -> Boundary | None:
        quantity, at = edge
        past = sorted(
            (x for x in self._values if self._value(edge, x) >= at),
            key=lambda x: self._value(edge, x),
        )
        tried = dict(self._trials.outcomes(past[:_TRIED_PAST_EDGE])) | {self._case: self._way}
        failed = sum(self._fails(way, only_this_way=only_this_way) for way in tried.values())
        if at < quantity.telling_from and failed < len(tried):
            return None
        below, above = quantity.below.format(written(at)), quantity.above.format(written(at))
        past_edge = f"Of {counted(len(tried), 'case')} {above}, {failed} failed."
        if only_this_way:
            claim = f"Never fails in this way when {below}: none of {count} such cases did."
        else:
            claim = f"Right whenever {below}: all {count} such cases passed."
        passed = [] if only_this_way else self._below(edge)
        return Boundary(f"{claim} {past_edge}", at if quantity is ANSWER else None, passed)


def _limited(cases: list[Case]) -> list[Case]:
    """Without repeats, and with few of the large ones, which take long."""
    distinct = list(dict.fromkeys(cases))
    large = [case for case in distinct if len(case.stocks) > 3 * SMALL_MINES]
    skipped = set(large[_MOST_LARGE:])
    return [case for case in distinct if case not in skipped][:_MOST_EVIDENCE]


def _relatives(dice: Dice, case: Case) -> Iterator[Case]:
    """Cases like the failing one, but smaller in some respect."""
    for shift in range(1, 13) if any(mineral.price > 9 for mineral in case.minerals) else ():
        for _ in range(2):
            prices = (
                min(PRICE.high, (x.price >> shift) + dice.between(0, 9)) for x in case.minerals
            )
            shop = zip(case.minerals, prices, strict=True)
            yield replace(case, minerals=tuple(x._replace(price=price) for x, price in shop))
    for reduce in PASSES:
        for form in dice.shuffled(islice(reduce(case), 10 * _FORMS_PER_PASS))[:_FORMS_PER_PASS]:
            yield from (form, *refits(form)[:2])
