"""One file of a search: what a worker is asked to try, and what comes back."""

from collections.abc import Sequence
from math import inf
from typing import NamedTuple, TypeAlias

from ..gen.space import Space
from ..judge.failure import Failure, Runner, answer_words, failures_in
from ..problem.case import SMALL_MINES, Case
from ..problem.groups import Group, groups_fitting
from ..shrink.trials import effort_of
from .rounds import round_file

File: TypeAlias = Sequence[Case] | int
"""Its cases; or the number of a round, so that a worker generates them."""


def has_large_case(cases: Sequence[Case]) -> bool:
    return any(len(case.stocks) > SMALL_MINES for case in cases)


class Draw(NamedTuple):
    """One file to try."""

    file: File
    space: Space


class Task(NamedTuple):
    draw: Draw
    seed: int
    limit_s: float
    small_limit_s: float
    """The limit if all cases are small. A hang is not waited for, but confirmed later."""
    most_effort: float = inf
    """The file is cut short here, counted as `effort_of` does."""
    also_checked: bool = False
    made_for_s: float = inf
    """A generated file is made so that an LP solver needs no longer, nor more than the limit."""

    def opened(self) -> tuple[Sequence[Case], set[str], float]:
        """The cases, the names of their families, and their time limit."""
        cases, families = self.draw.file, set[str]()
        if isinstance(cases, int):
            made_for_s = min(self.limit_s, self.made_for_s)
            cases, families = round_file(self.draw.space, self.seed, cases, made_for_s)
            while len(cases) > 1 and effort_of(cases) > self.most_effort:
                cases.pop()
        is_small = not has_large_case(cases)
        return cases, families, min(self.limit_s, self.small_limit_s) if is_small else self.limit_s


class Tried(NamedTuple):
    """What came of a task. The cases themselves come back only inside failures."""

    cases: int
    most_mines: int
    effort: int
    groups: Sequence[Group]
    """Those whose promises the whole file keeps."""
    families: set[str]
    failures: list[Failure]
    time_s: float
    wall_s: float
    was_checked: bool = False
    checked_s: float = 0


def tried_from(task: Task, runner: Runner) -> tuple[Tried, Sequence[Case], Sequence[str]]:
    """Also returns the cases and their answers."""
    cases, families, limit_s = task.opened()
    answers = answer_words(cases)
    result = runner(cases, answers, limit_s)
    tried = Tried(
        cases=len(cases),
        most_mines=max(len(case.thresholds) for case in cases),
        effort=effort_of(cases),
        groups=groups_fitting(cases),
        families=families,
        failures=failures_in(cases, answers, result),
        time_s=result.time_s,
        wall_s=result.wall_s,
    )
    return tried, cases, answers
