"""A file while it is being filled: what its part still lacks, and which further cases it admits."""

from collections.abc import Callable, Collection, Iterable, Sequence
from copy import copy
from typing import NamedTuple

from ..extremes.extreme import Scope
from ..extremes.guesses import Guess
from ..extremes.variety import Trait, weight_of
from ..extremes.workload import WHOLE_BUDGET, shares_in, typical_share
from ..gen.choices import Choices, combined
from ..gen.dice import Dice
from ..gen.space import Space
from ..problem.limits import CASES
from ..problem.parts import Part
from .aims import Budget, aim_at, joint_aim
from .candidates import Candidate, Core, is_on_hidden_side
from .purposes import sole_hits
from .targets import Target, Tier, is_essential, is_major, targets_of, tier_of

MAX_SAME_ANSWER = CASES.high * 7 // 10
"""A solution that always prints the same is then wrong on nearly a third of any file."""
_RESERVED_CASE = (6, 2, 2)
"""Mines, dangerous ones and minerals. The budget keeps room for such a case in each free place."""
_EXCESS_PART = 4
"""A case can cost many times what its counts suggest, and leave no room for later ones. Beyond
twice what its lead needs, it may take one part in this many of the budget that is left."""
_FEW_SOURCELESS = 12
"""Most mistakes without a source are caught by chance, and trying them all on each core is slow.
When no more than these are left, they are the hard ones, and count in the choice of a core."""
_WORTH = {
    Tier.SIZE: 1500,
    Tier.ALGORITHM: 720,
    Tier.OWN_CASE: 900,
    Tier.GUESS: 300,
    Tier.OTHER_MISTAKE: 720,
    Tier.OTHER_EXTREME: 130,
}
"""What hitting a target is worth, where a new pair of traits is worth 1. It is most for the targets
that would otherwise take a place each."""
_PLACE_WORTH = 700
"""What it is worth to leave a later place an even share of the budget."""


def worth_of(targets: Iterable[Target]) -> int:
    return sum(_WORTH[tier_of(target)] for target in targets)


class Loss(NamedTuple):
    """What it costs a part to lack some targets. Losses are compared field by field."""

    foremost: int
    """The guesses by size and the wrong algorithms."""
    essential: int
    """All major targets but the guesses in narrow classes."""
    worth: int


def loss_of(targets: Iterable[Target]) -> Loss:
    major = list(filter(is_major, targets))
    foremost = sum(tier_of(target) <= Tier.ALGORITHM for target in major)
    return Loss(foremost, sum(map(is_essential, major)), worth_of(major))


def least_needed_first(
    cases: Sequence[Candidate], staying: Sequence[Candidate], targets: Iterable[Target]
) -> list[Candidate]:
    """Sort cases by what a part would lose without each, if it also holds the `staying` ones.

    A case in a reserved place counts as if it alone hit one more essential target.
    """
    sole = sole_hits([*cases, *staying], filter(is_major, targets))

    def loss_without(case: Candidate) -> Loss:
        loss = loss_of(sole[case])
        return loss._replace(essential=loss.essential + bool(case.reserved_for))

    return sorted(cases, key=loss_without)


def _priority(target: Target) -> tuple[Tier, Tier, int]:
    """Rank a target for a place of its own. Lower comes first.

    Guesses by size wait with the other guesses, since earlier cases refute most of them anyway.
    Within a tier, those that leave the fewest choices open go first, since others can join them.
    The last tier stays in random order, so that the parts of a group lack different extremes.
    """
    tier, source = tier_of(target), target.source or Choices()
    narrowed = source.narrowed if tier < Tier.OTHER_EXTREME else 0
    return Tier.GUESS if tier == Tier.SIZE else tier, tier, -narrowed


class FileDraft:
    """Takes cases one by one. It keeps the targets still to hit, and the time budget spent."""

    def __init__(self, dice: Dice, part: Part, scope: Scope, earlier: Sequence[Candidate]) -> None:
        """`earlier` has the cases of the part's file before this one. They count as chosen."""
        self.part = part
        self.space = Space(part.group, scope.answer_bits)
        self.time_s = scope.time_s
        self.earlier = earlier
        self.chosen: list[Candidate] = []
        in_turn = sorted(dice.shuffled(targets_of(part.group, scope)), key=_priority)
        self.major_count = sum(map(is_major, in_turn))
        self._targets: list[Target] = []
        """Those that the earlier file lacks, in the order in which they get places."""
        for target in in_turn:
            if not any(case.hits(target) for case in earlier):
                self._targets.append(target)
        self.lacking = list(self._targets)
        """The targets that no case hits yet, in the same order."""
        self._traits: set[Trait] = set()
        for case in earlier:
            self._note_traits(case)
        small_case = typical_share(part.group, *_RESERVED_CASE, scope.time_s)
        self._reserve = min(WHOLE_BUDGET // (2 * CASES.high), small_case)
        self._shares: dict[Candidate, Sequence[int]] = {}
        self._spent: Sequence[int] = ()
        """How much of each formulation's budget the chosen cases take."""

    @property
    def places(self) -> int:
        return CASES.high - len(self.chosen)

    @property
    def unspent(self) -> int:
        """What is left of the budget of the formulation that has least left."""
        return max(0, WHOLE_BUDGET - max(self._spent, default=0))

    @property
    def budget(self) -> Budget:
        """A place gets part of an even share of what is left. The rest is for costly leads."""
        return Budget(self.part.group, self.time_s, self.unspent * 3 // (4 * self.places))

    def has_place_for(self, lead: Target) -> bool:
        """Tell whether it is lacking, and would leave a place for each lacking guess by size."""
        if not self.places or lead not in self.lacking:
            return False
        kept = sum(tier_of(target) == Tier.SIZE for target in self.lacking)
        return tier_of(lead) == Tier.SIZE or self.places > kept

    def add(self, candidate: Candidate) -> None:
        self._spent = self._spent_with(candidate)
        self.chosen.append(candidate)
        self.lacking = [target for target in self.lacking if not candidate.hits(target)]
        self._note_traits(candidate)

    def _note_traits(self, candidate: Candidate) -> None:
        self._traits = self._traits | candidate.traits  # a new set, since copies share the old one
        if candidate.reserved_for == "hardness":
            self._traits |= candidate.hardness

    def novelty(self, traits: Collection[Trait]) -> int:
        """Weigh those of the traits that the part does not have yet."""
        return weight_of(set(traits) - self._traits)

    def tradable(self, lead: Target) -> list[Candidate]:
        """List the cases that may be traded for one that hits the lead, the likeliest first.

        Those are the cases whose own targets one case could hit together with the lead, and among
        them the least needed. Hard cores always stay, and varied cases do not give way to a guess.
        """
        staying = ("hardness",) if is_essential(lead) else ("hardness", "variety")
        sole = sole_hits(self.chosen, filter(is_major, self._targets))

        def obstacles(case: Candidate) -> tuple[Loss, int]:
            joined = joint_aim(aim_at(lead), sole[case], len(sole[case]), budget).targets
            return loss_of(set(sole[case]) - set(joined)), len(sole[case])

        budget = Budget(self.part.group, self.time_s, self.unspent)
        cases = [case for case in self.chosen if case.reserved_for not in staying]
        return sorted(cases, key=obstacles)

    def without(self, gone: Candidate) -> "FileDraft":
        """Return a copy that lacks one case, and the major targets that only it hit."""
        draft = copy(self)
        draft.chosen = [case for case in self.chosen if case is not gone]
        lost = {*self.lacking, *sole_hits(self.chosen, filter(is_major, self._targets))[gone]}
        draft.lacking = [target for target in self._targets if target in lost]
        pairs = zip(self._spent, self._shares_of(gone), strict=True)
        draft._spent = [spent - share for spent, share in pairs]
        return draft

    def has_room_for(self, candidate: Candidate) -> bool:
        """Tell whether the case keeps the answers balanced, and fits the budget."""
        answer = candidate.facts.answer
        if sum(other.facts.answer == answer for other in self.chosen) >= MAX_SAME_ANSWER:
            return False
        if candidate.facts.mines == 1 or self.share_of(candidate) <= self._reserve:
            return True
        return max(self._spent_with(candidate)) <= WHOLE_BUDGET - (self.places - 1) * self._reserve

    def admits(self, candidate: Candidate) -> bool:
        """Tell whether a finished case is new, lies on the part's side, and has room."""
        case = candidate.facts.case
        if is_on_hidden_side(case) != self.part.hidden:
            return False
        if any(other.facts.case == case for other in (*self.earlier, *self.chosen)):
            return False
        return self.has_room_for(candidate)

    def is_wasteful(self, candidate: Candidate, lead: Target) -> bool:
        needed = self.budget.least_share(lead.source or Choices(), lead.mines)
        return self.share_of(candidate) > 2 * needed + self.unspent // _EXCESS_PART

    def best_first(self, cores: Sequence[Core], merit: Callable[[Core], int]) -> list[Core]:
        """Sort cores by their merit, together with the worth of the lacking targets they promise.

        Trying targets takes most of a build's time. So after each batch of them, only the better
        half of the cores go on to the next.
        """
        if len(cores) <= 1:
            return list(cores)
        sourceless = sum(not target.source for target in self.lacking)
        guesses, major, minor = list[Target](), list[Target](), list[Target]()
        for target in self.lacking:
            if isinstance(target, Guess):
                guesses.append(target)
            elif not is_major(target):
                minor.append(target)
            elif target.source or sourceless <= _FEW_SOURCELESS:
                major.append(target)
        promised = {core: set(filter(core.promises, core.aims)) for core in cores}
        merits = {core: merit(core) for core in cores}
        ranked, racing = list(cores), len(cores)
        for batch in (guesses, major, minor):
            for core in ranked[:racing]:
                promised[core].update(filter(core.promises, batch))
            ranked.sort(key=lambda core: -merits[core] - worth_of(promised[core]))
            racing = (racing + 1) // 2
            if racing == 1:
                break
        return ranked

    def cost_of(self, core: Core) -> int:
        """Weigh what a core takes beyond an even share of the budget, as places left with none."""
        even_share = max(1, self.unspent // self.places)
        return _PLACE_WORTH * max(0, self.share_of(core.small) - even_share) // even_share

    def with_best_spread(self, dice: Dice, core: Core) -> Core:
        """Try the spreads that lacking guesses ask for, and keep the one that promises most."""
        guesses: list[Guess] = []
        for target in self.lacking:
            if isinstance(target, Guess) and all(map(core.small.refutes, target.shortcuts)):
                guesses.append(target)
        options = [core]
        for guess in guesses:
            wanted = guess.source.of_the_spread()
            both = combined(core.source.of_the_spread(), wanted) if wanted.narrowed else None
            if both is not None:
                option = Core(core.small, both.spread(dice, self.part.group), both, core.aims)
                if option.promises(guess):
                    options.append(option)
        return max(options, key=lambda option: worth_of(filter(option.promises, guesses)))

    def share_of(self, candidate: Candidate) -> int:
        """Return the case's share of the budget of the formulation that it costs most."""
        return max(self._shares_of(candidate))

    def _shares_of(self, candidate: Candidate) -> Sequence[int]:
        if candidate not in self._shares:
            facts = candidate.facts
            shares = shares_in(self.part.group, facts.case, facts.regions, self.time_s)
            self._shares[candidate] = shares
        return self._shares[candidate]

    def _spent_with(self, candidate: Candidate) -> list[int]:
        shares = self._shares_of(candidate)
        pairs = zip(self._spent or [0] * len(shares), shares, strict=True)
        return [spent + share for spent, share in pairs]
