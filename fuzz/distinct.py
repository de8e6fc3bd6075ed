"""Telling failures apart, so that a search that goes on reports each bug about once."""

from collections import Counter
from collections.abc import Hashable

from ..diagnosis.hints import explains
from ..judge.failure import Failure
from ..mistakes.catalogue import BY_NAME
from ..problem.case import SMALL_MINES, dangerous_mines
from ..validate.reading import parse
from .finding import Finding, has_large_numbers, is_simple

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
        cases = failure.cases if failure.at is None else [failure.cases[failure.at]]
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
        cases = parse(finding.input)
        needs = (
            min(2, len(cases)),
            min(2, max(len(case.minerals) for case in cases)),
            min(2, max(len(dangerous_mines(case)) for case in cases)),
            any(0 in case.thresholds for case in cases) and len(cases[0].thresholds) > 2,
            has_large_numbers(cases),
        )
        place = finding.location if finding.location_is_certain else None
        kind = place or ("flaky" if finding.flaky else finding.hint or (finding.way, needs))
        known = self._kinds.get(kind)
        is_news = known is None or (is_simple(finding) and not is_simple(known))
        if is_news and all(finding.input != old.input for old in self.findings):
            self._kinds[kind] = finding
