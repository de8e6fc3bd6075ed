"""Searching and shrinking where the solution is a Python function."""

from collections.abc import Callable, Iterable, Sequence

from ..judge.verdicts import Result, Verdict
from ..problem.case import Case
from ..shrink.failure import Failure, Runner, run_cases

NO_LIMIT_S = float("inf")


def runner_of(solve_file: Callable[[Sequence[Case]], list[str]]) -> Runner:
    def run(cases: Sequence[Case], answers: Sequence[str], _time_s: float) -> Result:
        try:
            tokens = solve_file(cases)
        except Exception as error:
            said = f"{type(error).__name__}: {error}"
            return Result(verdict=Verdict.RUNTIME_ERROR, detail="an exception", stderr=said)
        wrong = [at for at, answer in enumerate(answers) if tokens[at] != answer]
        verdict = Verdict.WRONG_ANSWER if wrong else Verdict.ACCEPTED
        return Result(verdict=verdict, tokens=tokens, wrong=wrong)

    return run


def first_failure(runner: Runner, files: Iterable[Sequence[Case]]) -> Failure | None:
    return next((found for cases in files for found in run_cases(runner, cases, NO_LIMIT_S)), None)
