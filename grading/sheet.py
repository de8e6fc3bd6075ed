"""A table in a CSV file that people go on working in.

Python's `csv` module reads values and writes them anew, in its own quoting and line ends. Here each
cell is kept as it was written, so a sheet that is read and saved has the same bytes, and `put`
changes the bytes of one cell alone. Rows above the headings, such as a title, are never touched.

A spreadsheet that expects semicolons opens a file of commas with each row in one column, and saves
it like that, with the user's own columns after it. Such a row is unwrapped when it is read, and
wrapped again if it changes.
"""

import re
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from ..problem.errors import Error
from ..problem.files import keep_copy, write_atomically
from ..problem.system import locked
from ..problem.text import joined
from .cells import QUOTED, SEPARATORS, number_in, quoted, unquoted
from .encoding import Encoding

_MAX_TITLE_ROWS = 50
"""The headings are looked for in this many rows, so that any other large file is refused fast."""
_MAX_BYTES = 256 * 2**20
"""A hacking round of 20,000 inputs and 1,000 solutions is smaller."""
_LINE_END = re.compile(r"\r*\n|\r|")
_END_OF_FILE_MARK = "\x1a"
"""Old Windows programs end a file with it."""


class Columns(NamedTuple):
    """The headings of one kind of table."""

    title: str
    required: Sequence[str]
    """Every release wrote these, so they tell the table from any other file."""
    last: Sequence[str]
    """Those in which a release may have ended its heading."""


@dataclass(eq=False)
class Row:
    cells: list[str]
    """As they are written, with their quotes."""
    end: str
    number: int = 0
    """From 1, as a spreadsheet counts."""
    written: str | None = None
    """The whole row as it stands in the file, until a cell is changed."""
    beside: str = ""
    """If the row is wrapped into one column: the columns after that one."""

    @property
    def is_blank(self) -> bool:
        return not any(unquoted(cell).strip() for cell in self.cells)


class Sheet:
    def __init__(self, path: Path, data: bytes, columns: Columns) -> None:
        self.path, self._encoding = path, Encoding(data)
        try:
            text = self._encoding.decode(data)
        except UnicodeDecodeError as error:
            raise Error(f"{path} is damaged: it is no whole text in {error.encoding}") from error
        self._ending = text[len(text.rstrip(_END_OF_FILE_MARK)) :]
        text = text.removesuffix(self._ending)
        if text.strip():
            self._separator, self._outer, heading_index = _layout_of(path, text, columns)
        else:
            self._separator, self._outer, heading_index = ",", None, 0
        rows = list(_rows_in(text, self._outer or self._separator))
        if not text.strip():
            rows.insert(0, Row([], "\r\n"))
        self._above, self._heading = rows[:heading_index], rows[heading_index]
        self.rows = rows[heading_index + 1 :]
        self._below: list[Row] = []
        while self.rows and self.rows[-1].is_blank:
            self._below.insert(0, self.rows.pop())
        for row in (self._heading, *self.rows):
            self._unwrap(row)
            self._require_whole(row)
        self._width = max(len(row.cells) for row in (self._heading, *self.rows))
        self._quotes_all = bool(text) and all(map(QUOTED.match, self._heading.cells or [""]))
        self._places: dict[str, int] = {}
        self._loose_places: dict[str, int] = {}
        self._read_heading()

    def headings_besides(self, columns: Sequence[str]) -> list[str]:
        """Return the headings of all other columns."""
        places = {self._place(column) for column in columns}
        return [name for name, place in self._places.items() if place not in places]

    def learn_code_page(self, is_known: Callable[[str], bool]) -> None:
        """`is_known` tells whether we wrote a text, or are about to."""
        cells = (unquoted(cell) for row in (self._heading, *self.rows) for cell in row.cells)
        self._encoding.learn(cells, is_known)
        self._read_heading()

    def writable(self, text: str) -> str:
        """Return the text as it reads after `put`, which spells out what the encoding lacks."""
        return self._encoding.read(self._encoding.to_store(text))

    def has(self, column: str) -> bool:
        return self._place(column) is not None

    def get(self, row: Row, column: str) -> str:
        place = self._place(column)
        if place is None or place >= len(row.cells):
            return ""
        return self._encoding.read(unquoted(row.cells[place]))

    def put(self, row: Row, column: str, text: str) -> None:
        """Set a cell. A column that is missing is added after all others."""
        self._put_at(row, self.add_column(column), text)

    def add_column(self, column: str) -> int:
        """Add a column unless it is there, and return its place."""
        place = self._place(column)
        if place is None:
            place = self._places[self.writable(column)] = self._width
            self._width += 1
            self._put_at(self._heading, place, column)
        return place

    def add_row(self) -> Row:
        last = self.rows[-1] if self.rows else self._heading
        line_end = self._heading.end or "\r\n"
        last.end = last.end or line_end
        self.rows.append(Row([""] * self._width, line_end, last.number + 1))
        return self.rows[-1]

    def to_bytes(self) -> bytes:
        lines: list[str] = []
        for row in (*self._above, self._heading, *self.rows, *self._below):
            line = row.written
            if line is None:
                padding = [""] * (self._width - len(row.cells))
                line = self._separator.join(row.cells + padding)
                if self._outer:
                    needs_quotes = '"' in line or self._outer in line
                    line = (quoted(line, self._outer) if needs_quotes else line) + row.beside
            lines.append(line + row.end)
        return self._encoding.encode("".join(lines) + self._ending)

    def _place(self, column: str) -> int | None:
        place = self._places.get(column)
        if place is None:
            place = self._places.get(self.writable(column))
        if place is None and re.fullmatch("[a-z0-9_]+", column):  # one of ours, and no file's name
            place = self._loose_places.get(_loosely(column))
        return place

    def _read_heading(self) -> None:
        self._places, self._loose_places = {}, {}
        for place, cell in enumerate(self._heading.cells):
            name = self._encoding.read(unquoted(cell))
            self._places.setdefault(name, place)
            self._loose_places.setdefault(_loosely(name), place)

    def _put_at(self, row: Row, place: int, text: str) -> None:
        row.cells += [""] * (place + 1 - len(row.cells))
        stored = self._encoding.to_store(text)
        had_quotes = self._quotes_all or QUOTED.match(row.cells[place]) is not None
        if had_quotes or number_in(text) is None or self._separator in text:
            stored = quoted(stored, self._separator, always=had_quotes)
        row.cells[place], row.written = stored, None

    def _unwrap(self, row: Row) -> None:
        if self._outer is None:
            return
        inner, *beside = row.cells
        inner, taken = unquoted(inner), 0
        while inner.count('"') % 2 and taken < len(beside):  # a note was split at its semicolon
            inner += self._outer + unquoted(beside[taken])
            beside[taken] = ""
            taken += 1
        row.beside = "".join(self._outer + cell for cell in beside)
        inner_rows = list(_rows_in(inner, self._separator))
        row.cells = inner_rows[0].cells if inner_rows else []
        is_shifted = len(row.cells) > len(self._heading.cells)
        if len(inner_rows) > 1 or is_shifted:
            raise Error(
                f"{self.path} was saved with each row in one column, and that has damaged row "
                f"{row.number}; split the column in your spreadsheet, and mend that row"
            )

    def _require_whole(self, row: Row) -> None:
        for cell in row.cells:
            if cell.lstrip(" ").startswith('"') and not QUOTED.match(cell):
                raise Error(f"{self.path} has a quote in row {row.number} that is never closed")


def _loosely(heading: str) -> str:
    return re.sub(r"[\s_\ufeff-]", "", heading).casefold()


def _rows_in(text: str, separator: str) -> Iterator[Row]:
    cell_pattern = re.compile(f"(?:{QUOTED.pattern})?[^{re.escape(separator)}\r\n]*")
    position = number = 0
    while position < len(text):
        start, cells = position, list[str]()
        while cell := cell_pattern.match(text, position):
            cells.append(cell[0])
            position = cell.end()
            if not text.startswith(separator, position):
                break
            position += 1
        end = _LINE_END.match(text, position)
        assert end  # the pattern also fits the end of the text
        number += 1
        yield Row(cells, end[0], number, text[start:position])
        position = end.end()


def _layout_of(path: Path, text: str, columns: Columns) -> tuple[str, str | None, int]:
    """Find the separator, the outer one if rows are wrapped, and the index of the headings."""
    required = {_loosely(name) for name in columns.required}
    last = {_loosely(name) for name in columns.last}
    for outer in SEPARATORS:
        for row in islice(_rows_in(text, outer), _MAX_TITLE_ROWS):
            for separator in SEPARATORS.replace(outer, ""):
                names = [_loosely(name) for name in unquoted(row.cells[0]).split(separator)]
                if not required <= set(names):
                    continue
                has_columns_beside = len(row.cells) > 1 and names[-1] in last
                if has_columns_beside or _has_a_row_in_quotes(text, outer, separator, row):
                    return separator, outer, row.number - 1
    for separator in f"{SEPARATORS}|":
        for row in islice(_rows_in(text, separator), _MAX_TITLE_ROWS):
            names = [_loosely(unquoted(cell)) for cell in row.cells]
            if required <= set(names):
                return separator, None, row.number - 1
    if text.startswith(("PK\x03\x04", "\udcd0\udccf")):
        raise Error(f"{path} is a workbook and no CSV file; save it as CSV, or choose another name")
    raise Error(
        f"{path} exists and holds something else: a {columns.title} has the headings "
        f"{joined(columns.required)}, and a platform's own sheet cannot serve as one. "
        "Choose another name"
    )


def _has_a_row_in_quotes(text: str, outer: str, separator: str, heading: Row) -> bool:
    separators = heading.cells[0].count(separator)
    for row in islice(_rows_in(text, outer), heading.number - 1, None):
        whole = QUOTED.match(row.cells[0])
        if whole and whole.end() == len(row.cells[0]) and whole[1].count(separator) >= separators:
            return True
    return False


def _bytes_at(path: Path) -> bytes:
    if not path.resolve().parent.is_dir():
        raise Error(f"cannot write {path}: there is no folder {path.parent}")
    if not path.exists():
        return b""
    if not path.is_file():
        raise Error(f"cannot write {path}: it is not a regular file")
    if path.stat().st_size > _MAX_BYTES:
        raise Error(f"{path} holds more than {_MAX_BYTES >> 20} MiB; choose another name")
    return path.read_bytes()


def read_sheet(path: Path, columns: Columns, *, force: bool) -> Sheet:
    """Read the sheet at the path. It is empty if there is none, or if `force` starts anew."""
    data = _bytes_at(path)
    return Sheet(path, b"" if force else data, columns)


@dataclass
class OpenSheet:
    sheet: Sheet
    copy: Path | None = None
    """Where the file that `force` replaced is kept. It is known once the sheet is closed."""


@contextmanager
def open_sheet(path: Path, columns: Columns, *, force: bool) -> Generator[OpenSheet, None, None]:
    """Read a sheet and save it afterwards, while other runs that want to do so wait."""
    _bytes_at(path)  # the lock needs the folder
    with locked(path.resolve().parent, wait=True):
        before = _bytes_at(path)
        opened = OpenSheet(Sheet(path, b"" if force else before, columns))
        yield opened
        after = opened.sheet.to_bytes()
        if after != before:
            if force and before:
                opened.copy = keep_copy(path)
            write_atomically(path, after)
