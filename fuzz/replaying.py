"""Running a file that is said to fail: one that is given to `shrink`, or a saved finding."""

import time
from collections.abc import Sequence

from ..judge.failure import Failure, run_cases
from ..problem.case import Case
from .corpus import SavedFinding
from .coverage import Fate
from .subjects import CHECKED_LIMIT_S, Subject

_TRIES = 12
"""The runs of a file that may fail only at times. A bug of every other run slips by 1 in 4,000."""
_TRIES_S = 5
"""It stops sooner if that takes longer than this."""


def run_until_it_fails(
    subject: Subject, cases: Sequence[Case], limit_s: float, most_runs: int = _TRIES
) -> tuple[int, list[Failure]]:
    """Return the number of runs that were made, and the failures of the last."""
    runs, deadline = 0, time.monotonic() + _TRIES_S
    while True:
        runs += 1
        failures = run_cases(subject.run, cases, limit_s)
        if failures and not subject.confirms(failures[0], limit_s):
            continue
        if failures or runs >= most_runs or time.monotonic() > deadline:
            return runs, failures


def run_checked(subject: Subject, cases: Sequence[Case], limit_s: float) -> list[Failure]:
    return run_cases(subject.check, cases, CHECKED_LIMIT_S * max(1, limit_s))


def fate_of(saved: SavedFinding, subject: Subject, limit_s: float) -> tuple[Fate, list[Failure]]:
    """Try a saved finding in the way in which it once failed."""
    _, failures = run_until_it_fails(subject, saved.cases, limit_s, _TRIES if saved.is_flaky else 1)
    if not failures and saved.is_undefined:
        if not subject.can_check(waiting=True):
            return Fate.UNCHECKED, []
        failures = run_checked(subject, saved.cases, limit_s)
    return Fate.FAILS if failures else Fate.PASSES, failures
