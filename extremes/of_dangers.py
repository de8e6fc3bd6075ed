"""How many dangerous mines there are, and where they lie."""

from collections.abc import Iterator, Sequence

from ..gen import dangers, needs, oddities, shapes, shop, stocks, thresholds
from ..gen.choices import POSSIBLE, SHORT, TOGETHER, Choices, at_least, exactly
from ..problem.groups import BRANCHED, LARGE, NESTED, Group
from ..problem.limits import ENTRY, MAX_DANGEROUS, MINERALS, SAFE
from ..solve.facts import Facts
from .deciding import is_tight, needs_mines
from .extreme import SOME_DANGER, Extreme, deepest_nesting, widest_row


def extremes(group: Group) -> Iterator[Extreme]:
    yield from _few()
    yield from _many(group)
    yield from _nested(group)


def _next_to_entry(facts: Facts) -> list[int]:
    return [head for head in facts.regions.heads[1:] if facts.parents[head] == ENTRY]


def _few() -> Iterator[Extreme]:
    several = range(2, MINERALS.high + 1)
    for count, name, words in (
        (0, "no-danger", "no dangerous mine"),
        (1, "one-danger", "one dangerous mine"),
    ):
        yield Extreme(
            name=name,
            summary=f"{words} among several mines, and just possible",
            reached=lambda f, count=count: (
                len(f.dangerous) == count < f.mines - 1 and f.answer is not None
            ),
            decides=is_tight,
            source=POSSIBLE._replace(dangerous=[count]),
            mines=at_least(3),
        )
    yield Extreme(
        name="no-danger-short",
        summary="no dangerous mine, and one mineral falls short while there is enough in all",
        reached=lambda f: not f.dangerous and f.mines > 1 and f.answer is None and f.slack[-1] >= 0,
        decides=is_tight,
        source=SHORT._replace(
            dangerous=[0],
            minerals=several,
            critical=[needs.only(j) for j in range(MINERALS.high)],
            offer=[shop.scarce],
        ),
        mines=at_least(2),
    )
    yield Extreme(
        name="one-danger-short",
        summary="one dangerous mine, and minerals fall short only together",
        reached=lambda f: (
            len(f.dangerous) == 1 and min(map(int.bit_count, f.short_sets), default=0) > 1
        ),
        decides=is_tight,
        source=TOGETHER._replace(
            dangerous=[1],
            minerals=several,
            critical=[needs.all_minerals, *map(needs.so_many, several[:-1])],
            binding=[thresholds.every],
        ),
        mines=at_least(3),
    )
    yield Extreme(
        name="dangerous-leaf",
        summary="a dangerous mine with nothing below it",
        reached=lambda f: any(not f.children[head] for head in f.regions.heads[1:]),
        decides=is_tight,
        source=Choices(layout=(dangers.leaves, dangers.top), dangerous=SOME_DANGER),
    )
    yield Extreme(
        name="danger-at-entry",
        summary="a dangerous mine next to the entry",
        reached=lambda f: bool(_next_to_entry(f)),
        decides=needs_mines(_next_to_entry),
        source=POSSIBLE._replace(layout=[dangers.top], dangerous=SOME_DANGER),
        mines=at_least(3),
    )


def _many(group: Group) -> Iterator[Extreme]:
    most = group.max_dangerous
    yield Extreme(
        name="all-dangerous",
        summary="every mine but the entry is dangerous",
        reached=lambda f: f.case.thresholds.count(SAFE) == 1 < f.mines,
        decides=is_tight,
        source=Choices(dangerous=[1], layout=[dangers.top], total=exactly(2)),
    )
    yield Extreme(
        name="side-by-side",
        summary=f"{most} dangerous mines side by side",
        reached=lambda f: f.regions.levels.count(1) == most,
        is_vital=True,
        decides=needs_mines(lambda f: [max(f.regions.heads)]),
        source=widest_row(POSSIBLE),
        mines=at_least(min(group.max_mines, 2 * most + 1)),
        groups=BRANCHED,
    )


def _longest_row(facts: Facts) -> int:
    rows = {ENTRY: 0}
    for head in facts.regions.heads[1:]:
        rows[head] = rows.get(facts.parents[head], 0) + 1
    return max(rows.values())


def _nested(group: Group) -> Iterator[Extreme]:
    deepest, deep = MAX_DANGEROUS, deepest_nesting(POSSIBLE, group)
    lowest_matters, room = needs_mines(lambda f: f.regions.heads[-1:]), at_least(deepest + 5)
    yield Extreme(
        name="nested",
        summary=f"{deepest} dangerous mines nested, with safe mines between",
        reached=lambda f: max(f.regions.levels) == deepest > _longest_row(f),
        decides=lowest_matters,
        source=deep._replace(layout=(dangers.nested, dangers.both_ends)),
        mines=room,
        groups=NESTED,
    )
    yield Extreme(
        name="in-a-row",
        summary=f"{deepest} dangerous mines directly in a row",
        reached=lambda f: _longest_row(f) == deepest,
        decides=lowest_matters,
        source=deep._replace(layout=(dangers.adjacent, dangers.bottom, dangers.top)),
        mines=room,
        groups=NESTED,
    )
    yield _fork("fork", width=2, level=1, groups=NESTED)
    yield _fork("deep-fork", width=3, level=deepest // 2, groups=NESTED)
    yield _fork(
        "widest-fork",
        width=deepest - 1,
        level=1,
        groups=[group for group in NESTED if group in LARGE],
    )


def _fork(name: str, *, width: int, level: int, groups: Sequence[Group]) -> Extreme:
    """At least `width` dangerous mines deliver to one of at least that level, and all matter."""

    def prongs(facts: Facts) -> list[int]:
        heads, parents, levels, _, _ = facts.regions
        wide = (r for r in facts.dangerous if parents.count(parents[r]) >= width)
        return [heads[region] for region in wide if levels[region] > level]

    def enough_matter(facts: Facts) -> bool:
        return (
            sum(needs_mines(lambda _, head=head: [head])(facts) for head in prongs(facts)) >= width
        )

    return Extreme(
        name=name,
        summary=f"{width} dangerous mines that deliver to one of level {level} or more",
        reached=lambda f: bool(prongs(f)),
        decides=enough_matter,
        source=POSSIBLE._replace(
            shape=[shapes.fork(level, width)],
            dangerous=range(level + width, MAX_DANGEROUS + 1),
            layout=[dangers.top],
            critical=[needs.all_minerals],
            size=(stocks.moderate, stocks.large, stocks.maximal),
            binding=(thresholds.none, thresholds.deepest),
            allowed_oddities=oddities.other_than(oddities.CUTTING_OFF),
        ),
        mines=at_least(level + 2 * width + 4),
        groups=groups,
    )
