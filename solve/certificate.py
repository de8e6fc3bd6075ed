"""Certificates, and the checker on which every answer rests.

The checker works on the mines and tracks of the case, in fractions, as the task words it.
It uses neither the solvers' regions nor their scaling, so it does not inherit their faults.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import floor

from ..problem.case import Answer, Case, children_of
from ..problem.errors import ProofError
from ..problem.limits import ENTRY, SAFE


@dataclass(frozen=True, slots=True)
class Certificate:
    """A plan, and a dual solution which shows that no plan is better."""

    possible: bool
    dug: Mapping[int, Sequence[Fraction]]
    """By the entry and each dangerous mine: what is taken from the mines of its region."""
    bought: Sequence[Fraction]
    worth: Sequence[int]
    """The dual value of one unit of each mineral at the entry."""
    tolls: Mapping[int, Fraction]
    """The dual charge on one unit that enters each dangerous mine."""


def check(case: Case, certificate: Certificate) -> Answer:
    """Return the answer that the certificate proves. Raise `ProofError` if it proves none."""
    above, stocks = _survey(case)
    _check_shape(case, certificate, stocks)
    arrived = _check_haul(case, certificate, above, stocks)
    if not certificate.possible:
        # If some plan met the demands, it would cost 0 in a shop that gives things away.
        bound = _lower_bound(case, certificate, above, stocks, [0] * len(case.minerals))
        _require(bound > 0, "the cut does not rule out every plan")
        return None
    price = Fraction(0)
    for mineral, hauled, bought in zip(case.minerals, arrived, certificate.bought, strict=True):
        _require(0 <= bought <= mineral.supply, "the plan buys what the shop does not have")
        _require(hauled + bought >= mineral.demand, "the plan misses a demand")
        price += bought * mineral.price
    prices = [mineral.price for mineral in case.minerals]
    bound = _lower_bound(case, certificate, above, stocks, prices)
    _require(bound == price, "the plan is not shown to be the cheapest")
    return floor(price)


def _require(holds: bool, fault: str) -> None:
    if not holds:
        raise ProofError(f"the certificate is wrong: {fault}")


def _survey(case: Case) -> tuple[dict[int, int], dict[int, list[int]]]:
    """Find, top down, the region that each dangerous mine delivers to, and each region's stock."""
    children = children_of(case)
    above: dict[int, int] = {}
    stocks: dict[int, list[int]] = {}
    heads = [ENTRY]
    for head in heads:
        members = [head]
        for mine in members:
            for child in children[mine]:
                if case.thresholds[child] == SAFE:
                    members.append(child)
                else:
                    above[child] = head
                    heads.append(child)
        columns = zip(*(case.stocks[mine] for mine in members), strict=True)
        stocks[head] = [sum(column) for column in columns]
    return above, stocks


def _check_shape(case: Case, certificate: Certificate, stocks: dict[int, list[int]]) -> None:
    rows = [*certificate.dug.values(), certificate.bought, certificate.worth]
    _require(
        certificate.dug.keys() == stocks.keys() == {ENTRY, *certificate.tolls}
        and all(len(row) == len(case.minerals) for row in rows),
        "it is for another case",
    )


def _check_haul(
    case: Case, certificate: Certificate, above: dict[int, int], stocks: dict[int, list[int]]
) -> Sequence[Fraction]:
    """Check the plan against every stock and threshold, and return what reaches the entry."""
    entering = dict(certificate.dug)
    for head, dug in certificate.dug.items():
        within = all(0 <= taken <= stock for taken, stock in zip(dug, stocks[head], strict=True))
        _require(within, f"the plan takes what the region of mine {head} does not hold")
    for mine, parent in reversed(above.items()):
        _require(sum(entering[mine]) <= case.thresholds[mine], f"the plan overloads mine {mine}")
        pairs = zip(entering[parent], entering[mine], strict=True)
        entering[parent] = [own + passing / 2 for own, passing in pairs]
    return entering[ENTRY]


def _lower_bound(
    case: Case,
    certificate: Certificate,
    above: dict[int, int],
    stocks: dict[int, list[int]],
    prices: Sequence[int],
) -> Fraction:
    """Return a price that no plan can beat. By weak duality, any worths and tolls give one.

    The bound starts as the worth of all demands. Three things are taken off: the most that the
    shop could save by selling below the worth, the most that the tolls could collect, and the
    worth of the stock where it lies, after tolls and halving.
    """
    duals = [*certificate.worth, *certificate.tolls.values()]
    _require(min(duals) >= 0, "a worth or toll is negative")
    bound = Fraction(0)
    for mineral, worth, price in zip(case.minerals, certificate.worth, prices, strict=True):
        bound += mineral.demand * worth - mineral.supply * max(0, worth - price)
    worths = {ENTRY: [Fraction(worth) for worth in certificate.worth]}
    for mine, parent in above.items():
        bound -= certificate.tolls[mine] * case.thresholds[mine]
        worths[mine] = [worth / 2 - certificate.tolls[mine] for worth in worths[parent]]
    for head, stock in stocks.items():
        for amount, worth in zip(stock, worths[head], strict=True):
            if worth > 0:
                bound -= amount * worth
    return bound
