"""The search for one solution's failures. A thread steers it, and workers do the runs."""

import threading
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, wait
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import chain, count
from typing import NamedTuple, TypeVar

from ..gen.space import Space
from ..judge.failure import Failure, Inquiry, answer_words, failures_in, run_cases
from ..judge.preparing import OBSTACLES, Obstacle, Prepared, advice_on, obstacle_from, prepare
from ..judge.settings import Settings
from ..judge.verdicts import Result, try_solution
from ..problem.case import SMALL_MINES, Case
from ..problem.text import format_cases
from ..submissions.faults import Note
from ..submissions.solution import Solution
from ..workers.pool import Pool
from .distinct import DistinctFindings
from .finding import Finding, finding_of, investigate, is_simple, simplest_first
from .rounds import round_file, simple_files

Value = TypeVar("Value")

_FIRST_SMALL_LIMIT_S = 1.0
_SIMPLER_BUG_S = 5


class SearchOptions(NamedTuple):
    space: Space
    settings: Settings
    seed: int = 0
    time_s: float = 0
    """Seconds of search for each solution. Shrinking does not count."""
    keep_going: bool = False


@dataclass
class Coverage:
    runs: int = 0
    cases: int = 0
    most_mines: int = 0
    families: list[str] = field(default_factory=list[str])
    slow_files: int = 0
    """Files that passed the time limit though none of their cases hangs."""
    search_s: float = 0


class Outcome(NamedTuple):
    solution: Solution
    obstacle: Obstacle | None
    notes: Sequence[Note]
    coverage: Coverage
    findings: list[Finding]


class _Tried(NamedTuple):
    cases: int
    most_mines: int
    families: set[str]
    failures: list[Failure]


class Stopped(BaseException):
    """Not an `Exception`, which Hypothesis would take for a failure to shrink."""


class Search:
    def __init__(
        self,
        solution: Solution,
        options: SearchOptions,
        pool: Pool,
        suspected: Callable[[Failure], None] = lambda _: None,
    ) -> None:
        """`suspected` is told of a small hang before the full limit has confirmed it."""
        self._suspected = suspected
        self.solution, self._options, self._pool = solution, options, pool
        self.coverage = Coverage()
        self.shrinking: tuple[Failure, Failure] | None = None
        """The failure being shrunk: its smallest form so far, and its first."""
        self.stop = threading.Event()
        self.prepared = Prepared(solution)
        self._is_prepared = False
        self._distinct = DistinctFindings()
        self._obstacle: Obstacle | None = None
        self._small_limit_s = _FIRST_SMALL_LIMIT_S

    def outcome(self) -> Outcome:
        """The results so far. A failure that is still being shrunk is included as it stands."""
        findings = simplest_first(self._distinct.findings)
        if unfinished := self.shrinking:
            findings.append(finding_of(*unfinished)._replace(interrupted=True))
        said = "\n".join(finding.stderr for finding in findings)
        notes = [*self.prepared.notes, *advice_on(self.solution, said)]
        return Outcome(self.solution, self._obstacle, notes, self.coverage, findings)

    def run(self, replayed: Sequence[Sequence[Case]], share: Callable[[], int]) -> None:
        """`share` says how many workers are this search's to keep busy."""
        self._guarded(partial(self._search_through, chain(replayed, count()), share))

    def shrink(self, cases: Sequence[Case]) -> None:
        def work() -> None:
            self.coverage.runs, self.coverage.cases = 1, len(cases)
            found = run_cases(self._run, cases, self._options.settings.time_s)
            if found and not self._follow_up(found[0]):
                self.coverage.slow_files = 1

        self._guarded(work)

    def prepare(self) -> None:
        self.prepared = self._await(self._submit(prepare, self._options.settings, self.solution))
        self.solution, self._obstacle = self.prepared.solution, self.prepared.obstacle
        self._is_prepared = True

    def _guarded(self, work: Callable[[], None]) -> None:
        try:
            if not self._is_prepared:
                self.prepare()
            if self._obstacle is None:
                work()
        except OBSTACLES as error:
            self._obstacle = obstacle_from(error)

    def _search_through(
        self, files: Iterator[Sequence[Case] | int], share: Callable[[], int]
    ) -> None:
        """Results are taken in the order of the rounds, so the seed decides what is found."""
        running: list[Future[_Tried]] = []
        started = time.monotonic()
        try:
            while True:
                while self.coverage.search_s < self._options.time_s and len(running) < share():
                    task = self.solution, self._options, self._small_limit_s, next(files)
                    running.append(self._submit(_try_file, *task))
                if not running:
                    return
                tried = self._await(running.pop(0))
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

    def _look_for_a_simpler_bug(self) -> None:
        if is_simple(self._distinct.findings[0]) or self._distinct.findings[0].flaky:
            return
        deadline = time.monotonic() + _SIMPLER_BUG_S
        for cases in simple_files(self._options.space, self._options.seed):
            self.coverage.runs, self.coverage.cases = (
                self.coverage.runs + 1,
                self.coverage.cases + len(cases),
            )
            found = run_cases(
                self._run, cases, min(self._options.settings.time_s, self._small_limit_s)
            )
            if (found and self._follow_up(found[0])) or time.monotonic() > deadline:
                return

    def _count(self, tried: _Tried, search_s: float) -> None:
        coverage = self.coverage
        coverage.runs += 1
        coverage.cases += tried.cases
        coverage.most_mines = max(coverage.most_mines, tried.most_mines)
        coverage.families = sorted(tried.families.union(coverage.families))
        coverage.search_s = round(search_s, 3)

    def _follow_up(self, failure: Failure) -> bool:
        """Shrink and explain a failure. Returns whether that gave a finding."""

        def improved(smaller: Failure) -> None:
            self.shrinking = smaller, failure

        if not failure.is_timeout:
            improved(failure)
        limit_s = self._options.settings.time_s
        finding = investigate(
            failure,
            Inquiry(
                self._run,
                self._options.space,
                limit_s,
                improved=improved,
                suspected=self._suspected,
                trace=self._trace,
            ),
        )
        if finding:
            self._distinct.add(finding)
        elif failure.spent_s >= limit_s:
            self.coverage.slow_files += 1
        else:
            self._small_limit_s *= 4
        self.shrinking = None
        return finding is not None

    def _run(self, cases: Sequence[Case], answers: Sequence[str], time_s: float) -> Result:
        settings = replace(self._options.settings, time_s=time_s)
        task = self.solution, settings, format_cases(cases), answers
        return self._await(self._submit(try_solution, *task))

    def _trace(self, cases: Sequence[Case], time_s: float) -> str | None:
        settings = replace(self._options.settings, time_s=time_s, trace=True)
        task = self.solution, settings, format_cases(cases), answer_words(cases)
        with suppress(*OBSTACLES):
            return self._await(self._submit(try_solution, *task)).location

    def _submit(self, work: Callable[..., Value], *arguments: object) -> Future[Value]:
        if self.stop.is_set():
            raise Stopped
        return self._pool.executor.submit(work, *arguments)

    def _await(self, future: Future[Value]) -> Value:
        while not wait([future], 0.05).done:
            if self.stop.is_set():
                raise Stopped
        return future.result()


def _try_file(
    solution: Solution, options: SearchOptions, small_limit_s: float, file: Sequence[Case] | int
) -> _Tried:
    """Run one file. Given a round's number, the worker generates the file itself."""
    cases, families = (
        round_file(options.space, options.seed, file)
        if isinstance(file, int)
        else (file, set[str]())
    )
    most_mines, settings = max(len(case.thresholds) for case in cases), options.settings
    if most_mines <= SMALL_MINES:  # do not wait long for a hang; it is confirmed later
        settings = replace(settings, time_s=min(settings.time_s, small_limit_s))
    answers = answer_words(cases)
    result = try_solution(solution, settings, format_cases(cases), answers)
    return _Tried(len(cases), most_mines, families, failures_in(cases, answers, result))
