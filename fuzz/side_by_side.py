"""Searching many programs at once, and resuming the searches after an interruption."""

from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from dataclasses import asdict
from itertools import chain, count
from typing import NamedTuple

from ..gen.dice import SHORT_SEED_BITS, fresh_seed
from ..judge.failure import Failure
from ..judge.journal import Journal
from ..judge.preparing import OBSTACLES, Obstacle, advice_on, obstacle_from
from ..submissions.faults import Note, needs_review
from ..submissions.solution import Solution
from ..submissions.workshop import CompilerWarning
from .corpus import Replay
from .finding import Finding
from .hypothesis_files import hypothesis_files_in_cache
from .searching import Coverage, Search, SearchOptions
from .subjects import ProgramSubject

_TICK_S = 0.1
"""The progress line is drawn so often."""
_RUNS_PER_WORKER = 2
"""One waits while another runs, so that no worker idles."""


class Outcome(NamedTuple):
    solution: Solution
    obstacle: Obstacle | None
    notes: Sequence[Note]
    coverage: Coverage
    findings: list[Finding]
    warnings: Sequence[CompilerWarning]

    @property
    def needs_review(self) -> bool:
        is_judged = self.obstacle is None or self.obstacle.status == "compile-error"
        has_failed = bool(self.findings or self.obstacle)
        return is_judged and needs_review(self.notes, has_failed=has_failed)


class Job:
    """The search of one program. A thread steers it, and workers do the runs."""

    def __init__(
        self, subject: ProgramSubject, options: SearchOptions, suspected: Callable[[Failure], None]
    ) -> None:
        self.subject, self.search = subject, Search(subject, options, suspected)
        self._obstacle: Obstacle | None = None

    def attempt(self, workers: int, work: Callable[[], None]) -> None:
        """Build the program, and do the work if that succeeds."""
        try:
            self.subject.prepare(workers)
            self._obstacle = self.subject.prepared.obstacle
            if self._obstacle is None:
                work()
        except OBSTACLES as error:
            self._obstacle = obstacle_from(error)

    def outcome(self, recalled: tuple[Coverage, list[Finding]] | None = None) -> Outcome:
        """The results so far; or those of an earlier run, with this run's notes."""
        subject, prepared = self.subject, self.subject.prepared
        coverage, findings = recalled or (self.search.coverage, self.search.findings())
        advice = advice_on(subject.solution, "\n".join(finding.stderr for finding in findings))
        notes = [*prepared.notes, *advice, *([subject.no_checks] if subject.no_checks else [])]
        # Where the compiler says "may", it is often wrong about a program that does not fail.
        warnings = [each for each in prepared.warnings if each.is_certain or findings]
        return Outcome(subject.solution, self._obstacle, notes, coverage, findings, warnings)


def seed_for(journal: Journal) -> int:
    """The seed of the interrupted run, or else a new one that is short enough to type."""
    entry = journal.peek("seed") or {"seed": fresh_seed(SHORT_SEED_BITS)}
    journal.put(entry, "seed")
    return entry["seed"]


def search_all(
    jobs: Sequence[Job],
    replay: Replay,
    workers: int,
    journal: Journal,
    finished: Callable[[Outcome], None],
    tick: Callable[[Sequence[Job], int], None],
) -> tuple[list[Outcome], bool]:
    """The outcomes of the jobs that were started, and whether they were interrupted.

    `tick` gets the jobs under way and the number of those done, several times a second.
    """
    done: dict[Job, Outcome] = {}
    recalled: dict[Job, tuple[Coverage, list[Finding]]] = {}

    def share(runs_per_worker: int = _RUNS_PER_WORKER) -> int:
        return max(1, runs_per_worker * workers // max(1, len(jobs) - len(done)))

    def key(job: Job) -> tuple[str, str]:
        return job.subject.solution.name, job.subject.prepared.stamp

    def search(job: Job) -> None:
        if entry := journal.get(*key(job)):
            findings = [Finding(**fields) for fields in entry["findings"]]
            recalled[job] = Coverage(**entry["coverage"]), findings
        else:
            job.search.run(chain(replay.files, count()), replay.own_files, share)

    def keep(job: Job) -> None:
        outcome = done[job] = job.outcome(recalled.get(job))
        finished(outcome)
        if outcome.obstacle is None:
            findings = [finding._asdict() for finding in outcome.findings]
            journal.put({"coverage": asdict(outcome.coverage), "findings": findings}, *key(job))

    def run(job: Job) -> None:
        job.attempt(share(1), lambda: search(job))

    cut_short = drive(jobs, run, workers, keep, lambda now: tick(now, len(done)))
    for job in cut_short or ():
        done[job] = job.outcome()
        finished(done[job])
    return [done[job] for job in jobs if job in done], cut_short is not None


def drive(
    jobs: Sequence[Job],
    work: Callable[[Job], None],
    at_once: int,
    finished: Callable[[Job], None],
    tick: Callable[[Sequence[Job]], None],
) -> list[Job] | None:
    """Work on each job in a thread. After Ctrl-C, returns those that were under way."""
    waiting = list(reversed(jobs))
    running: dict[Future[None], Job] = {}
    with hypothesis_files_in_cache(), ThreadPoolExecutor(at_once) as threads:
        try:
            while waiting or running:
                while waiting and len(running) < at_once:
                    job = waiting.pop()
                    running[threads.submit(work, job)] = job
                for future in wait(running, _TICK_S, FIRST_COMPLETED).done:
                    future.result()
                    finished(running[future])
                    del running[future]
                tick(list(running.values()))
        except KeyboardInterrupt:
            return list(running.values())
        finally:
            for job in jobs:
                job.subject.stop.set()
    return None
