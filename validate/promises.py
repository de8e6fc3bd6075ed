"""Where in a file a group's promise is broken."""

from itertools import chain
from typing import NamedTuple

from ..problem.case import Case
from ..problem.groups import Group, number_breaches, tree_breaches
from .scanner import Row, Scanner


class CaseRows(NamedTuple):
    header: Row
    mines: list[Row]
    tracks: list[Row]
    minerals: list[Row]


def check_promises(
    scanner: Scanner, group: Group, case: Case, rows: CaseRows, *, is_tree: bool
) -> None:
    of_tree = tree_breaches(group, case) if is_tree else ()
    for promise, at in chain(number_breaches(group, case), of_tree):
        match promise:
            case "mines":
                row, index, found = rows.header, 0, "the mine count is {}"
                expected = f"n <= {group.max_mines}"
            case "supply":
                row, index, found = rows.minerals[at], 1, f"the supply of mineral {at} is {{}}"
                expected = str(group.max_supply)
            case "dangerous":
                row, index, found = rows.mines[at], 0, f"mine {at} is one dangerous mine too many"
                expected = f"at most {group.max_dangerous}"
            case "nesting":
                row, index, found = rows.mines[at], 0, f"dangerous mine {at} lies below another"
                expected = f"at most {group.max_level} on any way to the entry"
            case _:
                row, index, found = rows.tracks[at], 1, "a second track leads to mine {}"
                expected = "a path with the entry at one end"
        scanner.report(f"group-{promise}", row, index, found, f"{expected} in group {group}")
