"""The table of a hacking round: a row for each input, and a column for each solution.

It is kept like the grade book. Rows, columns and cells of the staff's stay, and so do the verdicts
of solutions that this run did not judge, as long as the input is the same.
"""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from ..judge.judging import Report
from ..judge.run_result import Verdict
from .cells import as_text, plain
from .hacking import Checked, Hack
from .matching import Identity, match_rows
from .record import RECORD, RecordedSheet, RowWriter, name_in_record, print_of, short_hash
from .sheet import Columns, open_sheet, read_sheet

_OWN = ("file", "valid", "reason", "note", "fits", "same_as", "breaks")
_COLUMNS = Columns("table of hacks", ("file", "valid", "breaks"), last=(RECORD,))
_VERDICTS = {verdict.value for verdict in Verdict}
_FAILURES = _VERDICTS - {Verdict.ACCEPTED.value}


class TableUpdate(NamedTuple):
    path: Path
    changed: Sequence[tuple[str, str, str]]
    """Each input whose `breaks` has changed, with that before and after."""
    unmatched: Sequence[str]
    """The inputs that have several rows, of which none was changed."""
    unwritable: Sequence[str]
    copy: Path | None


def require_room_for_table(path: Path, *, force: bool) -> None:
    """Check before a long run that its results can be entered afterwards."""
    RecordedSheet(read_sheet(path, _COLUMNS, force=force))


def write_table(
    path: Path, top: Path, hacks: Sequence[Hack], reports: Sequence[Report], *, force: bool = False
) -> TableUpdate:
    """Enter a round, whose inputs lie in or below `top`."""
    columns = {report.solution.name: _column_of(report.solution.name) for report in reports}
    wanted = [Identity(_key_of(hack.input, top), as_text(hack.input.name)) for hack in hacks]
    changed: list[tuple[str, str, str]] = []
    unmatched: list[str] = []
    with open_sheet(path, _COLUMNS, force=force) as opened:
        sheet = opened.sheet
        table = RecordedSheet(sheet, [*columns.values(), *(identity.name for identity in wanted)])
        matches = match_rows(table, wanted, "file")
        columns = _as_in_the_table(columns, sheet.headings_besides([*_OWN, RECORD]))
        table.add_columns([*_OWN, *columns.values(), RECORD])
        others = sheet.headings_besides([*_OWN, RECORD])
        for hack, identity, match in zip(hacks, wanted, matches, strict=True):
            if match.rivals:
                unmatched.append(hack.input.name)
                continue
            row = RowWriter(table, match.row or sheet.add_row())
            before = row.get("breaks")
            _enter(row, hack, columns, others)
            row.save(identity.key)
            if match.row and print_of(before) != print_of(row.get("breaks")):
                changed.append((hack.input.name, before, row.get("breaks")))
    return TableUpdate(path, changed, unmatched, list(table.unwritable), opened.copy)


def _key_of(checked: Checked, top: Path) -> str:
    """Return a hash that stays the same if the round is moved, but tells two rounds apart."""
    below = checked.name.removeprefix(f"{top}/") if checked.name != str(top) else top.name
    return short_hash(below, checked.test.digest if checked.test else checked.reason)


def _as_in_the_table(columns: dict[str, str], headings: Sequence[str]) -> dict[str, str]:
    """Give a solution the column that it has under another spelling of its path."""
    by_place = {os.path.realpath(plain(name)): name for name in headings if "\0" not in name}
    taken, found = set(columns.values()), dict(columns)
    for name, column in columns.items():
        heading = by_place.get(os.path.realpath(name))
        if column not in headings and heading and heading not in taken:
            found[name] = heading
            taken.add(heading)
    return found


def _column_of(solution: str) -> str:
    """Return a solution's heading, which must be none of ours."""
    return f"./{solution}" if solution in (*_OWN, RECORD) else as_text(solution)


def _enter(row: RowWriter, hack: Hack, columns: dict[str, str], others: Sequence[str]) -> None:
    """`others` are the headings of all solutions and of the staff's own columns."""
    checked = hack.input
    cells = {
        "file": as_text(checked.name),
        "valid": "no" if checked.diagnostics else "yes",
        "reason": as_text(checked.reason),
        "note": checked.note or "",
        "fits": " ".join(str(group.number) for group in checked.fits),
        "same_as": as_text(checked.same_as or ""),
    }
    if not row.had_record:
        for column in _OWN:
            if column != "note" or row.get(column) == cells[column]:
                row.take_as_ours(column)
    for column, text in cells.items():
        row.put(column, text)
    digest = short_hash(checked.test.digest if checked.test else "")
    is_other_input = row.record.facts.get("input", digest) != digest
    row.record.facts["input"] = digest
    verdicts = {columns[name]: result.verdict.value for name, result in hack.results.items()}
    if is_other_input:
        for column in others:
            if plain(row.get(column)) in _VERDICTS:
                _put_verdict(row, column, "")
    for column, verdict in verdicts.items():
        _put_verdict(row, column, verdict)
    row.put("breaks", str(sum(plain(row.get(column)) in _FAILURES for column in others)))


def _put_verdict(row: RowWriter, column: str, verdict: str) -> None:
    """Most verdicts are `accepted`. The record leaves those out, or it would outgrow a cell."""
    name, cell = name_in_record(column), plain(row.get(column))
    is_unrecorded = name not in row.record.ours and name not in row.record.theirs
    if is_unrecorded and (cell == Verdict.ACCEPTED or (cell in _VERDICTS and not row.had_record)):
        row.take_as_ours(column)
    row.put(column, verdict)
    if verdict == Verdict.ACCEPTED and name not in row.record.theirs:
        del row.record.ours[name]
