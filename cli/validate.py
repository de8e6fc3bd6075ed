"""The command `validate`."""

from dataclasses import asdict
from functools import partial
from typing import Annotated

import typer

from ..problem.errors import Error, printable
from ..problem.groups import group_named
from ..problem.stored import dump_json
from ..problem.text import counted
from ..report.output import FINDING, show, tell_line
from ..validate.diagnostic import render
from ..validate.paths import Report, each_input, input_files, validate_file
from ..validate.reading import STDIN
from .options import Inputs, Json, group_option

EXAMPLE = "schneewittchen validate mine.in --group small"


def command(
    paths: Inputs = None,
    group: Annotated[str | None, group_option("Hold the files to this group's promises")] = None,
    lenient: Annotated[
        bool, typer.Option("--lenient", help="Forgive encoding, spacing and what a paste adds.")
    ] = False,
    fix: Annotated[
        bool, typer.Option("--fix", help="Rewrite files that have only such faults.")
    ] = False,
    json: Json = False,
) -> None:
    """Say whether input files are valid, and exactly where they are not.

    A file named like test3.in or hidden3.in is held to that group.
    """
    files = input_files(paths or [], tell_line)
    if fix and STDIN in files:
        raise Error("--fix rewrites files, so it cannot take standard input")
    promised = None if group is None else group_named(group)
    reports: list[Report] = []
    for report in each_input(
        partial(validate_file, group=promised, lenient=lenient, fix=fix), files
    ):
        reports.append(report)
        if not json:
            show(_text(report))
    invalid = sum(bool(report.diagnostics) for report in reports)
    if json:
        print(dump_json({"valid": not invalid, "files": list(map(_fields, reports))}), end="")
    elif len(reports) > 1:
        show(f"{counted(len(reports), 'file')}: {len(reports) - invalid} valid, {invalid} invalid")
    raise typer.Exit(FINDING if invalid else 0)


def _text(report: Report) -> str:
    name = printable(report.name)
    if report.diagnostics:
        advice = f"\n{name}: only the form is wrong; --fix mends it, --lenient forgives it"
        return render(report.name, report.diagnostics) + (advice if report.fixable else "")
    state = "fixed, now valid" if report.fixed else "valid"
    held = f" for group {report.group}" if report.group else ""
    fits = ", ".join(str(group.number) for group in report.fits)
    groups = "groups" if len(report.fits) > 1 else "group"
    note = f"\n{name}: note: {report.note}" if report.note else ""
    return f"{name}: {state}{held}; {counted(report.cases, 'case')}; fits {groups} {fits}{note}"


def _fields(report: Report) -> dict[str, object]:
    return {
        "file": report.name,
        "valid": not report.diagnostics,
        "group": report.group and report.group.number,
        "cases": report.cases,
        "fits": [group.number for group in report.fits],
        "fixed": report.fixed,
        "fixable": report.fixable,
        "note": report.note,
        "diagnostics": [asdict(diagnostic) for diagnostic in report.diagnostics],
    }
