"""A failed run, and its way: what must stay the same about it while its input is shrunk."""

from collections.abc import Callable, Sequence
from enum import StrEnum
from typing import NamedTuple, TypeAlias

from ..gen.space import Space
from ..problem.case import Case, Mineral
from ..problem.limits import SAFE
from ..problem.text import IMPOSSIBLE, format_answer, is_answer
from ..solve.cuts import answer_by_cuts
from .run_result import Result, Verdict

Runner: TypeAlias = Callable[[Sequence[Case], Sequence[str], float], Result]
"""Runs the solution on a file's cases, given their answers and a time limit."""

TRIVIAL_CASE = Case((SAFE,), ((0,),), (), (Mineral(0, 0, 0),))
"""A solution's time on it is the time that it needs to start."""
_LEAST_SHORT_LIMIT_S = 0.05
"""Below this, the noise of starting a process would pass for a hang."""


class Kind(StrEnum):
    """The values are those of `way` in JSON."""

    FALSE_IMPOSSIBLE = "false-impossible"
    FALSE_POSSIBLE = "false-possible"
    PRICE_TOO_HIGH = "price-too-high"
    PRICE_TOO_LOW = "price-too-low"
    MALFORMED_OUTPUT = "malformed-output"
    MISSING_OUTPUT = "missing-output"
    EXTRA_OUTPUT = "extra-output"
    TIME_LIMIT = "time-limit"
    MEMORY_LIMIT = "memory-limit"
    OUTPUT_LIMIT = "output-limit"
    CRASH = "run-time-error"
    UNDEFINED = "undefined-behaviour"
    DEPENDS_ON_THE_BUILD = "undefined-behaviour: depends on the build"


_WITH_A_SHOP = {
    Kind.FALSE_IMPOSSIBLE: Kind.PRICE_TOO_HIGH,
    Kind.FALSE_POSSIBLE: Kind.PRICE_TOO_LOW,
}
"""A solution that hauls too little says Impossible!, or pays too much if the shop can help."""


class Way(NamedTuple):
    kind: Kind
    status: int = 0
    """Of a crash, as in `Result`."""
    label: str = ""
    """The runtime's or the check's own name for what happened, such as `IndexError`."""

    @property
    def is_no_answer(self) -> bool:
        """The output holds something that is no answer at all."""
        return self.kind in (Kind.EXTRA_OUTPUT, Kind.MALFORMED_OUTPUT)

    @property
    def is_undefined(self) -> bool:
        return self.kind in (Kind.UNDEFINED, Kind.DEPENDS_ON_THE_BUILD)

    @property
    def is_miscalculation(self) -> bool:
        return self.direction.kind in _WITH_A_SHOP.values()

    @property
    def direction(self) -> "Way":
        """The same for the ways in which one bug shows with a shop and without one."""
        return self._replace(kind=_WITH_A_SHOP.get(self.kind, self.kind))


class Failure(NamedTuple):
    cases: tuple[Case, ...]
    way: Way
    at: int | None
    """The index of the case whose answer is wrong, if the output tells."""
    result: Result

    @property
    def is_timeout(self) -> bool:
        return self.way.kind == Kind.TIME_LIMIT

    @property
    def spent_s(self) -> float:
        """CPU time; or clock time, for a program that was stopped while idle."""
        return self.result.wall_s if self.result.was_idle else self.result.time_s

    @property
    def suspects(self) -> tuple[Case, ...]:
        """The case that failed; or all, if the output does not tell."""
        return self.cases if self.at is None else (self.cases[self.at],)


class Inquiry(NamedTuple):
    """How to run a solution while one of its failures is examined, and whom to tell of progress."""

    runner: Runner
    space: Space
    """Every case that is tried lies within it."""
    time_s: float
    start_s: float = 0
    """What the solution needs for any file."""
    improved: Callable[[Failure], None] = lambda _: None
    """Gets each smaller form of the failure."""
    suspected: Callable[[Failure], None] = lambda _: None
    """Is told of a small hang before the full limit has confirmed it."""
    warn: Callable[[str], None] = lambda _: None
    """Gets the text of an error that Hypothesis raised."""

    @property
    def short_s(self) -> float:
        """Long enough for any small case, unless the solution hangs on it."""
        return max(_LEAST_SHORT_LIMIT_S, 3 * self.start_s)


def answer_words(cases: Sequence[Case]) -> list[str]:
    return [format_answer(answer_by_cuts(case)) for case in cases]


def failures_in(cases: Sequence[Case], answers: Sequence[str], result: Result) -> list[Failure]:
    """The failures of a run: one for each wrong answer, or else one for the whole run."""
    if result.verdict == Verdict.ACCEPTED:
        return []
    if result.verdict != Verdict.WRONG_ANSWER:
        return [Failure(tuple(cases), _way_of_ending(result), None, result)]
    if len(result.tokens) != len(answers):
        kind = Kind.EXTRA_OUTPUT if len(result.tokens) > len(answers) else Kind.MISSING_OUTPUT
        return [Failure(tuple(cases), Way(kind), None, result)]
    return [
        Failure(tuple(cases), Way(_kind_of_answer(answers[at], result.tokens[at])), at, result)
        for at in result.wrong
    ]


def run_cases(runner: Runner, cases: Sequence[Case], time_s: float) -> list[Failure]:
    answers = answer_words(cases)
    return failures_in(cases, answers, runner(cases, answers, time_s))


def _kind_of_answer(expected: str, actual: str) -> Kind:
    if actual == IMPOSSIBLE:
        return Kind.FALSE_IMPOSSIBLE
    if not is_answer(actual):
        return Kind.MALFORMED_OUTPUT
    if expected == IMPOSSIBLE:
        return Kind.FALSE_POSSIBLE
    return Kind.PRICE_TOO_HIGH if int(actual) > int(expected) else Kind.PRICE_TOO_LOW


def _way_of_ending(result: Result) -> Way:
    if result.depends_on_the_build:
        return Way(Kind.DEPENDS_ON_THE_BUILD)
    if result.verdict == Verdict.UNDEFINED:
        return Way(Kind.UNDEFINED, label=result.kind)
    if result.verdict == Verdict.RUNTIME_ERROR:
        return Way(Kind.CRASH, result.status, result.kind)
    return Way(Kind(result.verdict.value))
