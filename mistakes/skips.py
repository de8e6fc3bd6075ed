"""A 0 or a 1 is given a meaning that it does not have: it ends a loop, or counts as nothing."""

from collections.abc import Callable, Sequence

from ..gen import dangers, needs, oddities, shop, stocks, thresholds
from ..gen.choices import BUSHY, POSSIBLE, SHORT, at_least
from ..problem.case import Answer, Mineral
from ..problem.groups import BRANCHED, NESTED, SHOP
from ..problem.limits import MINERALS
from ..solve.cuts import cost_of, purchase
from ..solve.facts import Facts
from .mistake import Mistake, Model, Output
from .models import no_gate, passing, solved, with_minerals, with_region_stocks, with_shop

_SEVERAL = range(3, MINERALS.high + 1)
_ALL_NEEDED = POSSIBLE._replace(
    shape=BUSHY,
    layout=(dangers.side_by_side, dangers.clustered),
    critical=[needs.all_minerals],
    binding=(thresholds.none, thresholds.none, thresholds.low),
)


def _lacking(facts: Facts) -> list[int]:
    pairs = zip(facts.case.minerals, facts.regions.stocks[0], strict=True)
    return [j for j, (mineral, held) in enumerate(pairs) if mineral.demand > held]


def _zero_ends_a_region(facts: Facts) -> Answer:
    """Only the minerals that must be hauled are looked at."""
    held, wanted = [list(row) for row in facts.regions.stocks], _lacking(facts)
    for row in held[1:]:
        first = next((j for j in wanted if not row[j]), len(row))
        row[first:] = [0] * (len(row) - first)
    return solved(facts, facts.regions._replace(stocks=held))


def _lone_unit_lost(facts: Facts) -> Answer:
    held = [
        [0] * len(row) if r and sum(row) == 1 else row for r, row in enumerate(facts.regions.stocks)
    ]
    return solved(facts, facts.regions._replace(stocks=held))


def _minerals_end_at(ends: Callable[[Mineral, int], bool]) -> Model:
    """Minerals after the first such one are ignored. `ends` also gets the entry's stock."""

    def model(facts: Facts) -> Output:
        pairs = zip(facts.case.minerals, facts.regions.stocks[0], strict=True)
        kept = next((j + 1 for j, pair in enumerate(pairs) if ends(*pair)), MINERALS.high)
        return with_shop(lambda shop: [*shop[:kept], *[(0, 0, 0)] * len(shop[kept:])])(facts)

    return model


def _sorting_ends_at(price: int) -> Model:
    """The search for the dearest mineral stops at this price."""

    def model(facts: Facts) -> Answer:
        minerals, left, order = (
            facts.case.minerals,
            list(range(len(facts.case.minerals))),
            list[int](),
        )
        while left:
            end = next((at + 1 for at, j in enumerate(left) if minerals[j].price == price), None)
            order.append(max(left[:end], key=lambda j: minerals[j].price))
            left.remove(order[-1])
        bought = purchase(facts.capacity, minerals, order)
        return None if bought is None else cost_of(bought, minerals) // facts.capacity.unit

    return model


def _empty_regions(facts: Facts) -> list[int]:
    return [region for region in facts.dangerous if not any(facts.regions.stocks[region])]


def _regions_end_at(ends: Callable[[Facts], Sequence[int]], step: int) -> Model:
    """The regions beside such a one are lost if their mines' numbers are higher, or lower."""

    def model(facts: Facts) -> Answer:
        heads, parents, _, limits, _ = facts.regions
        lost = {
            region
            for last in ends(facts)
            for region in facts.dangerous
            if parents[region] == parents[last] and step * heads[region] > step * heads[last]
        }
        closed = [0 if region in lost else limit for region, limit in enumerate(limits)]
        return solved(facts, facts.regions._replace(thresholds=closed))

    return model


def _dead_ends(facts: Facts) -> list[int]:
    """Open regions with mines in them, but with no stock and no region below."""
    heads, parents, _, limits, _ = facts.regions
    return [
        r
        for r in _empty_regions(facts)
        if limits[r] and facts.children[heads[r]] and r not in parents
    ]


MISTAKES = (
    Mistake(
        "zero-ends-a-region",
        "a region held nothing of the minerals after one that it lacks",
        _zero_ends_a_region,
        groups=BRANCHED,
        source=_ALL_NEEDED._replace(minerals=_SEVERAL, oddities=[oddities.missing_minerals]),
        mines=at_least(8),
    ),
    Mistake(
        "lone-unit-lost",
        "a region with one unit in all held nothing",
        _lone_unit_lost,
        groups=BRANCHED,
        source=_ALL_NEEDED._replace(oddities=[oddities.single_unit]),
        mines=at_least(8),
    ),
    Mistake(
        "stock-of-one-lost",
        "one unit of a mineral in a region were none",
        with_region_stocks(lambda amount: amount * (amount != 1)),
        source=POSSIBLE._replace(oddities=[oddities.ones]),
    ),
    Mistake(
        "demand-of-one-lost",
        "a demand of 1 were none",
        with_minerals(lambda c, s, p: (0 if c == 1 else c, s, p)),
        source=SHORT._replace(
            minerals=range(2, MINERALS.high + 1),
            oddities=[oddities.absent_mineral],
            critical=[needs.only(j) for j in range(MINERALS.high - 1)],
        ),
    ),
    Mistake(
        "supply-of-one-lost",
        "a supply of 1 were none",
        with_minerals(lambda c, s, p: (c, 0 if s == 1 else s, p)),
        groups=SHOP,
        source=POSSIBLE._replace(offer=(shop.scarce, shop.mixed)),
    ),
    Mistake(
        "closed-ends-regions",
        "a threshold of 0 cut off the dangerous mines beside it with higher numbers",
        _regions_end_at(lambda f: [r for r in f.dangerous if not f.regions.thresholds[r]], 1),
        groups=BRANCHED,
        source=_ALL_NEEDED._replace(oddities=[oddities.closed_mines]),
        mines=at_least(8),
    ),
    Mistake(
        "covered-ends-minerals",
        "no mineral were needed after one that the entry's region covers",
        _minerals_end_at(lambda mineral, held: 0 < mineral.demand <= held),
    ),
    Mistake(
        "unneeded-ends-minerals",
        "no mineral were needed after one with a demand of 0",
        _minerals_end_at(lambda mineral, _: mineral.demand == 0),
    ),
    *(
        Mistake(
            f"price-{price}-ends-search",
            f"no mineral were dearer than those up to the first with a price of {price}",
            _sorting_ends_at(price),
            groups=SHOP,
            source=POSSIBLE._replace(
                minerals=_SEVERAL,
                binding=(thresholds.every, thresholds.low),
                critical=[needs.all_minerals],
                offer=(shop.contested, shop.vast),
                prices=(shop.motley, shop.cheap),
            ),
            mines=at_least(8),
        )
        for price in (0, 1)
    ),
    *(
        Mistake(
            f"dead-end-ends-{name}",
            f"an empty dead end cut off the dangerous mines beside it with {name} numbers",
            _regions_end_at(_dead_ends, step),
            groups=BRANCHED,
            source=_ALL_NEEDED._replace(
                oddities=[oddities.empty_regions], placing=(stocks.regional, stocks.everywhere)
            ),
            mines=at_least(12),
        )
        for name, step in (("higher", 1), ("lower", -1))
    ),
    Mistake(
        "empty-region-safe",
        "a dangerous mine whose own region is empty were safe",
        passing(no_gate, _empty_regions),
        groups=NESTED,
    ),
)
