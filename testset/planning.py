"""Which files a set has, and which given cases go into each.

A part's plan rests on its own entry in the recipe and on the corpus, never on another part.
"""

from collections.abc import Collection, Iterator, Sequence
from itertools import count
from typing import Literal, NamedTuple

from ..corpora.entries import Entry
from ..gen.space import Space
from ..problem.errors import Error
from ..problem.groups import groups_fitting
from ..problem.limits import CASES
from ..problem.parts import SCORED_PARTS, Part, file_stem, part_of
from ..problem.text import counted
from ..selection.candidates import repriced
from .recipe import CaseRun, Kept, Recipe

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


class LeftOut(NamedTuple):
    """An entry of the corpus that does not go into some parts, though their groups allow it."""

    name: str
    reason: Literal["too-dear", "hidden"]
    parts: list[str]


def plan_part(
    recipe: Recipe, part: Part, secret: Collection[int] = ()
) -> tuple[list[Plan], list[LeftOut]]:
    """`secret` has the hashes of the hidden files' cases, which no public file may get."""
    own, generated = recipe.part(part.name), recipe.files_of(part.name)
    files = [list[Given]() for _ in range(generated)]
    for cases in own.cases:
        emptiest = min(files, key=_size, default=None)
        if emptiest is None and cases:
            files.append(emptiest := [])
        if emptiest is None or _size(emptiest) + len(cases) > CASES.high:
            raise Error(
                f"parts.{part.name}.cases: {sum(map(len, own.cases))} cases do not fit into "
                f"{counted(len(files), 'file')} of {CASES.high}; raise parts.{part.name}.files"
            )
        emptiest.append(Given(cases, "own"))
    copies = [_copy_for(entry, part, recipe, secret) for entry in recipe.corpus]
    findings = [*(Given(cases, "found") for cases in own.found), *copies]
    for given in (each for each in findings if isinstance(each, Given)):
        roomy = (x for at, x in enumerate(files) if _has_room(x, given, at < generated))
        if (file := next(roomy, None)) is None:
            files.append(file := [])
        file.append(given)
    return _named(part, files, generated, own.keep), [x for x in copies if isinstance(x, LeftOut)]


def _size(file: Sequence[Given]) -> int:
    return sum(len(given.cases) for given in file)


def _has_room(file: Sequence[Given], given: Given, is_generated: bool) -> bool:
    findings = [each for each in (*file, given) if each.origin == "corpus"]
    may_replace = given.origin == "corpus" and _size(findings) <= ROOM
    return _size([*file, given]) <= CASES.high and (may_replace or not is_generated)


def _copy_for(
    entry: Entry, part: Part, recipe: Recipe, secret: Collection[int]
) -> Given | LeftOut | None:
    """The first part that may have it gets it as it is, and the others with one price changed."""
    groups = groups_fitting(entry.cases)
    if part.group not in groups:
        return None
    if not part.hidden and (entry.is_hidden or any(hash(x) in secret for x in entry.cases)):
        return LeftOut(entry.name, "hidden", [part.name])
    fitting = [x.name for x in SCORED_PARTS if x.group in groups and x.hidden >= entry.is_hidden]
    step, space = fitting.index(part.name), Space(part.group, recipe.max_answer_bits)
    if not all(map(space.holds, entry.cases)):
        return LeftOut(entry.name, "too-dear", [part.name])
    copy = tuple(repriced(case, step) for case in entry.cases)
    return Given(copy if all(map(space.holds, copy)) else entry.cases, "corpus")


def _named(
    part: Part, files: Sequence[Sequence[Given]], generated: int, keep: Sequence[Kept]
) -> list[Plan]:
    """A kept file keeps its name if that is one of the part's, and free."""
    stems: Iterator[str] = (file_stem(part, number) for number in count(1))
    plans = {
        stem: Plan(stem, part, tuple(given), is_generated=True)
        for given, stem in zip(files[:generated], stems, strict=False)
    }
    free = (stem for stem in stems if stem not in plans)
    renamed: list[Kept] = []
    for kept in keep:
        if part_of(stem := kept.path.stem, [part]) and stem not in plans:
            plans[stem] = Plan(stem, part, kept=kept)
        else:
            renamed.append(kept)
    plans |= {stem: Plan(stem, part, kept=x) for x, stem in zip(renamed, free, strict=False)}
    plans |= {y: Plan(y, part, tuple(x)) for x, y in zip(files[generated:], free, strict=False)}
    return sorted(plans.values(), key=lambda plan: (len(plan.stem), plan.stem))
