"""A sum passes 2^31 in a 32-bit integer, though each of its terms fits.

The sum then looks negative. A solver that takes it for what there is loses stock, which shows in a
possible case. One that takes it for what a threshold need not hold back gains, which shows in an
impossible one. One mineral's stock stays below 2^30, so all these sums are over several.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import TypeAlias

from ..gen import dangers, needs, shapes, shop, stocks, thresholds
from ..gen.choices import POSSIBLE, SHORT, Choices, at_least
from ..problem.case import Answer, need_of
from ..problem.groups import BRANCHED, LARGE
from ..problem.limits import MAX_DANGEROUS, MINERALS, MINES, STOCK, THRESHOLD
from ..solve.facts import Facts
from .mistake import Mistake, Model
from .models import UNLIMITED, solved
from .overflow import signed

_INT_MAX = 2**31 - 1
"""The largest signed 32-bit integer."""
_FULL_MINES = _INT_MAX // (MINERALS.high * STOCK.high) + 1
"""The fewest mines that hold 2^31 together."""
_FULL_THRESHOLDS = _INT_MAX // THRESHOLD.high + 1
"""The fewest thresholds that add up to 2^31."""
_BRIMMING = Choices(
    minerals=[MINERALS.high],
    size=[stocks.maximal],
    placing=[stocks.everywhere],
    more_oddities=(0, 1),
    critical=(needs.one_mineral, needs.so_many(2)),
)
_ENOUGH = range(min(MINES.high, _FULL_MINES * 4 // 3), min(MINES.high, 2 * _FULL_MINES) + 1)
"""Critical minerals are trimmed to the largest demand, and past 2^32 a sum looks right again."""
_BELOW_DANGER = _BRIMMING._replace(
    shape=(shapes.path, shapes.fork(1, 3), shapes.fork(1, MINES.high), shapes.fork(2, 3)),
    dangerous=(1, 2, 2),
    layout=[dangers.top],
)
"""One region holds it all. Every sum that takes in that region then overflows with it."""
_IN_TWO_HALVES = _BRIMMING._replace(
    shape=[shapes.path],
    dangerous=(1, 2, 2),
    layout=[dangers.past_halfway],
    critical=[needs.one_mineral],
    margin=POSSIBLE.margin,
)
"""The entry's region and a dangerous one both overflow, so one case catches all that lose stock."""
_TWICE_ENOUGH = range(min(MINES.high, _FULL_MINES * 12 // 5), MINES.high + 1)

_Sums: TypeAlias = Callable[[Facts], Sequence[int]]
"""One sum for each region."""


def _wraps(total: int) -> bool:
    return signed(total, 32) < 0


def _of_regions(facts: Facts) -> list[int]:
    return [sum(stock) for stock in facts.regions.stocks]


def _of_subtrees(facts: Facts) -> list[int]:
    sums = _of_regions(facts)
    for region in reversed(facts.dangerous):
        sums[facts.regions.parents[region]] += sums[region]
    return sums


def _overflowing(facts: Facts, sums: _Sums) -> list[int]:
    totals = sums(facts)
    return [region for region in facts.dangerous if _wraps(totals[region])]


def _with_thresholds_at(sums: _Sums, value: int) -> Model:
    def model(facts: Facts) -> Answer:
        spoilt = _overflowing(facts, sums)
        limits = [value if r in spoilt else d for r, d in enumerate(facts.regions.thresholds)]
        return solved(facts, facts.regions._replace(thresholds=limits))

    return model


def _impossible_if(total: Callable[[Facts], int]) -> Model:
    """A quick test for "not enough" is wrongly passed."""
    return lambda facts: None if _wraps(total(facts)) else facts.answer


def _no_threshold_if(total: Callable[[Facts], int]) -> Model:
    """A quick test for "all fits" is wrongly passed."""

    def model(facts: Facts) -> Answer:
        limits = facts.regions.thresholds
        wide = [limits[0], *[UNLIMITED] * len(facts.dangerous)] if _wraps(total(facts)) else limits
        return solved(facts, facts.regions._replace(thresholds=wide))

    return model


def _buried(facts: Facts) -> int:
    return sum(_of_regions(facts)[1:])


def _both_ways(name: str, what: str, sums: _Sums) -> Iterator[Mistake]:
    summary = f"{what} were summed in 32 bits, so that it"
    yield Mistake(
        f"{name}-int32-lost",
        f"{summary} is lost",
        _with_thresholds_at(sums, 0),
        groups=LARGE,
        source=_IN_TWO_HALVES,
        mines=_TWICE_ENOUGH,
    )
    yield Mistake(
        f"{name}-int32-unchecked",
        f"{summary} seems to fit any threshold",
        _with_thresholds_at(sums, UNLIMITED),
        groups=LARGE,
        source=_BELOW_DANGER._replace(margin=SHORT.margin, offer=SHORT.offer),
        mines=_ENOUGH,
    )


MISTAKES = (
    *_both_ways("region", "a dangerous mine's own stock", _of_regions),
    *_both_ways("subtree", "the stock of nested regions", _of_subtrees),
    Mistake(
        "entry-int32",
        "the stock of the entry's region were summed in 32 bits",
        _impossible_if(lambda facts: sum(facts.regions.stocks[0])),
        groups=LARGE,
        source=_IN_TWO_HALVES,
        mines=_TWICE_ENOUGH,
    ),
    Mistake(
        "buried-int32",
        "the stock below all dangerous mines together were summed in 32 bits",
        _impossible_if(_buried),
        groups=LARGE,
        source=_IN_TWO_HALVES,
        mines=_TWICE_ENOUGH,
    ),
    Mistake(
        "doubled-needs-int32",
        "twice the needs of all minerals together fitted 32 bits",
        _no_threshold_if(lambda facts: 2 * sum(map(need_of, facts.case.minerals))),
        groups=LARGE,
        source=_BRIMMING._replace(
            critical=[needs.all_minerals],
            shape=(shapes.path, shapes.tangle, shapes.binary, shapes.bush),
            dangerous=(1, 2, 3),
            layout=(dangers.scattered, dangers.bottom),
            binding=[thresholds.every],
            surplus=[thresholds.large_surplus],
            margin=(needs.short_beside_others, needs.short_by_the_least),
            offer=[shop.sold_out],
        ),
        mines=range(_FULL_MINES * 5 // 9, _FULL_MINES * 5 // 8),
    ),
    Mistake(
        "thresholds-int32",
        "the thresholds together fitted 32 bits",
        _impossible_if(lambda facts: sum(facts.regions.thresholds[1:])),
        groups=BRANCHED,
        source=POSSIBLE._replace(
            room=[thresholds.most_room],
            binding=(thresholds.none, thresholds.one),
            dangerous=range(_FULL_THRESHOLDS + 1, 2 * _FULL_THRESHOLDS - 2),
        ),
        mines=at_least(MAX_DANGEROUS),
    ),
)
