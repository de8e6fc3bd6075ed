"""A mistake: a model of a solver that gets one thing wrong."""

from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import TypeAlias

from ..gen.choices import ANY_SIZE, Choices
from ..problem.case import Answer
from ..problem.groups import GROUPS, Group
from ..problem.text import format_answer
from ..solve.facts import Facts

Output: TypeAlias = Answer | str
"""An answer, or text that is none."""
Model: TypeAlias = Callable[[Facts], Output]


@dataclass(frozen=True, eq=False)
class Mistake:
    name: str
    summary: str
    """Completes "The solver behaves as if ..."."""
    model: Model
    _: KW_ONLY
    groups: Sequence[Group] = GROUPS
    """The groups in which the mistake can give a wrong answer."""
    answer_bits: int = 0
    """The bits that answers must be allowed, or it cannot show."""
    between_cases: bool = False
    """It depends on the cases that came before."""
    is_algorithm: bool = False
    """The whole method is wrong, and not one step of it. These get their places first."""
    source: Choices | None = None
    """What a case needs to catch it, if the cases for the extremes may not."""
    mines: range = ANY_SIZE


def as_text(output: Output) -> str:
    return output if isinstance(output, str) else format_answer(output)


def is_caught(mistake: Mistake, facts: Facts) -> bool:
    output = mistake.model(facts)
    return output != facts.answer and as_text(output) != format_answer(facts.answer)


def in_file(cases: Sequence[Facts]) -> list[Facts]:
    """The cases of a file, each with `earlier` set to those before it."""
    return [facts.after(cases[:index]) for index, facts in enumerate(cases)]


def outputs_of(mistake: Mistake, cases: Sequence[Facts]) -> list[str]:
    placed = in_file(cases) if mistake.between_cases else cases
    return [as_text(mistake.model(facts)) for facts in placed]
