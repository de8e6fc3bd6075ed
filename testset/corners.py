"""Corners: rarer extremes, for which a set has room but not each of its files.

Each goes to the narrowest group that allows it, since a full solution has to pass every group.
Most are the other side of an extreme: a case that is just possible shows only the mistakes that
lose something, and one that is just impossible only those that gain something.
"""

from collections.abc import Iterator

from ..gen import dangers, needs, numbering, shapes, shop, stocks, thresholds
from ..gen.families import family_named
from ..mistakes.facts import Facts
from ..mistakes.models import ONE, passing, right_gate
from ..problem.groups import GROUPS, Group
from ..problem.limits import (
    DEMAND,
    MAX_ANSWER,
    MAX_DANGEROUS,
    MINERALS,
    MINES,
    SAFE,
    STOCK,
)
from .extremes import ALL_MINERALS, NEEDED, SHORT, Extreme
from .margins import CONTEST, entry_stock
from .nests import large_nests, small_nests
from .probes import (
    always,
    changed_by,
    costly_swaps,
    every_mine_matters,
    is_tight,
    needs_mines,
    thresholds_matter,
)

_PATH, _SINGLE_DANGER, _SMALL, _NO_SHOP, _FULL = GROUPS
_ONE_ON_A_PATH = NEEDED._replace(shape=[shapes.path], dangerous=[1], minerals=(1, 2))
_WORD = 2**32


def corners_of(group: Group) -> tuple[Extreme, ...]:
    corners = {
        _PATH: (*_lone_minerals(), *_sizes(), *_far_ends(), *_past_a_word()),
        _SINGLE_DANGER: (*_few_minerals(), *_emptiness(), *_side_by_side()),
        _SMALL: tuple(small_nests(_SMALL.max_mines)),
        _NO_SHOP: tuple(large_nests()),
        _FULL: tuple(_shops()),
    }
    return corners.get(group, ())


def _lone_minerals() -> Iterator[Extreme]:
    source = SHORT._replace(
        minerals=ALL_MINERALS, focus=[needs.one_mineral], binding=[thresholds.none]
    )
    for mineral in range(MINERALS.high):
        yield Extreme(
            f"short-mineral-{mineral}",
            f"mineral {mineral} falls short, and no other set does",
            lambda f, mineral=mineral: f.short_sets == [1 << mineral],
            always,
            source,
            mines=12,
        )


def _few_minerals() -> Iterator[Extreme]:
    source = family_named("all-minerals")._replace(margin=SHORT.margin)
    for count in range(2, MINERALS.high):
        yield Extreme(
            f"short-all-{count}",
            f"m = {count}, and only all minerals together fall short",
            lambda f, count=count: len(f.case.minerals) == count and f.short_sets == [2**count - 1],
            always,
            source._replace(minerals=[count]),
            mines=12,
        )


def _sizes() -> Iterator[Extreme]:
    yield Extreme(
        "one-track", "n = 2", lambda f: f.mines == 2, is_tight, NEEDED._replace(dangerous=[0]), 2
    )
    for low, high in ((_SMALL.max_mines + 1, 99), (100, MINES.high - 1)):
        yield Extreme(
            f"mines-up-to-{high}",
            f"{low} <= n <= {high}, and every mine matters",
            lambda f, low=low, high=high: low <= f.mines <= high,
            every_mine_matters,
            NEEDED,
            (low + high) // 3,
        )


def _far_ends() -> Iterator[Extreme]:
    most = MINES.high

    def has_danger_at(facts: Facts, depth: int) -> bool:
        return facts.mines == most == max(facts.depths) + 1 and any(
            facts.depths[head] == depth for head in facts.regions.heads[1:]
        )

    yield Extreme(
        "deepest-danger",
        f"a dangerous mine {most - 2} tracks from the entry",
        lambda f: has_danger_at(f, most - 2),
        every_mine_matters,
        _ONE_ON_A_PATH._replace(layout=[dangers.bottom]),
        most,
    )
    yield Extreme(
        "longest-region",
        f"a way of {most - 2} tracks to a dangerous mine",
        lambda f: has_danger_at(f, 1),
        every_mine_matters,
        _ONE_ON_A_PATH._replace(layout=[dangers.top]),
        most,
    )


def _past_a_word() -> Iterator[Extreme]:
    yield entry_stock("entry-past-32-bits", 32)
    yield Extreme(
        "inflow-past-32-bits",
        "so little over 2^32 below a dangerous mine that the rest would not do",
        lambda f: any(sum(row) >= _WORD for row in f.regions.stocks[1:]),
        changed_by(passing(lambda amount, most: right_gate(amount % (_WORD * ONE), most))),
        _ONE_ON_A_PATH._replace(
            minerals=ALL_MINERALS,
            size=[stocks.maximal],
            layout=[dangers.top],
            focus=[needs.one_mineral],
        ),
        # The mineral in focus is trimmed to twice the largest demand, and the others are not.
        (_WORD - 2 * DEMAND.high) // ((MINERALS.high - 1) * STOCK.high) + 5,
    )


def _emptiness() -> Iterator[Extreme]:
    yield Extreme(
        "nothing-at-all",
        "no stock and no demand",
        lambda f: (
            not any(map(any, f.regions.stocks)) and not any(m.demand for m in f.case.minerals)
        ),
        is_tight,
        NEEDED._replace(size=[stocks.empty]),
        mines=5,
    )
    yield Extreme(
        "only-deep-stock",
        "all stock below dangerous mines",
        lambda f: not any(f.regions.stocks[0]) and any(map(any, f.regions.stocks)),
        needs_mines(lambda f: f.regions.heads[1:]),
        NEEDED._replace(spread=[stocks.buried]),
        mines=30,
    )
    yield Extreme(
        "all-dangerous",
        "every mine but the entry is dangerous",
        lambda f: f.case.thresholds.count(SAFE) == 1 < f.mines,
        is_tight,
        NEEDED._replace(shape=[shapes.star], dangerous=[MAX_DANGEROUS], layout=[dangers.top]),
        MAX_DANGEROUS + 1,
    )


def _side_by_side() -> Iterator[Extreme]:
    bound = NEEDED._replace(
        shape=[shapes.spider],
        dangerous=[MAX_DANGEROUS],
        layout=[dangers.side_by_side],
        minerals=[2],
        size=[stocks.moderate],
        binding=[thresholds.every],
    )
    for name, step, source in (
        ("less", -1, bound),
        ("more", 1, bound._replace(margin=SHORT.margin, order=[numbering.danger_last])),
    ):
        yield Extreme(
            f"every-threshold-{name}",
            f"one unit {name} through any of {MAX_DANGEROUS} dangerous mines changes the answer",
            lambda f: len(f.dangerous) == MAX_DANGEROUS,
            thresholds_matter(lambda f: f.dangerous, step),
            source,
            MINES.high,
        )
    yield Extreme(
        "largest-case-short",
        "the most minerals and dangerous mines, and just impossible",
        lambda f: (len(f.case.minerals), len(f.dangerous)) == (MINERALS.high, MAX_DANGEROUS),
        lambda f: f.answer is None and is_tight(f),
        bound._replace(
            minerals=ALL_MINERALS, focus=[needs.one_mineral], margin=[needs.short_alone]
        ),
        mines=100,
    )


def _has_rising_prices(facts: Facts) -> bool:
    digits = [len(str(mineral.price)) for mineral in facts.case.minerals]
    return len(digits) == MINERALS.high and digits == sorted(set(digits))


def _shops() -> Iterator[Extreme]:
    yield Extreme(
        "partly-sold-out",
        "the first and last minerals are sold out, and another is paid for",
        lambda f: not f.case.minerals[0].supply and not f.case.minerals[-1].supply,
        lambda f: bool(f.answer),
        NEEDED._replace(minerals=(3, 4, 5), offer=[shop.mixed]),
        MINES.low,
    )
    yield Extreme(
        "price-order-rising",
        "five minerals compete, and each price has more digits than the one before",
        _has_rising_prices,
        lambda f: bool(f.answer) and costly_swaps(f) >= MINERALS.high - 2,
        CONTEST._replace(prices=[shop.rising]),
        mines=30,
        answer_bits=MAX_ANSWER.bit_length(),
    )
