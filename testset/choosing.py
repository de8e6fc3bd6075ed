"""Choosing the cases of one file, and their order."""

from collections import Counter
from collections.abc import Callable, Collection, Iterator, Sequence
from functools import partial
from hashlib import sha256
from itertools import chain, islice

from ..extremes.listing import extremes_of
from ..extremes.workload import LP_BUDGET
from ..gen.dice import Dice
from ..gen.generating import Bounds
from ..mistakes.catalogue import CATALOGUE
from ..mistakes.mistake import Mistake, in_file, is_caught
from ..problem.case import Case
from ..problem.limits import CASES
from ..problem.text import format_case
from .candidates import candidates, gather, hitters
from .targets import (
    ENOUGH_CATCHES,
    Candidate,
    Target,
    extreme_target,
    mistake_target,
    mistakes_of,
)

MAX_SAME_ANSWER = CASES.high * 7 // 10
_SHORTLIST = 3
_ATTEMPTS = 4
_SHUFFLES = 50


def fingerprint(case: Case) -> str:
    return sha256(format_case(case).encode()).hexdigest()


class _File:
    """The cases chosen so far, and the rules that any further one must keep."""

    def __init__(self, given: Sequence[Candidate], taken: Collection[str]) -> None:
        self.chosen = list(given)
        self._taken = taken

    def admits(self, candidate: Candidate) -> bool:
        same = [other for other in self.chosen if other.facts.answer == candidate.facts.answer]
        spent = sum(other.weight for other in self.chosen)
        # A light case is always welcome, so that cases given from outside cannot block the file.
        light = candidate.weight <= LP_BUDGET // (10 * CASES.high)
        return (
            len(self.chosen) < CASES.high
            and len(same) < MAX_SAME_ANSWER
            and (light or spent + candidate.weight <= LP_BUDGET)
            and all(other.facts.case != candidate.facts.case for other in same)
            and not (self._taken and fingerprint(candidate.facts.case) in self._taken)
        )

    def lacking(self, targets: Sequence[Target], times: int) -> list[Target]:
        return [t for t in targets if len(hitters(self.chosen, t, times)) < min(times, t.wanted)]


def choose(
    dice: Dice,
    bounds: Bounds,
    given: Sequence[Sequence[Candidate]] = (),
    taken: Collection[str] = (),
    catalogue: Sequence[Mistake] = CATALOGUE,
) -> list[Candidate]:
    """A full file. Each run of `given` cases stays together; no fingerprint in `taken` is used."""
    extremes = extremes_of(bounds.group, bounds.answer_bits)
    mistakes = mistakes_of(bounds.group, bounds.answer_bits, catalogue)
    catches = [mistake_target(mistake) for mistake in mistakes if not mistake.between_cases]
    fixed = list(chain(*given))
    file, pool = _covering(
        lambda: gather(dice, bounds, extremes, catches),
        lambda: _File(fixed, taken),
        catches,
        [extreme_target(extreme) for extreme in extremes],
    )
    while len(file.chosen) < CASES.high:
        file.chosen.append(_fresh_case(file, pool, candidates(dice, bounds)))
    runs = [*given, *([candidate] for candidate in file.chosen[len(fixed) :])]
    return _ordered(dice, runs, [mistake for mistake in mistakes if mistake.between_cases])


def _covering(
    gathered: Callable[[], list[Candidate]],
    new_file: Callable[[], _File],
    catches: list[Target],
    extremes: list[Target],
) -> tuple[_File, list[Candidate]]:
    """Greedy set cover. If it misses, again from a larger pool with the missed targets first."""
    pool = gathered()
    order = _hardest_first([*extremes, *catches], pool)
    attempts: list[tuple[tuple[int, int], _File]] = []
    while True:
        file = new_file()
        kept = len(file.chosen)
        _cover(file, pool, order, 1)
        _drop_redundant(file, order, kept)
        _cover(file, pool, order, 1)
        missed = file.lacking(order, 1)
        attempts.append(((sum(target in catches for target in missed), len(missed)), file))
        if not missed or len(attempts) == _ATTEMPTS:
            break
        order = missed + [target for target in order if target not in missed]
        pool = gathered() + pool
    file = min(attempts, key=lambda attempt: attempt[0])[1]
    _cover(file, pool, order, ENOUGH_CATCHES)
    return file, pool


def _hardest_first(targets: list[Target], pool: list[Candidate]) -> list[Target]:
    """Those that cost much of the budget, then the rare ones; none that the pool cannot hit."""
    ranks: dict[Target, tuple[bool, int]] = {}
    for target in targets:
        for at, candidate in enumerate(reversed(pool)):
            if candidate.hits(target):
                ranks[target] = candidate.weight > LP_BUDGET // 4 and target.wanted == 1, at
                break
    return sorted(ranks, key=ranks.__getitem__, reverse=True)


def _drop_redundant(file: _File, targets: list[Target], kept: int) -> None:
    """An early pick may have been overtaken by later ones. Its place is better spent anew."""
    for candidate in file.chosen[kept:]:
        others = [each for each in file.chosen if each is not candidate]
        if all(hitters(others, target, 1) or not candidate.hits(target) for target in targets):
            file.chosen = others


def _cover(file: _File, pool: list[Candidate], targets: list[Target], times: int) -> None:
    lacking = file.lacking(targets, times)
    while lacking and len(file.chosen) < CASES.high:
        target = lacking.pop(0)
        usable = (each for each in pool if each.hits(target) and file.admits(each))
        if shortlist := list(islice(usable, _SHORTLIST)):
            file.chosen.append(max(shortlist, key=partial(_gain, lacking)))
            lacking = file.lacking(lacking, times)


def _gain(lacking: list[Target], candidate: Candidate) -> int:
    """A tenth of the budget is worth about as much as hitting one more target."""
    return sum(map(candidate.hits, lacking)) * LP_BUDGET - 10 * candidate.weight


def _fresh_case(file: _File, pool: list[Candidate], more: Iterator[Candidate]) -> Candidate:
    """One that evens out the answers, is of the least used family, and is as large as can be."""
    families = Counter(each.family for each in file.chosen)
    answers = Counter(each.facts.answer for each in file.chosen)

    def staleness(each: Candidate) -> tuple[bool, int, int]:
        return 2 * answers[each.facts.answer] > CASES.high, families[each.family], -each.facts.mines

    return next(filter(file.admits, chain(sorted(pool, key=staleness), more)))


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
