"""A fault in an input file, and how it reads."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from ..problem.errors import Error, spelled_out

MAX_DIAGNOSTICS = 25
"""The most faults of a report. Later ones mostly follow from the earlier."""
_CONTEXT_CHARS = 50
"""The characters shown on each side of a fault, which fit a usual terminal."""


@dataclass(frozen=True, slots=True)
class Diagnostic:
    """One fault. Lines, columns and cases count from 1; a column is one character."""

    rule: str
    line: int
    column: int
    case: int | None
    value: str
    """What was found."""
    expected: str
    message: str
    excerpt: str
    """The line, escaped and shortened, and under it a caret."""


class Line(NamedTuple):
    number: int
    text: str


def fault(
    rule: str, line: Line, column: int, found: str, value: str, expected: str, case: int | None
) -> Diagnostic:
    """`found` says what is wrong; `{}` in it stands for the value."""
    shown = spelled_out(value, 60)
    message = f"{found.replace('{}', shown)}; expected {expected}"
    excerpt = _excerpt(line.text, column - 1)
    return Diagnostic(
        rule=rule,
        line=line.number,
        column=column,
        case=case,
        value=shown,
        expected=expected,
        message=message,
        excerpt=excerpt,
    )


def quoting(found: Diagnostic, line: str) -> Diagnostic:
    """The fault, shown on this form of its line."""
    return replace(found, excerpt=_excerpt(line, found.column - 1))


def _excerpt(text: str, index: int) -> str:
    start = max(0, index - _CONTEXT_CHARS)
    before = ("..." if start else "") + spelled_out(text[start:index])
    after = spelled_out(text[index : index + _CONTEXT_CHARS + 1], _CONTEXT_CHARS)
    return f"{before}{after}\n{' ' * len(before)}^"


def render(name: str, diagnostics: Sequence[Diagnostic]) -> str:
    """The diagnostics as a compiler would print them."""
    lines: list[str] = []
    for found in diagnostics:
        case = f"case {found.case}: " if found.case else ""
        place = f"{spelled_out(name)}:{found.line}:{found.column}"
        text, caret = found.excerpt.split("\n")
        lines += [
            f"{place}: error[{found.rule}]: {case}{found.message}",
            f"{found.line:>6} | {text}",
            f"{'':>6} | {caret}",
        ]
    if len(diagnostics) >= MAX_DIAGNOSTICS:
        lines.append(f"{spelled_out(name)}: stopped after {MAX_DIAGNOSTICS} faults")
    return "\n".join(lines)


class InvalidInputError(Error):
    """An input breaks the rules of the task. `diagnostics` says where."""

    def __init__(self, name: str, diagnostics: Sequence[Diagnostic]) -> None:
        super().__init__(name, diagnostics)
        self.diagnostics = tuple(diagnostics)

    def __str__(self) -> str:
        return render(self.args[0], self.diagnostics)
