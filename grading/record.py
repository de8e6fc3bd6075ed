"""The record in a row of a sheet, which tells the staff's edits from what we wrote.

The record is one cell of the row, so it goes wherever the row goes. It holds a print of every cell
as we last wrote it: a number as it is, and other text as a short hash. A cell that no longer fits
its print is an edit, and is never written again.

An edit must still be known if a later run happens to agree with it. So the record also notes the
staff's value, as in `test5=0>10`: the run gave 0, and the staff wrote 10. The cell is ours again
only when the staff change it to what the run gave.
"""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field

from ..problem.errors import Error
from ..submissions.solution import digest_of
from .cells import number_in, number_text, plain
from .sheet import Row, Sheet

RECORD = "judge_record"
"""The heading of the record's column."""
_VERSION = 1
_RECORD = re.compile(r"v([0-9]{1,4})((?: \w+=[\w.#+>-]*)+)", re.ASCII)
"""It has no separator or quote in it, and no spreadsheet takes it for a number or a date."""
_START_OF_A_RECORD = re.compile(r"v[0-9]+ _key=")
_HASH_CHARS = 8
"""One edit in four billion goes unseen, and two of 1,000 students share a key once in 8,000."""


def short_hash(*parts: str | bytes) -> str:
    return digest_of(*parts)[:_HASH_CHARS]


def print_of(cell: str) -> str:
    """Return what stays the same about a cell, however a spreadsheet saves it."""
    number = number_in(cell)
    if number is not None:
        return number_text(number)
    text = plain(cell)
    return f"#{short_hash(text.encode(errors='backslashreplace'))}" if text else ""


@dataclass
class Record:
    facts: dict[str, str] = field(default_factory=dict[str, str])
    """What no cell shows. `key` tells whose row it is."""
    ours: dict[str, str] = field(default_factory=dict[str, str])
    """The print of what we last wrote or would have written, by `name_in_record`."""
    theirs: dict[str, str] = field(default_factory=dict[str, str])
    """The print of each cell that we have seen edited."""

    def __str__(self) -> str:
        words = [f"v{_VERSION}", f"_key={self.facts['key']}"]
        for name, value in sorted(self.facts.items()):
            if value and name != "key":
                words.append(f"_{name}={value}")
        for name in sorted(self.ours.keys() | self.theirs.keys()):
            if name in self.theirs:
                words.append(f"{name}={self.ours.get(name, '')}>{self.theirs[name]}")
            elif self.ours[name]:
                words.append(f"{name}={self.ours[name]}")
        return " ".join(words)


def name_in_record(column: str) -> str:
    """Return our own headings as they are, and a hash for one that is a solution's name."""
    if re.fullmatch("[a-z][a-z0-9_]*", column):
        return column
    return f"C{short_hash(column.encode(errors='backslashreplace'))}"


def _record_in(sheet: Sheet, row: Row) -> Record | None:
    found = _RECORD.match(sheet.get(row, RECORD).strip())
    if found is None:
        return None
    if int(found[1]) > _VERSION:
        raise Error(
            f"{sheet.path} has format version {found[1]}; upgrade schneewittchen to read it"
        )
    record = Record()
    for word in found[2].split():
        name, _, value = word.partition("=")
        if name.startswith("_"):
            record.facts[name[1:]] = value
            continue
        record.ours[name], is_edited, theirs = value.partition(">")
        if is_edited:
            record.theirs[name] = theirs
    return record if "key" in record.facts else None


class RecordedSheet:
    """A sheet with the records of its rows."""

    def __init__(self, sheet: Sheet, texts: Iterable[str] = ()) -> None:
        """`texts` are names that this run will write. They help to tell the code page."""
        self.sheet = sheet
        self.records: dict[Row, Record] = {}
        self.unwritable: dict[str, None] = {}
        """The texts that had to be spelled out, since the sheet's encoding may lack them."""
        known = {print_of(text) for text in texts}
        recorded_columns: set[str] = set()
        for row in sheet.rows:
            record = _record_in(sheet, row)
            self._require_in_place(row)
            if record:
                self.records[row] = record
                known.update(record.ours.values())
                recorded_columns.update(record.ours)
        self._recorded_columns = recorded_columns
        sheet.learn_code_page(lambda text: print_of(text) in known)

    def was_removed(self, column: str) -> bool:
        """Tell whether the staff took the column out. That is an edit too, so it stays out."""
        return name_in_record(column) in self._recorded_columns and not self.sheet.has(column)

    def add_columns(self, columns: Iterable[str]) -> None:
        for column in columns:
            if not self.was_removed(column):
                self.sheet.add_column(column)

    def _require_in_place(self, row: Row) -> None:
        """Refuse a sheet in which a row has slipped, or a stray quote has joined two rows."""
        records = sum(len(_START_OF_A_RECORD.findall(cell)) for cell in row.cells)
        expected = 1 if _START_OF_A_RECORD.search(self.sheet.get(row, RECORD)) else 0
        if records > expected:
            raise Error(
                f"in row {row.number} of {self.sheet.path}, a record stands outside the column "
                f"{RECORD}; look for a stray separator or quote, or a changed heading"
            )


class RowWriter:
    """Writes the cells of one row, except those that the staff have edited."""

    def __init__(self, table: RecordedSheet, row: Row) -> None:
        self._table, self._sheet, self.row = table, table.sheet, row
        self.had_record = row in table.records
        self.record = table.records.get(row) or Record()

    def get(self, column: str) -> str:
        """Return a cell. For a column that was removed, return the print of our last value."""
        if self._table.was_removed(column):
            return self.last_written(column)
        return self._sheet.get(self.row, column)

    def last_written(self, column: str) -> str:
        return self.record.ours.get(name_in_record(column), "")

    def is_edited(self, column: str) -> bool:
        if self._table.was_removed(column):
            return False
        return self.is_old_edit(column) or print_of(self.get(column)) != self.last_written(column)

    def is_old_edit(self, column: str) -> bool:
        """Tell whether an earlier run has seen the cell edited, and as it is now."""
        return self.record.theirs.get(name_in_record(column)) == print_of(self.get(column))

    def take_as_ours(self, column: str) -> None:
        """Count the cell as no edit, whatever the record says."""
        self.record.ours[name_in_record(column)] = print_of(self.get(column))
        self.record.theirs.pop(name_in_record(column), None)

    def take_as_edited(self, column: str) -> None:
        self.record.theirs[name_in_record(column)] = print_of(self.get(column))

    def put(self, column: str, text: str) -> None:
        """Write a cell, unless it is edited or already says the same."""
        name, writable = name_in_record(column), self._sheet.writable(text)
        if self.is_edited(column):
            self.take_as_edited(column)
        else:
            self.record.theirs.pop(name, None)
            is_new = print_of(self.get(column)) != print_of(writable)
            if is_new and not self._table.was_removed(column):
                self._sheet.put(self.row, column, text)
                if writable != text:
                    self._table.unwritable[text] = None
        self.record.ours[name] = print_of(writable)

    def save(self, key: str) -> None:
        """Write the record. Any text that the staff have put into its cell stays behind it."""
        self.record.facts["key"] = key
        self._table.records[self.row] = self.record
        old = self._sheet.get(self.row, RECORD).strip()
        found = _RECORD.match(old)
        if found:
            rest = old[found.end() :]
        else:
            rest = f" / {_START_OF_A_RECORD.sub('', old)}" if old else ""
        if f"{self.record}{rest}" != old:
            self._sheet.put(self.row, RECORD, f"{self.record}{rest}")
