"""A finding in words, and as the fields of its JSON. Nothing reads these words again."""

from importlib.metadata import version

from ..diagnosis.causes import Cause, Reason, stray_token
from ..diagnosis.clues import clue_fields, found_in
from ..explain.outline import outline_of
from ..judge.failure import Kind, Way
from ..judge.run_result import ending_text
from ..problem.case import SMALL_MINES
from ..problem.errors import printable
from ..problem.text import counted, format_cases
from ..shrink.flaky import RUNS_TO_MEASURE
from ..submissions.solution import Solution
from .finding import Finding

_MAX_SHOWN_MINES = 20
"""The most mines of an input that is printed. More would fill a screen, and tell nothing."""
_KINDS = {
    Kind.FALSE_IMPOSSIBLE: "wrong answer: Impossible! for a possible case",
    Kind.FALSE_POSSIBLE: "wrong answer: a price for an impossible case",
    Kind.PRICE_TOO_HIGH: "wrong answer: the price is too high",
    Kind.PRICE_TOO_LOW: "wrong answer: the price is too low",
    Kind.MALFORMED_OUTPUT: "output that is not an answer: neither a whole number nor Impossible!",
    Kind.MISSING_OUTPUT: "too few answers",
    Kind.EXTRA_OUTPUT: "output that is not an answer, such as a debugging print",
    Kind.TIME_LIMIT: "hang: no end within the time limit",
    Kind.MEMORY_LIMIT: "memory limit",
    Kind.OUTPUT_LIMIT: "output limit",
    Kind.CRASH: "run-time error",
    Kind.UNDEFINED: "undefined behaviour",
    Kind.DEPENDS_ON_THE_BUILD: "undefined behaviour",
}
_CAUSES = {
    Reason.REPORTED: "{}",
    Reason.UNSET_VARIABLE: "`{}` is used before it has a value",
    Reason.DEPENDS_ON_THE_BUILD: "it is right only while what has no value happens to be 0; "
    "something is read before it has a value",
    Reason.REDIRECTED: "it sends its input or output to a file, but the judge uses standard input "
    "and output",
}


def way_field(way: Way) -> str:
    if way.kind == Kind.CRASH:
        return f"{way.kind}: {ending_text(way.status)} {way.label}".strip()
    return f"{way.kind}: {way.label}" if way.kind == Kind.UNDEFINED else way.kind.value


def cause_text(cause: Cause) -> str | None:
    return cause.reason and _CAUSES[cause.reason].format(cause.quote)


def way_text(way: Way) -> str:
    return _KINDS[way.kind] + (f": {ending_text(way.status)}" if way.kind == Kind.CRASH else "")


def heading_of(finding: Finding) -> str:
    if finding.cause.is_undefined and not finding.way.is_undefined:
        return f"undefined behaviour, which ends in: {way_text(finding.way)}"
    return way_text(finding.way)


def is_large(finding: Finding) -> bool:
    return sum(len(case.stocks) for case in finding.cases) > _MAX_SHOWN_MINES + len(finding.cases)


def input_outline(finding: Finding) -> str:
    largest = outline_of(max(finding.cases, key=lambda case: len(case.stocks)))
    if len(finding.cases) == 1:
        return largest
    return f"{len(finding.cases)} cases, of which the largest is {largest}"


def causes_of(solution: Solution | None, finding: Finding) -> list[tuple[str, str]]:
    """What went wrong in the program and where, each with its label."""
    cause, place = cause_text(finding.cause), finding.cause.location
    line = str(place) if place else _how_to_locate(solution, finding)
    if finding.way.is_no_answer and not cause:
        stray = stray_token(finding.actual, finding.expected)
        verb = "prints" if solution else "returns"
        cause = None if stray is None else f"it {verb} `{finding.actual[stray]}`"
    label = "Line" if finding.cause.is_certain or not place else "Stopped at"
    return [(name, words) for name, words in (("Cause", cause), (label, line)) if words]


def clues_of(finding: Finding, *, statistics: bool = True) -> list[tuple[str, str]]:
    """List what other cases show about the bug, each with its label."""
    labelled: list[tuple[str, str]] = []
    for clue, value in found_in(finding.clues):
        more = clue.statistics(value) if statistics else ""
        labelled.append((clue.label, f"{clue.sentence(value)} {more}".rstrip()))
    return labelled


def _how_to_locate(solution: Solution | None, finding: Finding) -> str | None:
    ended_badly = finding.way.kind in (Kind.CRASH, Kind.TIME_LIMIT) or finding.way.is_undefined
    if not ended_badly or finding.interrupted:
        return None
    if solution and solution.language is None:
        return "Not known. Name the source and not the program, or run this input in a debugger."
    return "Not known. Run this input in a debugger."


def remarks_on(finding: Finding) -> list[str]:
    remarks, place = list[str](), finding.cause.location
    if finding.way.is_undefined:
        remarks.append(
            "A build with extra checks found this. The usual build may print the right answer "
            "here, and still crash or answer wrongly on another machine."
        )
        if finding.original_way.kind == Kind.TIME_LIMIT:  # which was not confirmed as a hang
            remarks.append("On the input that this was shrunk from, it took long, and was stopped.")
        elif not finding.original_way.is_undefined:
            first = way_text(finding.original_way)
            remarks.append(f"On the input that this was shrunk from, it did fail: {first}.")
    if place and finding.failure.is_timeout and not finding.cause.is_certain:
        what = "endless loop" if finding.mines <= SMALL_MINES else "endless or very slow loop"
        remarks.append(f"Look for an {what} around that line, or around a call that leads to it.")
    if finding.is_flaky:
        remarks.append(
            f"The failure comes and goes: on this input it showed in {frequency_text(finding)}. "
            "Look for random numbers, variables without a value, or an order that is not fixed."
        )
    if finding.mines < finding.original_mines:
        remarks.append(f"Shrunk from {finding.original_mines} mines to {finding.mines}.")
    if warning := warning_text(finding):
        remarks.append(warning)
    if finding.interrupted:
        remarks.append("Interrupted: this is the smallest failure so far.")
    elif len(finding.cases) > 1 and not finding.is_flaky:
        remarks.append(
            f"The failure needs {counted(len(finding.cases), 'case')} in one file: look for state "
            "that is left over, input that is not read to its end, or a limit on the case count."
        )
    return remarks


def wrong_case(finding: Finding) -> int | None:
    """The case that got a wrong answer, if it is the algorithm that went wrong."""
    is_plain = finding.way.is_miscalculation and not finding.cause.reason
    return finding.failure.at if is_plain else None


def frequency_text(finding: Finding) -> str | None:
    return f"{finding.failed_runs} of {RUNS_TO_MEASURE} further runs" if finding.is_flaky else None


def warning_text(finding: Finding) -> str | None:
    return finding.lowering_error and (
        f"The numbers may not be the smallest, as Hypothesis {version('hypothesis')} failed: "
        f"{printable(finding.lowering_error)}. Please report this."
    )


def finding_fields(finding: Finding) -> dict[str, object]:
    cause = finding.cause
    return {
        "verdict": finding.verdict.value,
        "way": way_field(finding.way),
        "input": format_cases(finding.cases),
        "expected": finding.expected,
        "actual": finding.actual,
        "stderr": finding.stderr,
        "groups": [group.number for group in finding.groups],
        "original_mines": finding.original_mines,
        "flaky": finding.is_flaky,
        "interrupted": finding.interrupted,
        **clue_fields(finding.clues),
        "location": cause.location and str(cause.location),
        "warning": warning_text(finding),
        "cause": cause_text(cause),
        "location_is_certain": cause.is_certain,
        "frequency": frequency_text(finding),
    }
