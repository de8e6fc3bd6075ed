"""Finding the row of a sheet that belongs to a student or an input.

A row is known by the key in its record, by its ID and by its name. Any of them may be missing or
changed: an old book has no record, a later attempt has another name, and a spreadsheet drops an
ID's leading zeros. So the ways of matching are tried from the surest on, and a way counts only
where it pairs exactly one row with exactly one entry.
"""

import re
import unicodedata
from collections.abc import Callable, Hashable, Sequence
from typing import NamedTuple

from .cells import number_in, plain
from .record import RecordedSheet, print_of
from .sheet import Row


class Identity(NamedTuple):
    key: str
    """The hash that the record holds; empty for a row that has none."""
    name: str
    id: str = ""


class Match(NamedTuple):
    row: Row | None = None
    rivals: Sequence[Row] = ()
    """Several rows fit equally well, so none of them may be changed."""
    lookalike: Row | None = None
    """No row fits, but this one may be the same student's."""


def _by_key_and_name(identity: Identity) -> Hashable:
    return identity.key and (identity.key, identity.name)


def _by_key(identity: Identity) -> Hashable:
    return identity.key


def _by_id_and_name(identity: Identity) -> Hashable:
    return identity.id and (print_of(identity.id), identity.name)


def _by_id(identity: Identity) -> Hashable:
    return identity.id


def _by_name(identity: Identity) -> Hashable:
    return identity.name


def _by_id_as_a_number(identity: Identity) -> Hashable:
    return print_of(identity.id)


def _by_name_as_a_number(identity: Identity) -> Hashable:
    return print_of(identity.name)


_WAYS: Sequence[Callable[[Identity], Hashable]] = (
    *(_by_key_and_name, _by_key, _by_id_and_name, _by_id, _by_name),
    *(_by_id_as_a_number, _by_name_as_a_number),
)
"""Each gives what must be equal, or an empty text where it does not apply."""


def match_rows(
    table: RecordedSheet, wanted: Sequence[Identity], name_column: str, id_column: str = ""
) -> list[Match]:
    """Return a match for each wanted identity, in their order."""
    free = _identities_in(table, name_column, id_column)
    wanted = [Identity(key, plain(name), plain(number)) for key, name, number in wanted]
    found: dict[int, Row] = {}
    rivals: dict[int, list[Row]] = {}
    for way in _WAYS:
        for indices, rows in _pairings(way, wanted, found, free):
            if len(indices) == len(rows) == 1:
                found[indices[0]] = rows[0]
                del free[rows[0]]
            else:
                for index in indices:
                    rivals.setdefault(index, rows)
    outlines = {_outline(identity.name): row for row, identity in free.items() if not identity.id}
    matches: list[Match] = []
    for index, identity in enumerate(wanted):
        still_free = [row for row in rivals.get(index, ()) if row in free]
        if index in found:
            matches.append(Match(found[index]))
        elif still_free:
            matches.append(Match(rivals=still_free))
        else:
            outline = _outline(identity.name)
            matches.append(Match(lookalike=outlines.get(outline) if outline else None))
    return matches


def _pairings(
    way: Callable[[Identity], Hashable],
    wanted: Sequence[Identity],
    found: dict[int, Row],
    free: dict[Row, Identity],
) -> list[tuple[list[int], list[Row]]]:
    """Group the entries and the rows that are still unmatched, and that this way finds equal."""
    rows: dict[Hashable, list[Row]] = {}
    for row, identity in free.items():
        rows.setdefault(way(identity), []).append(row)
    seekers: dict[Hashable, list[int]] = {}
    for index, identity in enumerate(wanted):
        value = way(identity)
        if value and value in rows and index not in found:
            seekers.setdefault(value, []).append(index)
    return [(indices, rows[value]) for value, indices in seekers.items()]


def _identities_in(table: RecordedSheet, name_column: str, id_column: str) -> dict[Row, Identity]:
    identities: dict[Row, Identity] = {}
    for row in table.sheet.rows:
        record = table.records.get(row)
        name = plain(table.sheet.get(row, name_column))
        number = plain(table.sheet.get(row, id_column)) if id_column else ""
        if (
            record
            and number_in(name) is not None
            and record.ours.get(name_column) == print_of(name)
        ):
            name = ""  # `429` may be what is left of `0429`, so only the key can tell
        identities[row] = Identity(record.facts["key"] if record else "", name, number)
    return identities


def _outline(name: str) -> str:
    """Return what is left of a name without its folder, suffix, case and letters beyond ASCII."""
    stem = unicodedata.normalize("NFC", name).rpartition("/")[2].partition(".")[0]
    return re.sub("[^\0-\x7f]", "?", stem).lower()
