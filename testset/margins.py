"""Which time limits tell the solutions that must pass from those that must time out."""

from collections.abc import Sequence
from typing import NamedTuple

from ..judge.judging import FileResult
from ..judge.run_result import Verdict
from ..problem.parts import SAMPLE
from .trial import SAFE_MARGIN, Tried


class Timing(NamedTuple):
    solution: str
    file: str
    time_s: float
    is_cut_off: bool
    """The run was stopped at that time, so it needs more."""


class Margins(NamedTuple):
    """A limit must lie above the first of these times, and below the second."""

    slowest_to_pass: Timing | None
    fastest_to_time_out: Timing | None

    @property
    def separate(self) -> bool:
        low, high = self
        if low is None or high is None:
            return True
        return not low.is_cut_off and low.time_s < high.time_s


def margins_of(solutions: Sequence[Tried], limit_s: float) -> Margins:
    to_pass: list[Timing] = []
    to_time_out: list[Timing] = []
    for tried in solutions:
        slowest = slowest_to_pass(tried, limit_s)
        if slowest:
            to_pass.append(slowest)
        to_time_out += _lost_only_by_time(tried, limit_s)
    return Margins(max(to_pass, key=_time, default=None), min(to_time_out, key=_time, default=None))


def slowest_to_pass(tried: Tried, limit_s: float) -> Timing | None:
    """Return a solution's slowest file among those that it must pass."""
    timings: list[Timing] = []
    for part, results in tried.results.items():
        if part != SAMPLE and tried.must_earn(part):
            timings += [_timing(tried, result, limit_s) for result in results]
    return max(timings, key=_time, default=None)


def _lost_only_by_time(tried: Tried, limit_s: float) -> list[Timing]:
    """Return the slowest file of each part that it must lose, and in which it is not wrong."""
    if tried.expected is None or tried.does_not_run:
        return []
    failures = {result.verdict for results in tried.results.values() for result in results}
    failures.discard(Verdict.ACCEPTED)
    if failures and Verdict.TIME_LIMIT not in failures:
        return []  # it is wrong and not slow, so a part that it keeps needs a case, not a limit
    timings: list[Timing] = []
    for part, results in tried.results.items():
        verdicts = {tried.with_more_time.get(result.file, result).verdict for result in results}
        is_right = verdicts <= {Verdict.ACCEPTED, Verdict.TIME_LIMIT}
        if part != SAMPLE and is_right and not tried.must_earn(part):
            timings.append(max((_timing(tried, result, limit_s) for result in results), key=_time))
    return timings


def _timing(tried: Tried, result: FileResult, limit_s: float) -> Timing:
    if result.file in tried.with_more_time:
        result, limit_s = tried.with_more_time[result.file], SAFE_MARGIN * limit_s
    is_cut_off = result.verdict == Verdict.TIME_LIMIT
    time_s = limit_s if is_cut_off else result.run.time_s
    return Timing(tried.solution.name, result.file, time_s, is_cut_off)


def _time(timing: Timing) -> float:
    return timing.time_s
