"""The command `judge`."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from ..grading import feedback as reasons
from ..judge.journal import Journal
from ..judge.judging import FileResult, Report, Test, judge, points_of
from ..judge.run_result import Verdict
from ..problem.errors import printable
from ..problem.groups import FULL
from ..problem.limits import DEFAULT_TIME_S
from ..problem.stored import dump_json
from ..report.findings import wrapped
from ..report.grades import feedback_fields, summary_lines
from ..report.judge_page import write_judge_page
from ..report.output import progress, show, tell_line
from ..report.pages import require_room_for_page
from ..report.solutions import (
    exit_status,
    indented,
    row_name,
    show_notes,
    show_obstacle,
    solution_fields,
    tell_resumed,
)
from ..report.student_pages import (
    feedback_paths,
    input_beside,
    tell_how_to_upload,
    write_grade_page,
)
from ..report.tables import Cell, judged, show_table, width
from ..report.verdicts import ABBREVIATIONS, LOOK_AT_IT, describe, file_fields, name_of, remark_on
from ..testset.manifest import scope_of
from ..testset.snapshot import snapshot_of
from ..workers.starting import open_pool
from . import solutions as named
from .gradebook import require_room_for_gradebook, write_gradebook
from .options import Feedback, Html, Jobs, Json, SetFolder, require_folder
from .run_options import BOUNDS, RunOptions, with_run_options

EXAMPLE = "schneewittchen judge my-set --class download.zip --csv grades.csv --feedback pages"

_STDERR_LINES = 6
"""The lines that are shown of what a solution said as it first crashed. The JSON has more."""
_COLUMN_CHARS = 9
"""The width of a cell like `TLE 10.0`, with a gap."""
_MAX_COLUMNS = 20
"""With more files than this, a table has a column for each part."""
_MAX_FAILURES = 20
"""The most failed files that are listed for one solution. The JSON has all."""


@with_run_options(*BOUNDS)
def command(
    folder: SetFolder,
    solutions: named.Solutions = None,
    class_folder: named.ClassFolder = None,
    class_depth: named.ClassDepth = None,
    *,
    run: RunOptions,
    jobs: Jobs = None,
    scheduler: named.Scheduler = None,
    fresh: named.Fresh = False,
    json: Json = False,
    html: Html = None,
    csv: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Also enter the scores in a grade book.")
    ] = None,
    force: Annotated[
        bool, typer.Option("--force", help="Write the grade book anew, without its rows and edits.")
    ] = False,
    feedback: Feedback = None,
) -> None:
    """Run solutions on a test set, score them, and tell each why it lost its points."""
    require_folder("feedback", feedback)
    scope, places = scope_of(folder), named.places_of(solutions, class_folder)
    limit_s = run.time_limit or scope.time_s
    run = replace(run, time_limit=None if limit_s == DEFAULT_TIME_S else limit_s)
    settings = run.settings([folder, *places, *(path for path in (feedback, csv) if path)])
    loaded = named.load(
        solutions, class_folder, settings, depth=class_depth, portable=scheduler is not None
    )
    with snapshot_of(
        folder, tell_line, [*places, *([feedback.resolve()] if feedback else [])]
    ) as tests:
        run = replace(run, max_answer_bits=_kept_bound(scope.answer_bits, tests))
        require_room_for_page(html)
        if csv:
            require_room_for_gradebook(csv, force=force)
        pages = feedback_paths(feedback, loaded) if feedback else {}
        journal = Journal("judge", repr(settings), *solutions or (), fresh=fresh)
        why: dict[str, reasons.Feedback] = {}
        with open_pool(jobs, scheduler) as pool:
            with progress("Judging") as update:
                reports = judge(loaded, tests, settings, pool, journal, update)
            if feedback:
                if csv:  # the grades do not wait for their reasons
                    write_gradebook(csv, tests, reports, force=force)
                with progress("Explaining") as update:
                    checks = not run.no_checked_build
                    why = reasons.feedback_for(
                        reports, tests, settings, run.space, checks, pool, journal, update
                    )
        journal.discard()
        tell_resumed(journal)
        try:  # a closed pipe must not cost the files, nor a full disk the report
            if json:
                listed = [_fields(x, why.get(x.solution.name), pages, limit_s) for x in reports]
                most = sum(points_of(tests).values())
                print(dump_json({"max_score": most, "solutions": listed}), end="")
            else:
                _show(reports, tests, run, why)
        finally:
            if csv and not feedback:
                write_gradebook(csv, tests, reports, force=force)
            if html:
                write_judge_page(html, folder, tests, reports)
            for report in reports if feedback else ():
                name = report.solution.name
                write_grade_page(pages[name], report, why[name], tests, limit_s)
    if feedback:
        tell_how_to_upload(feedback, loaded)
    failed = any(report.failures for report in reports)
    raise typer.Exit(exit_status([report.obstacle for report in reports], failed))


def _kept_bound(bits: int | None, tests: Sequence[Test]) -> int | None:
    """The set's bound on the answers, unless a case that its setter gave goes past it."""
    prices = (int(answer) for test in tests for answer in test.answers if answer.isdigit())
    return bits if bits and not max(prices, default=0) >> bits else None


def _show(
    reports: Sequence[Report],
    tests: Sequence[Test],
    run: RunOptions,
    why: dict[str, reasons.Feedback],
) -> None:
    most = sum(points_of(tests).values())
    if len(reports) == 1 and reports[0].files:
        heading = "file", "verdict", "CPU time", "clock time", "memory"
        show_table(heading, map(_file_row, reports[0].files))
    else:
        _show_scores(reports, tests)
    for report in reports:
        solution = report.solution
        if report.obstacle:
            show()
            show_obstacle(solution, report.obstacle)
        elif report.failures or report.notes or len(reports) == 1:
            mark = f", but {LOOK_AT_IT}" if report.needs_review else ""
            show(f"\n{printable(solution.name)}: {report.score} of {most} points{mark}")
            if solution.name in why:
                for line in summary_lines(why[solution.name], run.time_limit or DEFAULT_TIME_S):
                    show(wrapped(f"  {line}"))
            else:
                _show_failures(report, tests, run)
        has_failed = bool(report.obstacle) or report.score == 0
        show_notes(solution, report.notes, has_failed=has_failed)


def _show_failures(report: Report, tests: Sequence[Test], run: RunOptions) -> None:
    said = ""
    for result in report.failures[:_MAX_FAILURES]:
        show(f"  {printable(result.file)}: {describe(result)}")
        if result.verdict == Verdict.RUNTIME_ERROR and result.run.stderr and not said:
            said = "\n".join(result.run.stderr.strip().splitlines()[:_STDERR_LINES])
            show(indented(said))
    if more := report.failures[_MAX_FAILURES:]:
        show(f"  It fails {len(more):,} more.")
    for result in report.failures[:1]:
        test = next(test for test in tests if test.name == result.file)
        group = FULL.name if test.part.group == FULL else str(test.part.group.number)
        again = replace(run, group=group)
        show(f"  To see why: {again.shrink_command(test.path, report.solution)}")


def _file_row(result: FileResult) -> list[Cell]:
    verdict, run = judged(name_of(result.verdict), result.verdict == Verdict.ACCEPTED), result.run
    memory = f"{run.memory_mib} MiB" if run.memory_mib else "-"
    return [result.file, verdict, f"{run.time_s:.2f} s", f"{run.wall_s:.2f} s", memory]


def _show_scores(reports: Sequence[Report], tests: Sequence[Test]) -> None:
    """A narrow terminal gets no times, and `t3` for `test3`."""
    columns: dict[str, list[int]] = {}
    for at, test in enumerate(tests):
        columns.setdefault(test.part.name if len(tests) > _MAX_COLUMNS else test.name, []).append(
            at
        )
    has_remarks = any(map(remark_on, reports))
    longest = max(len(row_name(x.solution)) + len(remark_on(x)) for x in reports)
    roomy = width() >= longest + _COLUMN_CHARS * (len(columns) + 1)
    names = [x if roomy else re.sub("^(s)ample|^(t)est|^(h)idden", r"\1\2\3", x) for x in columns]
    rows: list[list[Cell]] = []
    for report in reports:
        cells = (
            _cell([report.files[at] for at in own], roomy) if report.files else "-"
            for own in columns.values()
        )
        score = "-" if report.score is None else str(report.score)
        remarks = [(remark_on(report), "yellow")] * has_remarks
        rows.append([row_name(report.solution), score, *cells, *remarks])
    show_table(("solution", "score", *map(printable, names), *["remark"] * has_remarks), rows)


def _cell(results: Sequence[FileResult], with_time: bool) -> Cell:
    """The first failed file stands for its column, or else the slowest."""
    failed = (each for each in results if each.verdict != Verdict.ACCEPTED)
    result = next(failed, max(results, key=lambda each: each.run.time_s))
    text = ABBREVIATIONS[result.verdict] + (f" {result.run.time_s:.1f}" if with_time else "")
    return judged(text, result.verdict == Verdict.ACCEPTED)


def _fields(
    report: Report, feedback: reasons.Feedback | None, pages: dict[str, Path], limit_s: float
) -> dict[str, object]:
    solution = report.solution
    fields = {
        **solution_fields(solution, report.obstacle, report.notes, review=report.needs_review),
        "score": report.score,
        "points": report.points,
        "files": list(map(file_fields, report.files)),
    }
    if feedback is None:
        return fields
    page = pages[solution.name]
    files = [None if x.is_secret else input_beside(page, x.finding) for x in feedback.bugs]
    return {**fields, "page": str(page), **feedback_fields(feedback, files, limit_s)}
