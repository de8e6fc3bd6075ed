"""The cases that a generator may make, and within which a search or a shrink must stay."""

from typing import NamedTuple

from ..problem.case import Case
from ..problem.groups import Group, fits
from ..solve.cuts import answer_by_cuts


class Space(NamedTuple):
    group: Group
    answer_bits: int | None = None
    mines: int | None = None
    """The count in every generated case. If it is None, it is chosen at random."""
    minerals: int | None = None
    """The count in every generated case, or None for a random one."""

    def holds(self, case: Case) -> bool:
        """Whether the case keeps the group's promises and the bound on the answer."""
        return fits(self.group, case) and (
            self.answer_bits is None or (answer_by_cuts(case) or 0) >> self.answer_bits == 0
        )
