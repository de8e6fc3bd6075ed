"""The self-contained pages of `audit`, `judge` and `fuzz`."""

import os
import re
from collections.abc import Sequence
from itertools import count
from pathlib import Path

from ..explain.drawing import as_svg
from ..explain.explanation import explain
from ..extremes.listing import extremes_of
from ..fuzz.finding import Finding
from ..fuzz.side_by_side import Outcome
from ..judge.judging import Report, Test, points_of
from ..mistakes.catalogue import CATALOGUE
from ..problem.errors import printable
from ..problem.files import require_replaceable, write_new
from ..problem.templates import rendered
from ..submissions.solution import Solution
from ..testset.auditing import Audit
from ..testset.measuring import ENOUGH_CATCHES, GroupStrength
from ..testset.opponents import played
from ..validate.reading import parse
from .class_summary import grouped
from .findings import (
    causes_of,
    clues_of,
    remarks_on,
    warnings_of,
    way_of,
    what_was_tried,
    wrong_case,
)
from .summary import FILE_HEADING, REMEDY, conclusions, file_row, left_open, purpose_line
from .verdicts import ABBREVIATIONS, describe, remark_on

_MARK = b"<!DOCTYPE html>\n<!-- schneewittchen -->"
_MAX_NAME_CHARS = 60
"""A page's name is cut off here. At four bytes a character, it still fits any file system."""


def require_room_for_page(path: Path | None) -> None:
    if path:
        require_replaceable(path, _MARK)


def _write(path: Path, template: str, **values: object) -> None:
    page = rendered(__file__, template, printable=printable, **values)
    write_new(path, page.encode(errors="backslashreplace"), mark=_MARK)


def write_audit_page(
    path: Path, folder: Path, audit: Audit, groups: Sequence[GroupStrength], soundness: str
) -> None:
    extremes: dict[str, list[str]] = {}
    for group in reversed(groups):
        for extreme in extremes_of(group.group, audit.scope):
            summaries = extremes.setdefault(extreme.name, [])
            summaries += [extreme.summary] if extreme.summary not in summaries else []
    _write(
        path,
        "audit.html",
        title=f"Audit of {printable(str(folder))}",
        conclusions=[soundness, *(conclusions(groups, audit.scope) if groups else ())],
        advice=left_open(groups, audit.scope),
        remedy=REMEDY,
        files=[file for file in audit.files if file.part.points],
        parts=[each for each in played(audit.files, audit.scope) if each.passing],
        purpose_line=purpose_line,
        faults=audit.faults,
        heading=FILE_HEADING,
        rows=[file_row(file, audit.scope) for file in audit.files],
        groups=groups,
        extremes=extremes,
        mistakes=[m for m in CATALOGUE if any(m.name in group.catches for group in groups)],
        enough=ENOUGH_CATCHES,
    )


def write_judge_page(
    path: Path, folder: Path, tests: Sequence[Test], reports: Sequence[Report]
) -> None:
    drawings: dict[tuple[int, int], str] = {}
    for index, test in enumerate(tests):
        results = (report.files[index] for report in reports if report.files)
        wrong = sorted({result.case for result in results if result.case and result.expected})
        cases = parse(test.text()) if wrong else []
        drawings |= {(index, case): as_svg(explain(cases[case - 1])) for case in wrong}
    _write(
        path,
        "judge.html",
        title=f"Solutions on {printable(str(folder))}",
        tests=tests,
        reports=reports,
        most=sum(points_of(tests).values()),
        drawings=drawings,
        abbreviations=ABBREVIATIONS,
        describe=describe,
        remark_on=remark_on,
    )


def write_fuzz_page(path: Path, outcomes: Sequence[Outcome]) -> None:
    """A page for the staff, with every submission on it."""
    title = "Failures, each on a small case"
    _write(
        path, "fuzz.html", title=title, outcomes=outcomes, groups=grouped(outcomes), **_OF_OUTCOME
    )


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
            require_replaceable(path, _MARK)
    return paths


def write_feedback_page(path: Path, outcome: Outcome) -> None:
    """A page for one student, with nothing of anybody else's on it."""
    student = outcome.solution.student
    name = (student.name or student.id or student.label) if student else outcome.solution.name
    path.parent.mkdir(parents=True, exist_ok=True)
    _write(
        path,
        "feedback.html",
        title=f"Feedback for {printable(name)}",
        outcome=outcome,
        **_OF_OUTCOME,
    )


def _drawing_of(finding: Finding) -> str | None:
    at = wrong_case(finding)
    return None if at is None else as_svg(explain(parse(finding.input)[at]))


_OF_OUTCOME: dict[str, object] = {
    "way_of": way_of,
    "causes_of": causes_of,
    "remarks_on": remarks_on,
    "clues_of": clues_of,
    "warnings_of": warnings_of,
    "what_was_tried": what_was_tried,
    "drawing_of": _drawing_of,
}
