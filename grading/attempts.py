"""Telling an earlier attempt of a student from a later one.

Some platforms put a time or a growing number into each name, and that decides. For all others, a
row's record remembers the programs that later ones have replaced in it. If one of those comes back
from another folder or download, it is the earlier attempt. If it comes back from the same place,
the staff have put it there, and it counts.
"""

from enum import Enum, auto

from ..submissions.platforms import attempt_number_in
from ..submissions.solution import Solution
from .grades import student_key
from .record import Record, short_hash

_MAX_REMEMBERED = 20
"""The most replaced programs in a record. A setter's own solution may change with every run."""


class Order(Enum):
    """How the attempt that was just judged stands to the one in the row."""

    SAME = auto()
    LATER = auto()
    EARLIER = auto()
    UNKNOWN = auto()


def order_of(solution: Solution, record: Record, name_in_row: str) -> Order:
    """`name_in_row` stands in for the record in a book of an earlier release."""
    if record.facts.get("key", student_key(solution)) != student_key(solution):
        return Order.UNKNOWN  # the row was made from a copy of another student's
    recorded = record.facts.get("attempt", "")
    in_row = int(recorded) if recorded.isdigit() else attempt_number_in(name_in_row)
    judged = solution.student.attempt if solution.student else 0
    if in_row and judged and in_row != judged:
        return Order.LATER if judged > in_row else Order.EARLIER
    program = _program_hash(solution)
    if record.facts.get("program", program) == program:
        return Order.SAME
    if record.facts.get("place") == _place_hash(solution):
        return Order.LATER
    if program in record.facts.get("replaced", "").split("+"):
        return Order.EARLIER
    return Order.UNKNOWN


def remember(solution: Solution, record: Record) -> None:
    """Note in the record that the row now stands for this attempt."""
    facts, program = record.facts, _program_hash(solution)
    if facts.get("key") != student_key(solution):
        for name in ("attempt", "program", "replaced"):
            facts.pop(name, None)
    if facts.get("program") != program:
        replaced = [*facts.get("replaced", "").split("+"), facts.get("program", "")]
        replaced = [other for other in replaced if other and other != program]
        facts["replaced"] = "+".join(replaced[-_MAX_REMEMBERED:])
        facts["program"], facts["place"] = program, _place_hash(solution)
    if solution.student and solution.student.attempt:
        facts["attempt"] = str(solution.student.attempt)


def _program_hash(solution: Solution) -> str:
    return short_hash(*solution.words, *sorted(solution.files.values()))


def _place_hash(solution: Solution) -> str:
    return short_hash(solution.name.rpartition("/")[0])
