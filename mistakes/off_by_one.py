"""A bound or an index is off by one, in either direction."""

from ..problem.case import Answer
from ..problem.groups import BRANCHED, NESTED, SHOP
from ..problem.regions import passed_on
from ..solve.facts import Facts
from .mistake import Mistake
from .models import (
    ONE,
    emptying,
    losing,
    no_gate,
    passing,
    with_capacity,
    with_minerals,
    with_shop,
    with_thresholds,
)


def _last_dangerous(facts: Facts) -> list[int]:
    return sorted(facts.dangerous, key=lambda region: facts.regions.heads[region])[-1:]


def _first_dangerous(facts: Facts) -> list[int]:
    return sorted(facts.dangerous, key=lambda region: facts.regions.heads[region])[:1]


def _nested(facts: Facts) -> list[int]:
    return [region for region in facts.dangerous if facts.regions.parents[region]]


def _last_mineral_unweighed(of_set: list[int]) -> list[int]:
    others = of_set[: len(of_set) // 2]
    return others + [most + of_set[len(others)] for most in others]


def _first_mineral_unweighed(of_set: list[int]) -> list[int]:
    return [of_set[mask & ~1] + of_set[mask & 1] for mask in range(len(of_set))]


def _last_price_unpaid(facts: Facts) -> Answer:
    if facts.bought is None:
        return None
    return (facts.cost - facts.bought[-1] * facts.case.minerals[-1].price) // facts.capacity.unit


MISTAKES = (
    Mistake("threshold-minus-one", "a threshold were one less", with_thresholds(lambda d: d - 1)),
    Mistake(
        "threshold-plus-one",
        "one unit over a threshold were allowed",
        with_thresholds(lambda d: d + 1),
    ),
    Mistake(
        "inner-threshold-plus-one",
        "one unit over the threshold of a nested mine were allowed",
        passing(lambda amount, d: passed_on(amount, d + ONE), _nested),
        groups=NESTED,
    ),
    Mistake(
        "inner-threshold-minus-one",
        "the threshold of a nested mine were one less",
        passing(lambda amount, d: passed_on(amount, max(0, d - ONE)), _nested),
        groups=NESTED,
    ),
    Mistake(
        "threshold-one-safe",
        "a mine were dangerous only from threshold 2",
        passing(lambda amount, d: amount if d <= ONE else passed_on(amount, d)),
    ),
    Mistake(
        "demand-exceeded",
        "a demand had to be exceeded",
        with_capacity(lambda of_set: [max(0, most - 1) for most in of_set]),
    ),
    Mistake(
        "demand-plus-one", "a demand were one more", with_minerals(lambda c, s, p: (c + 1, s, p))
    ),
    Mistake(
        "demand-minus-one", "a demand were one less", with_minerals(lambda c, s, p: (c - 1, s, p))
    ),
    Mistake(
        "supply-plus-one",
        "an open shop had one unit more",
        with_minerals(lambda c, s, p: (c, s and s + 1, p)),
        groups=SHOP,
    ),
    Mistake(
        "supply-minus-one",
        "the shop kept its last unit",
        with_minerals(lambda c, s, p: (c, s - 1, p)),
        groups=SHOP,
    ),
    Mistake("last-mine-skipped", "the last mine held nothing", emptying(lambda f: [f.mines - 1])),
    Mistake("mine-one-skipped", "mine 1 held nothing", emptying(lambda f: range(f.mines)[1:2])),
    Mistake(
        "first-track-skipped",
        "the first track were missing",
        losing(lambda facts: [mine for mine, _ in facts.case.tracks[:1]]),
    ),
    Mistake(
        "last-track-skipped",
        "the last track were missing",
        losing(lambda facts: [mine for mine, _ in facts.case.tracks[-1:]]),
    ),
    Mistake(
        "last-danger-skipped",
        "the last dangerous mine were safe",
        passing(no_gate, _last_dangerous),
    ),
    Mistake(
        "first-danger-skipped",
        "the first of several dangerous mines were safe",
        passing(no_gate, lambda facts: _first_dangerous(facts) if len(facts.dangerous) > 1 else ()),
        groups=BRANCHED,
    ),
    Mistake(
        "last-demand-skipped",
        "the last mineral were not needed",
        with_shop(lambda minerals: [*minerals[:-1], (0, 0, 0)]),
    ),
    Mistake(
        "first-demand-skipped",
        "the first mineral were not needed",
        with_shop(lambda minerals: [(0, 0, 0), *minerals[1:]]),
    ),
    Mistake(
        "last-mineral-unweighed",
        "the last mineral did not share a threshold with the others",
        with_capacity(_last_mineral_unweighed),
    ),
    Mistake(
        "first-mineral-unweighed",
        "the first mineral did not share a threshold with the others",
        with_capacity(_first_mineral_unweighed),
    ),
    Mistake("last-price-unpaid", "the last mineral cost nothing", _last_price_unpaid, groups=SHOP),
)
