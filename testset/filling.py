"""A file while it is being filled: what it still lacks, and what a further case would be worth."""

from collections.abc import Collection, Hashable, Iterable

from ..extremes.extreme import Extreme, Scope
from ..extremes.listing import extremes_of
from ..extremes.workload import FORMULATIONS, WHOLE_BUDGET, shares_of
from ..gen.families import MIXED
from ..mistakes.catalogue import mistakes_of
from ..mistakes.mistake import Mistake
from ..problem.groups import Group
from ..problem.limits import CASES
from .candidates import Candidate, fingerprint

MAX_SAME_ANSWER = CASES.high * 7 // 10
_MISTAKES_WEIGHED = 30
"""Running the models is slow, so they rank candidates only once so few are left."""
_EXTREME_WORTH, _MISTAKE_WORTH, _BUDGET_WORTH = 40_000, 100_000, 900_000
_TRAIT_WORTHS = (120, 40, 12)
"""By how many cases of the file have the trait already."""
_PAIRED_WORTH = 10
_TINY = WHOLE_BUDGET // 400
_RESERVED_TERMS = (0, 11, 11**3, 2 * 11**3)
"""The budget keeps room for about such a case in each free place."""


class File:
    def __init__(self, group: Group, scope: Scope, taken: Collection[str]) -> None:
        self.chosen: list[Candidate] = []
        self.time_s, self._taken = scope.time_s, taken
        mistakes = (m for m in mistakes_of(group, scope.answer_bits) if not m.between_cases)
        self._targets = [*sorted(extremes_of(group, scope), key=_ease), *mistakes]
        self._hitters: list[Candidate | None] = [None] * len(self._targets)
        """For each target, one chosen case that hits it."""
        self.extremes: list[Extreme] = []
        """Those that no chosen case hits, the hardest first."""
        self.mistakes: list[Mistake] = []
        self.reserve = min(WHOLE_BUDGET // 60, 4 * max(shares_of(_RESERVED_TERMS, scope.time_s)))
        self._spent = [0] * len(FORMULATIONS)
        self._seen = [0] * len(_TRAIT_WORTHS)
        """The traits that at least one case has, at least two, and so on."""
        self._seen_in: dict[Hashable, int] = {}
        self._list_what_lacks()

    @property
    def places(self) -> int:
        return CASES.high - len(self.chosen)

    @property
    def allowance(self) -> int:
        """An even share of the budget that is left."""
        return max(0, WHOLE_BUDGET - max(self._spent)) // self.places

    def add(self, candidate: Candidate) -> None:
        self.chosen.append(candidate)
        self._hitters = [
            hitter or (candidate if candidate.hits(target) else None)
            for target, hitter in zip(self._targets, self._hitters, strict=True)
        ]
        self._count_traits(candidate)
        self._spent = self._spent_with(candidate)
        self._list_what_lacks()

    def remove(self, candidates: Iterable[Candidate]) -> None:
        for candidate in candidates:
            self.chosen.remove(candidate)
            self._spent = self._spent_with(candidate, -1)
        self._seen, self._seen_in = [0] * len(self._seen), {}
        for candidate in self.chosen:
            self._count_traits(candidate)
        smallest_first = sorted(self.chosen, key=lambda each: each.facts.mines)
        for at, (target, hitter) in enumerate(zip(self._targets, self._hitters, strict=True)):
            if hitter and hitter not in self.chosen:
                self._hitters[at] = next((x for x in smallest_first if x.hits(target)), None)
        self._list_what_lacks()

    def duties_of(self, candidate: Candidate) -> int:
        """For how many targets the file relies on it, roughly."""
        return self._hitters.count(candidate)

    def admits(self, candidate: Candidate) -> bool:
        """A tiny case always fits the budget, so that given cases cannot block the file."""
        case = candidate.facts.case
        same = [other for other in self.chosen if other.facts.answer == candidate.facts.answer]
        room = WHOLE_BUDGET - (self.places - 1) * self.reserve
        is_tiny = max(shares_of(candidate.terms, max(1, self.time_s))) <= _TINY
        return (
            len(same) < MAX_SAME_ANSWER
            and (is_tiny or max(self._spent_with(candidate)) <= room)
            and all(other.facts.case != case for other in same)
            and not (self._taken and fingerprint(case) in self._taken)
        )

    def worth_of(self, candidate: Candidate, *, exact: bool = False) -> int:
        """What it adds: extremes, mistakes and traits."""
        worth = _EXTREME_WORTH * sum(x.weight for x in self.extremes if candidate.hits(x))
        if exact or len(self.mistakes) <= _MISTAKES_WEIGHED:
            worth += _MISTAKE_WORTH * sum(map(candidate.hits, self.mistakes))
        return worth + self.variety_of(candidate)

    def variety_of(self, candidate: Candidate) -> int:
        of_places, of_case, settings = candidate.traits
        worth, left = 0, of_places | of_case
        for seen, each in zip(self._seen, _TRAIT_WORTHS, strict=True):
            worth, left = worth + each * (left & ~seen).bit_count(), left & seen
        paired = (of_places & ~self._seen_in.get(setting, 0) for setting in settings)
        return worth + _PAIRED_WORTH * sum(map(int.bit_count, paired))

    def net_worth_of(self, candidate: Candidate) -> int:
        """Less a price for taking more than its share of the budget."""
        excess = max(0, max(shares_of(candidate.terms, self.time_s)) - self.allowance)
        return self.worth_of(candidate) - excess * _BUDGET_WORTH // WHOLE_BUDGET

    def _count_traits(self, candidate: Candidate) -> None:
        of_places, of_case, settings = candidate.traits
        more = of_places | of_case
        for times, seen in enumerate(self._seen):
            self._seen[times], more = seen | more, seen & more
        for setting in settings:
            self._seen_in[setting] = self._seen_in.get(setting, 0) | of_places

    def _spent_with(self, candidate: Candidate, times: int = 1) -> list[int]:
        shares = shares_of(candidate.terms, self.time_s)
        return [spent + times * share for spent, share in zip(self._spent, shares, strict=True)]

    def _list_what_lacks(self) -> None:
        lacking = [x for x, hitter in zip(self._targets, self._hitters, strict=True) if not hitter]
        self.extremes = [target for target in lacking if isinstance(target, Extreme)]
        self.mistakes = [target for target in lacking if isinstance(target, Mistake)]


def _ease(extreme: Extreme) -> tuple[int, int]:
    """Costly extremes go first, and then those that leave the fewest choices open."""
    source = extreme.source
    narrowed = sum(ours is not usual for ours, usual in zip(source, MIXED, strict=True))
    return -(min(source.dangerous) * min(source.minerals) // 50), -narrowed - 3 * (
        len(extreme.mines) < 9
    )
