"""A near miss: an input as close as possible to a failing one, on which the solution is right."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice, pairwise
from typing import NamedTuple

from ..judge.failure import Failure, Inquiry, answer_words, run_cases
from ..problem.case import Case, dangerous_mines, renumbered, without_mines
from ..problem.limits import DEMAND, PRICE, SAFE, STOCK, SUPPLY, THRESHOLD
from ..shrink.refit import refits
from .trials import Trials

_MINES_CHANGED = 8
"""Of a larger case, only the mines that are likeliest to matter are changed."""
_CONFIRMED = 5
"""So many cases that passed among others are tried alone, before the search is given up."""


class NearMiss(NamedTuple):
    cases: Sequence[Case]
    change: str
    """How it differs from the failing input."""


def near_miss_of(failure: Failure, inquiry: Inquiry, trials: Trials) -> NearMiss | None:
    """A case much like the failing one, which the solution has passed in a file of its own."""
    failing, *others = failure.cases
    if others:
        options: Iterator[NearMiss] = _without_a_case(failure.cases)
    else:
        changes: dict[Case, str] = {}
        for case, words in _changed(failing):
            changes.setdefault(case, words)
        # If the solution only prints the same again, the case shows nothing of how it works.
        printed = list(failure.result.tokens) if failure.at is not None else None
        usable = (
            case
            for case in changes
            if case != failing and inquiry.space.holds(case) and answer_words([case]) != printed
        )
        options = (
            NearMiss([case], changes[case]) for case, way in trials.outcomes(usable) if not way
        )
    passed = (
        x
        for x in islice(options, _CONFIRMED)
        if not run_cases(inquiry.runner, x.cases, inquiry.time_s)
    )
    return next(passed, None)


def _without_a_case(cases: Sequence[Case]) -> Iterator[NearMiss]:
    for at in range(len(cases)):
        yield NearMiss([*cases[:at], *cases[at + 1 :]], f"case {at + 1} is left out")


def _changed(case: Case) -> Iterator[tuple[Case, str]]:
    """The smallest changes first: a number by one, a mine, a number by more, an order."""
    mines = _mines_to_change(case)
    yield from _with_other_number(case, mines, by_one=True)
    for mine in mines:
        if mine:
            moved = " (later mines move down by one)" if mine < len(case.stocks) - 1 else ""
            yield without_mines(case, [mine]), f"mine {mine} is left out{moved}"
    yield from _with_other_number(case, mines, by_one=False)
    for at in range(min(len(case.tracks), _MINES_CHANGED) - 1):
        tracks = (*case.tracks[:at], *case.tracks[at : at + 2][::-1], *case.tracks[at + 2 :])
        yield replace(case, tracks=tracks), f"tracks {at + 1} and {at + 2} change places"
    for one, other in pairwise(mines[1:]):
        order = list(range(len(case.stocks)))
        order[one], order[other] = other, one
        yield renumbered(case, order), f"mines {one} and {other} change numbers"
    yield from (
        (each, "the demands are moved to the limit of the possible") for each in refits(case)
    )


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
) -> Iterator[tuple[Case, str]]:
    for mine in (each for each in mines if case.thresholds[each] != SAFE):
        old = case.thresholds[mine]
        for new in (
            *_other_values(old, THRESHOLD.high, by_one=by_one),
            *([] if by_one else [SAFE]),
        ):
            thresholds = (*case.thresholds[:mine], new, *case.thresholds[mine + 1 :])
            yield (
                replace(case, thresholds=thresholds),
                f"the threshold of mine {mine} is {new}, not {old}",
            )
    for j, mineral in enumerate(case.minerals):
        for limit, old in zip((DEMAND, SUPPLY, PRICE), mineral, strict=True):
            for new in _other_values(old, limit.high, by_one=by_one):
                shop = (
                    *case.minerals[:j],
                    mineral._replace(**{limit.name: new}),
                    *case.minerals[j + 1 :],
                )
                yield (
                    replace(case, minerals=shop),
                    f"the {limit.name} of mineral {j} is {new}, not {old}",
                )
    for mine in (each for each in mines if case.thresholds[each] == SAFE):
        for j, old in enumerate(row := case.stocks[mine]):
            for new in _other_values(old, STOCK.high, by_one=by_one):
                stocks = (
                    *case.stocks[:mine],
                    (*row[:j], new, *row[j + 1 :]),
                    *case.stocks[mine + 1 :],
                )
                yield (
                    replace(case, stocks=stocks),
                    f"mine {mine} holds {new} of mineral {j}, not {old}",
                )
