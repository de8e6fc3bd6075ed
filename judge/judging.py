"""Judging many solutions on many files, and their scores.

Every solution is built first. Then each file is read once, and all solutions run on it, so a large
set is never in memory as a whole. Each result goes into a journal as it arrives, from which an
interrupted run goes on. A fault of the machine is never a verdict: it leaves a solution unscored.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

from ..problem.parts import Part
from ..problem.text import joined
from ..submissions.faults import Note, Review, needs_review
from ..submissions.solution import Solution
from ..submissions.strays import doubt_about
from ..workers.pool import Pool, on_pool
from .journal import Journal
from .near_limit import timed_fairly
from .prepared_solution import OBSTACLES, Obstacle, Prepared, advice_on, obstacle_from, prepare
from .run_result import Result, Verdict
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
    times_s: Sequence[float] = ()
    is_close_call: bool = False
    """These two are as in `Timed`."""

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
    """For the staff. They may quote what the program said while it ran on a hidden file."""
    build_notes: Sequence[Note] = ()
    """Those of the notes that were made before the program saw any file of the set."""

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
        failed_parts = {test.part for test in tests if test.name not in passed}
        return {test.part for test in tests} - failed_parts

    @property
    def needs_review(self) -> bool:
        """It has a score, but a choice of ours or a close call on time may have decided that."""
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
    obstacles = {name: built.obstacle for name, built in prepared.items() if built.obstacle}
    results: dict[tuple[str, str], FileResult] = {}
    digests = {test.name: test.digest for test in tests}

    def key(solution: Solution, test: str) -> tuple[str, ...]:
        return solution.name, prepared[solution.name].stamp, test, digests[test]

    def tasks() -> Iterator[_Task]:
        for test in tests:
            text = test.text()
            for solution in solutions:
                if solution.name in obstacles:
                    continue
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
        _report(prepared[solution.name], obstacles.get(solution.name), tests, results, settings)
        for solution in solutions
    ]


def _judge_file(settings: Settings, task: _Task) -> FileResult | Obstacle:
    try:
        result, times_s, is_close_call = timed_fairly(
            task.solution, settings, task.text, task.answers
        )
    except OBSTACLES as error:
        return obstacle_from(error)
    stderr = "" if result.verdict == Verdict.ACCEPTED else result.stderr[:_STDERR_CHARS]
    tokens = result.tokens if result.wrong else ()
    run = replace(result, stderr=stderr, tokens=tokens, token_starts=())
    if not result.wrong:
        return FileResult(task.name, run, times_s=times_s, is_close_call=is_close_call)
    index = result.wrong[0]
    expected = task.answers[index] if index < len(task.answers) else None
    actual = tokens[index] if index < len(tokens) else None
    return FileResult(task.name, run, index + 1, expected, actual)


def _report(
    prepared: Prepared,
    obstacle: Obstacle | None,
    tests: Sequence[Test],
    results: dict[tuple[str, str], FileResult],
    settings: Settings,
) -> Report:
    solution = prepared.solution
    files = [] if obstacle else [results[solution.name, test.name] for test in tests]
    passed = {result.file for result in files if result.verdict == Verdict.ACCEPTED}
    lost = {test.part.name: 0 for test in tests if test.part.points and test.name not in passed}
    said = obstacle.message if obstacle else "".join(result.run.stderr for result in files)
    advice = (
        [] if obstacle else advice_on(solution, "\n".join(result.run.stderr for result in files))
    )
    if not passed and not solution.refusal:
        has_run = any(result.run.has_read_input or result.run.tokens for result in files)
        advice += doubt_about(solution, said, has_run=has_run)
    if not all(result.run.is_line_by_line for result in files):
        text = "print each answer on a line of its own, with no blank line before it."
        advice.append(Note(f"CMS would refuse its output: {text}"))
    if any(result.run.small_stack_mib for result in files):
        text = "It crashed, and this system allowed it less stack than the memory limit."
        advice.append(Note(text, Review.IF_IT_FAILS))
    close_calls = _deciding_close_calls(tests, files) if files else []
    if close_calls:
        advice.append(_close_call_note(close_calls, settings.time_s))
    return Report(
        solution=solution,
        obstacle=obstacle,
        files=files,
        points={} if obstacle else points_of(tests) | lost,
        notes=[*prepared.notes, *advice],
        build_notes=prepared.notes,
    )


def _deciding_close_calls(tests: Sequence[Test], files: Sequence[FileResult]) -> list[FileResult]:
    """Find the files near the limit in those parts that have points and are not lost anyway."""
    lost_anyway: set[Part] = set()
    for test, result in zip(tests, files, strict=True):
        if result.verdict != Verdict.ACCEPTED and not result.is_close_call:
            lost_anyway.add(test.part)
    deciding: list[FileResult] = []
    for test, result in zip(tests, files, strict=True):
        if result.is_close_call and test.part.points and test.part not in lost_anyway:
            deciding.append(result)
    return deciding


def _close_call_note(close_calls: Sequence[FileResult], limit_s: float) -> Note:
    text = f"Its score hangs on times near the limit of {limit_s:g} s, of which the best counts."
    for result in close_calls:
        times = joined([f"{time_s:.2f}" for time_s in result.times_s])
        text += f" {result.file} took {times} s."
    return Note(text, Review.ALWAYS)


def points_of(tests: Sequence[Test]) -> dict[str, int]:
    return {test.part.name: test.part.points for test in tests if test.part.points}
