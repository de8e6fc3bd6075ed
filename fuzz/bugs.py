"""When two failures of one solution are taken for the same bug.

No run can prove that they are. The signs, from the surest to the weakest, are: the same line, the
same hint, the same boundary, and shrunk cases that fail in the same way and need the same things.
"""

from collections.abc import Hashable

from ..diagnosis.hints import explains
from ..judge.failure import Failure
from ..mistakes.catalogue import BY_NAME
from ..problem.case import SMALL_MINES, dangerous_mines
from .finding import Finding, has_large_numbers


def is_same_bug(one: Finding, other: Finding) -> bool:
    if one.cases == other.cases or _signature(one) == _signature(other):
        return True
    if one.way.is_miscalculation != other.way.is_miscalculation or (one.hint and other.hint):
        return False
    if one.boundary is None or other.boundary is None:
        return False
    return one.boundary.claim == other.boundary.claim


def shows_bug(finding: Finding, failure: Failure) -> bool:
    """Tell, without shrinking it, that a failure is the finding's: by its line or its answer."""
    place = failure.result.location
    if place and place == finding.cause.location and failure.way == finding.way:
        return True
    return finding.hint is not None and explains(BY_NAME[finding.hint], failure)


def _signature(finding: Finding) -> Hashable:
    """Return the surest sign that a finding has."""
    if finding.cause.location and finding.cause.is_certain:
        return finding.cause.location
    if finding.is_flaky:
        return "flaky"
    if finding.hint:
        return finding.hint
    cases = finding.cases
    needs = (
        len(cases) > 1,
        max(len(case.minerals) for case in cases) > 1,
        min(2, max(len(dangerous_mines(case)) for case in cases)),
        any(0 in case.thresholds for case in cases) and finding.mines > 2,
        has_large_numbers(cases),
        finding.mines > SMALL_MINES,
    )
    return finding.way, needs
