"""Shrinking a failure that shows in only some runs."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ..judge.failure import Failure, Runner, run_cases
from ..judge.run_result import Result, Verdict
from ..problem.case import Case

RUNS_TO_MEASURE = 12
"""The runs that tell roughly how often a failure shows."""
_EXPECTED_FAILURES = 3
"""The failures to expect in the runs of one input. It then slips by one time in twenty."""
_MAX_RUNS = 15
"""For one input. A rarer failure is shrunk less well."""


def failed_runs(runs: int, runner: Runner, cases: Sequence[Case], time_s: float) -> Iterator[bool]:
    """For each run, whether it failed. A run starts only when its result is asked for."""
    return (bool(run_cases(runner, cases, time_s)) for _ in range(runs))


def failures_among(runs: int, runner: Runner, failure: Failure, time_s: float) -> int:
    return sum(failed_runs(runs, runner, failure.cases, time_s))


def insisting(runner: Runner, failures: int) -> Runner:
    """A runner for a solution that had these `failures` in `RUNS_TO_MEASURE` runs.

    It runs each file several times. A case counts as wrong if it was wrong in any of the runs.
    """
    runs = min(_MAX_RUNS, max(_EXPECTED_FAILURES, _EXPECTED_FAILURES * RUNS_TO_MEASURE // failures))

    def run(cases: Sequence[Case], answers: Sequence[str], time_s: float) -> Result:
        result, tokens = Result(verdict=Verdict.ACCEPTED), list(answers)
        for _ in range(runs):
            result = runner(cases, answers, time_s)
            if result.verdict == Verdict.ACCEPTED:
                continue
            if len(cases) == 1 or not result.wrong or len(result.tokens) != len(answers):
                return result
            for at in result.wrong:
                tokens[at] = result.tokens[at]
        wrong = [at for at, token in enumerate(tokens) if token != answers[at]]
        verdict = Verdict.WRONG_ANSWER if wrong else Verdict.ACCEPTED
        return replace(result, verdict=verdict, tokens=tokens, wrong=wrong)

    return run
