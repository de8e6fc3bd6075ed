"""A finding as plain text, the same for the commands and for `check`."""

from collections.abc import Sequence
from pathlib import Path
from textwrap import fill, indent

from ..explain.explanation import explain
from ..explain.words import as_text
from ..problem.errors import printable
from ..problem.text import format_cases
from ..submissions.solution import Solution
from .finding import Finding
from .sentences import (
    causes_of,
    clues_of,
    heading_of,
    input_outline,
    is_large,
    remarks_on,
    wrong_case,
)

_MAX_STDERR_LINES = 20
"""This holds a traceback. What a program prints beyond it is mostly a debugging log."""
_LINE_CHARS = 100
"""Sentences are wrapped at this width, which fits a usual terminal."""


def wrapped(text: str) -> str:
    return fill(text, _LINE_CHARS, subsequent_indent="    ", break_on_hyphens=False)


def case_text(name: str, finding: Finding, saved: Path | None) -> str:
    """Write up the part of a finding that is known as soon as it is shrunk."""
    label = f"Input (saved as {printable(str(saved))}):" if saved else "Input:"
    if saved and is_large(finding):
        shown_input = f"{label}\n{wrapped(f'    {input_outline(finding)}.')}"
    else:
        shown_input = f"{label}\n{_indented(format_cases(finding.cases))}"
    return (
        f"{printable(name)}: {heading_of(finding)}\n\n{shown_input}\n"
        f"Expected: {' '.join(finding.expected)}\n"
        f"Actual:   {' '.join(finding.actual) or '(nothing)'}"
    )


def explanation_text(
    solution: Solution | None, finding: Finding, commands: Sequence[tuple[str, str]] = ()
) -> str:
    """Write up the rest of it. `commands` are those that the author may run, each with a label."""
    lines = [f"{label}: {words}" for label, words in causes_of(solution, finding)]
    if finding.stderr and not (finding.cause.reason and finding.cause.location):
        lines.append(f"Standard error:\n{_shortened(finding.stderr)}")
    lines += [fill(remark, _LINE_CHARS) for remark in remarks_on(finding)]
    lines += [f"{label}: {command}" for label, command in commands]
    clues = clues_of(finding)
    if clues:
        lines += ["", *(wrapped(f"{label}: {words}") for label, words in clues)]
    at = wrong_case(finding)
    if at is not None:
        which = f"case {at + 1}" if len(finding.cases) > 1 else "it"
        lines += ["", f"Why {which} has that answer:"]
        lines.append(_indented(as_text(explain(finding.cases[at]), brief=True)))
    return "\n".join(lines)


def _indented(text: str) -> str:
    return indent(text.rstrip("\n"), "    ")


def _shortened(text: str) -> str:
    """Keep the first half of the allowed lines, and the last quarter."""
    lines, head, tail = text.splitlines(), _MAX_STDERR_LINES // 2, _MAX_STDERR_LINES // 4
    if len(lines) > _MAX_STDERR_LINES:
        lines[head:-tail] = [f"... {len(lines) - head - tail} more lines ..."]
    return _indented("\n".join(lines))
