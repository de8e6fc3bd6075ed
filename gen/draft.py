"""A tree of mines while its numbers are being chosen."""

from collections.abc import Sequence

from ..problem.case import Case, Mineral
from ..problem.limits import ENTRY, SAFE, THRESHOLD
from ..problem.regions import Regions, passed_on
from ..solve.cuts import Capacity, capacity_of
from .dice import Dice
from .numbering import Numbering


class Draft:
    """Mines are numbered top down. Thresholds start at their maximum, and stocks at zero."""

    def __init__(self, mine_parents: list[int], dangerous: Sequence[int], minerals: int) -> None:
        self.mine_parents = mine_parents
        self.minerals = minerals
        self.heads, self.parents, self.levels = [ENTRY], [0], [0]
        self.members = [[ENTRY]]
        """The safe mines of each region."""
        region_of, chosen = [0], set(dangerous)
        for mine in range(1, len(mine_parents)):
            region = region_of[mine_parents[mine]]
            if mine in chosen:
                region = self._add_region(mine, region)
            else:
                self.members[region].append(mine)
            region_of.append(region)
        self.unit = 1 << max(self.levels)
        self.thresholds = [SAFE] + [THRESHOLD.high] * len(chosen)
        self.fixed: list[int] = []
        """The regions whose threshold is final."""
        self.stocks = [[[0] * len(safe) for _ in range(minerals)] for safe in self.members]
        """`stocks[region][mineral][member]` is what one safe mine of a region holds."""

    def _add_region(self, head: int, parent: int) -> int:
        self.heads.append(head)
        self.parents.append(parent)
        self.levels.append(self.levels[parent] + 1)
        self.members.append([])
        return len(self.heads) - 1

    def fix_threshold(self, region: int, threshold: int) -> None:
        self.thresholds[region] = threshold
        self.fixed.append(region)

    def inflows(self, minerals: Sequence[int]) -> list[int]:
        """The most of these minerals that can come up to each region's head, times `unit`."""
        unit = self.unit
        inflows = [0] * len(self.stocks)
        for region, stock in enumerate(self.stocks):
            for mineral in minerals:
                inflows[region] += sum(stock[mineral]) * unit
        for region in range(len(inflows) - 1, 0, -1):
            inflows[self.parents[region]] += passed_on(
                inflows[region], self.thresholds[region] * unit
            )
        return inflows

    def capacity(self) -> Capacity:
        totals = [list(map(sum, stock)) for stock in self.stocks]
        return capacity_of(Regions(self.heads, self.parents, self.levels, self.thresholds, totals))

    def finished(self, dice: Dice, numbering: Numbering, minerals: Sequence[Mineral]) -> Case:
        """The case, with its mines renumbered and its tracks shuffled."""
        mines = len(self.mine_parents)
        numbers, in_order = numbering(dice, mines, self.heads[1:])
        thresholds, stocks = [SAFE] * mines, [(0,) * self.minerals] * mines
        for region, head in enumerate(self.heads):
            thresholds[numbers[head]] = self.thresholds[region]
            rows = zip(*self.stocks[region], strict=True)
            for mine, stock in zip(self.members[region], rows, strict=True):
                stocks[numbers[mine]] = stock
        tracks = list(zip(numbers, map(numbers.__getitem__, self.mine_parents), strict=True))[1:]
        ordered = sorted(tracks) if in_order else dice.shuffled(tracks)
        return Case(tuple(thresholds), tuple(stocks), tuple(ordered), tuple(minerals))
