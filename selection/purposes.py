"""What each case of a file is needed for."""

from collections.abc import Iterable, Sequence
from itertools import islice
from typing import Literal, NamedTuple

from ..extremes.extreme import Extreme, Scope
from ..extremes.guesses import Guess
from ..extremes.hardness import is_hard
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
    is_hard: bool
    """Its core is hard, whatever it hits."""


def sole_hits(
    cases: Sequence[Candidate], targets: Iterable[Target]
) -> dict[Candidate, list[Target]]:
    """List for each case the targets that no other case hits."""
    sole: dict[Candidate, list[Target]] = {case: [] for case in cases}
    smallest_first = sorted(cases, key=lambda case: case.facts.mines)  # they are quicker to try
    for target in targets:
        hitting = list(islice((case for case in smallest_first if case.hits(target)), 2))
        if len(hitting) == 1:
            sole[hitting[0]].append(target)
    return sole


def purposes_of(cases: Sequence[Candidate], group: Group, scope: Scope) -> list[Purpose]:
    def wrong_solutions_first(target: Target) -> tuple[bool, int]:
        return not isinstance(target, Mistake | OnLarge), tier_of(target)

    targets = sorted(targets_of(group, scope), key=wrong_solutions_first)
    extremes_first = sorted(targets, key=lambda target: not isinstance(target, Extreme))
    purposes: list[Purpose] = []
    for case, sole in sole_hits(cases, targets).items():
        shared = None if sole else next(filter(case.hits, extremes_first), None)
        only = [_hit(target) for target in sole]
        purposes.append(Purpose(only, _hit(shared) if shared else None, is_hard(case.facts)))
    return purposes


def _hit(target: Target) -> Hit:
    match target:
        case Guess() | OnLarge():
            return Hit("opponent", target.name, target.summary)
        case Mistake():
            return Hit("mistake", target.name, target.summary)
        case Extreme():
            return Hit("extreme", target.name, target.summary)
