"""Wrong algorithms that check only some of the constraints between the minerals."""

from collections.abc import Callable, Sequence
from itertools import accumulate
from operator import add

from ..gen import dangers, needs, stocks, thresholds
from ..gen.choices import BUSHY, TOGETHER, Choices, at_least
from ..problem.case import Answer, need_of
from ..problem.groups import BRANCHED, GROUPS, NESTED, Group
from ..problem.limits import MINERALS
from ..problem.regions import passed_on
from ..solve.cuts import Capacity, least_price, set_sums
from ..solve.facts import Facts
from .mistake import Mistake, Model, Output
from .models import ONE, UNLIMITED, Choice, checking

_FEW_DANGERS = TOGETHER._replace(dangerous=range(2, 7))
"""These are cheap for an exact solver, whatever the number of minerals."""
_NESTED = _FEW_DANGERS._replace(
    minerals=range(2, MINERALS.high + 1),
    dangerous=range(2, 7),
    layout=(dangers.nested, dangers.crown, dangers.clustered),
)


def _short_together(*sizes: int) -> Choices:
    """A set of this size falls short, and no other set does."""
    critical = [needs.so_many(min(size, MINERALS.high)) for size in sizes]
    return _FEW_DANGERS._replace(minerals=[MINERALS.high], critical=critical)


def _sizes(*sizes: int) -> Model:
    return checking(lambda mask, every: mask.bit_count() in sizes or mask == every)


def _all_but(size: int) -> Model:
    return checking(lambda mask, every: mask.bit_count() != size or mask == every)


def _is_run(mask: int) -> bool:
    """Whether the set's minerals are numbered consecutively."""
    return (mask + (mask & -mask)) & mask == 0


def _worst_first(key: Callable[[Facts, int], int]) -> Model:
    """Each mineral is checked alone, and with all that have a larger key."""

    def model(facts: Facts) -> Output:
        bits = [
            1 << j for j in sorted(range(len(facts.case.minerals)), key=lambda j: -key(facts, j))
        ]
        checked = {*bits, *accumulate(bits)}
        return checking(lambda mask, _: mask in checked)(facts)

    return model


def _need(facts: Facts, mineral: int) -> int:
    return need_of(facts.case.minerals[mineral])


def _each_alone_in(regions: Choice) -> Model:
    """In these regions a threshold holds for each mineral alone. Elsewhere it holds for all."""

    def model(facts: Facts) -> Answer:
        chosen = set(regions(facts))
        if not chosen:
            return facts.answer
        _, parents, _, limits, held = facts.regions
        coming, count = [set_sums(stock, ONE) for stock in held], len(facts.case.minerals)
        for region in reversed(facts.dangerous):
            own, limit = coming[region], limits[region] * ONE
            leaving = [passed_on(amount, limit) for amount in own]
            if region in chosen:
                alone = set_sums(leaving[1 << j] for j in range(count))
                leaving = [
                    min(apart, passed_on(together, UNLIMITED))
                    for apart, together in zip(alone, own, strict=True)
                ]
            coming[parents[region]] = list(map(add, coming[parents[region]], leaving))
        return least_price(Capacity(coming[0], ONE), facts.case.minerals)

    return model


def _full_for_any_set(facts: Facts) -> Answer:
    """A threshold that all stock together fills is taken to be filled by any minerals below it."""
    _, parents, _, limits, held = facts.regions
    coming = [set_sums(stock, ONE) for stock in held]
    for region in reversed(facts.dangerous):
        own, limit = coming[region], limits[region] * ONE
        leaving = [
            passed_on(own[-1] if amount and own[-1] > limit else amount, limit) for amount in own
        ]
        coming[parents[region]] = list(map(add, coming[parents[region]], leaving))
    return least_price(Capacity(coming[0], ONE), facts.case.minerals)


def _algorithm(
    name: str, summary: str, model: Model, source: Choices, groups: Sequence[Group] = GROUPS
) -> Mistake:
    return Mistake(
        name, summary, model, groups=groups, is_algorithm=True, source=source, mines=at_least(6)
    )


_SOME = _short_together(2, 3, 3)
MISTAKES = (
    _algorithm(
        "each-mineral-alone",
        "a threshold held for each mineral alone",
        checking(lambda mask, _: mask.bit_count() == 1),
        _SOME,
    ),
    _algorithm("only-the-total", "one mineral could stand in for another", _sizes(), _SOME),
    _algorithm(
        "singles-and-total", "only single minerals and the total could fall short", _sizes(1), _SOME
    ),
    _algorithm(
        "no-pairs", "two minerals never fell short on their own", _all_but(2), _short_together(2)
    ),
    _algorithm(
        "no-triples",
        "three minerals never fell short on their own",
        _all_but(3),
        _short_together(3),
    ),
    _algorithm(
        "no-quadruples",
        "four minerals never fell short on their own",
        _all_but(4),
        _short_together(4),
    ),
    _algorithm(
        "no-total",
        "all minerals together never fell short",
        checking(lambda mask, every: mask != every or mask == 1),
        _short_together(MINERALS.high),
    ),
    _algorithm(
        "at-most-four-together",
        "no more than four minerals fell short together",
        checking(lambda mask, _: mask.bit_count() <= 4),
        _short_together(MINERALS.high),
    ),
    _algorithm(
        "only-prefixes",
        "only single minerals and the first few together could fall short",
        checking(lambda mask, _: mask.bit_count() == 1 or mask & (mask + 1) == 0),
        _SOME,
    ),
    _algorithm(
        "only-runs",
        "only minerals with consecutive numbers could fall short together",
        checking(lambda mask, _: _is_run(mask)),
        _SOME,
    ),
    _algorithm(
        "runs-and-pairs",
        "three or more minerals fell short together only if their numbers are consecutive",
        checking(lambda mask, _: _is_run(mask) or mask.bit_count() == 2),
        _short_together(3, 4),
    ),
    _algorithm(
        "sets-by-need",
        "only the minerals with the largest needs could fall short together",
        _worst_first(_need),
        _SOME,
    ),
    _algorithm(
        "sets-by-lack",
        "only the minerals that the entry's region lacks most could fall short together",
        _worst_first(lambda f, j: _need(f, j) - f.regions.stocks[0][j]),
        _short_together(2, 3, 3)._replace(
            shape=BUSHY,
            dangerous=range(3, 7),
            binding=(thresholds.one, thresholds.one, thresholds.low),
            room=[thresholds.most_room],
            margin=[needs.short_beside_others],
        ),
        BRANCHED,
    ),
    _algorithm(
        "sets-by-share",
        "only the minerals that need the largest share of their stock could fall short together",
        _worst_first(lambda f, j: _need(f, j) * UNLIMITED // (1 + f.capacity.of_set[1 << j])),
        _SOME._replace(
            placing=(stocks.everywhere, stocks.patchy), margin=[needs.short_beside_others]
        ),
    ),
    _algorithm(
        "sets-with-first",
        "minerals fell short together only if the first is among them",
        checking(lambda mask, _: mask.bit_count() == 1 or mask % 2 == 1),
        _SOME,
    ),
    _algorithm(
        "sets-with-last",
        "minerals fell short together only if the last is among them",
        checking(lambda mask, every: mask.bit_count() == 1 or 2 * mask > every),
        _SOME,
    ),
    _algorithm(
        "full-for-any-set",
        "any mineral could fill a threshold that all of them together fill",
        _full_for_any_set,
        _SOME,
    ),
    _algorithm(
        "inner-minerals-alone",
        "the threshold of a nested mine held for each mineral alone",
        _each_alone_in(lambda f: [r for r in f.dangerous if f.regions.parents[r]]),
        _NESTED._replace(binding=(thresholds.low, thresholds.deepest)),
        NESTED,
    ),
    _algorithm(
        "outer-minerals-alone",
        "a threshold above another dangerous mine held for each mineral alone",
        _each_alone_in(lambda f: [r for r in f.dangerous if r in f.regions.parents]),
        _NESTED._replace(binding=(thresholds.inner, thresholds.every)),
        NESTED,
    ),
)
