"""Naming solutions on the command line, and loading them."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, TypeAlias

import typer

from ..judge.sandbox import TOOLKIT
from ..judge.settings import Settings
from ..problem.errors import Error
from ..report.output import tell_line
from ..submissions.classes import load_class, load_member
from ..submissions.languages import LANGUAGES
from ..submissions.named import load_solutions
from ..submissions.solution import Solution

_TITLES = ", ".join(language.title for language in LANGUAGES)
SOLUTION_HELP = f"A source file ({_TITLES}), an executable or a quoted command line"
OneSolution: TypeAlias = Annotated[
    str, typer.Argument(metavar="SOLUTION", help=f"{SOLUTION_HELP}.")
]
Solutions: TypeAlias = Annotated[
    list[str] | None,
    typer.Argument(metavar="[SOLUTION]...", help=f"{SOLUTION_HELP}; or a folder of them."),
]
ClassFolder: TypeAlias = Annotated[
    Path | None,
    typer.Option(
        "--class",
        metavar="DOWNLOAD",
        help="A learning platform's download, packed or not, or a folder of submissions.",
    ),
]
ClassDepth: TypeAlias = Annotated[
    int | None,
    typer.Option(
        "--class-depth",
        metavar="N",
        min=0,
        help="The submissions lie inside N wrapping folders. By default this is found out.",
    ),
]
Whole: TypeAlias = Annotated[
    bool,
    typer.Option("--submission", help="Read SOLUTION as one submission of a class."),
]
Scheduler: TypeAlias = Annotated[
    str | None,
    typer.Option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster."),
]
Fresh: TypeAlias = Annotated[
    bool, typer.Option("--fresh", help="Do not go on from an interrupted run of the same call.")
]


def places_of(names: Sequence[str] | None, class_folder: Path | None) -> list[Path]:
    """The files and folders that hold the solutions. A sandbox hides them, and shows copies."""
    paths = [Path(name) for name in names or () if os.path.exists(name)]  # noqa: PTH110
    return [path.resolve() for path in (*paths, *([class_folder] if class_folder else []))]


def load(
    names: Sequence[str] | None,
    class_folder: Path | None,
    settings: Settings,
    *,
    depth: int | None = None,
    portable: bool = False,
) -> list[Solution]:
    if not names and not class_folder:
        raise Error("name a SOLUTION, or a folder of submissions with --class")
    own = places_of(names, class_folder)
    secrets = [TOOLKIT, *(path for path in settings.secrets if path not in own)]
    loaded = load_solutions(
        names or (), secrets=secrets, sandbox=settings.sandbox, portable=portable, tell=tell_line
    )
    loaded += load_class(class_folder, secrets, tell_line, depth) if class_folder else []
    return list({solution.name: solution for solution in loaded}.values())


def load_one(name: str, settings: Settings, *, whole: bool = False) -> Solution:
    """With `whole`, a folder is one submission, as it is with `--class`."""
    if whole:
        return load_member(Path(name), [TOOLKIT])
    loaded = load([name], None, settings)
    if len(loaded) > 1:
        raise Error(f"{name} holds {len(loaded)} solutions; name one, or add --submission")
    return loaded[0]
