"""Hypothesis strategies for valid cases."""

from typing import TYPE_CHECKING

from ..problem.case import Case, Mineral
from ..problem.errors import Error
from ..problem.groups import Group, group_named
from ..problem.limits import DEMAND, ENTRY, MINERALS, PRICE, SAFE, STOCK, THRESHOLD
from ..shrink.refit import refits

if TYPE_CHECKING:
    from hypothesis.strategies import DrawFn, SearchStrategy

_MOST_MINES = 100
"""Hypothesis cannot draw many more numbers than these mines need."""


def cases(group: int | str = 5, *, max_mines: int = 10) -> "SearchStrategy[Case]":
    """Valid cases of a group. Most have demands at the limit of the possible, or one past it."""
    from hypothesis.strategies import composite

    if not 1 <= max_mines <= _MOST_MINES:
        raise Error(f"max_mines is from 1 to {_MOST_MINES}; for larger cases use check or generate")
    promised = group_named(group)
    return composite(_case)(promised._replace(max_mines=min(max_mines, promised.max_mines)))


def _case(draw: "DrawFn", group: Group) -> Case:
    from hypothesis import strategies as st

    def number(high: int) -> int:
        return draw(st.integers(0, min(high, largest)))

    largest = draw(st.sampled_from((9, 1000, DEMAND.high)))
    mines, minerals = draw(st.integers(1, group.max_mines)), draw(st.integers(1, MINERALS.high))
    numbers = [ENTRY, *draw(st.permutations(range(1, mines)))]
    thresholds, stocks = [SAFE] * mines, [(0,) * minerals] * mines
    stocks[ENTRY] = tuple(number(STOCK.high) for _ in range(minerals))
    levels, tracks = [0], list[tuple[int, int]]()
    for index, mine in enumerate(numbers[1:]):
        parent = index if group.path_only else index - draw(st.integers(0, index))
        dangerous = mines - thresholds.count(SAFE)
        allowed = dangerous < group.max_dangerous and levels[parent] < group.max_level
        if allowed and draw(st.booleans()):
            thresholds[mine] = number(THRESHOLD.high)
        else:
            stocks[mine] = tuple(number(STOCK.high) for _ in range(minerals))
        levels.append(levels[parent] + (thresholds[mine] != SAFE))
        tracks.append((mine, numbers[parent]))
    shop = tuple(
        Mineral(number(DEMAND.high), number(group.max_supply), number(PRICE.high))
        for _ in range(minerals)
    )
    case = Case(tuple(thresholds), tuple(stocks), tuple(draw(st.permutations(tracks))), shop)
    options = [case, *refits(case)]
    return options[draw(st.integers(0, len(options) - 1))]
