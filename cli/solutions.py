"""Naming solutions on the command line, loading them, and what all reports say of one."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, TypeAlias

import typer

from ..judge.journal import Journal
from ..judge.prepared_solution import Obstacle
from ..judge.sandbox import TOOLKIT
from ..judge.settings import Settings
from ..problem.errors import Error, printable
from ..problem.text import counted
from ..submissions.classes import load_class, load_member
from ..submissions.faults import Note
from ..submissions.languages import LANGUAGES
from ..submissions.named import load_solutions
from ..submissions.solution import Solution
from .output import FINDING, MISUSE, show, tell_line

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
    if len(loaded := load([name], None, settings)) > 1:
        raise Error(f"{name} holds {len(loaded)} solutions; name one, or add --submission")
    return loaded[0]


def row_name(solution: Solution) -> str:
    """A platform's own names are long, and what matters in them is the student."""
    student = solution.student
    if student and student.id:
        return f"{student.name} ({student.id})" if student.name else student.id
    return solution.name


def tell_resumed(journal: Journal) -> None:
    if journal.recalled:
        kept = counted(journal.recalled, "result")
        tell_line(f"Went on from an interrupted run and kept its {kept}; --fresh starts over.")


def show_obstacle(solution: Solution, obstacle: Obstacle) -> None:
    name, (first, _, more) = printable(solution.name), obstacle.message.partition("\n")
    if obstacle.status == "compile-error":
        show(f"{name}: compile error\n{indented(obstacle.message)}")
    else:
        show(f"{name}: not run: {first}" + (f"\n{indented(more)}" if more else ""))


def show_notes(solution: Solution, notes: Sequence[Note], *, has_failed: bool) -> None:
    """Show the notes. If the solution failed, also name the files that it was not given."""
    for note in notes:
        show(f"  {printable(note.text)}")
    if has_failed and solution.left_out:
        show(f"  Not given to it: {printable(', '.join(solution.left_out), 300)}")


def indented(text: str) -> str:
    return "\n".join(f"    {line}".rstrip() for line in text.splitlines())


def exit_status(obstacles: Sequence[Obstacle | None], has_failed: bool) -> int:
    """A compile error is a finding, but a solution without a score is somebody's to look at."""
    if any(obstacle and obstacle.status == "cannot-run" for obstacle in obstacles):
        return MISUSE
    return FINDING if has_failed or any(obstacles) else 0


def solution_fields(
    solution: Solution, obstacle: Obstacle | None, notes: Sequence[Note], *, review: bool
) -> dict[str, object]:
    student = solution.student
    return {
        "solution": solution.name,
        "status": obstacle.status if obstacle else "ran",
        "message": obstacle and obstacle.message,
        "review": review,
        "name": (student and student.name) or None,
        "id": (student and student.id) or None,
        "language": solution.language,
        "entry": solution.entry,
        "left_out": solution.left_out,
        "notes": [note.text for note in notes],
    }
