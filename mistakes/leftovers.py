"""State is left over from one case to the next."""

from collections.abc import Sequence
from dataclasses import replace

from ..problem.case import Answer
from ..problem.groups import GROUPS, SHOP, Group
from ..problem.limits import CASES, MAX_DANGEROUS, SAFE
from ..problem.regions import regions_of
from ..solve.facts import Facts
from .mistake import Mistake, Model
from .models import failing_if, solved


def _stocks_kept(facts: Facts) -> Answer:
    stocks = [list(stock) for stock in facts.regions.stocks]
    for before in facts.earlier[-1:]:
        for stock, old in zip(stocks, before.regions.stocks, strict=False):
            stock[: len(old)] = [x + y for x, y in zip(stock, old, strict=False)]
    return solved(facts, facts.regions._replace(stocks=stocks))


def _dangers_kept(facts: Facts) -> Answer:
    thresholds = list(facts.case.thresholds)
    for before in facts.earlier[-1:]:
        for mine in before.regions.heads[1:]:
            if mine < facts.mines and thresholds[mine] == SAFE:
                thresholds[mine] = before.case.thresholds[mine]
    return solved(facts, regions_of(replace(facts.case, thresholds=tuple(thresholds))))


def _demands_kept(facts: Facts) -> Answer:
    count = len(facts.case.minerals)
    stale = [mineral for before in facts.earlier[-1:] for mineral in before.case.minerals[count:]]
    return None if any(mineral.demand > mineral.supply for mineral in stale) else facts.answer


def _price_kept(facts: Facts) -> Answer:
    earlier = sum(before.answer or 0 for before in facts.earlier)
    return None if facts.answer is None else facts.answer + earlier


def _impossible_kept(facts: Facts) -> Answer:
    return None if any(before.answer is None for before in facts.earlier) else facts.answer


def _left_unread(facts: Facts) -> bool:
    """Whether the case before could be given up early, with some of its lines still unread."""
    return any(
        before.slack[1 << mineral] < 0
        for before in facts.earlier[-1:]
        for mineral in range(len(before.case.minerals) - 1)
    )


def _dangers_counted_on(facts: Facts) -> bool:
    return sum(len(each.dangerous) for each in (*facts.earlier, facts)) > MAX_DANGEROUS


def _leftover(name: str, summary: str, model: Model, groups: Sequence[Group] = GROUPS) -> Mistake:
    return Mistake(name, summary, model, groups=groups, between_cases=True)


MISTAKES = (
    _leftover("stocks-kept", "the stock of the case before were still there", _stocks_kept),
    _leftover("dangers-kept", "the dangerous mines of the case before still were", _dangers_kept),
    _leftover("demands-kept", "the minerals of the case before were still needed", _demands_kept),
    _leftover("price-kept", "the price added up from case to case", _price_kept, SHOP),
    _leftover("impossible-kept", "one impossible case made all later ones so", _impossible_kept),
    _leftover(
        "input-left-unread",
        "the rest of a hopeless case need not be read",
        failing_if(_left_unread),
    ),
    _leftover(
        "dangers-counted-on",
        f"a whole file had at most {MAX_DANGEROUS} dangerous mines",
        failing_if(_dangers_counted_on),
    ),
    _leftover(
        f"cases-{CASES.high - 1}",
        f"a file had at most {CASES.high - 1} cases",
        failing_if(lambda facts: len(facts.earlier) == CASES.high - 1),
    ),
)
