"""The time that a repair may take, and what it is doing meanwhile."""

import time
from collections.abc import Callable, Generator
from contextlib import contextmanager

DEFAULT_REPAIR_S = 240
"""Enough for a program on CGAL, whose builds take most of the time. Others end far sooner."""


class OutOfTime(BaseException):
    """Not an `Exception`, which Hypothesis would take for a failure to shrink."""


class Clock:
    """Whoever waits for a worker calls `tick` several times a second."""

    def __init__(self, time_s: float, show: Callable[[float, str], None]) -> None:
        """`show` gets the seconds that have passed, and the activity."""
        self.time_s = time_s
        self.activity = ""
        self._show = show
        self._started = time.monotonic()
        self._reserved_s = 0.0

    @property
    def elapsed_s(self) -> float:
        return time.monotonic() - self._started

    def tick(self) -> None:
        self._show(self.elapsed_s, self.activity)
        if self.elapsed_s > self.time_s - self._reserved_s:
            raise OutOfTime

    @contextmanager
    def reserving(self, share: float) -> Generator[None, None, None]:
        """Keep a share of the whole time for what follows the block."""
        self._reserved_s = share * self.time_s
        try:
            yield
        finally:
            self._reserved_s = 0.0
