"""The order in which a search tries files, so that every group gets its share early."""

from collections.abc import Callable, Iterator, Sequence
from itertools import count, cycle
from typing import NamedTuple

from ..gen.space import Space
from ..problem.case import SMALL_MINES, Case
from ..problem.groups import GROUPS, LARGE, Group, includes
from .coverage import within
from .rounds import LARGE_ROUNDS, OPENING_ROUNDS

_WORTH_AN_EARLY_RUN = 4
"""A stored file with fewer cases comes later, since a program may be slow to start."""


class Draw(NamedTuple):
    """One file to try."""

    file: Sequence[Case] | int
    """Its cases; or the number of a round, so that a worker generates them."""
    space: Space


def schedule(
    space: Space, replay: Sequence[Sequence[Case]], is_open: Callable[[Group], bool]
) -> Iterator[Draw]:
    """Files of the space's group and of those within it, for as long as any of them `is_open`.

    Small files come first, since they show most bugs. Large ones start with the narrowest group: a
    solution that is too slow there is too slow in the wider ones.
    """
    own = GROUPS[space.group.number - 1]
    inner = [group for group in GROUPS if group != own and includes(own, group)]
    small = [x for x in replay if max(len(case.stocks) for case in x) <= SMALL_MINES]
    small = [file for file in small if len(file) >= _WORTH_AN_EARLY_RUN]

    def draws() -> Iterator[tuple[Group, Sequence[Case] | int]]:
        yield from ((own, file) for file in (*small, *range(OPENING_ROUNDS)))
        for group in sorted(inner, key=lambda group: group in LARGE):
            yield from ((group, x) for x in LARGE_ROUNDS[: 1 if group in LARGE else None])
        yield from ((own, file) for file in replay if file not in small)
        rounds = {group: count(OPENING_ROUNDS) for group in (own, *inner)}
        for turn in cycle([(own, group) for group in reversed(inner)] or [(own,)]):
            if not any(map(is_open, rounds)):
                return
            yield from ((group, next(rounds[group])) for group in turn if is_open(group))

    return (Draw(file, within(group, space)) for group, file in draws() if is_open(group))
