"""Lines and numbers with their positions, and the faults of a single number."""

import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from ..problem.limits import Limit
from .diagnostic import MAX_DIAGNOSTICS, Diagnostic, Line, fault
from .saving import SPACES

_TOKEN = re.compile(f"[^{SPACES}\n]+")
_PLAIN_INTEGER = re.compile("0|-?[1-9][0-9]{0,19}")
MAX_TOKENS = 100
"""The most numbers that are read of a line. A valid one has far fewer."""
_SPELLING_RULES = (
    ("nul-byte", "\0", "holds a NUL byte", "digits only"),
    ("non-ascii", "[^\0-\x7f]", "holds a character that is not ASCII", "the digits 0 to 9"),
    ("plus-sign", r"^\+(?=[0-9]+$)", "has a plus sign", "digits only"),
    ("negative-zero", "^-0+$", "is a negative zero", "0"),
    ("leading-zero", "^-?0[0-9]+$", "has a leading zero", "none"),
    ("number-too-long", "^-?[0-9]+$", "has too many digits", "a number within the limits"),
    ("not-an-integer", "(?!^-[0-9])[^0-9]", "is not a whole number", "digits only"),
)


class StopScanning(Exception):  # noqa: N818 (a signal, like StopIteration)
    """Nothing after this point can be placed with confidence."""


class Row(NamedTuple):
    """A line that is not blank."""

    line: Line
    tokens: list[str]


class Scanner:
    """Hands out the rows of a text, and collects the faults found in them."""

    def __init__(self, text: str) -> None:
        self.faults: list[Diagnostic] = []
        self.case: int | None = None
        self._rows = rows_of(text)
        self._text = text

    def next_row(self) -> Row | None:
        return next(self._rows, None)

    def take(self, what: str) -> Row:
        if row := self.next_row():
            return row
        last = self._text.rpartition("\n")[2]
        end = Row(Line(self._text.count("\n") + 1, last), [])
        self.report("unexpected-end", end, len(last), "the file ends here", what)
        raise StopScanning

    def report(
        self, rule: str, row: Row, index: int, found: str, expected: str, shift: int = 0
    ) -> None:
        """Note a fault at a row's token, or at its end if it has no such token."""
        match = next(islice(_TOKEN.finditer(row.line.text), index, None), None)
        start, value = (match.start(), match[0]) if match else (len(row.line.text), "")
        column = start + shift + 1
        self.faults.append(fault(rule, row.line, column, found, value, expected, self.case))
        if len(self.faults) >= MAX_DIAGNOSTICS:
            raise StopScanning

    def number(self, row: Row, index: int, limit: Limit, owner: str = "") -> int | None:
        """The token's value, or None after reporting why it has none within the limit."""
        token = row.tokens[index]
        plain = _PLAIN_INTEGER.fullmatch(token)
        if plain and limit.low <= int(token) <= limit.high:
            return int(token)
        subject = f"the {limit.name}{owner}"
        if plain:
            rule = limit.name.replace(" ", "-") + "-range"
            bounds = f"{limit.low} <= {limit.symbol} <= {limit.high}"
            self.report(rule, row, index, subject + " is {}", bounds)
            return None
        for rule, pattern, found, expected in _SPELLING_RULES:
            if match := re.search(pattern, token):
                self.report(rule, row, index, f"{subject} '{{}}' {found}", expected, match.start())
                break
        return None


def rows_of(text: str) -> Iterator[Row]:
    number, counted_to = 1, 0
    for match in re.finditer(f"[^{SPACES}\n].*", text):
        start = text.rfind("\n", 0, match.start()) + 1
        number += text.count("\n", counted_to, start)
        counted_to = start
        tokens = [token[0] for token in islice(_TOKEN.finditer(match[0]), MAX_TOKENS)]
        yield Row(Line(number, text[start : match.end()]), tokens)
