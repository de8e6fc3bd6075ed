"""Telling failures apart, so that a search that goes on reports each bug about once."""

from collections import Counter
from collections.abc import Hashable

from ..diagnosis.hints import explains
from ..judge.failure import Failure
from ..mistakes.catalogue import BY_NAME
from ..problem.case import SMALL_MINES
from .finding import Finding, has_large_numbers

_TRIES_PER_LOOK = 2
"""Failures that look alike are mostly one bug. A second try finds most of the exceptions."""


class DistinctFindings:
    def __init__(self) -> None:
        self._tries = Counter[Hashable]()
        self._kinds: dict[Hashable, Finding] = {}

    @property
    def findings(self) -> list[Finding]:
        return list(self._kinds.values())

    def is_worth_shrinking(self, failure: Failure) -> bool:
        """Shrinking is slow, so only a few failures that look alike get it."""
        cases = failure.suspects
        is_large = max(len(case.thresholds) for case in cases) > SMALL_MINES
        look = failure.way, is_large, has_large_numbers(cases)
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
        known = self._kinds.get(finding.bug)
        is_news = known is None or (finding.is_simple and not known.is_simple)
        if is_news and all(finding.cases != old.cases for old in self.findings):
            self._kinds[finding.bug] = finding
