"""The counts of mines and minerals, and the work for an LP solver."""

from collections.abc import Iterator

from ..gen import needs, shapes, shop, thresholds
from ..mistakes.facts import Facts
from ..mistakes.models import with_shop
from ..problem.groups import GROUPS, Group
from ..problem.limits import (
    MINERALS,
    MINES,
)
from .deciding import (
    changed_by,
    every_mine_matters,
    is_tight,
)
from .extreme import (
    ALL_MINERALS,
    NEEDED,
    Extreme,
    only_in,
)
from .workload import lp_weight

_HEAVY_MINERALS = 3


def _counts(group: Group) -> Iterator[Extreme]:
    most, most_dangerous = group.max_mines, group.max_dangerous
    last_mineral = changed_by(
        with_shop(lambda shop: [*shop[:-1], (0, 0, 0)]),
        with_shop(lambda shop: [*shop[:-1], shop[-1]._replace(demand=shop[-1].demand + 1)]),
    )
    yield Extreme(
        name="fewest-mines",
        summary=f"n = {MINES.low}",
        reached=lambda f: f.mines == MINES.low,
        decides=is_tight,
        source=NEEDED,
        mines=1,
    )
    yield Extreme(
        name="fewest-mines-short",
        summary=f"n = {MINES.low}, and just impossible",
        reached=lambda f: f.mines == MINES.low and f.answer is None,
        decides=is_tight,
        source=NEEDED._replace(minerals=ALL_MINERALS, margin=[needs.short_by_a_unit]),
        mines=MINES.low,
    )
    yield Extreme(
        name="most-mines",
        summary=f"n = {most}, and every mine matters",
        reached=lambda f: f.mines == most,
        decides=every_mine_matters,
        source=NEEDED,
        mines=most,
    )
    for name, count in (("fewest", MINERALS.low), ("most", MINERALS.high)):
        yield Extreme(
            name=f"{name}-minerals",
            summary=f"m = {count}",
            reached=lambda f, count=count: len(f.case.minerals) == count,
            decides=last_mineral,
            source=NEEDED._replace(minerals=[count]),
        )
    yield Extreme(
        name="largest-case",
        summary="the most mines, minerals and dangerous mines at once, and every mine matters",
        reached=lambda f: (
            (f.mines, len(f.case.minerals), len(f.dangerous))
            == (most, MINERALS.high, most_dangerous)
        ),
        decides=lambda f: last_mineral(f) and every_mine_matters(f),
        source=NEEDED._replace(
            minerals=ALL_MINERALS,
            shape=(shapes.binary, shapes.spider, shapes.caterpillar, shapes.path),
            dangerous=[most_dangerous],
            critical=[needs.so_many(2)],
            margin=[needs.just_possible_alone],
            offer=[shop.sold_out],
        ),
        mines=most,
    )


def _sizes() -> Iterator[Extreme]:
    yield Extreme(
        name="one-track",
        summary="n = 2",
        reached=lambda f: f.mines == 2,
        decides=is_tight,
        source=NEEDED._replace(dangerous=[0]),
        mines=2,
    )
    for low, high in ((GROUPS[2].max_mines + 1, 99), (100, MINES.high - 1)):
        yield Extreme(
            name=f"mines-up-to-{high}",
            summary=f"{low} <= n <= {high}, and every mine matters",
            reached=lambda f, low=low, high=high: low <= f.mines <= high,
            decides=every_mine_matters,
            source=NEEDED,
            mines=(low + high) // 3,
        )


def _work(group: Group) -> Iterator[Extreme]:
    """As large a linear program as the ration allows, with no variable to spare."""
    if group.max_dangerous == 1:
        return
    heavy = NEEDED._replace(
        dangerous=[group.max_dangerous],
        minerals=[_HEAVY_MINERALS],
        shape=(shapes.binary, shapes.spider, shapes.caterpillar, shapes.path),
    )
    least = ((group.max_dangerous + 1) * _HEAVY_MINERALS) ** 3

    def is_heavy(facts: Facts) -> bool:
        return lp_weight(facts.regions, facts.case.minerals) >= least

    summary = (
        f"{_HEAVY_MINERALS} or more minerals hauled through {group.max_dangerous} dangerous mines"
    )
    yield Extreme(
        name="heavy-possible",
        summary=f"{summary}, just possible",
        reached=lambda facts: is_heavy(facts) and facts.answer is not None,
        decides=is_tight,
        source=heavy,
        mines=group.max_mines,
    )
    yield Extreme(
        name="heavy-impossible",
        summary=f"{summary}, just impossible",
        reached=lambda facts: is_heavy(facts) and facts.answer is None,
        decides=is_tight,
        source=heavy._replace(binding=[thresholds.some], margin=[needs.short_somewhere]),
        mines=group.max_mines,
    )


def extremes(group: Group) -> Iterator[Extreme]:
    yield from _counts(group)
    yield from _work(group)
    yield from only_in(1, *_sizes())
