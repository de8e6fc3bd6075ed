"""One run of the judge over a class: verdicts, the grade book, and the reasons for the pages."""

from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from ..gen.space import Space
from ..judge.journal import Journal
from ..judge.judging import Report, Test, judge
from ..judge.settings import Settings
from ..problem.errors import Error
from ..submissions.solution import Solution
from ..workers.pool import Pool
from .gradebook import BookUpdate, write_gradebook
from .grades import conditions_of, grade_without_a_book

if TYPE_CHECKING:  # they load the fuzzer, which only a run with pages needs
    from .feedback import Feedback
    from .student_view import StudentView

Progress: TypeAlias = Callable[[str], AbstractContextManager[Callable[[int, int], None]]]
"""Opens a progress line with a label."""


class Wanted(NamedTuple):
    """What a run is to make besides verdicts."""

    book: Path | None = None
    force: bool = False
    examples_in: Space | None = None
    """If bugs are to be explained: the cases that an example may be."""
    checks: bool = True
    """Whether the checked build helps to explain them."""


class ClassRun:
    """Its results are filled in step by step, so an interrupted run can tell what it has done."""

    def __init__(self, folder: Path, tests: Sequence[Test], settings: Settings) -> None:
        self.folder, self.tests, self.settings = folder, tests, settings
        self.conditions = conditions_of(folder, tests, settings)
        self.reports: list[Report] = []
        self.book: BookUpdate | None = None
        self.book_error: Error | None = None
        """Why the book could not be written. The verdicts are still worth showing."""
        self.feedback: dict[str, Feedback] = {}
        """By each solution's name, if it was wanted."""

    def grade(
        self,
        solutions: Sequence[Solution],
        wanted: Wanted,
        pool: Pool,
        journal: Journal,
        progress: Progress,
    ) -> None:
        tests, settings = self.tests, self.settings
        with progress("Judging") as update:
            self.reports = judge(solutions, tests, settings, pool, journal, update)
        if wanted.book:  # the grades do not wait for their reasons
            try:
                self.book = write_gradebook(
                    wanted.book, tests, self.reports, self.conditions, force=wanted.force
                )
            except Error as error:
                self.book_error = error  # the journal stays, so the next try judges nothing again
                return
        if wanted.examples_in:
            from .feedback import feedback_for

            with progress("Explaining") as update:
                space, checks = wanted.examples_in, wanted.checks
                self.feedback = feedback_for(
                    self.reports, tests, settings, space, checks, pool, journal, update
                )
        journal.discard()

    def student_views(self) -> list["StudentView"]:
        """Return what each student may see, with the grade that the book has for them."""
        from .student_view import view_of

        views: list[StudentView] = []
        for index, report in enumerate(self.reports):
            if self.book:
                grade = self.book.entries[index].grade
            else:
                grade = grade_without_a_book(report, self.tests, self.conditions)
            feedback = self.feedback[report.solution.name]
            views.append(view_of(report, feedback, self.tests, grade, self.settings.time_s))
        return views


def kept_bound(bits: int | None, tests: Sequence[Test]) -> int | None:
    """Return the set's bound on the answers, unless a case that its setter gave goes past it."""
    if not bits:
        return None
    for test in tests:
        if any(answer.isdigit() and int(answer) >> bits for answer in test.answers):
            return None
    return bits
