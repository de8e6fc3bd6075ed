"""Choosing the cases of one file, and their order.

Each place goes to the first target that the file lacks, which is called the lead. Candidates are
made for the lead and for other lacking targets that agree with it. Of those that hit the lead, the
one that hits most others is taken.
"""

from collections.abc import Sequence
from itertools import chain, cycle, islice

from ..extremes.extreme import Scope
from ..gen.choices import ANY_SIZE, Choices, exactly
from ..gen.dice import Dice
from ..gen.space import Space
from ..mistakes.catalogue import mistakes_of
from ..mistakes.mistake import Mistake, in_file, is_caught
from ..problem.groups import Group
from ..problem.limits import MINES
from .candidates import Candidate, Target, candidate_from, from_witness, joint_source
from .filling import File, Tier, tier_of

_EFFORT_PER_CASE = 150
"""Making a case takes about as long as so many of its mines add. Effort is counted in mines, and
not in seconds, so that a seed gives one file on any machine."""
_EFFORT_PER_LEAD = 1700
"""This makes about nine small candidates. More effort gives hardly stronger files."""
_PATIENCE = 4
"""A mistake or a vital extreme gets so many times the effort while no candidate has hit it."""
_JOINED = (12, 3, 12, 1, 0)
"""Candidates aim at so many further targets, in turn. Those that aim at many mostly add more, but
their choices can spoil each other, so some aim at few."""
_SHUFFLES = 50
"""Nearly every order shows all mistakes between cases. If so many orders do not, none will."""


def choose(
    dice: Dice,
    group: Group,
    scope: Scope,
    given: Sequence[Sequence[Candidate]] = (),
) -> list[Candidate]:
    """The cases of a full file. Each run of `given` cases stays together."""
    file = File(dice, group, scope)
    for candidate in chain(*given):
        file.add(candidate)
    kept = len(file.chosen)
    _fill(dice, Space(group, scope.answer_bits), file)
    runs = [*given, *([candidate] for candidate in file.chosen[kept:])]
    leftovers = [each for each in mistakes_of(group, scope.answer_bits) if each.between_cases]
    return _ordered(dice, runs, leftovers)


def _fill(dice: Dice, space: Space, file: File) -> None:
    for lead in list(file.lacking):
        if file.places and lead in file.lacking and (found := _candidates(dice, space, file, lead)):
            file.add(file.best_of(found))
    while file.places:  # no target is left that can be had
        candidate = candidate_from(dice, space, Choices(), ANY_SIZE, file.budget)
        if not file.admits(candidate):  # one mine fits whatever is left of the budget
            candidate = candidate_from(dice, space, Choices(), exactly(MINES.low), file.budget)
        if file.admits(candidate):
            file.add(candidate)


def _candidates(dice: Dice, space: Space, file: File, lead: Target) -> list[Candidate]:
    """Cases that hit the lead, and that the file admits."""
    others = [target for target in file.lacking if target.source and target is not lead]
    patience = _PATIENCE if tier_of(lead) < Tier.OTHER_EXTREME else 1
    found: list[Candidate] = []
    effort = 0
    for more in cycle(_JOINED):
        if effort >= _EFFORT_PER_LEAD * (1 if found else patience):
            break
        in_turn = sorted(dice.shuffled(others), key=tier_of)
        source, mines = joint_source(lead, in_turn, more, file.budget)
        candidate = candidate_from(dice, space, source, mines, file.budget)
        effort += candidate.facts.mines + _EFFORT_PER_CASE
        if candidate.hits(lead) and file.admits(candidate):
            found.append(candidate)
    if not found and isinstance(lead, Mistake):
        found += islice(filter(file.admits, from_witness(dice, space, lead)), 1)
    return found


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
