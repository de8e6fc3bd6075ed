"""The deepest and the widest trees."""

from collections.abc import Iterator

from ..gen import dangers, numbering, shapes
from ..mistakes.facts import Facts
from ..problem.groups import Group
from ..problem.limits import (
    MINES,
    SAFE,
)
from .deciding import (
    every_mine_matters,
    needs_mines,
)
from .extreme import (
    NEEDED,
    Extreme,
    only_in,
)

_ONE_ON_A_PATH = NEEDED._replace(shape=[shapes.path], dangerous=[1], minerals=(1, 2))


def _shapes(group: Group) -> Iterator[Extreme]:
    most = group.max_mines
    yield Extreme(
        name="deepest",
        summary=f"a way of {most - 1} tracks",
        reached=lambda f: f.mines == most and max(f.depths) == most - 1,
        decides=needs_mines(lambda f: [f.depths.index(most - 1)]),
        source=NEEDED._replace(shape=[shapes.path]),
        mines=most,
    )
    yield Extreme(
        name="last-mine-dangerous",
        summary=f"mine {most - 1} is dangerous",
        reached=lambda f: f.mines == most and f.case.thresholds[-1] != SAFE,
        decides=needs_mines(lambda _: [most - 1]),
        source=NEEDED._replace(order=[numbering.danger_last]),
        mines=most,
    )
    if group.path_only:
        return
    yield Extreme(
        name="widest",
        summary=f"{most - 1} tracks into the entry",
        reached=lambda f: f.mines == most and len(f.children[0]) == most - 1,
        decides=every_mine_matters,
        source=NEEDED._replace(shape=[shapes.star], dangerous=[0]),
        mines=most,
    )
    yield Extreme(
        name="widest-danger",
        summary=f"{most - 2} tracks into a dangerous mine",
        reached=lambda f: (
            f.mines == most
            and any(len(f.children[head]) == most - 2 for head in f.regions.heads[1:])
        ),
        decides=every_mine_matters,
        source=NEEDED._replace(shape=[shapes.broom], dangerous=[1], layout=[dangers.scattered]),
        mines=most,
    )


def _far_ends() -> Iterator[Extreme]:
    most = MINES.high

    def has_danger_at(facts: Facts, depth: int) -> bool:
        return facts.mines == most == max(facts.depths) + 1 and any(
            facts.depths[head] == depth for head in facts.regions.heads[1:]
        )

    yield Extreme(
        name="deepest-danger",
        summary=f"a dangerous mine {most - 2} tracks from the entry",
        reached=lambda f: has_danger_at(f, most - 2),
        decides=every_mine_matters,
        source=_ONE_ON_A_PATH._replace(layout=[dangers.bottom]),
        mines=most,
    )
    yield Extreme(
        name="longest-region",
        summary=f"a way of {most - 2} tracks to a dangerous mine",
        reached=lambda f: has_danger_at(f, 1),
        decides=every_mine_matters,
        source=_ONE_ON_A_PATH._replace(layout=[dangers.top]),
        mines=most,
    )


def extremes(group: Group) -> Iterator[Extreme]:
    yield from _shapes(group)
    yield from only_in(1, *_far_ends())
