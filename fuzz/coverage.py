"""What a search has tried, and what that shows about each group."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple

from ..gen.choices import large_sizes
from ..gen.space import Space
from ..problem.case import Case
from ..problem.groups import GROUPS, Group, includes
from .tasks import Draw, Tried

ENOUGH_CASES = 100
"""With fewer cases, "no failure" means little: half of the usual bugs would have gone unseen."""


class Standing(StrEnum):
    PASSED = "passed"
    FAILED = "failed"
    TOO_SLOW = "too-slow"
    UNTESTED = "untested"
    """Too few cases or too small ones were tried, in it or in a group that it contains."""


class Fate(StrEnum):
    """What has become of a finding that an earlier search saved."""

    PASSES = "passes"
    FAILS = "fails"
    UNCHECKED = "unchecked"
    """Only the checked build has failed on it, and now there is none."""


class Replayed(NamedTuple):
    file: str
    fate: Fate


@dataclass
class Tally:
    """Of one group."""

    cases: int = 0
    """Those of all files that keep its promises."""
    most_mines: int = 0
    """Among the files that were generated for this very group."""
    has_failed: bool = False
    is_too_slow: bool = False
    own_cases: int = 0
    """The cases of those files. Stored cases and relatives of a failure are too much alike."""
    is_undefined: bool = False
    """The checked build has reported undefined behaviour on one of its files."""
    awaits_relatives: bool = False
    """A failure is known that has not yet been carried into this group."""

    @property
    def is_lost(self) -> bool:
        return self.has_failed or self.is_undefined or self.is_too_slow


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
    replayed: list[Replayed] = field(default_factory=list[Replayed])

    def tally(self, group: Group) -> Tally:
        return self.tallies[group.number - 1]

    def note_run(self, cases: Sequence[Case]) -> None:
        self.runs += 1
        self.cases += len(cases)
        self.most_mines = max(self.most_mines, *(len(case.stocks) for case in cases))

    def note_tried(self, draw: Draw, tried: Tried) -> None:
        self.runs += 1
        self.cases += tried.cases
        self.most_mines = max(self.most_mines, tried.most_mines)
        self.families = sorted(tried.families.union(self.families))
        if tried.was_checked:
            self.checked_cases += tried.cases
            self.checked_most_mines = max(self.checked_most_mines, tried.most_mines)
        if tried.failures and tried.failures[0].is_timeout:  # its cases were not all seen to pass
            return
        if isinstance(draw.file, int):
            own = self.tally(draw.space.group)
            own.most_mines = max(own.most_mines, tried.most_mines)
            own.own_cases += tried.cases
        for group in tried.groups:
            self.tally(group).cases += tried.cases

    def note_too_slow(self, groups: Sequence[Group]) -> None:
        for group in groups:
            self.tally(group).is_too_slow = True

    def note_failed(self, groups: Sequence[Group], *, is_undefined: bool = False) -> None:
        """If that is news for one of these groups, all others have its relatives to come."""
        tallies = [self.tally(group) for group in groups]
        if not all(tally.has_failed or tally.is_undefined for tally in tallies):
            for tally in self.tallies:
                tally.awaits_relatives = True
        for tally in tallies:
            if is_undefined:
                tally.is_undefined = True
            else:
                tally.has_failed = True

    def standing(self, group: Group, space: Space) -> Standing:
        tally = self.tally(group)
        if tally.has_failed or tally.is_undefined:
            return Standing.FAILED
        if tally.is_too_slow:
            return Standing.TOO_SLOW
        for needed in (group, *groups_within(group)):
            if self.tally(needed).awaits_relatives or not self.has_enough(needed, space):
                return Standing.UNTESTED
        return Standing.PASSED

    def has_enough(self, group: Group, space: Space) -> bool:
        tally = self.tally(group)
        return _is_telling(tally.cases, tally.most_mines, within(group, space))

    def means_little(self, space: Space) -> bool:
        return not _is_telling(self.cases, self.most_mines, space)


def _is_telling(cases: int, most_mines: int, space: Space) -> bool:
    return cases >= ENOUGH_CASES and most_mines >= large_sizes(space.group).start


def groups_within(group: Group) -> list[Group]:
    """List the other groups all of whose cases keep this one's promises."""
    whole = GROUPS[group.number - 1]
    return [other for other in GROUPS if other != whole and includes(whole, other)]


def within(group: Group, space: Space) -> Space:
    """The group's cases, under the space's bounds on mines and answers."""
    most = min(group.max_mines, space.group.max_mines)
    return space._replace(group=group._replace(max_mines=most))
