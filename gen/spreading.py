"""Spreading a case over more mines, without changing its answer.

The answer depends only on a case's core: its regions with their thresholds and stocks, and the
shop. Splitting a safe mine into several that share its stock leaves the core as it is.
"""

from collections.abc import Callable, Sequence
from operator import sub
from typing import NamedTuple, TypeAlias

from ..problem.case import Case, children_of, parents_of, top_down
from ..problem.groups import Group
from ..problem.limits import ENTRY, SAFE
from ..problem.regions import heads_of
from . import numbering, shapes
from .dice import Dice

Split: TypeAlias = Callable[[Dice, Case, list[int]], list[int]]
"""Picks the mines to split, given the safe ones from the entry down."""
Holders: TypeAlias = Callable[[Dice, int], int]
"""How many of the pieces of a split mine get a share of its stock, given how many there are."""


class Spread(NamedTuple):
    """One way to spread a case."""

    mines: int
    """The count afterwards. A case that has as many already stays as it is."""
    growth: shapes.Shape
    """How the pieces of a split mine are joined."""
    split: Split
    holders: Holders
    order: numbering.Numbering


def stocked_mines(_: Dice, case: Case, safe: list[int]) -> list[int]:
    return [mine for mine in safe if any(case.stocks[mine])] or safe


def few_mines(dice: Dice, _: Case, safe: list[int]) -> list[int]:
    """Most mines stay whole, and so keep what is odd about them, such as a stock of 1."""
    return dice.shuffled(safe)[: 1 + dice.any_size(len(safe) // 2)]


def the_entry(_dice: Dice, _case: Case, _safe: list[int]) -> list[int]:
    return [ENTRY]


def the_deepest(_dice: Dice, _case: Case, safe: list[int]) -> list[int]:
    return safe[-1:]


def all_pieces(_: Dice, pieces: int) -> int:
    return pieces


def some_pieces(dice: Dice, pieces: int) -> int:
    return 1 + dice.any_size(pieces - 1)


def one_piece(_dice: Dice, _pieces: int) -> int:
    return 1


def all_but_the_first(_: Dice, pieces: int) -> int:
    """The last pieces are the ones that hold, so a split entry is left empty."""
    return max(1, pieces - 1)


GROWTHS = (
    *(shapes.path, shapes.star, shapes.tangle, shapes.bush) * 2,
    *(shapes.binary, shapes.caterpillar, shapes.spider, shapes.broom),
)
SPLITS = (*(stocked_mines,) * 4, *(few_mines,) * 3, the_entry, the_deepest)
HOLDERS = (*(all_pieces,) * 4, all_but_the_first, some_pieces, some_pieces, one_piece)
"""The usual options. One that is listed twice is twice as likely."""


def spread(dice: Dice, case: Case, group: Group, how: Spread) -> Case:
    """The case over `how.mines` mines. It keeps its answer, and stays in its group."""
    count, total = len(case.thresholds), min(how.mines, group.max_mines)
    if total <= count:
        return case
    parents, children, heads = parents_of(case), children_of(case), heads_of(case)[0]
    stocks, growth = list(case.stocks), shapes.path if group.path_only else how.growth
    safe = [mine for mine in top_down(children) if case.thresholds[mine] == SAFE]
    chosen = how.split(dice, case, safe)
    for mine, added in zip(chosen, _shares(dice, total - count, len(chosen)), strict=True):
        if not added:
            continue
        pieces = [mine, *range(len(parents), len(parents) + added)]
        if growth is shapes.star:  # around the region's head, which may be a dangerous mine
            parents += [heads[mine]] * added
        else:
            parents += map(pieces.__getitem__, growth(dice, len(pieces))[1:])
            if growth is shapes.path or dice.one_in(2):
                for child in children[mine]:
                    parents[child] = pieces[-1]
        holders = how.holders(dice, len(pieces))
        empty = [0] * (len(pieces) - holders)
        columns = (empty + _shares(dice, amount, holders) for amount in stocks[mine])
        stocks[mine], *more = zip(*columns, strict=True)
        stocks += more
    thresholds = [*case.thresholds, *[SAFE] * (total - count)]
    numbers, sorts_tracks = _numbers(dice, parents, case, how.order)
    by_number = sorted(range(total), key=numbers.__getitem__)
    tracks = list(zip(numbers, map(numbers.__getitem__, parents), strict=True))[1:]
    return Case(
        tuple(map(thresholds.__getitem__, by_number)),
        tuple(map(stocks.__getitem__, by_number)),
        tuple(sorted(tracks) if sorts_tracks else dice.shuffled(tracks)),
        case.minerals,
    )


def _shares(dice: Dice, amount: int, count: int) -> list[int]:
    """Random whole shares that add up to the amount. If there is enough, none is 0."""
    if count == 1 or not amount:
        return [amount] * count
    least = int(amount >= count)
    rest = amount - least * count
    cuts = sorted(dice.several(count - 1, 0, rest))
    return [share + least for share in map(sub, [*cuts, rest], [0, *cuts])]


def _numbers(
    dice: Dice, parents: Sequence[int], core: Case, order: numbering.Numbering
) -> numbering.Numbers:
    """The new number of each mine. The core's own mines are the first in `parents`."""
    count = len(core.thresholds)
    if order is numbering.shuffled:  # the core's mines keep their order, and all that it decides
        numbers = order(dice, len(parents), ()).of_mine
        return numbering.Numbers(sorted(numbers[:count]) + numbers[count:])
    children: list[list[int]] = [[] for _ in parents]
    for mine in range(1, len(parents)):
        children[parents[mine]].append(mine)
    mines = top_down(children)
    dangerous = [
        at for at, mine in enumerate(mines) if mine < count and core.thresholds[mine] != SAFE
    ]
    drawn = order(dice, len(mines), dangerous)
    numbers = [number for _, number in sorted(zip(mines, drawn.of_mine, strict=True))]
    return drawn._replace(of_mine=numbers)
