"""Tables as CSV files that people go on working in. Writing one again loses none of their work."""

import csv
import io
import re
import unicodedata
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from ..problem.errors import Error, printable
from ..problem.files import write_atomically
from ..submissions.encodings import text_of

Row = Mapping[str, str]

_FORMULA = re.compile(r"\s*[-=+@\uff1d\uff0b\uff0d\uff20]")
"""A spreadsheet runs a cell that starts so. The last four are the same signs in full width."""
_ESCAPED = ("Cc", "Cs", "Zl", "Zp")
"""Control characters, bytes that were no text, and line breaks. Any other may be part of a name."""


class Sheet(NamedTuple):
    heading: list[str]
    rows: list[list[str]]
    delimiter: str = ","


def as_text(text: str) -> str:
    """A cell that no spreadsheet runs."""
    shown = "".join(printable(x) if unicodedata.category(x) in _ESCAPED else x for x in text)
    return f"'{shown}" if _FORMULA.match(shown) else shown


def read_sheet(path: Path, columns: Sequence[str], *, force: bool) -> Sheet:
    """An earlier sheet, however a spreadsheet has saved it. It is known by having these columns."""
    if not path.resolve().parent.is_dir():
        raise Error(f"cannot write {path}: there is no folder {path.parent}")
    if path.exists() and not path.is_file():
        raise Error(f"cannot write {path}: it is not a regular file")
    text = text_of(path.read_bytes()) if path.exists() and not force else ""
    if not text.strip():
        return Sheet([], [])
    for delimiter in ",;\t":
        try:
            heading, *rows = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter)
        except csv.Error:
            continue
        if set(columns) <= set(heading):
            return Sheet(heading, rows, delimiter)
    raise Error(f"{path} exists and holds something else; choose another name, or add --force")


def write_sheet(
    path: Path,
    old: Sheet,
    rows: Sequence[Row],
    keys_of: Callable[[Row], Sequence[str]],
    merged: Callable[[Row, Row], Row] = lambda _old, new: new,
) -> None:
    """Each row updates the old one with the first of its keys that any has, or else is added.

    All other rows and columns stay. `merged` gives the cells to write into an old row.
    """
    width = max(map(len, [old.heading, *old.rows]))  # a column may have no heading
    heading = old.heading + [""] * (width - len(old.heading))
    heading += dict.fromkeys(name for row in rows for name in row if name not in old.heading)
    table = [cells + [""] * (len(heading) - len(cells)) for cells in old.rows]
    known = [dict(zip(reversed(heading), reversed(cells), strict=True)) for cells in table]
    places = {key: at for at, row in reversed(list(enumerate(known))) for key in keys_of(row)}
    taken: set[int] = set()
    for row in rows:
        at = next((places[x] for x in keys_of(row) if x in places and places[x] not in taken), None)
        if at is None:
            table.append([row.get(name, "") for name in heading])
            continue
        taken.add(at)
        for name, cell in merged(known[at], row).items():
            table[at][heading.index(name)] = cell
    text = io.StringIO()
    csv.writer(text, delimiter=old.delimiter).writerows([heading, *table])
    # Without the byte-order mark, Excel would read UTF-8 as a code page.
    write_atomically(
        path, text.getvalue().encode("ascii" if text.getvalue().isascii() else "utf-8-sig")
    )
