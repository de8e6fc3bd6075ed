"""The places of a file that are reserved for hard cores, and how each is filled.

Hard cores are what an exact solver finds slowest, so the time budget decides how large they get.
Each place has a weight, and takes as many dangerous mines as its part of the budget affords. Of
many cores of that size, it takes the one that is hard in the most ways that the part still lacks.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..extremes.of_sizes import HEAVY_S, takes_many_steps
from ..extremes.variety import weight_of
from ..extremes.workload import WHOLE_BUDGET
from ..gen import dangers, needs, numbering, shop
from ..gen.choices import Choices, large_sizes
from ..gen.dice import Dice
from ..gen.families import HIDDEN_SET, LONG_CHAIN, Family
from ..gen.generating import hard_core
from ..problem.groups import LARGE
from ..problem.limits import MAX_DANGEROUS, MINERALS, MINES
from .candidates import Candidate, Core
from .file_draft import FileDraft

_DRAWS = 28
"""The cores that are made for a place. The rarest marks turn up in about one of twenty."""
_FEW_DRAWS = 8
"""Those for the heaviest case, which is slow to measure, and where one mine allows few marks."""
_FINALISTS = 4
"""The hardest of them, which are also compared by the targets that they hit."""
_MARK_WORTH = 35
"""What a pair of marks is worth, where a new pair of other traits is worth 1. It counts twice if it
is new to the part. A known one still counts, since no single case refutes every shortcut."""
_OTHER_CASES_S = 0.61
"""The other cases of a file need the budget of a time limit of this many seconds."""
_SECOND_FILE_S = 0.36
"""They need less in a second file, since the first has the costly extremes."""
_LEAST_KEPT = WHOLE_BUDGET // 8
"""Under a long limit they keep at least this, so that they too can have many dangerous mines."""


class HardPlace(NamedTuple):
    family: Family
    weight: int
    """Its part of the budget for hard cores. With 0, it may take all that it needs."""


def _family(minerals: int, critical: int, *, is_possible: bool) -> Family:
    """Narrow a hard family to cases with so many minerals, of which so many decide."""
    minerals = min(minerals, MINERALS.high)
    critical = min(critical, minerals)
    return (LONG_CHAIN if critical == minerals else HIDDEN_SET)._replace(
        minerals=[minerals],
        critical=[needs.so_many(critical)],
        margin=[needs.mid_facet if is_possible else needs.past_mid_facet],
        offer=(shop.scarce, shop.scarce_or_sold_out),  # so the needs stay as they were planned
    )


_ALL = MINERALS.high
_CHAIN = _family(_ALL, _ALL, is_possible=True)
"""The longest chain needs all minerals."""
_SHORT_TRIPLE = _family(_ALL, 3, is_possible=False)
"""A set of three hides best, since it is as far from the single minerals as from all of them."""
_TIGHT_TRIPLE = _family(_ALL, 3, is_possible=True)
_SHORT_QUADRUPLE = _family(_ALL, _ALL - 1, is_possible=False)
_CONTESTED_CHAIN = _CHAIN._replace(
    offer=(shop.contested, shop.vast), prices=[shop.close], fraction=(None, 0)
)
"""If there is a shop, this chain must be followed to lower the price, and not to meet the needs."""
_WIDE_PAIR = _family(3, 2, is_possible=False)
_WIDEST_PAIR = _WIDE_PAIR._replace(margin=[needs.past_mid_facet_alone], offer=[shop.sold_out])
"""Only the pair is hauled, so even a short limit affords nearly the most dangerous mines."""
_CROWDED_PAIR = _family(3, 2, is_possible=True)._replace(layout=[dangers.side_by_side])
"""Two minerals must split many mines, which no order of taking whole stocks does."""
_WIDE_CHAIN = _family(4, 4, is_possible=True)

_SMALL_TRIPLE = HardPlace(_SHORT_TRIPLE, 3)
_SCARCE_CHAIN = HardPlace(_CHAIN, 6)
_WITH_ONE_DANGEROUS_MINE = (*[HardPlace(_SHORT_TRIPLE, 1)] * 4, HardPlace(_TIGHT_TRIPLE, 1))
"""With one dangerous mine there is nothing to reroute, but a set can still hide."""
_WITHOUT_SHOP = (
    HardPlace(_SHORT_QUADRUPLE, 2),
    HardPlace(_TIGHT_TRIPLE, 2),
    _SMALL_TRIPLE,
    _SCARCE_CHAIN,
    HardPlace(_SHORT_TRIPLE, 6),
)
_WITH_SHOP = (HardPlace(_CONTESTED_CHAIN, 3), _SCARCE_CHAIN, HardPlace(_SHORT_TRIPLE, 6))
"""A price depends on sets of every size at once, and the shop's own targets need many places."""
_IN_SECOND_FILE = (
    HardPlace(_family(_ALL, 2, is_possible=False), 2),
    HardPlace(_family(4, 2, is_possible=False), 2),
    HardPlace(_SHORT_QUADRUPLE, 2),
    HardPlace(_CONTESTED_CHAIN._replace(offer=[shop.mixed]), 3),
    HardPlace(_SHORT_TRIPLE, 3),
    HardPlace(_family(4, 3, is_possible=False), 4),
    HardPlace(_CROWDED_PAIR, 11),
    HardPlace(_CHAIN, 8),
)
_IF_TIME_ALLOWS = (
    HardPlace(_SHORT_TRIPLE, 3),
    HardPlace(_family(_ALL, _ALL - 1, is_possible=True), 6),
    HardPlace(_CHAIN, 4),
)
"""A second file has these too, where the budget is large enough to be split further."""


def add_hard_cores(dice: Dice, draft: FileDraft) -> None:
    """Fill the reserved places of a file. A place stays free if the budget has no room for it."""
    places = _places_of(draft)
    other_cases_s = _SECOND_FILE_S if draft.earlier else _OTHER_CASES_S
    kept = max(_LEAST_KEPT, int(WHOLE_BUDGET * other_cases_s / draft.time_s))
    for number, place in enumerate(places):
        allowance = draft.unspent
        if place.weight:
            weights = sum(later.weight for later in places[number:])
            allowance = max(0, draft.unspent - kept) * place.weight // weights
        for core in _best_cores(dice, draft, place.family, allowance):
            candidate = draft.with_best_spread(dice, core).spread(dice, draft.part)
            if draft.admits(candidate):
                candidate.reserved_for = "hardness"
                candidate.hardness = core.small.hardness
                draft.add(candidate)
                break


def _places_of(draft: FileDraft) -> Sequence[HardPlace]:
    """List a file's places. Some are for as many dangerous mines as can be had.

    Under a long time limit, that is the heaviest case there is: possible in a first file, and
    impossible in a second. Under a short one, fewer minerals buy more mines, with either answer.
    """
    group = draft.part.group
    if group.max_dangerous == 1:
        return _WITH_ONE_DANGEROUS_MINE
    places = _WITH_SHOP if group.max_supply else _WITHOUT_SHOP
    if draft.earlier:
        places = _IN_SECOND_FILE
        if draft.time_s >= HEAVY_S:
            places = (*_IF_TIME_ALLOWS, *places)
    if draft.time_s >= HEAVY_S:
        heaviest = _SHORT_TRIPLE if draft.earlier else _CHAIN
        return (HardPlace(heaviest._replace(has_traces=True), 0), *places)
    if draft.earlier:
        return (*places, HardPlace(_WIDEST_PAIR, 18))
    giving_way = _SCARCE_CHAIN if group.max_supply else _SMALL_TRIPLE  # places are too few for all
    others = [place for place in places if place != giving_way]
    return (*others, HardPlace(_WIDE_PAIR, 9), HardPlace(_WIDE_CHAIN, 9))


def _best_cores(dice: Dice, draft: FileDraft, family: Family, allowance: int) -> list[Core]:
    def hardness(candidate: Candidate) -> int:
        return _MARK_WORTH * (weight_of(candidate.hardness) + draft.novelty(candidate.hardness))

    hardest = sorted(_affordable(dice, draft, family, allowance), key=hardness, reverse=True)
    if family.has_traces:
        hardest = [heavy for heavy in hardest if takes_many_steps(heavy.facts)] or hardest
    group, cores = draft.part.group, list[Core]()
    source = Choices(total=large_sizes(group) if group in LARGE else [MINES.low])
    if family.margin == _CHAIN.margin:
        # Its chain was measured with the regions in their order, and in reverse. Keep that order.
        source = source._replace(order=[numbering.in_order])
    for candidate in hardest[:_FINALISTS]:
        cores.append(Core(candidate, source.spread(dice, group), source))
    return draft.best_first(cores, lambda core: hardness(core.small) + draft.novelty(core.traits))


def _affordable(
    dice: Dice, draft: FileDraft, family: Family, allowance: int
) -> Iterator[Candidate]:
    """Yield cores with about the most dangerous mines that the allowance affords.

    That count is found by bisection. Cores of one count differ in cost, so after one that is too
    costly the next gets a mine less. Cores with a single dangerous mine are always afforded.
    """
    most = min(MAX_DANGEROUS, draft.part.group.max_dangerous)

    space = draft.space
    if family.has_traces and space.group in LARGE:  # side by side, they make the most work
        space = space._replace(group=space.group._replace(max_level=1))

    def drawn(dangerous: int) -> Candidate:
        case = hard_core(dice, family._replace(dangerous=[dangerous]), space)
        return Candidate(case, family.name)

    low, high = (most if family.has_traces else 1), most
    while low < high:
        middle = (low + high + 1) // 2
        if draft.share_of(drawn(middle)) <= allowance:
            low = middle
        else:
            high = middle - 1
    dangerous = low
    for _ in range(_FEW_DRAWS if family.has_traces or most == 1 else _DRAWS):
        candidate = drawn(dangerous)
        if dangerous == 1 or draft.share_of(candidate) <= allowance:
            yield candidate
            dangerous = low
        else:
            dangerous -= 1
