"""Building over an existing set: the recipe that it stands for, what is kept, and what changes."""

import uuid
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, Literal, NamedTuple

from ..gen.dice import fresh_seed
from ..problem.errors import Error
from ..problem.parts import POINTS, SAMPLE
from ..problem.stored import tool_version
from ..validate.paths import inputs_in
from .manifest import MANIFEST, Manifest, hash_of, own_manifest, read_manifest
from .recipe import Kept, PartRecipe, Recipe
from .recipe_reading import recipe_from
from .set_files import UNSCORED, TestFile, files_in


class Stored(NamedTuple):
    """The recipe that builds a set again."""

    recipe: Recipe
    frozen: Sequence[str] = ()
    """The parts that cannot be generated again, so that it keeps their files."""


class Settled(NamedTuple):
    """A recipe that has its seed, and what the build takes over from the folder's earlier set."""

    recipe: Recipe
    seed: int
    edited_points: dict[str, int]
    earlier_seeds: Sequence[int] = ()
    """Those that a drawn seed has replaced."""
    adopted: Sequence[Path] = ()
    """Kept files that lie in the folder itself."""


class Change(NamedTuple):
    subject: Literal["seed", "time_limit", "max_answer_bits", "points", "file", "cases", "other"]
    name: str
    """Of the part or the file, if it is about one."""
    old: object
    new: object


def uuid_of(manifest: Manifest | None, files: Sequence[TestFile]) -> str:
    """A set without a recorded one has the one that its scored inputs give."""
    if manifest and "uuid" in manifest.recipe:
        return str(manifest.recipe["uuid"])
    hashes = (hash_of(file.input) for file in files if file.part != SAMPLE)
    return str(uuid.uuid5(uuid.NAMESPACE_OID, "".join(hashes)))


def recorded_recipe(folder: Path, manifest: Manifest) -> Recipe:
    """As it was when the set was built, less the kept files that are gone since."""
    fields: dict[str, Any] = dict(manifest.recipe)
    try:
        fields["parts"] = {
            name: {**part, "keep": [x for x in part.get("keep", ()) if (folder / x).exists()]}
            for name, part in fields.get("parts", {}).items()
        }
        return recipe_from(fields, folder)
    except (Error, AttributeError, TypeError) as error:
        raise Error(f"the recipe in {folder / MANIFEST} is damaged: {error}") from error


def stored_recipe(folder: Path) -> Stored:
    """It also keeps the files that were added or edited by hand, and takes edited points."""
    manifest = own_manifest(folder)
    recipe = recorded_recipe(folder, manifest) if manifest else Recipe()
    is_current = manifest is not None and manifest.tool_version == tool_version()
    if manifest and is_current and not inputs_in(folder):
        return Stored(_with_points(recipe, manifest))
    files, listed = files_in(folder, lambda _: None), manifest.hashes if manifest else {}
    if strays := [file.input for file in files if file.part == UNSCORED]:
        raise Error(f"the name of {strays[0]} gives no part; name it like test3 or hidden3-2")
    parts, frozen = dict[str, PartRecipe](), list[str]()
    for name in POINTS:
        own, part = [x.input for x in files if x.part.name == name], recipe.part(name)
        kept = {each.path.name for each in part.keep}
        made = [path for path in own if path.name in listed and path.name not in kept]
        if not (manifest and is_current and all(map(manifest.matches, made))):
            part, made = PartRecipe(points=part.points, files=0), []
            frozen += [name] if own else []
        keep = [Kept(path, path.read_bytes()) for path in own if path not in made]
        parts[name] = replace(part, keep=keep)
    corpus = recipe.corpus if is_current else ()
    recipe = replace(recipe, parts=parts, corpus=corpus, uuid=uuid_of(manifest, files))
    return Stored(_with_points(recipe, manifest) if manifest else recipe, frozen)


def _with_points(recipe: Recipe, manifest: Manifest) -> Recipe:
    edits = _edited_points(manifest).items()
    return recipe.with_parts({name: replace(recipe.part(name), points=x) for name, x in edits})


def _edited_points(manifest: Manifest) -> dict[str, int]:
    parts: Mapping[str, Any] = manifest.recipe.get("parts", {})
    return {
        part.name: part.points
        for part in manifest.parts
        if part.name in POINTS
        and part.points != parts.get(part.name, {}).get("points", POINTS[part.name])
    }


def settled(
    folder: Path,
    recipe: Recipe | None,
    flags: Mapping[str, Any],
    *,
    goes_on: bool = False,
    afresh: bool = False,
) -> Settled:
    """The recipe to build by. `flags` override its keys.

    What it leaves open is taken from the folder's set, unless `afresh`: the seed, the problem's
    identity, found cases and edited points. Without a recipe, a set keeps its parts and solutions.
    It keeps everything if the build `goes_on` from it, or if only its manifest is left.
    """
    manifest = None if afresh or not folder.is_dir() else own_manifest(folder)
    old = recorded_recipe(folder, manifest) if manifest else Recipe()
    has_files = folder.is_dir() and bool(inputs_in(folder))
    keeps_seed = recipe is not None or goes_on or not has_files
    if recipe is None and (goes_on and has_files and not afresh):
        recipe = stored_recipe(folder).recipe
    elif recipe is None:
        recipe = Recipe(parts=old.parts, solutions=old.solutions) if has_files else old
    recipe = replace(recipe, **flags).with_parts(
        {name: recipe.part(name).with_found(x.found) for name, x in old.parts.items() if x.found}
    )
    seed, earlier = recipe.seed, list(manifest.earlier_seeds if manifest else ())
    if seed is None and (seed := old.seed if keeps_seed else None) is None:
        seed = fresh_seed()
        earlier += [] if old.seed is None else [old.seed]
    identity = recipe.uuid or old.uuid
    if manifest and has_files and not identity:
        identity = uuid_of(manifest, files_in(folder, lambda _: None))
    identity = identity or str(uuid.uuid5(uuid.NAMESPACE_OID, f"schneewittchen {seed}"))
    edits = _edited_points(manifest) if manifest else {}
    kept = (each.path for part in recipe.parts.values() for each in part.keep)
    return Settled(
        recipe=replace(recipe, seed=seed, uuid=identity),
        seed=seed,
        edited_points={
            name: points
            for name, points in edits.items()
            if recipe.part(name).points in (None, old.part(name).points)
        },
        earlier_seeds=earlier,
        adopted=[path for path in kept if path.parent.resolve() == folder.resolve()],
    )


def only_copies_lost(folder: Path, recipe: Recipe, home: Path) -> list[Path]:
    """The set's kept files that the recipe drops, and of which `home` holds no other copy."""
    manifest = own_manifest(folder) if folder.is_dir() else None
    old = recorded_recipe(folder, manifest) if manifest else Recipe()
    staying = {each.data for part in recipe.parts.values() for each in part.keep}

    def has_copy(kept: Kept) -> bool:
        others = (x for x in home.rglob("*.in") if x.is_file() and not x.samefile(kept.path))
        return any(
            x.stat().st_size == len(kept.data) and x.read_bytes() == kept.data for x in others
        )

    dropped = (x for part in old.parts.values() for x in part.keep if x.data not in staying)
    return [kept.path for kept in dropped if not has_copy(kept)]


def changes(folder: Path, draft: Path) -> Iterator[Change]:
    """How the set in `draft` differs from what lies in `folder`. None stands for "not there"."""
    old, new = own_manifest(folder) if folder.is_dir() else None, read_manifest(draft)
    assert new
    if old is None:
        yield Change("file", MANIFEST, None, "")
    else:
        yield from _changed_settings(old, new)
    present = {path.name for x in ("in", "out") for path in folder.glob(f"[!.]*.{x}")}
    for name in (*new.hashes, *sorted(present - new.hashes.keys())):
        if name not in present or name not in new.hashes or not new.matches(folder / name):
            yield Change("file", name, "" if name in present else None, new.hashes.get(name))
        elif old and old.hashes.get(name) != new.hashes[name]:
            yield Change("other", f"the hash of {name}", None, None)


def _changed_settings(old: Manifest, new: Manifest) -> Iterator[Change]:
    def own_cases(manifest: Manifest, part: str) -> int:
        fields = manifest.recipe.get("parts", {}).get(part, {})
        return len({*fields.get("cases", ()), *fields.get("found", ())})

    points = {part.name: part.points for part in old.parts}
    pairs = [
        Change("seed", "", old.recipe.get("seed"), new.recipe.get("seed")),
        Change("time_limit", "", old.scope.time_s, new.scope.time_s),
        Change("max_answer_bits", "", old.scope.answer_bits, new.scope.answer_bits),
        *(Change("points", x.name, points.get(x.name), x.points) for x in new.parts),
        *(Change("cases", x, own_cases(old, x), own_cases(new, x)) for x in POINTS),
        Change("cases", "the corpus", old.findings, new.findings),
        Change("other", "the solutions", old.recipe.get("solutions"), new.recipe.get("solutions")),
    ]
    return (change for change in pairs if change.old != change.new)
