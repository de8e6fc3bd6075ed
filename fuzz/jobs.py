"""Examining many programs at once, and going on from the journal after an interruption."""

from collections.abc import Callable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Generic, NamedTuple, TypeVar

from ..gen.dice import SHORT_SEED_BITS, fresh_seed
from ..judge.journal import Journal
from ..judge.prepared_solution import OBSTACLES, Obstacle, advice_on, obstacle_from
from ..submissions.faults import Note, needs_review
from ..submissions.solution import Solution
from ..submissions.workshop import CompilerWarning
from ..workers.pool import TASKS_PER_WORKER, under_way
from .corpus import Replay
from .coverage import Coverage
from .finding import Finding
from .hypothesis_files import hypothesis_files_in_cache
from .searching import Search
from .subjects import ProgramSubject

Examiner = TypeVar("Examiner")


class Searched(NamedTuple):
    coverage: Coverage
    findings: list[Finding]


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


class Job(Generic[Examiner]):
    """One program, and what examines it. A thread steers that, and workers do the runs."""

    def __init__(self, subject: ProgramSubject, examiner: Examiner) -> None:
        self.subject, self.examiner = subject, examiner
        self.obstacle: Obstacle | None = None

    @property
    def key(self) -> tuple[str, str]:
        """For a journal. It is known once the program is built."""
        return self.subject.solution.name, self.subject.prepared.stamp


def drive(
    jobs: Sequence[Job[Examiner]],
    work: Callable[[Job[Examiner], Callable[[], int]], None],
    workers: int,
    finished: Callable[[Job[Examiner]], None] = lambda _: None,
    tick: Callable[[Sequence[Job[Examiner]], int], None] = lambda _busy, _done: None,
) -> list[Job[Examiner]] | None:
    """Build each job's program and work on it, in a thread. After Ctrl-C, returns those under way.

    `work` also gets a function that says how many tasks are the job's share of the workers now.
    `tick` gets the jobs under way and the number of those done, several times a second.
    """
    started, done = list[Job[Examiner]](), set[Job[Examiner]]()

    def share(tasks_per_worker: int = TASKS_PER_WORKER) -> int:
        return max(1, tasks_per_worker * workers // max(1, len(jobs) - len(done)))

    def attempt(job: Job[Examiner]) -> None:
        try:
            job.subject.prepare(share(1))
            job.obstacle = job.subject.prepared.obstacle
            if job.obstacle is None:
                work(job, share)
        except OBSTACLES as error:
            job.obstacle = obstacle_from(error)

    with hypothesis_files_in_cache(), ThreadPoolExecutor(workers) as threads:

        def start(job: Job[Examiner]) -> Future[None]:
            started.append(job)
            return threads.submit(attempt, job)

        try:
            for job, _ in under_way(
                start, jobs, lambda: workers, tick=lambda busy: tick(busy, len(done))
            ):
                finished(job)
                done.add(job)
        except KeyboardInterrupt:
            return [job for job in started if job not in done]
        finally:
            for job in jobs:
                job.subject.stop.set()
    return None


def outcome_of(job: Job[Search], recalled: Searched | None = None) -> Outcome:
    """The results so far; or those of an earlier run, with this run's notes."""
    subject, prepared = job.subject, job.subject.prepared
    coverage, findings = recalled or (job.examiner.coverage, job.examiner.findings())
    advice = advice_on(subject.solution, "\n".join(finding.stderr for finding in findings))
    notes = [*prepared.notes, *advice, *([subject.no_checks] if subject.no_checks else [])]
    # Where the compiler says "may", it is often wrong about a program that does not fail.
    warnings = [warning for warning in prepared.warnings if warning.is_certain or findings]
    return Outcome(subject.solution, job.obstacle, notes, coverage, findings, warnings)


def seed_for(journal: Journal) -> int:
    """The seed of the interrupted run, or else a new one that is short enough to type."""
    seed = journal.peek(int, "seed") or fresh_seed(SHORT_SEED_BITS)
    journal.put(seed, "seed")
    return seed


def search_all(
    jobs: Sequence[Job[Search]],
    replay: Replay,
    workers: int,
    journal: Journal,
    finished: Callable[[Outcome], None],
    tick: Callable[[Sequence[Job[Search]], int], None],
) -> tuple[list[Outcome], bool]:
    """The outcomes of the jobs that were started, and whether they were interrupted."""
    done: dict[Job[Search], Outcome] = {}
    recalled: dict[Job[Search], Searched | None] = {}

    def search(job: Job[Search], share: Callable[[], int]) -> None:
        recalled[job] = journal.get(Searched, *job.key)
        if recalled[job] is None:
            job.examiner.run_groups(replay.of_solution(job.subject.solution.name), share)

    def keep(job: Job[Search]) -> None:
        outcome = done[job] = outcome_of(job, recalled.get(job))
        finished(outcome)
        if outcome.obstacle is None:
            journal.put(Searched(outcome.coverage, outcome.findings), *job.key)

    cut_short = drive(jobs, search, workers, keep, tick)
    for job in cut_short or ():
        done[job] = outcome_of(job)
        finished(done[job])
    return [done[job] for job in jobs if job in done], cut_short is not None
