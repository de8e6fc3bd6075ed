"""The search for one solution's failures."""

import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Future
from dataclasses import dataclass, field
from math import inf
from typing import NamedTuple

from ..gen.space import Space
from ..judge.failure import Failure, Inquiry, run_cases
from ..problem.case import Case
from .distinct import DistinctFindings
from .finding import Finding, finding_of, is_simple, simplest_first
from .investigating import findings_from
from .rounds import checked_files, simple_files
from .subjects import CHECKED_LIMIT_S, Subject, Task, Tried

_FIRST_SMALL_LIMIT_S = 1.0
"""For a file of small cases. It is raised if the solution turns out to be merely slow."""
_SIMPLER_BUG_S = 5
"""After a failure that needs a large case, small ones are tried for so long."""
_CHECKED_SHARE = 0.2
"""Of the search's time, after the files that the checked build always gets."""
_CHECKED_OPENING_S = 4
"""Those files are given up after so much time in the checked build, once the search's is over."""
_TRIES_OF_A_FILE = 12
"""`shrink` runs a file that passes so often. A bug of every other run then slips by 1 in 4,000."""
_TRIES_OF_A_FILE_S = 5
"""It stops sooner if that takes longer than this."""


class SearchOptions(NamedTuple):
    space: Space
    limit_s: float
    """The time limit for one file."""
    seed: int = 0
    time_s: float = inf
    """Seconds of search. Shrinking does not count."""
    keep_going: bool = False
    waits_for_slow_files: bool = False
    """A file that passes the limit without a hang is run again, with no limit."""


@dataclass
class Coverage:
    runs: int = 0
    cases: int = 0
    most_mines: int = 0
    families: list[str] = field(default_factory=list[str])
    slow_files: int = 0
    """Files that passed the time limit though none of their cases hangs."""
    search_s: float = 0
    checked_cases: int = 0
    """Those that the checked build ran to their end too."""
    checked_most_mines: int = 0


class Search:
    def __init__(
        self,
        subject: Subject,
        options: SearchOptions,
        suspected: Callable[[Failure], None] = lambda _: None,
    ) -> None:
        """`suspected` is told of a small hang before the full limit has confirmed it."""
        self._subject, self._options, self._suspected = subject, options, suspected
        self.coverage = Coverage()
        self.shrinking: tuple[Failure, Failure] | None = None
        """The failure being shrunk: its smallest form so far, and its first."""
        self._distinct = DistinctFindings()
        self._small_limit_s = _FIRST_SMALL_LIMIT_S
        self._checked_s = 0.0

    def findings(self) -> list[Finding]:
        """Those so far. A failure that is still being shrunk is included as it stands."""
        findings = simplest_first(self._distinct.findings)
        if unfinished := self.shrinking:
            findings.append(finding_of(*unfinished)._replace(interrupted=True))
        return findings

    def run(
        self,
        files: Iterable[Sequence[Case] | int],
        own_corpus: Sequence[Sequence[Case]] = (),
        share: Callable[[], int] = lambda: 1,
    ) -> None:
        """Try the files, or the rounds with these numbers, with `share` of them under way at once.

        Results are taken in the order of the files, so the seed decides what is found.
        """
        tasks, running = self._tasks(iter(files), own_corpus), deque[Future[Tried]]()
        started = time.monotonic()
        try:
            while True:
                while len(running) < share() and (task := next(tasks, None)):
                    running.append(self._subject.start(task))
                if not running:
                    return
                tried = self._subject.result_of(running.popleft())
                self._count(tried, time.monotonic() - started)
                for failure in filter(self._distinct.is_worth_shrinking, tried.failures):
                    if not self._follow_up(failure):
                        continue
                    if not self._options.keep_going:
                        self._look_for_a_simpler_bug()
                        return
                    started = time.monotonic() - self.coverage.search_s
        finally:
            for future in running:
                future.cancel()

    def shrink(self, cases: Sequence[Case]) -> None:
        """Examine one file. It is run several times, since a bug may show in only some runs."""
        subject, limit_s = self._subject, self._options.limit_s
        found, deadline = list[Failure](), time.monotonic() + _TRIES_OF_A_FILE_S
        self.coverage.cases = len(cases)
        while not found and self.coverage.runs < _TRIES_OF_A_FILE and time.monotonic() < deadline:
            self.coverage.runs += 1
            found = run_cases(subject.run, cases, limit_s)
        if not found and subject.can_check(waiting=True):
            self.coverage.checked_cases = len(cases)
            found = run_cases(subject.check, cases, CHECKED_LIMIT_S * max(1, limit_s))
        if found and not self._follow_up(found[0]) and found[0].is_timeout:
            self.coverage.slow_files = 1

    def _tasks(
        self, files: Iterator[Sequence[Case] | int], own_corpus: Sequence[Sequence[Case]]
    ) -> Iterator[Task]:
        """Once the checked build is ready, its own files go first, and then a share of the rest."""
        options, subject = self._options, self._subject
        opening = checked_files(options.space, options.seed)
        own = deque(own_corpus)
        while self.coverage.search_s < options.time_s:
            can_check = subject.can_check(waiting=False)
            if can_check and (file := own.popleft() if own else next(opening, None)):
                yield self._task(file, also_checked=True)
            elif (file := next(files, None)) is not None:
                is_due = self._checked_s < _CHECKED_SHARE * self.coverage.search_s
                yield self._task(file, also_checked=can_check and is_due)
            else:
                break
        if subject.can_check(waiting=True):  # a short search still gets its checked cases
            yield from (self._task(file, also_checked=True) for file in own)
            enough_s = self._checked_s + _CHECKED_OPENING_S
            while self._checked_s < enough_s and (file := next(opening, None)):
                yield self._task(file, also_checked=True)

    def _task(self, file: Sequence[Case] | int, *, also_checked: bool) -> Task:
        space, limit_s, seed = self._options[:3]
        return Task(file, space, seed, limit_s, self._small_limit_s, also_checked)

    def _look_for_a_simpler_bug(self) -> None:
        first, deadline = self._distinct.findings[0], time.monotonic() + _SIMPLER_BUG_S
        if is_simple(first) or first.flaky:
            return
        for cases in simple_files(self._options.space, self._options.seed):
            task = self._task(cases, also_checked=False)
            tried = self._subject.result_of(self._subject.start(task))
            self._count(tried, self.coverage.search_s)
            if any(map(self._follow_up, tried.failures[:1])) or time.monotonic() > deadline:
                return

    def _count(self, tried: Tried, search_s: float) -> None:
        coverage = self.coverage
        coverage.runs += 1
        coverage.cases += tried.cases
        coverage.most_mines = max(coverage.most_mines, tried.most_mines)
        coverage.families = sorted(tried.families.union(coverage.families))
        coverage.search_s = round(search_s, 3)
        self._checked_s += tried.checked_s
        if tried.was_checked:
            coverage.checked_cases += tried.cases
            coverage.checked_most_mines = max(coverage.checked_most_mines, tried.most_mines)

    def _follow_up(self, failure: Failure) -> bool:
        """Shrink and explain a failure. Returns whether that gave a finding."""

        def improved(smaller: Failure) -> None:
            self.shrinking = smaller, failure

        options = self._options
        if not failure.is_timeout:
            improved(failure)
        inquiry = Inquiry(
            self._subject.run, options.space, options.limit_s, improved, self._suspected
        )
        findings = findings_from(failure, inquiry, self._subject)
        if failure.is_timeout and not findings:
            if failure.spent_s >= options.limit_s:
                self.coverage.slow_files += 1
            else:
                self._small_limit_s *= 4
            if options.waits_for_slow_files:
                for slow in run_cases(self._subject.run, failure.cases, inf)[:1]:
                    findings = findings_from(slow, inquiry._replace(time_s=inf), self._subject)
        for finding in findings:
            self._distinct.add(finding)
        self.shrinking = None
        return bool(findings)
