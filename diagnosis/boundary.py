"""A boundary: a condition under which a solution was right on every case that was tried.

Each quantity suggests one: "below the least value at which the solution failed". The one that
covers most cases is tried first. A failure within it lowers that edge, and maybe others, and the
search starts over. A claim that survives is then tried on fresh cases, and only then stated.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain, islice
from typing import Literal, NamedTuple

from ..extremes.workload import terms_of
from ..gen import shapes
from ..gen.choices import Choices
from ..gen.dice import Dice
from ..gen.space import Space
from ..gen.spreading import spread
from ..judge.failure import Failure, Way
from ..mistakes.mistake import Mistake, is_caught
from ..problem.case import SMALL_MINES, Case
from ..problem.limits import PRICE
from ..problem.regions import heads_of
from ..shrink.passes import PASSES
from ..shrink.refit import refits
from ..shrink.trials import Trials
from ..solve.facts import Facts
from .near_miss import FIRST_BATCH
from .quantities import ANSWER, ORDERS, QUANTITIES, with_answers_near
from .samples import sample_cases, shipped_inputs

_SAMPLES = 150
"""Random cases to begin with. Most false claims fail on one of these."""
_FRESH = 200
"""The cases that a claim must then survive, none of which had a part in choosing it."""
_FRESH_DRAWS = 3 * _FRESH
"""The most cases that are drawn to find those."""
_SIZES = (4, 6, SMALL_MINES, SMALL_MINES, 30)
"""The most mines of the cases that probe a boundary. Most are small, since those run quickly."""
_SPREAD_EVERY = 20
"""One fresh case in this many is spread over more mines."""
_FORMS_PER_PASS = 4
"""The relatives of the failing case that each shrinking pass gives."""
_LEAST_EVIDENCE = 30
"""A claim that covers fewer cases says too little to be made."""
_MOST_EVIDENCE = 450
"""That is fifteen runs. Further cases seldom refute a claim."""
_MOST_LARGE = 24
"""The most large cases among the evidence, since each takes long."""
_TRIED_PAST_EDGE = 8
"""The cases just past the edge that show how sharp it is."""
_NEAREST = 12
"""The cases just below the edge that are tried first."""
_MAX_LP_WORK = 40**3
"""A larger case with more work than 40 busy variables would be slow for an exact LP solver."""


class Claim(NamedTuple):
    """Where the solution does not fail."""

    about: Literal["quantity", "order", "own-file"]
    which: int = 0
    """The index in `QUANTITIES` or `ORDERS`."""
    edge: int = 0
    """The quantity stays below it."""

    @property
    def answer_edge(self) -> int | None:
        return self.edge if self.about == "quantity" and QUANTITIES[self.which] is ANSWER else None

    def within(self, case: Case) -> Case | None:
        """The case, or a form of it, of which the claim speaks."""
        if self.about == "order":
            return ORDERS[self.which].applied(case)
        is_below = self.about == "own-file" or QUANTITIES[self.which].of(Facts(case)) < self.edge
        return case if is_below else None


class Boundary(NamedTuple):
    claim: Claim
    cases: int
    """Those within the claim that were tried."""
    is_right: bool = True
    """It passed them all. If not, it failed some in another way, or for another known bug."""
    past_edge: int = 0
    failed_past_edge: int = 0
    """Of the cases just past the edge, how many were tried, and how many failed."""


class BoundarySearch:
    """Takes a shrunk failure, and looks for one boundary.

    It keeps a pool of cases, and tries those that could refute a claim. `ways` tells afterwards
    how each of them went, and `passed` which of them the boundary counts as right.
    """

    def __init__(
        self, failure: Failure, space: Space, trials: Trials, others: Sequence[Mistake | None] = ()
    ) -> None:
        """`others` has an entry for each other bug of the solution: its mistake, if known."""
        self._failure, self._space, self._trials = failure, space, trials
        self._case, self._is_apart = failure.cases[0], bool(others)
        self._other_mistakes = list(filter(None, others))
        self._dice = Dice("boundary")
        self._values: dict[Case, list[int]] = {}
        self._of_others: set[Case] = set()
        """Cases that another bug is known to spoil."""
        self.passed: Sequence[Case] = ()

    @property
    def ways(self) -> dict[Case, Way | None]:
        trials = self._trials
        return {x: trials.way_of((x,)) for x in self._values if trials.knows((x,))}

    def boundary(self) -> Boundary | None:
        """Where other bugs spoil every claim to be right, the claim is about this bug alone."""
        cases = self._failure.cases
        if len(cases) > 1:
            alone = [x for case in dict.fromkeys(cases) for x in self._trials.outcomes([case])]
            is_right = len(alone) == len(set(cases)) and not any(way for _, way in alone)
            return Boundary(Claim("own-file"), len(cases)) if is_right else None
        self._trials.remember(cases, self._failure.way)
        shipped = (each[0] for each in shipped_inputs() if len(each) == 1)
        samples = islice(sample_cases(self._dice, self._space, _SIZES), _SAMPLES)
        self._add(chain(cases, _relatives(self._dice, self._case, self._space), shipped, samples))
        found = self._order() or self._edge()
        if found or self._is_apart:
            return found
        self._is_apart = True
        has_other_ways = any(way and not self._is_this_bug(x, way) for x, way in self.ways.items())
        return self._order() or self._edge() if has_other_ways else None

    def _add(self, cases: Iterable[Case]) -> list[Case]:
        """Returns those that are new, and quick enough to try."""
        added: list[Case] = []
        for case in cases:
            if case not in self._values and self._space.holds(case):
                facts = Facts(case)
                is_light = terms_of(case, facts.regions)[-1] <= _MAX_LP_WORK
                if is_light or len(case.stocks) <= SMALL_MINES or case is self._case:
                    self._values[case] = [quantity.of(facts) for quantity in QUANTITIES]
                    added.append(case)
                    if case != self._case and any(
                        is_caught(x, facts) for x in self._other_mistakes
                    ):
                        self._of_others.add(case)
        return added

    def _is_this_bug(self, case: Case, way: Way | None) -> bool:
        if not self._is_apart or way is None:
            return way is not None
        return way.direction == self._failure.way.direction and case not in self._of_others

    def _fresh(self, claim: Claim) -> list[Case]:
        """New cases within the claim: random ones, and large forms of those that have failed."""
        dice, group = self._dice, self._space.group
        failed = [x for x, way in self.ways.items() if self._is_this_bug(x, way)]

        def drawn() -> Iterator[Case]:
            for at, case in enumerate(sample_cases(dice, self._space, _SIZES)):
                yield case
                if at % _SPREAD_EVERY == 0:
                    how = Choices(total=[dice.any_size(group.max_mines)]).spread(dice, group)
                    yield spread(dice, dice.pick((case, dice.pick(failed))), group, how)
                    yield dice.pick(refits(dice.pick(failed)))

        within = filter(None, map(claim.within, islice(drawn(), _FRESH_DRAWS)))
        return self._add(islice(within, _FRESH))

    def _order(self) -> Boundary | None:
        for claim in (Claim("order", which) for which in range(len(ORDERS))):
            ordered = ORDERS[claim.which].applied(self._case)
            if ordered == self._case or any(way for _, way in self._trials.outcomes([ordered])):
                continue
            cases = [ORDERS[claim.which].applied(x) for x in self._values if len(x.tracks) > 1]
            self._add(cases := _limited(cases))
            if found := self._tested(claim, cases):
                return found
        return None

    def _edge(self) -> Boundary | None:
        dropped: set[Claim] = set()
        while self._trials.has_budget:
            claims = [claim for claim in self._edges() if claim not in dropped]
            if not claims:
                return None
            claim = max(claims, key=self._coverage)
            if claim.answer_edge:
                self._add(with_answers_near(Dice(claim.edge), claim.edge))
            if found := self._tested(claim, self._below(claim)):
                past = [x for x, row in self._values.items() if row[claim.which] >= claim.edge]
                past.sort(key=lambda case: self._values[case][claim.which])
                tried = dict(self._trials.outcomes([self._case, *past[:_TRIED_PAST_EDGE]]))
                failed = sum(self._is_this_bug(*each) for each in tried.items())
                if claim.edge >= QUANTITIES[claim.which].telling_from or failed == len(tried):
                    return found._replace(past_edge=len(tried), failed_past_edge=failed)
            self.passed = ()
            dropped.add(claim)
        return None

    def _edges(self) -> Iterator[Claim]:
        failing = [self._values[x] for x, way in self.ways.items() if self._is_this_bug(x, way)]
        for which, values in enumerate(zip(*failing, strict=True)):
            if edge := QUANTITIES[which].edge_for(min(values)):
                yield Claim("quantity", which, edge)

    def _coverage(self, claim: Claim) -> int:
        return sum(row[claim.which] < claim.edge for row in self._values.values())

    def _below(self, claim: Claim) -> list[Case]:
        """The likeliest to fail first: those next to the edge, and the failure's relatives."""
        below = [case for case, row in self._values.items() if row[claim.which] < claim.edge]
        nearest = sorted(below, key=lambda case: -self._values[case][claim.which])[:_NEAREST]
        return _limited([*nearest, *below])

    def _tested(self, claim: Claim, cases: list[Case]) -> Boundary | None:
        """None if a case refutes the claim, the cases are too few, or the budget runs out."""
        if len(cases) < _LEAST_EVIDENCE or not self._hold(cases):
            return None
        if not self._hold(fresh := self._fresh(claim)):
            return None
        cases = [*cases, *fresh]
        is_right = not any(self._trials.way_of((case,)) for case in cases)
        self.passed = cases if is_right else ()
        return Boundary(claim, len(cases), is_right)

    def _hold(self, cases: list[Case]) -> bool:
        tried = self._trials.outcomes(cases, FIRST_BATCH)
        refuted = any(self._is_this_bug(case, way) for case, way in tried)
        return not refuted and all(self._trials.knows((case,)) for case in cases)


def _limited(cases: list[Case]) -> list[Case]:
    """Without repeats, and with few of the large ones, which take long."""
    distinct = list(dict.fromkeys(cases))
    large = [case for case in distinct if len(case.stocks) > 3 * SMALL_MINES]
    skipped = set(large[_MOST_LARGE:])
    return [case for case in distinct if case not in skipped][:_MOST_EVIDENCE]


def _relatives(dice: Dice, case: Case, space: Space) -> Iterator[Case]:
    """Cases like the failing one, but with another shape or smaller in some respect.

    The shapes tell the count of mines from the length of a way, and from the tracks into a mine.
    """
    heads = heads_of(case)[0]
    yield replace(case, tracks=tuple((u, heads[v]) for u, v in case.tracks))
    for growth in (shapes.star, shapes.path, shapes.binary):
        how = Choices(total=[2 * len(case.stocks)], growth=[growth]).spread(dice, space.group)
        yield spread(dice, case, space.group, how)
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
