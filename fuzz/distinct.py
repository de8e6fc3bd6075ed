"""Telling failures apart, so that a search that goes on reports each bug about once."""

from collections import Counter
from collections.abc import Hashable, Sequence

from ..extremes.workload import SMALL_MINES
from ..mistakes.catalogue import BY_NAME
from ..problem.case import Case, dangerous_mines
from ..shrink.failure import Failure
from ..validate.reading import parse
from .finding import Finding
from .hints import explains

_LARGE_NUMBER = 2**15
_TRIES_PER_LOOK = 2


def _has_large_numbers(cases: Sequence[Case]) -> bool:
    rows = (row for case in cases for row in (*case.stocks, *case.minerals))
    return max(map(max, rows)) >= _LARGE_NUMBER


class DistinctFindings:
    def __init__(self) -> None:
        self.findings: list[Finding] = []
        self._tries = Counter[Hashable]()
        self._kinds: set[Hashable] = set()

    def is_worth_shrinking(self, failure: Failure) -> bool:
        """Shrinking is slow, so only a few failures that look alike get it."""
        cases = failure.cases if failure.at is None else [failure.cases[failure.at]]
        is_large = max(len(case.thresholds) for case in cases) > SMALL_MINES
        look = failure.way, is_large, _has_large_numbers(cases)
        if failure.is_timeout:  # until one is a hang, each may have been merely slow
            return all(found.way != failure.way for found in self.findings)
        if self._tries[look] >= _TRIES_PER_LOOK:
            return False
        if any(explains(BY_NAME[found.hint], failure) for found in self.findings if found.hint):
            return False
        self._tries[look] += 1
        return True

    def add(self, finding: Finding) -> None:
        """Keep the finding unless one with the same hint or a similar small case is known."""
        cases = parse(finding.input)
        needs = (
            min(2, len(cases)),
            min(2, max(len(case.minerals) for case in cases)),
            min(2, max(len(dangerous_mines(case)) for case in cases)),
            any(0 in case.thresholds for case in cases) and len(cases[0].thresholds) > 2,
            _has_large_numbers(cases),
        )
        kind = "flaky" if finding.flaky else finding.hint or (finding.way, needs)
        if kind not in self._kinds and all(finding.input != old.input for old in self.findings):
            self._kinds.add(kind)
            self.findings.append(finding)
