"""The command `judge`."""

import re
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from ..judge.journal import Journal
from ..judge.judging import FileResult, Report, Test, judge, points_of
from ..judge.settings import DEFAULT_MEMORY_MIB, DEFAULT_OUTPUT_MIB, Settings
from ..judge.verdicts import Verdict
from ..problem.errors import printable
from ..problem.stored import dump_json
from ..testset.manifest import time_limit_of
from ..testset.snapshot import snapshot_of
from ..workers.starting import open_pool
from . import running
from .gradebook import require_room_for_gradebook, write_gradebook
from .options import Html, Jobs, Json, MemoryLimit, SetFolder, SetTimeLimit
from .output import progress, show, tell_line
from .pages import require_room_for_page, write_judge_page
from .shrink_command import shrink_command
from .tables import Cell, judged, show_table, width
from .verdicts import ABBREVIATIONS, LOOK_AT_IT, describe, name_of, remark_on

EXAMPLE = "schneewittchen judge my-set --class download.zip --sandbox --csv grades.csv"

_STDERR_LINES = 6
"""So many lines are shown of what a solution said as it first crashed. The JSON has more."""
_COLUMN_CHARS = 9
"""The width of a cell like `TLE 10.0`, with a gap."""


def command(
    folder: SetFolder,
    solutions: running.Solutions = None,
    class_folder: running.ClassFolder = None,
    class_depth: running.ClassDepth = None,
    time_limit: SetTimeLimit = None,
    memory_limit: MemoryLimit = DEFAULT_MEMORY_MIB,
    output_limit: running.OutputLimit = DEFAULT_OUTPUT_MIB,
    flags: running.Flags = None,
    added_flags: running.AddedFlags = None,
    sanitize: running.Sanitize = False,
    sandbox: running.Sandbox = False,
    jobs: Jobs = None,
    scheduler: running.Scheduler = None,
    fresh: running.Fresh = False,
    json: Json = False,
    html: Html = None,
    csv: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Also write the scores for a grade book.")
    ] = None,
) -> None:
    """Run solutions on a test set, and score them."""
    limits = time_limit or time_limit_of(folder), memory_limit, output_limit
    places = running.places_of(solutions, class_folder)
    settings = running.settings_from(
        limits, flags, added_flags, sanitize=sanitize, sandbox=sandbox, secrets=[folder, *places]
    )
    loaded = running.load(
        solutions, class_folder, settings, depth=class_depth, portable=scheduler is not None
    )
    with snapshot_of(folder, tell_line, places) as tests:
        require_room_for_page(html)
        if csv:
            require_room_for_gradebook(csv, tests)
        journal = Journal("judge", repr(settings), *solutions or (), fresh=fresh)
        with open_pool(jobs, scheduler) as pool, progress("Judging") as update:
            reports = judge(loaded, tests, settings, pool, journal, update)
        journal.discard()
        running.tell_resumed(journal)
        try:  # a closed pipe must not cost the files, nor a full disk the report
            _print(reports, tests, settings, as_json=json)
        finally:
            if csv:
                write_gradebook(csv, tests, reports)
            if html:
                write_judge_page(html, folder, tests, reports)
    failed = any(report.failures for report in reports)
    raise typer.Exit(running.exit_status([report.obstacle for report in reports], failed))


def _print(
    reports: Sequence[Report], tests: Sequence[Test], settings: Settings, *, as_json: bool
) -> None:
    most = sum(points_of(tests).values())
    if as_json:
        print(dump_json({"max_score": most, "solutions": list(map(_fields, reports))}), end="")
        return
    if len(reports) == 1 and reports[0].files:
        heading = "file", "verdict", "CPU time", "clock time", "memory"
        show_table(heading, map(_file_row, reports[0].files))
    else:
        _show_scores(reports, tests)
    for report in reports:
        if report.obstacle:
            show()
            running.show_obstacle(report.solution, report.obstacle)
        elif report.failures or report.notes or len(reports) == 1:
            mark = f", but {LOOK_AT_IT}" if report.needs_review else ""
            show(f"\n{printable(report.solution.name)}: {report.score} of {most} points{mark}")
            _show_failures(report)
        for result in report.failures[:1]:
            test = next(test for test in tests if test.name == result.file)
            command = shrink_command(test.path, report.solution, settings, test.part.group)
            show(f"  To see why: {command}")
        has_failed = bool(report.obstacle) or report.score == 0
        running.show_notes(report.solution, report.notes, has_failed=has_failed)


def _show_failures(report: Report) -> None:
    said = ""
    for result in report.failures:
        show(f"  {printable(result.file)}: {describe(result)}")
        if result.verdict == Verdict.RUNTIME_ERROR and result.stderr and not said:
            said = "\n".join(result.stderr.strip().splitlines()[:_STDERR_LINES])
            show(running.indented(said))


def _file_row(result: FileResult) -> list[Cell]:
    verdict = judged(name_of(result.verdict), result.verdict == Verdict.ACCEPTED)
    memory = f"{result.memory_mib} MiB" if result.memory_mib else "-"
    return [result.file, verdict, f"{result.time_s:.2f} s", f"{result.wall_s:.2f} s", memory]


def _show_scores(reports: Sequence[Report], tests: Sequence[Test]) -> None:
    """A narrow terminal gets no times, and `t3` for `test3`."""
    has_remarks = any(map(remark_on, reports))
    longest = max(len(_row_name(report)) + len(remark_on(report)) for report in reports)
    roomy = width() >= longest + _COLUMN_CHARS * (len(tests) + 1)
    names = [
        t.name if roomy else re.sub("^(s)ample|^(t)est|^(h)idden", r"\1\2\3", t.name) for t in tests
    ]
    rows: list[list[Cell]] = []
    for report in reports:
        cells = [_cell(result, roomy) for result in report.files] or ["-"] * len(tests)
        score = "-" if report.score is None else str(report.score)
        rows.append(
            [_row_name(report), score, *cells, *[(remark_on(report), "yellow")] * has_remarks]
        )
    show_table(("solution", "score", *map(printable, names), *["remark"] * has_remarks), rows)


def _row_name(report: Report) -> str:
    """A platform's own names are long, and what matters in them is the student."""
    student = report.solution.student
    if student and student.id:
        return f"{student.name} ({student.id})" if student.name else student.id
    return report.solution.name


def _cell(result: FileResult, with_time: bool) -> Cell:
    text = ABBREVIATIONS[result.verdict] + (f" {result.time_s:.1f}" if with_time else "")
    return judged(text, result.verdict == Verdict.ACCEPTED)


def _fields(report: Report) -> dict[str, object]:
    return {
        **running.solution_fields(
            report.solution, report.obstacle, report.notes, review=report.needs_review
        ),
        "score": report.score,
        "points": report.points,
        "files": [asdict(result) for result in report.files],
    }
