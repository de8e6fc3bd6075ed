"""The result of a repair."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from ..fuzz.coverage import Coverage
from ..fuzz.finding import Finding
from ..judge.prepared_solution import Obstacle
from ..problem.groups import Group
from ..submissions.faults import Note
from ..submissions.solution import Solution
from .partial_fix import PartialFix
from .patches import Patch
from .ranking import Reach, Suspect
from .searches import Proof
from .syntax import Line


@dataclass(frozen=True, kw_only=True)
class Repair:
    """All that a repair has found."""

    solution: Solution
    obstacle: Obstacle | None
    notes: Sequence[Note]
    coverage: Coverage
    """Of the search for a failure."""
    is_search_short: bool
    """That search was too short to mean much if it found nothing."""
    finding: Finding | None
    patch: Patch | None = None
    proof: Proof | None = None
    partial_fix: PartialFix | None = None
    suspects: Sequence[Suspect] = ()
    reach: dict[Line, Reach] = field(default_factory=dict[Line, Reach])
    edits_tried: int = 0
    slow_groups: Sequence[Group] = ()
    """Those in which an edit that mends all known failures was too slow."""
    is_out_of_time: bool = False
    is_interrupted: bool = False

    @property
    def is_too_slow(self) -> bool:
        """Whether the unedited solution passed the time limit, though it does not hang."""
        return self.coverage.slow_files > 0
