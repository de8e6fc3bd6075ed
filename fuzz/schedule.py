"""The order in which a search tries files, so that every group gets its share early."""

from collections.abc import Callable, Iterator, Sequence
from itertools import count

from ..gen.space import Space
from ..problem.case import Case
from ..problem.groups import GROUPS, Group
from .coverage import groups_within, within
from .rounds import LARGE_ROUNDS, OPENING_ROUNDS
from .tasks import Draw, File, has_large_case

_WORTH_AN_EARLY_RUN = 4
"""A stored file with fewer cases comes later, since a program may be slow to start."""


def schedule(
    space: Space, replay: Sequence[Sequence[Case]], is_open: Callable[[Group], bool]
) -> Iterator[Draw]:
    """Yield files of the space's group and of those within it, while any of them `is_open`.

    The groups take turns from the very start, and the space's own has every other turn. Each gets
    small files first, since those show most bugs, and a large one soon after. The narrowest group
    is the first to get one: a solution that is too slow there is too slow in the wider ones.
    """
    own = GROUPS[space.group.number - 1]
    inner = groups_within(own)
    files = {group: _files_of_an_inner_group() for group in inner}
    files[own] = _files_of_the_own_group(replay, small_first=2 * len(inner) or None)
    turns = [] if inner else [own]
    for other in inner:
        turns += [own, other]
    while any(map(is_open, files)):
        for group in turns:
            if is_open(group):
                yield Draw(next(files[group]), within(group, space))


def _files_of_an_inner_group() -> Iterator[File]:
    yield from (OPENING_ROUNDS - 1, LARGE_ROUNDS[0], OPENING_ROUNDS - 2)
    yield from _later_rounds()


def _files_of_the_own_group(
    replay: Sequence[Sequence[Case]], small_first: int | None
) -> Iterator[File]:
    """The first large file comes after `small_first` small ones, or else after all of them."""
    small: list[File] = []
    later: list[File] = []
    for file in replay:
        if has_large_case(file) or len(file) < _WORTH_AN_EARLY_RUN:
            later.append(file)
        else:
            small.append(file)
    small += range(OPENING_ROUNDS)
    small.insert(len(small) if small_first is None else small_first, LARGE_ROUNDS[0])
    yield from small
    # The stored large files take turns with fresh ones, so that a short search gets both.
    rounds = _later_rounds()
    for file in later:
        yield from (file, next(rounds))
    yield from rounds


def _later_rounds() -> Iterator[int]:
    return (number for number in count(OPENING_ROUNDS) if number != LARGE_ROUNDS[0])
