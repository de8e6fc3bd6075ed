"""Hard cores: trees of regions in which the plan, or the set that falls short, is hard to find.

The critical minerals are put in a row, and each two neighbours share a *gate*: a dangerous mine
that they fill together. Below a gate each has more stock than the gate can take, so only one way of
sharing all gates works. A plan that takes too much of one mineral at one end of the row can only be
mended by moving every mineral on, one after the other. No smaller set of the critical minerals is
tight, since each could take room from its neighbour.

The other minerals hide that set. They have stock below the critical gates that they must not use,
and gates of their own, which also hold critical stock that must all be used. So every mineral seems
to compete with the others, and the cut of all minerals is not the cut that decides.

Where the group allows nesting, the remaining dangerous mines go below the gates, where they part
the minerals that compete, and above them, where they put the gates on different levels.

Amounts are planned as they arrive at the entry, and doubled for each level at the end. So a deep
region counts as much as a shallow one. The needs are not planned here: `needs.py` reads them off
what can arrive, as for any other case.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ..problem.limits import ENTRY, STOCK, THRESHOLD
from .dice import Dice
from .draft import Draft

_LEAST_SHARE = 48
"""A mineral's share of a gate is from this to three times as much, before the case is scaled."""
_LARGEST_STOCK = 7 * _LEAST_SHARE
"""No share with its spare stock is larger."""
_LEAST_STOCKED = 9
"""Where mines are few, dangerous regions may go without a safe mine once this many have one."""
_HALVINGS = (0, 0, 2, 4, 5)
"""Spare stock, bait and needed stock are each as large as a share, halved this many times. Their
proportions decide which sets look tightest, so each case draws its own."""


class _Gate(NamedTuple):
    """The minerals below a gate, by the part that they play there."""

    sharing: Sequence[int]
    """These fill the gate, and have stock to spare."""
    needed: Sequence[int] = ()
    """All of their stock must pass."""
    bait: Sequence[int] = ()
    """None of their stock may pass."""


@dataclass(eq=False)
class _Region:
    """A region while the tree grows. Its amounts are by mineral, as they arrive at the entry."""

    children: "list[_Region]" = field(default_factory=lambda: [])
    planned: dict[int, int] = field(default_factory=lambda: {})
    spare: dict[int, int] = field(default_factory=lambda: {})
    is_full: bool = False
    """Its threshold lets through just what is planned."""

    def subtree(self) -> "list[_Region]":
        """List it and all regions below it, each after its parent."""
        regions: list[_Region] = [self]
        for region in regions:
            regions.extend(region.children)
        return regions


class _Planner:
    """Grows the regions of one hard core."""

    def __init__(
        self, dice: Dice, minerals: int, critical: Sequence[int], *, has_traces: bool
    ) -> None:
        self._dice = dice
        self._critical = critical
        self._others = [mineral for mineral in range(minerals) if mineral not in critical]
        self._bait_halvings = dice.pick(_HALVINGS)
        self._needed_halvings = dice.pick(_HALVINGS)
        # Traces would be a way round the chain, if the spare stock were no larger than they.
        self._spare_halvings = dict.fromkeys(critical, 0 if has_traces else dice.pick(_HALVINGS))
        for mineral in self._others:
            self._spare_halvings[mineral] = dice.pick(_HALVINGS)

    def tree(self, dangerous: int, stocked: int, *, may_nest: bool) -> _Region:
        """Return the entry's region. At most `stocked` of the dangerous regions hold stock."""
        dice = self._dice
        gate_count = stocked
        if may_nest:
            fewest = min(stocked, len(self._critical) + max(1, len(self._others)))
            gate_count = dice.pick((fewest, dice.between(fewest, max(fewest, stocked * 3 // 4))))
        gates = self._gates(gate_count)
        tops = [_Region(is_full=True) for _ in gates]
        junctions = dice.between(0, (stocked - gate_count) // 2) if self._others else 0
        has_far_ends = not self._others and dangerous > gate_count
        below_gates = max(0, stocked - gate_count - junctions - has_far_ends)
        for _ in range(below_gates):
            regions = self._shared_gate(tops, gates).subtree()
            dice.pick((regions[-1], dice.pick(regions))).children.append(_Region())
        for top, gate in zip(tops, gates, strict=True):
            self._stock_gate(top, gate)
        for _ in range(dangerous - gate_count - below_gates - junctions - has_far_ends):
            _lengthen(dice.pick(self._shared_gate(tops, gates).subtree()))
        if has_far_ends:  # a plan that takes the nearest stock first then leaves their room unused
            links = len(self._critical) - 1
            tops = [*tops[:links], _Region(children=tops[links:])]
        for _ in range(junctions):
            tops, joined = dice.shuffled(tops), dice.between(1, 3)
            tops = [self._junction(tops[:joined]), *tops[joined:]]
        entry = _Region(children=dice.shuffled(tops))
        for mineral in (*self._critical, *self._others):
            has_share = any(mineral in gate.sharing for gate in gates)
            if not has_share or dice.one_in(2):
                entry.planned[mineral] = self._amount(0)
        return entry

    def _shared_gate(self, tops: Sequence[_Region], gates: Sequence[_Gate]) -> _Region:
        """Pick a gate, if possible one that minerals share, since only there do they exchange."""
        shared = [top for top, gate in zip(tops, gates, strict=True) if len(gate.sharing) > 1]
        return self._dice.pick(shared or tops)

    def _gates(self, count: int) -> list[_Gate]:
        """Link the row of critical minerals first. Further gates hide the row, or else end it.

        A gate at an end belongs to one mineral. The more there are, the likelier a plan fills the
        shared gate before one of them, in whichever order it takes the regions.
        """
        dice, row = self._dice, self._critical
        links: list[Sequence[int]] = [row[at : at + 2] for at in range(len(row) - 1)]
        if count < len(links) or not links or (self._others and dice.one_in(3)):
            links = [row]
        gates = [self._critical_gate(link) for link in links]
        for turn in range(count - len(links)):
            if not self._others:
                gates.append(_Gate(row[:1] if turn % 2 else row[-1:]))
            elif turn % 5 in (0, 3):
                gates.append(self._other_gate())
            else:
                gates.append(self._critical_gate(dice.pick((*links, row, row))))
        return gates

    def _critical_gate(self, sharing: Sequence[int]) -> _Gate:
        bait = self._dice.shuffled(self._others)[: self._dice.between(0, 1)]
        return _Gate(sharing, bait=bait)

    def _other_gate(self) -> _Gate:
        dice = self._dice
        needed = dice.shuffled(self._critical)[: dice.between(1, 2)]
        return _Gate(dice.shuffled(self._others)[: dice.pick((1, 2, 2, 3))], needed=needed)

    def _stock_gate(self, top: _Region, gate: _Gate) -> None:
        """Give each leaf a mineral of its own, and put the remaining minerals anywhere."""
        dice, regions = self._dice, top.subtree()
        leaves = [region for region in regions if not region.children]
        minerals = [*dice.shuffled(gate.sharing), *gate.needed, *gate.bait]
        for end in (self._critical[0], self._critical[-1]):
            if end in minerals and len(minerals) > 1 and not self._others:
                self._add_share(top, end)  # nearer than in its own gates, and so more tempting
                minerals.remove(end)
        for turn in range(max(len(leaves), len(minerals))):
            mineral = minerals[turn % len(minerals)]
            region = leaves[turn] if turn < len(leaves) else dice.pick(regions)
            if mineral in gate.sharing:
                self._add_share(region, mineral)
            elif mineral in gate.needed:
                region.planned[mineral] = self._amount(self._needed_halvings)
            else:
                region.spare[mineral] = self._amount(self._bait_halvings)

    def _junction(self, children: list[_Region]) -> _Region:
        """Make a region above some gates. Mostly another mineral fills the room that they leave."""
        dice, junction = self._dice, _Region(children)
        if not dice.one_in(3):
            self._add_share(junction, dice.pick(self._others))
            junction.is_full = True
        elif dice.one_in(2):
            junction.planned[dice.pick(self._critical)] = self._amount(self._needed_halvings)
        return junction

    def _add_share(self, region: _Region, mineral: int) -> None:
        region.planned[mineral] = self._amount(0)
        region.spare[mineral] = self._amount(self._spare_halvings[mineral])

    def _amount(self, halvings: int) -> int:
        return 1 + (self._dice.between(_LEAST_SHARE, 3 * _LEAST_SHARE) >> halvings)


def _lengthen(region: _Region) -> None:
    """Put one more dangerous mine below a region's head, and move all that it has down there."""
    region.children = [_Region(region.children, region.planned, region.spare)]
    region.planned, region.spare = {}, {}


def hard_draft(
    dice: Dice,
    *,
    mines: int,
    dangerous: int,
    minerals: int,
    critical: Sequence[int],
    has_traces: bool,
    may_nest: bool,
) -> Draft:
    """Make a hard core of at most this many mines, with its stocks and thresholds.

    It gets fewer dangerous mines than asked for if the mines are too few to stock them. With
    traces, every stocked region also holds a little of each other mineral, all of it needed. That
    opens no way round the chain, but makes as much work for a solver as a case can.
    """
    most = (mines - 1) // 2
    if may_nest:
        most = max(most, mines - 1 - _LEAST_STOCKED)
    dangerous = min(dangerous, most)
    stocked = min(dangerous, mines - 1 - dangerous)
    planner = _Planner(dice, minerals, critical, has_traces=has_traces)
    entry = planner.tree(dangerous, stocked, may_nest=may_nest)
    regions = entry.subtree()
    if has_traces:
        stocked_first = sorted(regions[1:], key=lambda region: not (region.planned or region.spare))
        for region in stocked_first[:stocked]:
            region.planned = dict.fromkeys(range(minerals), 1) | region.planned
    draft = _empty_draft(regions, minerals)
    scale = 1 + dice.any_size(STOCK.high // (_LARGEST_STOCK * draft.unit))
    for index, region in enumerate(regions):
        weight = scale << draft.levels[index]
        for mineral in range(minerals):
            amount = region.planned.get(mineral, 0) + region.spare.get(mineral, 0)
            if amount:
                stock = amount * weight + dice.between(0, weight - 1)
                draft.stocks[index][mineral][0] = min(STOCK.high, stock)
        if region is not entry:
            threshold = _threshold(dice, region) * weight + dice.between(0, weight - 1)
            draft.thresholds[index] = min(THRESHOLD.high, threshold)
    return draft


def _empty_draft(regions: Sequence[_Region], minerals: int) -> Draft:
    """Give each region its head, with the region's own number, and one safe mine for any stock."""
    parents = [ENTRY] * len(regions)
    for index, region in enumerate(regions):
        for child in region.children:
            parents[regions.index(child)] = index
        if index != ENTRY and (region.planned or region.spare):
            parents.append(index)
    return Draft(parents, range(1, len(regions)), minerals)


def _threshold(dice: Dice, region: _Region) -> int:
    """A mine that is not full has room for the plan, and for some of the spare stock below it."""
    planned = spare = stocks = 0
    for below in region.subtree():
        planned += sum(below.planned.values())
        spare += sum(below.spare.values())
        stocks += len(below.planned) + below.is_full
    if region.is_full:
        return planned
    # Each stock and each full threshold may be rounded up by one.
    return planned + stocks + dice.between(spare // 4, spare + 1)
