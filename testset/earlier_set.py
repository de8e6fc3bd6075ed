"""The set that a folder already holds: the recipe that it stands for, and what a build does to it.

A build deletes a file only if the manifest lists it, it still has its hash, and it is not a kept
file, whose content is the setter's. Any other file that has to go is moved aside.
"""

import os
import uuid
from collections.abc import Callable, Collection, Sequence
from pathlib import Path
from typing import NamedTuple

from msgspec.structs import replace

from ..corpora.shipped import SAMPLE_FILE
from ..problem.errors import Error
from ..problem.files import Journal, has_hash, hash_of
from ..problem.parts import POINTS, SAMPLE
from ..problem.stored import tool_version
from ..problem.text import listed
from ..validate.paths import inputs_in
from .manifest import MANIFEST, Manifest, keeping_advice, own_manifest
from .recipe import PartRecipe, Recipe, WrittenSolution
from .set_files import UNSCORED, TestFile, files_in, finish_build, names_of_tests

_SAMPLE_ADVICE = (
    "Every set has the task's own sample. To keep your cases, move the file out of the set, and "
    "name it under `cases` of a public part"
)


class StoredRecipe(NamedTuple):
    """A recipe that builds a set again. Its kept files are named relative to the set."""

    recipe: Recipe
    frozen: Sequence[str] = ()
    """The parts that cannot be generated again, so that it keeps their files."""

    def saved_in(self, home: Path, folder: Path) -> Recipe:
        """Return the recipe as it must read in `home`, if the set is in `folder`."""
        try:
            way = Path(os.path.relpath(folder.resolve(), home.resolve()))
        except ValueError:  # Windows has no way from one drive to another
            way = folder.resolve()
        recipe = self.recipe
        for name, part in self.recipe.parts.items():
            keep = tuple((way / file).as_posix() for file in part.keep)
            recipe = recipe.with_part(name, keep=keep)
        return recipe


def uuid_of(manifest: Manifest | None, files: Sequence[TestFile]) -> uuid.UUID:
    """Return a set's uuid. One that records none has the one that its scored inputs give."""
    if manifest and manifest.recipe.uuid:
        return manifest.recipe.uuid
    hashes = [hash_of(file.input.read_bytes()) for file in files if file.part != SAMPLE]
    return uuid.uuid5(uuid.NAMESPACE_OID, "".join(hashes))


def recorded_recipe(folder: Path, manifest: Manifest, warn: Callable[[str], None]) -> Recipe:
    """Return the manifest's recipe, without what is no longer at hand."""
    recipe = manifest.recipe
    for name, part in manifest.recipe.parts.items():
        keep = tuple(file for file in part.keep if (folder / file).exists())
        recipe = recipe.with_part(name, keep=keep)
    solutions: dict[str, WrittenSolution] = {}
    for name, solution in recipe.solutions.items():
        if isinstance(solution, WrittenSolution) and solution.sources:
            solutions[name] = solution
        else:
            warn(f"Left out the solution {name}: the manifest does not hold its source.")
    return recipe.but(solutions=solutions)


def stored_recipe(folder: Path, warn: Callable[[str], None]) -> StoredRecipe:
    """Return a recipe for the folder as it is now, with its edited points and files."""
    finish_build(folder, warn)
    manifest = own_manifest(folder)
    recipe = Recipe()
    if (folder / SAMPLE_FILE.name).exists() and not _has_the_sample(folder):
        warn(f"The recipe does not give {folder / SAMPLE_FILE.name}. {_SAMPLE_ADVICE}.")
    if manifest:
        recipe = recorded_recipe(folder, manifest, warn)
        for name, points in manifest.edited_points.items():
            recipe = recipe.with_part(name, points=points)
    if manifest and manifest.tool_version == tool_version():
        if not inputs_in(folder):
            return StoredRecipe(recipe)
        made = [f"{file.name}.in" for file in manifest.files]
        gone = [name for name in made if name not in manifest.kept and not (folder / name).exists()]
        if gone:
            warn(f"{folder} has lost {listed(gone)}. The recipe makes such files again.")
        return _with_files_kept(folder, recipe, manifest, can_generate=True)
    return _with_files_kept(folder, recipe.but(corpus=()), manifest, can_generate=False)


def _with_files_kept(
    folder: Path, recipe: Recipe, manifest: Manifest | None, *, can_generate: bool
) -> StoredRecipe:
    """Keep each file that no build made, and all files of a part that would come out otherwise."""
    files = files_in(folder, lambda _: None)
    for file in files:
        if file.part == UNSCORED:
            raise Error(f"the name of {file.input} gives no part; name it like test3 or hidden3-2")
    generated = manifest.hashes.keys() - manifest.kept if manifest else set[str]()
    parts: dict[str, PartRecipe] = {}
    frozen: list[str] = []
    for name in POINTS:
        own = [file.input for file in files if file.part.name == name]
        made = [path for path in own if path.name in generated]
        part = recipe.part(name)
        if not (manifest and can_generate and _is_as_built(folder, manifest, name)):
            part, made = PartRecipe(points=part.points, files=0), []
            if own:
                frozen.append(name)
        keep = tuple(path.relative_to(folder).as_posix() for path in own if path not in made)
        part = replace(part, keep=keep)
        if part != PartRecipe():
            parts[name] = part
    return StoredRecipe(recipe.but(parts=parts, uuid=uuid_of(manifest, files)), frozen)


def _is_as_built(folder: Path, manifest: Manifest, part: str) -> bool:
    """Tell whether none of the part's generated inputs was edited. A missing one is made again."""
    for file in manifest.files:
        path = folder / f"{file.name}.in"
        is_generated = file.part == part and path.name not in manifest.kept
        if is_generated and path.exists() and not manifest.matches(path):
            return False
    return True


def require_only_ours(folder: Path, old: Manifest | None, read: Collection[Path]) -> None:
    """Stop at a test that somebody added or edited, unless the recipe has just read it."""
    adopted: set[str] = set()
    for path in _inside(folder, read):
        adopted.update([path.name, path.with_suffix(".out").name])
    if _has_the_sample(folder):
        adopted.update([SAMPLE_FILE.name, SAMPLE_FILE.with_suffix(".out").name])
    otherwise = "Or move it away; --force moves it aside for you, but takes nothing over"
    for name in names_of_tests(folder):
        path = folder / name
        if name in adopted or (old and old.matches(path)):
            continue
        was_changed = old is not None and name in old.hashes
        fault = "was changed after it was built" if was_changed else "was not made by a build"
        if path.suffix == ".out":
            raise Error(f"{path} {fault}. A set holds only proved answers, so move it away")
        if name == SAMPLE_FILE.name:
            raise Error(f"{path} {fault}. {_SAMPLE_ADVICE}")
        raise Error(f"{path} {fault}. To keep it, {keeping_advice(folder)}. {otherwise}")
    if old is None and not _inside(folder, read):
        for name in sorted(path.name for path in folder.iterdir()):
            if not name.startswith("."):
                raise Error(
                    f"{folder} holds {name}, which no build made; choose a new or empty folder"
                )


def _has_the_sample(folder: Path) -> bool:
    return has_hash(folder / SAMPLE_FILE.name, hash_of(SAMPLE_FILE.read_bytes()))


def require_inputs_stay(folder: Path, new: Manifest, read: Collection[Path]) -> None:
    """Refuse to replace a file that the recipe names, since it would then mean another set."""
    for path in _inside(folder, read):
        if path.suffix == ".in" and not new.matches(path):
            raise Error(
                f"the recipe reads {path}, which this build would replace or remove; "
                f"move it out of {folder}, and name it there"
            )


def _inside(folder: Path, paths: Collection[Path]) -> list[Path]:
    """Return the entries of the folder that these paths are, or lead to."""
    home = folder.resolve()
    names: list[str] = []
    for path in paths:
        for place in (path.parent.resolve() / path.name, path.resolve()):
            if place.parent == home:
                names.append(place.name)
    return [folder / name for name in dict.fromkeys(names)]


def journal_for(folder: Path, old: Manifest | None, new: Manifest, *, force: bool) -> Journal:
    ours: dict[str, str] = {}
    if old is not None:
        for name, digest in old.hashes.items():
            if name not in old.kept or (name in new.kept and new.hashes[name] == digest):
                ours[name] = digest
        # The manifest may be the only record of seeds, and under --force of cases and solutions.
        keeps_its_seeds = set(old.earlier_seeds) <= set(new.earlier_seeds)
        is_same = own_manifest(folder) == old  # it may have been edited during the build
        if old.is_as_written and is_same and keeps_its_seeds and not force:
            ours[MANIFEST] = hash_of((folder / MANIFEST).read_bytes())
    return Journal(ours, leaving=names_of_tests(folder), record=MANIFEST)
