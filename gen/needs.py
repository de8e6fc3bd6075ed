"""Choosing each mineral's need, which is its demand less the supply, from what can arrive."""

from collections.abc import Callable, Sequence
from typing import TypeAlias

from ..problem.limits import DEMAND
from ..solve.cuts import Capacity, room_for, slack_of, use_up
from .dice import Dice
from .draft import Draft
from .fine_tuning import take_a_little

CriticalCount: TypeAlias = Callable[[Dice, int], int]
"""Chooses how many minerals are critical: their needs use up all that can arrive of them."""
Margin: TypeAlias = Callable[[Dice, Draft, Sequence[int]], list[int]]


def one_mineral(_dice: Dice, _minerals: int) -> int:
    return 1


def subset(dice: Dice, minerals: int) -> int:
    return dice.between(2, minerals - 1) if minerals > 2 else minerals


def all_minerals(_: Dice, minerals: int) -> int:
    return minerals


def so_many(count: int) -> CriticalCount:
    return lambda _dice, minerals: min(count, minerals)


def just_possible(dice: Dice, draft: Draft, critical: Sequence[int]) -> list[int]:
    return _tight(dice, draft.capacity(), critical, draft.minerals)


def just_possible_alone(dice: Dice, draft: Draft, critical: Sequence[int]) -> list[int]:
    """Like `just_possible`, but only the critical minerals are needed at all."""
    needs = just_possible(dice, draft, critical)
    return [need if mineral in critical else 0 for mineral, need in enumerate(needs)]


def short_alone(dice: Dice, draft: Draft, critical: Sequence[int]) -> list[int]:
    return _raised(just_possible_alone(dice, draft, critical), critical)


def short_by_a_unit(dice: Dice, draft: Draft, critical: Sequence[int]) -> list[int]:
    return _raised(just_possible(dice, draft, critical), critical)


def short_somewhere(dice: Dice, draft: Draft, critical: Sequence[int]) -> list[int]:
    return _starved(dice, draft, critical, least=False)


def short_by_the_least(dice: Dice, draft: Draft, critical: Sequence[int]) -> list[int]:
    return _starved(dice, draft, critical, least=True)


def loose(dice: Dice, draft: Draft, critical: Sequence[int]) -> list[int]:
    """Well inside what is possible, or with one need far outside."""
    needs = [dice.between(0, need) for need in just_possible(dice, draft, critical)]
    if dice.one_in(2):
        needs[critical[0]] = dice.pick((DEMAND.high, dice.any_size(DEMAND.high)))
    return needs


def _starved(dice: Dice, draft: Draft, critical: Sequence[int], *, least: bool) -> list[int]:
    needs = just_possible(dice, draft, critical)
    take_a_little(dice, draft, critical, least=least)
    short = draft.inflows(critical)[0] < sum(needs[mineral] for mineral in critical) * draft.unit
    return needs if short else _raised(needs, critical)


def _raised(needs: list[int], critical: Sequence[int]) -> list[int]:
    mineral = min(critical, key=lambda index: needs[index] == DEMAND.high)
    needs[mineral] = min(DEMAND.high, needs[mineral] + 1)
    return needs


def _tight(dice: Dice, capacity: Capacity, critical: Sequence[int], minerals: int) -> list[int]:
    """Needs that can be met, but not with one more unit of any critical mineral.

    Serving the minerals one after another exhausts several sets of minerals at once. Averaging over
    the orders exhausts the critical set and none of its subsets.
    """
    needs = [0] * minerals
    turns = 1 if dice.one_in(5) else len(critical)
    for turn in range(turns):
        served = 0
        for mineral in (*critical[turn:], *critical[:turn]):
            needs[mineral] += capacity.of_set[served | 1 << mineral] - capacity.of_set[served]
            served |= 1 << mineral
    needs = [min(DEMAND.high, need // (turns * capacity.unit)) for need in needs]
    slack = slack_of(capacity, needs)
    for mineral in (*critical, *(other for other in range(minerals) if other not in critical)):
        more = min(DEMAND.high - needs[mineral], room_for(mineral, slack) // capacity.unit)
        if mineral not in critical:
            more = dice.pick((0, more, more // 2, *dice.several(3, 0, more)))
        use_up(mineral, more * capacity.unit, slack)
        needs[mineral] += more
    return needs
