"""A finding as the terminal and the pages show it, for a reader who has never seen this tool."""

from pathlib import Path
from textwrap import fill

from ..diagnosis.causes import stray_token
from ..explain.explanation import explain
from ..explain.outline import outline_of
from ..explain.words import as_text
from ..fuzz.finding import Finding
from ..fuzz.sentences import (
    boundary_text,
    cause_text,
    change_text,
    ending_text,
    frequency_text,
    hint_text,
    warning_text,
)
from ..judge.failure import Failure, Kind, Way
from ..problem.case import SMALL_MINES
from ..problem.errors import printable
from ..problem.text import counted, format_cases
from ..submissions.solution import Solution
from .output import show, tell
from .solutions import indented

_MAX_SHOWN_MINES = 20
"""The most mines of an input that is printed. More would fill a screen, and tell nothing."""
_MAX_STDERR_LINES = 20
"""This holds a traceback. What a program prints beyond it is mostly a debugging log."""
_LINE_CHARS = 100
"""Sentences are wrapped at this width, which fits a usual terminal."""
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
    several = f"{len(finding.cases)} cases, of which the largest is " * (len(finding.cases) > 1)
    return several + largest


def wrapped(text: str) -> str:
    return fill(text, _LINE_CHARS, subsequent_indent="    ", break_on_hyphens=False)


def show_case(solution: Solution, finding: Finding, saved: Path | None) -> None:
    """The part of a finding that is known as soon as it is shrunk."""
    show(f"{printable(solution.name)}: {heading_of(finding)}")
    label = f"Input{f' (saved as {printable(str(saved))})' if saved else ''}:"
    if saved and is_large(finding):
        show(f"\n{wrapped(f'{label} {input_outline(finding)}.')}")
    else:
        show(f"\n{label}\n{indented(format_cases(finding.cases))}")
    show(f"Expected: {' '.join(finding.expected)}")
    show(f"Actual:   {' '.join(finding.actual) or '(nothing)'}")


def show_explanation(solution: Solution, finding: Finding, again: str) -> None:
    """The rest of it. `again` is a command that shows the failure once more."""
    for label, words in causes_of(solution, finding):
        show(f"{label}: {words}")
    if finding.stderr and not (finding.cause.reason and finding.cause.location):
        show(f"Standard error:\n{_shortened(finding.stderr, _MAX_STDERR_LINES)}")
    for remark in remarks_on(finding):
        show(fill(remark, _LINE_CHARS))
    show(f"Fits groups: {', '.join(str(group.number) for group in finding.groups)}")
    show(f"Reproduce: {again}")
    if clues := clues_of(finding):
        show("\n" + "\n".join(wrapped(f"{label}: {words}") for label, words in clues))
    if finding.near_miss and not is_large(finding):
        show(indented(format_cases(finding.near_miss.cases)))
    if (at := wrong_case(finding)) is not None:
        show(f"\nWhy {f'case {at + 1} has' if len(finding.cases) > 1 else 'it has'} that answer:")
        show(indented(as_text(explain(finding.cases[at]))))


class FindingPrinter:
    """Shows the findings of one solution: the first case at once, and all else when it is known."""

    def __init__(self, solution: Solution, limit_s: float) -> None:
        self.solution, self._limit_s = solution, limit_s
        self.early: Finding | None = None

    def suspected(self, hang: Failure) -> None:
        """The author can start on it while the full limit is still running."""
        name = printable(self.solution.name)
        tell(f"{name} seems to hang on this input; confirming that for {self._limit_s:g} s:")
        tell(indented(format_cases(hang.cases)))

    def show_early(self, finding: Finding, saved: Path | None) -> None:
        self.early = finding
        show_case(self.solution, finding, saved)

    def is_shown(self, finding: Finding) -> bool:
        return bool(self.early and self.early.failure[:2] == finding.failure[:2])

    def show_all(self, findings: list[tuple[Finding, Path | None, str]]) -> None:
        """Each with its file, and the command that shows it again."""
        if self.early and not any(self.is_shown(finding) for finding, _, _ in findings):
            show("\nFurther runs show more clearly what goes wrong:\n")
        for finding, saved, again in sorted(findings, key=lambda x: not self.is_shown(x[0])):
            if not self.is_shown(finding):
                show_case(self.solution, finding, saved)
            elif finding.cause.is_undefined:
                show("This comes from undefined behaviour.")
            show_explanation(self.solution, finding, again)
            show()


def causes_of(solution: Solution, finding: Finding) -> list[tuple[str, str]]:
    """What went wrong in the program and where, each with its label."""
    cause, place = cause_text(finding.cause), finding.cause.location
    line = str(place) if place else _how_to_locate(solution, finding)
    if finding.way.is_no_answer and not cause:
        stray = stray_token(finding.actual, finding.expected)
        cause = None if stray is None else f"it prints `{finding.actual[stray]}`"
    label = "Line" if finding.cause.is_certain or not place else "Stopped at"
    return [(name, words) for name, words in (("Cause", cause), (label, line)) if words]


def clues_of(finding: Finding) -> list[tuple[str, str]]:
    """What other cases show about the bug, each with its label. The near miss comes last."""
    near, end = finding.near_miss, "." if is_large(finding) else ":"
    clues = {
        "Hint": finding.hint and hint_text(finding.hint),
        "Boundary": finding.boundary and boundary_text(finding.boundary),
        "Near miss": near and f"It is right if {change_text(near.change)}{end}",
    }
    return [(label, words) for label, words in clues.items() if words]


def _how_to_locate(solution: Solution, finding: Finding) -> str | None:
    ended_badly = finding.way.kind in (Kind.CRASH, Kind.TIME_LIMIT) or finding.way.is_undefined
    if not ended_badly or finding.interrupted:
        return None
    if solution.language is None:
        return "Not known. Name the source and not the program, or run this input in a debugger."
    return "Not known. Run this input in a debugger."


def remarks_on(finding: Finding) -> list[str]:
    remarks, place = list[str](), finding.cause.location
    if finding.way.is_undefined:
        remarks.append(
            "A build with extra checks found this. The usual build may print the right answer "
            "here, and still crash or answer wrongly on another machine."
        )
        if not finding.original_way.is_undefined:
            first = way_text(finding.original_way)
            remarks.append(f"On the input that this was shrunk from, it did fail: {first}.")
    if place and finding.failure.is_timeout and not finding.cause.is_certain:
        what = "endless loop" if finding.mines <= SMALL_MINES else "endless or very slow loop"
        remarks.append(f"The {what} is around that line, or around a call that leads to it.")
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


def _shortened(text: str, most: int) -> str:
    """The first half of the allowed lines, and the last quarter."""
    lines, head, tail = text.splitlines(), most // 2, most // 4
    if len(lines) > most:
        lines[head:-tail] = [f"... {len(lines) - head - tail} more lines ..."]
    return indented("\n".join(lines))
