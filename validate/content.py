"""What a file says, line by line: every fault that no way of reading forgives."""

import re
from contextlib import suppress
from itertools import islice

from ..problem import limits
from ..problem.case import Case, Mineral
from ..problem.groups import Group
from ..problem.limits import ENTRY, MAX_DANGEROUS, SAFE, Limit
from ..problem.text import IMPOSSIBLE, counted
from .diagnostic import Diagnostic
from .promises import CaseRows, check_promises
from .scanner import MAX_TOKENS, Row, Scanner, StopScanning, rows_of
from .tree import Track, check_tree

_HEADER_WIDTH = 2
"""The numbers on a case's first line: `n m`."""
_TRACK_WIDTH = 2
"""The numbers on a track's line: `u v`."""
_SHOP_WIDTH = 3
"""The numbers on a mineral's line: `c s p`."""


def content_faults(text: str, group: Group | None) -> tuple[list[Diagnostic], list[int]]:
    """The faults, and the line on which each case starts."""
    scanner = Scanner(text)
    starts: list[int] = []
    with suppress(StopScanning):
        count = _case_count(scanner, list(islice(rows_of(text), limits.CASES.high + 1)))
        for scanner.case in range(1, count + 1):
            header = scanner.take(f"the line 'n m' of case {scanner.case} of {count}")
            starts.append(header.line.number)
            _check_case(scanner, header, group)
        scanner.case = None
        if extra := scanner.next_row():
            expected = f"the end of the file after {counted(count, 'case')}"
            scanner.report("trailing-data", extra, 0, "more data, starting with '{}'", expected)
    return scanner.faults, starts


def _case_count(scanner: Scanner, head: list[Row]) -> int:
    row = scanner.take("the case count t")
    expected = "the case count t alone on the first line"
    if _looks_like_answers(head):
        scanner.report("answers-file", row, 0, "this looks like a file of answers", "an input file")
        raise StopScanning
    if re.search(r"[^\W\d_]{2}|^\s*[#%/]", row.line.text) and not row.tokens[0].isdigit():
        scanner.report("title-line", row, 0, "a title or comment, starting with '{}'", expected)
        row = scanner.take(expected)
    if len(row.tokens) == _HEADER_WIDTH and all(map(str.isdigit, row.tokens)):
        found = "the line with t is missing: the file starts with a case's 'n m'"
        scanner.report("missing-case-count", row, 0, found, expected)
        raise StopScanning
    (count,) = _required(scanner, row, (limits.CASES,), "the case count t")
    return count


def _looks_like_answers(head: list[Row]) -> bool:
    lines = [" ".join(row.tokens) for row in head]
    if not all(line == IMPOSSIBLE or line.isdigit() for line in lines):
        return False
    return len(lines) > 1 or lines == [IMPOSSIBLE]


def _required(scanner: Scanner, row: Row, fields: tuple[Limit, ...], what: str) -> list[int]:
    """Read counts that the rest of the file depends on. Stop unless they can be used."""
    if not _has_width(scanner, row, len(fields), what):
        raise StopScanning
    for index, limit in enumerate(fields):
        scanner.number(row, index, limit)
    if not all(re.fullmatch(r"\+?0{0,9}[1-9][0-9]{0,3}", token) for token in row.tokens):
        raise StopScanning
    return [int(token) for token in row.tokens]


def _has_width(
    scanner: Scanner, row: Row, width: int, what: str, neighbours: tuple[int, ...] = ()
) -> bool:
    """Check how many values a row has. Stop if that suggests a lost or added line."""
    actual = len(row.tokens)
    if actual == width:
        return True
    rule = "too-few-numbers" if actual < width else "too-many-numbers"
    found = f"the line has {counted(actual, 'value')}"
    if actual == MAX_TOKENS:
        found += " or more"
    if re.search("[,;]", row.line.text):
        rule, found = "separator", "the line has commas or semicolons, not only spaces"
    elif actual in neighbours:
        found += " (is a line missing or added above?)"
    scanner.report(rule, row, min(actual, width), found, f"{counted(width, 'number')} for {what}")
    if actual in neighbours:
        raise StopScanning
    return False


def _check_case(scanner: Scanner, header: Row, group: Group | None) -> None:
    mines, minerals = _required(scanner, header, (limits.MINES, limits.MINERALS), "'n m'")
    rows = CaseRows(header, [], [], [])
    thresholds = _read_mines(scanner, rows.mines, mines, minerals)
    tracks = _read_tracks(scanner, rows.tracks, mines, minerals)
    is_tree = check_tree(scanner, tracks, rows.mines)
    shop = _read_shop(scanner, rows.minerals, minerals)
    if group:
        pairs = tuple((track.start, track.end) for track in tracks)
        check_promises(scanner, group, Case(thresholds, (), pairs, shop), rows, is_tree=is_tree)


def _read_mines(scanner: Scanner, rows: list[Row], mines: int, minerals: int) -> tuple[int, ...]:
    thresholds: list[int] = []
    dangerous = 0
    for mine in range(mines):
        row = scanner.take(f"the line of mine {mine}")
        rows.append(row)
        neighbours = (_TRACK_WIDTH,) if mine == mines - 1 else ()
        readable = _has_width(scanner, row, minerals + 1, f"mine {mine}", neighbours)
        thresholds.append(_read_mine(scanner, row, mine) if readable else SAFE)
        dangerous += thresholds[-1] != SAFE
        if thresholds[-1] != SAFE and dangerous == MAX_DANGEROUS + 1:
            found = f"mine {mine} is dangerous mine number {dangerous}"
            scanner.report("too-many-dangerous", row, 0, found, f"at most {MAX_DANGEROUS}")
    return tuple(thresholds)


def _read_mine(scanner: Scanner, row: Row, mine: int) -> int:
    owner = f" of mine {mine}"
    threshold = scanner.number(row, 0, limits.THRESHOLD, owner)
    if threshold is None:
        threshold = SAFE
    if mine == ENTRY and threshold != SAFE:
        found = "the entry has the threshold {}"
        scanner.report("dangerous-entry", row, 0, found, f"{SAFE}, as the entry is safe")
        threshold = SAFE
    for index in range(1, len(row.tokens)):
        if scanner.number(row, index, limits.STOCK, owner) and threshold != SAFE:
            found = f"dangerous mine {mine} holds {{}} of mineral {index - 1}"
            scanner.report("dangerous-stock", row, index, found, "0")
    return threshold


def _read_tracks(scanner: Scanner, rows: list[Row], mines: int, minerals: int) -> list[Track]:
    """The tracks that could be read."""
    tracks: list[Track] = []
    limit = Limit("track end", "mine", 0, mines - 1)
    for index in range(mines - 1):
        what = f"track {index + 1} of {mines - 1}"
        row = scanner.take(what)
        rows.append(row)
        neighbours: tuple[int, ...] = ()
        if index == 0:
            neighbours += (minerals + 1,)
        if index == mines - 2:
            neighbours += (_SHOP_WIDTH,)
        if _has_width(scanner, row, _TRACK_WIDTH, what, neighbours):
            start, end = scanner.number(row, 0, limit), scanner.number(row, 1, limit)
            if start is not None and end is not None:
                tracks.append(Track(start, end, row))
    return tracks


def _read_shop(scanner: Scanner, rows: list[Row], minerals: int) -> tuple[Mineral, ...]:
    shop: list[Mineral] = []
    for mineral in range(minerals):
        what = f"'c s p' of mineral {mineral}"
        row = scanner.take(what)
        rows.append(row)
        values = [0, 0, 0]
        neighbours = (_TRACK_WIDTH,) if mineral in (0, minerals - 1) else ()
        if _has_width(scanner, row, _SHOP_WIDTH, what, neighbours):
            for index, limit in enumerate((limits.DEMAND, limits.SUPPLY, limits.PRICE)):
                values[index] = scanner.number(row, index, limit, f" of mineral {mineral}") or 0
        shop.append(Mineral(*values))
    return tuple(shop)
