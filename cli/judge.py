"""The command `judge`."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from ..grading.class_run import ClassRun, Wanted, kept_bound
from ..grading.gradebook import require_room_for_gradebook
from ..judge.journal import Journal
from ..judge.judging import Test
from ..problem.groups import FULL
from ..problem.limits import DEFAULT_TIME_S
from ..report.output import progress, tell_line
from ..report.pages import require_room_for_page
from ..report.scores import Outputs, report_run, tell_what_changed
from ..report.solutions import exit_status, tell_resumed
from ..submissions.solution import Solution
from ..testset.manifest import limits_of
from ..testset.snapshot import snapshot_of
from ..workers.starting import open_pool
from . import solutions as named
from .options import Feedback, Html, Jobs, Json, SetFolder, require_folder
from .run_options import BOUNDS, RunOptions, with_run_options

EXAMPLE = "schneewittchen judge my-set --class download.zip --csv grades.csv --feedback pages"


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
        bool, typer.Option("--force", help="Start the grade book anew, and keep a copy of the old.")
    ] = False,
    feedback: Feedback = None,
) -> None:
    """Run solutions on a test set, score them, and tell each why it lost its points."""
    require_folder("feedback", feedback)
    require_room_for_page(html)
    if csv:
        require_room_for_gradebook(csv, force=force)
    run, places = _with_limits_of(folder, run), named.places_of(solutions, class_folder)
    written = [path.resolve() for path in (feedback, csv) if path]
    settings = run.settings([folder, *places, *written])
    loaded = named.load(
        solutions, class_folder, settings, depth=class_depth, portable=scheduler is not None
    )
    journal = Journal("judge", repr(settings), *solutions or (), fresh=fresh)
    with snapshot_of(folder, tell_line, [*places, *written]) as tests:
        run = replace(run, max_answer_bits=kept_bound(limits_of(folder).max_answer_bits, tests))
        wanted = Wanted(csv, force, run.space if feedback else None, not run.no_checked_build)
        graded = ClassRun(folder, tests, settings)
        try:
            with open_pool(jobs, scheduler) as pool:
                graded.grade(loaded, wanted, pool, journal, progress)
            tell_resumed(journal)
            report_run(graded, Outputs(json, html, feedback), partial(_shrink_command, run))
        finally:  # a changed score is listed even after Ctrl-C
            tell_what_changed(graded)
    if graded.book_error:
        raise graded.book_error
    has_failed = any(report.failures for report in graded.reports)
    raise typer.Exit(exit_status([report.obstacle for report in graded.reports], has_failed))


def _with_limits_of(folder: Path, run: RunOptions) -> RunOptions:
    """Take the set's limits where no flag gives one. A usual limit needs no flag in a command."""
    limits = limits_of(folder)
    time_limit = run.time_limit or limits.time_limit
    return replace(
        run,
        time_limit=None if time_limit == DEFAULT_TIME_S else time_limit,
        memory_limit=run.memory_limit or limits.memory_limit,
    )


def _shrink_command(run: RunOptions, test: Test, solution: Solution) -> str:
    group = FULL.name if test.part.group == FULL else str(test.part.group.number)
    return replace(run, group=group).shrink_command(test.path, solution)
