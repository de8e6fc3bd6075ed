"""A file while it is being filled: what it still lacks, and which further cases it admits."""

from collections.abc import Sequence
from enum import IntEnum, auto

from ..extremes.extreme import Scope
from ..extremes.listing import extremes_of
from ..extremes.workload import WHOLE_BUDGET, shares_in, typical_share
from ..gen.choices import Choices, can_be_met
from ..gen.dice import Dice
from ..mistakes.catalogue import mistakes_of
from ..mistakes.mistake import Mistake
from ..problem.groups import Group
from ..problem.limits import CASES
from .candidates import Budget, Candidate, Target

MAX_SAME_ANSWER = CASES.high * 7 // 10
"""A solution that always prints the same is then wrong on nearly a third of any file."""
_RESERVED_CASE = (6, 2, 2)
"""Mines, dangerous ones and minerals. The budget keeps room for such a case in each free place."""


class Tier(IntEnum):
    """Who gets a place first."""

    ALGORITHM = auto()
    VITAL = auto()
    """The vital extremes, and the mistakes that need a case of their own."""
    OTHER_MISTAKE = auto()
    """Cases that were made for other targets catch nearly all of these."""
    OTHER_EXTREME = auto()


def tier_of(target: Target) -> Tier:
    if not isinstance(target, Mistake):
        return Tier.VITAL if target.is_vital else Tier.OTHER_EXTREME
    if target.is_algorithm:
        return Tier.ALGORITHM
    return Tier.VITAL if target.source else Tier.OTHER_MISTAKE


def targets_of(dice: Dice, group: Group, scope: Scope) -> list[Target]:
    """All that is asked of a file, in the order in which places are given to it.

    Within a tier, those that leave the fewest choices open go first, since others can join them.
    The last tier is in random order, so that two files of a group lack different extremes.
    """
    mistakes = [
        each
        for each in mistakes_of(group, scope.answer_bits)
        if not each.between_cases and can_be_met(each.source or Choices(), each.mines, group)
    ]

    def rank(target: Target) -> tuple[int, int]:
        tier = tier_of(target)
        narrowed = target.source.narrowed if target.source and tier < Tier.OTHER_EXTREME else 0
        return tier, -narrowed

    return sorted(dice.shuffled([*extremes_of(group, scope), *mistakes]), key=rank)


class File:
    def __init__(self, dice: Dice, group: Group, scope: Scope) -> None:
        self.chosen: list[Candidate] = []
        self.lacking = targets_of(dice, group, scope)
        """The targets that no chosen case hits, in their order."""
        self._time_s, self._group = scope.time_s, group
        self._reserve = min(
            WHOLE_BUDGET // (2 * CASES.high), typical_share(group, *_RESERVED_CASE, scope.time_s)
        )
        self._shares: dict[Candidate, Sequence[int]] = {}
        self._spent: Sequence[int] = ()
        """How much of each formulation's budget the chosen cases take."""

    @property
    def places(self) -> int:
        return CASES.high - len(self.chosen)

    @property
    def budget(self) -> Budget:
        """Each free place is allowed an even share of what is left."""
        left = max(0, WHOLE_BUDGET - max(self._spent, default=0))
        return Budget(self._group, self._time_s, allowance=left // self.places)

    def add(self, candidate: Candidate) -> None:
        self._spent = self._spent_with(candidate)
        self.chosen.append(candidate)
        self.lacking = [target for target in self.lacking if not candidate.hits(target)]

    def admits(self, candidate: Candidate) -> bool:
        """Whether the case is new, keeps the answers balanced, and fits the budget.

        A small case always fits, so that the findings of a corpus cannot block the file.
        """
        case = candidate.facts.case
        same = [other for other in self.chosen if other.facts.answer == candidate.facts.answer]
        if len(same) >= MAX_SAME_ANSWER or any(other.facts.case == case for other in same):
            return False
        room = WHOLE_BUDGET - (self.places - 1) * self._reserve
        is_small = len(case.stocks) == 1 or max(self._shares_of(candidate)) <= self._reserve
        return is_small or max(self._spent_with(candidate)) <= room

    def best_of(self, candidates: Sequence[Candidate]) -> Candidate:
        """The one that hits the most lacking targets. Mistakes without a source are not counted."""
        if len(candidates) == 1:
            return candidates[0]
        counted = [target for target in self.lacking if target.source]
        return max(candidates, key=lambda candidate: sum(map(candidate.hits, counted)))

    def _shares_of(self, candidate: Candidate) -> Sequence[int]:
        if candidate not in self._shares:
            facts = candidate.facts
            shares = shares_in(self._group, facts.case, facts.regions, self._time_s)
            self._shares[candidate] = shares
        return self._shares[candidate]

    def _spent_with(self, candidate: Candidate) -> list[int]:
        shares = self._shares_of(candidate)
        return [x + y for x, y in zip(self._spent or [0] * len(shares), shares, strict=True)]
