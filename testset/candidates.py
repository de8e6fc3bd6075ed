"""Generating candidates for a place in a file: cases that aim at several extremes at once."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from hashlib import sha256

from ..corpora.shipped import WITNESSES
from ..extremes.extreme import Extreme, combined
from ..extremes.traits import Traits, traits_of
from ..extremes.workload import shares_of, terms_of
from ..gen.dice import Dice
from ..gen.families import Family
from ..gen.generating import random_case
from ..gen.space import Space
from ..mistakes.mistake import Mistake, is_caught
from ..problem.case import Case
from ..problem.groups import fits
from ..problem.text import format_case
from ..solve.facts import Facts
from ..validate.reading import read_cases

_COUNT_TRIES = 6


def fingerprint(case: Case) -> str:
    return sha256(format_case(case).encode()).hexdigest()


class Candidate:
    """A case that remembers which extremes decide its answer, and which mistakes it catches."""

    def __init__(self, case: Case, family: str = "") -> None:
        self.facts = Facts(case)
        self.family = family
        self._known: dict[object, bool] = {}

    def hits(self, target: Extreme | Mistake) -> bool:
        key = type(target), target.name
        if key not in self._known:
            if isinstance(target, Mistake):
                self._known[key] = is_caught(target, self.facts)
            else:
                self._known[key] = target.reached(self.facts) and target.decides(self.facts)
        return self._known[key]

    @cached_property
    def terms(self) -> tuple[int, ...]:
        return terms_of(self.facts.case, self.facts.regions)

    @cached_property
    def traits(self) -> Traits:
        return traits_of(self.facts)


def joint_source(lead: Extreme, others: Sequence[Extreme], most: int) -> tuple[Family, range]:
    """Choices and mine counts that suit the lead, and as many as `most` of the others."""
    source, mines = lead.source, lead.mines
    for other in others:
        both = range(max(mines.start, other.mines.start), min(mines.stop, other.mines.stop))
        if most and both and other is not lead and (narrowed := combined(source, other.source)):
            source, mines, most = narrowed, both, most - 1
    return source, mines


def candidate_from(
    dice: Dice,
    space: Space,
    source: Family,
    mines: range,
    *,
    allowance: int,
    time_s: float,
) -> Candidate:
    """The counts that the source leaves open are chosen to cost about `allowance` at most."""
    counts: list[tuple[int, int, int]] = []
    for _ in range(_COUNT_TRIES):
        dangerous = min(space.group.max_dangerous, dice.pick(source.dangerous))
        minerals = max(source.min_minerals, dice.pick(source.minerals))
        variables = (dangerous + 1) * minerals
        typical = (0, variables, variables**3 // 4, variables**3 // 2)
        counts.append((max(allowance, *shares_of(typical, time_s)), dangerous, minerals))
    _, dangerous, minerals = min(counts, key=lambda each: each[0])
    count = max(source.min_mines, _mine_count(dice, mines, dangerous, space.group.max_mines))
    case = random_case(
        dice,
        source._replace(dangerous=[dangerous]),
        space._replace(mines=count, minerals=minerals),
    )
    return Candidate(case, source.name)


def _mine_count(dice: Dice, allowed: range, dangerous: int, most: int) -> int:
    """Mostly a few safe mines for each dangerous one. Larger cases cost more to make."""
    few = 2 * dangerous + 3
    wanted = dice.pick((dice.between(few, 2 * few), dice.between(few, 6 * few)))
    wanted = dice.between(most // 2, most + most // 2) if dice.one_in(16) else wanted
    return max(allowed[0], min(wanted, allowed[-1], most))


def repriced(case: Case, step: int) -> Case:
    """Nearly the same case: only the price that matters least is changed."""
    minerals = list(case.minerals)
    at = min(range(len(minerals)), key=lambda index: minerals[index].supply)
    minerals[at] = minerals[at]._replace(price=minerals[at].price ^ step)
    return replace(case, minerals=tuple(minerals))


def from_witness(dice: Dice, space: Space, mistake: Mistake) -> list[Candidate]:
    """The last resort for a mistake: its shipped witness, if that fits the file."""
    case = repriced(read_cases(WITNESSES / f"{mistake.name}.in")[-1], dice.between(0, 7))
    candidate = Candidate(case, "witness")
    too_dear = space.answer_bits and (candidate.facts.answer or 0) >> space.answer_bits
    return [candidate] if fits(space.group, case) and not too_dear else []
