"""`judge`."""

import re
from collections.abc import Sequence

import typer

from ..judge.journal import Journal
from ..judge.judging import FileResult, Report, Test, judge, points_of
from ..judge.settings import DEFAULT_MEMORY_MIB, DEFAULT_OUTPUT_MIB, DEFAULT_TIME_S
from ..judge.solution import load_solutions
from ..judge.verdicts import Verdict
from ..problem.stored import dump_json
from ..testset.folder import tests_in
from ..workers.pool import open_pool
from . import running
from .options import Html, Jobs, Json, MemoryLimit, SetFolder, TimeLimit
from .output import progress, show
from .pages import write_judge_page
from .tables import Cell, judged, show_table, width
from .verdicts import ABBREVIATIONS, describe, name_of

EXAMPLE = 'schneewittchen judge my-set mine.cpp "pypy3 other.py" submissions/'

_STDERR_LINES = 6


def command(
    folder: SetFolder,
    solutions: running.Solutions,
    time_limit: TimeLimit = DEFAULT_TIME_S,
    memory_limit: MemoryLimit = DEFAULT_MEMORY_MIB,
    output_limit: running.OutputLimit = DEFAULT_OUTPUT_MIB,
    flags: running.Flags = None,
    sanitize: running.Sanitize = False,
    sandbox: running.Sandbox = False,
    jobs: Jobs = None,
    scheduler: running.Scheduler = None,
    fresh: running.Fresh = False,
    json: Json = False,
    html: Html = None,
) -> None:
    """Run solutions on a test set, and score them."""
    limits = time_limit, memory_limit, output_limit
    settings = running.settings_from(limits, flags, sanitize, sandbox, [folder])
    loaded = load_solutions(solutions, portable=scheduler is not None)
    tests = tests_in(folder)
    journal = Journal("judge", repr(settings), *solutions, fresh=fresh)
    with open_pool(jobs, scheduler) as pool, progress("Judging") as update:
        reports = judge(loaded, tests, settings, pool, journal, update)
    running.tell_resumed(journal)
    most = sum(points_of(tests).values())
    if json:
        print(dump_json({"max_score": most, "solutions": list(map(_fields, reports))}), end="")
    else:
        _show(reports, tests, most)
    if html:
        write_judge_page(html, folder, tests, reports)
    journal.discard()
    failed = any(_failures(report) for report in reports)
    raise typer.Exit(running.exit_status([report.obstacle for report in reports], failed))


def _failures(report: Report) -> list[FileResult]:
    return [result for result in report.files if result.verdict != Verdict.ACCEPTED]


def _show(reports: Sequence[Report], tests: Sequence[Test], most: int) -> None:
    if len(reports) == 1 and reports[0].files:
        show_table(("file", "verdict", "time", "memory"), map(_file_row, reports[0].files))
    else:
        _show_scores(reports, tests)
    for report in reports:
        if report.obstacle:
            show(f"\n{running.obstacle_text(report.solution, report.obstacle)}")
        elif _failures(report) or len(reports) == 1:
            show(f"\n{report.solution}: {report.score} of {most} points")
            _show_failures(report)


def _show_failures(report: Report) -> None:
    said = ""
    for result in _failures(report):
        show(f"  {result.file}: {describe(result)}")
        if result.verdict == Verdict.RUNTIME_ERROR and result.stderr and not said:
            said = "\n".join(result.stderr.strip().splitlines()[:_STDERR_LINES])
            show(running.indented(said))


def _file_row(result: FileResult) -> list[Cell]:
    verdict = judged(name_of(result.verdict), result.verdict == Verdict.ACCEPTED)
    memory = f"{result.memory_mib} MiB" if result.memory_mib else "-"
    return [result.file, verdict, f"{result.time_s:.2f} s", memory]


def _show_scores(reports: Sequence[Report], tests: Sequence[Test]) -> None:
    """A narrow terminal gets no times, and `t3` for `test3`."""
    roomy = width() >= max(len(report.solution) for report in reports) + 9 * (len(tests) + 1)
    names = [
        t.name if roomy else re.sub("^(s)ample|^(t)est|^(h)idden", r"\1\2\3", t.name) for t in tests
    ]
    rows: list[list[Cell]] = []
    for report in reports:
        cells = [_cell(result, roomy) for result in report.files] or ["-"] * len(tests)
        rows.append([report.solution, "-" if report.score is None else str(report.score), *cells])
    show_table(("solution", "score", *names), rows)


def _cell(result: FileResult, with_time: bool) -> Cell:
    text = ABBREVIATIONS[result.verdict] + (f" {result.time_s:.1f}" if with_time else "")
    return judged(text, result.verdict == Verdict.ACCEPTED)


def _fields(report: Report) -> dict[str, object]:
    return {
        "solution": report.solution,
        **running.obstacle_fields(report.obstacle),
        "score": report.score,
        "points": report.points,
        "files": [result._asdict() for result in report.files],
    }
