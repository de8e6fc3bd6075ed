"""What a search has tried, and what that shows about each group."""

from dataclasses import dataclass, field
from enum import StrEnum

from ..gen.choices import large_sizes
from ..gen.space import Space
from ..problem.groups import GROUPS, Group

ENOUGH_CASES = 100
"""With fewer cases, "no failure" means little: half of the usual bugs would have gone unseen."""


class Standing(StrEnum):
    PASSED = "passed"
    FAILED = "failed"
    TOO_SLOW = "too-slow"
    UNTESTED = "untested"
    """Too few cases or too small ones were tried, or none at all."""


@dataclass
class Tally:
    """Of one group, in the usual build."""

    cases: int = 0
    """Those of all files that keep its promises."""
    most_mines: int = 0
    """Among the files that were made for this very group."""
    has_failed: bool = False
    is_too_slow: bool = False


@dataclass
class Coverage:
    runs: int = 0
    cases: int = 0
    most_mines: int = 0
    families: list[str] = field(default_factory=list[str])
    slow_files: int = 0
    """Files that passed the time limit though none of their cases was seen to hang."""
    search_s: float = 0
    checked_cases: int = 0
    """Those that the checked build ran to their end too."""
    checked_most_mines: int = 0
    start_s: float = 0
    """What the solution needs for any file."""
    tallies: list[Tally] = field(default_factory=lambda: [Tally() for _ in GROUPS])

    def tally(self, group: Group) -> Tally:
        return self.tallies[group.number - 1]

    def standing(self, group: Group, space: Space) -> Standing:
        tally = self.tally(group)
        if tally.has_failed:
            return Standing.FAILED
        if tally.is_too_slow:
            return Standing.TOO_SLOW
        is_enough = _is_telling(tally.cases, tally.most_mines, within(group, space))
        return Standing.PASSED if is_enough else Standing.UNTESTED

    def means_little(self, space: Space) -> bool:
        return not _is_telling(self.cases, self.most_mines, space)


def _is_telling(cases: int, most_mines: int, space: Space) -> bool:
    return cases >= ENOUGH_CASES and most_mines >= large_sizes(space.group).start


def within(group: Group, space: Space) -> Space:
    """The group's cases, under the space's bounds on mines and answers."""
    most = min(group.max_mines, space.group.max_mines)
    return space._replace(group=group._replace(max_mines=most))
