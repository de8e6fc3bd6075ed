"""Candidates for a place in a file: cases that aim at several targets at once."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from ..corpora.shipped import WITNESSES
from ..extremes.extreme import Extreme
from ..extremes.features import FEATURES, Feature
from ..extremes.guesses import Guess, Shortcut
from ..extremes.workload import typical_share
from ..gen.choices import Choices, combined, overlap
from ..gen.dice import Dice
from ..gen.generating import random_case
from ..gen.space import Space
from ..gen.spreading import Spread, spread
from ..mistakes.mistake import Mistake, is_caught
from ..problem.case import Case
from ..problem.errors import Error
from ..problem.groups import Group
from ..problem.limits import MINERALS, MINES, PRICE
from ..solve.facts import Facts
from ..validate.reading import read_cases
from .targets import OnLarge, Target

_COUNT_TRIES = 12
"""The most draws of a case's counts. If all are too costly, the least counts are taken."""
_PRICE_STEPS = 32
"""The prices that a witness may get, so that two files seldom get the same case."""


class Candidate:
    """A case that remembers which targets it hits."""

    def __init__(self, case: Case, family: str = "") -> None:
        self.facts = Facts(case)
        self.family = family
        self._known: dict[Target | str, bool] = {}

    @cached_property
    def features(self) -> dict[Feature, int]:
        return {feature: feature.of(self.facts) for feature in FEATURES}

    def hits(self, target: Target) -> bool:
        known = self._known.get(target)
        if known is None:
            known = self._known[target] = self._tried(target)
        return known

    def refutes(self, shortcut: Shortcut) -> bool:
        if shortcut.name not in self._known:
            self._known[shortcut.name] = shortcut.is_wrong(self.facts)
        return self._known[shortcut.name]

    def _tried(self, target: Target) -> bool:
        facts = self.facts
        match target:
            case Guess():
                return target.covers(self.features) and all(map(self.refutes, target.shortcuts))
            case OnLarge():
                return facts.mines >= target.least_mines and self.hits(target.mistake)
            case Mistake():
                return is_caught(target, facts)
            case Extreme():
                return target.reached(facts) and (target.decides is None or target.decides(facts))


class Core:
    """A small case with the spread that it is to get.

    Spreading takes far longer than making a core. So cores are compared by what they promise, and
    only the best is spread.
    """

    def __init__(self, small: Candidate, how: Spread, aims: Collection[Target] = ()) -> None:
        """`aims` are the targets whose choices it was made from."""
        self.small, self.how, self.aims = small, how, aims

    @cached_property
    def _features(self) -> dict[Feature, int]:
        facts = self.small.facts
        return {x: x.after(facts, self.how) if x.after else x.of(facts) for x in FEATURES}

    def promises(self, target: Target) -> bool:
        """Whether the case is likely to hit the target once it is spread."""
        match target:
            case Guess():
                return target.covers(self._features) and all(
                    map(self.small.refutes, target.shortcuts)
                )
            case OnLarge():
                return self.how.mines >= target.least_mines and self.small.hits(target.mistake)
            case Extreme() if target.source.total and self.how.mines > self.small.facts.mines:
                return target in self.aims
            case _:
                return self.small.hits(target)

    def spread(self, dice: Dice, group: Group) -> Candidate:
        case = spread(dice, self.small.facts.case, group, self.how)
        return self.small if case is self.small.facts.case else Candidate(case, self.small.family)


class Budget(NamedTuple):
    """What the next case of a file should cost."""

    group: Group
    time_s: float
    allowance: int

    def share(self, source: Choices, mines: int, dangerous: int, minerals: int) -> int:
        """Of a core with these counts, once it has the least spread that the choices allow."""
        mines = max(mines, source.total[0]) if source.total else mines
        return typical_share(self.group, mines, dangerous, minerals, self.time_s)

    def least_counts(self, source: Choices, mines: range) -> tuple[int, int, int]:
        """The fewest mines, dangerous mines and minerals that these choices allow a core."""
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
    """Those of the core."""


def joint_aim(lead: Target, others: Iterable[Target], more: int, budget: Budget) -> Aim:
    """The lead, and the first others that agree with it, until `more` have narrowed its choices.

    The others may add no more than the allowance to what the lead must cost.
    """
    targets, source = [lead], lead.source or Choices()
    mines = _core_sizes(source, lead.mines) or lead.mines
    most = budget.least_share(source, mines) + budget.allowance
    for other in others:
        if not more:
            break
        if not (other.source and (narrowed := combined(source, other.source))):
            continue
        both = _core_sizes(narrowed, overlap(mines, other.mines))
        is_same = both == mines and narrowed == source
        if is_same or (both and budget.least_share(narrowed, both) <= most):
            targets.append(other)
            source, mines, more = narrowed, both, more - (narrowed != source)
    return Aim(targets, source, mines)


def _core_sizes(source: Choices, mines: range) -> range:
    """A core has room for its dangerous mines, and is no larger than its spread."""
    least = min(source.dangerous or [0]) + 1
    return overlap(mines, range(least, (source.total or [MINES.high])[-1] + 1))


def core_for(dice: Dice, space: Space, aim: Aim, budget: Budget) -> Core:
    """The counts that the aim leaves open are drawn until they are likely to fit the budget."""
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
    return Core(Candidate(case, family.name), aim.source.spread(dice, group), aim.targets)


def _few_mines(dangerous: int) -> int:
    """The dangerous mines, a safe one for each, and three for the entry's region."""
    return 2 * dangerous + 3


def _mine_count(dice: Dice, allowed: range, dangerous: int, most: int) -> int:
    """Mostly two to four mines for each dangerous one, and sometimes twice as many."""
    few = _few_mines(dangerous)
    wanted = dice.pick((dice.between(few, 2 * few), dice.between(few, 4 * few)))
    return max(allowed[0], min(wanted, allowed[-1], most))


def repriced(case: Case, step: int) -> Case:
    """Nearly the same case: only the price that matters least is changed."""
    minerals = list(case.minerals)
    at = min(range(len(minerals)), key=lambda index: minerals[index].supply)
    price = minerals[at].price
    changed = price ^ step if price ^ step <= PRICE.high else price - step
    minerals[at] = minerals[at]._replace(price=changed)
    return replace(case, minerals=tuple(minerals))


def witness_cores(dice: Dice, space: Space, lead: Target) -> Iterator[Core]:
    """The last resort for a mistake: its shipped witness. One form in four is not spread."""
    mistake = lead.mistake if isinstance(lead, OnLarge) else lead
    if not isinstance(mistake, Mistake):
        return
    try:
        witness = read_cases(WITNESSES / f"{mistake.name}.in")[-1]
    except Error:  # the mistake is new, or the limits have been lowered since
        return
    for step in dice.shuffled(range(_PRICE_STEPS)):
        if space.holds(case := repriced(witness, step)):
            how = Choices().spread(dice, space.group)
            yield Core(Candidate(case, "witness"), how._replace(mines=0) if step % 4 == 0 else how)
