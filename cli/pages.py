"""The self-contained pages of `audit`, `judge` and `fuzz`."""

from collections.abc import Sequence
from pathlib import Path

from ..explain.drawing import as_svg
from ..explain.explanation import explain
from ..extremes.listing import extremes_of
from ..fuzz.finding import Finding
from ..fuzz.searching import Outcome
from ..judge.judging import Report, Test, points_of
from ..mistakes.catalogue import CATALOGUE
from ..problem.errors import printable
from ..problem.files import require_replaceable, write_new
from ..problem.templates import rendered
from ..testset.auditing import Audit
from ..testset.measuring import ENOUGH_CATCHES, GroupStrength
from ..validate.reading import parse
from .class_summary import grouped
from .findings import clues_of, telling_case, way_of
from .summary import FILE_HEADING, advice, conclusions, file_row
from .verdicts import ABBREVIATIONS, describe, remark_on

_MARK = b"<!DOCTYPE html>\n<!-- schneewittchen -->"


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
        advice=advice(groups, audit.scope),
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
    """It holds only cases that the search made, so students may see it."""

    def drawing_of(finding: Finding) -> str:
        return as_svg(explain(parse(finding.input)[telling_case(finding)]))

    _write(
        path,
        "fuzz.html",
        title="Failures, each on a small case",
        outcomes=outcomes,
        groups=grouped(outcomes),
        way_of=way_of,
        clues_of=clues_of,
        drawing_of=drawing_of,
    )
