"""Something is assumed about numbering, order or shape that the task does not promise."""

from collections.abc import Callable
from dataclasses import replace

from ..problem.case import Answer
from ..problem.groups import BRANCHED, NESTED
from ..problem.limits import ENTRY, SAFE
from ..problem.regions import regions_of
from ..solve.facts import Facts
from .mistake import Mistake, Model
from .models import Choice, failing_if, losing, no_gate, passing, solved


def _handed_up_in_order(position: Callable[[Facts], dict[int, int]]) -> Model:
    """Each mine hands its load to its parent once; what arrives after that is stranded."""

    def stranded(facts: Facts) -> list[int]:
        turn = position(facts)
        return [u for u, v in facts.case.tracks if v != ENTRY and turn[u] > turn[v]]

    return losing(stranded)


def _by_number(sign: int) -> Callable[[Facts], dict[int, int]]:
    return lambda facts: {mine: sign * mine for mine in range(facts.mines)}


def _by_track(sign: int) -> Callable[[Facts], dict[int, int]]:
    return lambda facts: {mine: sign * at for at, (mine, _) in enumerate(facts.case.tracks)}


def _dangers_in_order(sign: int) -> Model:
    def stranded(facts: Facts) -> list[int]:
        heads, parents = facts.regions.heads, facts.regions.parents
        return [
            heads[region]
            for region in facts.dangerous
            if parents[region] and sign * heads[region] < sign * heads[parents[region]]
        ]

    return losing(stranded)


def _path_in_order(facts: Facts) -> Answer:
    tracks = tuple((mine, mine - 1) for mine in range(1, facts.mines))
    return solved(facts, regions_of(replace(facts.case, tracks=tracks)))


def _children_past(count: int) -> Choice:
    return lambda facts: [mine for children in facts.children for mine in children[count:]]


def _extra_tracks_into_danger(facts: Facts) -> list[int]:
    return [mine for head in facts.regions.heads[1:] for mine in facts.children[head][1:]]


def _extra_dangers_below_danger(facts: Facts) -> list[int]:
    heads, parents = facts.regions.heads, facts.regions.parents
    return [heads[r] for r in facts.dangerous if parents[r] and parents[r] in parents[:r]]


def _below_danger(facts: Facts) -> list[int]:
    heads, thresholds = facts.regions.heads, facts.case.thresholds
    return [r for r in facts.dangerous if thresholds[facts.parents[heads[r]]] != SAFE]


def _next_to_entry(facts: Facts) -> list[int]:
    return [r for r in facts.dangerous if facts.parents[facts.regions.heads[r]] == ENTRY]


def _far_below_danger(facts: Facts) -> list[int]:
    thresholds = facts.case.thresholds
    return [u for u, v in facts.case.tracks if facts.region_of[v] and thresholds[v] == SAFE]


def _equal_thresholds(facts: Facts) -> list[int]:
    thresholds = facts.regions.thresholds
    return [region for region in facts.dangerous if thresholds[region] in thresholds[:region]]


MISTAKES = (
    Mistake(
        "parents-numbered-first",
        "a track always led to a lower number",
        _handed_up_in_order(_by_number(-1)),
    ),
    Mistake(
        "children-numbered-first",
        "a track always led to a higher number or the entry",
        _handed_up_in_order(_by_number(1)),
    ),
    Mistake(
        "tracks-top-down",
        "the tracks were listed from the entry down",
        _handed_up_in_order(_by_track(-1)),
    ),
    Mistake(
        "tracks-bottom-up",
        "the tracks were listed from the leaves up",
        _handed_up_in_order(_by_track(1)),
    ),
    Mistake(
        "dangers-top-down",
        "dangerous mines were numbered from the entry down",
        _dangers_in_order(1),
        groups=NESTED,
    ),
    Mistake(
        "dangers-bottom-up",
        "dangerous mines were numbered from the leaves up",
        _dangers_in_order(-1),
        groups=NESTED,
    ),
    Mistake("path-in-order", "the mines formed the path 0, 1, 2, ...", _path_in_order),
    Mistake(
        "one-child", "only one track led to a mine", losing(_children_past(1)), groups=BRANCHED
    ),
    Mistake(
        "two-children",
        "at most two tracks led to a mine",
        losing(_children_past(2)),
        groups=BRANCHED,
    ),
    Mistake(
        "one-track-into-danger",
        "only one track led to a dangerous mine",
        losing(_extra_tracks_into_danger),
        groups=BRANCHED,
    ),
    Mistake(
        "dangers-never-fork",
        "only one dangerous mine delivered to another",
        losing(_extra_dangers_below_danger),
        groups=NESTED,
    ),
    Mistake(
        "adjacent-dangers-merged",
        "a dangerous mine directly below another were safe",
        passing(no_gate, _below_danger),
        groups=NESTED,
    ),
    Mistake(
        "danger-at-entry-missed",
        "a dangerous mine next to the entry were safe",
        passing(no_gate, _next_to_entry),
    ),
    Mistake(
        "only-direct-children",
        "a dangerous mine collected only from its neighbours",
        losing(_far_below_danger),
    ),
    Mistake(
        "thresholds-distinct",
        "no two dangerous mines had the same threshold",
        passing(no_gate, _equal_thresholds),
        groups=BRANCHED,
    ),
    Mistake(
        "no-dangerous-leaf",
        "something lay below every dangerous mine",
        failing_if(lambda facts: any(not facts.children[h] for h in facts.regions.heads[1:])),
    ),
    Mistake("always-a-danger", "some mine were dangerous", failing_if(lambda f: not f.dangerous)),
    Mistake("always-a-track", "there were at least two mines", failing_if(lambda f: f.mines == 1)),
    Mistake(
        "always-two-minerals",
        "there were at least two minerals",
        failing_if(lambda facts: len(facts.case.minerals) == 1),
    ),
)
