"""How much work a file may give the intended solution, an exact simplex method."""

from collections.abc import Iterable, Iterator, Sequence

from ..problem.case import Case, Mineral
from ..problem.limits import CASES
from ..problem.regions import Regions, regions_of

LP_BUDGET = 950_000
"""The most that `lp_weight` may add up to in a file: two seconds or so of CGAL's solver."""

SMALL_MINES = 10
"""Up to here, any solution that works at all is quick."""


def lp_weight(regions: Regions, minerals: Sequence[Mineral]) -> int:
    """The solver's time is about cubic in the variables that it has to move.

    A mineral whose demand the entry's region covers costs it next to nothing.
    """
    pairs = zip(minerals, regions.stocks[0], strict=True)
    hauled = sum(mineral.demand > stock for mineral, stock in pairs)
    return (len(regions.heads) * hauled) ** 3


def packed(cases: Iterable[Case]) -> Iterator[list[Case]]:
    """Files that are cut short where an exact LP solver would be slow on them in sum."""
    file: list[Case] = []
    weight = 0
    for case in cases:
        file.append(case)
        if len(case.thresholds) > SMALL_MINES:
            weight += lp_weight(regions_of(case), case.minerals)
        if len(file) == CASES.high or weight > LP_BUDGET:
            yield file
            file, weight = [], 0
    if file:
        yield file
