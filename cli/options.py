"""Arguments and options that several commands share."""

from pathlib import Path
from typing import Annotated, TypeAlias

import typer

from ..problem.errors import Error
from ..problem.groups import GROUPS
from ..problem.limits import (
    DEFAULT_MEMORY_MIB,
    DEFAULT_TIME_S,
    MAX_MEMORY_MIB,
    MAX_TIME_S,
    MIN_MEMORY_MIB,
)

_GROUP_NAMES = ", ".join(map(str, GROUPS))


def _seconds(value: float | None) -> float | None:
    if value is not None and not 0 < value <= MAX_TIME_S:
        raise typer.BadParameter("it must be a number of seconds above 0, and at most a week.")
    return value


def seconds_option(name: str, help_text: str) -> object:
    return typer.Option(name, metavar="S", callback=_seconds, help=help_text)


def group_option(purpose: str) -> object:
    return typer.Option(
        "--group",
        metavar="G",
        help=f"{purpose}: {_GROUP_NAMES}.",
        autocompletion=lambda: [group.name for group in GROUPS],
    )


SetFolder: TypeAlias = Annotated[Path, typer.Argument(metavar="DIR", help="A test set's folder.")]
Inputs: TypeAlias = Annotated[
    list[Path] | None,
    typer.Argument(
        metavar="[PATH]...", help="Files, folders of .in files, or - for standard input (default)."
    ),
]
Json: TypeAlias = Annotated[bool, typer.Option("--json", help="Print JSON instead of text.")]
Html: TypeAlias = Annotated[
    Path | None, typer.Option("--html", metavar="FILE", help="Also write a self-contained page.")
]
Force: TypeAlias = Annotated[
    bool, typer.Option("--force", help="Replace an existing file that holds something else.")
]
Seed: TypeAlias = Annotated[
    int | None, typer.Option("--seed", metavar="N", help="Without it, one is drawn and printed.")
]
Jobs: TypeAlias = Annotated[
    int | None,
    typer.Option("--jobs", metavar="J", min=1, max=1024, help="Processes; by default one a core."),
]
AnswerBits: TypeAlias = Annotated[
    int | None,
    typer.Option("--max-answer-bits", metavar="B", min=1, help="Keep every answer below 2^B."),
]
SetTimeLimit: TypeAlias = Annotated[
    float | None,
    seconds_option(
        "--time-limit", f"CPU seconds for a file; by default the set's, or {DEFAULT_TIME_S:g}."
    ),
]
MemoryLimit: TypeAlias = Annotated[
    int | None,
    typer.Option(
        "--memory-limit",
        metavar="MIB",
        min=MIN_MEMORY_MIB,
        max=MAX_MEMORY_MIB,
        help=f"Memory in MiB; by default the set's, or {DEFAULT_MEMORY_MIB}.",
    ),
]
Feedback: TypeAlias = Annotated[
    Path | None,
    typer.Option("--feedback", metavar="DIR", help="Also write a page for each submission."),
]


def require_folder(role: str, path: Path | None) -> None:
    if path and path.exists() and not path.is_dir():
        raise Error(f"the {role} {path} is a file, not a folder")
