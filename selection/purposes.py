"""What each case of a file is needed for."""

from collections.abc import Iterable, Sequence
from itertools import islice
from typing import Literal, NamedTuple

from ..extremes.extreme import Extreme, Scope
from ..extremes.guesses import Guess
from ..mistakes.mistake import Mistake
from ..problem.groups import Group
from .candidates import Candidate
from .targets import OnLarge, Target, targets_of, tier_of


class Hit(NamedTuple):
    """A target that a case hits, as plain data."""

    kind: Literal["mistake", "opponent", "extreme"]
    name: str
    summary: str


class Purpose(NamedTuple):
    only: list[Hit]
    """What no other case of the file hits, the weightiest first."""
    shared: Hit | None
    """If there is no such thing: a limit that the case reaches, or else a guess that it refutes."""


def _hitting(target: Target, cases: Iterable[Candidate], most: int) -> list[Candidate]:
    return list(islice((case for case in cases if case.hits(target)), most))


def sole_hits(
    cases: Sequence[Candidate], targets: Iterable[Target]
) -> dict[Candidate, list[Target]]:
    """For each case, the targets that no other case hits."""
    sole: dict[Candidate, list[Target]] = {case: [] for case in cases}
    smallest_first = sorted(cases, key=lambda case: case.facts.mines)  # they are quicker to try
    for target in targets:
        if len(found := _hitting(target, smallest_first, 2)) == 1:
            sole[found[0]].append(target)
    return sole


def purposes_of(cases: Sequence[Candidate], group: Group, scope: Scope) -> list[Purpose]:
    targets = [x for x in targets_of(group, scope) if not (isinstance(x, OnLarge) and x.first)]
    targets.sort(key=lambda target: (not isinstance(target, Mistake | OnLarge), tier_of(target)))
    spare = [*(x for x in targets if isinstance(x, Extreme)), *targets]
    return [
        Purpose(
            [*map(_hit, sole)], None if sole else next(map(_hit, filter(case.hits, spare)), None)
        )
        for case, sole in sole_hits(cases, targets).items()
    ]


def _hit(target: Target) -> Hit:
    match target:
        case Guess() | OnLarge():
            return Hit("opponent", target.name, target.summary)
        case Mistake():
            return Hit("mistake", target.name, target.summary)
        case Extreme():
            return Hit("extreme", target.name, target.summary)
