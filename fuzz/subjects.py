"""What a search examines: a solution that can be run on files. Here, a program on a pool."""

import threading
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from concurrent.futures import Future, wait
from contextlib import suppress
from dataclasses import replace
from enum import Enum, auto
from typing import TypeVar

from ..diagnosis.causes import Cause, cause_of, redirection
from ..judge.built_program import slow_imports_of
from ..judge.checked import build_checked, for_checked_build, has_checked_build, try_checked
from ..judge.failure import TRIVIAL_CASE, Failure, Runner, answer_words, failures_in, run_cases
from ..judge.prepared_solution import OBSTACLES, Prepared, prepare
from ..judge.run_result import Result, Verdict, try_solution
from ..judge.settings import Settings
from ..problem.case import Case
from ..problem.text import format_cases
from ..submissions.faults import Note
from ..submissions.solution import Solution
from ..workers.pool import Pool
from .tasks import Task, Tried, tried_from

Value = TypeVar("Value")

CHECKED_LIMIT_S = 3
"""A run of the checked build that takes longer is given up, and counts for nothing."""
_POLL_S = 0.05
"""The pause after which a thread that waits for a worker looks whether it was stopped."""
_LONGEST_START_S = 5
"""A program that needs longer for the smallest input is taken to hang, not to start slowly."""


class Build(Enum):
    USUAL = auto()
    CHECKED = auto()


class Stopped(BaseException):
    """Not an `Exception`, which Hypothesis would take for a failure to shrink."""


class Subject(ABC):
    """A solution under examination. All its runs go through here, and may come from any thread."""

    @abstractmethod
    def start(self, task: Task) -> Future[Tried]: ...

    @abstractmethod
    def run(self, cases: Sequence[Case], answers: Sequence[str], time_s: float) -> Result: ...

    def raise_if_stopped(self) -> None:
        """Raises `Stopped` once nobody wants the results any more."""
        return

    def start_s(self, limit_s: float) -> tuple[float, list[Failure]]:
        """The time that it needs for any file; and its timeout, if even the least never ends."""
        result = self.run([TRIVIAL_CASE], ["0"], min(3 * limit_s, _LONGEST_START_S))
        if result.verdict == Verdict.TIME_LIMIT:
            return 0, failures_in([TRIVIAL_CASE], ["0"], result)
        if result.verdict not in (Verdict.ACCEPTED, Verdict.WRONG_ANSWER):
            return min(result.time_s, limit_s / 2), []  # reporting the crash may have taken long
        return max(result.time_s, result.wall_s / 3), []  # a run gets twice its limit on the clock

    def confirms(self, failure: Failure, time_s: float) -> bool:
        """Tell whether a failure is not merely due to a shortcut in running the solution.

        If it may be, all later runs go without that shortcut.
        """
        return True

    def can_check(self, *, waiting: bool) -> bool:
        """Whether there is a checked build. Unless `waiting`, one that is not ready is none."""
        return False

    def check(self, cases: Sequence[Case], answers: Sequence[str], time_s: float) -> Result:
        """A run of the checked build. Its verdict is `UNDEFINED`, or else `ACCEPTED`."""
        return Result(verdict=Verdict.ACCEPTED)

    def cause_of(self, failure: Failure, time_s: float) -> Cause:
        """What more than the failed run itself can be learnt about the cause."""
        return Cause()


class ProgramSubject(Subject):
    """A program whose builds and runs are tasks on a pool. `prepare` must come first."""

    def __init__(
        self,
        solution: Solution,
        settings: Settings,
        pool: Pool,
        *,
        checks: bool,
        forks: bool = False,
    ) -> None:
        """With `checks`, a language that has a checked build gets one.

        With `forks`, a solution whose libraries are slow to import is forked for each run.
        """
        self.prepared = Prepared(solution)
        self.stop = threading.Event()
        self.no_checks: Note | None = None
        """Why there is no checked build after all."""
        self._settings, self._pool, self._checks = settings, pool, checks
        self._forks = forks
        self._checked_build: Future[str | None] | None = None
        self.awaited_build: Build | None = None
        """The build that its thread is waiting for at this moment."""

    @property
    def solution(self) -> Solution:
        return self.prepared.solution

    def prepare(self, workers: int) -> None:
        """With several workers of its own, the checked build is made while the search runs."""
        usual = self._submit(prepare, self._settings, self.solution)
        if workers > 1:
            self._start_checked_build()
        self.prepared = self._await_build(usual, Build.USUAL)
        self._forks = self._forks and bool(slow_imports_of(self.solution, self._settings))
        if self.prepared.obstacle is None:
            self._start_checked_build()
            if workers == 1:
                self.can_check(waiting=True)
            if self._forks:
                self._import_libraries(workers)

    def _import_libraries(self, workers: int) -> None:
        """Give each worker a first run, so that they all import at once and not in turn."""
        settings = replace(self._run_settings, time_s=_LONGEST_START_S)
        task = self.solution, settings, format_cases([TRIVIAL_CASE]), ["0"]
        for run in [self._submit(try_solution, *task) for _ in range(workers)]:
            self.result_of(run)

    def _start_checked_build(self) -> None:
        if self._checks and not self._checked_build and has_checked_build(self.solution):
            self._checked_build = self._submit(build_checked, self.solution, self._settings)

    def can_check(self, *, waiting: bool) -> bool:
        build = self._checked_build
        if build is None or not (waiting or build.done()):
            return False
        if reason := self._await_build(build, Build.CHECKED):
            text = f"There is no checked build, so undefined behaviour may go unseen: {reason}"
            self.no_checks = Note(text)
        return not reason

    def _await_build(self, future: Future[Value], build: Build) -> Value:
        self.awaited_build = None if future.done() else build
        try:
            return self.result_of(future)
        finally:
            self.awaited_build = None

    @property
    def _run_settings(self) -> Settings:
        return replace(self._settings, forks=True) if self._forks else self._settings

    def start(self, task: Task) -> Future[Tried]:
        return self._submit(_try_file, self.solution, self._run_settings, task)

    def run(self, cases: Sequence[Case], answers: Sequence[str], time_s: float) -> Result:
        return self._ask(try_solution, self.solution, self._run_settings, cases, answers, time_s)

    def confirms(self, failure: Failure, time_s: float) -> bool:
        if not self._forks:
            return True
        self._forks = False
        again = run_cases(self.run, failure.cases, time_s)
        self._forks = any(fresh.way == failure.way for fresh in again)
        return self._forks

    def check(self, cases: Sequence[Case], answers: Sequence[str], time_s: float) -> Result:
        result = self._ask(try_checked, self.solution, self._settings, cases, answers, time_s)
        return result if result.verdict == Verdict.UNDEFINED else Result(verdict=Verdict.ACCEPTED)

    def cause_of(self, failure: Failure, time_s: float) -> Cause:
        traced, answers = replace(self._settings, trace=True), answer_words(failure.cases)

        def trace(
            solution: Solution, *, checked: bool = True, stop_at_byte: int | None = None
        ) -> Result:
            settings = replace(for_checked_build(traced), stop_at_byte=stop_at_byte)
            settings = settings if checked else self._settings
            return self._ask(try_solution, solution, settings, failure.cases, answers, time_s)

        with suppress(*OBSTACLES):
            if cause := redirection(failure, self.solution, trace):
                return cause
            if self.can_check(waiting=True):
                # Finding the lines of a report takes a while, but a hang is not worth waiting for.
                time_s = time_s if failure.is_timeout else max(time_s, 3 * CHECKED_LIMIT_S)
                return cause_of(failure, self.solution, self.prepared.warnings, trace)
            is_mute = (
                failure.result.verdict == Verdict.RUNTIME_ERROR and not failure.result.location
            )
            if failure.is_timeout or is_mute:
                result = self._ask(
                    try_solution, self.solution, traced, failure.cases, answers, time_s
                )
                return Cause(location=result.location, is_certain=not failure.is_timeout)
        return Cause()

    def raise_if_stopped(self) -> None:
        if self.stop.is_set():
            raise Stopped

    def result_of(self, future: Future[Value]) -> Value:
        while not wait([future], _POLL_S).done:
            self.raise_if_stopped()
        return future.result()

    def _ask(
        self,
        work: Callable[[Solution, Settings, str, Sequence[str]], Result],
        solution: Solution,
        settings: Settings,
        cases: Sequence[Case],
        answers: Sequence[str],
        time_s: float,
    ) -> Result:
        task = solution, replace(settings, time_s=time_s), format_cases(cases), answers
        return self.result_of(self._submit(work, *task))

    def _submit(self, work: Callable[..., Value], *arguments: object) -> Future[Value]:
        self.raise_if_stopped()
        return self._pool.executor.submit(work, *arguments)


def runner_for(solution: Solution, settings: Settings) -> Runner:
    """One that runs the solution from this very process."""

    def run(cases: Sequence[Case], answers: Sequence[str], time_s: float) -> Result:
        return try_solution(
            solution, replace(settings, time_s=time_s), format_cases(cases), answers
        )

    return run


def _try_file(solution: Solution, settings: Settings, task: Task) -> Tried:
    tried, cases, answers = tried_from(task, runner_for(solution, settings))
    if settings.forks and tried.failures and not _used_up_its_time(tried.failures[0]):
        # Only a fresh process can cost a solution a group.
        tried = tried_from(task, runner_for(solution, replace(settings, forks=False)))[0]
    if tried.failures or not task.also_checked:
        return tried
    patient = replace(settings, time_s=CHECKED_LIMIT_S)
    result = try_checked(solution, patient, format_cases(cases), answers)
    is_done = result.verdict != Verdict.TIME_LIMIT
    failures = failures_in(cases, answers, result) if is_done else []
    return tried._replace(failures=failures, was_checked=is_done, checked_s=result.wall_s)


def _used_up_its_time(failure: Failure) -> bool:
    return failure.is_timeout and not failure.result.was_idle
