"""The files of a search. A round's file depends only on the seed, the group and its number."""

from collections.abc import Iterator, Sequence
from itertools import chain, cycle, islice
from math import inf
from typing import NamedTuple

from ..diagnosis.carrying import into_group
from ..diagnosis.moves import moved, refitted
from ..diagnosis.samples import CASES_PER_TREE, random_family
from ..extremes.extreme import Scope
from ..extremes.listing import extremes_of
from ..extremes.workload import packed
from ..gen import dangers, needs, shapes, shop, stocks
from ..gen.choices import Choices
from ..gen.dice import Dice
from ..gen.families import MIXED, Family
from ..gen.generating import random_case, variations
from ..gen.space import Space
from ..gen.spreading import spread
from ..judge.failure import TRIVIAL_CASE
from ..problem.case import SMALL_MINES, Case
from ..problem.groups import GROUPS
from ..problem.limits import CASES, MAX_DANGEROUS, MINERALS
from .taut import taut_cases, two_chains


class _Tier(NamedTuple):
    mines: int | None
    """The most mines; None for whatever the group allows."""
    small_numbers: bool = False
    extremes: bool = False
    taut: bool = False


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
    _Tier(5, True),
    _Tier(SMALL_MINES),
    _Tier(4),
    _Tier(None, taut=True),
)
"""A quarter of the files have large cases, which take most of the time."""
OPENING_ROUNDS = len(_OPENING)
LARGE_ROUNDS = [at + len(_CYCLE) for at, tier in enumerate(_CYCLE) if tier.mines is None][::-1]
"""The numbers of rounds whose cases are as large as their group allows, the taut ones first."""
_TAUT_CASES = 16
"""A file of taut cases is short, since all of them are large."""
_EXTREMES = Scope()
_SIMPLE_FILES = 40
"""A bug that small cases can show nearly always does so within these."""
_SIMPLE_BITS = 15
"""The product of two such numbers fits any integer type."""
_SPREAD_EVERY = 15
"""One relative of a failing case in this many is spread over more mines."""
_SHORT_FILE_EVERY = 17
"""Rounds from one file of one or two cases to the next. It is prime, so these meet every tier."""


def round_file(
    space: Space, seed: int, number: int, time_s: float = inf
) -> tuple[list[Case], set[str]]:
    """Cases that an LP solver gets through within `time_s`, and the names of their families."""
    dice = Dice(seed, "fuzz", space.group.number, number)
    tier = _OPENING[number] if number < len(_OPENING) else _CYCLE[number % len(_CYCLE)]
    length = dice.pick((1, 1, 2)) if number % _SHORT_FILE_EVERY == 1 else CASES.high
    if tier.taut:
        taut = chain(two_chains(dice, space.group), islice(taut_cases(dice, space), _TAUT_CASES))
        return next(packed(taut, time_s)), {"taut"}
    names: set[str] = set()

    def generated() -> Iterator[Case]:
        while True:
            family, bounds = _choose(dice, space, tier)
            names.add(family.name)
            yield from islice(variations(dice, family, bounds), CASES_PER_TREE)

    return next(packed(islice(generated(), length), time_s)), names


def _choose(dice: Dice, space: Space, tier: _Tier) -> tuple[Family, Space]:
    group = space.group
    most = min(tier.mines or group.max_mines, group.max_mines)
    if tier.extremes and most > SMALL_MINES:
        extreme = dice.pick(extremes_of(GROUPS[group.number - 1], _EXTREMES))
        wanted = max(extreme.mines[0], min(extreme.mines[-1], dice.between(most // 30, most)))
        wanted = dice.pick(extreme.source.total or [wanted])
        return extreme.source.family(), space._replace(mines=min(most, wanted))
    family, bounds = random_family(dice, space, most, small_numbers=tier.small_numbers)
    return family, bounds if tier.mines or dice.one_in(2) else bounds._replace(mines=most)


def simple_files(space: Space, seed: int) -> Iterator[list[Case]]:
    """Files of few mines and one-digit stocks, for a bug that a larger one may hide."""
    dice, small = (
        Dice(seed, "simple"),
        space._replace(answer_bits=min(_SIMPLE_BITS, space.answer_bits or _SIMPLE_BITS)),
    )
    for tier in islice(cycle(_OPENING), _SIMPLE_FILES):
        cases = (random_case(dice, *_choose(dice, small, tier)) for _ in range(CASES.high))
        yield [case for case in cases if max(map(max, case.minerals)) >> _SIMPLE_BITS == 0] or [
            TRIVIAL_CASE
        ]


def file_of_relatives(
    dice: Dice, lots: Sequence[Sequence[Case]], space: Space, time_s: float
) -> list[Case]:
    """Carry relatives of failing cases into a space. Each of the `lots` gets as many."""
    group = space.group

    def carried() -> Case:
        failing = dice.pick(lots)
        # Of two cases, the smaller one is quicker to change and to run.
        case = min(dice.pick(failing), dice.pick(failing), key=lambda case: len(case.stocks))
        case = moved(dice, into_group(dice, case, group), 3)
        case = into_group(dice, case, group)
        if dice.one_in(_SPREAD_EVERY):
            how = Choices(total=[dice.between(1, group.max_mines)]).spread(dice, group)
            case = spread(dice, case, group, how)
        return refitted(dice, case)

    cases = (carried() for _ in range(CASES.high))
    return next(packed(filter(space.holds, cases), time_s), list[Case]())


def checked_files(space: Space, seed: int) -> Iterator[list[Case]]:
    """What the checked build always gets: small cases, odd shapes, and a few at the limits."""
    dice, most = Dice(seed, "checked"), space.group.max_mines

    def case(family: Family, mines: int, minerals: int | None = None) -> Case:
        return random_case(dice, family, space._replace(mines=min(mines, most), minerals=minerals))

    yield round_file(space, seed, 0)[0]
    # Sizes fall and rise, so that whatever a case leaves behind does not fit the next.
    sizes = [*range(SMALL_MINES, 0, -1), *range(1, SMALL_MINES + 1)]
    for dangerous in ([0], [1, 2], [MAX_DANGEROUS]):
        family = MIXED._replace(
            dangerous=dangerous, layout=[dangers.top], margin=[needs.just_possible]
        )
        yield [case(family, mines, dice.pick((1, MINERALS.high, None))) for mines in sizes]
    yield from (round_file(space, seed, number)[0] for number in range(2, len(_OPENING)))
    # Only one mineral is needed, which keeps the largest cases quick for an LP solver.
    full = MIXED._replace(
        size=[stocks.maximal],
        placing=[stocks.everywhere],
        more_oddities=[0],
        critical=[needs.one_mineral],
        margin=[needs.just_possible_alone],
        offer=[shop.sold_out],
        dangerous=[MAX_DANGEROUS],
    )
    for shape, layout in (
        (shapes.path, dangers.bottom),
        (shapes.path, dangers.top),
        (shapes.fork(0, MAX_DANGEROUS), dangers.top),
        (shapes.star, dangers.leaves),
        (shapes.fork(1, most), dangers.top),
    ):
        yield [case(full._replace(shape=[shape], layout=[layout]), most, MINERALS.high)]
    dear = full._replace(dangerous=(0, 1, 2), offer=(shop.utmost, shop.vast), margin=MIXED.margin)
    yield [case(dear._replace(critical=MIXED.critical), mines) for mines in (most, most, *sizes)]
    yield from (round_file(space, seed, len(_CYCLE) + number)[0] for number in range(2))
