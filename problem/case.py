"""One case of the task."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from .limits import ENTRY, SAFE

SMALL_MINES = 10
"""A case with no more mines can be worked out by hand, and any working solution is quick on it."""

Answer: TypeAlias = int | None
"""The least price rounded down, or None where the demands cannot be met."""


class Mineral(NamedTuple):
    """How much of a mineral is needed, and how much the shop sells at what price."""

    demand: int
    supply: int
    price: int


@dataclass(frozen=True, slots=True)
class Case:
    """A case exactly as a file states it, numbering and order of tracks included."""

    thresholds: tuple[int, ...]
    """The threshold of each mine. A safe mine has -1."""
    stocks: tuple[tuple[int, ...], ...]
    """`stocks[mine][mineral]`."""
    tracks: tuple[tuple[int, int], ...]
    """Pairs `(u, v)`: `v` is the next mine on the way from `u` to the entry."""
    minerals: tuple[Mineral, ...]


def need_of(mineral: Mineral) -> int:
    """What must come from the mines even if the shop is bought empty."""
    return mineral.demand - mineral.supply if mineral.demand > mineral.supply else 0


def dangerous_mines(case: Case) -> list[int]:
    return [mine for mine, threshold in enumerate(case.thresholds) if threshold != SAFE]


def parents_of(case: Case) -> list[int]:
    """For each mine, the next one on its way to the entry. For the entry, that is the entry."""
    parents = [ENTRY] * len(case.thresholds)
    for mine, parent in case.tracks:
        parents[mine] = parent
    return parents


def children_of(case: Case) -> list[list[int]]:
    """The mines whose track leads to each mine, in the order of the tracks."""
    children: list[list[int]] = [[] for _ in case.thresholds]
    for mine, parent in case.tracks:
        children[parent].append(mine)
    return children


def top_down(children: list[list[int]], top: int = ENTRY) -> list[int]:
    """The mines at and below `top`, each after its parent."""
    order = [top]
    for mine in order:
        order += children[mine]
    return order


def depths_of(case: Case) -> list[int]:
    """The number of tracks between each mine and the entry."""
    parents, depths = parents_of(case), [0] * len(case.thresholds)
    for mine in top_down(children_of(case))[1:]:
        depths[mine] = depths[parents[mine]] + 1
    return depths


def renumbered(case: Case, order: Sequence[int]) -> Case:
    """The same case, with mine `order[k]` now numbered `k`. The tracks keep their order."""
    number = {mine: index for index, mine in enumerate(order)}
    return Case(
        tuple(case.thresholds[mine] for mine in order),
        tuple(case.stocks[mine] for mine in order),
        tuple((number[u], number[v]) for u, v in case.tracks),
        case.minerals,
    )


def without_mines(case: Case, gone: Collection[int]) -> Case:
    """Remove mines and attach their children further up. The others keep their order."""
    gone, parents = set(gone), parents_of(case)
    for mine in top_down(children_of(case)):
        if parents[mine] in gone:
            parents[mine] = parents[parents[mine]]
    kept = [mine for mine in range(len(parents)) if mine not in gone]
    number = {mine: index for index, mine in enumerate(kept)}
    return Case(
        tuple(case.thresholds[mine] for mine in kept),
        tuple(case.stocks[mine] for mine in kept),
        tuple((number[u], number[parents[u]]) for u, _ in case.tracks if u not in gone),
        case.minerals,
    )
