"""Getting a solution ready on a worker, or saying why it cannot be tried."""

from collections.abc import Sequence
from typing import NamedTuple

from ..problem.errors import Error, printable
from ..submissions.contents import RefusedError
from ..submissions.solution import Solution
from ..submissions.toolchain import MachineError
from .programs import program_for
from .settings import Settings
from .workshop import CompileError

OBSTACLES = (CompileError, MachineError, RefusedError)


class Obstacle(NamedTuple):
    """Why a solution could not be tried at all."""

    status: str
    """`compile-error`, which scores 0, or `cannot-run`, which gets no score."""
    message: str


class Prepared(NamedTuple):
    obstacle: Obstacle | None = None
    stamp: str = ""
    """Changes with anything that the program depends on."""
    notes: Sequence[str] = ()


def obstacle_from(error: Error) -> Obstacle:
    status = "compile-error" if isinstance(error, CompileError) else "cannot-run"
    lines = [str(error)] if isinstance(error, RefusedError) else str(error).expandtabs().split("\n")
    return Obstacle(status, "\n".join(map(printable, lines)))


def prepare(settings: Settings, solution: Solution) -> Prepared:
    try:
        program = program_for(solution, settings)
    except OBSTACLES as error:
        return Prepared(obstacle=obstacle_from(error))
    return Prepared(stamp=program.stamp, notes=program.notes)
