"""All extremes of a group."""

from functools import cache

from ..gen.choices import can_be_met
from ..problem.groups import Group
from . import of_dangers, of_shapes, of_shop, of_shortfalls, of_sizes, of_stocks, of_thresholds
from .extreme import Extreme, Scope

_SUBJECTS = (of_sizes, of_shapes, of_dangers, of_thresholds, of_stocks, of_shortfalls, of_shop)


@cache
def extremes_of(group: Group, scope: Scope) -> tuple[Extreme, ...]:
    """List the extremes that the group allows, and that the scope leaves within reach."""
    extremes: list[Extreme] = []
    for subject in _SUBJECTS:
        for extreme in subject.extremes(group):
            is_allowed = group in extreme.groups and can_be_met(
                extreme.source, extreme.mines, group
            )
            fits_bound = scope.answer_bits is None or extreme.answer_bits <= scope.answer_bits
            if is_allowed and fits_bound and extreme.time_s <= scope.time_s:
                extremes.append(extreme)
    return tuple(extremes)
