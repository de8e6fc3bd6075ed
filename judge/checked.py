"""Runs of the checked build, which reports undefined behaviour and decides nothing else."""

from collections.abc import Sequence
from dataclasses import replace

from ..problem.text import format_cases
from ..submissions.languages import language_named
from ..submissions.solution import Solution
from .failure import TRIVIAL_CASE
from .preparing import OBSTACLES
from .programs import require_working_machine
from .settings import Settings
from .verdicts import Result, Verdict, try_solution

DEPENDS_ON_THE_BUILD = "depends on the build"
_START_S = 1
"""Enough for the checked build to show whether it can start."""


def has_checked_build(solution: Solution) -> bool:
    language = language_named(solution.language)
    return language is not None and bool(language.checked_flags)


def for_checked_build(settings: Settings) -> Settings:
    return replace(settings, checked=True, sanitize=False)


def build_checked(solution: Solution, settings: Settings) -> str | None:
    """Returns the reason if there can be no checked build."""
    checked = replace(for_checked_build(settings), time_s=_START_S)
    try:
        result = try_solution(solution, checked, format_cases([TRIVIAL_CASE]), ["0"])
        if result.verdict == Verdict.RUNTIME_ERROR:  # the sanitizers may be unable to start here
            require_working_machine(solution, checked)
    except OBSTACLES as error:
        lines = str(error).splitlines()
        return next((line for line in lines if "cannot find" in line or "error" in line), lines[0])
    return None


def try_checked(
    solution: Solution, settings: Settings, text: str, answers: Sequence[str]
) -> Result:
    """The verdict is `UNDEFINED`; `TIME_LIMIT` if the run could not finish; or else `ACCEPTED`.

    Beside a report of a check, it is undefined behaviour if only the checked build fails: there,
    a variable without a value holds rubbish, and in the usual build it may hold a lucky 0.
    """
    checked = for_checked_build(settings)
    result = try_solution(solution, checked, text, answers)
    if result.verdict in (Verdict.ACCEPTED, Verdict.UNDEFINED):
        return result
    has_failed = result.verdict in (Verdict.WRONG_ANSWER, Verdict.RUNTIME_ERROR)
    if not has_failed or result.kind == "stack-overflow":
        return replace(result, verdict=Verdict.TIME_LIMIT)
    if try_solution(solution, settings, text, answers).verdict != Verdict.ACCEPTED:
        return replace(result, verdict=Verdict.ACCEPTED)
    return replace(result, verdict=Verdict.UNDEFINED, kind=DEPENDS_ON_THE_BUILD)
