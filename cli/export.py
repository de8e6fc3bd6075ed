"""The command `export`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from ..export.formats import FORMATS, ExportOptions, export_set
from ..problem.text import listed
from ..report.output import FINDING, progress, show, show_moved_aside, tell, tell_line
from .options import MemoryLimit, SetFolder, SetTimeLimit

EXAMPLE = "schneewittchen export my-set --format kattis -o schneewittchen"

if TYPE_CHECKING:
    _FormatName = str
else:  # Typer offers the values of a Literal as the choices
    _FormatName = Literal[*FORMATS]


def command(
    folder: SetFolder,
    kind: Annotated[
        _FormatName,
        typer.Option("--format", help="A judge's package, or a handout for students."),
    ],
    output: Annotated[
        Path,
        typer.Option(
            "--output",
            "-o",
            metavar="PATH",
            help="A new folder or an earlier export; for domjudge, NAME.zip.",
        ),
    ],
    statement: Annotated[
        Path | None,
        typer.Option(metavar="FILE.pdf", help="Your own statement, for cms, domjudge or handout."),
    ] = None,
    time_limit: SetTimeLimit = None,
    memory_limit: MemoryLimit = None,
    force: Annotated[
        bool, typer.Option("--force", help="Go on over an edited export, and move the edits aside.")
    ] = False,
) -> None:
    """Package a test set for Kattis, DOMjudge, CMS or BAPCtools, or hand it out."""
    options = ExportOptions(time_limit, memory_limit, statement, force)
    with progress("Checking") as update:
        faults, placed = export_set(folder, kind, output, options, progress=update, warn=tell_line)
    if faults:
        tell("\n".join(fault.message for fault in faults))
        tell(f"Nothing was exported, because {folder} fails its checks.")
        raise typer.Exit(FINDING)
    show(f"Wrote the {kind} package {output.as_posix()}.")
    show_moved_aside(placed.moved_aside)
    if placed.staying:
        show(f"It still holds what you added: {listed(placed.staying)}.")
    if FORMATS[kind].remark:
        tell(FORMATS[kind].remark)
