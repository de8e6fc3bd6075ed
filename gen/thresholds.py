"""Choosing thresholds. A binding one lets less through than there is below it."""

from collections.abc import Callable, Sequence
from functools import cache
from typing import TypeAlias

from ..problem.limits import THRESHOLD
from .dice import Dice
from .draft import Draft

Binding: TypeAlias = Callable[[Dice, Draft], Sequence[int]]
"""The regions whose threshold is to hold minerals back."""
Room: TypeAlias = Callable[[Dice, int], int]
"""By how much a threshold differs from the amount that reaches it, given that amount."""

_ROOM_ANYWAY_EVERY = 4
"""The odds against a threshold having room though it lies below a binding one, for variety."""
_REPEATED_EVERY = 3
"""The odds against a threshold with room taking the value of another."""
_NEIGHBOUR_ODDS = 3
"""The weight of a threshold directly above or below, when another's value is picked."""
_MOST_ROOM_FACTOR = 4
"""The largest value that is taken, as a multiple of what reaches the threshold."""


def none(_dice: Dice, _draft: Draft) -> Sequence[int]:
    return ()


def one(dice: Dice, draft: Draft) -> Sequence[int]:
    return [dice.between(1, len(draft.heads) - 1)]


def deepest(_: Dice, draft: Draft) -> Sequence[int]:
    return [draft.levels.index(max(draft.levels))]


@cache
def at_level(level: int) -> Binding:
    """Bind one threshold of this level, or of the deepest if the tree is not so deep."""
    return lambda _, draft: [draft.levels.index(min(level, max(draft.levels)))]


def some(dice: Dice, draft: Draft) -> Sequence[int]:
    return [region for region in range(1, len(draft.heads)) if dice.one_in(2)]


def low(dice: Dice, draft: Draft) -> Sequence[int]:
    """Mostly far down, since what lies below a binding threshold seldom matters."""
    sizes = [1] * len(draft.heads)
    for region in range(len(sizes) - 1, 0, -1):
        sizes[draft.parents[region]] += sizes[region]
    return [region for region in range(1, len(sizes)) if dice.one_in(1 + sizes[region])]


def inner(dice: Dice, draft: Draft) -> Sequence[int]:
    """Regions with others below them, none above another; and some of the other leaves."""
    return _none_above_another(dice, draft, spared=(), odds=(2, 3))


def beside_the_deepest(dice: Dice, draft: Draft) -> Sequence[int]:
    """Like `inner`, but the way to the deepest region stays open.

    A unit down there is the least amount there is. A case that is short by it shows every gain.
    """
    way = [draft.parents[draft.levels.index(max(draft.levels))]]
    while way[-1]:
        way.append(draft.parents[way[-1]])
    return _none_above_another(dice, draft, spared=way, odds=(1, 2))


def _none_above_another(
    dice: Dice, draft: Draft, spared: Sequence[int], odds: tuple[int, int]
) -> list[int]:
    """`odds` are those against binding a region with others below it, and against a leaf."""
    chosen, cut_off = list[int](), set[int]()
    for region in range(1, len(draft.heads)):
        if draft.parents[region] in cut_off:
            cut_off.add(region)
        elif region not in spared and dice.one_in(odds[region not in draft.parents]):
            chosen.append(region)
            cut_off.add(region)
    return chosen


def every(_: Dice, draft: Draft) -> Sequence[int]:
    return range(1, len(draft.heads))


def no_room(_dice: Dice, _inflow: int) -> int:
    return 0


def any_room(dice: Dice, inflow: int) -> int:
    return dice.pick((0, 0, 0, 1, some_room(dice, inflow), some_room(dice, inflow)))


def some_room(dice: Dice, inflow: int) -> int:
    """Leave enough room that one more unit from below would get through."""
    near = 1 + dice.any_size(inflow), 1 + dice.between(0, inflow)
    return dice.pick((*near, *near, 1 + dice.any_size(THRESHOLD.high), THRESHOLD.high))


def most_room(_dice: Dice, _inflow: int) -> int:
    return THRESHOLD.high


def any_surplus(dice: Dice, inflow: int) -> int:
    return dice.between(1, max(1, dice.pick((1, 1, 1, inflow // 8, inflow // 2, inflow - 1))))


def least_surplus(dice: Dice, inflow: int) -> int:
    """Mostly hold back a unit or less, so that any estimate of the inflow says that all fits."""
    return dice.pick((1, 1, 1, any_surplus(dice, inflow)))


def large_surplus(dice: Dice, inflow: int) -> int:
    """Hold back so much that the minerals compete for the threshold."""
    return dice.between(inflow // 8, inflow // 2) or 1


def slight_surplus(dice: Dice, inflow: int) -> int:
    """Nearly all stock is still needed, but a solver has to choose what to leave."""
    return dice.between(1, max(1, inflow // 6))


def bind(
    dice: Dice, draft: Draft, regions: Sequence[int], critical: Sequence[int], surplus: Room
) -> None:
    """Make these regions' thresholds lower than the critical stock that reaches them."""
    unit, inflows = draft.unit, draft.inflows(critical)
    for region in sorted(regions, reverse=True):
        inflow = -(-inflows[region] // unit)
        threshold = min(THRESHOLD.high, max(1, inflow - surplus(dice, inflow)))
        repeated = [other for other in draft.thresholds if threshold // 2 < other < inflow]
        repeats = repeated and surplus is any_surplus and dice.one_in(2)
        draft.thresholds[region] = dice.pick(repeated) if repeats else threshold
        if any(other < region for other in regions) and draft.parents[region]:
            inflows = draft.inflows(critical)


def narrow_the_rest(
    dice: Dice, draft: Draft, bound: Sequence[int], minerals: Sequence[int], room: Room
) -> None:
    """Set the other thresholds to what reaches them of these minerals, and some room.

    Below a binding threshold, room would let nothing more through, so there is seldom any.
    """
    inflows, held_back = draft.inflows(minerals), set(bound)
    for region in range(1, len(inflows)):
        if region in bound:
            continue
        snug = -(-inflows[region] // draft.unit)
        spare = room(dice, snug)
        if draft.parents[region] in held_back:
            held_back.add(region)
            if room is not most_room and not dice.one_in(_ROOM_ANYWAY_EVERY):
                spare = 0
        threshold = snug + spare
        if spare and room is not most_room:
            repeatable = _repeatable(draft, region, bound, snug)
            if repeatable and dice.one_in(_REPEATED_EVERY):
                threshold = dice.pick(repeatable)
        draft.thresholds[region] = min(THRESHOLD.high, threshold)


def _repeatable(draft: Draft, region: int, bound: Sequence[int], snug: int) -> list[int]:
    """Other thresholds that would leave this region some room, its neighbours' several times.

    Equal thresholds, and above all those of neighbours, tempt a solver to drop one of them.
    """
    above = draft.thresholds[draft.parents[region]]
    below = [draft.thresholds[lower] for lower in bound if draft.parents[lower] == region]
    others = [above, *below] * _NEIGHBOUR_ODDS + draft.thresholds
    return [other for other in others if snug < other <= _MOST_ROOM_FACTOR * snug]
