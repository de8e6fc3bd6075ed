"""Timing a run whose score hangs on the time limit.

The CPU time of one program on one file varies from run to run, most of all on a busy machine. A
single run near the limit therefore says little. So a run may go on somewhat past the limit, which
shows how far past it the program ends. If its output is right and its time is near the limit, it is
run again while no other run of this command is under way, until such a run ends within the limit
or a few have not. The best time counts.

Noise only ever adds time, so the best time is the nearest to the truth. A program that ends well
within the limit, or is stopped at the end of its overtime, is run only once.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from ..submissions.solution import Solution
from .run_result import Result, Verdict, try_solution
from .settings import Settings

_NEAR_SHARE = 0.9
"""From this share of the limit on, a time is near it. Runs on a calm machine differ by less."""
_RERUNS = 3
"""The most further runs of one file. A burst of other work seldom lasts through all of them."""


class Timed(NamedTuple):
    result: Result
    """That of the quickest run."""
    times_s: Sequence[float] = ()
    """The times of all runs, if the file was run again."""
    is_close_call: bool = False
    """The output is right and the best time is still near the limit, on either side."""


def timed_fairly(
    solution: Solution, settings: Settings, text: str, answers: Sequence[str]
) -> Timed:
    """Run a solution on a file for a score, and again if the time alone decides that score."""
    near_s = _NEAR_SHARE * settings.time_s
    best = try_solution(solution, settings, text, answers, overtime=True)
    if best.verdict != Verdict.ACCEPTED or best.time_s < near_s:
        return Timed(_held_to(settings.time_s, best))
    usual_build = replace(settings, sanitize=False)  # checks cost time, and decide none
    times_s = [best.time_s]
    for _ in range(_RERUNS):
        again = try_solution(solution, usual_build, text, answers, overtime=True, alone=True)
        if again.verdict in (Verdict.ACCEPTED, Verdict.TIME_LIMIT):
            times_s.append(again.time_s)
        if again.verdict == Verdict.ACCEPTED and again.time_s < best.time_s:
            best = again
        if again.verdict == Verdict.ACCEPTED and again.time_s <= settings.time_s:
            break  # the file is won, and more runs would only cost time
    return Timed(_held_to(settings.time_s, best), times_s, is_close_call=best.time_s >= near_s)


def _held_to(limit_s: float, result: Result) -> Result:
    """Give a run that ended in overtime the verdict that it would have got at the limit."""
    if result.time_s <= limit_s or result.verdict == Verdict.TIME_LIMIT:
        return result
    return Result(
        verdict=Verdict.TIME_LIMIT,
        time_s=result.time_s,
        wall_s=result.wall_s,
        memory_mib=result.memory_mib,
        has_read_input=result.has_read_input,
        tokens=result.tokens,
        stderr=result.stderr,
    )
