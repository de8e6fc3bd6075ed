"""A recipe: all that a setter wants of a set. Flags, a TOML file and the API each fill one."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple, TypeAlias

from ..corpora.entries import Entry
from ..extremes.extreme import Scope
from ..problem.case import Case
from ..problem.limits import DEFAULT_TIME_S
from ..problem.parts import POINTS, Part, scored_parts
from ..problem.text import format_cases
from ..submissions.solution import Solution

CaseRun: TypeAlias = tuple[Case, ...]
"""Cases that stay together and in their order, since a failure may need that."""

MAX_FILES = 1000
"""The most files of a part. A larger number is taken for a slip of the keyboard."""


class Kept(NamedTuple):
    """A file that joins a part byte for byte."""

    path: Path
    data: bytes


class Expected(NamedTuple):
    """A solution that must earn these groups, and lose all others."""

    solution: Solution
    groups: Sequence[int]


@dataclass(frozen=True, kw_only=True)
class PartRecipe:
    points: int | None = None
    files: int | None = None
    """How many files are generated, if not as many as for the other parts."""
    cases: Sequence[CaseRun] = ()
    """The setter's own."""
    found: Sequence[CaseRun] = ()
    """What searches have found against solutions that would have kept the part."""
    keep: Sequence[Kept] = ()

    def with_found(self, more: Sequence[CaseRun]) -> "PartRecipe":
        """They are sorted, so that the order of finding changes no byte."""
        return replace(self, found=sorted({*self.found, *more}, key=format_cases))


@dataclass(frozen=True, kw_only=True)
class Recipe:
    """The same recipe, with a seed, gives the same bytes in one version on any machine."""

    seed: int | None = None
    time_limit: float = DEFAULT_TIME_S
    max_answer_bits: int | None = None
    files: int = 1
    uuid: str | None = None
    """By which a judge knows the problem. Without it, one is derived from the seed."""
    corpus: Sequence[Entry] = ()
    parts: Mapping[str, PartRecipe] = field(default_factory=dict[str, PartRecipe])
    solutions: Sequence[Expected] = ()

    @property
    def scope(self) -> Scope:
        return Scope(self.max_answer_bits, float(self.time_limit))

    @property
    def points(self) -> dict[str, int]:
        given = {name: x.points for name, x in self.parts.items() if x.points is not None}
        return POINTS | given

    @property
    def scored_parts(self) -> tuple[Part, ...]:
        return scored_parts(self.points)

    def part(self, name: str) -> PartRecipe:
        return self.parts.get(name, PartRecipe())

    def files_of(self, name: str) -> int:
        files = self.part(name).files
        return self.files if files is None else files

    def with_parts(self, changed: Mapping[str, PartRecipe]) -> "Recipe":
        return replace(self, parts={**self.parts, **changed})
