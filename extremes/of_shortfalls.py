"""By how little a case is impossible, and which minerals fall short."""

from collections.abc import Iterator

from ..gen import dangers, needs, stocks, thresholds
from ..gen.families import family_named
from ..mistakes.facts import Facts
from ..mistakes.models import with_thresholds
from ..problem.groups import Group
from ..problem.limits import (
    DEMAND,
    MINERALS,
    STOCK,
)
from .deciding import (
    Condition,
    always,
    changed_by,
)
from .extreme import (
    ALL_MINERALS,
    SHORT,
    Extreme,
    holds_largest_demand,
    only_in,
)


def _margins(group: Group) -> Iterator[Extreme]:
    level = group.max_level
    large = DEMAND.high // 4 if holds_largest_demand(group) else 4 * STOCK.high
    deep = family_named("hair")._replace(dangerous=[level], layout=[dangers.nested], minerals=[1])
    short, exact = [needs.short_by_the_least], [needs.just_possible]

    def misses(facts: Facts) -> bool:
        return min(facts.slack) == -1 and facts.capacity.unit == 1 << level

    def misses_large(facts: Facts) -> bool:
        return misses(facts) and facts.capacity.of_set[facts.slack.index(-1)] >> level >= large

    def deepest_threshold(step: int) -> Condition:
        def changes(facts: Facts) -> bool:
            if max(facts.regions.levels) != level:
                return False
            last = facts.regions.thresholds[-1]
            return changed_by(with_thresholds(lambda d: d + step * (d == last)))(facts)

        return changes

    yield Extreme(
        name="least-miss",
        summary=f"impossible by 2^-{level}",
        reached=misses,
        decides=always,
        source=deep._replace(margin=short),
    )
    yield Extreme(
        name="least-miss-large",
        summary=f"impossible by 2^-{level} in a demand of {large} or more",
        reached=misses_large,
        decides=always,
        source=deep._replace(margin=short, size=[stocks.maximal]),
        mines=group.max_mines,
    )
    binding = deep._replace(binding=[thresholds.deepest])
    for name, step, margin in (("less", -1, exact), ("more", 1, short)):
        yield Extreme(
            name=f"deepest-threshold-{name}",
            summary=f"one unit {name} through a mine of level {level} changes the answer",
            reached=deepest_threshold(step),
            decides=always,
            source=binding._replace(margin=margin),
        )


def _short_sets() -> Iterator[Extreme]:
    source = family_named("subset")._replace(
        minerals=ALL_MINERALS, margin=(needs.short_somewhere, needs.short_by_a_unit)
    )
    yield Extreme(
        name="short-early",
        summary="a mineral other than the last falls short on its own",
        reached=lambda f: any(
            f.slack[1 << mineral] < 0 for mineral in range(len(f.case.minerals) - 1)
        ),
        decides=always,
        source=source._replace(critical=[needs.one_mineral]),
    )
    for size in range(1, MINERALS.high + 1):
        yield Extreme(
            name=f"short-set-{size}",
            summary=f"{size} of {MINERALS.high} minerals fall short, and no other set does",
            reached=lambda f, size=size: (
                len(f.case.minerals) == MINERALS.high
                and [mask.bit_count() for mask in f.short_sets] == [size]
            ),
            decides=always,
            source=source._replace(critical=[needs.so_many(size)]),
        )


def _lone_minerals() -> Iterator[Extreme]:
    source = SHORT._replace(
        minerals=ALL_MINERALS, critical=[needs.one_mineral], binding=[thresholds.none]
    )
    for mineral in range(MINERALS.high):
        yield Extreme(
            name=f"short-mineral-{mineral}",
            summary=f"mineral {mineral} falls short, and no other set does",
            reached=lambda f, mineral=mineral: f.short_sets == [1 << mineral],
            decides=always,
            source=source,
            mines=12,
        )


def _few_minerals() -> Iterator[Extreme]:
    source = family_named("all-minerals")._replace(margin=SHORT.margin)
    for count in range(2, MINERALS.high):
        yield Extreme(
            name=f"short-all-{count}",
            summary=f"m = {count}, and only all minerals together fall short",
            reached=lambda f, count=count: (
                len(f.case.minerals) == count and f.short_sets == [2**count - 1]
            ),
            decides=always,
            source=source._replace(minerals=[count]),
            mines=12,
        )


def extremes(group: Group) -> Iterator[Extreme]:
    yield from _margins(group)
    yield from _short_sets()
    yield from only_in(1, *_lone_minerals())
    yield from only_in(2, *_few_minerals())
