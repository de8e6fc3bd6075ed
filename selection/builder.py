"""Choosing the cases of one file, and their order.

A file has only thirty places, and gives them out in three steps.

First come the *hard cores*, which are hard in themselves (`hard_places.py`). They refute the wrong
algorithms, known or not, and take most of the file's time budget.

Then each place goes to the first *target* that the part still lacks, which is called the lead: a
mistake of the catalogue, a guess or an extreme. Small cores are made for the lead and for other
lacking targets that agree with it. The core that promises most is spread over its final count of
mines, and taken if it then hits the lead.

The places that are left go to *variety*: to the cores with the most traits that the part lacks.
Variety also decides between cores that promise the same, and a few places are always kept for it.

A part's second file is chosen in the same way, but starts from all that the first has. So it goes
for what the first lacks, and most of its places are left for hardness and variety.

What is built depends on the seed alone. Effort is counted in mines and not in seconds, costs come
from a model in whole numbers, and no choice hangs on the order of a set.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import cycle, groupby

from ..extremes.extreme import Scope
from ..gen import needs
from ..gen.choices import ANY_SIZE, BRITTLE, PLAIN, Choices, combined, exactly
from ..gen.dice import Dice
from ..mistakes.catalogue import mistakes_of
from ..mistakes.mistake import Mistake, in_file, is_caught
from ..problem.limits import MAX_DANGEROUS, MINES
from ..problem.parts import Part
from .aims import Aim, aim_at, core_for, joint_aim, witness_cores
from .candidates import Candidate, Core
from .file_draft import FileDraft, loss_of
from .hard_places import add_hard_cores
from .opponents import follows_a_pattern
from .targets import Target, Tier, is_essential, is_major, tier_of

_EFFORT_PER_CORE = 170
"""What making a core costs beside its mines, counted in mines."""
_EFFORT_PER_TARGET = 7
"""A round's effort for each major target of the group, since more targets leave less room for a
weak case. That makes about four cores a round in group 1, and twelve in group 5."""
_MINOR_LEADS_PER_MAJOR = 3
"""The minor leads that share the effort of one major lead."""
_ROUNDS = 4
"""The most rounds for one lead. An extreme that is not vital gets only one."""
_JOINED = (12, 6, 20, 12, 3, 0)
"""The further targets that cores aim at, in turn. Those that aim at many mostly add more, but
their choices can spoil each other, so some aim at few."""
_VARIED_DRAWS = 18
"""The cores that are made for a place that goes to variety."""
_VARIED_FINALISTS = 4
"""The most varied of them, which are also compared by the targets that they hit."""
_VARIED_PLACES_LATER = 10
"""The places of a second file that are kept for variety. A first file can spare only one or two."""
_TIGHT = (needs.just_possible, needs.short_by_the_least, needs.short_by_the_least)
_BRITTLE_AIM = Aim([], BRITTLE._replace(margin=_TIGHT), range(MINES.low, 2 * MAX_DANGEROUS))
_VARIED_AIMS = (_BRITTLE_AIM, Aim([], PLAIN._replace(margin=_TIGHT), ANY_SIZE), _BRITTLE_AIM)
"""The cores for variety are made for these in turn."""
_TRADES = 14
"""The most attempts to trade a case of a full file for a better one."""
_TRADES_FOR_GUESSES = 3
"""The most, if the file lacks only guesses in narrow classes. Few such trades succeed."""
_GUESSES_LEFT = 1
"""A file that lacks no more than this, and only guesses, is not worth the time of a trade."""
_TRADED_CASES = 3
"""The likeliest cases take turns in those attempts, this many of them."""
_LONGEST_RUN = 6
"""The most equal answers in a row that an order should have."""
_SHUFFLES = 50
"""The most orders to try. Nearly every order shows all mistakes between cases."""


def choose(
    dice: Dice, part: Part, scope: Scope, earlier: Sequence[Candidate] = ()
) -> list[Candidate]:
    """Choose the cases of a full file. `earlier` has those of the file that it complements."""
    draft = FileDraft(dice, part, scope, earlier)
    add_hard_cores(dice, draft)
    answers_needed = 1 if part.group.max_supply else 2  # a price shows both a gain and a loss
    for _ in range(_VARIED_PLACES_LATER if earlier else answers_needed):
        _add_varied_case(dice, draft, is_reserved=True)
    for lead in list(draft.lacking):
        if draft.has_place_for(lead):
            found = _case_for(dice, draft, lead)
            if found:
                draft.add(found)
    while draft.places:
        if not _add_varied_case(dice, draft, is_reserved=False):
            _add_lone_mine(dice, draft)
    draft = _with_trades(dice, draft)
    mistakes = [] if earlier else mistakes_of(part.group, scope.answer_bits)
    return _ordered(dice, draft.chosen, [mistake for mistake in mistakes if mistake.between_cases])


def _first_admitted(
    dice: Dice, draft: FileDraft, cores: Iterable[Core], lead: Target | None = None
) -> Candidate | None:
    """Spread the cores in turn, until the file admits one and it hits the lead, if any."""
    for core in cores:
        case = draft.with_best_spread(dice, core).spread(dice, draft.part)
        if not draft.admits(case):
            continue
        if lead is None or (case.hits(lead) and not draft.is_wasteful(case, lead)):
            return case
    return None


def _ranked(draft: FileDraft, cores: Sequence[Core]) -> list[Core]:
    return draft.best_first(cores, lambda core: draft.novelty(core.traits) - draft.cost_of(core))


def _add_varied_case(dice: Dice, draft: FileDraft, *, is_reserved: bool) -> bool:
    """Add the case that brings the most new traits, and tell whether the file admitted any."""
    aims = cycle(_VARIED_AIMS)
    cores: list[Core] = []
    for _ in range(_VARIED_DRAWS):
        core = core_for(dice, draft.space, next(aims), draft.budget)
        if draft.has_room_for(core.small):
            cores.append(core)
    cores.sort(key=lambda core: -draft.novelty(core.traits))
    found = _first_admitted(dice, draft, _ranked(draft, cores[:_VARIED_FINALISTS]))
    if found:
        found.reserved_for = "variety" if is_reserved else None
        draft.add(found)
    return found is not None


def _add_lone_mine(dice: Dice, draft: FileDraft) -> None:
    """Try a case of one mine, which fits any budget."""
    aim = Aim([], Choices(total=exactly(MINES.low)), exactly(MINES.low))
    found = _first_admitted(dice, draft, [core_for(dice, draft.space, aim, draft.budget)])
    if found:
        draft.add(found)


def _case_for(dice: Dice, draft: FileDraft, lead: Target) -> Candidate | None:
    """Find a case that hits the lead, and that the file admits."""
    own = lead.source or Choices()
    others: list[Target] = []
    for target in draft.lacking:
        if target is not lead and target.source and combined(own, target.source):
            others.append(target)
    joined = cycle(_JOINED)
    for _ in range(_ROUNDS if is_major(lead) else 1):
        cores = _ranked(draft, _cores_for(dice, draft, lead, others, joined))
        found = _first_admitted(dice, draft, cores, lead)
        if found:
            return found
    witnesses = (core for core in witness_cores(dice, draft.space, lead) if core.promises(lead))
    return _first_admitted(dice, draft, witnesses, lead)


def _joining_tier(target: Target) -> Tier:
    """Guesses get their own places late, but join others as early as those that need a case."""
    return Tier.OWN_CASE if tier_of(target) == Tier.GUESS else tier_of(target)


def _cores_for(
    dice: Dice, draft: FileDraft, lead: Target, others: Sequence[Target], joined: Iterator[int]
) -> list[Core]:
    """Make one round of cores, and keep those that promise the lead."""
    effort_left = _EFFORT_PER_TARGET * draft.major_count
    if not is_major(lead):
        effort_left //= _MINOR_LEADS_PER_MAJOR
    tiers = {target: _joining_tier(target) for target in others}
    cores, budget = list[Core](), draft.budget
    while effort_left > 0:
        more = next(joined)
        in_turn = sorted(dice.shuffled(others), key=tiers.__getitem__) if more else ()
        core = core_for(dice, draft.space, joint_aim(aim_at(lead), in_turn, more, budget), budget)
        effort_left -= core.small.facts.mines + _EFFORT_PER_CORE
        if core.promises(lead) and draft.has_room_for(core.small):
            cores.append(core)
    return cores


def _with_trades(dice: Dice, draft: FileDraft) -> FileDraft:
    """Trade the least needed cases for better ones, while major targets are lacking.

    Later cases have often taken over all that an early one was chosen for. An even trade of one
    essential target for another is made too, since the next trade may win the other back.
    """
    for turn in range(_TRADES):
        major = list(filter(is_major, draft.lacking))
        essential = list(filter(is_essential, major))
        if not essential and (len(major) <= _GUESSES_LEFT or turn >= _TRADES_FOR_GUESSES):
            break
        leads = essential or major
        lead = leads[turn % len(leads)]
        tradable = draft.tradable(lead)[:_TRADED_CASES]
        if not tradable:
            break
        trial = draft.without(tradable[turn // len(leads) % len(tradable)])
        found = _case_for(dice, trial, lead)
        if found is None:
            continue
        trial.add(found)
        before, after = loss_of(draft.lacking), loss_of(trial.lacking)
        is_even = after.foremost == before.foremost and after.essential == before.essential
        if after < before or (essential and is_even):
            draft = trial
    return draft


def _ordered(dice: Dice, cases: list[Candidate], leftovers: list[Mistake]) -> list[Candidate]:
    """Shuffle until the answers have no pattern, and the mistakes between cases show."""
    order: list[Candidate] = []
    for _ in range(_SHUFFLES):
        order = dice.shuffled(cases)
        placed = in_file([candidate.facts for candidate in order])
        answers = [facts.answer for facts in placed]
        longest_run = max(len(list(run)) for _, run in groupby(answers))
        if follows_a_pattern(answers) or longest_run > _LONGEST_RUN:
            continue
        if all(any(is_caught(mistake, facts) for facts in placed) for mistake in leftovers):
            break
    return order
