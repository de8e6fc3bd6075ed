"""From a file that a solution failed to a finding that can be reported."""

from collections.abc import Callable
from typing import NamedTuple

from ..mistakes.mistake import Mistake
from ..problem.case import Case, Mineral
from ..problem.groups import groups_fitting
from ..problem.limits import SAFE
from ..problem.text import format_answer, format_cases
from ..solve.answers import agreed_answers
from .failure import Failure, Runner, Space, answers_of, run_cases
from .hints import hint_for
from .rounds import SMALL_MINES
from .shrinking import Shrinker

_CONFIRMATIONS = 6
_LEAST_SHORT_LIMIT_S = 0.1
_TRIVIAL = Case((SAFE,), ((0,),), (), (Mineral(0, 0, 0),))


class Finding(NamedTuple):
    verdict: str
    way: str
    input: str
    expected: list[str]
    actual: list[str]
    stderr: str
    groups: list[int]
    flaky: bool
    """It did not fail every time."""
    hint: str | None
    """The name of a mistake in the catalogue."""
    original_mines: int
    interrupted: bool = False
    """The shrinking did not finish."""


class Inquiry(NamedTuple):
    runner: Runner
    space: Space
    time_s: float
    improved: Callable[[Failure], None] = lambda _: None


def finding_of(
    failure: Failure, original: Failure, *, flaky: bool = False, hint: Mistake | None = None
) -> Finding:
    """The expected answers are proved before anybody is told that theirs are wrong."""
    found_in = original.cases if original.at is None else [original.cases[original.at]]
    return Finding(
        failure.result.verdict.value,
        failure.way,
        format_cases(failure.cases),
        [format_answer(answer) for answer in agreed_answers(failure.cases)],
        failure.result.tokens,
        failure.result.stderr,
        [group.number for group in groups_fitting(failure.cases)],
        flaky,
        hint and hint.name,
        max(len(case.thresholds) for case in found_in),
    )


def investigate(failure: Failure, inquiry: Inquiry) -> Finding | None:
    """None if it was a timeout but no hang: the file is only slow, or slow in sum."""
    runner, space, time_s, improved = inquiry
    if failure.is_timeout:
        hang = _smallest_hang(failure, inquiry)
        return hang and finding_of(hang, failure)
    if not run_cases(runner, failure.cases, time_s):
        return finding_of(failure, failure, flaky=True)
    shrinker = Shrinker(failure, runner, space, _patience_s(failure, time_s), improved)
    shrinker.isolate()
    shrinker.shrink()
    best = shrinker.best
    if not all(run_cases(runner, best.cases, time_s) for _ in range(_CONFIRMATIONS)):
        return finding_of(best, failure, flaky=True)
    return finding_of(best, failure, hint=hint_for(best, runner, space, time_s))


def _patience_s(failure: Failure, time_s: float) -> float:
    """A candidate that takes far longer than the failure did is failing in some other way."""
    return min(time_s, 1 + 10 * failure.result.time_s)


def _smallest_hang(failure: Failure, inquiry: Inquiry) -> Failure | None:
    """Shrink under a short limit and confirm under the full one; if that fails, be more patient."""
    runner, space, time_s, improved = inquiry
    start = runner([_TRIVIAL], answers_of([_TRIVIAL]), time_s)
    if start.verdict == failure.result.verdict:
        return Failure((_TRIVIAL,), failure.way, None, start)
    short_s = min(time_s, max(_LEAST_SHORT_LIMIT_S, 3 * start.time_s))
    suspect = _lone_hang(failure, inquiry, short_s) or _joint_hang(failure, inquiry)
    if suspect is None:
        return None
    improved(suspect)
    if len(suspect.cases) > 1:
        short_s = min(time_s, max(short_s, 2 * _summed_time_s(failure, inquiry)))
    while True:
        shrinker = Shrinker(suspect, runner, space, short_s, improved)
        shrinker.isolate()
        shrinker.shrink()
        if confirmed := _timeout(inquiry, shrinker.best.cases, time_s):
            return confirmed
        improved(suspect)
        if short_s == time_s or not _timeout(inquiry, suspect.cases, time_s):
            return None
        short_s = min(time_s, 10 * short_s)


def _timeout(inquiry: Inquiry, cases: tuple[Case, ...], time_s: float) -> Failure | None:
    return next(
        (each for each in run_cases(inquiry.runner, cases, time_s) if each.is_timeout), None
    )


def _lone_hang(failure: Failure, inquiry: Inquiry, short_s: float) -> Failure | None:
    """A case that seems to hang by itself. A large one may be merely slow, so it gets full time."""
    for case in sorted(failure.cases, key=lambda case: len(case.thresholds)):
        is_small = len(case.thresholds) <= SMALL_MINES
        limit_s = min(inquiry.time_s, 10 * short_s) if is_small else inquiry.time_s
        if hang := _timeout(inquiry, (case,), limit_s):
            return hang
    return None


def _summed_time_s(failure: Failure, inquiry: Inquiry) -> float:
    results = (inquiry.runner([case], answers_of([case]), inquiry.time_s) for case in failure.cases)
    return sum(result.time_s for result in results)


def _joint_hang(failure: Failure, inquiry: Inquiry) -> Failure | None:
    """The cases are quick one by one, so something is left over between them."""
    if 2 * _summed_time_s(failure, inquiry) > inquiry.time_s:
        return None
    return _timeout(inquiry, failure.cases, inquiry.time_s)
