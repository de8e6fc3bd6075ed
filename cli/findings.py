"""A finding as `fuzz` and `shrink` show it, for a reader who has never seen this tool."""

import re
from pathlib import Path
from textwrap import fill

from ..diagnosis.causes import stray_token
from ..diagnosis.hints import hint_text
from ..explain.explanation import explain
from ..explain.words import as_text
from ..fuzz.finding import Finding
from ..fuzz.searching import Search
from ..fuzz.side_by_side import Outcome
from ..judge.checked import has_checked_build
from ..judge.failure import NOT_AN_ANSWER, Failure
from ..judge.verdicts import Verdict
from ..problem.errors import printable
from ..problem.text import counted, format_cases
from ..submissions.solution import Solution
from ..validate.reading import parse
from .output import show, tell
from .running import indented
from .verdicts import name_of

_MAX_INPUT_LINES = 70
"""About a screen. A longer input is shortened if it was saved."""
_MAX_NEAR_MISS_LINES = 24
"""A near miss is there to be compared by eye, so a longer one is shortened."""
_MAX_STDERR_LINES = 20
"""This holds a traceback. What a program prints beyond it is mostly a debugging log."""
_LINE_CHARS = 100
"""Sentences are wrapped at this width, which fits a usual terminal."""
_WAYS = {
    "false-impossible": "wrong answer: Impossible! for a possible case",
    "false-possible": "wrong answer: a price for an impossible case",
    "price-too-high": "wrong answer: the price is too high",
    "price-too-low": "wrong answer: the price is too low",
    "malformed-output": "output that is not an answer: neither a whole number nor Impossible!",
    "missing-output": "too few answers",
    "extra-output": "output that is not an answer, such as a debugging print",
    "time-limit": "hang: no end within the time limit",
}


def way_of(finding: Finding) -> str:
    if finding.way in _WAYS:
        return _WAYS[finding.way]
    ending = re.match(r".*?: (exit status \d+|killed by \w+|a thread died)", finding.way)
    return name_of(finding.verdict) + (f": {ending[1]}" if ending else "")


def show_finding(solution: Solution, finding: Finding, saved: Path | None, again: str) -> None:
    """`again` is a command that shows the failure once more."""
    cases = parse(finding.input)
    show(f"{printable(solution.name)}: {way_of(finding)}")
    for label, words in causes_of(solution, finding):
        show(f"{label}: {words}")
    for remark in remarks_on(finding):
        show(fill(remark, _LINE_CHARS))
    show(f"\nInput{f' (saved as {printable(str(saved))})' if saved else ''}:")
    show(_shortened(finding.input, _MAX_INPUT_LINES if saved else len(finding.input)))
    show(f"Expected: {' '.join(finding.expected)}")
    show(f"Actual:   {' '.join(finding.actual) or '(nothing)'}")
    if finding.stderr and not (finding.cause and finding.location):
        show(f"Standard error:\n{_shortened(finding.stderr, _MAX_STDERR_LINES)}")
    show(f"Fits groups: {', '.join(map(str, finding.groups))}")
    show(f"Reproduce: {again}")
    if clues := clues_of(finding):
        show()
    for label, words in clues:
        show(
            fill(f"{label}: {words}", _LINE_CHARS, subsequent_indent="    ", break_on_hyphens=False)
        )
    if finding.near_miss:
        show(_shortened(finding.near_miss, _MAX_NEAR_MISS_LINES))
    if (at := wrong_case(finding)) is not None:
        show(f"\nWhy {f'case {at + 1} has' if len(cases) > 1 else 'it has'} that answer:")
        show(indented(as_text(explain(cases[at]))))


def causes_of(solution: Solution, finding: Finding) -> list[tuple[str, str]]:
    """What went wrong in the program and where, each with its label."""
    cause, line = finding.cause, finding.location or _how_to_locate(solution, finding)
    if finding.way in NOT_AN_ANSWER and not cause:
        stray = stray_token(finding.actual, finding.expected)
        cause = None if stray is None else f"it prints `{finding.actual[stray]}`"
    label = "Line" if finding.location_is_certain or not finding.location else "Stopped at"
    return [(name, words) for name, words in (("Cause", cause), (label, line)) if words]


def clues_of(finding: Finding) -> list[tuple[str, str]]:
    """What other cases show about the bug, each with its label. The near miss comes last."""
    clues = {
        "Hint": finding.hint and hint_text(finding.hint),
        "Boundary": finding.boundary,
        "Near miss": finding.near_miss and f"It is right if {finding.near_miss_change}:",
    }
    return [(label, words) for label, words in clues.items() if words]


def _how_to_locate(solution: Solution, finding: Finding) -> str | None:
    ended_badly = (Verdict.RUNTIME_ERROR, Verdict.TIME_LIMIT, Verdict.UNDEFINED)
    if finding.verdict not in ended_badly or finding.interrupted:
        return None
    if solution.language is None:
        return "Not known. Name the source and not the program, or run this input in a debugger."
    return "Not known. Run this input in a debugger."


def remarks_on(finding: Finding) -> list[str]:
    cases, remarks = parse(finding.input), list[str]()
    mines = max(len(case.thresholds) for case in cases)
    if finding.verdict == Verdict.UNDEFINED:
        remarks.append(
            "A build with extra checks found this. The usual build may print the right answer "
            "here, and still crash or answer wrongly on another machine."
        )
    if finding.location and not finding.location_is_certain:
        remarks.append("The endless loop is around that line, or around a call that leads to it.")
    if finding.flaky:
        remarks.append(
            f"The failure comes and goes: on this input it showed in {finding.frequency}. Look for "
            "random numbers, variables without a value, or an order that is not fixed."
        )
    if mines < finding.original_mines:
        remarks.append(f"Shrunk from {finding.original_mines} mines to {mines}.")
    if finding.warning:
        remarks.append(printable(finding.warning))
    if finding.interrupted:
        remarks.append("Interrupted: this is the smallest failure so far.")
    elif len(cases) > 1 and not finding.flaky:
        remarks.append(
            f"The failure needs {len(cases)} cases in one file: look for state that is left over, "
            "input that is not read to its end, or a limit on the case count."
        )
    return remarks


def wrong_case(finding: Finding) -> int | None:
    """The first case that got a wrong answer, if it is the algorithm that went wrong."""
    if finding.verdict != Verdict.WRONG_ANSWER or finding.cause or finding.way.endswith("-output"):
        return None
    pairs = zip(finding.expected, finding.actual, strict=False)
    return next((at for at, (expected, actual) in enumerate(pairs) if expected != actual), None)


def warnings_of(outcome: Outcome) -> list[str]:
    return [printable(f"{x.path}:{x.line}: {x.text}") for x in outcome.warnings]


def show_warnings(outcome: Outcome) -> None:
    for warning in warnings_of(outcome):
        show(f"  The compiler warns: {warning}")


def what_was_tried(outcome: Outcome) -> str:
    """It completes "no failure in ..."."""
    coverage = outcome.coverage
    text = f"{counted(coverage.cases, 'case')} of up to {counted(coverage.most_mines, 'mine')}"
    text += f" from {len(coverage.families)} families" if len(coverage.families) > 1 else ""
    text += f" ({counted(coverage.runs, 'run')}, {coverage.search_s:.1f} s)."
    if coverage.checked_cases and not outcome.findings:
        text += (
            f" All ran in the usual build, and {coverage.checked_cases:,} of up to "
            f"{counted(coverage.checked_most_mines, 'mine')} also in the checked build."
        )
    elif has_checked_build(outcome.solution) and not outcome.findings:
        text += " They ran in the usual build."
    if coverage.slow_files:
        slow = counted(coverage.slow_files, "file")
        text += f" On {slow} it was too slow in sum, but did not hang."
    return text


def tell_suspected_hang(solution: Solution, hang: Failure, limit_s: float) -> None:
    """The author can start on it while the full limit is still running."""
    name = printable(solution.name)
    tell(f"{name} seems to hang on this input; confirming that for {limit_s:g} s:")
    tell(_shortened(format_cases(hang.cases), _MAX_INPUT_LINES))


def _shortened(text: str, most: int) -> str:
    """The first half of the allowed lines, and the last quarter."""
    lines, head, tail = text.splitlines(), most // 2, most // 4
    if len(lines) > most:
        lines[head:-tail] = [f"... {len(lines) - head - tail} more lines ..."]
    return indented("\n".join(lines))


def activity_of(search: Search) -> str:
    """What a search is doing now, in the words of its progress line."""
    if shrinking := search.shrinking:
        mines = sum(len(case.thresholds) for case in shrinking[0].cases)
        return f"shrinking a failure, now {counted(mines, 'mine')}"
    return f"{counted(search.coverage.cases, 'case')} tried" if search.coverage.runs else "starting"
