"""Choosing each mineral's need, which is its demand less the supply, from what can arrive."""

from collections.abc import Callable, Sequence
from functools import cache
from typing import TypeAlias

from ..problem.limits import DEMAND, MINERALS
from ..solve.cuts import Capacity, room_for, slack_of, use_up
from .dice import Dice
from .draft import Draft
from .fine_tuning import barely_bind, take_a_little

Critical: TypeAlias = Callable[[Dice, int], list[int]]
"""Chooses the critical minerals: their needs use up all that can arrive of them together."""
Margin: TypeAlias = Callable[[Dice, Draft, Sequence[int]], list[int]]


@cache
def so_many(count: int) -> Critical:
    return lambda dice, minerals: dice.shuffled(range(minerals))[:count]


one_mineral, all_minerals = so_many(1), so_many(MINERALS.high)


def subset(dice: Dice, minerals: int) -> list[int]:
    return so_many(dice.between(2, max(2, minerals - 1)))(dice, minerals)


@cache
def only(mineral: int) -> Critical:
    """Make this mineral the critical one, or the last mineral if the case has too few."""
    return lambda _, minerals: [min(mineral, minerals - 1)]


def just_possible(dice: Dice, draft: Draft, critical: Sequence[int]) -> list[int]:
    return _tight(dice, draft, critical, orders=1 if dice.one_in(3) else len(critical))


def just_possible_alone(dice: Dice, draft: Draft, critical: Sequence[int]) -> list[int]:
    """Like `just_possible`, but only the critical minerals are needed at all."""
    needs = just_possible(dice, draft, critical)
    return [need if mineral in critical else 0 for mineral, need in enumerate(needs)]


def short_alone(dice: Dice, draft: Draft, critical: Sequence[int]) -> list[int]:
    return _raised(just_possible_alone(dice, draft, critical), critical)


def short_by_a_unit(dice: Dice, draft: Draft, critical: Sequence[int]) -> list[int]:
    return _raised(_tight(dice, draft, critical, orders=len(critical)), critical)


def short_beside_others(dice: Dice, draft: Draft, critical: Sequence[int]) -> list[int]:
    """Short by a unit, while the other minerals need nearly all that is left for them."""
    return _raised(
        _tight(dice, draft, critical, orders=len(critical), others_need_much=True), critical
    )


def short_somewhere(dice: Dice, draft: Draft, critical: Sequence[int]) -> list[int]:
    return _starved(dice, draft, critical, least=False)


def short_by_the_least(dice: Dice, draft: Draft, critical: Sequence[int]) -> list[int]:
    return _starved(dice, draft, critical, least=True)


def short_at_a_threshold(dice: Dice, draft: Draft, critical: Sequence[int]) -> list[int]:
    """One threshold is all but useless: it holds back a unit at most."""
    needs = _tight(dice, draft, critical, orders=len(critical))
    barely_bind(dice, draft, critical)
    return _made_short(needs, draft, critical)


def mid_facet(dice: Dice, draft: Draft, critical: Sequence[int]) -> list[int]:
    """Just possible, with the critical set tight and every other set left something to spare.

    The other minerals share what the critical ones leave, but for a gap that is mostly small.
    """
    capacity = draft.capacity()
    others = [mineral for mineral in range(draft.minerals) if mineral not in critical]
    needs = _mean_of_orders(capacity, critical, orders=len(critical))
    slack = slack_of(capacity, needs)
    for mineral in critical:
        more = min(DEMAND.high - needs[mineral], room_for(mineral, slack) // capacity.unit)
        use_up(mineral, more * capacity.unit, slack)
        needs[mineral] += more
    if others:
        shares = _mean_of_orders(capacity, others, orders=len(others), after=critical)
        for mineral in others:
            gap = 1 + dice.pick((0, dice.any_size(shares[mineral] // 2)))
            needs[mineral] = max(0, shares[mineral] - gap)
    return needs


def past_mid_facet(dice: Dice, draft: Draft, critical: Sequence[int]) -> list[int]:
    """Like `mid_facet`, but the critical set falls short by the least amount."""
    needs = mid_facet(dice, draft, critical)
    take_a_little(dice, draft, critical, least=True)
    return _made_short(needs, draft, critical)


def past_mid_facet_alone(dice: Dice, draft: Draft, critical: Sequence[int]) -> list[int]:
    """Like `past_mid_facet`, but only the critical minerals are needed, which is quick to solve."""
    needs = past_mid_facet(dice, draft, critical)
    return [need if mineral in critical else 0 for mineral, need in enumerate(needs)]


def loose(dice: Dice, draft: Draft, critical: Sequence[int]) -> list[int]:
    """Needs that are well inside what is possible. Half of the time, one is far outside instead."""
    needs = [dice.between(0, need) for need in just_possible(dice, draft, critical)]
    if dice.one_in(2):
        needs[critical[0]] = dice.pick((DEMAND.high, dice.any_size(DEMAND.high)))
    return needs


SHORT_MARGINS = (short_by_a_unit, short_somewhere, short_by_the_least, short_at_a_threshold)


def _starved(dice: Dice, draft: Draft, critical: Sequence[int], *, least: bool) -> list[int]:
    needs = _tight(dice, draft, critical, orders=len(critical))
    take_a_little(dice, draft, critical, least=least)
    return _made_short(needs, draft, critical)


def _made_short(needs: list[int], draft: Draft, critical: Sequence[int]) -> list[int]:
    short = draft.inflows(critical)[0] < sum(needs[mineral] for mineral in critical) * draft.unit
    return needs if short else _raised(needs, critical)


def _raised(needs: list[int], critical: Sequence[int]) -> list[int]:
    mineral = min(critical, key=lambda index: needs[index] == DEMAND.high)
    needs[mineral] = min(DEMAND.high, needs[mineral] + 1)
    return needs


def _mean_of_orders(
    capacity: Capacity, minerals: Sequence[int], *, orders: int, after: Sequence[int] = ()
) -> list[int]:
    """Serve these minerals one after another, starting from each in turn, and take the mean.

    The minerals in `after` are served before all of them, and get no need here.
    """
    totals = [0] * (len(capacity.of_set).bit_length() - 1)
    for turn in range(orders):
        served = sum(1 << mineral for mineral in after)
        for mineral in (*minerals[turn:], *minerals[:turn]):
            totals[mineral] += capacity.of_set[served | 1 << mineral] - capacity.of_set[served]
            served |= 1 << mineral
    return [min(DEMAND.high, total // (orders * capacity.unit)) for total in totals]


def _tight(
    dice: Dice,
    draft: Draft,
    critical: Sequence[int],
    *,
    orders: int,
    others_need_much: bool = False,
) -> list[int]:
    """Needs that can be met, but not with one more unit of any critical mineral.

    Serving the minerals one after another exhausts several sets of minerals at once. Averaging over
    the orders exhausts the critical set and none of its subsets.
    """
    capacity, minerals = draft.capacity(), draft.minerals
    needs = _mean_of_orders(capacity, critical, orders=orders)
    slack = slack_of(capacity, needs)
    for mineral in (*critical, *(other for other in range(minerals) if other not in critical)):
        more = min(DEMAND.high - needs[mineral], room_for(mineral, slack) // capacity.unit)
        if mineral not in critical and others_need_much:
            more = max(0, more - 2)
        elif mineral not in critical:
            more = dice.pick((0, 0, max(0, more - 1), more // 2, *dice.several(3, 0, more)))
        use_up(mineral, more * capacity.unit, slack)
        needs[mineral] += more
    return needs
