"""What every report says of a solution: its name, its obstacle and its notes."""

from collections.abc import Sequence

from ..judge.journal import Journal
from ..judge.prepared_solution import Obstacle
from ..problem.errors import printable
from ..problem.text import counted
from ..submissions.faults import Note
from ..submissions.solution import Solution
from .output import FINDING, MISUSE, show, tell_line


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
