"""State is left over from one case to the next."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from ..problem.case import Answer, need_of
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
            stock[: len(old)] = [fresh + stale for fresh, stale in zip(stock, old, strict=False)]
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


def _given_up(name: str, what: str, is_settled: Callable[[Facts], bool]) -> Mistake:
    """The solver returns from the middle of a case, and takes its last lines for the next."""
    model = failing_if(lambda facts: any(map(is_settled, facts.earlier[-1:])))
    return _leftover(name, f"the rest of {what} need not be read", model)


def _is_hopeless_early(facts: Facts) -> bool:
    return any(facts.slack[1 << mineral] < 0 for mineral in range(len(facts.case.minerals) - 1))


def is_outright_short(facts: Facts) -> bool:
    """A mineral before the last would fall short even if no mine were dangerous."""
    pairs = zip(facts.case.minerals[:-1], zip(*facts.regions.stocks, strict=True), strict=False)
    return any(need_of(mineral) > sum(stocks) for mineral, stocks in pairs)


def _is_closed(facts: Facts) -> bool:
    return 0 in facts.regions.thresholds


def _dangers_counted_on(facts: Facts) -> bool:
    return sum(len(case.dangerous) for case in (*facts.earlier, facts)) > MAX_DANGEROUS


def _leftover(name: str, summary: str, model: Model, groups: Sequence[Group] = GROUPS) -> Mistake:
    return Mistake(name, summary, model, groups=groups, between_cases=True)


MISTAKES = (
    _leftover("stocks-kept", "the stock of the case before were still there", _stocks_kept),
    _leftover("dangers-kept", "the dangerous mines of the case before still were", _dangers_kept),
    _leftover("demands-kept", "the minerals of the case before were still needed", _demands_kept),
    _leftover("price-kept", "the price added up from case to case", _price_kept, SHOP),
    _leftover("impossible-kept", "one impossible case made all later ones so", _impossible_kept),
    _given_up("input-left-unread", "a hopeless case", _is_hopeless_early),
    _given_up("short-left-unread", "a case with too little stock in all", is_outright_short),
    _given_up("lone-mine-left-unread", "a case of one mine", lambda facts: facts.mines == 1),
    _given_up("safe-left-unread", "a case without danger", lambda facts: not facts.dangerous),
    _given_up("closed-left-unread", "a case with a threshold of 0", _is_closed),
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
