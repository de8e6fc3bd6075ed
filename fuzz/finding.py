"""From a file that a solution failed to a finding that can be reported."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..diagnosis.boundary import boundary_of
from ..diagnosis.hints import hint_for, hint_from_answer_edge
from ..diagnosis.near_miss import near_miss_of
from ..diagnosis.trials import Trials
from ..judge.failure import Failure, Inquiry, run_cases
from ..judge.verdicts import Verdict
from ..problem.case import SMALL_MINES, Case
from ..problem.groups import groups_fitting
from ..problem.text import format_answer, format_cases
from ..shrink.hangs import is_quick, short_limit_s, smallest_hang
from ..shrink.shrinker import Shrinker, size_of
from ..solve.answers import agreed_answers
from ..validate.reading import parse

_CONFIRMATIONS = 6
_LARGE_NUMBER = 2**15


class Finding(NamedTuple):
    verdict: str
    way: str
    input: str
    expected: list[str]
    actual: list[str]
    stderr: str
    groups: list[int]
    original_mines: int
    flaky: bool = False
    """It did not fail every time."""
    hint: str | None = None
    """The name of a mistake in the catalogue."""
    interrupted: bool = False
    """The shrinking did not finish."""
    near_miss: str | None = None
    """An input, much like the failing one, that the solution passes."""
    near_miss_change: str | None = None
    boundary: str | None = None
    location: str | None = None
    """For a crash or a hang, the line of the solution's own source."""
    warning: str | None = None
    """What went wrong on our side."""


def finding_of(failure: Failure, original: Failure) -> Finding:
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
        original_mines=max(len(case.thresholds) for case in found_in),
        location=failure.result.location,
    )


def investigate(failure: Failure, inquiry: Inquiry) -> Finding | None:
    """Shrink, confirm and explain a failure. None for a timeout that turns out to be no hang."""
    warnings: list[str] = []
    inquiry = inquiry._replace(warn=warnings.append)
    runner, time_s = inquiry.runner, inquiry.time_s
    if failure.is_timeout:
        if (best := smallest_hang(failure, inquiry)) is None:
            is_flaky = failure.spent_s >= time_s and is_quick(failure.cases, inquiry)
            return finding_of(failure, failure)._replace(flaky=True) if is_flaky else None
    elif not run_cases(runner, failure.cases, time_s):
        return finding_of(failure, failure)._replace(flaky=True)
    else:
        shrinker = Shrinker(failure, inquiry._replace(time_s=_patience_s(failure, time_s)))
        shrinker.isolate()
        shrinker.shrink()
        best = shrinker.best
        if not all(run_cases(runner, best.cases, time_s) for _ in range(_CONFIRMATIONS)):
            return finding_of(best, failure)._replace(flaky=True)
    finding = finding_of(best, failure)._replace(warning=next(iter(warnings), None))
    return _explained(finding, best, inquiry)


def _explained(finding: Finding, failure: Failure, inquiry: Inquiry) -> Finding:
    short_s = short_limit_s(inquiry)
    if not failure.is_timeout:
        short_s = max(short_s, 3 * failure.result.time_s)
    trials = Trials(inquiry.runner, short_s, inquiry.time_s)
    near = near_miss_of(failure, inquiry, trials)
    boundary = boundary_of(failure, inquiry, trials)
    hint = hint_for(failure, inquiry._replace(time_s=min(inquiry.time_s, 20 * short_s)))
    hint = hint or hint_from_answer_edge(failure, boundary and boundary.answer_edge)
    ended_badly = failure.result.verdict in (Verdict.RUNTIME_ERROR, Verdict.TIME_LIMIT)
    return finding._replace(
        hint=hint and hint.name,
        near_miss=near and format_cases(near.cases),
        near_miss_change=near and near.change,
        boundary=boundary and boundary.sentence,
        location=finding.location
        or (inquiry.trace(failure.cases, 4 * short_s) if ended_badly else None),
    )


def _patience_s(failure: Failure, time_s: float) -> float:
    """The time limit while shrinking. A run that takes far longer fails for another reason."""
    return min(time_s, 1 + 10 * failure.result.time_s)


def has_large_numbers(cases: Sequence[Case]) -> bool:
    rows: Iterator[Sequence[int]] = (
        row for x in cases for row in (x.thresholds, *x.stocks, *x.minerals)
    )
    return max(map(max, rows)) >= _LARGE_NUMBER


def is_simple(finding: Finding) -> bool:
    """Whether it has few mines and small numbers. If not, it may hide a simpler bug."""
    cases = parse(finding.input)
    return not has_large_numbers(cases) and max(len(x.stocks) for x in cases) <= SMALL_MINES


def simplest_first(findings: Sequence[Finding]) -> list[Finding]:
    return sorted(findings, key=lambda x: (x.flaky, not is_simple(x), size_of(parse(x.input))))
