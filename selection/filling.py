"""A file while it is being filled: what it still lacks, and which further cases it admits."""

from collections.abc import Iterable, Sequence
from copy import copy
from itertools import filterfalse
from typing import NamedTuple

from ..extremes.extreme import Scope
from ..extremes.guesses import Guess
from ..extremes.workload import WHOLE_BUDGET, shares_in, typical_share
from ..gen.choices import Choices
from ..gen.dice import Dice
from ..problem.groups import Group
from ..problem.limits import CASES
from .candidates import Budget, Candidate, Core
from .purposes import sole_hits
from .targets import OnLarge, Target, Tier, is_essential, is_major, targets_of, tier_of

MAX_SAME_ANSWER = CASES.high * 7 // 10
"""A solution that always prints the same is then wrong on nearly a third of any file."""
_RESERVED_CASE = (6, 2, 2)
"""Mines, dangerous ones and minerals. The budget keeps room for such a case in each free place."""
_EXCESS_SHARE = WHOLE_BUDGET // 4
"""A case can cost many times what its counts suggest, and leave no room for later ones. It may
take this much beyond twice what its lead needs."""
_FEW_SOURCELESS = 12
"""Most mistakes without a source are caught by chance, and trying them all on each core is slow.
When no more than these are left, they are the hard ones, and count in the choice of a core."""
_WORTH = {
    Tier.SIZE: 50,
    Tier.ALGORITHM: 24,
    Tier.OWN_CASE: 30,
    Tier.GUESS: 10,
    Tier.OTHER_MISTAKE: 24,
    Tier.SECOND_WITNESS: 2,
    Tier.OTHER_EXTREME: 1,
}
"""What hitting a target is worth: most for those that would take a place each."""


def worth_of(targets: Iterable[Target]) -> int:
    return sum(_WORTH[tier_of(target)] for target in targets)


class Loss(NamedTuple):
    """Losses are compared field by field, in this order."""

    foremost: int
    essential: int
    worth: int


def loss_of(targets: Iterable[Target]) -> Loss:
    """What it costs a file to lack these.

    Nothing makes up for a guess by size or an algorithm. Guesses in narrow classes give way to all.
    """
    major = list(filter(is_major, targets))
    foremost = sum(tier_of(target) <= Tier.ALGORITHM for target in major)
    return Loss(foremost, sum(map(is_essential, major)), worth_of(major))


def _in_turn(dice: Dice, group: Group, scope: Scope) -> list[Target]:
    """The targets in the order in which places are given to them.

    Guesses by size wait with the other guesses, since earlier cases refute most of them anyway.
    The algorithms that need the most dangerous mines go first, while the time budget has room.
    Within a tier, those that leave the fewest choices open go first, since others can join them.
    The last tier is in random order, so that two files of a group lack different extremes.
    """

    def rank(target: Target) -> tuple[Tier, Tier, int, int]:
        tier, source = tier_of(target), target.source or Choices()
        narrowed = source.narrowed if tier < Tier.OTHER_EXTREME else 0
        dangerous = min(source.dangerous or [0]) if tier == Tier.ALGORITHM else 0
        return Tier.GUESS if tier == Tier.SIZE else tier, tier, -dangerous, -narrowed

    return sorted(dice.shuffled(targets_of(group, scope)), key=rank)


class File:
    """Takes cases one by one. It keeps the targets still to hit, and the time budget spent."""

    def __init__(self, dice: Dice, group: Group, scope: Scope) -> None:
        self.chosen: list[Candidate] = []
        self._targets = _in_turn(dice, group, scope)
        self.major = list(filter(is_major, self._targets))
        self.lacking = list(self._targets)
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
        """A place gets part of an even share of what is left. The rest is for costly leads."""
        left = max(0, WHOLE_BUDGET - max(self._spent, default=0))
        return Budget(self._group, self._time_s, allowance=left * 3 // (4 * self.places))

    def has_place_for(self, lead: Target) -> bool:
        """Whether it is lacking, and would leave a place for each lacking guess by size."""
        if not self.places or lead not in self.lacking:
            return False
        kept = sum(tier_of(target) == Tier.SIZE for target in self.lacking)
        return tier_of(lead) == Tier.SIZE or self.places > kept

    def add(self, candidate: Candidate) -> None:
        self._spent = self._spent_with(candidate)
        self.chosen.append(candidate)
        lacked = set(self.lacking)
        self.lacking = [
            target
            for target in self.lacking
            if (isinstance(target, OnLarge) and target.first in lacked)
            or not candidate.hits(target)
        ]

    def least_needed(self) -> list[Candidate]:
        """The chosen cases, by what the file would lose without each. Minor targets are free."""
        sole = sole_hits(self.chosen, self.major)
        return sorted(self.chosen, key=lambda case: loss_of(sole[case]))

    def without(self, gone: Candidate) -> "File":
        """A copy that lacks one case, and the major targets that only it hit."""
        file = copy(self)
        file.chosen = [case for case in self.chosen if case is not gone]
        lost = {*self.lacking, *sole_hits(self.chosen, self.major)[gone]}
        file.lacking = [target for target in self._targets if target in lost]
        file._spent = [x - y for x, y in zip(self._spent, self._shares_of(gone), strict=True)]
        return file

    def admits(self, candidate: Candidate) -> bool:
        """Whether the case is new, keeps the answers balanced, and fits the budget."""
        case = candidate.facts.case
        same = [other for other in self.chosen if other.facts.answer == candidate.facts.answer]
        if len(same) >= MAX_SAME_ANSWER or any(other.facts.case == case for other in same):
            return False
        room = WHOLE_BUDGET - (self.places - 1) * self._reserve
        is_small = len(case.stocks) == 1 or max(self._shares_of(candidate)) <= self._reserve
        return is_small or max(self._spent_with(candidate)) <= room

    def is_wasteful(self, candidate: Candidate, lead: Target) -> bool:
        needed = self.budget.least_share(lead.source or Choices(), lead.mines)
        return max(self._shares_of(candidate)) > 2 * needed + _EXCESS_SHARE

    def best_first(self, cores: Sequence[Core]) -> list[Core]:
        """By the lacking targets that they promise.

        Trying targets takes most of a build's time. So after each batch of them, only the better
        half of the cores go on to the next.
        """
        sourceless = sum(not target.source for target in self.lacking)
        counted = [x for x in self.lacking if x.source or sourceless <= _FEW_SOURCELESS]
        ranked, found = list(cores), {core: set[Target]() for core in cores}
        batches = (
            [target for target in counted if isinstance(target, Guess)],
            list(filter(is_major, counted)),
            list(filterfalse(is_major, counted)),
        )
        racing = len(cores)
        for batch in batches:
            for core in ranked[:racing] if racing > 1 else ():
                found[core].update(filter(core.promises, (*batch, *core.aims)))
            ranked.sort(key=lambda core: -worth_of(found[core]))
            racing = (racing + 1) // 2
        return ranked

    def _shares_of(self, candidate: Candidate) -> Sequence[int]:
        if candidate not in self._shares:
            facts = candidate.facts
            shares = shares_in(self._group, facts.case, facts.regions, self._time_s)
            self._shares[candidate] = shares
        return self._shares[candidate]

    def _spent_with(self, candidate: Candidate) -> list[int]:
        shares = self._shares_of(candidate)
        return [x + y for x, y in zip(self._spent or [0] * len(shares), shares, strict=True)]
