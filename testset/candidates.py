"""Candidates for a place in a file: cases that aim at several targets at once."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from hashlib import sha256
from typing import NamedTuple, TypeAlias

from ..corpora.shipped import WITNESSES
from ..extremes.extreme import Extreme
from ..extremes.workload import typical_share
from ..gen.choices import Choices, combined
from ..gen.dice import Dice
from ..gen.generating import random_case
from ..gen.space import Space
from ..mistakes.mistake import Mistake, is_caught
from ..problem.case import Case
from ..problem.errors import Error
from ..problem.groups import Group
from ..problem.limits import MINERALS, PRICE
from ..problem.text import format_case
from ..solve.facts import Facts
from ..validate.reading import read_cases

Target: TypeAlias = Extreme | Mistake
"""What is asked of a file: that some case has this extreme, or catches this mistake."""

_COUNT_TRIES = 12
"""If so many draws of a case's counts are all too costly, the least counts are taken."""
_PRICE_STEPS = 32
"""A witness gets one of so many prices, so that two files seldom get the same case."""


def fingerprint(case: Case) -> str:
    return sha256(format_case(case).encode()).hexdigest()


class Candidate:
    """A case that remembers which targets it hits."""

    def __init__(self, case: Case, family: str = "") -> None:
        self.facts = Facts(case)
        self.family = family
        self._known: dict[Target, bool] = {}

    def hits(self, target: Target) -> bool:
        known = self._known.get(target)
        if known is None:
            if isinstance(target, Mistake):
                known = is_caught(target, self.facts)
            else:
                decides = target.decides
                known = target.reached(self.facts) and (decides is None or decides(self.facts))
            self._known[target] = known
        return known


class Budget(NamedTuple):
    """What the next case of a file should cost."""

    group: Group
    time_s: float
    allowance: int

    def share(self, mines: int, dangerous: int, minerals: int) -> int:
        return typical_share(self.group, mines, dangerous, minerals, self.time_s)

    def least_counts(self, source: Choices, mines: range) -> tuple[int, int, int]:
        """The fewest mines, dangerous mines and minerals that these choices allow."""
        dangerous = min(self.group.max_dangerous, *(source.dangerous or [0]))
        count = min(max(mines.start, _few_mines(dangerous)), mines[-1], self.group.max_mines)
        return count, dangerous, min(source.minerals or [MINERALS.low])


def joint_source(
    lead: Target, others: Iterable[Target], more: int, budget: Budget
) -> tuple[Choices, range]:
    """Choices and mine counts that suit the lead, and the first `more` others that agree.

    The others may add no more than the allowance to what the lead must cost.
    """
    source, mines = lead.source or Choices(), lead.mines
    most = budget.share(*budget.least_counts(source, mines)) + budget.allowance
    for other in others:
        if not more:
            break
        both = range(max(mines.start, other.mines.start), min(mines.stop, other.mines.stop))
        narrowed = combined(source, other.source) if both and other.source else None
        if narrowed and budget.share(*budget.least_counts(narrowed, both)) <= most:
            source, mines, more = narrowed, both, more - 1
    return source, mines


def candidate_from(
    dice: Dice, space: Space, source: Choices, mines: range, budget: Budget
) -> Candidate:
    """The counts that the source leaves open are drawn until they are likely to fit the budget."""
    family, group = source.family(), space.group
    for _ in range(_COUNT_TRIES):
        dangerous = min(group.max_dangerous, dice.pick(family.dangerous))
        count = _mine_count(dice, mines, dangerous, group.max_mines)
        minerals = min(MINERALS.high, dice.pick(family.minerals))
        if budget.share(count, dangerous, minerals) <= budget.allowance:
            break
    else:
        count, dangerous, minerals = budget.least_counts(source, mines)
    space = space._replace(mines=count, minerals=minerals)
    return Candidate(random_case(dice, family._replace(dangerous=[dangerous]), space), family.name)


def _few_mines(dangerous: int) -> int:
    """The dangerous mines, a safe one for each, and three for the entry's region."""
    return 2 * dangerous + 3


def _mine_count(dice: Dice, allowed: range, dangerous: int, most: int) -> int:
    """Mostly two to four mines for each dangerous one, and sometimes three times as many."""
    few = _few_mines(dangerous)
    wanted = dice.pick((dice.between(few, 2 * few), dice.between(few, 6 * few)))
    return max(allowed[0], min(wanted, allowed[-1], most))


def repriced(case: Case, step: int) -> Case:
    """Nearly the same case: only the price that matters least is changed."""
    minerals = list(case.minerals)
    at = min(range(len(minerals)), key=lambda index: minerals[index].supply)
    price = minerals[at].price
    changed = price ^ step if price ^ step <= PRICE.high else price - step
    minerals[at] = minerals[at]._replace(price=changed)
    return replace(case, minerals=tuple(minerals))


def from_witness(dice: Dice, space: Space, mistake: Mistake) -> Iterator[Candidate]:
    """The last resort for a mistake: its shipped witness, with other prices that still catch it."""
    try:
        witness = read_cases(WITNESSES / f"{mistake.name}.in")[-1]
    except Error:  # the mistake is new, or the limits have been lowered since
        return
    for step in dice.shuffled(range(_PRICE_STEPS)):
        candidate = Candidate(repriced(witness, step), "witness")
        if space.holds(candidate.facts.case) and candidate.hits(mistake):
            yield candidate
