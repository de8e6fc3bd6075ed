"""From a file that a solution failed to a finding that can be reported."""

from typing import NamedTuple

from ..mistakes.mistake import Mistake
from ..problem.groups import groups_fitting
from ..problem.text import format_answer, format_cases
from ..shrink.failure import Failure, Inquiry, run_cases
from ..shrink.hangs import is_quick, smallest_hang
from ..shrink.shrinker import Shrinker
from ..solve.answers import agreed_answers
from .hints import hint_for

_CONFIRMATIONS = 6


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


def finding_of(
    failure: Failure, original: Failure, *, flaky: bool = False, hint: Mistake | None = None
) -> Finding:
    """The expected answers are proved before anybody is told that theirs are wrong."""
    found_in = original.cases if original.at is None else [original.cases[original.at]]
    return Finding(
        verdict=failure.result.verdict.value,
        way=failure.way,
        input=format_cases(failure.cases),
        expected=[format_answer(answer) for answer in agreed_answers(failure.cases)],
        actual=list(failure.result.tokens),
        stderr=failure.result.stderr,
        groups=[group.number for group in groups_fitting(failure.cases)],
        flaky=flaky,
        hint=hint and hint.name,
        original_mines=max(len(case.thresholds) for case in found_in),
    )


def investigate(failure: Failure, inquiry: Inquiry) -> Finding | None:
    """Shrink, confirm and explain a failure. None for a timeout that turns out to be no hang."""
    runner, space, time_s, improved = inquiry
    if failure.is_timeout:
        if hang := smallest_hang(failure, inquiry):
            return finding_of(hang, failure)
        is_flaky = failure.spent_s >= time_s and is_quick(failure.cases, inquiry)
        return finding_of(failure, failure, flaky=True) if is_flaky else None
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
    """The time limit while shrinking. A run that takes far longer fails for another reason."""
    return min(time_s, 1 + 10 * failure.result.time_s)
