"""How many dangerous mines there are, and where they lie."""

from collections.abc import Iterator

from ..gen import dangers, needs, shapes, stocks
from ..gen.families import family_named
from ..mistakes.facts import Facts
from ..problem.groups import GROUPS, Group
from ..problem.limits import (
    MAX_DANGEROUS,
    THRESHOLD,
)
from .deciding import (
    is_tight,
    needs_each_mine,
    needs_mines,
    thresholds_matter,
)
from .extreme import (
    NEEDED,
    Extreme,
    only_in,
)


def _deepest_head(facts: Facts) -> list[int]:
    return [facts.regions.heads[-1]]


def _forking_heads(facts: Facts) -> list[int]:
    heads, parents = facts.regions.heads, facts.regions.parents
    return [heads[r] for r in facts.dangerous if parents[r] and parents.count(parents[r]) > 1]


def _longest_row(facts: Facts) -> int:
    rows = {0: 0}
    for head in facts.regions.heads[1:]:
        rows[head] = rows.get(facts.parents[head], 0) + 1
    return max(rows.values())


def _dangers(group: Group) -> Iterator[Extreme]:
    most, deepest = group.max_dangerous, group.max_level
    light = NEEDED._replace(dangerous=[most], minerals=(1, 1, 2))
    yield Extreme(
        name="no-danger",
        summary="no dangerous mine among several",
        reached=lambda f: not f.dangerous and f.mines > 1,
        decides=is_tight,
        source=NEEDED._replace(dangerous=[0]),
    )
    yield Extreme(
        name="dangerous-leaf",
        summary="a dangerous mine with nothing below it",
        reached=lambda f: any(not f.children[head] for head in f.regions.heads[1:]),
        decides=is_tight,
        source=NEEDED._replace(layout=[dangers.leaves]),
    )
    yield Extreme(
        name="danger-at-entry",
        summary="a dangerous mine next to the entry",
        reached=lambda f: any(f.parents[head] == 0 for head in f.regions.heads[1:]),
        decides=needs_mines(
            lambda f: [head for head in f.regions.heads[1:] if f.parents[head] == 0]
        ),
        source=NEEDED._replace(layout=[dangers.adjacent], dangerous=[1]),
    )
    if most > 1:
        yield Extreme(
            name="side-by-side",
            summary=f"{most} dangerous mines side by side",
            reached=lambda f: f.regions.levels.count(1) == most,
            decides=needs_mines(lambda f: [max(f.regions.heads)]),
            source=light._replace(
                shape=[shapes.spider, shapes.bush], layout=[dangers.side_by_side]
            ),
            mines=group.max_mines,
        )
    if deepest > 1:
        yield Extreme(
            name="fork",
            summary="two dangerous mines that deliver to a third",
            reached=lambda f: bool(_forking_heads(f)),
            decides=needs_each_mine(_forking_heads),
            source=family_named("forked")._replace(minerals=(2, 3), margin=[needs.just_possible]),
        )
        deep = light._replace(shape=(shapes.path, shapes.caterpillar))
        yield Extreme(
            name="nested",
            summary=f"{deepest} dangerous mines nested, with safe mines between",
            reached=lambda f: max(f.regions.levels) == deepest > _longest_row(f),
            decides=needs_mines(_deepest_head),
            source=deep._replace(layout=[dangers.nested]),
            mines=group.max_mines,
        )
        yield Extreme(
            name="in-a-row",
            summary=f"{deepest} dangerous mines directly in a row",
            reached=lambda f: _longest_row(f) == deepest,
            decides=needs_mines(_deepest_head),
            source=deep._replace(layout=[dangers.adjacent]),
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
        name=name,
        summary=summary,
        reached=lambda f: bool(prongs(f)),
        decides=needs_each_mine(prongs),
        source=NEEDED._replace(
            shape=[shapes.fork(level, width)],
            dangerous=[level + width],
            layout=[dangers.top],
            minerals=(1, 2),
        ),
        mines=mines,
    )


def _deep_fork(mines: int) -> Iterator[Extreme]:
    level = MAX_DANGEROUS // 2
    summary = f"three dangerous mines that deliver to one of level {level} or more"
    yield _fork("deep-fork", summary, 3, level, mines)


def large_nests() -> Iterator[Extreme]:
    width = MAX_DANGEROUS - 1
    yield _fork("widest-fork", f"{width} dangerous mines that deliver to one", width, 1, 100)
    yield Extreme(
        name="largest-threshold-below",
        summary="the largest threshold is full, below another dangerous mine",
        reached=lambda f: bool(_widest_below(f)),
        decides=thresholds_matter(_widest_below, -8),
        source=NEEDED._replace(
            shape=[shapes.path],
            dangerous=[2],
            layout=[dangers.top],
            minerals=[1],
            size=[stocks.maximal],
        ),
        mines=300,
    )


def extremes(group: Group) -> Iterator[Extreme]:
    yield from _dangers(group)
    yield from only_in(3, *_deep_fork(GROUPS[2].max_mines))
    yield from only_in(4, *large_nests())


def _widest_below(facts: Facts) -> list[int]:
    _, _, levels, limits, _ = facts.regions
    return [r for r in facts.dangerous if levels[r] > 1 and limits[r] == THRESHOLD.high]
