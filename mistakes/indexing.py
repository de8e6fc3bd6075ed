"""Regions and minerals are packed into one index with the wrong stride, so that two share it."""

from collections.abc import Callable, Sequence

from ..gen import needs, shop, stocks
from ..gen.choices import NEEDED, Choices
from ..problem.case import Answer
from ..problem.groups import BRANCHED, GROUPS, Group
from ..problem.limits import MAX_DANGEROUS, MINERALS
from ..solve.facts import Facts
from .mistake import Mistake
from .models import solved

_ALL_NEEDED = NEEDED._replace(
    critical=[needs.all_minerals], size=(stocks.moderate, stocks.large), more_oddities=(0, 1)
)


def _sharing(
    name: str,
    words: str,
    index: Callable[[int, int, int, int], int],
    source: Choices,
    groups: Sequence[Group] = GROUPS,
) -> Mistake:
    """`index` gets a region, a mineral, and the counts of both. The least bound on it holds."""

    def model(facts: Facts) -> Answer:
        held, least = facts.regions.stocks, dict[int, int]()
        counts = len(held), len(facts.case.minerals)
        indices = [[index(r, j, *counts) for j in range(counts[1])] for r in range(counts[0])]
        for row, places in zip(held, indices, strict=True):
            for amount, place in zip(row, places, strict=True):
                least[place] = min(amount, least.get(place, amount))
        bounds = [[least[place] for place in places] for places in indices]
        return solved(facts, facts.regions._replace(stocks=bounds))

    summary = f"the variables of an LP could be numbered {words}"
    return Mistake(f"stride-{name}", summary, model, groups=groups, source=source)


MISTAKES = (
    _sharing(
        "short",
        f"region * {MINERALS.high - 1} + mineral",
        lambda r, j, _regions, _minerals: r * (MINERALS.high - 1) + j,
        _ALL_NEEDED._replace(minerals=[MINERALS.high], dangerous=range(1, 8)),
    ),
    _sharing(
        "of-regions",
        "region * regions + mineral",
        lambda r, j, regions, _minerals: r * regions + j,
        _ALL_NEEDED._replace(minerals=range(3, MINERALS.high + 1), dangerous=(1, 2, 3)),
    ),
    _sharing(
        "of-minerals",
        "mineral * minerals + region",
        lambda r, j, _regions, minerals: j * minerals + r,
        _ALL_NEEDED._replace(
            minerals=range(2, MINERALS.high + 1), dangerous=range(2, MAX_DANGEROUS + 1)
        ),
        BRANCHED,
    ),
    _sharing(
        "without-entry",
        f"mineral * {MAX_DANGEROUS} + region, though there is one region more",
        lambda r, j, _regions, _minerals: j * MAX_DANGEROUS + r,
        _ALL_NEEDED._replace(
            minerals=range(2, MINERALS.high + 1),
            dangerous=[MAX_DANGEROUS],
            critical=None,
            margin=(needs.just_possible, needs.just_possible_alone),
            offer=(shop.sold_out, shop.scarce),
        ),
        BRANCHED,
    ),
)
