"""Telling a hang from slowness, and shrinking it without waiting for the full limit each time."""

from ..judge.failure import TRIVIAL_CASE, Failure, Inquiry, answer_words, run_cases
from ..judge.verdicts import Verdict
from ..problem.case import SMALL_MINES, Case
from .shrinker import shrunk

_LEAST_SHORT_LIMIT_S = 0.05
"""Below this, the noise of starting a process would pass for a hang."""
_LONGEST_START_S = 1
"""The wait for a program's start ends here, since it may hang on every input."""
_SMALL_ENOUGH_MINES = 4
"""A hang on so few mines can be followed by hand, and is not worth more slow runs."""


def smallest_hang(failure: Failure, inquiry: Inquiry) -> Failure | None:
    """Shrink a timeout to a small input that exceeds the full limit. None if it is only slow."""
    start = inquiry.runner([TRIVIAL_CASE], answer_words([TRIVIAL_CASE]), inquiry.time_s)
    if start.verdict == failure.result.verdict:
        return Failure((TRIVIAL_CASE,), failure.way, None, start)
    short_s = _short_after(start.time_s)
    hang = _lone_hang(failure, inquiry, short_s)
    if hang is None:
        # If the cases are quick one by one, something must be left over between them.
        summed_s = _summed_time_s(failure, inquiry)
        hang = failure if 2 * summed_s <= inquiry.time_s else None
        short_s = max(short_s, 2 * summed_s)
    while hang:
        trail = _trail(hang, inquiry, min(short_s, inquiry.time_s))
        inquiry.suspected(trail[-1])
        # The last steps may be merely slow. Those end soon, so going back is cheap.
        confirmed = (_timeout(inquiry, step.cases, inquiry.time_s) for step in reversed(trail))
        hang = next(filter(None, confirmed), None)
        if hang and (hang.cases == trail[-1].cases or _mines(hang) <= _SMALL_ENOUGH_MINES):
            break
        if short_s >= inquiry.time_s:
            break
        short_s *= 10
    return hang


def short_limit_s(inquiry: Inquiry) -> float:
    """Long enough for any small case, unless the solution hangs on it."""
    limit_s = min(inquiry.time_s, _LONGEST_START_S)
    start = inquiry.runner([TRIVIAL_CASE], answer_words([TRIVIAL_CASE]), limit_s)
    return _short_after(0 if start.verdict == Verdict.TIME_LIMIT else start.time_s)


def _short_after(start_s: float) -> float:
    return max(_LEAST_SHORT_LIMIT_S, 3 * start_s)


def is_quick(cases: tuple[Case, ...], inquiry: Inquiry) -> bool:
    """Whether the cases now take under a quarter of the limit, so that a timeout was a fluke."""
    return _timeout(inquiry, cases, inquiry.time_s / 4) is None


def _mines(failure: Failure) -> int:
    return sum(len(case.thresholds) for case in failure.cases)


def _trail(suspect: Failure, inquiry: Inquiry, short_s: float) -> list[Failure]:
    """Shrink under a short time limit, and return every step, the given failure first."""
    trail: list[Failure] = []

    def improved(smaller: Failure) -> None:
        trail.append(smaller)
        inquiry.improved(smaller)

    improved(suspect)
    shrunk(suspect, inquiry._replace(time_s=short_s, improved=improved))
    return trail


def _timeout(inquiry: Inquiry, cases: tuple[Case, ...], time_s: float) -> Failure | None:
    return next(
        (each for each in run_cases(inquiry.runner, cases, time_s) if each.is_timeout), None
    )


def _lone_hang(failure: Failure, inquiry: Inquiry, short_s: float) -> Failure | None:
    """Find one case that times out alone. A large one may be merely slow, so it gets full time."""
    for case in sorted(failure.cases, key=lambda case: len(case.thresholds)):
        is_small = len(case.thresholds) <= SMALL_MINES
        limit_s = min(inquiry.time_s, 10 * short_s) if is_small else inquiry.time_s
        if hang := _timeout(inquiry, (case,), limit_s):
            return hang
    return None


def _summed_time_s(failure: Failure, inquiry: Inquiry) -> float:
    results = (
        inquiry.runner([case], answer_words([case]), inquiry.time_s) for case in failure.cases
    )
    return sum(result.time_s for result in results)
