"""Making the files of a set: their cases, their proved answers, and how strong they are."""

from collections.abc import Sequence
from typing import NamedTuple

from ..extremes.extreme import Scope
from ..extremes.listing import extremes_of
from ..extremes.workload import WHOLE_BUDGET, shares_in
from ..gen.dice import Dice
from ..problem.case import Answer
from ..problem.groups import Group
from ..problem.text import format_cases
from ..selection.builder import choose
from ..selection.candidates import Candidate
from ..selection.file_draft import least_needed_first
from ..selection.measuring import FileStrength, measure
from ..selection.targets import targets_of
from ..solve.answers import agreed_answers
from ..validate.reading import parse
from .planning import Plan

_CHOSEN_TOGETHER = 2
"""The generated files of a part are chosen in pairs. A third file would find little that two lack,
and pairs that know nothing of each other can be made on all cores at once."""
_TOLERATED_SHARE = WHOLE_BUDGET * 5 // 4
"""Given cases may take a file this far past its time budget without a warning, since the budget
leaves a solution room to spare."""


class MadeFile(NamedTuple):
    families: list[str]
    strength: FileStrength
    lost: Sequence[str] = ()
    """The mistakes, guesses and vital extremes that its given cases cost the part."""
    is_too_slow: bool = False
    """Its given cases make it more work than the time limit is likely to allow.

    This is never said of a kept file, which the setter has chosen as a whole.
    """


def batches(plans: Sequence[Plan]) -> list[list[Plan]]:
    """Divide a part's files into those that are chosen together."""
    generated = [plan for plan in plans if plan.is_generated]
    divided: list[list[Plan]] = []
    for start in range(0, len(generated), _CHOSEN_TOGETHER):
        divided.append(generated[start : start + _CHOSEN_TOGETHER])
    return divided + [[plan] for plan in plans if not plan.is_generated]


def make_batch(
    seed: int, scope: Scope, batch: Sequence[Plan]
) -> list[tuple[bytes, list[Answer], MadeFile]]:
    """Make the files of a batch: the bytes of each, its proved answers and its strength.

    A file is chosen in view of the cases that were generated for those before it. So it depends
    neither on a later file, nor on the cases that the setter gives to another.
    """
    files: list[tuple[bytes, list[Answer], MadeFile]] = []
    earlier: list[Candidate] = []
    for plan in batch:
        built: list[Candidate] = []
        if plan.is_generated:
            built = choose(Dice(seed, "build", plan.stem), plan.part, scope, earlier)
        files.append(_make_file(scope, plan, built, earlier))
        earlier = [*earlier, *built]
    return files


def _make_file(
    scope: Scope, plan: Plan, built: list[Candidate], earlier: Sequence[Candidate]
) -> tuple[bytes, list[Answer], MadeFile]:
    group = plan.part.group
    blocks: list[list[Candidate]] = []
    for given in plan.given:
        blocks.append([Candidate(case, given.origin) for case in given.cases])
    if plan.kept:
        cases = [Candidate(case, "kept") for case in parse(plan.kept.data)]
    elif built:
        cases = _merged(built, blocks, earlier, group, scope)
    else:
        cases = [case for block in blocks for case in block]
    data = format_cases([candidate.facts.case for candidate in cases]).encode()
    # The answers are proved for what a reader gets from the very bytes that are written.
    answers = agreed_answers(parse(data, group=group.number, lenient=False, name=plan.stem))
    strength = measure(plan.stem, plan.part, cases, scope)
    strength = strength._replace(is_generated=plan.is_generated)
    lost: list[str] = []
    if blocks and built:
        before = _hits(measure(plan.stem, plan.part, [*earlier, *built], scope), scope)
        after = _hits(measure(plan.stem, plan.part, [*earlier, *cases], scope), scope)
        lost = sorted(before - after)
    is_too_slow = bool(blocks) and _share_of(cases, group, scope) > _TOLERATED_SHARE
    return data, answers, MadeFile([case.family for case in cases], strength, lost, is_too_slow)


def _share_of(cases: Sequence[Candidate], group: Group, scope: Scope) -> int:
    """Return the share of a file's budget that the cases take, for the slowest formulation."""
    shares = [shares_in(group, case.facts.case, case.facts.regions, scope.time_s) for case in cases]
    return max(map(sum, zip(*shares, strict=True)))


def _hits(file: FileStrength, scope: Scope) -> set[str]:
    """Name the mistakes, guesses and vital extremes that a file hits."""
    extremes = extremes_of(file.part.group, scope)
    vital = {extreme.name for extreme in extremes if extreme.is_vital}
    caught = {name for name, count in file.catches.items() if count}
    return caught | file.refuted | (vital & file.decisive)


def _merged(
    built: Sequence[Candidate],
    blocks: Sequence[Sequence[Candidate]],
    earlier: Sequence[Candidate],
    group: Group,
    scope: Scope,
) -> list[Candidate]:
    """Put the given cases in the places of the least needed ones. All others stay where they are.

    A generated case that equals a given one gives way first. The cases of a block stay together.
    """
    given = [case for block in blocks for case in block]
    repeated = {case.facts.case for case in given}
    places: dict[Candidate, Sequence[Candidate]] = {case: [case] for case in built}
    staying = list(built)
    for block in blocks:
        for position in range(len(block)):
            ranked = least_needed_first(staying, [*given, *earlier], targets_of(group, scope))
            gone = min(ranked, key=lambda case: case.facts.case not in repeated)
            staying.remove(gone)
            places[gone] = block if position == 0 else ()
    return [case for block in places.values() for case in block]
