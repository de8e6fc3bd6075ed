"""Trying a solution on many inputs in few runs, within a budget."""

import time
from collections.abc import Iterable, Iterator, Sequence
from math import inf

from ..judge.failure import Failure, Inquiry, Way, answer_words, failures_in
from ..problem.case import SMALL_MINES, Case
from ..problem.limits import CASES

_EFFORT_PER_CASE = 40
_EFFORT_PER_RUN = 200
_EFFORT_PER_TIMEOUT = 25_000
"""What preparing a case, starting a run and waiting for a timeout cost, each counted in mines."""
_BATCH_MINES = 4000
"""The mines at which a run is cut off, so that a slow solution still ends in time."""
_PATIENCE_PER_LARGE_CASE = 2
"""A large case may take this many times as long as a small one before it counts as a hang."""


def effort_of(cases: Sequence[Case]) -> int:
    return sum(len(case.thresholds) + _EFFORT_PER_CASE for case in cases)


class Trials:
    """Runs inputs for the shrinker and for the clues, and remembers how each went.

    Its budget is effort, counted in mines, which unlike seconds is the same on any machine. The
    seconds are a last resort, since a user waits. Once either is used up, it starts no more runs.
    """

    def __init__(self, inquiry: Inquiry, effort: int, most_s: float, short_s: float = inf) -> None:
        """A small case that takes longer than `short_s` is taken to hang."""
        self._inquiry, self._effort_left, self._short_s = inquiry, effort, short_s
        self._deadline = time.monotonic() + most_s
        self.spent_s = 0.0
        """The CPU time of the runs, without their starts."""
        self._ways: dict[int, Way | None] = {}
        """By an input's hash, since thousands of large cases would not fit in memory."""

    @property
    def has_budget(self) -> bool:
        return self._effort_left > 0 and time.monotonic() < self._deadline

    def knows(self, cases: tuple[Case, ...]) -> bool:
        return hash(cases) in self._ways

    def way_of(self, cases: tuple[Case, ...]) -> Way | None:
        """How the solution failed on the input; None if it was right, or has not been tried."""
        return self._ways.get(hash(cases))

    def remember(self, cases: tuple[Case, ...], way: Way | None) -> None:
        self._ways[hash(cases)] = way

    def run(self, cases: Sequence[Case]) -> list[Failure]:
        """One run, which is paid for but not remembered."""
        large = sum(len(case.thresholds) > SMALL_MINES for case in cases)
        patience_s = self._short_s * (1 + len(cases) // 10 + _PATIENCE_PER_LARGE_CASE * large)
        answers = answer_words(cases)
        result = self._inquiry.runner(cases, answers, min(self._inquiry.time_s, patience_s))
        found = failures_in(cases, answers, result)
        self.spent_s += max(0, result.time_s - self._inquiry.start_s)
        self._effort_left -= _EFFORT_PER_RUN + effort_of(cases)
        if found and found[0].is_timeout:
            self._effort_left -= _EFFORT_PER_TIMEOUT
        return found

    def outcomes(
        self, cases: Iterable[Case], first_batch: int = CASES.high
    ) -> Iterator[tuple[Case, Way | None]]:
        """How each case goes, in order and lazily: a caller that stops early saves later runs."""
        batch, mines, size = list[Case](), 0, first_batch
        for case in cases:
            if not batch and self.knows((case,)):
                yield case, self.way_of((case,))
                continue
            batch.append(case)
            mines += len(case.thresholds)
            if len(batch) == size or mines > _BATCH_MINES:
                yield from self._tried(batch)
                batch, mines, size = [], 0, CASES.high
                if not self.has_budget:
                    return
        yield from self._tried(batch)

    def _tried(self, batch: Sequence[Case]) -> Iterator[tuple[Case, Way | None]]:
        """A crash does not tell which case caused it, so the batch is halved.

        After a timeout the cases are tried one by one, since each further timeout costs a wait.
        """
        new = [case for case in dict.fromkeys(batch) if not self.knows((case,))]
        if new and self.has_budget:
            found = self.run(new)
            if found and found[0].at is None and len(new) > 1:
                step = 1 if found[0].is_timeout else (len(batch) + 1) // 2
                for start in range(0, len(batch), step):
                    yield from self._tried(batch[start : start + step])
                return
            ways = {failure.at or 0: failure.way for failure in found}
            for at, case in enumerate(new):
                self.remember((case,), ways.get(at))
        yield from ((case, self.way_of((case,))) for case in batch if self.knows((case,)))
