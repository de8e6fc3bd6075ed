"""Families of cases. Each fixes a few of the generator's choices, and leaves the rest random."""

from collections.abc import Sequence
from typing import NamedTuple

from ..problem.errors import Error, printable
from ..problem.groups import Group
from ..problem.limits import MAX_DANGEROUS, MINERALS
from . import dangers, needs, numbering, shapes, shop, stocks, thresholds
from .oddities import ODDITIES, Oddity, closed_mines

_FEW = (1, 1, 2, 2, 3, 4)
"""Counts of dangerous mines that leave a case easy to follow by hand."""
_MOST = (MAX_DANGEROUS,)
_SHORT = needs.SHORT_MARGINS
_TIGHT = (needs.just_possible,) * len(_SHORT) + _SHORT
_BINDING = (thresholds.one, thresholds.deepest, thresholds.some, thresholds.every)
_BRANCHED = (shapes.binary, shapes.spider, shapes.bush, shapes.caterpillar)
_DEEP = (shapes.path, shapes.caterpillar)
_PLENTY = (stocks.tiny, stocks.moderate, stocks.large, stocks.maximal)

NESTING_LAYOUTS = (dangers.nested, dangers.adjacent, dangers.crown)


class Family(NamedTuple):
    """For each choice, the options from which one is picked. List one twice to double its odds."""

    name: str
    summary: str
    min_mines: int = 1
    min_minerals: int = 1
    minerals: Sequence[int] = (*range(1, MINERALS.high + 1), MINERALS.high)
    shape: Sequence[shapes.Shape] = (shapes.path, shapes.broom, shapes.pruefer, *_BRANCHED)
    dangerous: Sequence[int] = (0, *_FEW, 5, 7, 9, 12, 17, *_MOST)
    layout: Sequence[dangers.Layout] = (dangers.scattered, dangers.side_by_side, *NESTING_LAYOUTS)
    size: Sequence[stocks.Size] = (stocks.tiny, stocks.moderate, *_PLENTY)
    placing: Sequence[stocks.Placing] = (
        *(stocks.everywhere,) * 3,
        *(stocks.patchy, stocks.sparse, stocks.regional, stocks.buried),
    )
    binding: Sequence[thresholds.Binding] = (thresholds.none, thresholds.none, *_BINDING)
    surplus: Sequence[thresholds.Room] = (thresholds.any_surplus,)
    """What the binding thresholds hold back."""
    room: Sequence[thresholds.Room] = ()
    """What the thresholds that do not bind have to spare. If empty, it suits the margin."""
    oddities: Sequence[Oddity] = ()
    """Every one of these oddities is built into each case."""
    more_oddities: Sequence[int] = (0, 0, 0, 1)
    """How many further oddities are built in, beside those above."""
    allowed_oddities: Sequence[Oddity] = ODDITIES
    """The further oddities are picked from these."""
    critical: Sequence[needs.Critical] = (
        needs.one_mineral,
        needs.subset,
        *(needs.all_minerals,) * 2,
    )
    margin: Sequence[needs.Margin] = (*_TIGHT, *_TIGHT, needs.loose)
    offer: Sequence[shop.Offer] = (shop.scarce, shop.scarce, shop.contested, shop.mixed, shop.vast)
    prices: Sequence[shop.Prices] = (
        shop.cheap,
        shop.any_size,
        shop.one_free,
        shop.dear,
        shop.close,
    )
    fraction: Sequence[int | None] = (None, None, -1, 0, 1)
    """How far the exact price is above a whole number, in steps of 2^-K for K nested mines."""
    order: Sequence[numbering.Numbering] = (
        *(numbering.shuffled,) * 8,
        *(numbering.in_order, numbering.danger_first, numbering.danger_last),
    )
    is_hard: bool = False
    """Its tree, stocks and thresholds come from `hard_cores.py`, and not from the choices above.

    Only a layout that is always side by side still counts: it keeps the core from nesting.
    """
    has_traces: bool = False
    """In a hard core, every stocked region holds at least a trace of every mineral."""


MIXED = Family(
    "mixed",
    "many dangerous mines, and odd things beside what decides",
    minerals=(1, 2, 2, 3, 3, 4, MINERALS.high, MINERALS.high),
    shape=(shapes.tangle, shapes.tangle, shapes.path, *_BRANCHED),
    dangerous=(*range(2, 16), *range(4, 11), 17, 19),
    layout=(*(dangers.clustered,) * 5, dangers.scattered, dangers.nested, dangers.crown),
    size=(stocks.modest, stocks.moderate, *_PLENTY),
    placing=(
        *(stocks.everywhere,) * 3,
        *(stocks.patchy, stocks.sparse, stocks.regional, stocks.buried),
        *(stocks.growing,) * 2,
    ),
    binding=(thresholds.none, *(thresholds.low,) * 3, thresholds.inner, thresholds.inner),
    more_oddities=(2, 3, 5, 6, 7, 8),
    critical=(needs.one_mineral, needs.subset, *(needs.all_minerals,) * 4),
    margin=(*_TIGHT, *(needs.just_possible, needs.short_by_the_least) * 3),
    offer=(shop.scarce, shop.contested, shop.mixed, shop.mixed, shop.vast),
    prices=(
        shop.cheap,
        shop.any_size,
        shop.one_free,
        shop.tied,
        shop.dear,
        shop.dear,
        shop.close,
        shop.motley,
        shop.motley,
    ),
    fraction=(None, None, None, -1, 0, 1),
)

_HARD = Family(
    "hard",
    "what the hard families have in common",
    min_mines=9,
    min_minerals=3,
    minerals=(3, 4, *(MINERALS.high,) * 4),
    dangerous=(*(4, 5, 6, 7, 8) * 6, *range(9, MAX_DANGEROUS + 1)),
    margin=(needs.mid_facet, needs.past_mid_facet),
    offer=(shop.scarce, shop.scarce, shop.scarce_or_sold_out, shop.contested, shop.mixed),
    prices=(shop.close, shop.close, shop.dear, shop.tied, shop.motley, shop.cheap, shop.free),
    fraction=[None],
    is_hard=True,
)
HIDDEN_SET = _HARD._replace(
    name="hidden-set",
    summary="often hard: one set of minerals decides, and the others hide it",
    critical=(needs.subset, needs.subset, needs.so_many(3)),
)
LONG_CHAIN = _HARD._replace(
    name="long-chain",
    summary="often hard: room for one mineral is made by moving all others",
    critical=[needs.all_minerals],
)

FAMILIES = (
    MIXED,
    Family("path", "one line of mines", shape=[shapes.path]),
    Family(
        "star", "every mine next to the entry", shape=[shapes.star], dangerous=(0, *_FEW, *_MOST)
    ),
    Family("broom", "a path that ends in a star", shape=[shapes.broom], dangerous=_FEW),
    Family("caterpillar", "a path with leaves along it", shape=[shapes.caterpillar]),
    Family("binary", "a balanced binary tree", shape=[shapes.binary]),
    Family("spider", "paths that meet near the entry", shape=[shapes.spider]),
    Family("random", "a random tree", shape=[shapes.pruefer, shapes.bush]),
    Family("no-danger", "no dangerous mine", dangerous=[0]),
    Family(
        "side-by-side",
        "dangerous mines of which none lies below another",
        min_mines=3,
        shape=(shapes.spider, shapes.spider, shapes.binary, shapes.bush),
        dangerous=(2, 3, 5, *_MOST * 3),
        layout=[dangers.side_by_side],
    ),
    Family(
        "adjacent",
        "dangerous mines directly in a row",
        min_mines=4,
        shape=_DEEP,
        dangerous=(2, 3, 5, *_MOST * 2),
        layout=[dangers.adjacent],
    ),
    Family(
        "leaves",
        "dangerous mines with nothing below them",
        min_mines=2,
        dangerous=(*_FEW, *_MOST),
        layout=[dangers.leaves],
    ),
    Family(
        "nested",
        f"dangerous mines nested {MAX_DANGEROUS} deep",
        min_mines=MAX_DANGEROUS + 2,
        minerals=(1, 1, 2, 3, MINERALS.high),
        shape=_DEEP,
        dangerous=_MOST,
        layout=[dangers.nested],
        binding=(thresholds.none, thresholds.deepest, thresholds.deepest, thresholds.one),
        margin=(needs.just_possible, needs.short_by_the_least),
    ),
    Family(
        "forked",
        "dangerous mines that feed a common dangerous mine",
        min_mines=6,
        shape=(shapes.binary, shapes.bush, shapes.spider),
        dangerous=(3, 3, 4, 6, 10),
        layout=[dangers.crown],
        binding=_BINDING,
    ),
    Family("closed", "a threshold of 0", min_mines=3, dangerous=_FEW, oddities=[closed_mines]),
    Family("tiny", "one-digit stocks", size=[stocks.tiny], dangerous=_FEW, prices=[shop.cheap]),
    Family("sparse", "most mines hold nothing", placing=[stocks.sparse]),
    Family(
        "maximal",
        "stocks, thresholds and demands at their limits",
        minerals=(1, 3, *(MINERALS.high,) * 3),
        shape=(shapes.path, shapes.broom, shapes.broom, shapes.spider),
        dangerous=(0, 1, 1, 1, 2, 3),
        size=[stocks.maximal],
        placing=[stocks.everywhere],
    ),
    Family("loose", "demands far from what is just possible", margin=[needs.loose]),
    Family("one-mineral", "one mineral decides", critical=[needs.one_mineral], margin=_TIGHT),
    Family(
        "subset",
        "some minerals, but not all, decide together",
        min_mines=3,
        min_minerals=3,
        minerals=(3, 4, *(MINERALS.high,) * 4),
        dangerous=_FEW,
        placing=(stocks.everywhere, stocks.patchy),
        binding=_BINDING,
        critical=[needs.subset],
        margin=(needs.just_possible, *_SHORT),
        offer=[shop.scarce],
    ),
    Family(
        "all-minerals",
        "all minerals decide together",
        dangerous=_FEW,
        binding=_BINDING,
        critical=[needs.all_minerals],
        margin=_TIGHT,
    ),
    HIDDEN_SET,
    LONG_CHAIN,
    Family(
        "every-mine",
        "all the stock of every mine is needed",
        shape=(shapes.path, shapes.pruefer, *_BRANCHED),
        dangerous=(*_FEW, *_MOST * 4),
        size=[stocks.modest],
        placing=[stocks.everywhere],
        binding=[thresholds.none],
        more_oddities=[0],
        critical=[needs.all_minerals],
        margin=[needs.just_possible],
        offer=[shop.scarce],
    ),
    Family(
        "hair",
        "possible or not by the least amount there can be",
        dangerous=(1, 10, *_MOST * 3),
        minerals=(1, 1, 2),
        shape=_DEEP,
        layout=(dangers.nested, dangers.adjacent, dangers.side_by_side),
        placing=[stocks.everywhere],
        binding=(thresholds.none, thresholds.deepest),
        more_oddities=[0],
        margin=(needs.just_possible, needs.short_by_the_least, needs.short_by_the_least),
        offer=[shop.scarce],
    ),
    Family("scarce", "the shop must be bought empty", margin=_TIGHT, offer=[shop.scarce]),
    Family(
        "competing",
        "minerals compete for thresholds, and prices decide",
        min_mines=3,
        min_minerals=2,
        dangerous=_FEW,
        binding=_BINDING,
        critical=[needs.all_minerals],
        margin=[needs.just_possible],
        offer=(shop.contested, shop.contested, shop.mixed),
    ),
    Family(
        "fractional",
        "a price on, or a least step from, a whole number",
        min_mines=3,
        minerals=(1, 2, 2, 3),
        shape=_DEEP,
        dangerous=(2, *_MOST * 3),
        layout=(dangers.nested, dangers.adjacent),
        binding=(thresholds.none, thresholds.deepest),
        more_oddities=[0],
        margin=[needs.short_by_the_least],
        offer=(shop.contested, shop.vast),
        fraction=(-1, -1, 0, 1),
    ),
    Family(
        "dearest",
        "the largest prices there can be",
        minerals=[MINERALS.high],
        dangerous=_FEW,
        size=(stocks.empty, stocks.empty, stocks.tiny),
        margin=[needs.just_possible],
        offer=[shop.utmost],
        prices=[shop.dearest],
        fraction=[None],
    ),
)
_SHOP_FAMILIES = ("scarce", "competing", "fractional", "dearest")


def family_named(name: str) -> Family:
    for family in FAMILIES:
        if family.name == name:
            return family
    known = ", ".join(family.name for family in FAMILIES)
    raise Error(f"there is no family '{printable(name, 40)}'; the families are {known}")


def why_unfit(family: Family, group: Group) -> str | None:
    """Why the family cannot serve the group, if it cannot."""
    if family.is_hard and group.max_dangerous == 1:
        return "it needs several dangerous mines"
    if group.path_only and shapes.path not in family.shape:
        return "its tracks are not a path"
    if group.max_level == 1 and all(layout in NESTING_LAYOUTS for layout in family.layout):
        return "its dangerous mines lie below one another"
    if group.max_supply == 0 and family.name in _SHOP_FAMILIES:
        return "it needs a shop that is not sold out"
    return None


def families_of(group: Group, mines: int, minerals: int = MINERALS.high) -> list[Family]:
    """The families that serve the group within these counts of mines and minerals."""
    return [
        family
        for family in FAMILIES
        if not why_unfit(family, group)
        and family.min_mines <= mines
        and family.min_minerals <= minerals
    ]
