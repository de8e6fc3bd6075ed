"""The page that `judge` writes for the staff."""

from collections.abc import Sequence
from pathlib import Path

from ..explain.drawing import as_svg
from ..explain.explanation import explain
from ..grading.grades import Conditions
from ..judge.judging import Report, Test, points_of
from ..problem.errors import printable
from ..validate.reading import parse
from .pages import write_page
from .verdicts import ABBREVIATIONS, describe, remark_on


def write_judge_page(
    path: Path,
    folder: Path,
    tests: Sequence[Test],
    reports: Sequence[Report],
    conditions: Conditions,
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
        conditions=conditions,
        tests=tests,
        reports=reports,
        most=sum(points_of(tests).values()),
        drawings=drawings,
        abbreviations=ABBREVIATIONS,
        describe=describe,
        remark_on=remark_on,
    )
