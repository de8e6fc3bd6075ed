"""What a file of a group should achieve: catch each mistake, and depend on each extreme."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

from ..extremes.deciding import Condition
from ..extremes.extreme import Extreme
from ..extremes.workload import lp_weight
from ..mistakes.catalogue import CATALOGUE
from ..mistakes.facts import Facts
from ..mistakes.mistake import Mistake, can_show, is_caught
from ..problem.case import Case
from ..problem.groups import Group

ENOUGH_CATCHES = 2
"""A mistake should not hang on one case. Catches are counted no further."""


@dataclass(frozen=True, eq=False)
class Target:
    name: str
    test: Condition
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


def mistakes_of(
    group: Group, answer_bits: int | None = None, catalogue: Sequence[Mistake] = CATALOGUE
) -> list[Mistake]:
    return [mistake for mistake in catalogue if can_show(mistake, group, answer_bits)]


def extreme_target(extreme: Extreme) -> Target:
    return Target(f"extreme {extreme.name}", lambda f: extreme.reached(f) and extreme.decides(f), 1)


def mistake_target(mistake: Mistake) -> Target:
    return Target(mistake.name, partial(is_caught, mistake), ENOUGH_CATCHES)
