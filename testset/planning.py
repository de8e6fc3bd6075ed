"""Which files a set has, and which findings from a corpus go into each."""

from collections.abc import Sequence
from itertools import count
from typing import NamedTuple, TypeAlias

from ..problem.case import Case
from ..problem.groups import groups_fitting
from ..problem.parts import SCORED_PARTS, Part, file_stem
from ..solve.cuts import answer_by_cuts
from .candidates import repriced

CaseRun: TypeAlias = Sequence[Case]
"""Cases that make a solution fail when they come one after another."""

ROOM = 5
"""How many of a file's cases may come from findings. The rest are needed for the catalogue."""


class Plan(NamedTuple):
    stem: str
    part: Part
    findings: list[CaseRun]


def plan_files(
    files: int, findings: Sequence[CaseRun], used: Sequence[Case], answer_bits: int | None
) -> tuple[list[Plan], int]:
    """The files, and how many findings were left out as too long or too expensive.

    A finding goes as it is into the narrowest group that it fits, which gets one more file if
    it has no room. As no case may repeat, the other parts get it with one price changed.
    """
    plans = {
        part: [Plan(file_stem(part, number + 1), part, []) for number in range(files)]
        for part in SCORED_PARTS
    }
    usable = [f for f in findings if len(f) <= ROOM and _cheap_enough(f, answer_bits)]
    seen = set(used)
    for finding in usable:
        parts = _parts_fitting(finding)
        own = [plan for part in parts if part.group == parts[0].group for plan in plans[part]]
        if (plan := _with_room(own, finding)) is None:
            plan = Plan(file_stem(parts[0], len(plans[parts[0]]) + 1), parts[0], [])
            plans[parts[0]].append(plan)
        plan.findings.append(_unseen(finding, seen))
    for finding in usable:
        for part in _parts_fitting(finding):
            has_it = any(finding in plan.findings for plan in plans[part])
            if not has_it and (plan := _with_room(plans[part], finding)):
                copy = _unseen(finding, seen)
                plan.findings.extend([copy] if _cheap_enough(copy, answer_bits) else [])
    return [plan for part in SCORED_PARTS for plan in plans[part]], len(findings) - len(usable)


def _cheap_enough(finding: CaseRun, bits: int | None) -> bool:
    return bits is None or all((answer_by_cuts(case) or 0) >> bits == 0 for case in finding)


def _parts_fitting(finding: CaseRun) -> list[Part]:
    groups = groups_fitting(finding)
    return [part for part in SCORED_PARTS if part.group in groups]


def _with_room(plans: list[Plan], finding: CaseRun) -> Plan | None:
    roomy = (plan for plan in plans if sum(map(len, plan.findings)) + len(finding) <= ROOM)
    return next(roomy, None)


def _unseen(finding: CaseRun, seen: set[Case]) -> CaseRun:
    cases: list[Case] = []
    for case in finding:
        variants = (repriced(case, step) for step in count())
        cases.append(next(variant for variant in variants if variant not in seen))
        seen.add(cases[-1])
    return finding if cases == list(finding) else cases
