"""By how little a case is impossible, and which minerals fall short."""

from collections.abc import Iterator

from ..gen import dangers, needs, oddities, stocks
from ..gen.choices import BUSHY, POSSIBLE, SHORT, TOGETHER, Choices, at_least
from ..mistakes.leftovers import is_outright_short
from ..mistakes.models import with_shop
from ..problem.case import need_of
from ..problem.groups import GROUPS, LARGE, SHOP, Group
from ..problem.limits import DEMAND, MINERALS, STOCK
from ..solve.cuts import room_for
from ..solve.facts import Facts
from .deciding import changed_by, is_tight
from .extreme import ALL_MINERALS, FILLING_MINES, SOME_DANGER, Extreme, deepest_nesting


def extremes(group: Group) -> Iterator[Extreme]:
    yield from _least_misses(group)
    yield from _short_sets()
    yield from _odd_minerals()


def _least_misses(group: Group) -> Iterator[Extreme]:
    level = group.max_level
    large = DEMAND.high // 4 if group in LARGE else 4 * STOCK.high
    source = deepest_nesting(SHORT, group)._replace(margin=[needs.short_by_the_least])

    def misses(facts: Facts) -> bool:
        return min(facts.slack) == -1 and facts.capacity.unit == 1 << level

    yield Extreme(
        name="least-miss",
        summary=f"impossible by 2^-{level}",
        reached=misses,
        decides=is_tight,
        source=source,
        mines=at_least(level + 5),
    )
    yield Extreme(
        name="least-miss-large",
        summary=f"impossible by 2^-{level} in a demand of {large} or more",
        reached=lambda f: misses(f) and f.capacity.of_set[f.slack.index(-1)] >> level >= large,
        is_vital=True,
        decides=is_tight,
        source=source._replace(
            size=[stocks.maximal],
            placing=[stocks.everywhere],
            layout=[dangers.bottom],
            more_oddities=(0, 1),
            critical=(needs.one_mineral, needs.all_minerals),
        ),
        mines=at_least(min(group.max_mines, FILLING_MINES)),
    )


def _short_sets() -> Iterator[Extreme]:
    most = MINERALS.high
    together = TOGETHER._replace(dangerous=SOME_DANGER)
    alone = SHORT._replace(allowed_oddities=TOGETHER.allowed_oddities, placing=TOGETHER.placing)
    yield Extreme(
        name="short-outright",
        summary="the mines hold too little in all of a mineral other than the last",
        reached=is_outright_short,
        is_vital=True,  # a solver that gives up there leaves the rest of the case unread
        decides=is_tight,
        source=SHORT._replace(
            minerals=range(2, most + 1),
            critical=[needs.only(j) for j in range(most - 1)],
            dangerous=[0],
        ),
    )
    yield Extreme(
        name="short-early",
        summary="a mineral other than the last falls short on its own",
        reached=lambda f: any(f.slack[1 << j] < 0 for j in range(len(f.case.minerals) - 1)),
        decides=is_tight,
        source=SHORT._replace(
            minerals=range(2, most + 1), critical=[needs.only(j) for j in range(most - 1)]
        ),
    )
    for mineral in range(most):
        yield Extreme(
            name=f"short-mineral-{mineral}",
            summary=f"mineral {mineral} falls short, and no other set does",
            reached=lambda f, mineral=mineral: f.short_sets == [1 << mineral],
            decides=is_tight,
            source=alone._replace(
                minerals=range(mineral + 1, most + 1), critical=[needs.only(mineral)]
            ),
        )
    for size in range(1, most + 1):
        critical = [needs.so_many(size)] if size > 1 else [needs.only(j) for j in range(most)]
        yield Extreme(
            name=f"short-set-{size}",
            summary=f"{size} of {most} minerals fall short, and no other set does",
            reached=lambda f, size=size: (
                len(f.case.minerals) == most
                and [short.bit_count() for short in f.short_sets] == [size]
            ),
            decides=is_tight,
            source=(together if size > 1 else alone)._replace(
                minerals=ALL_MINERALS, critical=critical
            ),
            mines=at_least(4),
        )
    for count in range(2, most):
        yield Extreme(
            name=f"short-all-{count}",
            summary=f"m = {count}, and only all minerals together fall short",
            reached=lambda f, count=count: (
                len(f.case.minerals) == count and f.short_sets == [2**count - 1]
            ),
            decides=is_tight,
            source=together._replace(minerals=[count], critical=[needs.all_minerals]),
            mines=at_least(4),
            groups=[group for group in GROUPS if group not in SHOP],  # a price shows more there
        )


def _after_unneeded(facts: Facts) -> list[int]:
    demands = [mineral.demand for mineral in facts.case.minerals]
    return [j for j in range(len(demands)) if 0 in demands[:j]]


def _is_crowded_by_others(facts: Facts) -> bool:
    """A threshold is too low for all the needed stock below it, but not for what falls short."""
    _, parents, _, limits, held = facts.regions
    short = min(facts.short_sets, key=int.bit_count, default=0)
    lacking = [j for j, mineral in enumerate(facts.case.minerals) if need_of(mineral) > held[0][j]]
    return bool(short) and any(
        sum(held[r][j] for j in lacking if short >> j & 1)
        < limits[r]
        < sum(held[r][j] for j in lacking)
        and r not in parents
        for r in facts.dangerous
    )


def _has_spare_stock(facts: Facts) -> bool:
    """One mineral has to be hauled, and more of it could be."""
    unit, pairs = (
        facts.capacity.unit,
        zip(facts.case.minerals, facts.regions.stocks[0], strict=True),
    )
    return facts.answer is not None and any(
        need_of(mineral) > held and room_for(j, facts.slack) >= unit
        for j, (mineral, held) in enumerate(pairs)
    )


def _odd_minerals() -> Iterator[Extreme]:
    several = Choices(
        shape=BUSHY,
        minerals=range(2, MINERALS.high + 1),
        dangerous=SOME_DANGER,
        critical=(needs.only(0), needs.only(1), needs.only(2), needs.so_many(2)),
    )
    yield Extreme(
        name="crowded-by-others",
        summary="a threshold that only the minerals which do not fall short would fill",
        reached=_is_crowded_by_others,
        decides=is_tight,
        source=several._replace(margin=SHORT.margin, offer=SHORT.offer),
        mines=at_least(6),
    )
    yield Extreme(
        name="spare-stock",
        summary="just possible, though one hauled mineral has stock to spare",
        reached=_has_spare_stock,
        decides=is_tight,
        source=several._replace(margin=POSSIBLE.margin),
        mines=at_least(6),
    )
    yield Extreme(
        name="absent-mineral-short",
        summary="the one mineral that falls short lies in no mine",
        reached=lambda f: (
            [
                j
                for j in range(len(f.case.minerals))
                if f.slack[1 << j] < 0 == f.capacity.of_set[1 << j]
            ]
            != []
        ),
        decides=is_tight,
        source=SHORT._replace(
            oddities=[oddities.absent_mineral],
            minerals=range(2, MINERALS.high + 1),
            critical=[needs.only(j) for j in range(MINERALS.high - 1)],
        ),
    )
    for name, step, source in (("less", -1, SHORT), ("more", 1, POSSIBLE)):

        def decides(facts: Facts, step: int = step) -> bool:
            later = _after_unneeded(facts)
            moved = with_shop(
                lambda shop: [
                    (c + step * (j in later and c > 0), s, p) for j, (c, s, p) in enumerate(shop)
                ]
            )
            return (facts.answer is None) == (step < 0) and changed_by(moved)(facts)

        yield Extreme(
            name=f"unneeded-before-{name}",
            summary=f"an unneeded mineral, and one unit {name} of a later one changes the answer",
            reached=lambda f: bool(_after_unneeded(f)),
            decides=decides,
            source=source._replace(
                minerals=range(2, MINERALS.high + 1), oddities=[oddities.absent_mineral]
            ),
        )
