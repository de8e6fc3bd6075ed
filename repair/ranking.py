"""Which lines are likeliest to hold the fault, and what was seen that says so.

The strongest sign is a small change on the line that turns failing cases right and leaves passing
ones alone. A weaker one is that failing cases reach the line and passing ones do not. Both are
scored with the Ochiai coefficient, the usual measure in fault localisation.
"""

from collections.abc import Mapping, Sequence
from math import sqrt
from typing import NamedTuple

from .edit import Edit
from .screening import MOST_BROKEN, Effect, Run
from .syntax import Line

MOST_LINES = 3
_LEAST_EFFECT = 0.6
"""A line is named if a change on it scores this much, as by mending two fifths and breaking none.
Programs with a wrong idea have changes below that on many lines."""
_LEAST_REACH = 0.95
"""A line is named if its reach scores this much, as when all failing and a tenth of the passing
cases come to it. Lines below that mostly show the fault's effect, such as printing the answer."""
_LEAST_TRACED = 5
"""With fewer failing or passing runs than this, a line's reach may be chance."""


class Reach(NamedTuple):
    """How many runs came to a line."""

    failing: int
    all_failing: int
    passing: int
    all_passing: int

    @property
    def score(self) -> float:
        """It uses shares, so it does not matter which kind of run there are more of."""
        failing = self.failing / max(1, self.all_failing)
        passing = self.passing / max(1, self.all_passing)
        return failing / sqrt(failing + passing) if failing else 0.0


class Suspect(NamedTuple):
    """A line, with at least one observation."""

    line: Line
    effect: Effect | None = None
    """That of the best change on the line."""
    reach: Reach | None = None
    is_where_it_fails: bool = False
    """The runtime or the checked build names this line."""


def reach_of(lines: set[Line], runs: Sequence[Run]) -> dict[Line, Reach]:
    failing = [run.lines for run in runs if run.has_failed]
    passing = [run.lines for run in runs if not run.has_failed]
    reach: dict[Line, Reach] = {}
    for line in sorted(lines):
        in_failing = sum(line in reached for reached in failing)
        in_passing = sum(line in reached for reached in passing)
        reach[line] = Reach(in_failing, len(failing), in_passing, len(passing))
    return reach


def score_of(effect: Effect) -> float:
    if not effect.mended or effect.broken > MOST_BROKEN:
        return 0.0
    return effect.mended / sqrt(effect.failing * (effect.mended + effect.broken))


class Ranking:
    def __init__(self, effects: Mapping[Edit, Effect], reach: Mapping[Line, Reach]) -> None:
        self._reach = reach
        self._best: dict[Line, Effect] = {}
        self._helpful: dict[Line, int] = {}
        """How many edits of each line mend something."""
        for edit, effect in effects.items():
            if score_of(effect) > score_of(self._best.get(edit.line, Effect())):
                self._best[edit.line] = effect
            if effect.mended:
                self._helpful[edit.line] = self._helpful.get(edit.line, 0) + 1

    def likelihood(self, line: Line) -> tuple[float, bool, float]:
        """Return a key by which a likelier line is the greater."""
        reach = self._reach.get(line)
        score = score_of(self._best.get(line, Effect()))
        return score, line in self._helpful, reach.score if reach else 0.0

    def likeliest_first(self, edits: Sequence[Edit]) -> list[Edit]:
        """Sort edits by their lines. One that no failing run reaches can mend nothing, and goes."""
        reached: list[Edit] = []
        for edit in edits:
            reach = self._reach.get(edit.line)
            if reach is None or reach.failing > 0 or reach.all_failing == 0:
                reached.append(edit)
        return sorted(reached, key=lambda edit: self.likelihood(edit.line), reverse=True)

    def suspects(self, first: Line | None, failing_at: Line | None) -> list[Suspect]:
        """Return the lines that stand out. `first` is that of a change which the user is shown."""
        by_effect = [line for line in self._best if score_of(self._best[line]) >= _LEAST_EFFECT]
        by_effect.sort(key=self.likelihood, reverse=True)
        by_reach = [line for line in self._reach if self._is_telling(line)]
        by_reach.sort(key=lambda line: self._reach[line].score, reverse=True)
        ordered = [first, *by_effect[: MOST_LINES - 1], failing_at, *by_effect, *by_reach]
        suspects: list[Suspect] = []
        for line in dict.fromkeys(ordered):
            if line is not None:
                effect = self._best.get(line) if line in by_effect or line == first else None
                reach = self._reach[line] if line in by_reach else None
                suspects.append(Suspect(line, effect, reach, line == failing_at))
        return suspects[:MOST_LINES]

    def _is_telling(self, line: Line) -> bool:
        reach = self._reach[line]
        has_enough_runs = min(reach.all_failing, reach.all_passing) >= _LEAST_TRACED
        return has_enough_runs and reach.score >= _LEAST_REACH
