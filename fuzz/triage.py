"""Triage: which of a solution's failures are shrunk, and which findings are kept.

A search meets one bug many times, and shrinking is slow. So only a few failures that look alike
are examined, and a finding is kept only if it is a new bug, or a simpler form of a known one.
Every failure is remembered all the same, since a boundary must hold against all of them.
"""

from collections import Counter
from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace
from typing import NamedTuple

from ..judge.failure import Failure, Inquiry, Kind
from ..problem.case import SMALL_MINES, Case
from ..problem.groups import groups_fitting
from .bugs import is_same_bug, shows_bug
from .coverage import Replayed
from .finding import Finding, finding_of, has_large_numbers, simplest_first
from .investigating import findings_from, with_clues, with_hint
from .subjects import Subject

_TRIES_PER_LOOK = 2
"""Failures that look alike are mostly one bug. A second try finds most of the exceptions."""
_MOST_SEEN_MINES = 300_000
"""Past this many mines in all, further failures are not remembered. That is about 60 MB."""


class Listener(NamedTuple):
    """Whom a search tells of what it has, before it is done."""

    suspected: Callable[[Failure], None] = lambda _: None
    """Gets a small hang before the full limit has confirmed it."""
    shrunk: Callable[[Finding], None] = lambda _: None
    """Gets a small case before its cause and clues are sought."""
    replayed: Callable[[Replayed], None] = lambda _: None
    """Hears what has become of each saved finding."""


class Triage:
    """Turns the failures of one subject into findings. Another thread may read it at any time."""

    def __init__(self, subject: Subject, listener: Listener, *, explains: bool) -> None:
        self._subject, self._listener, self._explains = subject, listener, explains
        self.kept: list[Finding] = []
        """One finding for each bug, in the order in which they were found."""
        self.seen: list[Failure] = []
        """The failures so far, shrunk or not. Each holds only the cases that it may be due to."""
        self.shrinking: tuple[Failure, Failure] | None = None
        """The failure being shrunk: its smallest form so far, and its first."""
        self.explaining: Sequence[Finding] = ()
        """What has been shrunk, while its cause is sought."""
        self.is_seeking_clues = False
        self._tries = Counter[Hashable]()
        self._seen_mines = 0
        self._lots: dict[Hashable, list[Case]] = {}

    def findings(self) -> list[Finding]:
        """List those so far. A failure that is still being examined is included as it stands."""
        findings = [*simplest_first(self.kept), *self.explaining]
        unfinished = self.shrinking
        if unfinished and not self.explaining:
            findings.append(replace(finding_of(*unfinished), interrupted=True))
        return findings

    def remember(self, failure: Failure) -> None:
        if self._seen_mines < _MOST_SEEN_MINES:
            self._seen_mines += sum(len(case.stocks) for case in failure.suspects)
            at = None if failure.at is None else 0
            self.seen.append(failure._replace(cases=failure.suspects, at=at))
            kind = failure.way, len(failure.suspects) == 1, groups_fitting(failure.suspects)
            self._lots.setdefault(kind, []).extend(failure.suspects)

    def failing_cases(self) -> list[list[Case]]:
        """List the cases that may have failed, in lots: the findings', and others by how and where.

        A failure that is rare, or that is the only one of its group, thus has a lot of its own.
        """
        lots = [list(finding.cases) for finding in self.kept]
        return [*lots, *self._lots.values()]

    def is_surely_new(self, failure: Failure) -> bool:
        """Tell whether it is a crash, while all bugs so far are plain wrong answers."""
        if failure.way.kind != Kind.CRASH:
            return False
        return all(found.way.is_miscalculation and not found.cause.reason for found in self.kept)

    def is_worth_shrinking(self, failure: Failure) -> bool:
        if failure.is_timeout:  # until one is a hang, each may have been merely slow
            return all(finding.way != failure.way for finding in self.kept)
        cases = failure.suspects
        is_large = max(len(case.thresholds) for case in cases) > SMALL_MINES
        look = failure.way, is_large, has_large_numbers(cases)
        if self._tries[look] >= _TRIES_PER_LOOK:
            return False
        if any(shows_bug(finding, failure) for finding in self.kept):
            return False
        self._tries[look] += 1
        return True

    def examine(self, failure: Failure, inquiry: Inquiry) -> list[Finding]:
        """Shrink a failure, and seek its cause and hint. Mere slowness gives no finding."""
        steps: list[Failure] = []

        def improved(smaller: Failure) -> None:
            self.shrinking = smaller, failure
            steps.append(smaller)

        def announce(finding: Finding) -> None:
            self.explaining = [finding]
            self._listener.shrunk(finding)

        if not failure.is_timeout:
            self.shrinking = failure, failure
        inquiry = inquiry._replace(improved=improved, suspected=self._listener.suspected)
        self.explaining = findings = findings_from(failure, inquiry, self._subject, announce)
        if self._explains:
            findings = [with_hint(finding, inquiry) for finding in findings]
        if findings:
            for step in steps:
                self.remember(step)
        self.shrinking, self.explaining = None, ()
        for finding in findings:
            self._keep(finding)
        return findings

    def add_clues(self, inquiry: Inquiry) -> None:
        """Seek each finding's clues. This comes last, so that they are held to every failure."""
        findings, self.is_seeking_clues = list(self.kept), True
        for index, finding in enumerate(findings):
            others = [other for other in findings if other is not finding]
            self.kept[index] = with_clues(finding, inquiry, others, self.seen)
        distinct: list[Finding] = []
        for finding in simplest_first(self.kept):
            if not any(is_same_bug(finding, simpler) for simpler in distinct):
                distinct.append(finding)
        self.kept, self.is_seeking_clues = distinct, False

    def _keep(self, finding: Finding) -> None:
        for index, known in enumerate(self.kept):
            if is_same_bug(finding, known):
                if finding.is_simple and not known.is_simple:
                    self.kept[index] = finding
                return
        self.kept.append(finding)
