"""The gaps in a set that a setter should close first."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import groupby
from typing import NamedTuple

from ..extremes.extreme import Scope
from ..extremes.listing import extremes_of
from ..mistakes.catalogue import CATALOGUE
from ..problem.parts import Part
from .measuring import GroupStrength
from .opponents import Opponent, PartPlayed

_GROUPS_NAMED = 2
"""The most weak groups to name. The summary should fit a screen; `--full` has all."""
_MISTAKES_NAMED = 3
"""The most surviving mistakes to name. They cost points for sure, so they get most room."""
_OPPONENTS_NAMED = 2
"""The most opponents to name after them."""
_EXTREMES_NAMED = 2
"""The most lacking extremes to name last."""


class Gap(NamedTuple):
    name: str
    summary: str
    groups: list[int]
    points: int = 0
    """What a solution with the mistake wins in parts where the mistake could have shown."""


def weakest_groups(groups: Sequence[GroupStrength]) -> list[GroupStrength]:
    """Those that miss the largest share of the mistakes, if they miss any."""
    weak = (group for group in groups if group.survivors)
    ranked = sorted(weak, key=lambda group: -Fraction(len(group.survivors), len(group.catches)))
    return ranked[:_GROUPS_NAMED]


def costliest_mistakes(groups: Sequence[GroupStrength]) -> list[Gap]:
    """By the points that they keep. Among equals, the catalogue lists the plainer ones first."""
    files = [file for group in groups for file in group.files]
    parts = [(part, list(own)) for part, own in groupby(files, key=lambda file: file.part)]
    gaps: list[Gap] = []
    for mistake in CATALOGUE:
        won = [part for part, own in parts if all(x.catches.get(mistake.name) == 0 for x in own)]
        if points := sum(part.points for part in won):
            gaps.append(
                Gap(
                    mistake.name,
                    mistake.summary,
                    sorted({part.group.number for part in won}),
                    points,
                )
            )
    return _unlike(sorted(gaps, key=lambda gap: -gap.points))[:_MISTAKES_NAMED]


def costliest_opponents(parts: Sequence[PartPlayed]) -> list[Gap]:
    won: dict[Opponent, list[Part]] = {}
    for each in parts:
        for opponent in each.passing:
            won.setdefault(opponent, []).append(each.part)
    gaps = (
        Gap(*opponent, sorted({x.group.number for x in own}), sum(x.points for x in own))
        for opponent, own in won.items()
    )
    return sorted(gaps, key=lambda gap: -gap.points)[:_OPPONENTS_NAMED]


def widest_gaps(groups: Sequence[GroupStrength], scope: Scope) -> list[Gap]:
    """The vital extremes that some group lacks, those that most groups lack first."""
    lacking: dict[tuple[str, str], list[int]] = {}
    for each in groups:
        for extreme in extremes_of(each.group, scope):
            if extreme.is_vital and extreme.name in each.lacking:
                lacking.setdefault((extreme.name, extreme.summary), []).append(each.group.number)
    gaps = (Gap(*extreme, numbers) for extreme, numbers in lacking.items())
    return _unlike(sorted(gaps, key=lambda gap: -len(gap.groups)))[:_EXTREMES_NAMED]


def _unlike(gaps: Sequence[Gap]) -> list[Gap]:
    """One case often closes gaps whose names start alike, so only the first of those is kept."""
    first: dict[str, Gap] = {}
    for gap in gaps:
        first.setdefault(gap.name.partition("-")[0], gap)
    return list(first.values())
