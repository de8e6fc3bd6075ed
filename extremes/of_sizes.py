"""The counts of mines and minerals, and the most work for a solver."""

from collections.abc import Iterator

from ..gen import dangers, needs, shapes, shop, stocks, thresholds
from ..gen.choices import EVERY_MINE_NEEDED, POSSIBLE, SHORT, Choices, at_least, exactly
from ..mistakes.models import with_shop
from ..problem.case import need_of
from ..problem.groups import BRANCHED, GROUPS, LARGE, Group
from ..problem.limits import MAX_DANGEROUS, MINERALS, MINES
from ..solve.facts import Facts
from .deciding import changed_by, every_mine_matters, is_tight, needs_each_mine
from .extreme import ALL_MINERALS, MOST_DANGEROUS, Extreme, widest_row
from .workload import sources_used

HEAVY_S = 7
"""From this time limit on, a file has room for the heaviest case."""


def extremes(group: Group) -> Iterator[Extreme]:
    yield from _mine_counts(group)
    yield from _mineral_counts()
    yield from _largest_cases(group)
    yield from _heavy_cases(group)


def _mine_counts(group: Group) -> Iterator[Extreme]:
    yield Extreme(
        name="fewest-mines",
        summary=f"n = {MINES.low}",
        reached=lambda f: f.mines == MINES.low,
        decides=lambda f: (
            f.answer is not None
            and any(mineral.demand for mineral in f.case.minerals)
            and is_tight(f)
        ),
        source=POSSIBLE._replace(dangerous=[0], total=exactly(MINES.low)),
        is_vital=True,
    )
    yield Extreme(
        name="fewest-mines-short",
        summary=f"n = {MINES.low}, and just impossible",
        reached=lambda f: f.mines == MINES.low and f.answer is None,
        decides=is_tight,
        source=SHORT._replace(dangerous=[0], total=exactly(MINES.low)),
        is_vital=True,
    )
    yield Extreme(
        name="one-track",
        summary="n = 2",
        reached=lambda f: f.mines == 2,
        decides=is_tight,
        source=Choices(dangerous=(0, 1), layout=[dangers.top], total=exactly(2)),
    )
    small, most = min(other.max_mines for other in GROUPS), group.max_mines
    sizes = {"most-mines": exactly(most)}
    if most > small:
        sizes |= {
            "mines-up-to-99": range(small + 1, 100),
            f"mines-up-to-{most - 1}": range(100, most),
        }
    for name, mines in sizes.items():
        count = f"n = {most}" if len(mines) == 1 else f"{mines.start} <= n <= {mines.stop - 1}"
        yield Extreme(
            name=name,
            summary=f"{count}, and nearly every mine matters",
            reached=lambda f, mines=mines: f.mines in mines,
            decides=every_mine_matters,
            source=EVERY_MINE_NEEDED._replace(total=mines),
        )


_last_mineral_matters = changed_by(
    with_shop(lambda shop: [*shop[:-1], (0, 0, 0)]),
    with_shop(lambda shop: [*shop[:-1], shop[-1]._replace(demand=shop[-1].demand + 1)]),
)


def _mineral_counts() -> Iterator[Extreme]:
    for name, count in (("fewest", MINERALS.low), ("most", MINERALS.high)):
        yield Extreme(
            name=f"{name}-minerals",
            summary=f"m = {count}",
            reached=lambda f, count=count: len(f.case.minerals) == count,
            decides=_last_mineral_matters,
            source=Choices(minerals=[count]),
        )


def _largest_cases(group: Group) -> Iterator[Extreme]:
    """Only one mineral need be hauled, which keeps them quick to solve."""

    def is_crowded(facts: Facts) -> bool:
        return (len(facts.case.minerals), len(facts.dangerous)) == (
            MINERALS.high,
            group.max_dangerous,
        )

    yield Extreme(
        name="largest-case",
        summary="the most mines, minerals and dangerous mines at once, nearly all needed",
        reached=lambda f: f.mines == group.max_mines and is_crowded(f),
        decides=lambda f: _last_mineral_matters(f) and every_mine_matters(f),
        source=EVERY_MINE_NEEDED._replace(
            total=exactly(group.max_mines),
            minerals=ALL_MINERALS,
            dangerous=[group.max_dangerous],
            critical=[needs.only(MINERALS.high - 1)],
            margin=[needs.just_possible_alone],
            offer=(shop.sold_out, shop.scarce),
        ),
        is_vital=True,
    )
    yield Extreme(
        name="most-digging",
        summary="the most mines and minerals, and nearly all their stock is needed",
        reached=lambda f: (
            f.mines == group.max_mines
            and all(
                10 * slack <= most for slack, most in zip(f.slack, f.capacity.of_set, strict=True)
            )
            and all(map(need_of, f.case.minerals))
            and len(f.case.minerals) == MINERALS.high
        ),
        decides=every_mine_matters,
        source=EVERY_MINE_NEEDED._replace(
            total=exactly(group.max_mines),
            minerals=ALL_MINERALS,
            dangerous=range(4),
            critical=[needs.all_minerals],
            more_oddities=[0],
            offer=(shop.sold_out, shop.scarce),
        ),
        groups=LARGE,  # it is what makes an LP with variables for each mine too slow there
        is_vital=True,
    )
    yield Extreme(
        name="largest-case-short",
        summary="the most minerals and dangerous mines, and just impossible",
        reached=is_crowded,
        decides=lambda f: f.answer is None and is_tight(f),
        source=SHORT._replace(
            minerals=ALL_MINERALS,
            dangerous=[group.max_dangerous],
            margin=(needs.short_alone, *needs.SHORT_MARGINS[1:]),
        ),
        mines=at_least(MAX_DANGEROUS + 5),
        time_s=2 if group.max_dangerous > 1 else 0,
    )


def _is_heavy(facts: Facts) -> bool:
    """The entry's region covers no demand, and every mineral lies below every dangerous mine."""
    _, parents, _, limits, held = facts.regions
    below = [{j for j, amount in enumerate(row) if amount} for row in held]
    for region in reversed(facts.dangerous):
        below[parents[region]] |= below[region] if limits[region] else set()
    return (
        len(facts.dangerous) == MAX_DANGEROUS
        and all(len(minerals) == MINERALS.high for minerals in below)
        and facts.hauled == MINERALS.high
    )


def _heavy_cases(group: Group) -> Iterator[Extreme]:
    """Thresholds that hold a little back make a solver revise its choices, step after step."""
    heavy = Choices(
        minerals=ALL_MINERALS,
        size=[stocks.moderate],
        placing=[stocks.everywhere],
        binding=[thresholds.every],
        surplus=[thresholds.slight_surplus],
        critical=[needs.all_minerals],
        more_oddities=[0],
        offer=(shop.scarce, shop.sold_out),
    )
    wide = widest_row(heavy)
    nested = wide._replace(shape=[shapes.fork(0, 9)])
    is_small = group.max_mines <= 2 * MAX_DANGEROUS
    summary = f"all {MINERALS.high} minerals hauled through {MAX_DANGEROUS} dangerous mines"
    every_one = needs_each_mine(lambda f: f.regions.heads[1:])
    yield Extreme(
        name="heavy-possible",
        summary=f"{summary}, just possible",
        reached=lambda f: f.answer is not None and _is_heavy(f),
        decides=lambda f: is_tight(f) and every_one(f) and takes_many_steps(f),
        source=(nested if is_small else wide)._replace(margin=POSSIBLE.margin),
        mines=exactly(group.max_mines) if is_small else at_least(3 * MAX_DANGEROUS),
        groups=BRANCHED,
        time_s=HEAVY_S,
        is_vital=True,
    )
    some = MINERALS.high - 2
    yield Extreme(
        name="heavy-impossible",
        summary=f"{some} minerals to haul, {MAX_DANGEROUS} dangerous mines, just impossible",
        reached=lambda f: (
            f.answer is None and len(f.dangerous) == MAX_DANGEROUS and f.hauled >= some
        ),
        decides=is_tight,
        source=SHORT._replace(dangerous=MOST_DANGEROUS, minerals=range(some, MINERALS.high + 1)),
        mines=at_least(MAX_DANGEROUS + 8),
        groups=BRANCHED,
        time_s=3,
    )


def takes_many_steps(facts: Facts) -> bool:
    """Tell whether a plan digs from three stocks for two dangerous mines. Each takes a pivot."""
    return sources_used(facts.case, facts.regions) >= 3 * MAX_DANGEROUS // 2
