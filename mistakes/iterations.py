"""A right method that is stopped after a fixed number of pivots, flow phases or repairs."""

from collections.abc import Iterator

from ..gen import dangers, needs, oddities, shapes, shop, stocks
from ..gen.choices import NEEDED, at_least
from ..problem.case import Answer, need_of
from ..problem.groups import BRANCHED, NESTED
from ..problem.limits import MAX_DANGEROUS, MINERALS
from ..solve.facts import Facts
from .greedy import COMPETING, Haul
from .mistake import Mistake, Model
from .models import ONE, solved


def _first_stocks(count: int) -> Model:
    """Each step opens one region's stock of one mineral that is needed, the nearest first."""

    def model(facts: Facts) -> Answer:
        left, held = count, [list(row) for row in facts.regions.stocks]
        for row in held:
            for j, mineral in enumerate(facts.case.minerals):
                left -= bool(row[j] and mineral.demand)
                row[j] *= left >= 0
        return solved(facts, facts.regions._replace(stocks=held))

    return model


def _first_levels(count: int) -> Model:
    """Each phase of a flow reaches one level further down."""

    def model(facts: Facts) -> Answer:
        pairs = zip(facts.regions.thresholds, facts.regions.levels, strict=True)
        limits = [0 if level >= count else threshold for threshold, level in pairs]
        return solved(facts, facts.regions._replace(thresholds=limits))

    return model


def _exchanges(haul: Haul, taken: list[list[int]], lacking: int) -> Iterator[tuple[int, int, int]]:
    """A region in which another mineral can give way, that mineral, and where it then goes."""
    for region, row in enumerate(taken):
        for other in (j for j, amount in enumerate(row) if amount and haul.left[region][lacking]):
            free = (r for r in range(len(taken)) if other != lacking and haul.available(r, other))
            yield from ((region, other, elsewhere) for elsewhere in free)


def _repaired_once(facts: Facts) -> Answer:
    """It decides only whether the needs can be met. If so, the price is right."""
    if facts.answer is None:
        return None
    haul, wanted = Haul(facts), [need_of(mineral) for mineral in facts.case.minerals]
    taken = [[0] * len(wanted) for _ in haul.left]
    for j, need in enumerate(wanted):
        for region in range(len(taken)):
            taken[region][j] += haul.take(region, j, need)
        for region, other, elsewhere in _exchanges(haul, taken, j):
            moved = min(need * ONE - haul.hauled[j], taken[region][other], haul.left[region][j])
            moved = min(moved, haul.available(elsewhere, other))
            for place, mineral, amount in (
                (elsewhere, other, moved),
                (region, other, -moved),
                (region, j, moved),
            ):
                haul.move(place, mineral, amount)
                taken[place][mineral] += amount
        if haul.hauled[j] < need * ONE:
            return None
    return facts.answer


MISTAKES = (
    # Many more steps do not fit a short time limit. The extreme `heavy-possible` has them.
    Mistake(
        f"steps-{MAX_DANGEROUS}",
        f"{MAX_DANGEROUS} pivots or augmenting paths were always enough",
        _first_stocks(MAX_DANGEROUS),
        groups=BRANCHED,
        source=NEEDED._replace(
            minerals=range(2, MINERALS.high + 1),
            dangerous=range(MAX_DANGEROUS // MINERALS.high, MAX_DANGEROUS + 1),
            layout=(dangers.side_by_side, dangers.scattered, dangers.clustered),
            critical=[needs.all_minerals],
            offer=(shop.sold_out, shop.scarce),
        ),
        mines=at_least(MAX_DANGEROUS // 2 + 3),
    ),
    Mistake(
        f"phases-{MAX_DANGEROUS}",
        f"{MAX_DANGEROUS} phases of a flow were always enough",
        _first_levels(MAX_DANGEROUS),
        groups=NESTED,
        source=NEEDED._replace(
            shape=(shapes.path, shapes.caterpillar),
            dangerous=[MAX_DANGEROUS],
            layout=(dangers.nested, dangers.adjacent, dangers.bottom, dangers.both_ends),
            size=(stocks.large, stocks.maximal),
        ),
        mines=at_least(MAX_DANGEROUS + 5),
    ),
    Mistake(
        "repaired-once",
        "a greedy plan could always be mended by moving one other mineral",
        _repaired_once,
        groups=BRANCHED,
        is_algorithm=True,
        source=COMPETING._replace(
            dangerous=range(4, MAX_DANGEROUS + 1),
            layout=[dangers.side_by_side],
            placing=[stocks.everywhere],
            oddities=[oddities.paired_minerals],
        ),
        mines=at_least(11),
    ),
)
