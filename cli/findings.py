"""A finding as `fuzz` and `shrink` show it."""

from collections.abc import Sequence
from pathlib import Path
from textwrap import fill

from ..diagnosis.hints import hint_text
from ..explain.explanation import explain
from ..explain.words import as_text
from ..fuzz.finding import Finding
from ..fuzz.searching import Search
from ..judge.failure import Failure
from ..judge.verdicts import Verdict
from ..problem.case import Case
from ..problem.errors import printable
from ..problem.text import counted, format_cases
from ..submissions.solution import Solution
from ..validate.reading import parse
from .output import show, tell
from .running import indented
from .verdicts import name_of

_MAX_INPUT_LINES = 70
_MAX_NEAR_MISS_LINES = 24
_MAX_STDERR_LINES = 20
_WAYS = {
    "false-impossible": "wrong answer: Impossible! for a possible case",
    "false-possible": "wrong answer: a price for an impossible case",
    "price-too-high": "wrong answer: the price is too high",
    "price-too-low": "wrong answer: the price is too low",
    "malformed-output": "malformed output: neither a whole number nor Impossible!",
    "missing-output": "malformed output: too few answers",
    "extra-output": "malformed output: too many answers",
    "time-limit": "hang: no end within the time limit",
}


def way_of(finding: Finding) -> str:
    return _WAYS.get(finding.way) or finding.way.replace(finding.verdict, name_of(finding.verdict))


def show_finding(solution: Solution, finding: Finding, saved: Path | None, again: str) -> None:
    """`again` is a command that shows the failure once more."""
    cases = parse(finding.input)
    show(f"{printable(solution.name)}: {way_of(finding)}")
    for remark in _remarks(finding, cases):
        show(remark)
    show(f"\nInput{f' (saved as {printable(str(saved))})' if saved else ''}:")
    show(_shortened(finding.input, _MAX_INPUT_LINES if saved else len(finding.input)))
    show(f"Expected: {' '.join(finding.expected)}")
    show(f"Actual:   {' '.join(finding.actual) or '(nothing)'}")
    if finding.stderr:
        show(f"Standard error:\n{_shortened(finding.stderr, _MAX_STDERR_LINES)}")
    show(f"Fits groups: {', '.join(map(str, finding.groups))}")
    show(f"Reproduce: {again}")
    if clues := clues_of(solution, finding):
        show()
    for label, words in clues:
        show(fill(f"{label}: {words}", 100, subsequent_indent="    ", break_on_hyphens=False))
    if finding.near_miss:
        show(_shortened(finding.near_miss, _MAX_NEAR_MISS_LINES))
    at = telling_case(finding)
    show(f"\nWhy {f'case {at + 1} has' if len(cases) > 1 else 'it has'} that answer:")
    show(indented(as_text(explain(cases[at]))))


def clues_of(solution: Solution, finding: Finding) -> list[tuple[str, str]]:
    """What is known about the bug, each with its label. The near miss comes last."""
    clues = {
        "Line": finding.location or _how_to_locate(solution, finding),
        "Hint": finding.hint and hint_text(finding.hint),
        "Boundary": finding.boundary,
        "Near miss": finding.near_miss and f"It is right if {finding.near_miss_change}:",
    }
    return [(label, words) for label, words in clues.items() if words]


def _how_to_locate(solution: Solution, finding: Finding) -> str | None:
    if finding.verdict not in (Verdict.RUNTIME_ERROR, Verdict.TIME_LIMIT) or finding.interrupted:
        return None
    if solution.language in ("c", "cpp"):
        return "Not known. Add --sanitize, or run this input under gdb and type `backtrace`."
    if solution.language is None:
        return "Not known. Name the source and not the program, or run this input in a debugger."
    return "Not known. Run this input in a debugger, and interrupt it if it does not end."


def tell_suspected_hang(solution: Solution, hang: Failure, limit_s: float) -> None:
    """The author can start on it while the full limit is still running."""
    name = printable(solution.name)
    tell(f"{name} seems to hang on this input; confirming that for {limit_s:g} s:")
    tell(_shortened(format_cases(hang.cases), _MAX_INPUT_LINES))


def _remarks(finding: Finding, cases: Sequence[Case]) -> list[str]:
    mines = max(len(case.thresholds) for case in cases)
    remarks = [
        (mines < finding.original_mines, f"Shrunk from {finding.original_mines} mines to {mines}."),
        (finding.flaky, "Flaky: it failed on this input, but does not fail every time."),
        (bool(finding.warning), printable(finding.warning or "")),
        (finding.interrupted, "Interrupted: this is the smallest failure so far."),
        (
            len(cases) > 1 and not finding.flaky and not finding.interrupted,
            f"The failure needs {len(cases)} cases in one file: look for state that is left over, "
            "input that is not read to its end, or a limit on the case count.",
        ),
    ]
    return [words for applies, words in remarks if applies]


def telling_case(finding: Finding) -> int:
    """The first whose answer is wrong; or the last, if the output does not tell."""
    pairs = zip(finding.expected, finding.actual, strict=False)
    wrong = [at for at, (expected, actual) in enumerate(pairs) if expected != actual]
    return (
        wrong[0] if wrong and finding.verdict == Verdict.WRONG_ANSWER else len(finding.expected) - 1
    )


def _shortened(text: str, most: int) -> str:
    lines = text.splitlines()
    if len(lines) > most:
        lines[most // 2 : -(most // 4)] = [
            f"... {len(lines) - most // 2 - most // 4} more lines ..."
        ]
    return indented("\n".join(lines))


def activity_of(search: Search) -> str:
    """For a progress line."""
    if shrinking := search.shrinking:
        mines = sum(len(case.thresholds) for case in shrinking[0].cases)
        return f"shrinking a failure, now {counted(mines, 'mine')}"
    return f"{counted(search.coverage.cases, 'case')} tried" if search.coverage.runs else "starting"
