"""The whole catalogue. Its chapters follow the task clause by clause and limit by limit."""

from ..problem.groups import Group
from . import (
    floats,
    greedy,
    hauling_orders,
    indexing,
    iterations,
    leftovers,
    loose_thresholds,
    misreadings,
    off_by_one,
    overflow,
    rounding,
    sizes,
    skips,
    some_sets,
    structure,
    sums,
)
from .mistake import Mistake

CATALOGUE = (
    *misreadings.MISTAKES,
    *off_by_one.MISTAKES,
    *structure.MISTAKES,
    *sizes.MISTAKES,
    *skips.MISTAKES,
    *some_sets.MISTAKES,
    *loose_thresholds.MISTAKES,
    *indexing.MISTAKES,
    *greedy.MISTAKES,
    *iterations.MISTAKES,
    *hauling_orders.MISTAKES,
    *rounding.MISTAKES,
    *overflow.MISTAKES,
    *floats.MISTAKES,
    *sums.MISTAKES,
    *leftovers.MISTAKES,
)
BY_NAME = {mistake.name: mistake for mistake in CATALOGUE}


def mistakes_of(group: Group, answer_bits: int | None = None) -> list[Mistake]:
    """Those that can show in the group, if answers have at most these bits."""
    return [
        mistake
        for mistake in CATALOGUE
        if group in mistake.groups and (answer_bits is None or mistake.answer_bits <= answer_bits)
    ]
