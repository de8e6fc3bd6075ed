"""Building blocks for models. Each returns a solver that is right but for one step."""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from operator import add, sub
from typing import TypeAlias

from ..problem.case import Answer, Mineral, need_of
from ..problem.limits import MAX_DANGEROUS, SAFE
from ..problem.regions import Regions, passed_on
from ..solve.cuts import Capacity, capacity_of, cost_of, least_price, purchase, set_sums
from ..solve.facts import Facts
from .mistake import Model, Output

ONE = 1 << MAX_DANGEROUS
"""One whole unit, in the fixed-point amounts that a `Gate` works with."""
UNLIMITED = 1 << 80
"""This is more than any amount can be, even in fixed point."""

Gate: TypeAlias = Callable[[int, int], int]
"""What leaves a dangerous mine, from what comes up to it and its threshold."""
Choice: TypeAlias = Callable[[Facts], Iterable[int]]
"""Some of a case's mines, or some of its regions."""
Bill: TypeAlias = list[tuple[Fraction, int]]
"""The amount bought and the price of each mineral."""


def no_gate(amount: int, _threshold: int) -> int:
    return amount


def solved(facts: Facts, regions: Regions) -> Answer:
    if regions == facts.regions:
        return facts.answer
    return least_price(capacity_of(regions), facts.case.minerals)


def passing(gate: Gate, where: Choice = lambda facts: facts.dangerous) -> Model:
    """The chosen dangerous regions pass minerals on by another rule."""

    def model(facts: Facts) -> Answer:
        chosen = set(where(facts))
        if not chosen:
            return facts.answer
        _, parents, _, thresholds, stocks = facts.regions
        coming = [set_sums(stock, ONE) for stock in stocks]
        for region in reversed(facts.dangerous):
            rule, threshold = gate if region in chosen else passed_on, thresholds[region] * ONE
            leaving = [rule(amount, threshold) for amount in coming[region]]
            coming[parents[region]] = list(map(add, coming[parents[region]], leaving))
        return least_price(Capacity([0, *coming[0][1:]], ONE), facts.case.minerals)

    return model


def with_thresholds(change: Callable[[int], int]) -> Model:
    def model(facts: Facts) -> Answer:
        entry, *others = facts.regions.thresholds
        changed = [entry, *(max(0, change(threshold)) for threshold in others)]
        return solved(facts, facts.regions._replace(thresholds=changed))

    return model


def with_region_stocks(change: Callable[[int], int]) -> Model:
    def model(facts: Facts) -> Answer:
        stocks = [[max(0, change(amount)) for amount in row] for row in facts.regions.stocks]
        return solved(facts, facts.regions._replace(stocks=stocks))

    return model


def with_stocks_from(least: int, change: Callable[[int], int]) -> Model:
    """The solver changes every stock of `least` or more."""

    def model(facts: Facts) -> Answer:
        if max(map(max, facts.regions.stocks)) < least:
            return facts.answer
        rows: list[list[tuple[int, ...]]] = [[] for _ in facts.regions.heads]
        for mine, stock in enumerate(facts.case.stocks):
            if facts.case.thresholds[mine] == SAFE:
                rows[facts.region_of[mine]].append(stock)
        stocks = [
            [
                sum([held if held < least else change(held) for held in column])
                for column in zip(*safe, strict=True)
            ]
            or unchanged
            for safe, unchanged in zip(rows, facts.regions.stocks, strict=True)
        ]
        return solved(facts, facts.regions._replace(stocks=stocks))

    return model


def with_shop(change: Callable[[Sequence[Mineral]], Iterable[tuple[int, int, int]]]) -> Model:
    def model(facts: Facts) -> Answer:
        lines = change(facts.case.minerals)
        minerals = tuple(Mineral(max(0, c), max(0, s), p) for c, s, p in lines)
        unchanged = minerals == facts.case.minerals
        return facts.answer if unchanged else least_price(facts.capacity, minerals)

    return model


def with_minerals(change: Callable[[int, int, int], tuple[int, int, int]]) -> Model:
    """The solver changes each mineral's demand, supply and price."""
    return with_shop(lambda minerals: [change(*mineral) for mineral in minerals])


def with_capacity(change: Callable[[list[int]], list[int]]) -> Model:
    """The solver changes what each set of minerals can deliver, given as a list by bit mask."""

    def model(facts: Facts) -> Answer:
        scale = ONE // facts.capacity.unit
        of_set = [most * scale for most in facts.capacity.of_set]
        changed = [0, *change(of_set)[1:]]
        return least_price(Capacity(changed, ONE), facts.case.minerals)

    return model


def checking(is_checked: Callable[[int, int], bool]) -> Model:
    """Only some sets are checked. `is_checked` gets a set's bit mask and that of all minerals."""
    return with_capacity(
        lambda of_set: [
            most if is_checked(mask, len(of_set) - 1) else UNLIMITED
            for mask, most in enumerate(of_set)
        ]
    )


def emptying(chosen: Choice) -> Model:
    """The chosen mines' own stock is overlooked."""

    def model(facts: Facts) -> Answer:
        if facts.answer is None:
            return None
        lost: dict[int, list[tuple[int, ...]]] = {}
        for mine in chosen(facts):
            lost.setdefault(facts.region_of[mine], []).append(facts.case.stocks[mine])
        stocks = list(facts.regions.stocks)
        for region, rows in lost.items():
            stocks[region] = list(map(sub, stocks[region], map(sum, zip(*rows, strict=True))))
        return solved(facts, facts.regions._replace(stocks=stocks))

    return model


def losing(chosen: Choice) -> Model:
    """The chosen mines are cut off, with everything below them."""

    def below(facts: Facts) -> set[int]:
        lost = set(chosen(facts))
        if not lost:
            return lost
        for mine in facts.top_down:
            if facts.parents[mine] in lost:
                lost.add(mine)
        return lost

    return emptying(below)


def hauling_first(key: Callable[[Mineral], float]) -> Model:
    """Minerals get the spare room in the order of falling `key`, and not of falling price."""

    def model(facts: Facts) -> Answer:
        minerals = facts.case.minerals
        order = sorted(range(len(minerals)), key=lambda index: -key(minerals[index]))
        bought = purchase(facts.capacity, minerals, order)
        return None if bought is None else cost_of(bought, minerals) // facts.capacity.unit

    return model


def billing(total: Callable[[Bill], Output]) -> Model:
    """The right amounts are bought, but added up in another way."""

    def model(facts: Facts) -> Output:
        if facts.bought is None:
            return None
        pairs = zip(facts.bought, facts.case.minerals, strict=True)
        return total(
            [(Fraction(amount, facts.capacity.unit), mineral.price) for amount, mineral in pairs]
        )

    return model


def printing(shown: Callable[[Fraction], Output]) -> Model:
    """The exact price is right, but what is printed for it is not."""
    return lambda facts: (
        None if facts.bought is None else shown(Fraction(facts.cost, facts.capacity.unit))
    )


def failing_if(happens: Callable[[Facts], bool]) -> Model:
    """On some cases the solver breaks down, and prints -1."""
    return lambda facts: "-1" if happens(facts) else facts.answer


def priced_from(facts: Facts, hauled: list[int], unit: int) -> Answer:
    """The answer if these amounts of the minerals are hauled, and the rest is bought."""
    minerals = facts.case.minerals
    pairs = list(zip(minerals, hauled, strict=True))
    if any(amount < need_of(mineral) * unit for mineral, amount in pairs):
        return None
    return (
        cost_of([max(0, mineral.demand * unit - amount) for mineral, amount in pairs], minerals)
        // unit
    )
