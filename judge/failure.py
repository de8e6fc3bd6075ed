"""A failed run, and its `way`: a label that must stay the same while the input is shrunk."""

from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeAlias

from ..gen.space import Space
from ..problem.case import Case, Mineral
from ..problem.limits import SAFE
from ..problem.text import IMPOSSIBLE, format_answer, is_answer
from ..solve.cuts import answer_by_cuts
from .verdicts import Result, Verdict

Runner: TypeAlias = Callable[[Sequence[Case], Sequence[str], float], Result]
"""Runs the solution on a file's cases, given their answers and a time limit."""

NOT_AN_ANSWER = ("extra-output", "malformed-output")
"""The ways of a run whose output holds something that is no answer at all."""
TRIVIAL_CASE = Case((SAFE,), ((0,),), (), (Mineral(0, 0, 0),))
"""A solution's time on it is the time that it needs to start."""


class Failure(NamedTuple):
    cases: tuple[Case, ...]
    way: str
    at: int | None
    """The index of the case whose answer is wrong, if the output tells."""
    result: Result

    @property
    def is_timeout(self) -> bool:
        return self.result.verdict == Verdict.TIME_LIMIT

    @property
    def spent_s(self) -> float:
        """CPU time; or clock time, for a program that was stopped while idle."""
        return self.result.wall_s if self.is_timeout and self.result.detail else self.result.time_s


class Inquiry(NamedTuple):
    """How to run a solution while its failure is examined. `improved` gets each smaller form."""

    runner: Runner
    space: Space
    time_s: float
    improved: Callable[[Failure], None] = lambda _: None
    suspected: Callable[[Failure], None] = lambda _: None
    """Is told of a small hang before the full limit has confirmed it."""
    warn: Callable[[str], None] = lambda _: None


def answer_words(cases: Sequence[Case]) -> list[str]:
    return [format_answer(answer_by_cuts(case)) for case in cases]


def failures_in(cases: Sequence[Case], answers: Sequence[str], result: Result) -> list[Failure]:
    """The failures of a run: one for each wrong answer, or else one for the whole run."""
    if result.verdict == Verdict.ACCEPTED:
        return []
    if result.verdict != Verdict.WRONG_ANSWER:
        return [Failure(tuple(cases), _way_of_ending(result), None, result)]
    if len(result.tokens) > len(answers):
        return [Failure(tuple(cases), "extra-output", None, result)]
    if len(result.tokens) < len(answers):
        return [Failure(tuple(cases), "missing-output", None, result)]
    return [
        Failure(tuple(cases), _way_of_answer(answers[at], result.tokens[at]), at, result)
        for at in result.wrong
    ]


def run_cases(runner: Runner, cases: Sequence[Case], time_s: float) -> list[Failure]:
    answers = answer_words(cases)
    return failures_in(cases, answers, runner(cases, answers, time_s))


def _way_of_answer(expected: str, actual: str) -> str:
    if actual == IMPOSSIBLE:
        return "false-impossible"
    if not is_answer(actual):
        return "malformed-output"
    if expected == IMPOSSIBLE:
        return "false-possible"
    return "price-too-high" if int(actual) > int(expected) else "price-too-low"


def _way_of_ending(result: Result) -> str:
    if result.verdict == Verdict.UNDEFINED:
        return f"{result.verdict.value}: {result.kind}"
    if result.verdict != Verdict.RUNTIME_ERROR:
        return result.verdict.value
    return f"{result.verdict.value}: {result.detail} {result.kind}".strip()
