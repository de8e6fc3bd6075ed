"""The parts of a test set: the sample, and each group's public and hidden files."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from .groups import FULL, GROUPS, Group


class Part(NamedTuple):
    """Files whose points are won together or not at all."""

    name: str
    group: Group
    points: int
    hidden: bool = False


def scored_parts(points: Mapping[str, int]) -> tuple[Part, ...]:
    """Return the parts that these points name, in a set's order: public ones, then hidden ones."""
    parts: list[Part] = []
    for kind in ("test", "hidden"):
        for group in GROUPS:
            name = f"{kind}{group.number}"
            if name in points:
                parts.append(Part(name, group, points=points[name], hidden=kind == "hidden"))
    return tuple(parts)


SAMPLE = Part("sample", FULL, points=0)
POINTS = {f"test{group.number}": group.public_points for group in GROUPS} | {
    f"hidden{group.number}": group.hidden_points for group in GROUPS if group.hidden_points
}
"""Those of a new set, and of a set that has no manifest to give its own."""
SCORED_PARTS = scored_parts(POINTS)
PARTS = (SAMPLE, *SCORED_PARTS)


def file_stem(part: Part, number: int) -> str:
    """`test3` for a part's first file, then `test3-2`, `test3-3` and so on."""
    return part.name if number == 1 else f"{part.name}-{number}"


def part_of(stem: str, parts: Sequence[Part] = PARTS) -> Part | None:
    name = re.sub(r"[-_][0-9]+$", "", stem)
    return next((part for part in parts if part.name == name), None)
