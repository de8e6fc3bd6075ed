"""How long CGAL's exact solver takes on a case, and how much of that a file may ask for.

The model is fitted to three formulations of the LP by `python -m bench fit`. It works in whole
nanoseconds, so that a seed chooses the same cases everywhere.
"""

from collections.abc import Iterable, Iterator, Sequence
from operator import mul
from typing import NamedTuple

from ..problem.case import SMALL_MINES, Case
from ..problem.limits import CASES
from ..problem.regions import Regions, regions_of

WHOLE_BUDGET = 10**6
"""Shares of a file's budget are counted in millionths."""
_FUZZING_S = 3
"""The time limit that a file of a search is made for. Shorter files give more of them."""


class Formulation(NamedTuple):
    name: str
    term_ns: Sequence[int]
    """The cost of each of the `terms_of` a case."""
    budget_ns: int
    """For a file, for each second of the limit: a little less than the course's heaviest takes."""


FORMULATIONS = (
    Formulation("leaving", term_ns=(32, 22_700, 118, 112), budget_ns=46_000_000),
    Formulation("dug", term_ns=(64, 18_000, 56, 1), budget_ns=24_000_000),
    Formulation("every_pair", term_ns=(50, 64_400, 1239, 402), budget_ns=300_000_000),
)


def terms_of(case: Case, regions: Regions) -> tuple[int, ...]:
    """The numbers to read, the variables, and two measures of the pivots' work."""
    count, minerals = len(regions.heads), len(case.minerals)
    pairs = zip(case.minerals, regions.stocks[0], strict=True)
    hauled = sum(mineral.demand > stock for mineral, stock in pairs)
    variables = count * minerals
    return (
        len(case.thresholds) * (minerals + 3),
        variables,
        variables * _sources_used(case, regions) ** 2,
        (count * hauled) ** 3,
    )


def _sources_used(case: Case, regions: Regions) -> int:
    """How many stocks of regions a greedy plan digs from. The simplex method moves each."""
    _, parents, levels, thresholds, stocks = regions
    deepest, used = max(levels), 0
    room = [limit << deepest - level for limit, level in zip(thresholds, levels, strict=True)]
    ways: list[list[int]] = [[]]
    for region in range(1, len(parents)):
        ways.append([region, *ways[parents[region]]])
    for j, mineral in sorted(enumerate(case.minerals), key=lambda each: -each[1].price):
        wanted = mineral.demand << deepest
        for way, stock, level in zip(ways, stocks, levels, strict=True):
            if taken := min(wanted, stock[j] << deepest - level, *(room[each] for each in way)):
                wanted, used = wanted - taken, used + 1
                for each in way:
                    room[each] -= taken
    return used


def shares_of(terms: Sequence[int], time_s: float) -> list[int]:
    """For each formulation, the share of a file's budget that a case with these terms takes."""
    milliseconds = max(1, round(1000 * time_s))
    return [
        sum(map(mul, terms, each.term_ns)) * WHOLE_BUDGET * 1000 // (each.budget_ns * milliseconds)
        for each in FORMULATIONS
    ]


def packed(cases: Iterable[Case]) -> Iterator[list[Case]]:
    """Files that are cut short where an exact LP solver would be slow on them in sum."""
    file: list[Case] = []
    spent = 0
    for case in cases:
        file.append(case)
        if len(case.thresholds) > SMALL_MINES:
            spent += max(shares_of(terms_of(case, regions_of(case)), _FUZZING_S))
        if len(file) == CASES.high or spent > WHOLE_BUDGET:
            yield file
            file, spent = [], 0
    if file:
        yield file
