"""One cell of a CSV file: its quotes, its number, and text that no spreadsheet runs."""

import re
import unicodedata
from decimal import Decimal

from ..problem.errors import printable

QUOTED = re.compile(r' *"((?:[^"]++|"")*+)"')
"""A cell in quotes. Some people type a space after the separator."""
SEPARATORS = ",;\t"
_FORMULA = re.compile(r"(^|[,;])(?=[\s\"]*[-=+@\uff1d\uff0b\uff0d\uff20])")
"""A spreadsheet runs a cell that starts with such a sign; the last four are in full width. A
spreadsheet that expects the other separator starts a new cell there, whatever the quotes say."""
_GUARD = re.compile(r"(^|[,;])'(?=[\s\"]*[-=+@\uff1d\uff0b\uff0d\uff20])")
_NUMBER = re.compile(r"(?:'|=\")?([-+]?[0-9]{1,20}(?:[.,][0-9]{1,20})?(?:[Ee][-+][0-9]{1,2})?)\"?")
"""`60`, `60,00` or `6.0E+01`, also behind the marks that make a spreadsheet keep it as text."""
_ESCAPED = ("Cc", "Cs", "Zl", "Zp")
"""Control characters, bytes that were no text, and line breaks. Any other may be part of a name."""


def as_text(text: str) -> str:
    """Make somebody's text into a cell that no spreadsheet runs."""
    shown = ""
    for character in text:
        shown += printable(character) if unicodedata.category(character) in _ESCAPED else character
    return _FORMULA.sub(r"\1'", shown)


def plain(cell: str) -> str:
    """Return a cell without what saving may add or drop: outer spaces, and our `'`."""
    return _GUARD.sub(r"\1", unicodedata.normalize("NFC", cell.strip()))


def number_in(cell: str) -> Decimal | None:
    found = _NUMBER.fullmatch(unicodedata.normalize("NFKC", plain(cell)))
    return Decimal(found[1].replace(",", ".")) if found else None


def number_text(number: Decimal | int) -> str:
    """Write a number with no needless zeros."""
    return f"{Decimal(number).normalize():f}"


def unquoted(written: str) -> str:
    found = QUOTED.match(written)
    if found is None:
        return written
    return found[1].replace('""', '"') + written[found.end() :]


def quoted(cell: str, separator: str, *, always: bool = False) -> str:
    if always or any(mark in cell for mark in f'"\r\n{SEPARATORS}{separator}'):
        return '"' + cell.replace('"', '""') + '"'
    return cell
