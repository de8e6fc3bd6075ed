"""Choosing the cases of one file, and their order.

Each place goes to the first target that the file lacks, which is called the lead. Small cores are
made for the lead and for other lacking targets that agree with it. The core that promises most is
spread over its final count of mines, and taken if it then hits the lead.
"""

from collections.abc import Iterable, Sequence
from itertools import cycle

from ..extremes.extreme import Scope
from ..gen.choices import ANY_SIZE, Choices, combined, exactly
from ..gen.dice import Dice
from ..gen.space import Space
from ..mistakes.catalogue import mistakes_of
from ..mistakes.mistake import Mistake, in_file, is_caught
from ..problem.groups import Group
from ..problem.limits import MINES
from .candidates import Aim, Candidate, Core, core_for, joint_aim, witness_cores
from .filling import File, loss_of
from .opponents import follows_a_pattern
from .targets import Target, Tier, is_essential, is_major, tier_of

_EFFORT_PER_CORE = 170
"""What making a core costs beside its mines. Effort is counted in mines, and not in seconds, so
that a seed gives one file on any machine."""
_EFFORT_PER_TARGET = 7
"""A round's effort for each major target of the group, since more targets leave less room for a
weak case. That makes about four cores a round in group 1, and twelve in group 5."""
_MINOR_LEADS_PER_MAJOR = 3
"""The minor leads that share the effort of one major lead."""
_ROUNDS = 4
"""The most rounds for one lead. An extreme that is not vital gets only one."""
_JOINED = (12, 3, 12, 6, 0)
"""The further targets that cores aim at, in turn. Those that aim at many mostly add more, but
their choices can spoil each other, so some aim at few."""
_TRADES = 14
"""The most attempts to trade a case of a full file for a better one."""
_TRADES_FOR_GUESSES = 5
"""The most, if the file lacks only guesses in narrow classes. Few such trades succeed."""
_GUESSES_LEFT = 1
"""A file that lacks no more than this, and only guesses, is not worth the time of a trade."""
_TRADED_CASES = 3
"""The least needed cases take turns in those attempts, this many of them."""
_SHUFFLES = 50
"""The most orders to try. Nearly every order shows all mistakes between cases."""


def choose(dice: Dice, group: Group, scope: Scope) -> list[Candidate]:
    """The cases of a full file."""
    file, space = File(dice, group, scope), Space(group, scope.answer_bits)
    for lead in list(file.lacking):
        if file.has_place_for(lead) and (found := _case_for(dice, space, file, lead)):
            file.add(found)
    lone_mine = Aim([], Choices(total=exactly(MINES.low)), exactly(MINES.low))
    aims = cycle((Aim([], Choices(), ANY_SIZE), lone_mine))  # one mine fits any budget
    while file.places:  # no target is left that can be had
        candidate = core_for(dice, space, next(aims), file.budget).spread(dice, group)
        if file.admits(candidate):
            file.add(candidate)
    file = _mended(dice, space, file)
    leftovers = [each for each in mistakes_of(group, scope.answer_bits) if each.between_cases]
    return _ordered(dice, file.chosen, leftovers)


def _mended(dice: Dice, space: Space, file: File) -> File:
    """Trade the least needed cases for better ones, while major targets are lacking.

    Later cases have often taken over all that an early one was chosen for. An even trade of one
    essential target for another is made too, since the next trade may win the other back.
    """
    for turn in range(_TRADES):
        major = list(filter(is_major, file.lacking))
        essential = list(filter(is_essential, major))
        if not essential and (len(major) <= _GUESSES_LEFT or turn >= _TRADES_FOR_GUESSES):
            break
        lacking = essential or major
        trial = file.without(file.least_needed()[turn % _TRADED_CASES])
        if found := _case_for(dice, space, trial, lacking[turn % len(lacking)]):
            trial.add(found)
            before, after = loss_of(file.lacking), loss_of(trial.lacking)
            is_even = after.foremost == before.foremost and after.essential == before.essential
            if after < before or (essential and is_even):
                file = trial
    return file


def _case_for(dice: Dice, space: Space, file: File, lead: Target) -> Candidate | None:
    """A case that hits the lead, and that the file admits."""

    def first_of(cores: Iterable[Core]) -> Candidate | None:
        cases = (core.spread(dice, space.group) for core in cores)
        fitting = (x for x in cases if x.hits(lead) and file.admits(x))
        return next((case for case in fitting if not file.is_wasteful(case, lead)), None)

    own = lead.source or Choices()
    others = [x for x in file.lacking if x.source and x is not lead and combined(own, x.source)]
    for _ in range(_ROUNDS if tier_of(lead) < Tier.OTHER_EXTREME else 1):
        if found := first_of(file.best_first(_cores_for(dice, space, file, lead, others))):
            return found
    return first_of(core for core in witness_cores(dice, space, lead) if core.promises(lead))


def _cores_for(
    dice: Dice, space: Space, file: File, lead: Target, others: Sequence[Target]
) -> list[Core]:
    cores, effort, joined, budget = list[Core](), 0, cycle(_JOINED), file.budget
    # Guesses get their own places late, but join others as early as those that need a case.
    tiers = {x: Tier.OWN_CASE if tier_of(x) == Tier.GUESS else tier_of(x) for x in others}
    most = _EFFORT_PER_TARGET * len(file.major) // (1 if is_major(lead) else _MINOR_LEADS_PER_MAJOR)
    while effort < most:
        more = next(joined)
        in_turn = sorted(dice.shuffled(others), key=tiers.__getitem__) if more else ()
        core = core_for(dice, space, joint_aim(lead, in_turn, more, budget), budget)
        effort += core.small.facts.mines + _EFFORT_PER_CORE
        if core.promises(lead) and file.admits(core.small):
            cores.append(core)
    return cores


def _ordered(dice: Dice, cases: list[Candidate], leftovers: list[Mistake]) -> list[Candidate]:
    """A random order in which the mistakes that need a case before them show."""
    order: list[Candidate] = []
    for _ in range(_SHUFFLES):
        order = dice.shuffled(cases)
        placed = in_file([candidate.facts for candidate in order])
        shows_all = all(any(is_caught(each, facts) for facts in placed) for each in leftovers)
        if shows_all and not follows_a_pattern([facts.answer for facts in placed]):
            break
    return order
