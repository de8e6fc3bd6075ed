"""What is known about a case, worked out once for all who ask."""

from collections.abc import Sequence
from copy import copy
from functools import cached_property

from ..problem.case import Case, children_of, depths_of, need_of, parents_of, top_down
from ..problem.regions import heads_of, regions_of
from .cuts import capacity_of, cost_of, purchase, slack_of


class Facts:
    """A solved case. What only some callers need is worked out when it is first asked for."""

    def __init__(self, case: Case) -> None:
        self.case = case
        self.mines = len(case.thresholds)
        self.regions = regions_of(case)
        self.dangerous = range(1, len(self.regions.heads))
        """The regions other than the entry's."""
        self.capacity = capacity_of(self.regions)
        self.bought = purchase(self.capacity, case.minerals)
        self.cost = cost_of(self.bought, case.minerals) if self.bought else 0
        """The exact price, in the capacity's unit."""
        self.answer = self.cost // self.capacity.unit if self.bought else None
        self.earlier: Sequence[Facts] = ()
        """The cases before this one in its file."""

    def after(self, earlier: "Sequence[Facts]") -> "Facts":
        placed = copy(self)
        placed.earlier = earlier
        return placed

    @cached_property
    def slack(self) -> list[int]:
        return slack_of(self.capacity, map(need_of, self.case.minerals))

    @cached_property
    def short_sets(self) -> list[int]:
        return [mask for mask, slack in enumerate(self.slack) if slack < 0]

    @cached_property
    def parents(self) -> list[int]:
        return parents_of(self.case)

    @cached_property
    def children(self) -> list[list[int]]:
        return children_of(self.case)

    @cached_property
    def top_down(self) -> list[int]:
        return top_down(self.children)

    @cached_property
    def depths(self) -> list[int]:
        return depths_of(self.case)

    @cached_property
    def region_of(self) -> list[int]:
        index = {head: region for region, head in enumerate(self.regions.heads)}
        return [index[head] for head in heads_of(self.case)[0]]

    @cached_property
    def hauled(self) -> int:
        """How many minerals the entry's region has too little of."""
        pairs = zip(self.case.minerals, self.regions.stocks[0], strict=True)
        return sum(mineral.demand > stock for mineral, stock in pairs)
