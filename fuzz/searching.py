"""The search for one solution's failures."""

import time
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import replace
from itertools import takewhile
from math import inf
from typing import NamedTuple

from ..gen.space import Space
from ..judge.failure import Failure, Inquiry, run_cases
from ..problem.case import SMALL_MINES, Case
from ..problem.groups import GROUPS, Group
from ..workers.pool import under_way
from .corpus import Replay
from .coverage import Coverage, Standing
from .distinct import DistinctFindings
from .finding import Finding, finding_of, simplest_first
from .investigating import findings_from, with_clues, with_hint
from .rounds import checked_files, simple_files
from .schedule import Draw, schedule
from .subjects import CHECKED_LIMIT_S, Subject, Task, Tried

_FIRST_SMALL_LIMIT_S = 1.0
"""For a file of small cases, beyond the start. It is raised if the solution is merely slow."""
_SIMPLER_BUG_S = 5
"""After a failure that needs a large case, small ones are tried for this long."""
_CASES_AFTER_A_FINDING = 3000
_SECONDS_AFTER_A_FINDING = 10
"""After a finding, each group that has not failed gets up to these cases, all within this time."""
_CHECKED_SHARE = 0.2
"""Of the search's time, after the files that the checked build always gets."""
_CHECKED_OPENING_S = 4
"""Those files are given up after this time in the checked build, once the search's is over."""
_LEAST_FILE_S = 1
"""A file is cut short to fit the time that is left, but never below this."""
_TRIES_OF_A_FILE = 12
"""The runs of a file that passes in `shrink`. A bug of every other run slips by 1 in 4,000."""
_TRIES_OF_A_FILE_S = 5
"""It stops sooner if that takes longer than this."""


class SearchOptions(NamedTuple):
    space: Space
    limit_s: float
    """The time limit for one file."""
    seed: int = 0
    time_s: float = inf
    """Seconds of search. Only shrinking and explaining what it finds do not count."""
    keep_going: bool = False
    waits_for_slow_files: bool = False
    """A file that passes the limit without a hang is run again, with no limit."""
    explains: bool = True
    """Findings get a hint, a near miss and a boundary."""


class Listener(NamedTuple):
    """Whom a search tells of what it has, before it is done."""

    suspected: Callable[[Failure], None] = lambda _: None
    """Gets a small hang before the full limit has confirmed it."""
    shrunk: Callable[[Finding], None] = lambda _: None
    """Gets a small case before its cause and clues are sought."""


class Search:
    """Takes a subject, tries files on it, and turns its failures into findings.

    It keeps one finding for each bug that it can tell apart, and the `coverage`. Both can be read
    from another thread at any moment, and hold all that is known so far. Results are taken in the
    order of the files, so with time enough the seed decides what is found.
    """

    def __init__(
        self, subject: Subject, options: SearchOptions, listener: Listener | None = None
    ) -> None:
        self._subject, self._options, self._listener = subject, options, listener or Listener()
        self.coverage = Coverage()
        self.shrinking: tuple[Failure, Failure] | None = None
        """The failure being shrunk: its smallest form so far, and its first."""
        self.explaining: Sequence[Finding] = ()
        """What has been shrunk, while its cause and clues are sought."""
        self._distinct = DistinctFindings()
        self._small_limit_s = _FIRST_SMALL_LIMIT_S
        self._started, self._time_s = time.monotonic(), options.time_s
        self._checked_s = self._own_s = 0.0
        self._effort = 1

    def findings(self) -> list[Finding]:
        """Those so far. A failure that is still being examined is included as it stands."""
        findings = [*simplest_first(self._distinct.findings), *self.explaining]
        if (unfinished := self.shrinking) and not self.explaining:
            findings.append(replace(finding_of(*unfinished), interrupted=True))
        return findings

    def run_groups(self, replay: Replay, share: Callable[[], int]) -> None:
        """Search the space's group and those within it, until each has its standing."""
        space, keeps_going = self._options.space, self._options.keep_going

        def is_open(group: Group) -> bool:
            tally = self.coverage.tally(group)
            if not self._distinct.findings or keeps_going:
                return True
            is_settled = self.coverage.standing(group, space) != Standing.UNTESTED
            needs_more = tally.cases < _CASES_AFTER_A_FINDING or not is_settled
            return needs_more and not (tally.has_failed or tally.is_too_slow)

        draws = schedule(space, replay.files, is_open)
        self.run(draws, replay.own_files, share)
        if self._distinct.findings and not keeps_going:
            self._time_s = min(self._time_s, self._elapsed_s + _SECONDS_AFTER_A_FINDING)
            draws = takewhile(lambda _: self._has_time(), schedule(space, (), is_open))
            for _ in self._results((self._task(draw) for draw in draws), share):
                pass

    def run(
        self,
        draws: Iterable[Draw],
        own_corpus: Sequence[Sequence[Case]] = (),
        share: Callable[[], int] = lambda: 1,
    ) -> None:
        """Try the files, with `share` of them under way at once, up to the first finding."""
        self._started = time.monotonic()
        if self._measure_start():
            return
        with closing(self._results(self._tasks(iter(draws), own_corpus), share)) as results:
            for tried in results:
                failures = filter(self._distinct.is_worth_shrinking, tried.failures)
                if self._options.keep_going:
                    list(map(self._follow_up, failures))
                elif any(map(self._follow_up, failures)):
                    break
        if self._distinct.findings and not self._options.keep_going and self._options.explains:
            self._look_for_a_simpler_bug()

    def shrink(self, cases: Sequence[Case]) -> None:
        """Examine one file. It is run several times, since a bug may show in only some runs."""
        subject, limit_s = self._subject, self._options.limit_s
        self.coverage.cases = len(cases)
        found, deadline = list[Failure](), time.monotonic() + _TRIES_OF_A_FILE_S
        while not found and self.coverage.runs < _TRIES_OF_A_FILE and time.monotonic() < deadline:
            self.coverage.runs += 1
            found = run_cases(subject.run, cases, limit_s)
        if not found and subject.can_check(waiting=True):
            self.coverage.checked_cases = len(cases)
            found = run_cases(subject.check, cases, CHECKED_LIMIT_S * max(1, limit_s))
        if found and not self._measure_start():
            self._follow_up(found[0])

    @property
    def _elapsed_s(self) -> float:
        return time.monotonic() - self._started

    def _has_time(self) -> bool:
        return not self.coverage.runs or self._elapsed_s + self.coverage.start_s < self._time_s

    def _measure_start(self) -> bool:
        """Returns whether that settles all: it hangs on the least input, or starts too slowly."""
        self.coverage.start_s, timeouts = self._subject.start_s(self._options.limit_s)
        self._small_limit_s += 2 * self.coverage.start_s
        if self.coverage.start_s >= self._options.limit_s:
            self._note_slow(GROUPS)
            return True
        return any(map(self._follow_up, timeouts))

    def _results(
        self, tasks: Iterator[Task], share: Callable[[], int]
    ) -> Generator[Tried, None, None]:
        def tick(_: Sequence[Task]) -> None:
            self._subject.raise_if_stopped()

        for task, tried in under_way(self._subject.start, tasks, share, in_order=True, tick=tick):
            self._count(task, tried)
            yield tried

    def _tasks(self, draws: Iterator[Draw], own_corpus: Sequence[Sequence[Case]]) -> Iterator[Task]:
        """Once the checked build is ready, its own files go first, and then a share of the rest."""
        space, subject = self._options.space, self._subject
        opening, own = checked_files(space, self._options.seed), deque(own_corpus)
        while self._has_time():
            can_check = subject.can_check(waiting=False)
            if can_check and (file := own.popleft() if own else next(opening, None)):
                yield self._task(Draw(file, space), also_checked=True)
            elif draw := next(draws, None):
                is_due = self._checked_s < _CHECKED_SHARE * self.coverage.search_s
                yield self._task(draw, also_checked=can_check and is_due)
            else:
                break
        waited_from = time.monotonic()
        if subject.can_check(waiting=True):  # a short search still gets its checked cases
            self._started += time.monotonic() - waited_from
            yield from (self._task(Draw(file, space), also_checked=True) for file in own)
            enough_s = self._checked_s + _CHECKED_OPENING_S
            while self._checked_s < enough_s and (file := next(opening, None)):
                yield self._task(Draw(file, space), also_checked=True)

    def _task(self, draw: Draw, *, also_checked: bool = False) -> Task:
        """A group that is too slow gets only small cases from then on."""
        group, options = draw.space.group, self._options
        if self.coverage.tally(group).is_too_slow:
            small = group._replace(max_mines=min(group.max_mines, SMALL_MINES))
            file = draw.file if isinstance(draw.file, int) else self.coverage.runs
            draw = Draw(file, draw.space._replace(group=small))
        left_s = max(_LEAST_FILE_S, self._time_s - self._elapsed_s)
        effort = left_s * self._effort / self._own_s if self._own_s else inf
        return Task(draw, options.seed, options.limit_s, self._small_limit_s, effort, also_checked)

    def _look_for_a_simpler_bug(self) -> None:
        first, deadline = self._distinct.findings[0], time.monotonic() + _SIMPLER_BUG_S
        if first.is_simple or first.is_flaky:
            return
        space = self._options.space
        files = simple_files(space, self._options.seed)
        for tried in self._results((self._task(Draw(x, space)) for x in files), lambda: 1):
            if any(map(self._follow_up, tried.failures[:1])) or time.monotonic() > deadline:
                return

    def _count(self, task: Task, tried: Tried) -> None:
        coverage = self.coverage
        coverage.runs += 1
        coverage.cases += tried.cases
        coverage.most_mines = max(coverage.most_mines, tried.most_mines)
        coverage.families = sorted(tried.families.union(coverage.families))
        coverage.search_s = round(self._elapsed_s, 3)
        self._checked_s += tried.checked_s
        self._own_s += max(0, tried.time_s - coverage.start_s)
        self._effort += tried.effort
        if tried.was_checked:
            coverage.checked_cases += tried.cases
            coverage.checked_most_mines = max(coverage.checked_most_mines, tried.most_mines)
        own = coverage.tally(task.draw.space.group)
        own.most_mines = max(own.most_mines, tried.most_mines)
        failure = next((x for x in tried.failures if not x.way.is_undefined), None)
        if failure and failure.is_timeout and failure.spent_s >= self._options.limit_s:
            self._note_slow(tried.groups, files=0)
        for tally in map(coverage.tally, tried.groups):
            tally.cases += tried.cases
            tally.has_failed |= bool(failure and not failure.is_timeout)

    def _note_slow(self, groups: Sequence[Group], files: int = 1) -> None:
        self.coverage.slow_files += files
        for tally in map(self.coverage.tally, groups):
            tally.is_too_slow = True

    def _follow_up(self, failure: Failure) -> bool:
        """Shrink and explain a failure. Returns whether that gave a finding."""
        options, began = self._options, time.monotonic()
        findings: list[Finding] = []
        is_large = any(len(case.stocks) > SMALL_MINES for case in failure.cases)
        # Telling a hang from slowness on large cases takes a few whole limits.
        if not (
            failure.is_timeout and is_large and (self.coverage.slow_files or not self._has_time())
        ):
            findings = self._examined(failure, options.limit_s)
        if failure.is_timeout and not findings:
            if failure.spent_s >= options.limit_s:
                self.coverage.slow_files += 1
            else:
                self._small_limit_s *= 4
            if options.waits_for_slow_files:
                for slow in run_cases(self._subject.run, failure.cases, inf)[:1]:
                    findings = self._examined(slow, inf)
        for finding in findings:
            self._distinct.add(finding)
            for group in () if finding.way.is_undefined else finding.groups:
                self.coverage.tally(group).has_failed = True
        self.shrinking, self.explaining = None, ()
        self._started += time.monotonic() - began if findings else 0
        return bool(findings)

    def _examined(self, failure: Failure, limit_s: float) -> list[Finding]:
        def improved(smaller: Failure) -> None:
            self.shrinking = smaller, failure

        def announce(finding: Finding) -> None:
            self.explaining = [finding]
            self._listener.shrunk(finding)

        if not failure.is_timeout:
            improved(failure)
        run, space, start_s = self._subject.run, self._options.space, self.coverage.start_s
        inquiry = Inquiry(run, space, limit_s, start_s, improved, self._listener.suspected)
        self.explaining = findings = findings_from(failure, inquiry, self._subject, announce)
        if not self._options.explains:
            return findings
        known = self._distinct.findings
        return [with_clues(with_hint(x, inquiry), inquiry, known) for x in findings]
