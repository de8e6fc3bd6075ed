"""The self-contained pages that `audit`, `judge` and `fuzz` write for the staff."""

from base64 import b64encode
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from ..explain.drawing import as_svg
from ..explain.explanation import explain
from ..extremes.listing import extremes_of
from ..fuzz.finding import Finding
from ..fuzz.jobs import Outcome
from ..fuzz.searching import SearchOptions
from ..judge.judging import Report, Test, points_of
from ..mistakes.catalogue import CATALOGUE
from ..problem.errors import printable
from ..problem.files import require_replaceable, write_new
from ..problem.templates import rendered
from ..problem.text import format_cases
from ..testset.auditing import Audit
from ..testset.measuring import ENOUGH_CATCHES, GroupStrength
from ..testset.opponents import played
from ..validate.reading import parse
from .class_summary import grouped
from .findings import (
    causes_of,
    clues_of,
    heading_of,
    input_outline,
    is_large,
    remarks_on,
    wrong_case,
)
from .outcomes import group_lines, warnings_of, what_was_tried
from .summary import FILE_HEADING, REMEDY, conclusions, file_row, left_open, purpose_line
from .verdicts import ABBREVIATIONS, describe, remark_on

PAGE_MARK = b"<!DOCTYPE html>\n<!-- schneewittchen -->"


def require_room_for_page(path: Path | None) -> None:
    if path:
        require_replaceable(path, PAGE_MARK)


def write_page(path: Path, template: str, **values: object) -> None:
    page = rendered(__file__, template, printable=printable, **values)
    write_new(path, page.encode(errors="backslashreplace"), mark=PAGE_MARK)


def write_audit_page(
    path: Path, folder: Path, audit: Audit, groups: Sequence[GroupStrength], soundness: str
) -> None:
    extremes: dict[str, list[str]] = {}
    for group in reversed(groups):
        for extreme in extremes_of(group.group, audit.scope):
            summaries = extremes.setdefault(extreme.name, [])
            summaries += [extreme.summary] if extreme.summary not in summaries else []
    write_page(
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
    write_page(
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


def write_fuzz_page(path: Path, outcomes: Sequence[Outcome], options: SearchOptions) -> None:
    """A page for the staff, with every submission on it."""
    title, groups = "Failures, each on a small case", grouped(outcomes)
    write_page(
        path, "fuzz.html", title=title, outcomes=outcomes, groups=groups, **of_search(options)
    )


def _drawing_of(finding: Finding) -> str | None:
    at = wrong_case(finding)
    return None if at is None else as_svg(explain(finding.cases[at]))


def _download_of(finding: Finding) -> str:
    return f"data:text/plain;base64,{b64encode(format_cases(finding.cases).encode()).decode()}"


OF_A_FINDING: dict[str, object] = {
    "heading_of": heading_of,
    "causes_of": causes_of,
    "remarks_on": remarks_on,
    "clues_of": clues_of,
    "is_large": is_large,
    "input_outline": input_outline,
    "format_cases": format_cases,
    "drawing_of": _drawing_of,
    "download_of": _download_of,
}
"""What the template of a finding calls."""


def of_search(options: SearchOptions) -> dict[str, object]:
    """What the template of a search's outcome calls."""
    return OF_A_FINDING | {
        "warnings_of": warnings_of,
        "what_was_tried": partial(what_was_tried, space=options.space, limit_s=options.limit_s),
        "group_lines": partial(group_lines, space=options.space),
    }
