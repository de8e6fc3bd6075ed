"""The parts of a test set: the sample, and each group's public and hidden files."""

import re
from typing import NamedTuple

from .groups import FULL, GROUPS, Group


class Part(NamedTuple):
    """Files whose points are won together or not at all."""

    name: str
    group: Group
    points: int
    hidden: bool = False


SAMPLE = Part("sample", FULL, points=0)
SCORED_PARTS = (
    *(Part(f"test{g.number}", g, points=g.public_points) for g in GROUPS),
    *(
        Part(f"hidden{g.number}", g, points=g.hidden_points, hidden=True)
        for g in GROUPS
        if g.hidden_points
    ),
)
PARTS = (SAMPLE, *SCORED_PARTS)


def file_stem(part: Part, number: int) -> str:
    """`test3` for a part's first file, then `test3-2`, `test3-3` and so on."""
    return part.name if number == 1 else f"{part.name}-{number}"


def part_of(stem: str) -> Part | None:
    name = re.sub(r"[-_][0-9]+$", "", stem)
    return next((part for part in PARTS if part.name == name), None)
