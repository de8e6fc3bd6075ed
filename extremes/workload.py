"""How long CGAL's exact solver takes on a case, and how much of that a file may ask for.

The model is a least-squares fit, for four formulations of the LP, to the cases of built files and
to hard cores. `python -m bench fit` makes such a fit to generated cases. The model works in whole
nanoseconds, so that a seed chooses the same cases everywhere.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from math import inf
from operator import mul
from typing import NamedTuple

from ..problem.case import SMALL_MINES, Case, children_of, parents_of, top_down
from ..problem.groups import FULL, LARGE, Group
from ..problem.limits import CASES, ENTRY, MAX_DANGEROUS, SAFE
from ..problem.regions import Regions, inflows_of, regions_of
from ..solve.cuts import dearest_first

WHOLE_BUDGET = 10**6
"""Shares of a file's budget are counted in millionths."""
_FUZZING_S = 3
"""The time limit that a file of a search is made for. Shorter files give more of them."""


class Formulation(NamedTuple):
    name: str
    term_ns: Sequence[int]
    """The cost of each term of a case."""
    budget_ns: int
    """For a file, for each second of the limit: about what the course's heaviest takes."""


FORMULATIONS = (
    Formulation("leaving", term_ns=(28, 11_900, 35, 153, 0), budget_ns=49_000_000),
    Formulation("dug", term_ns=(44, 4_600, 52, 0, 256), budget_ns=33_000_000),
    Formulation("every_pair", term_ns=(33, 52_400, 556, 474, 5_340), budget_ns=310_000_000),
)
"""These merge the safe mines into regions, and are meant to pass every group."""
PER_MINE = Formulation("per_mine", term_ns=(11_100, 480, 13, 97, 1_400), budget_ns=420_000_000)
"""This has variables for each mine. It is meant to pass the groups with few mines."""


def shares_in(group: Group, case: Case, regions: Regions, time_s: float) -> list[int]:
    """The case's share of a file's budget, for each formulation that is to pass the group."""
    terms = terms_of(case, regions)
    shares = [share_of(formulation, terms, time_s) for formulation in FORMULATIONS]
    if group not in LARGE:
        shares.append(share_of(PER_MINE, per_mine_terms_of(case, regions), time_s))
    return shares


@cache
def typical_share(group: Group, mines: int, dangerous: int, minerals: int, time_s: float) -> int:
    """Estimate the share of a case that is yet to be made, from its counts.

    About half of its variables get used, and a third of its thresholds hold something back.
    """
    variables, rows, binding = (dangerous + 1) * minerals, mines * minerals, dangerous // 3
    pivoting = (variables**3 // 4, variables**3 // 2, variables**2 * binding // 2)
    terms = (mines * (minerals + 3), variables, *pivoting)
    shares = [share_of(formulation, terms, time_s) for formulation in FORMULATIONS]
    if group not in LARGE:
        terms = (rows, rows**2, rows**3 // 2, rows**3 // 4, rows**2 * binding // 2)
        shares.append(share_of(PER_MINE, terms, time_s))
    return max(shares)


def per_mine_terms_of(case: Case, regions: Regions) -> tuple[int, ...]:
    """Count the rows, their square, and three measures of the pivots' work."""
    parents, order = parents_of(case), top_down(children_of(case))
    levels = {ENTRY: 0}
    for mine in order[1:]:
        levels[mine] = levels[parents[mine]] + (case.thresholds[mine] != SAFE)
    used = 0
    for j, mineral in enumerate(case.minerals):  # the mines that the nearest stock passes
        wanted, passed = mineral.demand << MAX_DANGEROUS, set[int]()
        for mine in (mine for mine in order if case.stocks[mine][j]):
            if wanted <= 0:
                break
            wanted -= case.stocks[mine][j] << MAX_DANGEROUS - levels[mine]
            while mine not in passed:
                passed.add(mine)
                mine = parents[mine]
        used += len(passed)
    rows = len(order) * len(case.minerals)
    needed = len(order) * sum(mineral.demand > 0 for mineral in case.minerals)
    hauled = len(order) * _hauled_minerals(case, regions)
    return rows, rows**2, needed**3, used**2 * needed, hauled**2 * _binding_thresholds(regions)


def terms_of(case: Case, regions: Regions) -> tuple[int, ...]:
    """Count the numbers to read, the variables, and three measures of the pivots' work."""
    count, minerals = len(regions.heads), len(case.minerals)
    hauled, used = count * _hauled_minerals(case, regions), sources_used(case, regions)
    return (
        len(case.thresholds) * (minerals + 3),
        count * minerals,
        count * minerals * used**2,
        hauled**3,
        hauled * used * _binding_thresholds(regions),
    )


def _hauled_minerals(case: Case, regions: Regions) -> int:
    pairs = zip(case.minerals, regions.stocks[0], strict=True)
    return sum(mineral.demand > stock for mineral, stock in pairs)


def _binding_thresholds(regions: Regions) -> int:
    """Count the thresholds that let some stock through but not all. Each makes a solver choose."""
    unit = 1 << max(regions.levels)
    pairs = zip(regions.thresholds, inflows_of(regions, unit), strict=True)
    return sum(0 < threshold * unit < inflow for threshold, inflow in pairs)


def sources_used(case: Case, regions: Regions) -> int:
    """Count the stocks of regions that a greedy plan digs from. The simplex method moves each."""
    _, parents, levels, thresholds, stocks = regions
    deepest, used = max(levels), 0
    room = [limit << deepest - level for limit, level in zip(thresholds, levels, strict=True)]
    ways: list[list[int]] = [[]]
    for region in range(1, len(parents)):
        ways.append([region, *ways[parents[region]]])
    for index in dearest_first(case.minerals):
        wanted = case.minerals[index].demand << deepest
        for way, stock, level in zip(ways, stocks, levels, strict=True):
            taken = min(wanted, stock[index] << deepest - level)
            if taken:
                taken = min([taken, *(room[passed] for passed in way)])
            if taken:
                wanted, used = wanted - taken, used + 1
                for passed in way:
                    room[passed] -= taken
    return used


def share_of(formulation: Formulation, terms: Sequence[int], time_s: float) -> int:
    budget_ns = formulation.budget_ns * max(1, round(1000 * time_s)) // 1000
    return sum(map(mul, terms, formulation.term_ns)) * WHOLE_BUDGET // budget_ns


def packed(cases: Iterable[Case], time_s: float = inf) -> Iterator[list[Case]]:
    """Files that are cut short where an exact LP solver would be slow on them in sum."""
    file: list[Case] = []
    spent = 0
    for case in cases:
        file.append(case)
        if len(case.thresholds) > SMALL_MINES:
            spent += max(shares_in(FULL, case, regions_of(case), min(time_s, _FUZZING_S)))
        if len(file) == CASES.high or spent > WHOLE_BUDGET:
            yield file
            file, spent = [], 0
    if file:
        yield file
