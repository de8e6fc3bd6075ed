"""Making a failure smaller: first its cases, then their structure, then their numbers."""

import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from importlib.metadata import version
from itertools import chain, islice

from ..judge.failure import Failure, Inquiry, run_cases
from ..problem.case import Case, dangerous_mines
from ..problem.errors import Error
from ..problem.limits import CASES
from .passes import PASSES, TRADES, pieces_of
from .refit import refits

_MAX_SHRINK_S = 60
"""Shrinking ends here whatever the effort, since a user waits. The best case so far stands."""
_MAX_EFFORT = 1_500_000
"""Shrinking ends after trying so many mines. Unlike seconds, these are the same on any machine."""
_EFFORT_PER_CASE = 40
"""Preparing and solving a case costs about as much as so many of its mines add."""
_EFFORT_PER_TIMEOUT = 25_000
"""Waiting for a timeout costs about as much as trying so many mines."""
_MAX_ROUNDS = 3
"""Lower numbers let the passes go on, and the reverse. They take turns at most so often."""
_STEPS_PER_TURN = 3
"""A pass takes at most so many steps in a row, so that a slow one cannot hold up the others."""
_BATCH_MINES = 4000
"""One run tries smaller forms with up to so many mines in all, so that it stays quick."""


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
    """Shrinks one failure. `best` is the smallest input that was seen to fail in the same way."""

    def __init__(self, failure: Failure, inquiry: Inquiry) -> None:
        self.best = failure
        self._size, self._inquiry, self._space = size_of(failure.cases), inquiry, inquiry.space
        self._known: dict[int, bool] = {hash(failure.cases): True}
        """Whether an input fails, by its hash: thousands of large cases would not fit in memory."""
        self._deadline = time.monotonic() + _MAX_SHRINK_S
        self._effort = 0

    def fails(self, cases: tuple[Case, ...]) -> bool:
        key = hash(cases)
        if key not in self._known:
            usable = self._has_budget() and all(map(self._space.holds, cases))
            found = self._run(cases) if usable else []
            same = next((each for each in found if each.way == self.best.way), None)
            self._known[key] = same is not None
            if same and (size := size_of(cases)) < self._size:
                self.best, self._size = same, size
                self._inquiry.improved(same)
        return self._known[key]

    def isolate(self) -> None:
        """Keep only the cases that the failure needs."""
        cases, at = self.best.cases, self.best.at
        suspects = cases if at is None else [cases[at]]
        if any(self.fails((case,)) for case in suspects):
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
            self._inquiry.warn(
                f"The numbers may not be the smallest, as Hypothesis {version('hypothesis')} "
                f"failed: {type(error).__name__}: {error}. Please report this."
            )

    def _has_budget(self) -> bool:
        return self._effort < _MAX_EFFORT and time.monotonic() < self._deadline

    def _run(self, cases: Sequence[Case]) -> list[Failure]:
        self._effort += sum(len(case.thresholds) + _EFFORT_PER_CASE for case in cases)
        found = run_cases(self._inquiry.runner, cases, self._inquiry.time_s)
        self._effort += _EFFORT_PER_TIMEOUT * any(each.is_timeout for each in found)
        return found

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
        found = [each for each in self._run(self.best.cases * 2) if each.way == self.best.way]
        return len(found) == (1 if self.best.at is None else 2)

    def _try_each(self, forms: Iterable[Case], at: int, *, batched: bool) -> bool:
        cases = self.best.cases
        variants = (variant for form in forms for variant in dict.fromkeys([form, *refits(form)]))
        files = ((*cases[:at], variant, *cases[at + 1 :]) for variant in variants)
        fresh = (
            file for file in files if hash(file) not in self._known and size_of(file) < self._size
        )
        most = max(1, min(CASES.high, _BATCH_MINES // len(cases[at].thresholds))) if batched else 1
        while self._has_budget() and (batch := list(islice(fresh, most))):
            if any(map(self.fails, self._suspects(batch))):
                return True
        return False

    def _suspects(self, files: list[tuple[Case, ...]]) -> list[tuple[Case, ...]]:
        files = [file for file in files if all(map(self._space.holds, file))]
        if len(files) < 2:
            return files
        found = self._run([case for (case,) in files])
        if found and found[0].at is None:
            return files
        wrong = [files[each.at or 0] for each in found if each.way == self.best.way]
        self._known |= {hash(file): False for file in files if file not in wrong}
        return sorted(wrong, key=size_of)


def _fewer(cases: tuple[Case, ...]) -> Iterator[tuple[Case, ...]]:
    for gone in pieces_of(range(len(cases))):
        if len(gone) < len(cases):
            yield tuple(case for at, case in enumerate(cases) if at not in gone)


def shrunk(failure: Failure, inquiry: Inquiry) -> Failure:
    shrinker = Shrinker(failure, inquiry)
    shrinker.isolate()
    shrinker.shrink()
    return shrinker.best
