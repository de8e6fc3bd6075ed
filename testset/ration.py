"""How much work a file may give the intended solution, an exact simplex method."""

from collections.abc import Sequence

from ..problem.case import Mineral
from ..problem.regions import Regions

LP_BUDGET = 950_000
"""The most that `lp_weight` may add up to in a file: two seconds or so of CGAL's solver."""


def lp_weight(regions: Regions, minerals: Sequence[Mineral]) -> int:
    """The solver's time is about cubic in the variables that it has to move.

    A mineral whose demand the entry's region covers costs it next to nothing.
    """
    pairs = zip(minerals, regions.stocks[0], strict=True)
    hauled = sum(mineral.demand > stock for mineral, stock in pairs)
    return (len(regions.heads) * hauled) ** 3
