"""The deepest and the widest trees."""

from collections.abc import Iterator

from ..gen import dangers, numbering, shapes, spreading
from ..gen.choices import EVERY_MINE_NEEDED, POSSIBLE, exactly
from ..problem.groups import BRANCHED, Group
from ..problem.limits import ENTRY, SAFE
from ..solve.facts import Facts
from .deciding import every_mine_matters, needs_mines
from .extreme import SOME_DANGER, Extreme


def extremes(group: Group) -> Iterator[Extreme]:
    yield from _depths(group)
    yield from _widths(group.max_mines)
    last = group.max_mines - 1
    yield Extreme(
        name="last-mine-dangerous",
        summary=f"mine {last} is dangerous",
        reached=lambda f: f.mines > last and f.case.thresholds[-1] != SAFE,
        decides=needs_mines(lambda _: [last]),
        source=POSSIBLE._replace(
            order=[numbering.danger_last], dangerous=SOME_DANGER, total=exactly(group.max_mines)
        ),
    )


def _depths(group: Group) -> Iterator[Extreme]:
    most, nested = group.max_mines, range(1, group.max_level + 1)

    def is_longest_path(facts: Facts) -> bool:
        return facts.mines == most == max(facts.depths) + 1

    def has_danger_at(facts: Facts, depth: int) -> bool:
        return is_longest_path(facts) and depth in (
            facts.depths[head] for head in facts.regions.heads
        )

    path = EVERY_MINE_NEEDED._replace(
        shape=[shapes.path], growth=[shapes.path], split=None, total=exactly(most)
    )
    far_end = needs_mines(lambda f: f.top_down[-1:])
    yield Extreme(
        name="deepest",
        summary=f"a way of {most - 1} tracks",
        reached=is_longest_path,
        is_vital=True,
        decides=far_end,
        source=path,
    )
    yield Extreme(
        name="deepest-danger",
        summary=f"a dangerous mine {most - 2} tracks from the entry",
        reached=lambda f: has_danger_at(f, most - 2),
        decides=far_end,
        source=path._replace(
            layout=[dangers.bottom], dangerous=nested, split=[spreading.the_entry]
        ),
    )
    yield Extreme(
        name="longest-region",
        summary=f"a way of {most - 2} tracks to a dangerous mine",
        reached=lambda f: has_danger_at(f, 1),
        decides=far_end,
        source=path._replace(
            layout=(dangers.top, dangers.both_ends),
            dangerous=SOME_DANGER,
            split=[spreading.the_deepest],
        ),
    )


def _widths(most: int) -> Iterator[Extreme]:
    star = EVERY_MINE_NEEDED._replace(growth=[shapes.star], total=exactly(most))
    yield Extreme(
        name="widest",
        summary=f"{most - 1} tracks into the entry",
        reached=lambda f: len(f.children[ENTRY]) == most - 1,
        is_vital=True,
        decides=every_mine_matters,
        source=star._replace(shape=[shapes.star], dangerous=(0, 1, 2), layout=[dangers.leaves]),
        groups=BRANCHED,
    )
    yield Extreme(
        name="widest-danger",
        summary=f"{most - 2} tracks into a dangerous mine",
        reached=lambda f: any(len(f.children[head]) == most - 2 for head in f.regions.heads[1:]),
        decides=every_mine_matters,
        source=star._replace(
            shape=[shapes.fork(1, most)],
            dangerous=(1, 2, 3),
            layout=[dangers.top],
            split=[spreading.the_deepest],
        ),
        groups=BRANCHED,
    )
