"""The command `shrink`."""

from pathlib import Path
from typing import Annotated, NoReturn

import typer

from ..fuzz.finding import Finding
from ..fuzz.jobs import Job, Outcome, drive, outcome_of
from ..fuzz.searching import Search, SearchOptions
from ..fuzz.sentences import is_large
from ..fuzz.subjects import ProgramSubject
from ..fuzz.triage import Listener
from ..judge.debugging import for_debugging, open_debugger
from ..judge.prepared_solution import prepare
from ..judge.settings import Settings
from ..problem.errors import Error, printable
from ..problem.files import write_new
from ..problem.text import counted, format_cases
from ..report.findings import FindingPrinter, Shown
from ..report.outcomes import BuildWatch, activity_of, is_compiled, show_warnings, slow_start_text
from ..report.output import progress, show, tell_line
from ..report.solutions import exit_status, show_notes, show_obstacle
from ..submissions.solution import Solution, digest_of
from ..validate.reading import accept, name_of, read_bounded, read_cases
from ..workers.starting import open_pool
from . import solutions as named
from .options import Force
from .run_options import RunOptions, require_other_than_the_solution, with_run_options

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
    debugger: Annotated[
        bool,
        typer.Option("--debugger", help="Do not shrink, but open the run in gdb, lldb or pdb."),
    ] = False,
    *,
    run: RunOptions,
) -> None:
    """Shrink an input on which a solution fails."""
    settings, space = run.settings([file.parent]), run.space
    cases = read_cases(file, space.group, tell_line)
    if not all(map(space.holds, cases)):
        raise Error(f"{name_of(file)} has more mines or a larger answer than the options allow")
    loaded = named.load_one(solution, settings, whole=whole)
    require_other_than_the_solution(output, loaded)
    _refuse_other_content(None if force else output)
    if debugger:
        _debug(file, loaded, for_debugging(loaded, settings, checks=not run.no_checked_build))
    printer, watch = FindingPrinter(loaded, settings.time_s), BuildWatch()

    def shrunk(finding: Finding) -> None:
        if not printer.early and not is_large(finding):  # a large one waits for its file
            printer.show_early(finding, None)

    def tick(_busy: object, _done: int) -> None:
        watch.look_at(subject)
        update(0, None, activity_of(job.examiner))

    with open_pool(_WORKERS) as pool, progress("Shrinking") as update:
        subject = ProgramSubject(
            loaded, settings, pool, checks=not run.no_checked_build, forks=True
        )
        listener = Listener(printer.suspected, shrunk)
        job = Job(subject, Search(subject, SearchOptions(space, settings.time_s), listener))
        cut_short = drive(
            [job],
            lambda _job, _share: job.examiner.shrink(cases),
            _WORKERS,
            tick=tick,
        )
    outcome = outcome_of(job)
    loaded, obstacle, notes, coverage, findings, _ = outcome
    if obstacle:
        show_obstacle(loaded, obstacle)
    elif not findings and cut_short is None:
        show(f"{printable(loaded.name)} {_no_finding(outcome, name_of(file), settings.time_s)}")
    saved: dict[int, Path] = {}
    try:
        if output and findings:
            write_new(output, format_cases(findings[0].cases).encode(), force=force)
            saved[0] = output
            tell_line(f"Saved the small input as {output}.")
    finally:  # the work is shown even if it cannot be saved
        shown: list[Shown] = []
        for index, finding in enumerate(findings):
            path = saved.get(index) or _file_if_large(finding, file)
            shown.append(Shown(finding, path, run.commands_on(str(path or file), loaded)))
        printer.show_all(shown)
    show_warnings(outcome)
    show_notes(loaded, notes, has_failed=bool(obstacle))
    raise typer.Exit(exit_status([obstacle], bool(findings or coverage.slow_files)))


def _refuse_other_content(output: Path | None) -> None:
    """Say so before the work. A valid input may yet turn out to be the very one that is found."""
    if output is None or not output.is_file() or output.stat().st_size == 0:
        return
    if not accept(read_bounded(output), None, lenient=False):
        raise Error(f"{output} exists and holds something else; --force replaces it")


def _debug(file: Path, solution: Solution, settings: Settings) -> NoReturn:
    if not file.is_file():
        raise Error("--debugger needs the input in a file, since it reads the keyboard itself")
    if is_compiled(solution):
        tell_line(f"{solution.name}: compiling for the debugger ...")
    prepared = prepare(settings, solution)
    if prepared.obstacle:
        show_obstacle(solution, prepared.obstacle)
        raise typer.Exit(exit_status([prepared.obstacle], has_failed=False))
    open_debugger(prepared.solution, settings, file)


def _file_if_large(finding: Finding, given: Path) -> Path | None:
    """An input that is too long to print gets a file, unless it is the given one already."""
    if not is_large(finding):
        return None
    data = format_cases(finding.cases).encode()
    if given.is_file() and given.stat().st_size == len(data) and given.read_bytes() == data:
        return given
    path = Path(f"shrunk-{digest_of(data)[:10]}.in")
    try:
        write_new(path, data)
    except Error:  # it is then printed after all
        return None
    return path


def _no_finding(outcome: Outcome, file: str, limit_s: float) -> str:
    coverage = outcome.coverage
    if coverage.start_s >= limit_s:
        return f"is too slow, but has no endless loop. {slow_start_text(coverage.start_s, limit_s)}"
    if coverage.slow_files:
        return f"is too slow on {file}, but no case makes it hang."
    runs = counted(coverage.runs, "run")
    if coverage.checked_cases:
        runs += " and in the checked build"
    return f"passes {file} ({counted(coverage.cases, 'case')}) in {runs}; nothing to shrink."
