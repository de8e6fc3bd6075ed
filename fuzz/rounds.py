"""The files of a search. A round's file depends only on the seed and the round's number."""

from collections.abc import Iterator
from functools import cache
from itertools import islice
from typing import NamedTuple

from ..extremes.extreme import Scope
from ..extremes.listing import extremes_of
from ..extremes.workload import SMALL_MINES, packed
from ..gen import needs, shop, stocks
from ..gen.dice import Dice
from ..gen.families import MIXED, Family, families_of
from ..gen.generating import Bounds, variations
from ..problem.case import Case
from ..problem.groups import GROUPS, Group
from ..problem.limits import CASES
from ..shrink.failure import Space


class _Tier(NamedTuple):
    mines: int | None
    """The most mines; None for whatever the group allows."""
    small_numbers: bool = False
    extremes: bool = False


_OPENING = (_Tier(3, True), _Tier(4, True), _Tier(6, True), _Tier(SMALL_MINES, True))
_CYCLE = (
    _Tier(5),
    _Tier(SMALL_MINES),
    _Tier(30),
    _Tier(None, extremes=True),
    _Tier(6, True),
    _Tier(SMALL_MINES, True),
    _Tier(30, extremes=True),
    _Tier(None),
)
_EXTREMES = Scope()
_SHORT_FILE_EVERY = 17
_MORE_MIXED = 6
_CASES_PER_TREE = 2
"""A second case on the same tree is cheap to generate, and often has the other outcome."""


def round_file(space: Space, seed: int, number: int) -> tuple[list[Case], set[str]]:
    """The cases, and the names of their families."""
    dice = Dice(seed, "fuzz", number)
    tier = _OPENING[number] if number < len(_OPENING) else _CYCLE[number % len(_CYCLE)]
    length = dice.pick((1, 1, 2)) if number % _SHORT_FILE_EVERY == 1 else CASES.high
    names: set[str] = set()

    def generated() -> Iterator[Case]:
        while True:
            family, bounds = _choose(dice, space, tier)
            names.add(family.name)
            yield from islice(variations(dice, family, bounds), _CASES_PER_TREE)

    return next(packed(islice(generated(), length))), names


def _choose(dice: Dice, space: Space, tier: _Tier) -> tuple[Family, Bounds]:
    group = space.group
    most = min(tier.mines or group.max_mines, group.max_mines)
    if tier.extremes and most > SMALL_MINES:
        extreme = dice.pick(extremes_of(GROUPS[group.number - 1], _EXTREMES))
        wanted = max(extreme.mines[0], min(extreme.mines[-1], dice.between(most // 30, most)))
        return extreme.source, Bounds(group, min(most, wanted), None, space.answer_bits)
    family = dice.pick(_families(group, most, tier.small_numbers))
    mines = dice.between(family.min_mines, most) if tier.mines or dice.one_in(2) else most
    return family, Bounds(group, mines, None, space.answer_bits)


@cache
def _families(group: Group, mines: int, small_numbers: bool) -> list[Family]:
    """With small numbers, an overflow cannot hide whatever else is wrong."""
    families = [
        family._replace(offer=(*family.offer, shop.sold_out))
        for family in (*families_of(group, mines), *[MIXED] * _MORE_MIXED)
    ]
    if not small_numbers:
        return families
    return [
        family._replace(
            size=[stocks.tiny],
            margin=[each for each in family.margin if each != needs.loose] or family.margin,
            offer=(shop.sold_out, shop.contested, shop.mixed),
            prices=[shop.cheap],
        )
        for family in families
    ]
