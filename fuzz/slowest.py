"""Searching for the valid file on which a solution takes longest.

A solution takes the cases of a file one by one, so the search is for one case, and the file repeats
it. Half of the time goes to cases of many kinds, and half to changing the slowest of them.
"""

import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import cycle
from statistics import mean

from ..diagnosis.growth import time_of
from ..diagnosis.moves import nudged
from ..extremes.extreme import Extreme, Scope
from ..extremes.listing import extremes_of
from ..gen.dice import Dice
from ..gen.families import families_of
from ..gen.generating import random_case
from ..gen.space import Space
from ..judge.failure import TRIVIAL_CASE, Inquiry, Runner, answer_words
from ..judge.run_result import Result
from ..problem.case import Case
from ..problem.limits import CASES, MINERALS

_KEPT = 6
"""The slowest cases that are changed further. With one, noise would decide the search."""
_LEADS = ("heavy-possible", "largest-case", "deepest", "widest", "largest-answer")
"""The extremes that are the likeliest to be slow, for LP solvers and for others."""


@dataclass
class Timed:
    case: Case
    samples: list[float] = field(default_factory=list[float])
    """CPU seconds for the case, without the program's start."""
    hangs: bool = False
    """The solution exceeds the time limit on this case alone."""

    @property
    def time_s(self) -> float:
        return mean(self.samples)


class Climb:
    """Takes a solution's runner, and times cases within the space until its time is up.

    `slowest` can be read at any moment, also after an interrupt. It is a lower bound.
    """

    def __init__(self, runner: Runner, space: Space, seed: int, limit_s: float) -> None:
        self._inquiry, self._space = Inquiry(runner, space, limit_s), space
        self._dice = Dice(seed, "slowest")
        self.slowest: list[Timed] = []
        """The slowest cases so far, the slowest first."""
        self.tried = 0

    def run(self, search_s: float, tick: Callable[[float], None]) -> None:
        started, fresh = time.monotonic(), self._fresh_cases()
        runner, limit_s = self._inquiry.runner, self._inquiry.time_s
        start_s = min(runner([TRIVIAL_CASE], ["0"], limit_s).time_s for _ in range(3))
        self._inquiry = self._inquiry._replace(start_s=start_s)
        while not self.slowest or not self.slowest[0].hangs:
            spent_s = time.monotonic() - started
            if self.slowest and spent_s >= search_s:
                return
            tick(spent_s)
            if not self.slowest or 2 * spent_s < search_s or self._dice.one_in(8):
                case = next(fresh)
            else:
                leader = self.slowest[self._dice.any_size(len(self.slowest) - 1)].case
                case = nudged(self._dice, leader)
            if self._space.holds(case):
                self._try(Timed(case))

    def measure_past_the_limit(self, limit_s: float) -> None:
        """If the slowest case was stopped, give it this longer limit, to learn what it needs."""
        if self.slowest[0].hangs:
            case = self.slowest[0].case
            time_s, hangs = time_of(case, self._inquiry._replace(time_s=limit_s))
            self.slowest[0] = Timed(case, [time_s], hangs)

    def whole_file(self, limit_s: float) -> tuple[list[Case], Result]:
        cases = [self.slowest[0].case] * CASES.high
        return cases, self._inquiry.runner(cases, answer_words(cases[:1]) * len(cases), limit_s)

    @property
    def estimate_s(self) -> float:
        return self._inquiry.start_s + CASES.high * self.slowest[0].time_s

    def _try(self, timed: Timed) -> None:
        """A new leader is measured again, so that noise does not make one."""
        self.tried += 1
        self._measure(timed)
        if self.slowest and timed.time_s > self.slowest[0].time_s and not timed.hangs:
            self._measure(timed)
        ranked = sorted([*self.slowest, timed], key=lambda entry: (entry.hangs, entry.time_s))
        self.slowest = ranked[::-1][:_KEPT]

    def _measure(self, timed: Timed) -> None:
        time_s, timed.hangs = time_of(timed.case, self._inquiry)
        timed.samples.append(time_s)

    def _fresh_cases(self) -> Iterator[Case]:
        dice, group = self._dice, self._space.group
        extremes, full = extremes_of(group, Scope()), self._space._replace(mines=group.max_mines)

        def aimed_at(extreme: Extreme) -> Case:
            mines = min(group.max_mines, (extreme.source.total or extreme.mines)[-1])
            return random_case(dice, extreme.source.family(), full._replace(mines=mines))

        for lead in cycle(extreme for extreme in extremes if extreme.name in _LEADS):
            yield aimed_at(lead)
            yield aimed_at(dice.pick(extremes))
            family = dice.pick(families_of(group, group.max_mines))
            yield random_case(dice, family, full._replace(minerals=MINERALS.high))
