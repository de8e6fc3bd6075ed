"""Regions: each safe mine merged into the nearest dangerous mine above it, or the entry."""

from collections.abc import Sequence
from operator import itemgetter
from typing import NamedTuple

from .case import Case, dangerous_mines, parents_of
from .limits import ENTRY


class Regions(NamedTuple):
    """Parallel sequences. Region 0 is the entry's, and a region comes after its parent."""

    heads: Sequence[int]
    """The mine at the top of each region."""
    parents: Sequence[int]
    levels: Sequence[int]
    """The number of dangerous mines from the region to the entry, its own included."""
    thresholds: Sequence[int]
    stocks: Sequence[Sequence[int]]


def chain_ends(links: Sequence[int]) -> Sequence[int]:
    """Where each index ends up when links are followed until one points at itself.

    Each round doubles the distance covered, so the loop over mines runs inside `itemgetter`.
    """
    ends: tuple[int, ...] = tuple(links)
    for _ in range((len(ends) - 1).bit_length()):
        further: tuple[int, ...] = itemgetter(*ends)(ends)
        if further == ends:
            break
        ends = further
    return ends


def heads_of(case: Case) -> tuple[Sequence[int], dict[int, int]]:
    """The head of every mine's region, and the head above each dangerous mine."""
    links = parents_of(case)
    exits = {mine: links[mine] for mine in dangerous_mines(case)}
    if not exits:
        return [ENTRY] * len(links), {}
    for mine in exits:
        links[mine] = mine
    heads = chain_ends(links)
    return heads, {mine: heads[parent] for mine, parent in exits.items()}


def levels_of(above: dict[int, int]) -> dict[int, int]:
    """The level of each head, the entry first and each head after the one above it."""
    levels, order = {ENTRY: 0}, [ENTRY]
    for head in order:
        for mine, parent in above.items():
            if parent == head:
                levels[mine] = levels[head] + 1
                order.append(mine)
    return levels


def regions_of(case: Case) -> Regions:
    head_of, above = heads_of(case)
    levels = levels_of(above)
    heads = list(levels)
    rows: dict[int, list[tuple[int, ...]]] = {head: [] for head in heads}
    for head, stock in zip(head_of, case.stocks, strict=True):
        rows[head].append(stock)
    return Regions(
        heads,
        [heads.index(above.get(head, ENTRY)) for head in heads],
        list(levels.values()),
        [case.thresholds[head] for head in heads],
        [list(map(sum, zip(*rows[head], strict=True))) for head in heads],
    )


def passed_on(amount: int, threshold: int) -> int:
    """What leaves a dangerous mine, in a unit so fine that halving leaves no remainder."""
    return (amount if amount < threshold else threshold) >> 1


def inflows_of(regions: Regions, unit: int) -> list[int]:
    """The most stock, of all minerals together, that can come up to each region's head."""
    _, parents, _, thresholds, stocks = regions
    coming = [sum(stock) * unit for stock in stocks]
    for region in range(len(parents) - 1, 0, -1):
        coming[parents[region]] += passed_on(coming[region], thresholds[region] * unit)
    return coming
