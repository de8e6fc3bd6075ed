"""A finding: a shrunk failure, with all that is known of its bug."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..judge.failure import Failure
from ..problem.case import SMALL_MINES, Case
from ..problem.groups import groups_fitting
from ..problem.text import format_answer, format_cases
from ..shrink.shrinker import size_of
from ..solve.answers import agreed_answers
from ..validate.reading import parse

_LARGE_NUMBER = 2**15
"""The product of two smaller numbers fits any integer type, so they hide no bug by an overflow."""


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
    """The solution failed on this input in only some of its runs."""
    hint: str | None = None
    """The name of a mistake in the catalogue."""
    interrupted: bool = False
    """The shrinking did not finish."""
    near_miss: str | None = None
    """An input, much like the failing one, that the solution passes."""
    near_miss_change: str | None = None
    boundary: str | None = None
    location: str | None = None
    """The line of the solution's own source."""
    warning: str | None = None
    """What went wrong on our side."""
    cause: str | None = None
    location_is_certain: bool = True
    frequency: str | None = None
    """For a flaky failure, like `5 of 12 runs`."""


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
        cause=failure.result.cause or None,
    )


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
