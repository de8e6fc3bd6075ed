"""Trying a solution on many single cases in few runs, and remembering how each went."""

import time
from collections.abc import Iterable, Iterator, Sequence

from ..judge.failure import Runner, run_cases
from ..problem.case import SMALL_MINES, Case
from ..problem.limits import CASES

_FIRST_BATCH = 4
"""The first run has only so many cases, since the caller often stops at the first failure."""
_BATCH_MINES = 3000
"""A run is cut off at about so many mines, so that a slow solution still ends in time."""
_MAX_RUNS = 160
"""After so many runs of the solution no more clues are sought, and those so far are shown."""
_MAX_TIMEOUTS = 30
"""The search for clues also ends after so many timeouts, since each costs a whole wait."""
_MAX_S = 30
"""It ends after so many seconds in any case, since a user is waiting for the report."""
_PATIENCE_PER_LARGE_CASE = 2
"""A large case may take so many times as long as a file of small ones before it counts as a
hang."""


class Trials:
    def __init__(self, runner: Runner, short_s: float, limit_s: float) -> None:
        """A file of small cases that takes longer than `short_s` is taken to hang."""
        self._runner, self._short_s, self._limit_s = runner, short_s, limit_s
        self.ways: dict[Case, str | None] = {}
        """How the solution fails on a case; None if it is right."""
        self._runs = self._timeouts = 0
        self._deadline = time.monotonic() + _MAX_S

    @property
    def has_budget(self) -> bool:
        within = self._runs < _MAX_RUNS and self._timeouts < _MAX_TIMEOUTS
        return within and time.monotonic() < self._deadline

    def outcomes(self, cases: Iterable[Case]) -> Iterator[tuple[Case, str | None]]:
        """In order, and lazily: a caller that stops early saves the later runs."""
        batch, mines, size = list[Case](), 0, _FIRST_BATCH
        for case in cases:
            if case in self.ways and not batch:
                yield case, self.ways[case]
                continue
            batch.append(case)
            mines += len(case.thresholds)
            if len(batch) == size or mines > _BATCH_MINES:
                yield from self._tried(batch)
                batch, mines, size = [], 0, CASES.high
                if not self.has_budget:
                    return
        yield from self._tried(batch)

    def _tried(self, batch: Sequence[Case]) -> Iterator[tuple[Case, str | None]]:
        """A crash or a hang does not tell which case caused it, so the batch is halved."""
        new = [case for case in dict.fromkeys(batch) if case not in self.ways]
        if new and self.has_budget:
            found = run_cases(self._runner, new, self._patience_s(new))
            self._runs += 1
            self._timeouts += any(each.is_timeout for each in found)
            if found and found[0].at is None and len(new) > 1:
                yield from self._tried(batch[: len(batch) // 2])
                yield from self._tried(batch[len(batch) // 2 :])
                return
            self.ways |= dict.fromkeys(new) | {new[each.at or 0]: each.way for each in found}
        yield from ((case, self.ways[case]) for case in batch if case in self.ways)

    def _patience_s(self, cases: Sequence[Case]) -> float:
        large = sum(len(case.thresholds) > SMALL_MINES for case in cases)
        times = 1 + len(cases) // 10 + _PATIENCE_PER_LARGE_CASE * large
        return min(self._limit_s, self._short_s * times)
