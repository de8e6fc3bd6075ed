"""A near miss: an input that differs from a failing one in one thing, and is answered rightly.

Most such inputs pass only because the difficulty is gone, and tell nothing. So a near miss must
cross a line: that of the boundary, or a round number, as from 2048 to 2047.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from enum import StrEnum, auto
from itertools import islice, pairwise
from typing import NamedTuple

from ..judge.failure import Failure, Inquiry, answer_words, run_cases
from ..problem.case import Case, dangerous_mines, renumbered, without_mines
from ..problem.limits import DEMAND, PRICE, SAFE, STOCK, SUPPLY, THRESHOLD
from ..problem.text import IMPOSSIBLE
from ..shrink.trials import Trials
from .boundary import Claim
from .quantities import QUANTITIES
from .quantity import Sort, round_number

_MINES_CHANGED = 8
"""Of a larger case, only the mines that are likeliest to matter are changed."""
_CONFIRMED = 5
"""The most cases that passed among others and are then tried alone."""
_FIRST_BATCH = 4
"""The cases of a first run for a clue. They are few, since the first often settles the matter."""


class Changed(StrEnum):
    THRESHOLD = auto()
    STOCK = auto()
    DEMAND = auto()
    SUPPLY = auto()
    PRICE = auto()
    MINE_LEFT_OUT = auto()
    LAST_MINE_LEFT_OUT = auto()
    TRACKS_SWAPPED = auto()
    MINES_SWAPPED = auto()


class Change(NamedTuple):
    what: Changed
    at: int = 0
    """The mine, mineral or track, numbered as a reader of the input would."""
    other: int = 0
    """The mineral of a stock, or the second of two that are swapped."""
    old: int = 0
    new: int = 0


class NearMiss(NamedTuple):
    cases: tuple[Case, ...]
    change: Change
    """How it differs from the failing input."""


def near_miss_of(
    failure: Failure, inquiry: Inquiry, trials: Trials, claim: Claim | None
) -> NearMiss | None:
    """Find a case much like the failing one, which the solution passes in a file of its own."""
    failing, *others = failure.cases
    if others:
        return None
    changes: dict[Case, Change] = {}
    for case, change in _changed(failing):
        if _crosses_a_line(case, change, claim) and inquiry.space.holds(case):
            changes.setdefault(case, change)
    telling = (case for case in changes if _keeps_the_task(case, failure))
    passed = (case for case, way in trials.outcomes(telling, _FIRST_BATCH) if not way)
    for case in islice(passed, _CONFIRMED):
        if not run_cases(inquiry.runner, [case], inquiry.time_s):
            return NearMiss((case,), changes[case])
    return None


def _crosses_a_line(case: Case, change: Change, claim: Claim | None) -> bool:
    if change.new < change.old == round_number(change.old):
        return True
    if claim is None or QUANTITIES[claim.quantity].is_generic:
        return False
    if change.what in (Changed.MINE_LEFT_OUT, Changed.LAST_MINE_LEFT_OUT):
        return QUANTITIES[claim.quantity].sort == Sort.COUNT and claim.covers(case)
    return claim.covers(case)


def _keeps_the_task(case: Case, failure: Failure) -> bool:
    """Tell whether the solution still has the same work to do, and prints something else.

    It has not if the case has turned from possible to impossible or back, or if a mineral is no
    longer needed or has become free.
    """
    (failing,) = failure.cases
    for old, new in zip(failing.minerals, case.minerals, strict=True):
        if old.demand > new.demand == 0 or old.price > new.price == 0:
            return False
    old_answer, new_answer = answer_words([failing, case])
    if (old_answer == IMPOSSIBLE) != (new_answer == IMPOSSIBLE):
        return False
    return failure.at is None or [new_answer] != list(failure.result.tokens)


def _changed(case: Case) -> Iterator[tuple[Case, Change]]:
    """Yield the smallest changes first: a number by one, an order, a safe mine."""
    mines = _mines_to_change(case)
    yield from _with_other_threshold(case, mines)
    yield from _with_other_shop(case)
    yield from _with_other_stock(case, mines)
    for at in range(min(len(case.tracks), _MINES_CHANGED) - 1):
        tracks = (*case.tracks[:at], *case.tracks[at : at + 2][::-1], *case.tracks[at + 2 :])
        yield replace(case, tracks=tracks), Change(Changed.TRACKS_SWAPPED, at + 1, at + 2)
    for one, other in pairwise(mines[1:]):
        order = list(range(len(case.stocks)))
        order[one], order[other] = other, one
        yield renumbered(case, order), Change(Changed.MINES_SWAPPED, one, other)
    for mine in mines[1:]:
        if case.thresholds[mine] == SAFE:
            is_last = mine == len(case.stocks) - 1
            what = Changed.LAST_MINE_LEFT_OUT if is_last else Changed.MINE_LEFT_OUT
            yield without_mines(case, [mine]), Change(what, mine)


def _mines_to_change(case: Case) -> list[int]:
    last = len(case.stocks) - 1
    if last < _MINES_CHANGED:
        return list(range(last + 1))
    stocked = [mine for mine, stock in enumerate(case.stocks) if any(stock)]
    dangerous = dangerous_mines(case)
    return sorted({0, 1, last, *dangerous[:1], *dangerous[-2:], *stocked[:1], *stocked[-2:]})


def _neighbours(value: int, high: int) -> list[int]:
    return [other for other in (value - 1, value + 1) if 0 <= other <= high]


def _with_other_threshold(case: Case, mines: Sequence[int]) -> Iterator[tuple[Case, Change]]:
    for mine in mines:
        old = case.thresholds[mine]
        if old == SAFE:
            continue
        for new in _neighbours(old, THRESHOLD.high):
            thresholds = (*case.thresholds[:mine], new, *case.thresholds[mine + 1 :])
            yield replace(case, thresholds=thresholds), Change(Changed.THRESHOLD, mine, 0, old, new)


def _with_other_shop(case: Case) -> Iterator[tuple[Case, Change]]:
    for index, mineral in enumerate(case.minerals):
        for limit, old in zip((DEMAND, SUPPLY, PRICE), mineral, strict=True):
            for new in _neighbours(old, limit.high):
                changed = mineral._replace(**{limit.name: new})
                shop = (*case.minerals[:index], changed, *case.minerals[index + 1 :])
                yield replace(case, minerals=shop), Change(Changed(limit.name), index, 0, old, new)


def _with_other_stock(case: Case, mines: Sequence[int]) -> Iterator[tuple[Case, Change]]:
    for mine in mines:
        if case.thresholds[mine] != SAFE:
            continue
        row = case.stocks[mine]
        for index, old in enumerate(row):
            for new in _neighbours(old, STOCK.high):
                changed_row = (*row[:index], new, *row[index + 1 :])
                stocks = (*case.stocks[:mine], changed_row, *case.stocks[mine + 1 :])
                yield replace(case, stocks=stocks), Change(Changed.STOCK, mine, index, old, new)
