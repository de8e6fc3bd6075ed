"""The table of clues: what other cases show about a bug, and how that is put in words.

A new clue takes a field of `Clues` and a row of `CLUES`, both in this file. The terminal, the
pages, `check`, the JSON and the summary of a class all go through the table.
"""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Generic, NamedTuple, TypeVar

from ..judge.failure import Failure, Inquiry
from ..mistakes.catalogue import BY_NAME
from ..problem.text import counted, format_cases
from ..shrink.trials import Trials
from .boundary import OWN_FILE, Boundary, BoundarySearch
from .hints import (
    accounts_for,
    hint_from_answer_edge,
    is_borne_out,
    summary_without_number,
    without_unseen_loop,
)
from .near_miss import Changed, NearMiss, near_miss_of
from .quantities import QUANTITIES
from .quantity import written

Value = TypeVar("Value")


class Clues(NamedTuple):
    """What was found for each row of `CLUES`."""

    boundary: Boundary | None = None
    hint: str | None = None
    """The name of a mistake in the catalogue."""
    near_miss: NearMiss | None = None


@dataclass(frozen=True)
class Evidence:
    """What the search for a clue has to work with."""

    failure: Failure
    """The shrunk one."""
    seen: Sequence[Failure]
    """All other failures of the solution, shrunk or not."""
    other_hints: Sequence[str]
    """Those of its other findings."""
    inquiry: Inquiry
    trials: Trials

    @cached_property
    def search(self) -> BoundarySearch:
        """The search for a boundary, whose runs the other clues must agree with."""
        return BoundarySearch(self.failure, self.seen, self.inquiry.space, self.trials)


@dataclass(frozen=True, kw_only=True)
class Clue(Generic[Value]):
    name: str
    """Its field in `Clues`."""
    label: str
    seek: Callable[[Evidence, Clues], Value | None]
    """Also gets the clues of the rows before it."""
    sentence: Callable[[Value], str]
    statistics: Callable[[Value], str] = lambda _: ""
    """A further sentence, on the runs behind it."""
    fields: Mapping[str, Callable[[Value], object]]
    """Its fields in JSON. Without the clue, they are null."""
    gist: Callable[[Value], Hashable] = lambda _: None
    """What two students' bugs of one kind have in common, if this clue can tell."""


def _seek_hint(evidence: Evidence, clues: Clues) -> str | None:
    """Keep the earlier hint if the boundary's runs bear it out, or else guess from the boundary."""
    ways = evidence.search.ways
    if clues.hint and _is_upheld(clues.hint, evidence):
        seen_ways = [failure.way for failure in (evidence.failure, *evidence.seen)]
        return without_unseen_loop(BY_NAME[clues.hint], [*seen_ways, *ways.values()]).name
    edge = clues.boundary.claim.answer_edge if clues.boundary else None
    guess = hint_from_answer_edge(evidence.failure, edge)
    return guess.name if guess and is_borne_out(guess, ways, is_guess=True) else None


def _is_upheld(hint: str, evidence: Evidence) -> bool:
    """The solution must fail where the mistake does, and seldom anywhere else."""
    ways = evidence.search.ways
    mistakes = [BY_NAME[name] for name in (hint, *evidence.other_hints)]
    if not is_borne_out(mistakes[0], ways, is_guess=False):
        return False
    return accounts_for(mistakes, evidence.failure, ways)


def _hint_sentence(name: str) -> str:
    summary = summary_without_number(name) or f"{BY_NAME[name].summary} ({name})"
    return f"It behaves as if {summary}."


def _boundary_sentence(boundary: Boundary) -> str:
    quantity, edge = boundary.claim
    if quantity == OWN_FILE:
        return "Each case of this input passes in a file of its own."
    return f"No failure was seen when {QUANTITIES[quantity].below.format(written(edge))}."


def _boundary_statistics(boundary: Boundary) -> str:
    if boundary.claim.quantity == OWN_FILE:
        return ""
    past = QUANTITIES[boundary.claim.quantity].above.format(written(boundary.cliff))
    return (
        f"It passed {counted(boundary.cases, 'such case')}, many of them made from failing ones. "
        f"Of {counted(boundary.past_edge, 'similar case')} {past}, "
        f"{boundary.failed_past_edge} failed."
    )


def _boundary_field(boundary: Boundary) -> str:
    return f"{_boundary_sentence(boundary)} {_boundary_statistics(boundary)}".rstrip()


def _seek_near_miss(evidence: Evidence, clues: Clues) -> NearMiss | None:
    claim = clues.boundary.claim if clues.boundary else None
    return near_miss_of(evidence.failure, evidence.inquiry, evidence.trials, claim)


_CHANGES = {
    Changed.THRESHOLD: "the threshold of mine {at} is {new}, not {old}",
    Changed.STOCK: "mine {at} holds {new} of mineral {other}, not {old}",
    Changed.DEMAND: "the demand of mineral {at} is {new}, not {old}",
    Changed.SUPPLY: "the supply of mineral {at} is {new}, not {old}",
    Changed.PRICE: "the price of mineral {at} is {new}, not {old}",
    Changed.MINE_LEFT_OUT: "mine {at} is left out (later mines move down by one)",
    Changed.LAST_MINE_LEFT_OUT: "mine {at} is left out",
    Changed.TRACKS_SWAPPED: "tracks {at} and {other} change places",
    Changed.MINES_SWAPPED: "mines {at} and {other} change numbers",
}


def _change_words(near_miss: NearMiss) -> str:
    return _CHANGES[near_miss.change.what].format_map(near_miss.change._asdict())


CLUES: Sequence[Clue[Any]] = (
    Clue[Boundary](
        name="boundary",
        label="Boundary",
        seek=lambda evidence, _: evidence.search.boundary(),
        sentence=_boundary_sentence,
        statistics=_boundary_statistics,
        fields={"boundary": _boundary_field},
        gist=lambda boundary: boundary.claim,
    ),
    Clue[str](
        name="hint",
        label="Hint",
        seek=_seek_hint,
        sentence=_hint_sentence,
        fields={"hint": str},
        gist=str,
    ),
    Clue[NearMiss](
        name="near_miss",
        label="Near miss",
        seek=_seek_near_miss,
        sentence=lambda near_miss: f"It passes this input if {_change_words(near_miss)}.",
        fields={
            "near_miss": lambda near_miss: format_cases(near_miss.cases),
            "near_miss_change": _change_words,
        },
    ),
)
"""In the order in which they are sought and shown."""


def sought(evidence: Evidence, clues: Clues) -> Clues:
    """Seek every clue. `clues` holds what is known already, which a row may keep or drop."""
    for clue in CLUES:
        clues = clues._replace(**{clue.name: clue.seek(evidence, clues)})
    return clues


def found_in(clues: Clues) -> list[tuple[Clue[Any], Any]]:
    """List the rows for which something was found, each with its value."""
    pairs = [(clue, getattr(clues, clue.name)) for clue in CLUES]
    return [(clue, value) for clue, value in pairs if value is not None]


def clue_fields(clues: Clues) -> dict[str, object]:
    fields: dict[str, object] = {}
    for clue in CLUES:
        value = getattr(clues, clue.name)
        for name, field_of in clue.fields.items():
            fields[name] = None if value is None else field_of(value)
    return fields
