"""Searching and shrinking where the solution is a Python function."""

import sys
import sysconfig
import time
import traceback
from collections.abc import Callable, Generator, Iterable, Sequence
from concurrent.futures import Future
from contextlib import contextmanager
from math import inf
from pathlib import Path

from ..judge.failure import Failure, Runner, run_cases
from ..judge.locating import Location
from ..judge.run_result import Result, Verdict
from ..problem.case import SMALL_MINES, Case
from ..problem.errors import printable
from ..problem.limits import DEFAULT_TIME_S
from ..workers.interrupts import OutOfTime, cpu_limit
from .subjects import Subject
from .tasks import Task, Tried, tried_from

NO_LIMIT_S = inf
_SHOWN_CHARS = 200
"""An error's text is cut off here, since it may quote a whole case."""
_PROBED_CALLS = 500
"""The room on the stack that is counted out, to learn how much of it is in use."""


class FunctionSubject(Subject):
    def __init__(self, solve_file: Callable[[Sequence[Case]], list[str]]) -> None:
        self._runner = runner_of(solve_file)

    def start(self, task: Task) -> Future[Tried]:
        done: Future[Tried] = Future()
        done.set_result(tried_from(task, self._runner)[0])
        return done

    def run(self, cases: Sequence[Case], answers: Sequence[str], time_s: float) -> Result:
        return self._runner(cases, answers, time_s)


def runner_of(solve_file: Callable[[Sequence[Case]], list[str]]) -> Runner:
    """Large cases are not held to the usual limit, since slowness must not be taken for a hang.

    A shorter one is that of a search for clues, which must end even if the function does not.
    """
    stack = _Stack()

    def run(cases: Sequence[Case], answers: Sequence[str], time_s: float) -> Result:
        is_small = all(len(case.thresholds) <= SMALL_MINES for case in cases)
        is_limited = is_small or time_s < DEFAULT_TIME_S
        started = time.process_time()
        try:
            with cpu_limit(time_s if is_limited else NO_LIMIT_S), stack.as_if_empty():
                tokens = solve_file(cases)
        except OutOfTime as error:
            return Result(verdict=Verdict.TIME_LIMIT, time_s=time_s, location=_location(error))
        except (Exception, SystemExit) as error:
            said = printable(f"{type(error).__name__}: {error}", _SHOWN_CHARS)
            return Result(
                verdict=Verdict.RUNTIME_ERROR,
                status=1,
                stderr=said,
                kind=type(error).__name__,
                cause=said,
                location=_location(error),
            )
        wrong = [at for at, answer in enumerate(answers) if tokens[at] != answer]
        verdict = Verdict.WRONG_ANSWER if wrong else Verdict.ACCEPTED
        return Result(
            verdict=verdict, time_s=time.process_time() - started, tokens=tokens, wrong=wrong
        )

    return run


class _Stack:
    """Gives a function the same room for recursion in every call.

    The search, the shrinker and Hypothesis call it from different depths, and Hypothesis also moves
    the limit. A recursion that just fits would otherwise seem to fail at random.
    """

    def __init__(self) -> None:
        self._room = sys.getrecursionlimit()

    @contextmanager
    def as_if_empty(self) -> Generator[None, None, None]:
        before = sys.getrecursionlimit()
        limit = self._room + _calls_in_use()
        sys.setrecursionlimit(limit)
        try:
            yield
        finally:
            if sys.getrecursionlimit() != limit:  # the function has set its own, maybe only once
                self._room = sys.getrecursionlimit()
            sys.setrecursionlimit(before)


def _calls_in_use() -> int:
    """Count by recursing, since Python may also count calls that leave no frame."""

    def room() -> int:
        try:
            return room() + 1
        except RecursionError:
            return 0

    before = sys.getrecursionlimit()
    limit = sum(1 for _ in traceback.walk_stack(None)) + _PROBED_CALLS
    sys.setrecursionlimit(limit)
    try:
        return limit - room()
    finally:
        sys.setrecursionlimit(before)


def _location(error: BaseException) -> Location | None:
    """Return the innermost line that is neither ours nor a library's."""
    toolkit = Path(__file__).parents[1]
    foreign = [toolkit / "fuzz", toolkit / "workers"]
    foreign += [Path(sysconfig.get_path(name)) for name in ("stdlib", "purelib", "platlib")]
    for frame in reversed(traceback.extract_tb(error.__traceback__)):
        path = Path(frame.filename)
        if not any(map(path.is_relative_to, foreign)):
            return Location(path.name, frame.lineno or 0, frame.line or "")
    return None


def first_failure(runner: Runner, files: Iterable[Sequence[Case]]) -> Failure | None:
    for cases in files:
        failures = run_cases(runner, cases, NO_LIMIT_S)
        if failures:
            return failures[0]
    return None
