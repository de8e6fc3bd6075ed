"""A finding as `fuzz` and `shrink` show it."""

import shlex
from collections.abc import Sequence
from pathlib import Path

from ..explain.figures import explain
from ..explain.words import as_text
from ..fuzz.finding import Finding
from ..fuzz.hints import hint_text
from ..fuzz.searching import Search
from ..judge.settings import Settings
from ..judge.verdicts import Verdict
from ..problem.case import Case
from ..problem.errors import printable
from ..problem.text import counted
from ..submissions.solution import Solution
from ..validate.reading import parse
from .output import show
from .running import indented
from .verdicts import name_of

_MAX_INPUT_LINES = 70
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


def show_finding(solution: str, finding: Finding, saved: Path | None, again: str) -> None:
    """`again` is a command that shows the failure once more."""
    cases = parse(finding.input)
    way = _WAYS.get(finding.way) or finding.way.replace(finding.verdict, name_of(finding.verdict))
    show(f"{solution}: {way}")
    for remark in _remarks(finding, cases):
        show(remark)
    show(f"\nInput{f' (saved as {saved})' if saved else ''}:")
    show(_shortened(finding.input, _MAX_INPUT_LINES if saved else len(finding.input)))
    show(f"Expected: {' '.join(finding.expected)}")
    show(f"Actual:   {' '.join(finding.actual) or '(nothing)'}")
    if finding.stderr:
        show(f"Standard error:\n{_shortened(finding.stderr, _MAX_STDERR_LINES)}")
    show(f"Fits groups: {', '.join(map(str, finding.groups))}")
    show(f"Reproduce: {again}")
    if finding.hint:
        show(f"Hint: {hint_text(finding.hint)}")
    at = _telling_case(finding)
    show(f"\nWhy {f'case {at + 1} has' if len(cases) > 1 else 'it has'} that answer:")
    show(indented(as_text(explain(cases[at]))))


def _remarks(finding: Finding, cases: Sequence[Case]) -> list[str]:
    mines = max(len(case.thresholds) for case in cases)
    remarks = [
        (mines < finding.original_mines, f"Shrunk from {finding.original_mines} mines to {mines}."),
        (finding.flaky, "Flaky: it failed on this input, but does not fail every time."),
        (finding.interrupted, "Interrupted: this is the smallest failure so far."),
        (
            len(cases) > 1 and not finding.flaky and not finding.interrupted,
            f"The failure needs {len(cases)} cases in one file: look for state that is left over, "
            "input that is not read to its end, or a limit on the case count.",
        ),
    ]
    return [words for applies, words in remarks if applies]


def _telling_case(finding: Finding) -> int:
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


def command_again(file: str, solution: Solution, settings: Settings) -> str:
    named = (f"./{x}" if x.startswith("-") and x != "-" else x for x in (file, solution.name))
    words = ["schneewittchen", "shrink", *named, *["--submission"] * solution.is_whole]
    usual = Settings()
    for option, value, default in (
        ("--time-limit", settings.time_s, usual.time_s),
        ("--memory-limit", settings.memory_mib, usual.memory_mib),
        ("--output-limit", settings.output_mib, usual.output_mib),
    ):
        words += [option, str(value)] if value != default else []
    for option, given in (("--flags", settings.flags), ("--add-flags", settings.added_flags)):
        for language, flags in given.items():
            words += [option, f"{language}={shlex.join(flags)}"]
    words += ["--sanitize"] * settings.sanitize + ["--sandbox"] * settings.sandbox
    return printable(shlex.join(words))


def activity_of(search: Search) -> str:
    """For a progress line."""
    if shrinking := search.shrinking:
        mines = sum(len(case.thresholds) for case in shrinking[0].cases)
        return f"shrinking a failure, now {counted(mines, 'mine')}"
    return f"{counted(search.coverage.cases, 'case')} tried" if search.coverage.runs else "starting"
