"""Judging many solutions on many files, and their scores."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from ..problem.errors import Error, printable
from ..problem.parts import Part
from ..workers.pool import Pool, as_finished
from .compiling import CompileError, command_for
from .journal import Journal
from .running import StartError
from .settings import Settings
from .solution import Solution
from .toolchain import MissingToolError
from .verdicts import Verdict, try_solution

_STDERR_CHARS = 2000


class Test(NamedTuple):
    name: str
    part: Part
    answers: Sequence[str]
    digest: str
    text: Callable[[], str]
    """Reads the input. A large set is never in memory at once."""


class FileResult(NamedTuple):
    file: str
    verdict: str
    time_s: float
    memory_mib: int
    case: int | None
    """The first wrong one, from 1. Output after the last answer counts as one case more."""
    expected: str | None
    actual: str | None
    detail: str
    stderr: str


class Obstacle(NamedTuple):
    """Why a solution could not be tried at all."""

    status: str
    """`compile-error`, which is the solution's fault, or `cannot-run`, which is not."""
    message: str


class Report(NamedTuple):
    solution: str
    obstacle: Obstacle | None
    files: list[FileResult]
    points: dict[str, int]
    """For each part that has files and is worth any; none if the solution could not be run."""

    @property
    def score(self) -> int | None:
        could_run = self.obstacle is None or self.obstacle.status == "compile-error"
        return sum(self.points.values()) if could_run else None


class _Task(NamedTuple):
    solution: Solution
    name: str
    text: str
    answers: Sequence[str]


def obstacle_from(error: Error) -> Obstacle:
    status = "compile-error" if isinstance(error, CompileError) else "cannot-run"
    return Obstacle(status, "\n".join(map(printable, str(error).expandtabs().splitlines())))


OBSTACLES = (CompileError, MissingToolError, StartError)


def prepare(settings: Settings, solution: Solution) -> Obstacle | None:
    try:
        command_for(solution, settings)
    except OBSTACLES as error:
        return obstacle_from(error)
    return None


def judge(
    solutions: Sequence[Solution],
    tests: Sequence[Test],
    settings: Settings,
    pool: Pool,
    journal: Journal,
    progress: Callable[[int, int], None],
) -> list[Report]:
    results = _recall(solutions, tests, journal)
    unfinished = [s for s in solutions if any((s.name, t.name) not in results for t in tests)]
    obstacles: dict[str, Obstacle] = {}
    total = len(unfinished) + len(solutions) * len(tests)
    prepared = as_finished(pool, partial(prepare, settings), unfinished)
    for done, (solution, obstacle) in enumerate(prepared, 1):
        obstacles |= {solution.name: obstacle} if obstacle else {}
        progress(done + len(results), total)

    def tasks() -> Iterator[_Task]:
        for test in tests:
            waiting = [s for s in unfinished if (s.name, test.name) not in results]
            text = test.text() if waiting else ""
            yield from (
                _Task(s, test.name, text, test.answers) for s in waiting if s.name not in obstacles
            )

    digests = {test.name: test.digest for test in tests}
    for task, result in as_finished(pool, partial(_judge_file, settings), tasks()):
        if isinstance(result, Obstacle):
            obstacles[task.solution.name] = result
            continue
        results[task.solution.name, task.name] = result
        journal.put(result._asdict(), *_key(task.solution, task.name, digests[task.name]))
        progress(len(unfinished) + len(results), total - len(obstacles) * len(tests))
    return [_report(s.name, obstacles.get(s.name), tests, results) for s in solutions]


def _key(solution: Solution, test: str, digest: str) -> tuple[str, ...]:
    return solution.name, solution.digest, test, digest


def _recall(
    solutions: Sequence[Solution], tests: Sequence[Test], journal: Journal
) -> dict[tuple[str, str], FileResult]:
    return {
        (solution.name, test.name): FileResult(**entry)
        for solution in solutions
        for test in tests
        if (entry := journal.get(*_key(solution, test.name, test.digest)))
    }


def _judge_file(settings: Settings, task: _Task) -> FileResult | Obstacle:
    try:
        result = try_solution(task.solution, settings, task.text, task.answers)
    except OBSTACLES as error:
        return obstacle_from(error)
    case = expected = actual = None
    for at in result.wrong[:1]:
        case = at + 1
        expected, actual = (
            each[at] if at < len(each) else None for each in (task.answers, result.tokens)
        )
    stderr = "" if result.verdict == Verdict.ACCEPTED else result.stderr[:_STDERR_CHARS]
    measured = result.time_s, result.memory_mib
    return FileResult(
        task.name, result.verdict.value, *measured, case, expected, actual, result.detail, stderr
    )


def _report(
    name: str,
    obstacle: Obstacle | None,
    tests: Sequence[Test],
    results: dict[tuple[str, str], FileResult],
) -> Report:
    files = [] if obstacle else [results[name, test.name] for test in tests]
    passed = {result.file for result in files if result.verdict == Verdict.ACCEPTED}
    lost = {test.part.name: 0 for test in tests if test.part.points and test.name not in passed}
    return Report(name, obstacle, files, {} if obstacle else points_of(tests) | lost)


def points_of(tests: Sequence[Test]) -> dict[str, int]:
    return {test.part.name: test.part.points for test in tests if test.part.points}
