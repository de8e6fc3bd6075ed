"""The figures of an explanation, all taken from a checked certificate."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from operator import add

from ..problem.case import Answer, Case, children_of, need_of, parents_of, top_down
from ..problem.limits import ENTRY, SAFE
from ..problem.regions import heads_of
from ..solve.answers import prove
from ..solve.certificate import Certificate

_MAX_UNMERGED_MINES = 12
"""The most mines that are shown one by one. More would not fit a screen, so regions stand in."""


@dataclass
class Stop:
    """A mine; in a large case, the entry or a dangerous mine with the safe mines of its region."""

    mine: int
    threshold: int
    is_bottleneck: bool
    stock: Sequence[int]
    taken: Sequence[Fraction]
    """The part of the stock that is hauled."""
    merged: int = 0
    """How many safe mines below it are shown as part of it."""
    below: "list[Stop]" = field(default_factory=list["Stop"])
    entering: Sequence[Fraction] = ()
    """What is taken here, and what leaves the stops below."""

    @property
    def is_dangerous(self) -> bool:
        return self.threshold != SAFE

    @property
    def leaving(self) -> Sequence[Fraction]:
        return [amount / 2 for amount in self.entering] if self.is_dangerous else self.entering

    @property
    def is_full(self) -> bool:
        return sum(self.entering) == self.threshold


@dataclass(frozen=True)
class Explanation:
    case: Case
    answer: Answer
    stops: Sequence[Stop]
    """The entry first, and each stop before those below it."""
    bought: Sequence[Fraction]
    short: Sequence[int]
    """The minerals that together fall short."""

    @property
    def hauled(self) -> Sequence[Fraction]:
        return self.stops[0].entering

    @property
    def costs(self) -> list[Fraction]:
        pairs = zip(self.bought, self.case.minerals, strict=True)
        return [amount * mineral.price for amount, mineral in pairs]

    @property
    def needed(self) -> int:
        """How much of the minerals that fall short must be hauled, even if the shop is bought
        empty."""
        return sum(need_of(self.case.minerals[mineral]) for mineral in self.short)

    @property
    def deliverable(self) -> Fraction:
        return sum((self.hauled[mineral] for mineral in self.short), Fraction(0))


def explain(case: Case) -> Explanation:
    answer, certificate = prove([case])[0]
    stops = _stops(case, certificate)
    for stop in reversed(stops):
        stop.entering = stop.taken
        for lower in stop.below:
            stop.entering = list(map(add, stop.entering, lower.leaving))
    short = [j for j, worth in enumerate(certificate.worth) if worth and answer is None]
    return Explanation(case, answer, stops, certificate.bought, short)


def _stops(case: Case, certificate: Certificate) -> list[Stop]:
    """Deal out what the plan digs in each region to that region's mines, from the top down."""
    parents, heads = parents_of(case), heads_of(case)[0]
    merge = len(parents) > _MAX_UNMERGED_MINES
    left = dict(certificate.dug)
    stops: dict[int, Stop] = {}
    for mine in top_down([sorted(children) for children in children_of(case)]):
        head, stock = heads[mine], case.stocks[mine]
        taken = [min(Fraction(held), rest) for held, rest in zip(stock, left[head], strict=True)]
        left[head] = [rest - part for rest, part in zip(left[head], taken, strict=True)]
        if merge and mine != head:
            stop = stops[head]
            stop.stock = list(map(add, stop.stock, stock))
            stop.taken = list(map(add, stop.taken, taken))
            stop.merged += 1
            continue
        is_bottleneck = not certificate.possible and bool(certificate.tolls.get(mine))
        stops[mine] = Stop(mine, case.thresholds[mine], is_bottleneck, stock, taken)
        if mine != ENTRY:
            stops[heads[parents[mine]] if merge else parents[mine]].below.append(stops[mine])
    return list(stops.values())
