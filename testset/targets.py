"""What a file of a group should achieve: catch each mistake, and depend on each extreme."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, partial

from ..mistakes.catalogue import CATALOGUE
from ..mistakes.facts import Facts
from ..mistakes.mistake import Mistake, can_show, is_caught
from ..problem.case import Case
from ..problem.groups import Group
from .corners import corners_of
from .extremes import Extreme, limit_extremes
from .margins import margin_extremes
from .probes import Test
from .ration import lp_weight

ENOUGH_CATCHES = 2
"""A mistake should not hang on one case. Catches are counted no further."""


@dataclass(frozen=True, eq=False)
class Target:
    name: str
    test: Test
    wanted: int


class Candidate:
    """A case that remembers which targets it hits."""

    def __init__(self, case: Case, family: str = "") -> None:
        self.facts = Facts(case)
        self.family = family
        self.weight = lp_weight(self.facts.regions, case.minerals)
        self._hits: dict[str, bool] = {}

    def hits(self, target: Target) -> bool:
        if target.name not in self._hits:
            self._hits[target.name] = target.test(self.facts)
        return self._hits[target.name]


@cache
def extremes_of(group: Group, answer_bits: int | None = None) -> tuple[Extreme, ...]:
    extremes = (*limit_extremes(group), *margin_extremes(group), *corners_of(group))
    return tuple(e for e in extremes if answer_bits is None or e.answer_bits <= answer_bits)


def mistakes_of(
    group: Group, answer_bits: int | None = None, catalogue: Sequence[Mistake] = CATALOGUE
) -> list[Mistake]:
    return [mistake for mistake in catalogue if can_show(mistake, group, answer_bits)]


def extreme_target(extreme: Extreme) -> Target:
    return Target(f"extreme {extreme.name}", lambda f: extreme.reached(f) and extreme.decides(f), 1)


def mistake_target(mistake: Mistake) -> Target:
    return Target(mistake.name, partial(is_caught, mistake), ENOUGH_CATCHES)
