"""Thresholds at their limits, and those that decide by one unit."""

from collections.abc import Iterator

from ..gen import dangers, needs, numbering, shapes, stocks, thresholds
from ..gen.families import family_named
from ..mistakes.facts import Facts
from ..mistakes.models import solved
from ..problem.groups import GROUPS, Group
from ..problem.limits import (
    MAX_DANGEROUS,
    MINERALS,
    MINES,
    THRESHOLD,
)
from .deciding import (
    Condition,
    is_tight,
    needs_mines,
    threshold_matters,
    thresholds_matter,
)
from .extreme import (
    ALL_MINERALS,
    MAXIMAL,
    NEEDED,
    SHORT,
    Extreme,
    holds_largest_demand,
    only_in,
)


def _has_threshold(value: int) -> Condition:
    return lambda facts: value in facts.regions.thresholds


def _threshold_limits(group: Group) -> Iterator[Extreme]:
    can_fill, top = holds_largest_demand(group), THRESHOLD.high
    closed = family_named("closed")._replace(margin=[needs.short_somewhere, needs.short_by_a_unit])
    yield Extreme(
        name="least-threshold",
        summary="a threshold of 0",
        reached=_has_threshold(0),
        decides=threshold_matters(0, 2),
        source=closed,
    )
    # Two units make one after halving. Where the stock cannot fill it, it only has to be open.
    yield Extreme(
        name="largest-threshold",
        summary=f"a threshold of {top}",
        reached=_has_threshold(top),
        decides=threshold_matters(top, *((top - 2, top + 2) if can_fill else (0,))),
        source=MAXIMAL._replace(binding=[thresholds.none]),
        mines=group.max_mines,
    )


def _side_by_side() -> Iterator[Extreme]:
    bound = NEEDED._replace(
        shape=[shapes.spider],
        dangerous=[MAX_DANGEROUS],
        layout=[dangers.side_by_side],
        minerals=[2],
        size=[stocks.moderate],
        binding=[thresholds.every],
    )
    for name, step, source in (
        ("less", -1, bound),
        ("more", 1, bound._replace(margin=SHORT.margin, order=[numbering.danger_last])),
    ):
        yield Extreme(
            name=f"every-threshold-{name}",
            summary=f"one unit {name} through any of {MAX_DANGEROUS} mines changes the answer",
            reached=lambda f: len(f.dangerous) == MAX_DANGEROUS,
            decides=thresholds_matter(lambda f: f.dangerous, step),
            source=source,
            mines=MINES.high,
        )
    yield Extreme(
        name="largest-case-short",
        summary="the most minerals and dangerous mines, and just impossible",
        reached=lambda f: (
            (len(f.case.minerals), len(f.dangerous)) == (MINERALS.high, MAX_DANGEROUS)
        ),
        decides=lambda f: f.answer is None and is_tight(f),
        source=bound._replace(
            minerals=ALL_MINERALS, critical=[needs.one_mineral], margin=[needs.short_alone]
        ),
        mines=100,
    )


def _chains(mines: int) -> Iterator[Extreme]:
    deepest = MAX_DANGEROUS
    chain = NEEDED._replace(
        shape=[shapes.path], dangerous=[deepest], layout=[dangers.nested], minerals=(1, 2)
    )
    yield Extreme(
        name="every-level-less",
        summary=f"one unit less through any of {deepest} nested mines changes the answer",
        reached=lambda f: max(f.regions.levels) == deepest,
        decides=thresholds_matter(lambda f: f.dangerous, -1),
        source=chain._replace(size=(stocks.moderate, stocks.large)),
        mines=mines,
    )
    for level in (1, deepest // 2):
        yield Extreme(
            name=f"level-{level}-holds-back",
            summary=f"level {level} holds back stock that lies {deepest} levels down",
            reached=lambda f: (
                max(f.regions.levels) == deepest and not any(map(any, f.regions.stocks[:-1]))
            ),
            decides=thresholds_matter(lambda _, level=level: [level], THRESHOLD.high),
            source=chain._replace(
                layout=[dangers.top],
                minerals=[1],
                size=[stocks.maximal],
                spread=[stocks.buried],
                binding=[thresholds.at_level(level)],
                margin=SHORT.margin,
            ),
            mines=mines,
        )


def _closed() -> Iterator[Extreme]:
    def closed_below(facts: Facts) -> list[int]:
        _, _, levels, limits, _ = facts.regions
        return [region for region in facts.dangerous if levels[region] > 1 and not limits[region]]

    def under_closed(facts: Facts) -> list[int]:
        _, parents, _, limits, _ = facts.regions
        return [region for region in facts.dangerous if not limits[parents[region]]]

    def opened_below(facts: Facts) -> bool:
        """The regions under a closed mine deliver past it."""
        parents = list(facts.regions.parents)
        for region in under_closed(facts):
            parents[region] = parents[parents[region]]
        return solved(facts, facts.regions._replace(parents=parents)) != facts.answer

    forked = family_named("forked")._replace(closed=[True], minerals=(1, 2), margin=SHORT.margin)
    yield Extreme(
        name="closed-below",
        summary="a threshold of 0 below another, where one unit would change the answer",
        reached=lambda f: bool(closed_below(f)),
        decides=thresholds_matter(closed_below, 1),
        source=forked,
        mines=12,
    )
    yield Extreme(
        name="closed-below-needed",
        summary="a threshold of 0 below a dangerous mine that is needed",
        reached=lambda f: bool(closed_below(f)),
        decides=needs_mines(
            lambda f: [f.regions.heads[f.regions.parents[r]] for r in closed_below(f)]
        ),
        source=forked._replace(margin=NEEDED.margin),
        mines=12,
    )
    yield Extreme(
        name="closed-above",
        summary="a threshold of 0 that cuts off other dangerous mines",
        reached=lambda f: bool(under_closed(f)),
        decides=opened_below,
        source=forked,
        mines=12,
    )


def extremes(group: Group) -> Iterator[Extreme]:
    yield from _threshold_limits(group)
    yield from only_in(2, *_side_by_side())
    yield from only_in(3, *_chains(GROUPS[2].max_mines), *_closed())
