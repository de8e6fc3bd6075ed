"""Where the dangerous mines lie. A layout picks up to `count` of them in a given tree."""

from collections.abc import Callable, Iterable
from typing import TypeAlias

from ..problem.limits import ENTRY
from .dice import Dice

Layout: TypeAlias = Callable[[Dice, list[int], int], list[int]]


def scattered(dice: Dice, parents: list[int], count: int) -> list[int]:
    """Pick mines at random, preferring inner ones: a dangerous leaf has no effect on the answer."""
    inner, leaves = _inner_and_leaves(parents)
    chosen = dice.shuffled(inner)[:count]
    spare = min(count - len(chosen), len(leaves) // 2)
    return chosen + dice.shuffled(leaves)[:spare] if spare else chosen


def side_by_side(dice: Dice, parents: list[int], count: int) -> list[int]:
    sizes, share = _subtree_sizes(parents), max(2, len(parents) // count)
    wanted = dice.pick((share, dice.between(2, share)))

    def misfit(mine: int) -> tuple[bool, bool, int]:
        return sizes[mine] == 1, sizes[mine] > wanted, abs(sizes[mine] - wanted)

    return apart(sorted(dice.shuffled(range(1, len(parents))), key=misfit), parents, count)


def clustered(dice: Dice, parents: list[int], count: int) -> list[int]:
    """Pick mines with much below them, and then their neighbours: beside, above and below."""
    sizes, mines = _subtree_sizes(parents), range(1, len(parents))
    large = [mine for mine in mines if sizes[mine] > max(1, len(parents) // (8 * count))]
    chosen = dice.shuffled(large)[: dice.between((count + 1) // 2, count)]
    around = {*chosen, *(parents[mine] for mine in chosen)}
    near = dice.shuffled(m for m in mines if m not in chosen and parents[m] in around)
    near[1:] = sorted(near[1:], key=lambda mine: sizes[mine] == 1)  # one leaf is enough
    return (chosen + near)[:count]


def leaves(dice: Dice, parents: list[int], count: int) -> list[int]:
    """Pick leaves, and half the time also an inner mine, whose threshold can matter."""
    inner, ends = _inner_and_leaves(parents)
    chosen = dice.shuffled(ends)[:count]
    if inner and count > 1 and dice.one_in(2):
        return [*chosen[: count - 1], dice.pick(inner)]
    return chosen


def nested(dice: Dice, parents: list[int], count: int) -> list[int]:
    return dice.shuffled(_longest_way(parents))[:count]


def adjacent(dice: Dice, parents: list[int], count: int) -> list[int]:
    way = _longest_way(parents)
    start = dice.pick((0, dice.between(0, max(0, len(way) - count))))
    return way[start : start + count]


def crown(dice: Dice, parents: list[int], count: int) -> list[int]:
    """Pick mines near the entry, so that they form a tree of their own with most stock below."""
    return dice.shuffled(_inner_and_leaves(parents)[0][: count + count // 2])[:count]


def top(_: Dice, parents: list[int], count: int) -> list[int]:
    return list(range(1, len(parents))[:count])


def bottom(_: Dice, parents: list[int], count: int) -> list[int]:
    return _longest_way(parents)[-count:]


def past_halfway(_: Dice, parents: list[int], count: int) -> list[int]:
    """Pick mines of the longest way that have a few more mines above them than below."""
    way = _longest_way(parents)
    return way[len(way) * 11 // 20 :][:count]


def both_ends(_: Dice, parents: list[int], count: int) -> list[int]:
    """The first mine of the longest way, and the others at its far end."""
    way = _longest_way(parents)
    return way[:1] + way[max(1, len(way) - count + 1) :]


def apart(candidates: Iterable[int], parents: list[int], count: int) -> list[int]:
    """Take candidates in order, skipping any that lies above or below one already taken."""
    chosen: list[int] = []
    blocked = [False] * len(parents)
    for mine in candidates:
        if blocked[mine]:
            continue
        chosen.append(mine)
        if len(chosen) == count:
            break
        below = {mine}
        for other in range(mine + 1, len(parents)):
            if parents[other] in below:
                below.add(other)
                blocked[other] = True
        while mine != ENTRY:
            blocked[mine], mine = True, parents[mine]
    return chosen


def _subtree_sizes(parents: list[int]) -> list[int]:
    sizes = [1] * len(parents)
    for mine in range(len(parents) - 1, 0, -1):
        sizes[parents[mine]] += sizes[mine]
    return sizes


def _inner_and_leaves(parents: list[int]) -> tuple[list[int], list[int]]:
    inner = set(parents)
    return sorted(inner)[1:], [mine for mine in range(len(parents)) if mine not in inner]


def _longest_way(parents: list[int]) -> list[int]:
    """The mines between the entry and the deepest leaf, from the top down."""
    depths = [0] * len(parents)
    for mine in range(1, len(parents)):
        depths[mine] = depths[parents[mine]] + 1
    way = [parents[depths.index(max(depths))]]
    while way[-1] != ENTRY:
        way.append(parents[way[-1]])
    return way[-2::-1]
