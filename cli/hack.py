"""The command `hack`."""

from contextlib import ExitStack
from pathlib import Path
from typing import Annotated

import typer

from ..grading.hack_inputs import inputs_at
from ..grading.hack_table import require_room_for_table, write_table
from ..grading.hacking import checked_inputs, hacks_of, keep_breaking
from ..judge.journal import Journal
from ..judge.judging import judge
from ..problem.stored import dump_json
from ..problem.text import counted
from ..report.books import tell_table_update
from ..report.hacks import hack_fields, show_hacks
from ..report.output import progress, tell_line
from ..report.solutions import exit_status, tell_resumed
from ..workers.starting import open_pool
from . import solutions as named
from .options import Jobs, Json, require_folder
from .run_options import RunOptions, with_run_options

EXAMPLE = "schneewittchen hack inputs.zip solutions/ --sandbox --csv hacks.csv"


@with_run_options("max_mines", "no_checked_build")
def command(
    path: Annotated[
        Path,
        typer.Argument(metavar="PATH", help="An input, or a folder or zip of .in and .txt files."),
    ],
    solutions: named.Solutions = None,
    class_folder: named.ClassFolder = None,
    class_depth: named.ClassDepth = None,
    *,
    run: RunOptions,
    jobs: Jobs = None,
    scheduler: named.Scheduler = None,
    fresh: named.Fresh = False,
    json: Json = False,
    csv: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Also write a row for each input.")
    ] = None,
    force: Annotated[
        bool, typer.Option("--force", help="Start that table anew, and keep a copy of the old.")
    ] = False,
    corpus: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Keep each input that breaks a solution here."),
    ] = None,
) -> None:
    """Check contestants' inputs, and show which solutions each one breaks.

    The exit status is 1 if an input is invalid or breaks a solution.
    """
    require_folder("corpus", corpus)
    if csv:
        require_room_for_table(csv, force=force)
    settings = run.settings([path, *named.places_of(solutions, class_folder)])
    journal = Journal("hack", repr(settings), *solutions or (), fresh=fresh)
    with ExitStack() as stack:
        handed, passed_over = inputs_at(path, stack)
        loaded = named.load(
            solutions, class_folder, settings, depth=class_depth, portable=scheduler is not None
        )
        with open_pool(jobs, scheduler) as pool:
            with progress("Checking") as update:
                inputs = stack.enter_context(checked_inputs(handed, run.space, pool, update))
            tests = [checked.test for checked in inputs if checked.test and not checked.same_as]
            with progress("Judging") as update:
                reports = judge(loaded, tests, settings, pool, journal, update)
        journal.discard()
        tell_resumed(journal)
        hacks = hacks_of(inputs, reports)
        try:  # a closed pipe must not cost the files
            if json:
                print(dump_json(hack_fields(hacks, reports, passed_over)), end="")
            else:
                show_hacks(hacks, reports, passed_over)
        finally:
            if csv:
                tell_table_update(write_table(csv, path, hacks, reports, force=force))
            if corpus:
                kept = counted(keep_breaking(hacks, corpus), "input")
                tell_line(f"Kept {kept} in {corpus}; `build --corpus` folds them in.")
    has_failed = any(hack.input.diagnostics or hack.broken for hack in hacks)
    raise typer.Exit(exit_status([report.obstacle for report in reports], has_failed))
