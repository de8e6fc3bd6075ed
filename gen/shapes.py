"""Shapes of the tree. Each gives every mine's parent, and a parent comes before its children."""

from collections.abc import Callable
from functools import cache
from typing import TypeAlias

from ..problem.limits import ENTRY, MAX_DANGEROUS
from .dice import Dice

Shape: TypeAlias = Callable[[Dice, int], list[int]]


def path(_: Dice, mines: int) -> list[int]:
    return [ENTRY, *range(mines - 1)]


def star(_: Dice, mines: int) -> list[int]:
    return [ENTRY] * mines


def broom(dice: Dice, mines: int) -> list[int]:
    handle = min(mines, dice.pick((2, dice.between(2, max(2, mines - 2)))))
    return path(dice, handle) + [handle - 1] * (mines - handle)


def caterpillar(dice: Dice, mines: int) -> list[int]:
    """A path with leaves on it. If there are enough mines, it can hold the deepest nesting."""
    deepest = MAX_DANGEROUS + 2
    spine = dice.between(deepest if mines >= deepest else (mines + 1) // 2, mines)
    return path(dice, spine) + dice.several(mines - spine, 0, spine - 1)


def binary(_: Dice, mines: int) -> list[int]:
    return [ENTRY] + [(mine - 1) // 2 for mine in range(1, mines)]


def spider(dice: Dice, mines: int) -> list[int]:
    """Paths of nearly equal length that meet at the entry or just below it."""
    most = min(MAX_DANGEROUS, max(2, (mines - 1) // 2))
    legs = dice.pick((most, dice.between(2, most), max(most, min(MAX_DANGEROUS, mines * 2 // 3))))
    return _splitting(dice, mines, dice.pick((1, 1, 2, 3)), legs)


@cache
def fork(handle: int, prongs: int) -> Shape:
    """A path of `handle` tracks that splits into paths of nearly equal length."""
    return lambda dice, mines: _splitting(dice, mines, handle + 1, prongs)


def _splitting(dice: Dice, mines: int, body: int, legs: int) -> list[int]:
    body = min(mines, body)
    return path(dice, body) + [max(body - 1, mine - legs) for mine in range(body, mines)]


def bush(dice: Dice, mines: int) -> list[int]:
    """Each mine hangs from any earlier one, which makes a shallow tree."""
    return [ENTRY] + [dice.between(0, mine - 1) for mine in range(1, mines)]


def tangle(dice: Dice, mines: int) -> list[int]:
    """Each mine hangs from a recent one, which makes a tree that is deep and branches often."""
    reach = 2 + dice.any_size(mines // 2)
    return [ENTRY] + [dice.between(max(0, mine - reach), mine - 1) for mine in range(1, mines)]


def thicket(dice: Dice, mines: int) -> list[int]:
    """One long way, and many small branches near the entry: twigs, short chains and forks.

    Every twig ends in a leaf, and half of the other mines have one too. If all inner mines are made
    dangerous, the leaves hold the stock, and the regions without one are empty.
    """
    parents = path(dice, dice.between(5, 7))

    def grow(parent: int, height: int) -> None:
        mine, children = len(parents), dice.pick((1, 1, 2, 3)) if height else 0
        parents.append(parent)
        if not children or dice.one_in(2):
            parents.append(mine)
        for _ in range(children):
            grow(mine, dice.pick((0, height - 1)))

    while len(parents) < mines:
        grow(dice.pick((ENTRY, ENTRY, 1, 2)), dice.pick((0, 0, 0, 1, 1, 2)))
    return parents[:mines]


def pruefer(dice: Dice, mines: int) -> list[int]:
    """Every labelled tree is equally likely."""
    if mines < 3:
        return path(dice, mines)
    import networkx as nx

    tree: nx.Graph[int] = nx.from_prufer_sequence(dice.several(mines - 2, 0, mines - 1))
    order, parents, seen = [ENTRY], [ENTRY], {ENTRY}
    for index, node in enumerate(order):
        # Sorted, so that the result owes nothing to the library's order of neighbours.
        for child in sorted(tree.neighbors(node)):
            if child not in seen:
                seen.add(child)
                order.append(child)
                parents.append(index)
    return parents
