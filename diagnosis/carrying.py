"""Carrying a case into a region: below some bound, or into a group.

Each function changes as little as it can, so that what made the case fail has the best chance to
survive. One that takes `most` brings a count down to it. None promises to succeed, so a caller
checks where the case has landed.
"""

from dataclasses import replace
from itertools import pairwise

from ..gen.dice import Dice
from ..problem.case import (
    Case,
    Mineral,
    children_of,
    dangerous_mines,
    depths_of,
    need_of,
    parents_of,
    renumbered,
    top_down,
    without_mines,
)
from ..problem.groups import Group
from ..problem.limits import ENTRY, SAFE
from ..problem.regions import heads_of, levels_of
from .moves import (
    any_top_down_order,
    with_mine,
    with_mine_above,
    with_minerals,
    with_parents,
    with_stocks,
    with_tracks_in_order,
    without_danger,
)


def into_group(dice: Dice, case: Case, group: Group) -> Case:
    if not group.max_supply:
        case = _sold_out(dice, case)
    case = fewer_dangers(dice, case, group.max_dangerous)
    case = less_nested(dice, case, group.max_level)
    if group.path_only:
        case = narrower(dice, case, 1)
    return fewer_mines(dice, case, group.max_mines)


def _sold_out(dice: Dice, case: Case) -> Case:
    """Close the shop. What it sold must then come from the mines, or is no longer needed."""
    keeps_demands = dice.one_in(2)
    shop: list[Mineral] = []
    for mineral in case.minerals:
        shop.append(
            Mineral(mineral.demand if keeps_demands else need_of(mineral), 0, mineral.price)
        )
    return replace(case, minerals=tuple(shop))


def fewer_dangers(dice: Dice, case: Case, most: int) -> Case:
    while len(dangerous := dangerous_mines(case)) > most:
        case = without_danger(dice, case, dice.pick(dangerous))
    return case


def less_nested(dice: Dice, case: Case, most: int) -> Case:
    """Move the dangerous mines that lie too deep further up, or remove some on their way."""
    keeps_all = dice.one_in(2)
    while True:
        above = heads_of(case)[1]
        too_deep = [mine for mine, level in levels_of(above).items() if level > most]
        if not too_deep:
            return case
        way = [too_deep[0]]
        while above[way[-1]] != ENTRY:
            way.append(above[way[-1]])
        if keeps_all and len(way) > 1:
            case = with_parents(case, {way[0]: parents_of(case)[dice.pick(way[1:])]})
        else:
            case = without_danger(dice, case, dice.pick(way))


def fewer_side_by_side(dice: Dice, case: Case, most: int) -> Case:
    """Of the dangerous mines that deliver to one region, move some below the others."""
    while True:
        delivering: dict[int, list[int]] = {}
        for mine, head in heads_of(case)[1].items():
            delivering.setdefault(head, []).append(mine)
        crowd = dice.shuffled(max(delivering.values(), key=len, default=list[int]()))
        if len(crowd) <= max(1, most):
            return case
        if dice.one_in(2):
            case = with_parents(case, {crowd[0]: crowd[1]})
        else:
            case = without_danger(dice, case, crowd[0])


def fewer_minerals(dice: Dice, case: Case, most: int) -> Case:
    return with_minerals(case, sorted(dice.shuffled(range(len(case.minerals)))[:most]))


def fewer_mines(dice: Dice, case: Case, most: int) -> Case:
    """Remove safe mines, and give their stock to one that stays in the same region, if any does."""
    excess = len(case.stocks) - most
    if excess <= 0:
        return case
    heads = heads_of(case)[0]
    keepers = {ENTRY: ENTRY}
    spare: list[int] = []
    for mine in dice.shuffled(range(1, len(case.stocks))):
        if case.thresholds[mine] != SAFE:
            continue
        if heads[mine] in keepers or not any(case.stocks[mine]):
            spare.append(mine)
        else:
            keepers[heads[mine]] = mine
    gone = [*spare, *list(keepers.values())[1:], *dice.shuffled(dangerous_mines(case))][:excess]
    stocks = list(case.stocks)
    for mine in spare[:excess]:
        keeper = keepers.get(heads[mine], mine)
        stocks[keeper] = tuple(map(sum, zip(stocks[keeper], stocks[mine], strict=True)))
    merged = without_mines(replace(case, stocks=tuple(stocks)), gone)
    return with_stocks(merged, lambda amount: amount)  # which cuts each stock to its limit


def shallower(dice: Dice, case: Case, most: int) -> Case:
    """Hang the mines that lie too deep from a mine further up on their own way."""
    parents, depths = parents_of(case), [0] * len(case.stocks)
    if max(depths_of(case)) <= most:
        return case
    for mine in top_down(children_of(case))[1:]:
        if depths[parents[mine]] >= most:
            for _ in range(1 + dice.any_size(most)):
                parents[mine] = parents[parents[mine]]
        depths[mine] = depths[parents[mine]] + 1
    return with_parents(case, dict(enumerate(parents)))


def narrower(dice: Dice, case: Case, most: int) -> Case:
    """Where too many tracks lead to a mine, line up those branches, the dangerous ones last."""
    children, heads = children_of(case), heads_of(case)[0]
    ends: dict[int, int] = {}
    """For each mine, a leaf at or below it."""
    has_danger: dict[int, bool] = {}
    new_parents: dict[int, int] = {}
    for mine in reversed(top_down(children)):
        branches = sorted(dice.shuffled(children[mine]), key=has_danger.__getitem__)
        for upper, lower in pairwise(branches[max(0, most - 1) :]):
            new_parents[lower] = ends[upper]
        ends[mine] = ends[branches[-1]] if branches else mine
        has_danger[mine] = heads[mine] == mine or any(map(has_danger.__getitem__, branches))
    return with_parents(case, new_parents)


def dangers_numbered_up_to(dice: Dice, case: Case, most: int) -> Case:
    """Let each dangerous mine with a higher number change numbers with a safe one."""
    order = list(range(len(case.stocks)))
    free = [mine for mine in order[1 : most + 1] if case.thresholds[mine] == SAFE]
    free = [*dice.shuffled(free[:-1]), *free[-1:]]
    for mine in dangerous_mines(case):
        if mine > most and free:
            other = free.pop()
            order[mine], order[other] = other, mine
    return renumbered(case, order)


def numbered_from_the_top(dice: Dice, case: Case) -> Case:
    return renumbered(case, [ENTRY, *any_top_down_order(dice, case)])


def numbered_from_the_leaves(dice: Dice, case: Case) -> Case:
    return renumbered(case, [ENTRY, *reversed(any_top_down_order(dice, case))])


def listed_from_the_top(dice: Dice, case: Case) -> Case:
    return with_tracks_in_order(case, any_top_down_order(dice, case))


def listed_from_the_leaves(dice: Dice, case: Case) -> Case:
    return with_tracks_in_order(case, any_top_down_order(dice, case)[::-1])


def safe_mine_above_each_danger(_: Dice, case: Case) -> Case:
    for mine in dangerous_mines(case):
        case = with_mine_above(case, mine)
    return case


def safe_mine_below_each_danger(_: Dice, case: Case) -> Case:
    """Let all that a dangerous mine gets come through one new safe mine."""
    children = children_of(case)
    for mine in dangerous_mines(case):
        longer = with_mine(case, mine, SAFE)
        if longer is not case:
            case = with_parents(longer, dict.fromkeys(children[mine], len(case.stocks)))
    return case
