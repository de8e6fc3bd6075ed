"""Making one file of a set: its cases, their proved answers, and how strong it is."""

from collections.abc import Sequence
from typing import NamedTuple

from ..extremes.extreme import Scope
from ..extremes.listing import extremes_of
from ..extremes.workload import WHOLE_BUDGET, shares_in
from ..gen.dice import Dice
from ..problem.case import Answer
from ..problem.groups import Group
from ..problem.text import format_cases
from ..selection.candidates import Candidate
from ..selection.choosing import choose
from ..selection.filling import loss_of
from ..selection.measuring import FileStrength, measure
from ..selection.purposes import sole_hits
from ..selection.targets import is_major, targets_of
from ..solve.answers import agreed_answers
from ..validate.reading import parse
from .planning import Plan

_TOLERATED_SHARE = WHOLE_BUDGET * 5 // 4
"""Given cases may take a file this far past its time budget without a warning, since the budget
leaves a solution room to spare."""


class MadeFile(NamedTuple):
    families: list[str]
    strength: FileStrength
    lost: Sequence[str] = ()
    """The mistakes, guesses and vital extremes that it would hit without its given cases."""
    is_too_slow: bool = False
    """Its given cases make it more work than the time limit is likely to allow."""


def batches(plans: Sequence[Plan]) -> list[list[Plan]]:
    """Divide a part's files into those that are chosen together."""
    return [[plan] for plan in plans]


def make_batch(
    seed: int, scope: Scope, batch: Sequence[Plan]
) -> list[tuple[bytes, list[Answer], MadeFile]]:
    """Make the files of a batch: the bytes of each, its proved answers and its strength."""
    return [make_file(seed, scope, plan) for plan in batch]


def make_file(seed: int, scope: Scope, plan: Plan) -> tuple[bytes, list[Answer], MadeFile]:
    group = plan.part.group
    blocks = [[Candidate(case, given.origin) for case in given.cases] for given in plan.given]
    built = choose(Dice(seed, "build", plan.stem), group, scope) if plan.is_generated else []
    if plan.kept:
        blocks = [[Candidate(case, "kept") for case in parse(plan.kept.data)]]
    cases = _merged(built, blocks, group, scope) if built else [x for y in blocks for x in y]
    data = format_cases([candidate.facts.case for candidate in cases]).encode()
    # The answers are proved for what a reader gets from the very bytes that are written.
    answers = agreed_answers(parse(data, group=group.number, lenient=False, name=plan.stem))
    made = MadeFile([x.family for x in cases], measure(plan.stem, plan.part, cases, scope))
    if blocks:
        shares = (shares_in(group, x.facts.case, x.facts.regions, scope.time_s) for x in cases)
        made = made._replace(
            is_too_slow=max(map(sum, zip(*shares, strict=True))) > _TOLERATED_SHARE
        )
    if blocks and built:
        before = _hits(measure(plan.stem, plan.part, built, scope), scope)
        made = made._replace(lost=sorted(before - _hits(made.strength, scope)))
    return data, answers, made


def _hits(file: FileStrength, scope: Scope) -> set[str]:
    vital = {each.name for each in extremes_of(file.part.group, scope) if each.is_vital}
    caught = {name for name, count in file.catches.items() if count}
    return caught | file.refuted | (vital & file.decisive)


def _merged(
    built: Sequence[Candidate], blocks: Sequence[Sequence[Candidate]], group: Group, scope: Scope
) -> list[Candidate]:
    """The given cases take the places of the least needed ones. All others stay where they are."""
    given = [case for block in blocks for case in block]
    places: dict[Candidate, Sequence[Candidate]] = {case: [case] for case in built}
    major, staying = list(filter(is_major, targets_of(group, scope))), list(built)
    repeated = {case.facts.case for case in given}
    for block in blocks:
        for at in range(len(block)):
            sole = sole_hits([*staying, *given], major)
            gone = min(staying, key=lambda x, y=sole: (x.facts.case not in repeated, loss_of(y[x])))
            staying.remove(gone)
            places[gone] = () if at else block
    return [case for block in places.values() for case in block]
