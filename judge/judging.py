"""Judging many solutions on many files, and their scores."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

from ..problem.parts import Part
from ..submissions.faults import Note, Review, needs_review
from ..submissions.solution import Solution
from ..submissions.strays import doubt_about
from ..workers.pool import Pool, on_pool
from .journal import Journal
from .prepared_solution import OBSTACLES, Obstacle, Prepared, advice_on, obstacle_from, prepare
from .run_result import Result, Verdict, try_solution
from .settings import Settings

_STDERR_CHARS = 2000
"""The standard error that is kept for each failed file. A class has thousands of those."""


@dataclass(frozen=True, kw_only=True)
class Test:
    name: str
    path: str
    part: Part
    answers: Sequence[str]
    digest: str
    text: Callable[[], str]
    """Reads the input. A large set is never in memory at once."""


class FileResult(NamedTuple):
    file: str
    run: Result
    case: int | None = None
    """The first wrong one, from 1. Output after the last answer counts as one case more."""
    expected: str | None = None
    actual: str | None = None

    @property
    def verdict(self) -> Verdict:
        return self.run.verdict


@dataclass(frozen=True, kw_only=True)
class Report:
    solution: Solution
    obstacle: Obstacle | None
    files: list[FileResult]
    points: dict[str, int]
    """For each part that has files and is worth any; none if the solution could not be run."""
    notes: Sequence[Note]

    @property
    def score(self) -> int | None:
        could_run = self.obstacle is None or self.obstacle.status == "compile-error"
        return sum(self.points.values()) if could_run else None

    @property
    def failures(self) -> list[FileResult]:
        return [result for result in self.files if result.verdict != Verdict.ACCEPTED]

    def passed_parts(self, tests: Sequence[Test]) -> set[Part]:
        """Unlike `points`, this also tells of parts that are worth nothing."""
        passed = {result.file for result in self.files if result.verdict == Verdict.ACCEPTED}
        return {x.part for x in tests} - {x.part for x in tests if x.name not in passed}

    @property
    def needs_review(self) -> bool:
        """It has a score, but a choice of ours may have decided that."""
        has_failed = bool(self.obstacle or self.failures)
        return self.score is not None and needs_review(self.notes, has_failed=has_failed)


class _Task(NamedTuple):
    solution: Solution
    name: str
    text: str
    answers: Sequence[str]


def judge(
    solutions: Sequence[Solution],
    tests: Sequence[Test],
    settings: Settings,
    pool: Pool,
    journal: Journal,
    progress: Callable[[int, int], None],
) -> list[Report]:
    prepared: dict[str, Prepared] = {}
    for solution, outcome in on_pool(pool, partial(prepare, settings), solutions):
        prepared[solution.name] = outcome
        progress(len(prepared), len(solutions) * (1 + len(tests)))
    solutions = [prepared[solution.name].solution for solution in solutions]
    obstacles = {name: each.obstacle for name, each in prepared.items() if each.obstacle}
    results: dict[tuple[str, str], FileResult] = {}
    digests = {test.name: test.digest for test in tests}

    def key(solution: Solution, test: str) -> tuple[str, ...]:
        return solution.name, prepared[solution.name].stamp, test, digests[test]

    def tasks() -> Iterator[_Task]:
        for test in tests:
            text = test.text()
            for solution in (each for each in solutions if each.name not in obstacles):
                if entry := journal.get(FileResult, *key(solution, test.name)):
                    results[solution.name, test.name] = entry
                else:
                    yield _Task(solution, test.name, text, test.answers)

    for task, result in on_pool(pool, partial(_judge_file, settings), tasks()):
        if isinstance(result, Obstacle):
            obstacles[task.solution.name] = result
            continue
        results[task.solution.name, task.name] = result
        journal.put(result, *key(task.solution, task.name))
        runnable = len(solutions) - len(obstacles)
        progress(len(solutions) + len(results), len(solutions) + runnable * len(tests))
    return [
        _report(each, obstacles.get(each.name), prepared[each.name].notes, tests, results)
        for each in solutions
    ]


def _judge_file(settings: Settings, task: _Task) -> FileResult | Obstacle:
    try:
        result = try_solution(task.solution, settings, task.text, task.answers)
    except OBSTACLES as error:
        return obstacle_from(error)
    stderr = "" if result.verdict == Verdict.ACCEPTED else result.stderr[:_STDERR_CHARS]
    tokens = result.tokens if result.wrong else ()
    judged = FileResult(task.name, replace(result, stderr=stderr, tokens=tokens, token_starts=()))
    for at in result.wrong[:1]:
        expected, actual = (x[at] if at < len(x) else None for x in (task.answers, tokens))
        return judged._replace(case=at + 1, expected=expected, actual=actual)
    return judged


def _report(
    solution: Solution,
    obstacle: Obstacle | None,
    notes: Sequence[Note],
    tests: Sequence[Test],
    results: dict[tuple[str, str], FileResult],
) -> Report:
    files = [] if obstacle else [results[solution.name, test.name] for test in tests]
    passed = {result.file for result in files if result.verdict == Verdict.ACCEPTED}
    lost = {test.part.name: 0 for test in tests if test.part.points and test.name not in passed}
    said = obstacle.message if obstacle else "".join(result.run.stderr for result in files)
    advice = [] if obstacle else advice_on(solution, "\n".join(x.run.stderr for x in files))
    if not passed and not solution.refusal:
        has_run = any(result.run.has_read_input or result.run.tokens for result in files)
        advice += doubt_about(solution, said, has_run=has_run)
    if not all(result.run.is_line_by_line for result in files):
        text = "print each answer on a line of its own, with no blank line before it."
        advice.append(Note(f"CMS would refuse its output: {text}"))
    if any(result.run.small_stack_mib for result in files):
        text = "It crashed, and this system allowed it less stack than the memory limit."
        advice.append(Note(text, Review.IF_IT_FAILS))
    return Report(
        solution=solution,
        obstacle=obstacle,
        files=files,
        points={} if obstacle else points_of(tests) | lost,
        notes=[*notes, *advice],
    )


def points_of(tests: Sequence[Test]) -> dict[str, int]:
    return {test.part.name: test.part.points for test in tests if test.part.points}
