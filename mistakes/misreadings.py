"""The task is misread."""

from ..problem.case import Answer, need_of
from ..problem.groups import BRANCHED, NESTED, SHOP
from ..problem.limits import ENTRY
from ..problem.text import IMPOSSIBLE
from ..solve.facts import Facts
from .mistake import Mistake
from .models import (
    UNLIMITED,
    billing,
    emptying,
    no_gate,
    passing,
    solved,
    with_minerals,
    with_thresholds,
)


def _closed(facts: Facts) -> list[int]:
    return [region for region in facts.dangerous if facts.regions.thresholds[region] == 0]


def _inner(facts: Facts) -> list[int]:
    return [region for region in facts.dangerous if facts.regions.levels[region] > 1]


def _outer(facts: Facts) -> list[int]:
    return [region for region in facts.dangerous if region in facts.regions.parents]


def _only_halving(amount: int, _threshold: int) -> int:
    return amount // 2


def _straight_to_entry(facts: Facts) -> Answer:
    parents = [0] * len(facts.regions.heads)
    return solved(facts, facts.regions._replace(parents=parents))


def _threshold_per_track(facts: Facts) -> Answer:
    tracks = [len(facts.children[head]) for head in facts.regions.heads]
    wider = [d * max(1, count) for d, count in zip(facts.regions.thresholds, tracks, strict=True)]
    return solved(facts, facts.regions._replace(thresholds=wider))


def _threshold_at_entry(facts: Facts) -> Answer:
    pairs = zip(facts.regions.thresholds, facts.regions.levels, strict=True)
    return solved(facts, facts.regions._replace(thresholds=[d << k >> 1 for d, k in pairs]))


def _no_surplus(facts: Facts) -> Answer:
    pairs = zip(facts.regions.stocks[0], facts.case.minerals, strict=True)
    return None if any(stock > mineral.demand for stock, mineral in pairs) else facts.answer


def _surplus_sold(facts: Facts) -> Answer:
    pairs = zip(facts.regions.stocks[0], facts.case.minerals, strict=True)
    gain = sum(max(0, stock - demand) * price for stock, (demand, _, price) in pairs)
    return None if facts.answer is None else facts.answer - gain


def _whole_supply(facts: Facts) -> Answer:
    if facts.bought is None:
        return None
    pairs = zip(facts.bought, facts.case.minerals, strict=True)
    return sum(mineral.supply * mineral.price for amount, mineral in pairs if amount)


def _no_mixing(facts: Facts) -> Answer:
    pairs = zip(facts.bought or (), facts.case.minerals, strict=False)
    return None if any(amount and need_of(mineral) for amount, mineral in pairs) else facts.answer


MISTAKES = (
    Mistake("zero-threshold-safe", "a threshold of 0 were safe", passing(no_gate, _closed)),
    Mistake(
        "zero-threshold-open",
        "a threshold of 0 meant no limit",
        with_thresholds(lambda d: d or UNLIMITED),
    ),
    Mistake("no-thresholds", "there were no thresholds", with_thresholds(lambda _: UNLIMITED)),
    Mistake("no-halving", "nothing were halved", passing(min)),
    Mistake(
        "threshold-after-halving",
        "a threshold limited what leaves a mine",
        with_thresholds(lambda d: 2 * d),
    ),
    Mistake(
        "threshold-halved-too",
        "a threshold were halved before it applies",
        passing(lambda amount, d: min(amount, d // 2) // 2),
    ),
    Mistake(
        "all-or-nothing",
        "a mine collapsed when more than its threshold lies below it",
        passing(lambda amount, d: amount // 2 if amount <= d else 0),
    ),
    Mistake(
        "threshold-per-track",
        "a threshold held for each incoming track alone",
        _threshold_per_track,
        groups=BRANCHED,
    ),
    Mistake(
        "threshold-at-entry",
        "the halving further up loosened a threshold",
        _threshold_at_entry,
        groups=NESTED,
    ),
    Mistake("halved-once", "minerals were halved only once", passing(min, _inner), groups=NESTED),
    Mistake(
        "only-outer-thresholds",
        "only the last threshold before the entry held",
        passing(_only_halving, _inner),
        groups=NESTED,
    ),
    Mistake(
        "only-inner-thresholds",
        "a threshold did not hold above another dangerous mine",
        passing(_only_halving, _outer),
        groups=NESTED,
    ),
    Mistake(
        "straight-to-entry",
        "each dangerous mine delivered straight to the entry",
        _straight_to_entry,
        groups=NESTED,
    ),
    Mistake("empty-entry", "the entry held nothing", emptying(lambda _: [ENTRY])),
    Mistake(
        "only-leaves-hold",
        "only the leaves held minerals",
        emptying(lambda facts: set(facts.parents)),
    ),
    Mistake("no-surplus", "minerals could not be left in a safe mine", _no_surplus),
    Mistake("surplus-sold", "a surplus could be sold to the shop", _surplus_sold),
    Mistake("no-shop", "there were no shop", with_minerals(lambda c, _, p: (c, 0, p)), groups=SHOP),
    Mistake("endless-supply", "the shop never ran out", with_minerals(lambda c, _, p: (c, c, p))),
    Mistake(
        "zero-supply-endless",
        "a supply of 0 meant no limit",
        with_minerals(lambda c, s, p: (c, s or c, p)),
    ),
    Mistake(
        "supply-price-swapped",
        "the price came before the supply",
        with_minerals(lambda c, s, p: (c, p, s)),
    ),
    Mistake(
        "free-not-sold",
        "a mineral with price 0 were not for sale",
        with_minerals(lambda c, s, p: (c, s if p else 0, p)),
        groups=SHOP,
    ),
    Mistake("whole-supply", "the shop sold all of a mineral or none", _whole_supply, groups=SHOP),
    Mistake(
        "no-mixing", "a mineral could be bought only if the shop had all", _no_mixing, groups=SHOP
    ),
    Mistake(
        "amount-for-price",
        "the amount bought were asked for, not its price",
        billing(lambda bill: int(sum(amount for amount, _ in bill))),
        groups=SHOP,
    ),
    Mistake(
        "impossible-misspelt",
        "Impossible! had no exclamation mark",
        lambda facts: IMPOSSIBLE.rstrip("!") if facts.answer is None else facts.answer,
    ),
)
