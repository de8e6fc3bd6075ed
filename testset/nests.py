"""The corners in which dangerous mines lie below one another."""

from collections.abc import Iterator

from ..gen import dangers, shapes, stocks, thresholds
from ..gen.families import family_named
from ..mistakes.facts import Facts
from ..mistakes.models import solved
from ..problem.limits import MAX_DANGEROUS, THRESHOLD
from .extremes import NEEDED, SHORT, Extreme
from .probes import needs_each_mine, needs_mines, thresholds_matter


def small_nests(mines: int) -> Iterator[Extreme]:
    """Those for which so few mines are enough."""
    level = MAX_DANGEROUS // 2
    yield from _chains(mines)
    yield from _closed()
    summary = f"three dangerous mines that deliver to one of level {level} or more"
    yield _fork("deep-fork", summary, 3, level, mines)


def _chains(mines: int) -> Iterator[Extreme]:
    deepest = MAX_DANGEROUS
    chain = NEEDED._replace(
        shape=[shapes.path], dangerous=[deepest], layout=[dangers.nested], minerals=(1, 2)
    )
    yield Extreme(
        "every-level-less",
        f"one unit less through any of {deepest} nested mines changes the answer",
        lambda f: max(f.regions.levels) == deepest,
        thresholds_matter(lambda f: f.dangerous, -1),
        chain._replace(size=(stocks.moderate, stocks.large)),
        mines,
    )
    for level in (1, deepest // 2):
        yield Extreme(
            f"level-{level}-holds-back",
            f"all stock lies {deepest} levels down, and level {level}'s threshold holds it back",
            lambda f: max(f.regions.levels) == deepest and not any(map(any, f.regions.stocks[:-1])),
            thresholds_matter(lambda _, level=level: [level], THRESHOLD.high),
            chain._replace(
                layout=[dangers.top],
                minerals=[1],
                size=[stocks.maximal],
                spread=[stocks.buried],
                binding=[thresholds.at_level(level)],
                margin=SHORT.margin,
            ),
            mines,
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
        "closed-below",
        "a threshold of 0 below another dangerous mine, where one unit would change the answer",
        lambda f: bool(closed_below(f)),
        thresholds_matter(closed_below, 1),
        forked,
        mines=12,
    )
    yield Extreme(
        "closed-below-needed",
        "a threshold of 0 below a dangerous mine that is needed",
        lambda f: bool(closed_below(f)),
        needs_mines(lambda f: [f.regions.heads[f.regions.parents[r]] for r in closed_below(f)]),
        forked._replace(margin=NEEDED.margin),
        mines=12,
    )
    yield Extreme(
        "closed-above",
        "a threshold of 0 that cuts off other dangerous mines",
        lambda f: bool(under_closed(f)),
        opened_below,
        forked,
        mines=12,
    )


def _fork(name: str, summary: str, width: int, level: int, mines: int) -> Extreme:
    """At least `width` dangerous mines deliver to one of at least that level, and all matter."""

    def prongs(facts: Facts) -> list[int]:
        heads, parents, levels, _, _ = facts.regions
        wide = (
            r for r in facts.dangerous if levels[r] > level and parents.count(parents[r]) >= width
        )
        return [heads[region] for region in wide]

    return Extreme(
        name,
        summary,
        lambda f: bool(prongs(f)),
        needs_each_mine(prongs),
        NEEDED._replace(
            shape=[shapes.fork(level, width)],
            dangerous=[level + width],
            layout=[dangers.top],
            minerals=(1, 2),
        ),
        mines,
    )


def large_nests() -> Iterator[Extreme]:
    width = MAX_DANGEROUS - 1
    yield _fork("widest-fork", f"{width} dangerous mines that deliver to one", width, 1, 100)
    yield Extreme(
        "largest-threshold-below",
        "the largest threshold is full, below another dangerous mine",
        lambda f: bool(_widest_below(f)),
        thresholds_matter(_widest_below, -8),
        NEEDED._replace(
            shape=[shapes.path],
            dangerous=[2],
            layout=[dangers.top],
            minerals=[1],
            size=[stocks.maximal],
        ),
        mines=300,
    )


def _widest_below(facts: Facts) -> list[int]:
    _, _, levels, limits, _ = facts.regions
    return [r for r in facts.dangerous if levels[r] > 1 and limits[r] == THRESHOLD.high]
