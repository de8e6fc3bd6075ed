"""The cases that a generator may make, and within which a search or a shrink must stay."""

from typing import NamedTuple

from ..problem.case import Case
from ..problem.groups import Group, fits
from ..solve.cuts import answer_by_cuts


class Space(NamedTuple):
    group: Group
    answer_bits: int | None = None
    mines: int | None = None
    """Generated cases have exactly so many. If it is None, the count is chosen at random."""
    minerals: int | None = None
    """Generated cases have exactly so many, or a random count if it is None."""

    def holds(self, case: Case) -> bool:
        """Whether the case keeps the group's promises and the bound on the answer."""
        return fits(self.group, case) and (
            self.answer_bits is None or (answer_by_cuts(case) or 0) >> self.answer_bits == 0
        )
