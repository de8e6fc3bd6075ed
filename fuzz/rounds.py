"""The files of a search. A round's file depends only on the seed and the round's number."""

from collections.abc import Iterable, Iterator
from functools import cache
from itertools import islice
from typing import NamedTuple

from ..gen import needs, shop, stocks
from ..gen.dice import Dice
from ..gen.drawing import Bounds, variations
from ..gen.families import Family, families_of
from ..problem.case import Case
from ..problem.groups import GROUPS, Group
from ..problem.limits import CASES
from ..problem.regions import regions_of
from ..testset.corners import corners_of
from ..testset.extremes import Extreme
from ..testset.ration import LP_BUDGET, lp_weight
from ..testset.targets import extremes_of
from .failure import Space

SMALL_MINES = 10
"""Up to here, any solution that works at all is quick."""


class _Tier(NamedTuple):
    mines: int | None
    """The most; None for whatever the group allows."""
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
_SHORT_FILE_EVERY = 17
_CASES_PER_TREE = 2
"""A second case on a tree costs half as much to draw, and often lies across the limit."""


def round_file(space: Space, seed: int, number: int) -> tuple[list[Case], set[str]]:
    """The cases, and the names of their families."""
    dice = Dice(seed, "fuzz", number)
    tier = _OPENING[number] if number < len(_OPENING) else _CYCLE[number % len(_CYCLE)]
    length = dice.pick((1, 1, 2)) if number % _SHORT_FILE_EVERY == 1 else CASES.high
    names: set[str] = set()

    def drawn() -> Iterator[Case]:
        while True:
            family, bounds = _choose(dice, space, tier)
            names.add(family.name)
            yield from islice(variations(dice, family, bounds), _CASES_PER_TREE)

    return next(packed(islice(drawn(), length))), names


def _choose(dice: Dice, space: Space, tier: _Tier) -> tuple[Family, Bounds]:
    group = space.group
    most = min(tier.mines or group.max_mines, group.max_mines)
    if tier.extremes and most > SMALL_MINES:
        extreme = dice.pick(_extremes(group.number))
        mines = max(extreme.source.min_mines, extreme.mines or dice.between(most // 2, most))
        return extreme.source, Bounds(group, min(most, mines), None, space.answer_bits)
    family = dice.pick(_families(group, most, tier.small_numbers))
    mines = dice.between(family.min_mines, most) if tier.mines or dice.one_in(2) else most
    return family, Bounds(group, mines, None, space.answer_bits)


@cache
def _extremes(group: int) -> list[Extreme]:
    """The corners that a set leaves to narrower groups too, as a search has room for all."""
    narrower = (corner for each in GROUPS[: group - 1] for corner in corners_of(each))
    return [*extremes_of(GROUPS[group - 1]), *narrower]


@cache
def _families(group: Group, mines: int, small_numbers: bool) -> list[Family]:
    """With small numbers, an overflow cannot hide whatever else is wrong."""
    families = [
        family._replace(offer=(*family.offer, shop.sold_out))
        for family in families_of(group, mines)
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


def packed(cases: Iterable[Case]) -> Iterator[list[Case]]:
    """Files that are cut short where an exact LP solver would be slow on them in sum."""
    file: list[Case] = []
    weight = 0
    for case in cases:
        file.append(case)
        if len(case.thresholds) > SMALL_MINES:
            weight += lp_weight(regions_of(case), case.minerals)
        if len(file) == CASES.high or weight > LP_BUDGET:
            yield file
            file, weight = [], 0
    if file:
        yield file
