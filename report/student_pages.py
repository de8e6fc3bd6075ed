"""A page for each student, with nothing of anybody else's and no hidden case on it."""

import os
import re
from collections.abc import Iterable, Sequence
from itertools import count
from pathlib import Path

from ..fuzz.finding import Finding
from ..fuzz.jobs import Outcome
from ..fuzz.searching import SearchOptions
from ..grading.feedback import Feedback
from ..judge.judging import Report, Test
from ..problem.errors import printable
from ..problem.files import require_replaceable, write_new
from ..problem.limits import CASES
from ..problem.text import counted, format_cases
from ..submissions.solution import Solution, digest_of
from .findings import is_large
from .fuzz_page import OF_A_FINDING, of_search
from .grades import cost_text, part_rows, slowness_lines
from .output import tell_line
from .pages import PAGE_MARK, write_page

_MAX_NAME_CHARS = 60
"""A page's name is cut off here. At four bytes a character, it still fits any file system."""


def feedback_paths(folder: Path, solutions: Sequence[Solution]) -> dict[str, Path]:
    """Where each solution's own page goes, by the solution's name. All can be written."""
    paths: dict[str, Path] = {}
    taken: set[str] = set()
    for solution in solutions:
        student = solution.student
        plain = student.label if student else re.sub(r"[^\w.+-]+", "_", solution.name).lstrip("._")
        stem = (student.page.removesuffix(".html") if student else "") or plain[:_MAX_NAME_CHARS]
        names = (f"{stem}.html" if n == 1 else f"{stem}-{n}.html" for n in count(1))
        name = next(name for name in names if name.lower() not in taken)
        taken.add(name.lower())
        path = paths[solution.name] = folder / name.lstrip("/")
        if os.path.exists(path):  # noqa: PTH110 (it bears any length)
            require_replaceable(path, PAGE_MARK)
    return paths


def tell_how_to_upload(folder: Path, solutions: Sequence[Solution]) -> None:
    tell_line(f"Wrote {counted(len(solutions), 'page')} into {folder}.")
    for advice in {each.student.how_to_upload for each in solutions if each.student} - {""}:
        tell_line(advice)


def input_beside(page: Path, finding: Finding) -> Path | None:
    """The file of an input that is too long for the page."""
    name = f"{page.stem}-{digest_of(format_cases(finding.cases))[:6]}.in"
    return page.with_name(name) if is_large(finding) else None


def _write(
    path: Path, template: str, solution: Solution, shown: Iterable[Finding], **values: object
) -> None:
    student = solution.student
    name = (student.name or student.id or student.label) if student else solution.name
    path.parent.mkdir(parents=True, exist_ok=True)
    for finding in shown:
        if file := input_beside(path, finding):
            write_new(file, format_cases(finding.cases).encode())
    write_page(path, template, title=f"Feedback for {printable(name)}", solution=solution, **values)


def write_fuzz_feedback(path: Path, outcome: Outcome, options: SearchOptions) -> None:
    values = of_search(options) | {"outcome": outcome}
    _write(path, "feedback.html", outcome.solution, outcome.findings, **values)


def write_grade_page(
    path: Path, report: Report, feedback: Feedback, tests: Sequence[Test], limit_s: float
) -> None:
    rows = part_rows(report, feedback, tests)
    _write(
        path,
        "grade.html",
        report.solution,
        (bug.finding for bug in feedback.bugs if not bug.is_secret),
        report=report,
        feedback=feedback,
        rows=rows,
        most=sum(row.part.points for row in rows),
        most_cases=CASES.high,
        cost_text=cost_text,
        slowness=slowness_lines(feedback, limit_s),
        **OF_A_FINDING,
    )
