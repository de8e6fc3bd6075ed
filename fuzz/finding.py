"""A finding: a shrunk failure, with all that is known of its bug. `sentences` puts it in words."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..diagnosis.boundary import Boundary
from ..diagnosis.causes import Cause, reported_in
from ..diagnosis.clues import Clues
from ..diagnosis.near_miss import NearMiss
from ..judge.failure import Failure, Way
from ..judge.run_result import Verdict
from ..problem.case import SMALL_MINES, Case
from ..problem.groups import Group, groups_fitting
from ..problem.text import format_answer
from ..shrink.shrinker import size_of
from ..solve.answers import agreed_answers

_LARGE_NUMBER = 2**15
"""The product of two smaller numbers fits any integer type, so they hide no bug by an overflow."""
_NO_CLUES = Clues()


@dataclass(frozen=True, kw_only=True)
class Finding:
    failure: Failure
    expected: Sequence[str]
    """The proved answers."""
    actual: Sequence[str]
    """What the usual build printed, even if only the checked build failed."""
    original_mines: int
    original_way: Way
    """How it failed before the shrinking."""
    cause: Cause
    clues: Clues = _NO_CLUES
    failed_runs: int | None = None
    """If it fails in only some runs: in how many of `RUNS_TO_MEASURE`."""
    interrupted: bool = False
    """The shrinking did not finish."""
    lowering_error: str | None = None
    """What Hypothesis raised. The numbers may then be larger than need be."""

    @property
    def cases(self) -> tuple[Case, ...]:
        return self.failure.cases

    @property
    def way(self) -> Way:
        return self.failure.way

    @property
    def verdict(self) -> Verdict:
        return self.failure.result.verdict

    @property
    def stderr(self) -> str:
        return self.cause.report or self.failure.result.stderr

    @property
    def is_flaky(self) -> bool:
        return self.failed_runs is not None

    @property
    def mines(self) -> int:
        return max(len(case.thresholds) for case in self.cases)

    @property
    def groups(self) -> tuple[Group, ...]:
        return groups_fitting(self.cases)

    @property
    def is_simple(self) -> bool:
        """Whether it has few mines and small numbers. If not, it may hide a simpler bug."""
        return not has_large_numbers(self.cases) and self.mines <= SMALL_MINES

    @property
    def hint(self) -> str | None:
        return self.clues.hint

    @property
    def boundary(self) -> Boundary | None:
        return self.clues.boundary

    @property
    def near_miss(self) -> NearMiss | None:
        return self.clues.near_miss


def finding_of(failure: Failure, original: Failure) -> Finding:
    """The expected answers are proved before anybody is told that theirs are wrong."""
    return Finding(
        failure=failure,
        expected=[format_answer(answer) for answer in agreed_answers(failure.cases)],
        actual=list(failure.result.tokens),
        original_mines=max(len(case.thresholds) for case in original.suspects),
        original_way=original.way,
        cause=reported_in(failure.result),
    )


def has_large_numbers(cases: Sequence[Case]) -> bool:
    for case in cases:
        rows: Sequence[Sequence[int]] = (case.thresholds, *case.stocks, *case.minerals)
        if max(map(max, rows)) >= _LARGE_NUMBER:
            return True
    return False


def simplest_first(findings: Sequence[Finding]) -> list[Finding]:
    def difficulty(finding: Finding) -> tuple[object, ...]:
        return finding.is_flaky, not finding.is_simple, size_of(finding.cases)

    return sorted(findings, key=difficulty)
