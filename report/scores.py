"""What `judge` shows and writes: the table of scores, each solution's failures, and the JSON."""

import re
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple, TypeAlias

from ..grading.class_run import ClassRun
from ..judge.judging import FileResult, Report, Test, points_of
from ..judge.run_result import Verdict
from ..problem.errors import printable
from ..problem.stored import dump_json
from ..submissions.solution import Solution
from .books import tell_book_update
from .output import show, tell_line
from .solutions import indented, row_name, show_notes, show_obstacle, solution_fields
from .tables import Cell, judged, show_table, width
from .verdicts import ABBREVIATIONS, LOOK_AT_IT, describe, file_fields, name_of, remark_on

_STDERR_LINES = 6
"""The lines that are shown of what a solution said as it first crashed. The JSON has more."""
_COLUMN_CHARS = 9
"""The width of a cell like `TLE 10.0`, with a gap."""
_MAX_COLUMNS = 20
"""With more files than this, a table has a column for each part."""
_MAX_FAILURES = 20
"""The most failed files that are listed for one solution. The JSON has all."""

ShrinkCommand: TypeAlias = Callable[[Test, Solution], str]
"""Gives the command that shows why a solution fails a file."""


class Outputs(NamedTuple):
    json: bool
    html: Path | None
    pages: Path | None


def report_run(run: ClassRun, outputs: Outputs, shrink_command: ShrinkCommand) -> None:
    """Write the pages and show the scores. Neither is lost if the other fails."""
    pages: dict[str, Path] = {}
    try:
        if outputs.html:
            from .judge_page import write_judge_page

            write_judge_page(outputs.html, run.folder, run.tests, run.reports, run.conditions)
        if outputs.pages and not run.book_error:
            from .student_pages import write_grade_pages  # it loads the fuzzer

            pages = write_grade_pages(outputs.pages, run.student_views())
    finally:
        if outputs.json:
            print(dump_json(_fields(run, pages)), end="")
        else:
            _show(run, shrink_command)


def tell_what_changed(run: ClassRun) -> None:
    """Say what became of the grade book, and whose page lacks its reasons."""
    for name, feedback in run.feedback.items():
        if feedback.fault:
            tell_line(f"Could not finish explaining {name}: {feedback.fault.summary}")
    if run.book:
        tell_book_update(run.book)


def _show(run: ClassRun, shrink_command: ShrinkCommand) -> None:
    reports, most = run.reports, sum(points_of(run.tests).values())
    if len(reports) == 1 and reports[0].files:
        heading = "file", "verdict", "CPU time", "clock time", "memory"
        show_table(heading, map(_file_row, reports[0].files))
    else:
        _show_scores(reports, run.tests)
    for report in reports:
        solution = report.solution
        if report.obstacle:
            show()
            show_obstacle(solution, report.obstacle)
        elif report.failures or report.notes or len(reports) == 1:
            mark = f", but {LOOK_AT_IT}" if report.needs_review else ""
            show(f"\n{printable(solution.name)}: {report.score} of {most} points{mark}")
            if solution.name in run.feedback:
                _show_feedback(run, solution)
            elif report.failures:
                _show_failures(report, run.tests, shrink_command)
        show_notes(solution, report.notes, has_failed=bool(report.obstacle) or report.score == 0)


def _show_feedback(run: ClassRun, solution: Solution) -> None:
    from ..fuzz.write_up import wrapped
    from .grades import summary_lines

    for line in summary_lines(run.feedback[solution.name], run.settings.time_s):
        show(wrapped(f"  {line}"))


def _show_failures(report: Report, tests: Sequence[Test], shrink_command: ShrinkCommand) -> None:
    failures, has_shown_stderr = report.failures, False
    for result in failures[:_MAX_FAILURES]:
        show(f"  {printable(result.file)}: {describe(result)}")
        if result.verdict == Verdict.RUNTIME_ERROR and result.run.stderr and not has_shown_stderr:
            show(indented("\n".join(result.run.stderr.strip().splitlines()[:_STDERR_LINES])))
            has_shown_stderr = True
    if len(failures) > _MAX_FAILURES:
        show(f"  It fails {len(failures) - _MAX_FAILURES:,} more.")
    first = next(test for test in tests if test.name == failures[0].file)
    show(f"  To see why: {shrink_command(first, report.solution)}")


def _file_row(result: FileResult) -> list[Cell]:
    verdict, run = judged(name_of(result.verdict), result.verdict == Verdict.ACCEPTED), result.run
    memory = f"{run.memory_mib} MiB" if run.memory_mib else "-"
    return [result.file, verdict, f"{run.time_s:.2f} s", f"{run.wall_s:.2f} s", memory]


def _show_scores(reports: Sequence[Report], tests: Sequence[Test]) -> None:
    """Show a row for each solution. A narrow terminal gets no times, and `t3` for `test3`."""
    columns: dict[str, list[int]] = {}
    for index, test in enumerate(tests):
        name = test.part.name if len(tests) > _MAX_COLUMNS else test.name
        columns.setdefault(name, []).append(index)
    has_remarks = any(map(remark_on, reports))
    longest = max(len(row_name(report.solution) + remark_on(report)) for report in reports)
    is_roomy = width() >= longest + _COLUMN_CHARS * (len(columns) + 1)
    heading = ["solution", "score"]
    for name in columns:
        short = re.sub("^(s)ample|^(t)est|^(h)idden", r"\1\2\3", name)
        heading.append(printable(name if is_roomy else short))
    if has_remarks:
        heading.append("remark")
    rows: list[list[Cell]] = []
    for report in reports:
        score = "-" if report.score is None else str(report.score)
        row: list[Cell] = [row_name(report.solution), score]
        for indices in columns.values():
            row.append(_cell(report, indices, with_time=is_roomy))
        if has_remarks:
            row.append((remark_on(report), "yellow"))
        rows.append(row)
    show_table(heading, rows)


def _cell(report: Report, indices: Sequence[int], *, with_time: bool) -> Cell:
    """The first failed file stands for its column, or else the slowest."""
    if not report.files:
        return "-"
    results = [report.files[index] for index in indices]
    failed = [result for result in results if result.verdict != Verdict.ACCEPTED]
    shown = failed[0] if failed else max(results, key=lambda result: result.run.time_s)
    text = ABBREVIATIONS[shown.verdict] + (f" {shown.run.time_s:.1f}" if with_time else "")
    return judged(text, not failed)


def _fields(run: ClassRun, pages: Mapping[str, Path]) -> dict[str, object]:
    solutions: list[dict[str, object]] = []
    for report in run.reports:
        solution = report.solution
        fields = {
            **solution_fields(solution, report.obstacle, report.notes, review=report.needs_review),
            "score": report.score,
            "points": report.points,
            "files": list(map(file_fields, report.files)),
        }
        if solution.name in run.feedback:
            fields |= _page_fields(run, solution, pages.get(solution.name))
        solutions.append(fields)
    return {
        "max_score": sum(points_of(run.tests).values()),
        "set": run.conditions.set_name,
        "time_limit": run.settings.time_s,
        "memory_limit": run.settings.memory_mib,
        "solutions": solutions,
    }


def _page_fields(run: ClassRun, solution: Solution, page: Path | None) -> dict[str, object]:
    from .grades import feedback_fields
    from .student_pages import input_beside

    feedback = run.feedback[solution.name]
    inputs: list[Path | None] = []
    for bug in feedback.bugs:
        file = input_beside(page, bug.finding) if page else None
        inputs.append(file if file and file.exists() else None)
    return {"page": page and str(page), **feedback_fields(feedback, inputs, run.settings.time_s)}
