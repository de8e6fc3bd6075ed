"""Runs of the checked build, which reports undefined behaviour and decides nothing else."""

from collections.abc import Sequence
from dataclasses import replace

from ..problem.text import format_cases
from ..submissions.languages import language_named
from ..submissions.solution import Solution
from ..submissions.workshop import first_error_line
from .built_program import require_working_machine
from .failure import TRIVIAL_CASE
from .prepared_solution import OBSTACLES
from .run_result import Result, Verdict, try_solution
from .sanitizers import START_S, require_sanitizers_start
from .settings import Settings


def has_checked_build(solution: Solution) -> bool:
    language = language_named(solution.language)
    return language is not None and bool(language.checked_flags)


def for_checked_build(settings: Settings) -> Settings:
    return replace(settings, checked=True, sanitize=False)


def build_checked(solution: Solution, settings: Settings) -> str | None:
    """Make the checked build and try it. Return the reason if there can be none."""
    checked = replace(for_checked_build(settings), time_s=START_S)
    try:
        result = try_solution(solution, checked, format_cases([TRIVIAL_CASE]), ["0"])
        if result.verdict == Verdict.RUNTIME_ERROR:  # the sanitizers may be unable to start here
            require_working_machine(solution, checked)
        if result.verdict == Verdict.TIME_LIMIT:
            require_sanitizers_start(solution, checked)
    except OBSTACLES as error:
        lines = str(error).splitlines()
        return first_error_line(lines) or lines[0]
    return None


def try_checked(
    solution: Solution, settings: Settings, text: str, answers: Sequence[str]
) -> Result:
    """The verdict is `UNDEFINED`; `TIME_LIMIT` if the run could not finish; or else `ACCEPTED`.

    Beside a report of a check, it is undefined behaviour if the checked build fails only because
    variables without a value hold rubbish there. A twin of it without the rubbish shows that. If
    the twin fails alike, one of our flags is the cause, and the program is not to blame.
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
    twin = try_solution(solution, replace(checked, has_rubbish=False), text, answers)
    if (twin.verdict, twin.tokens) == (result.verdict, result.tokens):
        return replace(result, verdict=Verdict.ACCEPTED)
    return replace(result, verdict=Verdict.UNDEFINED, depends_on_the_build=True)
