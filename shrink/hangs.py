"""Telling a hang from slowness, and shrinking it without waiting for the full limit each time."""

from ..judge.failure import Failure, Inquiry, answer_words, failures_in, run_cases
from ..judge.run_result import Verdict
from ..problem.case import SMALL_MINES, Case
from .shrinker import shrunk

_SMALL_ENOUGH_MINES = 4
"""A hang on this few mines can be followed by hand, and is not worth more slow runs."""
_PATIENCE = 10
"""If the short limit proves too short, it is multiplied by this."""


def smallest_hang(failure: Failure, inquiry: Inquiry) -> Failure | None:
    """Shrink a timeout to an input that still exceeds the limit. None if the solution is only slow.

    Shrinking goes on under a short limit. If its result then ends within the full one, and still
    has many mines, the time merely grows with the size.
    """
    # Only what a run takes beyond the start can be a loop.
    inquiry = inquiry._replace(time_s=inquiry.time_s + inquiry.short_s)
    hang, short_s = _suspect(failure, inquiry)
    while hang:
        trail = _trail(hang, inquiry, min(short_s, inquiry.time_s))
        is_small = all(len(case.thresholds) <= SMALL_MINES for case in trail[-1].cases)
        if is_small:
            inquiry.suspected(trail[-1])
        # The last steps may be merely slow. Those end soon, so going back is cheap.
        steps = reversed(trail) if is_small else trail[-1:]
        hang = next(
            filter(None, (_timeout(inquiry, step.cases, inquiry.time_s) for step in steps)), None
        )
        if hang and (hang.cases == trail[-1].cases or _mines(hang) <= _SMALL_ENOUGH_MINES):
            break
        if short_s >= inquiry.time_s:
            break
        short_s *= _PATIENCE
    return hang


def is_quick(cases: tuple[Case, ...], inquiry: Inquiry) -> bool:
    """Whether the cases now take under a quarter of the limit, so that a timeout was a fluke."""
    return _timeout(inquiry, cases, inquiry.time_s / 4) is None


def _mines(failure: Failure) -> int:
    return sum(len(case.thresholds) for case in failure.cases)


def _trail(suspect: Failure, inquiry: Inquiry, short_s: float) -> list[Failure]:
    """Shrink under a short time limit, and return every step, the given failure first."""
    trail = [suspect]

    def improved(smaller: Failure) -> None:
        trail.append(smaller)
        inquiry.improved(smaller)

    shrunk(suspect, inquiry._replace(time_s=short_s, improved=improved))
    return trail


def _timeout(inquiry: Inquiry, cases: tuple[Case, ...], time_s: float) -> Failure | None:
    return next(
        (failure for failure in run_cases(inquiry.runner, cases, time_s) if failure.is_timeout),
        None,
    )


def _suspect(failure: Failure, inquiry: Inquiry) -> tuple[Failure | None, float]:
    """A case that times out alone, and a short limit to shrink it under.

    There is none once the cases that end explain half of the file's time. If all are quick,
    something may be left over between them.
    """
    summed_s = inquiry.start_s
    for case in sorted(failure.cases, key=lambda case: len(case.thresholds)):
        is_small = len(case.thresholds) <= SMALL_MINES
        limit_s = min(inquiry.time_s, _PATIENCE * inquiry.short_s) if is_small else inquiry.time_s
        answers = answer_words([case])
        result = inquiry.runner([case], answers, limit_s)
        failures = failures_in([case], answers, result)
        if failures and failures[0].is_timeout:
            return failures[0], inquiry.short_s
        summed_s += max(0, result.time_s - inquiry.start_s)
        if 2 * summed_s > failure.spent_s:
            return None, 0
    return _suspect_between_cases(failure, inquiry, max(inquiry.short_s, 2 * summed_s))


def _suspect_between_cases(
    failure: Failure, inquiry: Inquiry, short_s: float
) -> tuple[Failure | None, float]:
    """The file's first cases are run, twice as many each time, to see if the time rises evenly."""
    for count in (2**step for step in range(1, len(failure.cases).bit_length())):
        cases = failure.cases[:count]
        result = inquiry.runner(cases, answer_words(cases), failure.spent_s)
        if result.verdict == Verdict.TIME_LIMIT:
            break
        if 3 * (result.time_s - inquiry.start_s) > failure.spent_s - inquiry.start_s:
            return None, 0
    return failure, short_s
