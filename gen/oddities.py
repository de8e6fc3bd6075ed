"""Odd things that stand beside what matters: an empty mine, a closed one, an absent mineral.

They are built in before thresholds and demands are fitted to the stock, so the case stays tight.
"""

from collections.abc import Callable, Iterable, Sequence
from typing import TypeAlias

from ..problem.limits import ENTRY, MINERALS, STOCK
from .dice import Dice
from .draft import Draft

Oddity: TypeAlias = Callable[[Dice, Draft], None]


def empty_mines(dice: Dice, draft: Draft) -> None:
    """Safe mines that hold nothing: on the way to others, two in a row, and a leaf."""
    parents = draft.mine_parents
    ways = [parents[head] for head in dice.shuffled(draft.heads[1:])[:2]]
    ways.append(parents[dice.between(0, len(parents) - 1)])
    ways += [parents[ways[-1]], ENTRY, len(parents) - 1, dice.between(0, len(parents) - 1)]
    for mine in dice.shuffled(dict.fromkeys(ways))[: 2 + len(parents) // 10]:
        for region, members in enumerate(draft.members):
            if mine in members:
                for column in draft.stocks[region]:
                    column[members.index(mine)] = 0


def gaps(dice: Dice, draft: Draft) -> None:
    """Some mines lack some of the minerals."""
    for stock in draft.stocks:
        for column in dice.shuffled(stock)[1:]:
            for _ in range(min(3, len(column))):
                column[dice.between(0, len(column) - 1)] = 0


def empty_regions(dice: Dice, draft: Draft) -> None:
    """A region holds nothing, and often the one above it as well."""
    region = dice.between(0, len(draft.heads) - 1)
    for emptied in {region, dice.pick((region, draft.parents[region]))} - {0}:
        _clear(draft, emptied, range(draft.minerals))


def empty_top(_: Dice, draft: Draft) -> None:
    """The entry's region holds nothing, unless it is the only one."""
    _clear(draft, 0, range(draft.minerals) if len(draft.heads) > 1 else ())


def missing_minerals(dice: Dice, draft: Draft) -> None:
    """Some regions lack some of the minerals."""
    for region in range(len(draft.heads)):
        if dice.one_in(2):
            _clear(
                draft,
                region,
                dice.shuffled(range(draft.minerals))[dice.between(1, MINERALS.high - 1) :],
            )


def misplaced_mineral(dice: Dice, draft: Draft) -> None:
    """One mineral lies only in the entry's region, or only below it."""
    regions, mineral = range(len(draft.heads)), dice.between(0, draft.minerals - 1)
    if draft.minerals == 1:
        return
    for region in dice.pick((regions[1:], regions[:1])):
        _clear(draft, region, [mineral])


def absent_mineral(dice: Dice, draft: Draft) -> None:
    """One mineral, but not the last, lies nowhere."""
    mineral = dice.between(0, max(0, draft.minerals - 2))
    if draft.minerals == 1:
        return
    for region in range(len(draft.heads)):
        _clear(draft, region, [mineral])


def single_unit(dice: Dice, draft: Draft) -> None:
    """A region holds one unit in all."""
    regions = _small_branches(dice, draft)
    if not regions:
        return
    _clear(draft, regions[0], range(draft.minerals))
    column = dice.pick(draft.stocks[regions[0]])
    if column:
        column[-1] = 1


def ones(dice: Dice, draft: Draft) -> None:
    """Here and there, a region holds exactly one unit of a mineral."""
    for region in {0, *dice.several(2, 0, len(draft.heads) - 1)}:
        mineral = dice.between(0, draft.minerals - 1)
        if draft.members[region] and (draft.minerals > 1 or region in draft.parents[1:]):
            _clear(draft, region, [mineral])
            draft.stocks[region][mineral][-1] = 1


def rare_mineral(dice: Dice, draft: Draft) -> None:
    """So little of one mineral can arrive that its demand is tiny."""
    mineral, regions = dice.between(0, draft.minerals - 1), range(len(draft.heads))
    if draft.minerals == 1:
        return
    for region in regions:
        _clear(draft, region, [mineral])
    shallow = [r for r in regions if draft.members[r] and draft.levels[r] <= 2]
    for region in dice.shuffled(shallow)[:2]:
        draft.stocks[region][mineral][-1] = dice.between(1, 1 << draft.levels[region])


def rich_region(dice: Dice, draft: Draft) -> None:
    """A few mines of one region hold the most that a mine can."""
    for column in dice.pick(draft.stocks):
        column[:3] = [STOCK.high] * len(column[:3])


def twin_regions(dice: Dice, draft: Draft) -> None:
    """Two regions, if possible side by side, hold the same."""
    regions = [region for region in _small_branches(dice, draft) if draft.members[region]]
    if len(regions) < 2:
        return
    first = regions[0]
    twin = min(regions[1:], key=lambda region: draft.parents[region] != draft.parents[first])
    for ours, theirs in zip(draft.stocks[first], draft.stocks[twin], strict=True):
        common = ours[: len(theirs)]
        for column in (ours, theirs):
            column[:] = common + [0] * (len(column) - len(common))


def twin_minerals(dice: Dice, draft: Draft) -> None:
    """Two minerals lie in the same amounts everywhere."""
    first, *others = dice.shuffled(range(draft.minerals))
    if not others:
        return
    for stock in draft.stocks:
        stock[others[0]] = list(stock[first])


def paired_minerals(_: Dice, draft: Draft) -> None:
    """Each region holds two neighbouring minerals, so room for one is made through all others."""
    minerals = range(draft.minerals)
    for region in range(len(draft.heads)):
        first = region % max(1, draft.minerals - 1)
        _clear(draft, region, [j for j in minerals if j not in (first, first + 1)])


def closed_mines(dice: Dice, draft: Draft) -> None:
    """Thresholds of 0, where little lies below them."""
    regions = _small_branches(dice, draft)
    chosen = regions[: 1 + len(regions) // 7]
    if len(regions) > 4 and dice.one_in(3):  # one with a single dangerous mine below it
        twigs = (r for r in regions if draft.parents[1:].count(r) == 1)
        chosen += [r for r in twigs if draft.parents.index(r) not in draft.parents][:1]
    for region in chosen:
        draft.fix_threshold(region, 0)


def narrow_mine(dice: Dice, draft: Draft) -> None:
    """A threshold of 1, or a little more."""
    regions = _small_branches(dice, draft)
    if regions:
        draft.fix_threshold(regions[0], dice.pick((1, 1, 1, 1, 1, 2, 3)))


ODDITIES = (
    *(empty_mines, gaps, empty_regions, empty_top, missing_minerals, rich_region, ones),
    *(misplaced_mineral, rare_mineral, absent_mineral, twin_regions, twin_minerals),
    *(single_unit, closed_mines, narrow_mine),
)
"""The oddities that any case may get. They are applied in this order."""
CUTTING_OFF = (empty_regions, single_unit, closed_mines, narrow_mine)
"""In a single chain of dangerous mines, these leave little below them that matters."""
STARVING = (empty_top, missing_minerals, misplaced_mineral, absent_mineral, rare_mineral)
"""These can leave a mineral with nothing to spare, so that more than one set falls short."""


def other_than(*kinds: Iterable[Oddity]) -> list[Oddity]:
    return [oddity for oddity in ODDITIES if not any(oddity in kind for kind in kinds)]


def build_in(
    dice: Dice, draft: Draft, required: Sequence[Oddity], wanted: Sequence[Oddity]
) -> None:
    is_chain = max(draft.levels) == len(draft.heads) - 1
    for oddity in dict.fromkeys([*ODDITIES, *required]):
        spoils = (
            is_chain
            and oddity in CUTTING_OFF
            and (oddity is not empty_regions or len(draft.heads) < 4)
        )
        if oddity in required or (oddity in wanted and not spoils):
            oddity(dice, draft)


def _clear(draft: Draft, region: int, minerals: Iterable[int]) -> None:
    for mineral in minerals:
        draft.stocks[region][mineral] = [0] * len(draft.members[region])


def _small_branches(dice: Dice, draft: Draft) -> list[int]:
    """Dangerous regions with a free threshold; mostly leaves with a sibling first."""
    free = dice.shuffled(r for r in range(1, len(draft.heads)) if r not in draft.fixed)
    if dice.one_in(6):
        return free
    parents = draft.parents
    return sorted(free, key=lambda r: (r in parents, parents[1:].count(parents[r]) == 1))
