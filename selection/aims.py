"""Aims: several targets that one case can hit together, and the cores that are made for them."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ..corpora.shipped import WITNESSES
from ..extremes.workload import typical_share
from ..gen.choices import Choices, combined, overlap
from ..gen.dice import Dice
from ..gen.generating import random_case
from ..gen.space import Space
from ..mistakes.mistake import Mistake
from ..problem.errors import Error
from ..problem.groups import Group
from ..problem.limits import MINERALS, MINES
from ..validate.reading import read_cases
from .candidates import Candidate, Core, repriced
from .targets import OnLarge, Target

_COUNT_TRIES = 12
"""The most draws of a case's counts. If all are too costly, the least counts are taken."""
_PRICE_STEPS = 32
"""The prices that a witness may get, so that two files seldom get the same case."""
_UNSPREAD_EVERY = 4
"""One form of a witness in this many stays small, since its mistake may show only there."""


class Budget(NamedTuple):
    """What the next case of a file should cost."""

    group: Group
    time_s: float
    allowance: int

    def share(self, source: Choices, mines: int, dangerous: int, minerals: int) -> int:
        """Estimate the share of the time budget that such a case takes at its smallest size."""
        if source.total:
            mines = max(mines, source.total[0])
        return typical_share(self.group, mines, dangerous, minerals, self.time_s)

    def least_counts(self, source: Choices, mines: range) -> tuple[int, int, int]:
        """Return the fewest mines, dangerous mines and minerals that the choices allow a core."""
        dangerous = min(self.group.max_dangerous, min(source.dangerous or [0]))
        count = min(max(mines.start, _few_mines(dangerous)), mines[-1], self.group.max_mines)
        return count, dangerous, min(source.minerals or [MINERALS.low])

    def least_share(self, source: Choices, mines: range) -> int:
        return self.share(source, *self.least_counts(source, mines))


class Aim(NamedTuple):
    """Targets that one case can hit together, and what such a case needs."""

    targets: list[Target]
    source: Choices
    mines: range
    """The counts of mines that its core may have."""


def aim_at(lead: Target) -> Aim:
    source = lead.source or Choices()
    return Aim([lead], source, _core_sizes(source, lead.mines) or lead.mines)


def joint_aim(aim: Aim, others: Iterable[Target], more: int, budget: Budget) -> Aim:
    """Add the first targets that agree with the aim, until `more` have narrowed its choices.

    They may add no more than the allowance to what the aim must cost anyway.
    """
    targets, source, mines = list(aim.targets), aim.source, aim.mines
    most = budget.least_share(source, mines) + budget.allowance
    for other in others:
        if not more:
            break
        narrowed = combined(source, other.source) if other.source else None
        if narrowed is None:
            continue
        sizes = _core_sizes(narrowed, overlap(mines, other.mines))
        changes_nothing = sizes == mines and narrowed == source
        if changes_nothing or (sizes and budget.least_share(narrowed, sizes) <= most):
            if narrowed != source:
                more -= 1
            targets.append(other)
            source, mines = narrowed, sizes
    return Aim(targets, source, mines)


def _core_sizes(source: Choices, mines: range) -> range:
    """A core has room for its dangerous mines, and is no larger than its spread."""
    least = min(source.dangerous or [0]) + 1
    most = source.total[-1] if source.total else MINES.high
    return overlap(mines, range(least, most + 1))


def core_for(dice: Dice, space: Space, aim: Aim, budget: Budget) -> Core:
    """Make a core. The counts that the aim leaves open are drawn until they fit the budget."""
    family, group = aim.source.family(), space.group
    for _ in range(_COUNT_TRIES):
        dangerous = min(group.max_dangerous, dice.pick(family.dangerous))
        count = _mine_count(dice, aim.mines, dangerous, group.max_mines)
        minerals = min(MINERALS.high, dice.pick(family.minerals))
        if budget.share(aim.source, count, dangerous, minerals) <= budget.allowance:
            break
    else:
        count, dangerous, minerals = budget.least_counts(aim.source, aim.mines)
    space = space._replace(mines=count, minerals=minerals)
    case = random_case(dice, family._replace(dangerous=[dangerous]), space)
    how = aim.source.spread(dice, group)
    return Core(Candidate(case, family.name), how, aim.source, aim.targets)


def _few_mines(dangerous: int) -> int:
    """Count the dangerous mines, a safe one for each, and three for the entry's region."""
    return 2 * dangerous + 3


def _mine_count(dice: Dice, allowed: range, dangerous: int, most: int) -> int:
    """Draw mostly two to four mines for each dangerous one, and sometimes twice as many."""
    few = _few_mines(dangerous)
    wanted = dice.pick((dice.between(few, 2 * few), dice.between(few, 4 * few)))
    return max(allowed[0], min(wanted, allowed[-1], most))


def witness_cores(dice: Dice, space: Space, lead: Target) -> Iterator[Core]:
    """Yield forms of a mistake's shipped witness, which is the last resort for catching it."""
    mistake = lead.mistake if isinstance(lead, OnLarge) else lead
    if not isinstance(mistake, Mistake):
        return
    try:
        witness = read_cases(WITNESSES / f"{mistake.name}.in")[-1]
    except Error:  # the mistake is new, or the limits have been lowered since
        return
    for step in dice.shuffled(range(_PRICE_STEPS)):
        case = repriced(witness, step)
        if not space.holds(case):
            continue
        how = Choices().spread(dice, space.group)
        if step % _UNSPREAD_EVERY == 0:
            how = how._replace(mines=0)
        yield Core(Candidate(case, "witness"), how, Choices(total=[how.mines]))
