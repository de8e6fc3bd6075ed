"""A near miss: an input as close as possible to a failing one, on which the solution is right."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from enum import StrEnum, auto
from itertools import islice, pairwise
from typing import NamedTuple

from ..judge.failure import Failure, Inquiry, answer_words, run_cases
from ..problem.case import Case, dangerous_mines, renumbered, without_mines
from ..problem.limits import DEMAND, PRICE, SAFE, STOCK, SUPPLY, THRESHOLD
from ..shrink.refit import refits
from ..shrink.trials import Trials

_MINES_CHANGED = 8
"""Of a larger case, only the mines that are likeliest to matter are changed."""
_CONFIRMED = 5
"""The most cases that passed among others and are then tried alone."""
FIRST_BATCH = 4
"""The cases of a first run for a clue. They are few, since the first often settles the matter."""


class Changed(StrEnum):
    THRESHOLD = auto()
    STOCK = auto()
    DEMAND = auto()
    SUPPLY = auto()
    PRICE = auto()
    ALL_DEMANDS = auto()
    CASE_LEFT_OUT = auto()
    MINE_LEFT_OUT = auto()
    LAST_MINE_LEFT_OUT = auto()
    TRACKS_SWAPPED = auto()
    MINES_SWAPPED = auto()


class Change(NamedTuple):
    what: Changed
    at: int = 0
    """The mine, mineral, track or case, numbered as a reader of the input would."""
    other: int = 0
    """The mineral of a stock, or the second of two that are swapped."""
    old: int = 0
    new: int = 0


class NearMiss(NamedTuple):
    cases: tuple[Case, ...]
    change: Change
    """How it differs from the failing input."""


def near_miss_of(failure: Failure, inquiry: Inquiry, trials: Trials) -> NearMiss | None:
    """A case much like the failing one, which the solution has passed in a file of its own."""
    failing, *others = failure.cases
    if others:
        options: Iterator[NearMiss] = _without_a_case(failure.cases)
    else:
        changes: dict[Case, Change] = {}
        for case, change in _changed(failing):
            changes.setdefault(case, change)
        usable = (x for x in changes if _teaches(x, failure) and inquiry.space.holds(x))
        tried = trials.outcomes(usable, FIRST_BATCH)
        options = (NearMiss((case,), changes[case]) for case, way in tried if not way)
    passed = (
        x
        for x in islice(options, _CONFIRMED)
        if not run_cases(inquiry.runner, x.cases, inquiry.time_s)
    )
    return next(passed, None)


def _teaches(case: Case, failure: Failure) -> bool:
    """A case shows nothing if the solution only prints the same again, or has nothing left to do.

    It has nothing to do about a mineral that is no longer needed, or that has become free.
    """
    (failing,) = failure.cases
    pairs = zip(failing.minerals, case.minerals, strict=True)
    if case == failing or any(x.demand > y.demand == 0 or x.price > y.price == 0 for x, y in pairs):
        return False
    return failure.at is None or answer_words([case]) != list(failure.result.tokens)


def _without_a_case(cases: tuple[Case, ...]) -> Iterator[NearMiss]:
    for at in range(len(cases)):
        yield NearMiss((*cases[:at], *cases[at + 1 :]), Change(Changed.CASE_LEFT_OUT, at + 1))


def _changed(case: Case) -> Iterator[tuple[Case, Change]]:
    """The smallest changes first: a number by one, a mine, a number by more, an order."""
    mines = _mines_to_change(case)
    yield from _with_other_number(case, mines, by_one=True)
    for mine in filter(None, mines):
        is_last = mine == len(case.stocks) - 1
        what = Changed.LAST_MINE_LEFT_OUT if is_last else Changed.MINE_LEFT_OUT
        yield without_mines(case, [mine]), Change(what, mine)
    yield from _with_other_number(case, mines, by_one=False)
    for at in range(min(len(case.tracks), _MINES_CHANGED) - 1):
        tracks = (*case.tracks[:at], *case.tracks[at : at + 2][::-1], *case.tracks[at + 2 :])
        yield replace(case, tracks=tracks), Change(Changed.TRACKS_SWAPPED, at + 1, at + 2)
    for one, other in pairwise(mines[1:]):
        order = list(range(len(case.stocks)))
        order[one], order[other] = other, one
        yield renumbered(case, order), Change(Changed.MINES_SWAPPED, one, other)
    yield from ((each, Change(Changed.ALL_DEMANDS)) for each in refits(case))


def _mines_to_change(case: Case) -> list[int]:
    last = len(case.stocks) - 1
    if last < _MINES_CHANGED:
        return list(range(last + 1))
    stocked = [mine for mine, stock in enumerate(case.stocks) if any(stock)]
    dangerous = dangerous_mines(case)
    return sorted({0, 1, last, *dangerous[:1], *dangerous[-2:], *stocked[:1], *stocked[-2:]})


def _other_values(value: int, high: int, *, by_one: bool) -> list[int]:
    values = (
        (value - 1, value + 1) if by_one else (value - 2, value + 2, value // 2, 2 * value, 0, high)
    )
    return [each for each in dict.fromkeys(values) if 0 <= each <= high and each != value]


def _with_other_number(
    case: Case, mines: Sequence[int], *, by_one: bool
) -> Iterator[tuple[Case, Change]]:
    for mine in (each for each in mines if case.thresholds[each] != SAFE):
        old = case.thresholds[mine]
        for new in (*_other_values(old, THRESHOLD.high, by_one=by_one), *[SAFE] * (not by_one)):
            thresholds = (*case.thresholds[:mine], new, *case.thresholds[mine + 1 :])
            yield replace(case, thresholds=thresholds), Change(Changed.THRESHOLD, mine, 0, old, new)
    for j, mineral in enumerate(case.minerals):
        for limit, old in zip((DEMAND, SUPPLY, PRICE), mineral, strict=True):
            for new in _other_values(old, limit.high, by_one=by_one):
                changed = mineral._replace(**{limit.name: new})
                shop = (*case.minerals[:j], changed, *case.minerals[j + 1 :])
                yield replace(case, minerals=shop), Change(Changed(limit.name), j, 0, old, new)
    for mine in (each for each in mines if case.thresholds[each] == SAFE):
        for j, old in enumerate(row := case.stocks[mine]):
            for new in _other_values(old, STOCK.high, by_one=by_one):
                changed_row = (*row[:j], new, *row[j + 1 :])
                stocks = (*case.stocks[:mine], changed_row, *case.stocks[mine + 1 :])
                yield replace(case, stocks=stocks), Change(Changed.STOCK, mine, j, old, new)
