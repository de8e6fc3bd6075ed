"""A plan that is made mineral by mineral, and mended by the shortest chains of exchanges.

It is an augmenting flow, and so it always finds a plan if there is one. It is not used for answers,
but to see how much mending a case takes. All amounts are counted as they arrive at the entry.
"""

from collections.abc import Iterator
from typing import NamedTuple

from ..solve.facts import Facts


class Chain(NamedTuple):
    exchanges: int
    """How many other minerals gave way, each to the one before it."""
    descents: int
    """Through how many dangerous mines their stock was taken back, in all."""


class _Exchange(NamedTuple):
    """One mineral is dug in one region, and takes the room of another that is put back."""

    mineral: int
    dug_in: int
    other: int
    put_back_in: int


class Rerouting:
    def __init__(self, facts: Facts, *, last_first: bool = False) -> None:
        """Near regions are tried first. With `last_first`, those of a level go in reverse."""
        regions, unit = facts.regions, facts.capacity.unit
        self._room: list[int] = []
        self._left: list[list[int]] = []
        self._dug: list[list[int]] = []
        self._ways: list[list[int]] = []
        """For each region, the dangerous regions that its stock passes, from the region up."""
        self._holders: list[list[int]] = [[] for _ in facts.case.minerals]
        """For each mineral, the regions that have it, in the order in which they are tried."""
        for region, level in enumerate(regions.levels):
            self._room.append(regions.thresholds[region] * unit >> level)
            self._left.append([amount * unit >> level for amount in regions.stocks[region]])
            self._dug.append([0] * len(self._holders))
            self._ways.append([region, *self._ways[regions.parents[region]]] if region else [])
            for mineral, amount in enumerate(regions.stocks[region]):
                if amount:
                    self._holders[mineral].append(region)
        if last_first:
            for holders in self._holders:
                holders.sort(key=lambda region: (regions.levels[region], -region))
        self.hauled = [0] * len(self._holders)

    def haul(self, mineral: int, goal: int) -> Iterator[Chain]:
        """Raise what arrives of the mineral towards the goal. Yield each chain that this takes."""
        for region in self._holders[mineral]:
            if self.hauled[mineral] >= goal:
                return
            free = self._free(region, mineral)
            if free:
                self._dig(region, mineral, min(goal - self.hauled[mineral], free))
        while self.hauled[mineral] < goal:
            found = self._shortest_chain(mineral)
            if found is None:
                return
            yield self._follow(*found, most=goal - self.hauled[mineral])

    def _free(self, region: int, mineral: int) -> int:
        """Return how much can be dug here without moving anything else."""
        free = self._left[region][mineral]
        for passed in self._ways[region]:
            free = min(free, self._room[passed])
        return free

    def _dig(self, region: int, mineral: int, amount: int) -> None:
        self.hauled[mineral] += amount
        self._left[region][mineral] -= amount
        self._dug[region][mineral] += amount
        for passed in self._ways[region]:
            self._room[passed] -= amount

    def _shortest_chain(self, first: int) -> tuple[list[_Exchange], int, int] | None:
        """Return the exchanges, the last mineral that they move, and a region with room for it."""
        chains: dict[int, list[_Exchange]] = {first: []}
        queue, seen_mines = [first], set[int]()
        for mineral in queue:
            for region in self._holders[mineral]:
                if not self._left[region][mineral]:
                    continue
                full_mine = self._lowest_full(region)
                if full_mine is None:
                    return chains[mineral], mineral, region
                if full_mine in seen_mines:
                    continue
                seen_mines.add(full_mine)
                for other, holders in enumerate(self._holders):
                    if other in chains:
                        continue
                    for rival in holders:
                        if self._dug[rival][other] and full_mine in self._ways[rival]:
                            exchange = _Exchange(mineral, region, other, rival)
                            chains[other] = [*chains[mineral], exchange]
                            queue.append(other)
                            break
        return None

    def _lowest_full(self, region: int) -> int | None:
        for passed in self._ways[region]:
            if not self._room[passed]:
                return passed
        return None

    def _follow(self, exchanges: list[_Exchange], last: int, region: int, *, most: int) -> Chain:
        """Move as much as can be along a chain. A shortest chain passes no mine twice upwards."""
        amount, descents = min(most, self._free(region, last)), 0
        for mineral, dug_in, other, put_back_in in exchanges:
            amount = min(amount, self._left[dug_in][mineral], self._dug[put_back_in][other])
            way_up, way_down = self._ways[dug_in], self._ways[put_back_in]
            for passed in way_up:
                if passed not in way_down:
                    amount = min(amount, self._room[passed])
            descents += sum(passed not in way_up for passed in way_down)
        for mineral, dug_in, other, put_back_in in exchanges:
            self._dig(put_back_in, other, -amount)
            self._dig(dug_in, mineral, amount)
        self._dig(region, last, amount)
        return Chain(len(exchanges), descents)
