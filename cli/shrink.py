"""The command `shrink`."""

from pathlib import Path
from typing import Annotated

import typer

from ..fuzz.finding import Finding
from ..fuzz.jobs import Job, Outcome, drive, outcome_of
from ..fuzz.searching import Listener, Search, SearchOptions
from ..fuzz.subjects import ProgramSubject
from ..problem.errors import Error, printable
from ..problem.files import write_new
from ..problem.text import counted, format_cases
from ..report.findings import FindingPrinter, is_large
from ..report.outcomes import activity_of, show_warnings, slow_start_text
from ..report.output import progress, show, tell_line
from ..report.solutions import exit_status, show_notes, show_obstacle
from ..submissions.solution import digest_of
from ..validate.reading import name_of, read_cases
from ..workers.starting import open_pool
from . import solutions as named
from .options import Force
from .run_options import RunOptions, with_run_options

EXAMPLE = "schneewittchen shrink my-set/test4.in mine.cpp -o small.in"

_WORKERS = 2
"""Runs follow one another, but the usual and the checked build are made side by side."""


@with_run_options()
def command(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="An input that the solution fails.")],
    solution: named.OneSolution,
    whole: named.Whole = False,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FILE", help="Save the small input.")
    ] = None,
    force: Force = False,
    *,
    run: RunOptions,
) -> None:
    """Shrink an input on which a solution fails."""
    settings, space = run.settings([file.parent]), run.space
    cases = read_cases(file, space.group, tell_line)
    if not all(map(space.holds, cases)):
        raise Error(f"{name_of(file)} has more mines or a larger answer than the options allow")
    loaded = named.load_one(solution, settings, whole=whole)
    printer = FindingPrinter(loaded, settings.time_s)

    def shrunk(finding: Finding) -> None:
        if not printer.early:
            printer.show_early(finding, _file_if_large(finding, file))

    with open_pool(_WORKERS) as pool, progress("Shrinking") as update:
        subject = ProgramSubject(loaded, settings, pool, checks=not run.no_checked_build)
        listener = Listener(printer.suspected, shrunk)
        job = Job(subject, Search(subject, SearchOptions(space, settings.time_s), listener))
        cut_short = drive(
            [job],
            lambda _job, _share: job.examiner.shrink(cases),
            _WORKERS,
            tick=lambda _busy, _done: update(0, None, activity_of(job.examiner)),
        )
    outcome = outcome_of(job)
    loaded, obstacle, notes, coverage, findings, _ = outcome
    if obstacle:
        show_obstacle(loaded, obstacle)
    elif not findings and cut_short is None:
        show(f"{printable(loaded.name)} {_no_finding(outcome, name_of(file), settings.time_s)}")
    saved = [_file_if_large(finding, file) for finding in findings]
    try:
        if output and findings:
            write_new(output, format_cases(findings[0].cases).encode(), force=force)
            saved[0] = output
            tell_line(f"Saved the small input as {output}.")
    finally:  # the work is shown even if it cannot be saved
        commands = (run.shrink_command(str(path or file), loaded) for path in saved)
        printer.show_all(list(zip(findings, saved, commands, strict=True)))
    show_warnings(outcome)
    show_notes(loaded, notes, has_failed=bool(obstacle))
    raise typer.Exit(exit_status([obstacle], bool(findings or coverage.slow_files)))


def _file_if_large(finding: Finding, given: Path) -> Path | None:
    """An input that is too long to print gets a file, unless it is the given one already."""
    if not is_large(finding):
        return None
    data = format_cases(finding.cases).encode()
    if given.is_file() and given.stat().st_size == len(data) and given.read_bytes() == data:
        return given
    try:
        write_new(path := Path(f"shrunk-{digest_of(data)[:10]}.in"), data)
    except Error:  # it is then printed after all
        return None
    return path


def _no_finding(outcome: Outcome, file: str, limit_s: float) -> str:
    coverage = outcome.coverage
    if coverage.start_s >= limit_s:
        return f"is too slow, but has no endless loop. {slow_start_text(coverage.start_s, limit_s)}"
    if coverage.slow_files:
        return f"is too slow on {file}, but no case makes it hang."
    runs = counted(coverage.runs, "run") + " and in the checked build" * bool(
        coverage.checked_cases
    )
    return f"passes {file} ({counted(coverage.cases, 'case')}) in {runs}; nothing to shrink."
