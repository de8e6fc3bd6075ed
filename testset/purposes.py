"""What each case of a file is needed for."""

from collections.abc import Iterable, Sequence
from itertools import islice

from .candidates import Candidate
from .targets import OnLarge, Target


def cases_needed(target: Target) -> int:
    return 2 if isinstance(target, OnLarge) and target.first else 1


def hitting(target: Target, cases: Iterable[Candidate], most: int) -> list[Candidate]:
    return list(islice((case for case in cases if case.hits(target)), most))


def sole_hits(
    cases: Sequence[Candidate], targets: Iterable[Target]
) -> dict[Candidate, list[Target]]:
    """For each case, the targets that the file would lack without it."""
    sole: dict[Candidate, list[Target]] = {case: [] for case in cases}
    smallest_first = sorted(cases, key=lambda case: case.facts.mines)  # they are quicker to try
    for target in targets:
        needed = cases_needed(target)
        if len(found := hitting(target, smallest_first, needed + 1)) == needed:
            for case in found:
                sole[case].append(target)
    return sole
