"""Which files a set has, and which given cases go into each.

A part's plan rests on its own entry in the recipe and on the corpus. So a change to one part
leaves the files of all others as they were.
"""

from collections.abc import Collection, Sequence
from typing import Literal, NamedTuple

from ..corpora.entries import Entry
from ..gen.space import Space
from ..problem.errors import Error
from ..problem.groups import groups_fitting
from ..problem.limits import CASES
from ..problem.parts import SCORED_PARTS, Part, file_stem, part_of
from ..problem.text import counted
from ..selection.candidates import repriced
from .ingredients import CaseRun, Ingredients, Kept

ROOM = 5
"""The most cases of a generated file that give way to a corpus. Its further findings get a file of
their own, as all found cases do, so that they do not crowd out what the catalogue needs."""


class Given(NamedTuple):
    cases: CaseRun
    origin: Literal["sample", "own", "found", "corpus"]


class Plan(NamedTuple):
    stem: str
    part: Part
    given: tuple[Given, ...] = ()
    is_generated: bool = False
    """If not, it holds only the given cases, or is a kept file."""
    kept: Kept | None = None


Fate = Literal["unchanged", "repriced", "too-dear", "secret", "only-kept-files"]


class Placing(NamedTuple):
    """What becomes of an entry of the corpus in a part whose group allows it."""

    entry: str
    part: str
    fate: Fate
    cases: CaseRun = ()
    """What the part gets, if anything."""


def plan_part(
    ingredients: Ingredients, part: Part, secret: Collection[int] = ()
) -> tuple[list[Plan], list[Placing]]:
    """Plan a part's files. `secret` has the hashes of the cases that no public file may get."""
    inputs = ingredients.part(part.name)
    generated = ingredients.recipe.files_of(part.name)
    files = _with_own_cases(part, inputs.cases, generated)
    placings = [
        _placing(entry, part, ingredients, secret)
        for entry in ingredients.corpus
        if part.group in groups_fitting(entry.cases)
    ]
    for cases in inputs.found:
        _add_finding(files, Given(cases, "found"), generated)
    for placing in placings:
        if placing.cases:
            _add_finding(files, Given(placing.cases, "corpus"), generated)
    return _named(part, files, generated, inputs.keep), placings


def _size(file: Sequence[Given]) -> int:
    return sum(len(given.cases) for given in file)


def _with_own_cases(part: Part, own: Sequence[CaseRun], generated: int) -> list[list[Given]]:
    """Deal the setter's cases out to the generated files, or to one file if there are none."""
    files: list[list[Given]] = [[] for _ in range(generated)]
    if own and not files:
        files.append([])
    for cases in own:
        emptiest = min(files, key=_size)
        if _size(emptiest) + len(cases) > CASES.high:
            raise Error(
                f"parts.{part.name}.cases: {sum(map(len, own))} cases do not fit into "
                f"{counted(len(files), 'file')} of {CASES.high}; raise parts.{part.name}.files"
            )
        emptiest.append(Given(cases, "own"))
    return files


def _add_finding(files: list[list[Given]], finding: Given, generated: int) -> None:
    """Put a finding into the first file that has room for it, or else into a new one."""
    for index, file in enumerate(files):
        if _size([*file, finding]) > CASES.high:
            continue
        of_corpus = [given for given in (*file, finding) if given.origin == "corpus"]
        may_replace_cases = finding.origin == "corpus" and _size(of_corpus) <= ROOM
        if index >= generated or may_replace_cases:
            file.append(finding)
            return
    files.append([finding])


def _placing(
    entry: Entry, part: Part, ingredients: Ingredients, secret: Collection[int]
) -> Placing:
    """Give a finding to a part as it is, unless a public and a hidden part would then share it."""
    space = Space(part.group, ingredients.recipe.max_answer_bits)
    if _has_only_kept_files(ingredients, part):
        return Placing(entry.name, part.name, "only-kept-files")
    if not part.hidden and (entry.is_hidden or any(hash(case) in secret for case in entry.cases)):
        return Placing(entry.name, part.name, "secret")
    if not all(map(space.holds, entry.cases)):
        return Placing(entry.name, part.name, "too-dear")
    if not part.hidden or not _goes_public(entry, ingredients):
        return Placing(entry.name, part.name, "unchanged", entry.cases)
    copy = tuple(repriced(case, 1) for case in entry.cases)
    if not all(map(space.holds, copy)):
        return Placing(entry.name, part.name, "too-dear")
    return Placing(entry.name, part.name, "repriced", copy)


def _has_only_kept_files(ingredients: Ingredients, part: Part) -> bool:
    return ingredients.recipe.files_of(part.name) == 0 and bool(ingredients.part(part.name).keep)


def _goes_public(entry: Entry, ingredients: Ingredients) -> bool:
    groups = groups_fitting(entry.cases)
    public = [part for part in SCORED_PARTS if part.group in groups and not part.hidden]
    is_taken = any(not _has_only_kept_files(ingredients, part) for part in public)
    return is_taken and not entry.is_hidden


def _named(
    part: Part, files: Sequence[Sequence[Given]], generated: int, keep: Sequence[Kept]
) -> list[Plan]:
    """Name the files. A kept file keeps its name if that is one of the part's, and free."""
    plans: dict[str, Plan] = {}

    def free_stem() -> str:
        number = 1
        while file_stem(part, number) in plans:
            number += 1
        return file_stem(part, number)

    for index in range(generated):
        stem = file_stem(part, index + 1)
        plans[stem] = Plan(stem, part, tuple(files[index]), is_generated=True)
    renamed: list[Kept] = []
    for kept in keep:
        stem = kept.path.stem
        if part_of(stem, [part]) and stem not in plans:
            plans[stem] = Plan(stem, part, kept=kept)
        else:
            renamed.append(kept)
    for kept in renamed:
        stem = free_stem()
        plans[stem] = Plan(stem, part, kept=kept)
    for given in files[generated:]:
        stem = free_stem()
        plans[stem] = Plan(stem, part, tuple(given))
    return sorted(plans.values(), key=lambda plan: (len(plan.stem), plan.stem))
