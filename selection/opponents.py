"""Opponents: contestants who solve what is easy and guess the rest."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from ..extremes.extreme import Scope
from ..extremes.guesses import Guess
from ..problem.case import Answer
from ..problem.parts import Part
from .measuring import FileStrength, by_part
from .targets import Tier, guessers_of, tier_of

_LONGEST_PERIOD = 3
"""A longer pattern of answers is no guess, but a list of them."""


class Opponent(NamedTuple):
    name: str
    summary: str
    """Completes "A solution that ..."."""
    is_narrow: bool = False
    """It guesses in a class that nobody would pick without having seen the files."""


class PartPlayed(NamedTuple):
    part: Part
    opponents: int
    """How many were played."""
    passing: list[Opponent]


_BY_PLACE = Opponent("by-place", "answers by a case's place in its file, in a simple pattern")
_BY_START = Opponent("by-first-lines", "looks the answer up by the first two lines of a case")
_AS_PUBLIC = Opponent("as-public", "prints the answers of the group's public file")


def follows_a_pattern(answers: Sequence[Answer]) -> bool:
    """Tell whether `Impossible!` comes in one block at an end, or at short regular steps."""
    marks = [answer is None for answer in answers]
    if len(list(groupby(marks))) <= 2:
        return True
    return any(marks[period:] == marks[:-period] for period in range(1, _LONGEST_PERIOD + 1))


def played(files: Sequence[FileStrength], scope: Scope) -> list[PartPlayed]:
    """List each scored part, with the opponents that no file of it refutes."""
    scored = [file for file in files if file.part.points]
    results: list[PartPlayed] = []
    for part, own, _ in by_part(scored):
        public = [file for file in scored if file.part.group == part.group and not file.part.hidden]
        outcomes = dict(_outcomes(own, public, scope))
        passing = [opponent for opponent, passes in outcomes.items() if passes]
        results.append(PartPlayed(part, len(outcomes), passing))
    return results


def _outcomes(
    own: Sequence[FileStrength], public: Sequence[FileStrength], scope: Scope
) -> Iterator[tuple[Opponent, bool]]:
    """Yield each opponent, and whether it passes all of a part's own files."""
    part = own[0].part
    for guesser in guessers_of(part.group, scope):
        is_narrow = isinstance(guesser, Guess) and tier_of(guesser) != Tier.SIZE
        is_refuted = any(guesser.name in file.refuted for file in own)
        yield Opponent(guesser.name, guesser.summary, is_narrow), not is_refuted
    yield _BY_PLACE, all(follows_a_pattern(file.answers) for file in own)
    table: set[tuple[tuple[int, ...], Answer]] = set()
    for file in own:
        table.update(zip(file.starts, file.answers, strict=True))
    yield _BY_START, len(table) == len(dict(table))
    if part.hidden and public:
        known = [file.answers for file in public]
        yield _AS_PUBLIC, all(file.answers in known for file in own)
