"""Getting a solution ready on a worker, or saying why it cannot be tried."""

from collections.abc import Sequence
from typing import NamedTuple

from ..problem.errors import Error, MachineError, printable
from ..submissions.faults import CompileError, Note, RefusedError, Review
from ..submissions.solution import Solution
from ..submissions.workshop import CompilerWarning, first_error_line
from .built_program import languages_for, program_for
from .entry import with_entry_chosen
from .sanitizers import require_sanitizers_start
from .settings import Settings

OBSTACLES = (CompileError, MachineError, RefusedError)


class Obstacle(NamedTuple):
    """Why a solution could not be tried at all."""

    status: str
    """`compile-error`, which scores 0, or `cannot-run`, which gets no score."""
    message: str
    summary: str = ""
    """The one line of the message that says most."""


class Prepared(NamedTuple):
    solution: Solution
    """With its entry, if a trial had to find that."""
    obstacle: Obstacle | None = None
    stamp: str = ""
    """Changes with anything that the program depends on."""
    notes: Sequence[Note] = ()
    warnings: Sequence[CompilerWarning] = ()


def obstacle_from(error: Error) -> Obstacle:
    status = "compile-error" if isinstance(error, CompileError) else "cannot-run"
    lines = [str(error)] if isinstance(error, RefusedError) else str(error).expandtabs().split("\n")
    summary = first_error_line(lines) if isinstance(error, CompileError) else None
    return Obstacle(status, "\n".join(map(printable, lines)), printable(summary or lines[0]))


def prepare(settings: Settings, solution: Solution) -> Prepared:
    try:
        if solution.candidates:
            solution = with_entry_chosen(solution, settings)
        program = program_for(solution, settings)
        require_sanitizers_start(solution, settings)
    except OBSTACLES as error:
        return Prepared(solution, obstacle_from(error), notes=solution.notes)
    notes = [*solution.notes, *program.notes]
    return Prepared(solution, None, program.stamp, notes, program.warnings)


def advice_on(solution: Solution, stderr: str) -> list[Note]:
    """Notes for a solution whose standard error shows that something on our side is lacking."""
    if solution.language is None:
        return []
    is_folder = solution.is_whole and not solution.name.endswith(solution.entry or "")
    path = f"{solution.name}/{solution.entry}" if is_folder else solution.name
    advice = languages_for(solution)[0].advice(stderr, solution.left_out.__contains__, path)
    return [Note(advice, Review.IF_IT_FAILS)] if advice else []
