"""Making a failure smaller: first its cases, then their structure, then their numbers.

The passes propose smaller forms of a case, the largest change first. A form is taken if it lies
within the space and the solution fails it in the same way. Each form is also tried with its demands
moved to the new limit of the possible, since most failures need that. Once the passes are stuck,
Hypothesis lowers the numbers, which often lets them go on.

Runs cost most, so up to 30 forms share one. A form that fails there is then run alone.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, islice

from ..judge.failure import Failure, Inquiry
from ..problem.case import Case, dangerous_mines
from ..problem.errors import Error
from ..problem.limits import CASES
from .passes import PASSES, TRADES, pieces_of
from .refit import refits
from .trials import Trials

_MAX_SHRINK_S = 60
"""The longest shrinking, whatever the effort, since a user waits. The best case so far stands."""
_MAX_EFFORT = 1_500_000
"""The most mines that shrinking may try, summed over all its runs."""
_MAX_ROUNDS = 3
"""The most turns of lowering numbers and of the passes. Each lets the other go on."""
_STEPS_PER_TURN = 3
"""The most steps of one pass in a row, so that a slow one cannot hold up the others."""
_BATCH_MINES = 4000
"""The most mines of all the smaller forms that are made for one run."""


def size_of(cases: Sequence[Case]) -> tuple[object, ...]:
    """A key by which inputs sort from the easiest to work out by hand to the hardest."""
    rows = (row for case in cases for row in (case.thresholds, *case.stocks, *case.minerals))
    numbers = [number for number in chain.from_iterable(rows) if number > 0]
    return (
        len(cases),
        sum(len(case.thresholds) for case in cases),
        sum(len(case.minerals) for case in cases),
        sum(len(dangerous_mines(case)) for case in cases),
        sum(number.bit_length() for number in numbers if number > 9),
        sum(numbers),
        [case.tracks for case in cases],
    )


class Shrinker:
    """Takes one failure, and tries smaller inputs on the solution.

    `best` is always valid within the inquiry's space, was seen to fail in the same way in a run of
    its own, and is no larger than the first by `size_of`. So it can be stopped at any time.
    """

    def __init__(self, failure: Failure, inquiry: Inquiry) -> None:
        self.best = failure
        self._size, self._inquiry, self._space = size_of(failure.cases), inquiry, inquiry.space
        self._trials = Trials(inquiry, _MAX_EFFORT, _MAX_SHRINK_S)
        self._trials.remember(failure.cases, failure.way)

    def fails(self, cases: tuple[Case, ...]) -> bool:
        size, trials = size_of(cases), self._trials
        if trials.knows(cases) and (size >= self._size or not self._may_fail(cases)):
            return self._may_fail(cases)
        usable = trials.has_budget and all(map(self._space.holds, cases))
        found = trials.run(cases) if usable else []
        same = next((failure for failure in found if failure.way == self.best.way), None)
        trials.remember(cases, same and same.way)
        if same and size < self._size:
            self.best, self._size = same, size
            self._inquiry.improved(same)
        return same is not None

    def _may_fail(self, cases: tuple[Case, ...]) -> bool:
        return not self._trials.knows(cases) or self._trials.way_of(cases) == self.best.way

    def isolate(self) -> None:
        """Keep only the cases that the failure needs."""
        cases = self.best.cases
        if any(self.fails((case,)) for case in self.best.suspects):
            return
        while any(map(self.fails, _fewer(self.best.cases))) and cases != self.best.cases:
            cases = self.best.cases

    def shrink(self) -> None:
        self._run_passes()
        for _ in range(_MAX_ROUNDS):
            self._lower_numbers()
            lowered = self.best
            self.isolate()
            self._run_passes()
            if self.best is lowered:
                return

    def _lower_numbers(self) -> None:
        """This rests on a part of Hypothesis that may change. The passes work without it."""
        try:
            from .lowering import lower

            if self._has_budget():
                lower(self.best.cases, self.fails, self._has_budget)
        except Error:
            raise
        except Exception as error:
            self._inquiry.warn(f"{type(error).__name__}: {error}")

    def _has_budget(self) -> bool:
        return self._trials.has_budget

    def _run_passes(self) -> None:
        batched = self._can_batch()
        while self._has_budget() and (self._turn(PASSES, batched) or self._turn(TRADES, batched)):
            pass

    def _turn(self, passes: Iterable[Callable[[Case], Iterable[Case]]], batched: bool) -> bool:
        """Give each pass a turn. Returns whether any made the failure smaller."""
        before = self.best
        for reduce in passes:
            for at in range(len(self.best.cases)):
                for _ in range(_STEPS_PER_TURN):
                    if not self._try_each(reduce(self.best.cases[at]), at, batched=batched):
                        break
        return before is not self.best

    def _can_batch(self) -> bool:
        """Whether the case fails at any place in a file, so that one run can try many forms."""
        if len(self.best.cases) > 1:
            return False
        found = [
            failure
            for failure in self._trials.run(self.best.cases * 2)
            if failure.way == self.best.way
        ]
        return len(found) == (1 if self.best.at is None else 2)

    def _try_each(self, forms: Iterable[Case], at: int, *, batched: bool) -> bool:
        cases = self.best.cases
        variants = (variant for form in forms for variant in dict.fromkeys([form, *refits(form)]))
        files = ((*cases[:at], variant, *cases[at + 1 :]) for variant in variants)
        fresh = (file for file in files if self._may_fail(file) and size_of(file) < self._size)
        most = max(1, min(CASES.high, _BATCH_MINES // len(cases[at].thresholds))) if batched else 1
        while self._has_budget() and (batch := sorted(islice(fresh, most), key=size_of)):
            if len(batch) > 1:  # one run shows which of them are worth a run of their own
                tried = self._trials.outcomes(case for (case,) in batch if self._space.holds(case))
                batch = ((case,) for case, way in tried if way == self.best.way)
            if any(map(self.fails, batch)):
                return True
        return False


def _fewer(cases: tuple[Case, ...]) -> Iterator[tuple[Case, ...]]:
    for gone in pieces_of(range(len(cases))):
        if len(gone) < len(cases):
            yield tuple(case for at, case in enumerate(cases) if at not in gone)


def shrunk(failure: Failure, inquiry: Inquiry) -> Failure:
    shrinker = Shrinker(failure, inquiry)
    shrinker.isolate()
    shrinker.shrink()
    return shrinker.best
