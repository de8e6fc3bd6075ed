"""What must come out of the mines, set from what can."""

from collections.abc import Callable, Sequence
from typing import TypeAlias

from ..problem.limits import DEMAND
from ..solve.cuts import Capacity, room_for, slack_of, use_up
from .dice import Dice
from .draft import Draft
from .levers import take_a_little

Focus: TypeAlias = Callable[[Dice, int], int]
"""How many of the minerals are at their limit together."""
Margin: TypeAlias = Callable[[Dice, Draft, Sequence[int]], list[int]]


def one_mineral(_dice: Dice, _minerals: int) -> int:
    return 1


def subset(dice: Dice, minerals: int) -> int:
    return dice.between(2, minerals - 1) if minerals > 2 else minerals


def all_minerals(_: Dice, minerals: int) -> int:
    return minerals


def so_many(count: int) -> Focus:
    return lambda _dice, minerals: min(count, minerals)


def just_possible(dice: Dice, draft: Draft, focus: Sequence[int]) -> list[int]:
    return _tight(dice, draft.capacity(), focus, draft.minerals)


def just_possible_alone(dice: Dice, draft: Draft, focus: Sequence[int]) -> list[int]:
    """The other minerals are not needed, which keeps the work of an LP solver small."""
    needs = just_possible(dice, draft, focus)
    return [need if mineral in focus else 0 for mineral, need in enumerate(needs)]


def short_alone(dice: Dice, draft: Draft, focus: Sequence[int]) -> list[int]:
    return _raised(just_possible_alone(dice, draft, focus), focus)


def short_by_a_unit(dice: Dice, draft: Draft, focus: Sequence[int]) -> list[int]:
    return _raised(just_possible(dice, draft, focus), focus)


def short_somewhere(dice: Dice, draft: Draft, focus: Sequence[int]) -> list[int]:
    return _starved(dice, draft, focus, least=False)


def short_by_a_hair(dice: Dice, draft: Draft, focus: Sequence[int]) -> list[int]:
    return _starved(dice, draft, focus, least=True)


def loose(dice: Dice, draft: Draft, focus: Sequence[int]) -> list[int]:
    """Well inside what is possible, or with one need far outside."""
    needs = [dice.between(0, need) for need in just_possible(dice, draft, focus)]
    if dice.one_in(2):
        needs[focus[0]] = dice.pick((DEMAND.high, dice.any_size(DEMAND.high)))
    return needs


def _starved(dice: Dice, draft: Draft, focus: Sequence[int], *, least: bool) -> list[int]:
    needs = just_possible(dice, draft, focus)
    take_a_little(dice, draft, focus, least=least)
    short = draft.inflows(focus)[0] < sum(needs[mineral] for mineral in focus) * draft.unit
    return needs if short else _raised(needs, focus)


def _raised(needs: list[int], focus: Sequence[int]) -> list[int]:
    mineral = min(focus, key=lambda index: needs[index] == DEMAND.high)
    needs[mineral] = min(DEMAND.high, needs[mineral] + 1)
    return needs


def _tight(dice: Dice, capacity: Capacity, focus: Sequence[int], minerals: int) -> list[int]:
    """Possible needs of which none in focus can grow.

    Serving the minerals one after another gives a corner, where many sets are full. The mean of
    such corners fills the set in focus but none of its parts, wherever its minerals compete.
    """
    needs = [0] * minerals
    turns = 1 if dice.one_in(5) else len(focus)
    for turn in range(turns):
        served = 0
        for mineral in (*focus[turn:], *focus[:turn]):
            needs[mineral] += capacity.of_set[served | 1 << mineral] - capacity.of_set[served]
            served |= 1 << mineral
    needs = [min(DEMAND.high, need // (turns * capacity.unit)) for need in needs]
    slack = slack_of(capacity, needs)
    for mineral in (*focus, *(other for other in range(minerals) if other not in focus)):
        more = min(DEMAND.high - needs[mineral], room_for(mineral, slack) // capacity.unit)
        if mineral not in focus:
            more = dice.pick((0, more, more // 2, *dice.several(3, 0, more)))
        use_up(mineral, more * capacity.unit, slack)
        needs[mineral] += more
    return needs
