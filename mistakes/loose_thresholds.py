"""A threshold is dropped, since it looks too large to matter."""

from collections.abc import Callable, Sequence
from typing import TypeAlias

from ..gen import dangers, needs, stocks, thresholds
from ..gen.choices import ANY_SIZE, SHORT, Choices, at_least
from ..problem.case import Answer, need_of
from ..problem.groups import GROUPS, LARGE, NESTED, Group
from ..problem.limits import MAX_DANGEROUS, MINERALS, STOCK, THRESHOLD
from ..solve.facts import Facts
from .mistake import Mistake
from .models import UNLIMITED, solved

_Bound: TypeAlias = Callable[[Facts, int], int]
"""The value from which the solver drops a region's threshold."""

_HOLDS_BACK = SHORT._replace(
    dangerous=range(1, MAX_DANGEROUS + 1),
    binding=(thresholds.one, thresholds.every, thresholds.inner, thresholds.deepest),
    placing=(stocks.everywhere, stocks.growing, stocks.buried),
)
_DEEP_DOWN = _HOLDS_BACK._replace(
    dangerous=range(3, MAX_DANGEROUS + 1),
    layout=(dangers.nested, dangers.adjacent, dangers.crown, dangers.clustered),
)
_ROUND_LIMIT = 10 ** (len(str(THRESHOLD.high)) - 1)
"""The largest power of ten that a threshold can reach."""


def _dropped_from(
    name: str,
    what: str,
    bound: _Bound,
    source: Choices = _HOLDS_BACK,
    groups: Sequence[Group] = GROUPS,
    mines: range = ANY_SIZE,
) -> Mistake:
    def model(facts: Facts) -> Answer:
        limits = enumerate(facts.regions.thresholds)
        kept = [UNLIMITED if r and 0 < bound(facts, r) <= d else d for r, d in limits]
        return solved(facts, facts.regions._replace(thresholds=kept))

    summary = f"a threshold never mattered once it reaches {what}"
    return Mistake(
        f"dropped-from-{name}", summary, model, groups=groups, source=source, mines=mines
    )


def _needs(facts: Facts) -> int:
    return sum(map(need_of, facts.case.minerals))


def _above(facts: Facts, region: int) -> int:
    return facts.regions.thresholds[facts.regions.parents[region]]


MISTAKES = (
    _dropped_from("demands", "the sum of the demands", lambda f, _: _needs(f)),
    _dropped_from(
        "twice-demands", "twice the demands", lambda f, _: 2 * _needs(f), _DEEP_DOWN, NESTED
    ),
    _dropped_from(
        "own-stock",
        "the stock of its own region",
        lambda f, r: sum(f.regions.stocks[r]),
        _DEEP_DOWN,
        NESTED,
    ),
    _dropped_from(
        "each-stock",
        "the most that its region holds of one mineral",
        lambda f, r: max(f.regions.stocks[r]),
        _HOLDS_BACK._replace(minerals=range(2, MINERALS.high + 1), critical=[needs.all_minerals]),
    ),
    _dropped_from("next-threshold", "the next one above it", _above, _DEEP_DOWN, NESTED),
    _dropped_from(
        "round-limit",
        f"{_ROUND_LIMIT:,}",
        lambda _facts, _region: _ROUND_LIMIT,
        _HOLDS_BACK._replace(size=[stocks.maximal], layout=(dangers.top, dangers.both_ends)),
        LARGE,
        at_least(2 * _ROUND_LIMIT // STOCK.high),
    ),
)
