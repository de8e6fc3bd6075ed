"""The five scoring groups, their promises and their points."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from .case import Case, dangerous_mines
from .errors import Error, printable
from .limits import MAX_DANGEROUS, MINES, SUPPLY
from .regions import heads_of, levels_of


class Group(NamedTuple):
    number: int
    name: str
    public_points: int
    hidden_points: int
    path_only: bool = False
    max_mines: int = MINES.high
    max_dangerous: int = MAX_DANGEROUS
    max_level: int = MAX_DANGEROUS
    """The most dangerous mines on one mine's way to the entry, itself included."""
    max_supply: int = 0

    def __str__(self) -> str:
        return f"{self.number} ({self.name})"


GROUPS = (
    Group(
        1, "path", public_points=20, hidden_points=0, path_only=True, max_dangerous=1, max_level=1
    ),
    Group(2, "single-danger", public_points=15, hidden_points=5, max_level=1),
    Group(3, "small", public_points=20, hidden_points=5, max_mines=30),
    Group(4, "no-shop", public_points=15, hidden_points=5),
    Group(5, "full", public_points=10, hidden_points=5, max_supply=SUPPLY.high),
)
FULL = GROUPS[-1]

# The groups that allow a fork, nested dangerous mines, the most mines, and an open shop.
BRANCHED = tuple(group for group in GROUPS if not group.path_only)
NESTED = tuple(group for group in GROUPS if group.max_level > 1)
LARGE = tuple(group for group in GROUPS if group.max_mines == MINES.high)
LARGE_BRANCHED = tuple(group for group in LARGE if group in BRANCHED)
SHOP = tuple(group for group in GROUPS if group.max_supply)


class Breach(NamedTuple):
    """A broken promise, and the index of the mine, track or mineral that breaks it."""

    promise: str
    at: int


def group_named(name: int | str) -> Group:
    for group in GROUPS:
        if str(name) in (str(group.number), group.name):
            return group
    known = ", ".join(map(str, GROUPS))
    raise Error(f"there is no group '{printable(str(name), 40)}'; the groups are {known}")


def number_breaches(group: Group, case: Case) -> Iterator[Breach]:
    """The promises that can be checked even if the tracks are no tree."""
    for index, mineral in enumerate(case.minerals):
        if mineral.supply > group.max_supply:
            yield Breach("supply", index)
    if len(case.thresholds) > group.max_mines:
        yield Breach("mines", 0)
    if group.max_dangerous < MAX_DANGEROUS:
        dangerous = dangerous_mines(case)
        if len(dangerous) > group.max_dangerous:
            yield Breach("dangerous", dangerous[group.max_dangerous])


def tree_breaches(group: Group, case: Case) -> Iterator[Breach]:
    if group.path_only:
        reached: set[int] = set()
        for index, (_, parent) in enumerate(case.tracks):
            if parent in reached:
                yield Breach("path", index)
                break
            reached.add(parent)
    if group.max_level < group.max_dangerous:
        for mine, level in levels_of(heads_of(case)[1]).items():
            if level == group.max_level + 1:
                yield Breach("nesting", mine)


def fits(group: Group, case: Case) -> bool:
    return not any(number_breaches(group, case)) and not any(tree_breaches(group, case))


def includes(wide: Group, narrow: Group) -> bool:
    """Whether every case of the narrow group keeps the promises of the wide one."""
    bounds = ("max_mines", "max_dangerous", "max_level", "max_supply")
    return wide.path_only <= narrow.path_only and all(
        getattr(wide, name) >= getattr(narrow, name) for name in bounds
    )


def groups_fitting(cases: Sequence[Case]) -> tuple[Group, ...]:
    return tuple(group for group in GROUPS if all(fits(group, case) for case in cases))


def promises_of(group: Group) -> list[str]:
    """The group's promises in words, for a statement."""
    promises = [
        (group.path_only, "the tracks form a path with the entry at one end"),
        (group.max_mines < MINES.high, f"there are at most {group.max_mines} mines"),
        (group.max_dangerous < MAX_DANGEROUS, f"at most {group.max_dangerous} mine is dangerous"),
        (
            group.max_level < group.max_dangerous,
            f"at most {group.max_level} dangerous mine lies on any mine's way to the entry, "
            "that mine included",
        ),
        (group.max_supply == 0, "the shop is sold out"),
    ]
    return [words for holds, words in promises if holds]
