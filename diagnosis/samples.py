"""Random cases of every family, for a search and for checking a claim about a solution."""

from collections.abc import Iterator
from functools import cache
from itertools import islice
from pathlib import Path

from ..corpora.shipped import CASES, WITNESSES
from ..gen import needs, shop, stocks
from ..gen.dice import Dice
from ..gen.families import MIXED, Family, families_of
from ..gen.generating import variations
from ..gen.oddities import other_than, rich_region
from ..gen.space import Space
from ..problem.case import Case
from ..problem.groups import Group
from ..validate.paths import inputs_in
from ..validate.reading import accept

CASES_PER_TREE = 2
"""A second case on the same tree is cheap to generate, and often has the other outcome."""
_MORE_MIXED = 6
"""The further weight of the family `mixed`, which varies the most at once."""


def random_family(
    dice: Dice, space: Space, most_mines: int, *, small_numbers: bool
) -> tuple[Family, Space]:
    most = min(most_mines, space.group.max_mines)
    family = dice.pick(_families(space.group, most, small_numbers))
    return family, space._replace(mines=dice.between(family.min_mines, most))


def sample_cases(dice: Dice, space: Space, sizes: tuple[int, ...]) -> Iterator[Case]:
    """Endless cases of up to one of these sizes. Every third tree has one-digit stocks."""
    while True:
        family, bounds = random_family(dice, space, dice.pick(sizes), small_numbers=dice.one_in(3))
        yield from islice(variations(dice, family, bounds), CASES_PER_TREE)


@cache
def shipped_inputs() -> list[tuple[Case, ...]]:
    """The hard cases, each alone, and the witnesses; but none that lowered limits rule out."""

    def valid_files(folder: Path) -> list[list[Case]]:
        files = (accept(path.read_bytes(), None, lenient=False) for path in inputs_in(folder))
        return [cases for cases in files if cases]

    hard = [(case,) for cases in valid_files(CASES) for case in cases]
    return hard + [tuple(cases) for cases in valid_files(WITNESSES)]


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
            allowed_oddities=other_than([rich_region]),
            margin=[margin for margin in family.margin if margin != needs.loose] or family.margin,
            offer=(shop.sold_out, shop.contested, shop.mixed),
            prices=[shop.cheap],
        )
        for family in families
    ]
