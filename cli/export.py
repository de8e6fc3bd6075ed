"""The command `export`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from ..export.formats import FORMATS, Options, export_set
from ..judge.settings import DEFAULT_MEMORY_MIB
from ..report.output import FINDING, progress, show, tell, tell_line
from ..testset.manifest import scope_of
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
    memory_limit: MemoryLimit = DEFAULT_MEMORY_MIB,
    force: Annotated[
        bool, typer.Option("--force", help="Replace an earlier export even if it was edited.")
    ] = False,
) -> None:
    """Package a test set for Kattis, DOMjudge, CMS or BAPCtools, or hand it out."""
    options = Options(time_limit or scope_of(folder).time_s, memory_limit, statement, force)
    with progress("Checking") as update:
        faults = export_set(folder, kind, output, options, progress=update, warn=tell_line)
    if faults:
        tell("\n".join(fault.message for fault in faults))
        tell(f"Nothing was exported, because {folder} fails its checks.")
        raise typer.Exit(FINDING)
    show(f"Wrote the {kind} package {output}.")
    if remark := FORMATS[kind].remark:
        tell(remark)
