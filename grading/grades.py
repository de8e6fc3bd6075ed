"""What the grade book and the pages both speak of: who was judged, under what, and the grade."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from enum import Enum, auto
from pathlib import Path
from typing import NamedTuple

from ..judge.judging import Report, Test, points_of
from ..judge.settings import Settings
from ..submissions.solution import Solution
from .record import short_hash


class Conditions(NamedTuple):
    """The set and the limits of a run, in the words of the grade book."""

    set_name: str
    """The set's folder, and a hash of its files and points: `this-year #3f2a9c1b`."""
    limits: str

    @property
    def set_hash(self) -> str:
        return self.set_name.rpartition("#")[2]


def conditions_of(folder: Path, tests: Sequence[Test], settings: Settings) -> Conditions:
    contents = sorted(f"{test.part.name} {test.part.points} {test.digest}" for test in tests)
    return Conditions(
        set_name=f"{folder.resolve().name} #{short_hash(*contents)}",
        limits=f"{settings.time_s:g} s and {settings.memory_mib} MiB",
    )


def name_in_class(solution: Solution) -> str:
    """Return a submission's own name, without the class's folder."""
    return solution.name.rpartition("/")[2] if solution.student else solution.name


def student_key(solution: Solution) -> str:
    """Return a hash that is the same for every attempt of one student."""
    student = solution.student
    if student and student.id:
        return short_hash("id", student.id)
    return short_hash("name", student.label if student else solution.name)


class Held(Enum):
    """Why a run's result did not go into the grade book."""

    NO_SCORE = auto()
    EARLIER_ATTEMPT = auto()
    SEVERAL_ROWS = auto()


class Grade(NamedTuple):
    """What counts for a student. None stands for a cell that holds no number."""

    score: Decimal | None
    most: Decimal | None
    points: Mapping[str, Decimal | None]
    conditions: Conditions
    is_sum_adjusted: bool = False
    adjusted_parts: Sequence[str] = ()
    """Those whose points in the book are not what this run gave."""
    held: Held | None = None

    @property
    def is_adjusted(self) -> bool:
        return self.is_sum_adjusted or bool(self.adjusted_parts)


def grade_without_a_book(report: Report, tests: Sequence[Test], conditions: Conditions) -> Grade:
    parts = points_of(tests)
    return Grade(
        score=None if report.score is None else Decimal(report.score),
        most=Decimal(sum(parts.values())),
        points={part: Decimal(report.points.get(part, 0)) for part in parts},
        conditions=conditions,
    )
