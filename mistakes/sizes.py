"""An array is too short, or a number that stands for "no limit" is too small."""

from ..gen import needs, shop
from ..gen.choices import POSSIBLE, Choices, at_least
from ..problem.case import Answer
from ..problem.groups import BRANCHED, LARGE, LARGE_BRANCHED, NESTED, SHOP
from ..problem.limits import DEMAND, MAX_DANGEROUS, MINERALS, MINES, STOCK, THRESHOLD
from ..solve.facts import Facts
from .mistake import Mistake
from .models import (
    ONE,
    UNLIMITED,
    emptying,
    failing_if,
    losing,
    no_gate,
    passing,
    printing,
    with_capacity,
    with_minerals,
    with_region_stocks,
    with_shop,
)


def _mines(room: int) -> Mistake:
    model = emptying(lambda facts: range(room, facts.mines))
    return Mistake(f"mines-{room}", f"there were at most {room} mines", model, groups=LARGE)


def _depth(room: int) -> Mistake:
    model = emptying(lambda f: [mine for mine, depth in enumerate(f.depths) if depth > room])
    return Mistake(f"depth-{room}", f"no way had more than {room} tracks", model, groups=LARGE)


def _degree(room: int) -> Mistake:
    model = losing(lambda facts: [mine for mines in facts.children for mine in mines[room:]])
    return Mistake(
        f"degree-{room}", f"at most {room} tracks led to a mine", model, groups=LARGE_BRANCHED
    )


def _dangers(room: int) -> Mistake:
    model = losing(lambda facts: sorted(facts.regions.heads[1:])[room:])
    return Mistake(
        f"dangers-{room}", f"at most {room} mines were dangerous", model, groups=BRANCHED
    )


def _levels(room: int) -> Mistake:
    def too_deep(facts: Facts) -> list[int]:
        return [region for region in facts.dangerous if facts.regions.levels[region] > room]

    summary = f"dangerous mines below level {room} were safe"
    return Mistake(f"levels-{room}", summary, passing(no_gate, too_deep), groups=NESTED)


def _safe_limit(name: str, limit: int) -> Mistake:
    model = with_capacity(lambda of_set: [min(most, limit * ONE) for most in of_set])
    return Mistake(
        f"safe-limit-{name}", f"safe mines passed at most {limit:,}", model, groups=LARGE
    )


def _best_so_far(name: str, start: int) -> Mistake:
    model = printing(lambda price: int(price) if price < start else None)
    summary = f"a price of {name} or more meant Impossible!"
    return Mistake(f"no-price-{name}", summary, model, groups=SHOP, answer_bits=start.bit_length())


def _variable_count(facts: Facts) -> int:
    return len(facts.regions.heads) * len(facts.case.minerals)


def _widest_open(facts: Facts) -> list[int]:
    return [r for r in facts.dangerous if facts.regions.thresholds[r] == THRESHOLD.high]


def _free_is_unset(facts: Facts) -> Answer:
    return None if facts.answer == 0 and any(facts.bought or ()) else facts.answer


MISTAKES = (
    _mines(256),
    _mines(MINES.high - 1),
    _depth(500),
    _depth(MINES.high - 2),
    _degree(255),
    _degree(MINES.high - 2),
    _dangers(16),
    _dangers(MAX_DANGEROUS - 1),
    _levels(8),
    _levels(16),
    _levels(MAX_DANGEROUS - 1),
    Mistake(
        f"minerals-{MINERALS.high - 1}",
        f"there were at most {MINERALS.high - 1} minerals",
        with_shop(lambda lines: [*lines[: MINERALS.high - 1], (0, 0, 0)][: len(lines)]),
    ),
    Mistake(
        "variables-100",
        "the entry's region took no room among the LP's variables",
        failing_if(lambda facts: _variable_count(facts) > MAX_DANGEROUS * MINERALS.high),
        groups=BRANCHED,
        source=Choices(
            minerals=[MINERALS.high],
            dangerous=[MAX_DANGEROUS],
            critical=[needs.one_mineral, needs.only(MINERALS.high - 1)],
            margin=(needs.just_possible_alone, needs.short_alone),
            offer=[shop.sold_out],
        ),
        mines=at_least(MAX_DANGEROUS + 2),
    ),
    _safe_limit("28-bits", 2**28),
    _safe_limit("1e9", 10**9),
    Mistake(
        "region-as-one-mine",
        "a region held no more than one mine may",
        with_region_stocks(lambda amount: min(amount, STOCK.high)),
    ),
    Mistake(
        "largest-threshold-safe",
        "the largest threshold marked a safe mine",
        passing(no_gate, _widest_open),
    ),
    Mistake(
        "largest-demand-unset",
        "the largest demand meant no demand",
        with_minerals(lambda c, s, p: (c % DEMAND.high, s, p)),
    ),
    Mistake(
        "zero-demand-unset",
        "a demand of 0 could never be met",
        with_minerals(lambda c, s, p: (c or UNLIMITED, s, p)),
    ),
    Mistake(
        "free-is-unset",
        "a purchase for 0 were no purchase",
        _free_is_unset,
        groups=SHOP,
        source=POSSIBLE._replace(prices=[shop.free]),
    ),
    _best_so_far("1e9", 10**9),
    _best_so_far("1e17", 10**17),
)
