"""Opponents: contestants who solve what is easy and guess the rest."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from ..extremes.extreme import Scope
from ..problem.case import Answer
from ..problem.parts import Part
from .measuring import FileStrength
from .targets import guessers_of

_LONGEST_PERIOD = 3
"""A longer pattern of answers is no guess, but a list of them."""


class Opponent(NamedTuple):
    name: str
    summary: str
    """Completes "A solution that ..."."""


class PartPlayed(NamedTuple):
    part: Part
    opponents: int
    """How many were played."""
    passing: list[Opponent]


_BY_PLACE = Opponent("by-place", "answers by a case's place in its file, in a simple pattern")
_BY_START = Opponent("by-first-lines", "looks the answer up by the first two lines of a case")
_AS_PUBLIC = Opponent("as-public", "prints the answers of the group's public file")


def follows_a_pattern(answers: Sequence[Answer]) -> bool:
    """Whether `Impossible!` comes in one block at an end, or at short regular steps."""
    marks = [answer is None for answer in answers]
    periods = range(1, _LONGEST_PERIOD + 1)
    return len(list(groupby(marks))) <= 2 or any(marks[x:] == marks[:-x] for x in periods)


def played(files: Sequence[FileStrength], scope: Scope) -> list[PartPlayed]:
    """Each scored part, with the opponents that no file of it refutes."""
    parts: list[PartPlayed] = []
    for part in dict.fromkeys(file.part for file in files if file.part.points):
        own = [file for file in files if file.part == part]
        public = [x for x in files if x.part.group == part.group and not x.part.hidden]
        outcomes = dict(_outcomes(own, [x for x in public if x.part.points], scope))
        parts.append(PartPlayed(part, len(outcomes), [x for x in outcomes if outcomes[x]]))
    return parts


def _outcomes(
    own: Sequence[FileStrength], public: Sequence[FileStrength], scope: Scope
) -> Iterator[tuple[Opponent, bool]]:
    """Each opponent, and whether it passes all of a part's own files."""
    part = own[0].part
    for each in guessers_of(part.group, scope):
        yield Opponent(each.name, each.summary), all(each.name not in x.refuted for x in own)
    yield _BY_PLACE, all(follows_a_pattern(file.answers) for file in own)
    table = {pair for file in own for pair in zip(file.starts, file.answers, strict=True)}
    yield _BY_START, len(table) == len(dict(table))
    if part.hidden and public:
        yield _AS_PUBLIC, all(any(x.answers == known.answers for known in public) for x in own)
