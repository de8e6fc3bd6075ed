"""The time of a search: how much of it is left, and how much a solution gets done in it."""

import time
from collections.abc import Generator
from contextlib import contextmanager
from dataclasses import dataclass
from math import inf

from .tasks import Tried

_FIRST_SMALL_LIMIT_S = 1.0
"""For a file of small cases, beyond the start."""
_PATIENCE_FACTOR = 4
"""That limit grows by this each time that it has stopped a solution which is merely slow."""


class Clock:
    """Counts the search's own time, and can be stopped for other work."""

    def __init__(self, limit_s: float) -> None:
        self._limit_s = limit_s
        self._started = time.monotonic()
        self._uncounted_s = 0.0
        self._stopped_at: float | None = None

    def restart(self) -> None:
        self._started, self._uncounted_s = time.monotonic(), 0.0

    @property
    def elapsed_s(self) -> float:
        now = time.monotonic() if self._stopped_at is None else self._stopped_at
        return now - self._started - self._uncounted_s

    @property
    def left_s(self) -> float:
        return self._limit_s - self.elapsed_s

    def end_within(self, seconds: float) -> None:
        """Bring the end forward, if more than these seconds are left."""
        self._limit_s = min(self._limit_s, self.elapsed_s + seconds)

    def set_back_to(self, elapsed_s: float) -> None:
        """Leave out the time that has passed since the clock showed `elapsed_s`."""
        self._uncounted_s += self.elapsed_s - elapsed_s

    @contextmanager
    def stopped(self) -> Generator[None, None, None]:
        self._stopped_at = stopped_at = time.monotonic()
        try:
            yield
        finally:
            self._uncounted_s += time.monotonic() - stopped_at
            self._stopped_at = None


@dataclass
class Pace:
    """What the runs so far have shown of the solution's speed."""

    small_limit_s: float = _FIRST_SMALL_LIMIT_S
    """The limit for a file of small cases. It is raised if the solution is merely slow."""
    checked_s: float = 0
    """All that the checked build has taken."""
    least_run_s: float = 0
    """The shortest wait for a run. With less time left, another is not worth starting."""
    _effort: int = 0
    _own_s: float = 0
    """The CPU time for that effort, without the starts."""

    def note(self, tried: Tried, start_s: float) -> None:
        self.checked_s += tried.checked_s
        self.least_run_s = min(self.least_run_s or inf, tried.wall_s)
        self._effort += tried.effort
        self._own_s += max(0, tried.time_s - start_s)

    def wait_longer(self) -> None:
        self.small_limit_s *= _PATIENCE_FACTOR

    def effort_within(self, seconds: float) -> float:
        """Estimate how large a file, counted as `effort_of` does, takes that long."""
        return seconds * self._effort / self._own_s if self._own_s else inf
