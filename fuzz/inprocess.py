"""Searching and shrinking where the solution is a Python function."""

import signal
import threading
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
from .subjects import Subject, Task, Tried, tried_from

NO_LIMIT_S = inf


class _OutOfTime(BaseException):
    """Stops a function that takes too long. It is no `Exception`, which the function might
    catch."""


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
    """The limit holds only for small cases, on which slowness cannot be taken for a hang."""

    def run(cases: Sequence[Case], answers: Sequence[str], time_s: float) -> Result:
        is_small = all(len(case.thresholds) <= SMALL_MINES for case in cases)
        started = time.process_time()
        try:
            with _cpu_limit(time_s if is_small else NO_LIMIT_S):
                tokens = solve_file(cases)
        except _OutOfTime as error:
            return Result(verdict=Verdict.TIME_LIMIT, time_s=time_s, location=_location(error))
        except Exception as error:
            said = f"{type(error).__name__}: {error}"
            return Result(
                verdict=Verdict.RUNTIME_ERROR,
                status=1,
                stderr=said,
                kind=type(error).__name__,
                location=_location(error),
            )
        wrong = [at for at, answer in enumerate(answers) if tokens[at] != answer]
        verdict = Verdict.WRONG_ANSWER if wrong else Verdict.ACCEPTED
        return Result(
            verdict=verdict, time_s=time.process_time() - started, tokens=tokens, wrong=wrong
        )

    return run


@contextmanager
def _cpu_limit(time_s: float) -> Generator[None, None, None]:
    """By the timer of CPU time, as test runners use the other one. Only the main thread can."""
    is_free = threading.current_thread() is threading.main_thread() and not any(
        signal.getitimer(signal.ITIMER_PROF)
    )
    if time_s == NO_LIMIT_S or not is_free:
        yield
        return

    def interrupt(_number: int, _frame: object) -> None:
        raise _OutOfTime

    before = signal.signal(signal.SIGPROF, interrupt)
    try:
        signal.setitimer(signal.ITIMER_PROF, time_s)
        yield
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
        signal.signal(signal.SIGPROF, before)


def _location(error: BaseException) -> Location | None:
    """The innermost line that is neither ours nor a library's."""
    ours = str(Path(__file__).parent)
    frames = traceback.extract_tb(error.__traceback__)
    own = [x for x in frames if not x.filename.startswith(ours) and "/lib/python" not in x.filename]
    places = (Location(Path(x.filename).name, x.lineno or 0, x.line or "") for x in reversed(own))
    return next(places, None)


def first_failure(runner: Runner, files: Iterable[Sequence[Case]]) -> Failure | None:
    return next((found for cases in files for found in run_cases(runner, cases, NO_LIMIT_S)), None)
