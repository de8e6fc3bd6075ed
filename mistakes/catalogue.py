"""The whole catalogue. Its chapters follow the task clause by clause and limit by limit."""

from ..problem.groups import Group
from . import arithmetic, leftovers, misreadings, off_by_one, shortcuts, sizes, structure
from .mistake import Mistake

CATALOGUE = (
    *misreadings.MISTAKES,
    *off_by_one.MISTAKES,
    *structure.MISTAKES,
    *sizes.MISTAKES,
    *shortcuts.MISTAKES,
    *arithmetic.MISTAKES,
    *leftovers.MISTAKES,
)
BY_NAME = {mistake.name: mistake for mistake in CATALOGUE}


def mistakes_of(group: Group, answer_bits: int | None = None) -> list[Mistake]:
    """Those that can show in the group, with answers of so many bits."""
    return [
        mistake
        for mistake in CATALOGUE
        if group in mistake.groups and (answer_bits is None or mistake.answer_bits <= answer_bits)
    ]
