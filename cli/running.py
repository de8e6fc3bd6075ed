"""The options of the commands that run solutions, and what they come to."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Annotated, TypeAlias

import typer

from ..judge.journal import Journal
from ..judge.judging import Obstacle
from ..judge.settings import Settings, parse_flags
from ..problem.text import counted
from .output import FINDING, MISUSE, tell

SOLUTION_HELP = "A source file (C, C++, Python, Java, Rust), an executable or a quoted command line"
Solutions: TypeAlias = Annotated[
    list[str], typer.Argument(metavar="SOLUTION...", help=f"{SOLUTION_HELP}; or a folder of them.")
]
OutputLimit: TypeAlias = Annotated[
    int, typer.Option("--output-limit", metavar="MIB", min=1, max=64, help="Output, in MiB.")
]
Flags: TypeAlias = Annotated[
    list[str] | None,
    typer.Option(
        "--flags",
        metavar="LANG=FLAGS",
        help="Compiler flags in place of the usual ones, such as 'cpp=-O0 -std=c++14'.",
    ),
]
Sanitize: TypeAlias = Annotated[
    bool,
    typer.Option("--sanitize", help="Build C and C++ with address and undefined-behaviour checks."),
]
Sandbox: TypeAlias = Annotated[
    bool, typer.Option("--sandbox", help="Isolate solutions with bubblewrap, or refuse to run.")
]
Scheduler: TypeAlias = Annotated[
    str | None,
    typer.Option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster."),
]
Fresh: TypeAlias = Annotated[
    bool, typer.Option("--fresh", help="Do not go on from an interrupted run of the same call.")
]


def settings_from(
    limits: tuple[float, int, int],
    flags: list[str] | None,
    sanitize: bool,
    sandbox: bool,
    secrets: Iterable[Path],
) -> Settings:
    hidden = [str(path.resolve()) for path in secrets]
    return Settings(*limits, parse_flags(flags or ()), sanitize, sandbox, hidden)


def tell_resumed(journal: Journal) -> None:
    if journal.recalled:
        kept = counted(journal.recalled, "result")
        tell(f"Went on from an interrupted run and kept its {kept}; --fresh starts over.")


def obstacle_text(name: str, obstacle: Obstacle) -> str:
    if obstacle.status == "compile-error":
        return f"{name}: compile error\n{indented(obstacle.message)}"
    return f"{name}: not run: {obstacle.message}"


def indented(text: str) -> str:
    return "\n".join(f"    {line}".rstrip() for line in text.splitlines())


def exit_status(obstacles: Sequence[Obstacle | None], has_failed: bool) -> int:
    """A compile error is a finding, but a missing compiler is the environment's fault."""
    if any(obstacle and obstacle.status == "cannot-run" for obstacle in obstacles):
        return MISUSE
    return FINDING if has_failed or any(obstacles) else 0


def obstacle_fields(obstacle: Obstacle | None) -> dict[str, object]:
    return obstacle._asdict() if obstacle else {"status": "ran", "message": None}
