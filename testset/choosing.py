"""Choosing the cases of one file, and their order.

Each place goes to the best of some candidates. They aim at the hardest extreme that the file still
lacks and at as many others as agree with it; then at uncaught mistakes; then at variety. Once the
file is full, a few places at a time are emptied and filled anew, and the better filling stays.
"""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from itertools import chain, cycle, islice

from ..extremes.extreme import ANY_SIZE, Extreme, Scope
from ..extremes.listing import extremes_of
from ..gen.dice import Dice
from ..gen.families import MIXED, Family, families_of
from ..gen.generating import random_case
from ..gen.space import Space
from ..mistakes.catalogue import mistakes_of
from ..mistakes.mistake import Mistake, in_file, is_caught
from ..problem.groups import Group
from .candidates import Candidate, candidate_from, from_witness, joint_source
from .filling import File

_SHUFFLES = 50
_EFFORT_PER_CASE, _EFFORT_PER_VARIABLE = 120, 4
"""Effort is counted in mines and regions, so that a seed gives one file on any machine."""
_EFFORT_PER_PLACE, _MAX_EFFORT_PER_PLACE = 5000, 12_000
_EFFORT_PER_FILE = 230_000
"""Twice this while an extreme lacks, and four times while a mistake does."""
_PLACES_AT_ONCE, _EARLIER_CANDIDATES = 2, 8


def choose(
    dice: Dice,
    group: Group,
    scope: Scope,
    given: Sequence[Sequence[Candidate]] = (),
    taken: Collection[str] = (),
) -> list[Candidate]:
    """A full file. Each run of `given` cases stays together; no fingerprint in `taken` is used."""
    file = File(group, scope, taken)
    for candidate in chain(*given):
        file.add(candidate)
    kept, chooser = (
        len(file.chosen),
        _Chooser(dice, Space(group, answer_bits=scope.answer_bits), file),
    )
    chooser.fill()
    while chooser.effort < _EFFORT_PER_FILE * (4 if file.mistakes else 2 if file.extremes else 1):
        chooser.refill(file.chosen[kept:])
    runs = [*given, *([candidate] for candidate in file.chosen[kept:])]
    return _ordered(
        dice, runs, [m for m in mistakes_of(group, scope.answer_bits) if m.between_cases]
    )


class _Chooser:
    def __init__(self, dice: Dice, space: Space, file: File) -> None:
        self._dice, self._space, self._file = dice, space, file
        self._failures = Counter[str]()
        """How often each target was aimed at in vain."""
        self._made: list[Candidate] = []
        """Every candidate so far. One that was made for one target may hit another."""
        self.effort = 0

    def fill(self, old: Sequence[Candidate] = (), urgent: Sequence[Mistake] = ()) -> int:
        """Fill the free places, for which the `old` cases compete too. Returns the worth added."""
        file, worth, tried = self._file, 0, set[str]()
        while file.places:
            lacking = [x for x in (*file.extremes, *file.mistakes) if x.name not in tried]
            lacking = self._dice.shuffled(lacking) if old else lacking
            lead = min(
                lacking,
                key=lambda x: (
                    self._failures[x.name] // 2,
                    x not in urgent,
                    isinstance(x, Mistake),
                ),
                default=None,
            )
            if not (found := self._hitting(lead)) and lead:
                self._failures[lead.name] += 1
                tried.update(x.name for x in (lacking if old and tried else [lead]))
            elif found:
                best = max([*found, *filter(file.admits, old)], key=file.net_worth_of)
                worth += file.worth_of(best, exact=bool(old))
                file.add(best)
        return worth

    def refill(self, replaceable: Sequence[Candidate]) -> None:
        """Empty a few places, mostly of cases that the file hardly needs, and fill them anew."""
        file, old_worth, uncaught = self._file, 0, self._file.mistakes
        sample = self._dice.shuffled(replaceable)[: self._dice.pick((2, 4, 8)) * _PLACES_AT_ONCE]
        old = sorted(sample, key=file.duties_of)[:_PLACES_AT_ONCE]
        file.remove(old)
        for candidate in old:
            old_worth += file.worth_of(candidate, exact=True)
            file.add(candidate)
        file.remove(old)
        if self.fill(old, uncaught) < old_worth:
            file.remove(file.chosen[-len(old) :])
            for candidate in old:
                file.add(candidate)

    def _hitting(self, target: Extreme | Mistake | None) -> list[Candidate]:
        """Some candidates that hit the target and fit the file: earlier ones, and new ones."""

        def suits(candidate: Candidate) -> bool:
            return (target is None or candidate.hits(target)) and self._file.admits(candidate)

        recent = (
            self._made
            if self._file.places <= _PLACES_AT_ONCE or isinstance(target, Mistake)
            else ()
        )
        found = list(islice(filter(suits, self._dice.shuffled(recent)), _EARLIER_CANDIDATES))
        start = self.effort
        stream = self._aimed_at(target) if isinstance(target, Extreme) else self._varied(target)
        while self.effort - start < (_EFFORT_PER_PLACE if found else _MAX_EFFORT_PER_PLACE):
            self._made.append(candidate := next(stream))
            variables = len(candidate.facts.regions.heads) * len(candidate.facts.case.minerals)
            effort = candidate.facts.mines + _EFFORT_PER_CASE + _EFFORT_PER_VARIABLE * variables
            if suits(candidate):
                found.append(candidate)
                effort *= 2
            self.effort += effort
        if isinstance(target, Mistake) and not found:
            return list(filter(suits, from_witness(self._dice, self._space, target)))
        return found

    def _aimed_at(self, lead: Extreme) -> Iterator[Candidate]:
        for most in cycle((12, 12, 3, 12, 1, 0)):
            source, mines = joint_source(lead, self._dice.shuffled(self._file.extremes), most)
            yield self._candidate(source, mines)

    def _varied(self, mistake: Mistake | None) -> Iterator[Candidate]:
        """For a mistake, or once the budget is spent, the other families take part."""
        group = self._space.group
        families = families_of(group, group.max_mines)
        while True:
            if mistake:
                extreme = self._dice.pick(extremes_of(group, Scope(time_s=1)))
                yield self._candidate(extreme.source, extreme.mines)
            else:
                yield self._candidate(MIXED, ANY_SIZE)
            if mistake or self._file.allowance < self._file.reserve // 2:
                family = self._dice.pick(families)
                yield Candidate(random_case(self._dice, family, self._space), family.name)

    def _candidate(self, source: Family, mines: range) -> Candidate:
        file = self._file
        return candidate_from(
            self._dice, self._space, source, mines, allowance=file.allowance, time_s=file.time_s
        )


def _ordered(
    dice: Dice, runs: list[Sequence[Candidate]], leftovers: list[Mistake]
) -> list[Candidate]:
    """A random order in which the mistakes that need a case before them show."""
    order: list[Candidate] = []
    for _ in range(_SHUFFLES):
        order = list(chain(*dice.shuffled(runs)))
        placed = in_file([candidate.facts for candidate in order])
        if all(any(is_caught(mistake, facts) for facts in placed) for mistake in leftovers):
            break
    return order
