"""What a boundary can be about: a quantity of a case, a feature, or the order of the input."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

from ..gen.dice import Dice
from ..problem.case import Case, Mineral, children_of, renumbered, top_down
from ..problem.limits import ENTRY, PRICE, SAFE, SUPPLY
from ..problem.regions import inflows_of
from ..solve.facts import Facts

_LEAST_LARGE = 2**7
"""No type overflows sooner, so a lower edge in a size would be chance."""


@dataclass(frozen=True, kw_only=True)
class Quantity:
    of: Callable[[Facts], int]
    below: str
    """Completes "Right whenever ...". `{}` stands for the edge."""
    above: str
    """Completes "Of 8 cases ..."."""
    edge_for: Callable[[int], int] = int
    """The edge to claim, given the least value at which the solution failed."""
    telling_from: int = 1
    """A lower edge holds for nearly any bug, so it is named only if most cases past it fail."""


def written(number: int) -> str:
    if number >= _LEAST_LARGE and number.bit_count() == 1:
        return f"2^{number.bit_length() - 1}"
    digits = str(number)
    if number <= 1000 or len(digits.rstrip("0")) > 1:
        return digits
    return f"{digits[0]} * 10^{len(digits) - 1}".removeprefix("1 * ")


def _power_of_two(least: int) -> int:
    return 1 << least.bit_length() - 1 if least >= _LEAST_LARGE else 0


def _round_number(least: int) -> int:
    """A power of two, or a number like 3 * 10^9, which people choose for "infinity"."""
    power = 10 ** (len(str(least)) - 1)
    return _power_of_two(least) and max(_power_of_two(least), least // power * power)


def _count(things: str, of: Callable[[Facts], int], telling_from: int) -> Quantity:
    words = f"there are fewer than {{}} {things}"
    return Quantity(
        of=of,
        below=words,
        above="with {} or more",
        edge_for=lambda least: least * (least > 1),
        telling_from=telling_from,
    )


def _size(what: str, of: Callable[[Facts], int]) -> Quantity:
    return Quantity(
        of=of,
        below=f"{what} is below {{}}",
        above="that reach {}",
        edge_for=_power_of_two,
    )


def _feature(absent: str, present: str, has: Callable[[Facts], object]) -> Quantity:
    return Quantity(of=lambda f: int(bool(has(f))), below=absent, above=f"where {present}")


def _safe_stocks(facts: Facts) -> Iterator[tuple[int, ...]]:
    pairs = zip(facts.case.thresholds, facts.case.stocks, strict=True)
    return (stock for threshold, stock in pairs if threshold == SAFE)


def _repeats(numbers: list[int]) -> bool:
    return len(set(numbers)) < len(numbers)


def _largest_amount(facts: Facts) -> int:
    demand = max(mineral.demand for mineral in facts.case.minerals)
    return max(demand, *facts.regions.thresholds, *map(max, facts.regions.stocks))


def _excesses(facts: Facts) -> list[int]:
    """By how much the stock that comes up to each dangerous mine exceeds its threshold."""
    unit, coming = facts.capacity.unit, inflows_of(facts.regions, facts.capacity.unit)
    return [coming[r] - facts.regions.thresholds[r] * unit for r in facts.dangerous] or [-1]


def _has_a_roomy_threshold(facts: Facts) -> bool:
    return bool(facts.dangerous) and min(_excesses(facts)) <= 0


def _has_a_fraction(facts: Facts) -> bool:
    return any(most % facts.capacity.unit for most in facts.capacity.of_set)


def _buried(facts: Facts) -> int:
    """How many minerals lie below dangerous mines."""
    return sum(map(any, zip(*facts.regions.stocks[1:], strict=True)))


def _hauled(facts: Facts) -> int:
    return facts.hauled if facts.dangerous else 0


ANSWER = replace(_size("the answer", lambda f: f.answer or 0), edge_for=_round_number)
QUANTITIES = (
    ANSWER,
    _count("dangerous mines", lambda f: len(f.dangerous), 2),
    _count("nested dangerous mines", lambda f: max(f.regions.levels), 2),
    _count("minerals", lambda f: len(f.case.minerals), 2),
    _count("mines", lambda f: f.mines, 5),
    _count("tracks on one way", lambda f: max(f.depths), 4),
    _count("tracks into one mine", lambda f: max(map(len, f.children)), 2),
    _count(
        "dangerous mines that deliver to one region",
        lambda f: max(map(f.regions.parents[1:].count, f.regions.parents)),
        2,
    ),
    replace(
        _count("", lambda f: max(f.regions.heads), 8),
        below="every dangerous mine's number is below {}",
        above="that reach {}",
    ),
    _size("every stock", lambda f: max(map(max, f.case.stocks))),
    _size("every threshold", lambda f: max(0, *f.regions.thresholds)),
    _size("every demand", lambda f: max(mineral.demand for mineral in f.case.minerals)),
    _size("every supply", lambda f: max(mineral.supply for mineral in f.case.minerals)),
    _size("every price", lambda f: max(mineral.price for mineral in f.case.minerals)),
    _size("each region's stock of a mineral", lambda f: max(map(max, f.regions.stocks))),
    _size("the sum of all stock", lambda f: sum(map(sum, f.regions.stocks))),
    _size("the sum of the thresholds", lambda f: sum(f.regions.thresholds[1:])),
    _size("the sum of the demands", lambda f: sum(mineral.demand for mineral in f.case.minerals)),
    _size(
        "each amount times 2^K, for K nested mines,", lambda f: _largest_amount(f) * f.capacity.unit
    ),
    _size("the price times 2^K, for K nested mines,", lambda f: f.cost),
    _feature("no mine is dangerous", "one is", lambda f: f.dangerous),
    # The next ones hold for all cases without a dangerous mine and for more, so they say more.
    _feature("no threshold holds anything back", "one does", lambda f: max(_excesses(f)) > 0),
    _feature("no threshold is reached", "one is", lambda f: max(_excesses(f)) >= 0),
    _feature("no threshold is met exactly", "one is", lambda f: 0 in _excesses(f)),
    _feature("every threshold holds something back", "one does not", _has_a_roomy_threshold),
    _feature("halving leaves no fraction", "it does", _has_a_fraction),
    _feature("nothing lies below a dangerous mine", "something does", lambda f: _buried(f) > 0),
    _feature("at most one mineral lies below dangerous mines", "more do", lambda f: _buried(f) > 1),
    _feature("nothing needs to pass a dangerous mine", "something does", lambda f: _hauled(f) > 0),
    _feature(
        "at most one mineral needs to pass a dangerous mine", "more do", lambda f: _hauled(f) > 1
    ),
    _feature(
        "no dangerous mine is next to the entry",
        "one is",
        lambda f: any(f.parents[head] == ENTRY for head in f.regions.heads[1:]),
    ),
    _feature(
        "no dangerous mine delivers straight to another",
        "one does",
        lambda f: any(f.case.thresholds[f.parents[head]] != SAFE for head in f.regions.heads[1:]),
    ),
    _feature(
        "no dangerous mine has several tracks into it",
        "one has",
        lambda f: any(len(f.children[head]) > 1 for head in f.regions.heads[1:]),
    ),
    _feature(
        "no region below a dangerous mine has several safe mines",
        "one has",
        lambda f: any(f.region_of.count(region) > 2 for region in f.dangerous),
    ),
    _feature("some mine is dangerous", "none is", lambda f: not f.dangerous),
    _feature("there are several mines", "there is one", lambda f: f.mines == 1),
    _feature("there are several minerals", "there is one", lambda f: len(f.case.minerals) == 1),
    _feature("the shop is sold out", "it is not", lambda f: any(x.supply for x in f.case.minerals)),
    _feature("the exact price is a whole number", "it is not", lambda f: f.cost % f.capacity.unit),
    _feature("no threshold is 0", "one is", lambda f: 0 in f.regions.thresholds),
    _feature("no threshold is 1", "one is", lambda f: 1 in f.regions.thresholds),
    _feature(
        "all thresholds are even",
        "one is odd",
        lambda f: any(x % 2 for x in f.regions.thresholds[1:]),
    ),
    _feature(
        "all thresholds differ", "two are equal", lambda f: _repeats(list(f.regions.thresholds))
    ),
    _feature(
        "all prices differ", "two are equal", lambda f: _repeats([x.price for x in f.case.minerals])
    ),
    _feature("no demand is 0", "one is", lambda f: not all(x.demand for x in f.case.minerals)),
    _feature("no price is 0", "one is", lambda f: not all(x.price for x in f.case.minerals)),
    _feature(
        "no supply exceeds its demand",
        "one does",
        lambda f: any(x.supply > x.demand for x in f.case.minerals),
    ),
    _feature("no safe mine is empty", "one is", lambda f: not all(map(any, _safe_stocks(f)))),
    _feature(
        "no safe mine has a stock of 0", "one has", lambda f: not all(map(all, _safe_stocks(f)))
    ),
    _feature(
        "no mine has a stock of 1", "one has", lambda f: any(1 in stock for stock in f.case.stocks)
    ),
    _feature(
        "no dangerous mine is a leaf",
        "one is",
        lambda f: not all(f.children[x] for x in f.regions.heads[1:]),
    ),
)


class Order(NamedTuple):
    words: str
    """Completes "Right whenever ..."."""
    applied: Callable[[Case], Case]


def _numbered(case: Case, step: int) -> Case:
    return renumbered(case, [ENTRY, *top_down(children_of(case))[1:][::step]])


def _listed(case: Case, step: int) -> Case:
    parents = dict(case.tracks)
    mines = top_down(children_of(case))[1:][::step]
    return replace(case, tracks=tuple((mine, parents[mine]) for mine in mines))


ORDERS = (
    Order("the tracks are listed from the top", partial(_listed, step=1)),
    Order("the tracks are listed from the leaves up", partial(_listed, step=-1)),
    Order("the mines are numbered from the top", partial(_numbered, step=1)),
    Order("the mines are numbered from the leaves up", partial(_numbered, step=-1)),
)


def with_answers_near(dice: Dice, edge: int) -> Iterator[Case]:
    """One-mine cases whose answers lie just below the edge, further below it, and from it on."""
    answers = [edge - 1, edge - 2, edge - 3, *dice.several(6, edge // 2, edge - 1)]
    for answer in (*answers, edge, edge + 1, edge + 3, *dice.several(3, edge, 2 * edge)):
        price = min(PRICE.high, max(answer // SUPPLY.high + 1, dice.any_size(PRICE.high)) | 1)
        amount, rest = divmod(answer, price)
        if amount <= SUPPLY.high:
            shop = Mineral(amount, amount, price), Mineral(rest, rest, 1)
            yield Case((SAFE,), ((0, 0),), (), shop)
