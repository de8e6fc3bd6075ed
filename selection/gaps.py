"""The gaps in a set that a setter should close first. They are found part by part.

A gap is worth a setter's attention if a plain wrong solution wins points through it. Guesses in
narrow classes are left out: every part has a few, and nobody would hit on them without the files.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from ..extremes.extreme import Scope
from ..extremes.listing import extremes_of
from ..mistakes.catalogue import CATALOGUE
from ..problem.parts import Part
from .measuring import GroupStrength, PartStrength
from .opponents import Opponent, played

_MISTAKES_NAMED = 3
"""The most surviving mistakes to name. They cost points for sure, so they get most room."""
_OPPONENTS_NAMED = 1
"""The most opponents to name after them."""
_EXTREMES_NAMED = 1
"""The most lacking extremes to name last."""


class Gap(NamedTuple):
    name: str
    summary: str
    parts: list[Part]
    """Those that have the gap."""

    @property
    def points(self) -> int:
        return sum(part.points for part in self.parts)


class Gaps(NamedTuple):
    mistakes: list[Gap]
    opponents: list[Gap]
    extremes: list[Gap]
    """The vital ones that no part of some group has."""
    weak_parts: list[PartStrength]
    """Parts without a generated file, which miss mistakes that another part of the group catches.

    The setter has chosen their files, and knows that they are not ours. So they are named once, and
    not for each mistake.
    """

    @property
    def parts(self) -> set[Part]:
        """Those that have one of the named gaps."""
        parts: set[Part] = set()
        for gap in (*self.mistakes, *self.opponents, *self.extremes):
            parts.update(gap.parts)
        return parts


def gaps_of(groups: Sequence[GroupStrength], scope: Scope) -> Gaps:
    weak_parts: list[PartStrength] = []
    for group in groups:
        for part in group.parts:
            if not part.generated_files and len(part.survivors) > len(group.survivors):
                weak_parts.append(part)
    return Gaps(
        mistakes=_costliest(_mistake_gaps(groups))[:_MISTAKES_NAMED],
        opponents=_costliest(_opponent_gaps(groups, scope))[:_OPPONENTS_NAMED],
        extremes=_costliest(_extreme_gaps(groups, scope))[:_EXTREMES_NAMED],
        weak_parts=weak_parts,
    )


def _open_parts(group: GroupStrength, has_gap: Callable[[PartStrength], bool]) -> list[Part]:
    """List the parts of a group that have a gap. Given ones count only if all parts have it."""
    with_gap = list(filter(has_gap, group.parts))
    is_everywhere = len(with_gap) == len(group.parts)
    return [part.part for part in with_gap if is_everywhere or part.generated_files]


def _mistake_gaps(groups: Sequence[GroupStrength]) -> list[Gap]:
    """The catalogue lists the plainer mistakes first, and so does this."""
    gaps = [Gap(mistake.name, mistake.summary, []) for mistake in CATALOGUE]
    for gap in gaps:
        for group in groups:
            gap.parts.extend(_open_parts(group, lambda part, name=gap.name: name in part.survivors))
    return gaps


def _opponent_gaps(groups: Sequence[GroupStrength], scope: Scope) -> list[Gap]:
    gaps: dict[Opponent, Gap] = {}
    for group in groups:
        passing = {result.part: result.passing for result in played(group.files, scope)}
        for opponents in passing.values():
            for opponent in opponents:
                if not opponent.is_narrow:
                    gaps.setdefault(opponent, Gap(opponent.name, opponent.summary, []))
        for opponent, gap in gaps.items():
            won = [part for part, opponents in passing.items() if opponent in opponents]
            gap.parts.extend(_open_parts(group, lambda part, won=won: part.part in won))
    return list(gaps.values())


def _extreme_gaps(groups: Sequence[GroupStrength], scope: Scope) -> list[Gap]:
    gaps: dict[str, Gap] = {}
    for group in groups:
        lacking = group.lacking
        for extreme in extremes_of(group.group, scope):
            if extreme.is_vital and extreme.name in lacking:
                gap = gaps.setdefault(extreme.summary, Gap(extreme.name, extreme.summary, []))
                gap.parts.extend(part.part for part in group.parts)
    return list(gaps.values())


def _costliest(gaps: Sequence[Gap]) -> list[Gap]:
    """Sort gaps by their points, and keep only the first of those whose names start alike.

    One case often closes all of those.
    """
    first: dict[str, Gap] = {}
    for gap in sorted(gaps, key=lambda gap: -gap.points):
        if gap.parts:
            first.setdefault(gap.name.partition("-")[0], gap)
    return list(first.values())
