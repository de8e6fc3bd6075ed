"""The command `hack`."""

from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import asdict
from pathlib import Path
from typing import Annotated, NamedTuple

import typer

from ..corpora.entries import save_entry
from ..grading.hacking import Checked, checked_inputs, inputs_at
from ..judge.journal import Journal
from ..judge.judging import FileResult, Report, judge
from ..judge.run_result import Verdict
from ..problem.errors import printable
from ..problem.stored import dump_json
from ..problem.text import counted, listed
from ..report.output import progress, show, tell_line
from ..report.solutions import exit_status, row_name, solution_fields, tell_resumed
from ..report.verdicts import ABBREVIATIONS, file_fields
from ..validate.reading import parse
from ..workers.starting import open_pool
from . import solutions as named
from .options import Jobs, Json, require_folder
from .run_options import RunOptions, with_run_options
from .sheets import as_text, read_sheet, write_sheet

EXAMPLE = "schneewittchen hack inputs.zip solutions/ --sandbox --csv hacks.csv"

_LINE_CHARS = 100
"""Longer lines are cut off, so that the summary fits a usual terminal."""
_MAX_LINES = 30
"""The most lines of one list in the summary. The CSV and the JSON have all."""
_KNOWN_BY = ("file", "valid", "breaks")
"""The columns by which an earlier table is known."""


class _Row(NamedTuple):
    input: Checked
    results: dict[str, FileResult]
    """By the name of each solution that ran on it."""

    @property
    def broken(self) -> dict[str, FileResult]:
        return {name: x for name, x in self.results.items() if x.verdict != Verdict.ACCEPTED}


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
    force: Annotated[bool, typer.Option("--force", help="Write that table anew.")] = False,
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
        read_sheet(csv, _KNOWN_BY, force=force)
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
            tests = [each.test for each in inputs if each.test and not each.same_as]
            with progress("Judging") as update:
                reports = judge(loaded, tests, settings, pool, journal, update)
        journal.discard()
        tell_resumed(journal)
        results = {test.name: dict[str, FileResult]() for test in tests}
        for report in reports:
            for result in report.files:
                results[result.file][report.solution.name] = result
        rows = [_Row(each, results[each.test.name] if each.test else {}) for each in inputs]
        try:  # a closed pipe must not cost the files
            if json:
                print(dump_json(_fields(rows, reports, passed_over)), end="")
            else:
                _show(rows, reports, passed_over)
        finally:
            if csv:
                old, cells = read_sheet(csv, _KNOWN_BY, force=force), map(_cells, rows)
                names = {as_text(report.solution.name): "" for report in reports}
                write_sheet(csv, old, [x | names | y for x, y in cells], lambda row: [row["file"]])
            if corpus:
                _keep(rows, corpus)
    has_failed = any(row.input.diagnostics or row.broken for row in rows)
    raise typer.Exit(exit_status([report.obstacle for report in reports], has_failed))


def _keep(rows: Sequence[_Row], corpus: Path) -> None:
    kept: set[Path] = set()
    for row in rows:
        if (test := row.input.test) and row.broken and not row.input.same_as:
            (name, first), *_ = row.broken.items()
            groups = [group.number for group in row.input.fits]
            note = {"solution": Path(name).name, "verdict": first.verdict.value, "groups": groups}
            kept.add(save_entry(corpus, parse(test.text()), test.answers, "hack", note))
    corpus.mkdir(parents=True, exist_ok=True)
    tell_line(f"Kept {counted(len(kept), 'input')} in {corpus}; `build --corpus` folds them in.")


def _reason(each: Checked) -> str:
    for first in each.diagnostics[:1]:
        return f"line {first.line}: {first.message} [{first.rule}]"
    return ""


def _section(title: str, lines: Sequence[str]) -> None:
    if lines:
        show(f"\n{title}:")
        for line in lines[:_MAX_LINES]:
            show(f"  {printable(line, _LINE_CHARS - len('  ...'))}")
    if more := lines[_MAX_LINES:]:
        show(f"  and {len(more):,} more; --csv and --json have all")


def _show(rows: Sequence[_Row], reports: Sequence[Report], passed_over: Sequence[str]) -> None:
    invalid = [row.input for row in rows if row.input.diagnostics]
    breaking = sorted((row for row in rows if row.broken), key=lambda row: -len(row.broken))
    labels = {x.solution.name: row_name(x.solution).rpartition("/")[2] for x in reports}
    if len(set(labels.values())) < len(labels):
        labels = {name: name for name in labels}
    broken = {
        x.solution.name: [r for r in breaking if x.solution.name in r.broken] for x in reports
    }
    show(
        f"{counted(len(rows), 'input')}: {len(rows) - len(invalid)} valid, {len(invalid)} invalid. "
        f"{len(breaking)} break a solution, and {sum(map(bool, broken.values()))} of "
        f"{counted(len(reports), 'solution')} were broken."
    )
    if noted := sum(bool(row.input.note) for row in rows):
        show(f"{counted(noted, 'valid input')} had to be cleaned of how they were saved or pasted.")

    def verdicts(row: _Row) -> str:
        return listed([f"{labels[x]} {ABBREVIATIONS[y.verdict]}" for x, y in row.broken.items()], 3)

    def breakers(own: Sequence[_Row]) -> str:
        return f"by {counted(len(own), 'input')}, such as {own[0].input.name}"

    firsts = [row for row in breaking if not row.input.same_as]
    copies: dict[str, list[str]] = {}
    for each in (row.input for row in rows if row.input.same_as):
        copies.setdefault(each.same_as or "", []).append(each.name)
    _section("Inputs that break solutions", [f"{x.input.name}: {verdicts(x)}" for x in firsts])
    _section(
        "Broken solutions", [f"{labels[x]}: {breakers(own)}" for x, own in broken.items() if own]
    )
    _section("Invalid inputs", [f"{each.name}: {_reason(each)}" for each in invalid])
    _section(
        "The same case again", [f"{name} = {listed(same, 3)}" for name, same in copies.items()]
    )
    _section(f"Passed over {counted(len(passed_over), 'file')}", passed_over)
    not_run = [f"{labels[x.solution.name]}: {x.obstacle.summary}" for x in reports if x.obstacle]
    _section("Solutions that were not run", not_run)


def _cells(row: _Row) -> tuple[dict[str, str], dict[str, str]]:
    """Those about the input, and one for each solution that ran."""
    each = row.input
    own = {
        "file": as_text(each.name),
        "valid": "no" if each.diagnostics else "yes",
        "reason": as_text(_reason(each)),
        "note": each.note or "",
        "fits": " ".join(str(group.number) for group in each.fits),
        "same_as": as_text(each.same_as or ""),
        "breaks": str(len(row.broken)),
    }
    return own, {as_text(name): result.verdict.value for name, result in row.results.items()}


def _fields(
    rows: Sequence[_Row], reports: Sequence[Report], passed_over: Sequence[str]
) -> dict[str, object]:
    inputs = [
        {
            "file": row.input.name,
            "valid": not row.input.diagnostics,
            "diagnostics": list(map(asdict, row.input.diagnostics)),
            "note": row.input.note,
            "fits": [group.number for group in row.input.fits],
            "same_as": row.input.same_as,
            "breaks": list(row.broken),
            "failures": [{**file_fields(x), "solution": name} for name, x in row.broken.items()],
        }
        for row in rows
    ]
    solutions = [
        {
            **solution_fields(x.solution, x.obstacle, x.notes, review=x.needs_review),
            "broken_by": [row.input.name for row in rows if x.solution.name in row.broken],
        }
        for x in reports
    ]
    return {"inputs": inputs, "solutions": solutions, "passed_over": passed_over}
