"""The command `shrink`."""

from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from ..fuzz.searching import SearchOptions
from ..fuzz.side_by_side import Job, drive
from ..fuzz.subjects import ProgramSubject
from ..gen.space import Space
from ..judge.settings import DEFAULT_MEMORY_MIB, DEFAULT_OUTPUT_MIB
from ..problem.errors import Error, printable
from ..problem.files import write_new
from ..problem.groups import FULL, group_named
from ..problem.limits import DEFAULT_TIME_S
from ..problem.text import counted
from ..validate.reading import name_of, read_cases
from ..workers.starting import open_pool
from . import running
from .findings import activity_of, show_finding, show_warnings, tell_suspected_hang
from .options import AnswerBits, Force, MemoryLimit, TimeLimit, group_option
from .output import progress, show
from .shrink_command import shrink_command

EXAMPLE = "schneewittchen shrink my-set/test4.in mine.cpp -o small.in"

_WORKERS = 2
"""Runs follow one another, but the usual and the checked build are made side by side."""


def command(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="An input that the solution fails.")],
    solution: running.OneSolution,
    whole: running.Whole = False,
    group: Annotated[str, group_option("Stay within this group")] = FULL.name,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FILE", help="Save the small input.")
    ] = None,
    force: Force = False,
    max_answer_bits: AnswerBits = None,
    time_limit: TimeLimit = DEFAULT_TIME_S,
    memory_limit: MemoryLimit = DEFAULT_MEMORY_MIB,
    output_limit: running.OutputLimit = DEFAULT_OUTPUT_MIB,
    flags: running.Flags = None,
    added_flags: running.AddedFlags = None,
    sanitize: running.Sanitize = False,
    no_checked_build: running.NoCheckedBuild = False,
    sandbox: running.Sandbox = False,
) -> None:
    """Shrink an input on which a solution fails."""
    limits = time_limit, memory_limit, output_limit
    settings = running.settings_from(
        limits, flags, added_flags, sanitize=sanitize, sandbox=sandbox, secrets=[file.parent]
    )
    space = Space(group_named(group), max_answer_bits)
    cases = read_cases(file, space.group)
    if not all(map(space.holds, cases)):
        raise Error(f"{name_of(file)} has an answer of more than {max_answer_bits} bits")
    loaded = running.load_one(solution, settings, whole=whole)
    with open_pool(_WORKERS) as pool, progress("Shrinking") as update:
        job = Job(
            ProgramSubject(loaded, settings, pool, checks=not no_checked_build),
            SearchOptions(space, time_limit),
            partial(tell_suspected_hang, loaded, limit_s=time_limit),
        )
        cut_short = drive(
            [job],
            lambda _: job.attempt(_WORKERS, lambda: job.search.shrink(cases)),
            1,
            lambda _: None,
            lambda _: update(0, None, activity_of(job.search)),
        )
    outcome = job.outcome()
    loaded, obstacle, notes, coverage, findings, _ = outcome
    name = printable(loaded.name)
    if obstacle:
        running.show_obstacle(loaded, obstacle)
    elif coverage.slow_files:
        show(f"{name} is too slow on {name_of(file)} in sum, but no case makes it hang.")
    elif not findings and cut_short is None:
        runs = counted(coverage.runs, "run") + " and in the checked build" * bool(
            coverage.checked_cases
        )
        size = counted(len(cases), "case")
        show(f"{name} passes {name_of(file)} ({size}) in {runs}; nothing to shrink.")
    for finding in findings:
        saved = None
        try:
            if output and finding is findings[0]:
                write_new(output, finding.input.encode(), force=force)
                saved = output
        finally:  # the work is shown even if it cannot be saved
            show_finding(
                loaded,
                finding,
                saved,
                shrink_command(str(saved or file), loaded, settings, space.group),
            )
    show_warnings(outcome)
    running.show_notes(loaded, notes, has_failed=bool(obstacle))
    raise typer.Exit(running.exit_status([obstacle], bool(findings or coverage.slow_files)))
