"""The manifest: the recipe that a set was built by, and the hash of each of its files.

It is a record, and no source of truth: a build with a recipe takes from it only the seed, the
uuid and edited points, and only where the recipe names none. A manifest of an earlier release is
converted as it is loaded, so no other module knows of those.
"""

import shlex
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, TypeAlias

import msgspec

from ..extremes.extreme import Scope
from ..problem.errors import Error, printable
from ..problem.files import free_name, has_hash, hash_of, is_plain_relative
from ..problem.parts import POINTS, SAMPLE, Part, scored_parts
from ..problem.stored import (
    ForeignJsonError,
    dump_json,
    has_own_hash,
    load_json,
    tool_version,
    with_own_hash,
)
from .recipe import Recipe, RecipeError, WrittenSolution, fields_of, recipe_from

MANIFEST = "manifest.json"

Failures: TypeAlias = Mapping[str, str]
"""The verdict of a solution on each file that it failed, by the file's stem."""


class ListedFile(msgspec.Struct, frozen=True, kw_only=True):
    name: str
    """The stem of its input and its answers."""
    part: str
    group: int | None = None
    hidden: bool = False
    input_sha256: str
    output_sha256: str
    families: tuple[str, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Manifest:
    """What a set says of itself."""

    recipe: Recipe
    """With text in place of every path, but for the kept files, which it names in the set."""
    points: Mapping[str, int]
    """Those that count. They differ from the recipe's if somebody edited them here."""
    files: Sequence[ListedFile]
    findings: int
    """How many entries of the corpus went into the set."""
    failures: Mapping[str, Failures]
    """For each of the recipe's solutions that is known to have run."""
    earlier_seeds: Sequence[int] = ()
    tool_version: str
    is_as_written: bool = True
    """It still has the hash that we gave it."""

    @property
    def scope(self) -> Scope:
        return self.recipe.scope

    @property
    def parts(self) -> tuple[Part, ...]:
        return SAMPLE, *scored_parts({**POINTS, **self.points})

    @property
    def edited_points(self) -> dict[str, int]:
        planned = self.recipe.points
        return {
            name: points
            for name, points in self.points.items()
            if name in planned and points != planned[name]
        }

    @cached_property
    def hashes(self) -> dict[str, str]:
        """The SHA-256 of each file, by its name."""
        hashes: dict[str, str] = {}
        for file in self.files:
            hashes[f"{file.name}.in"] = file.input_sha256
            hashes[f"{file.name}.out"] = file.output_sha256
        return hashes

    @property
    def kept(self) -> set[str]:
        """The names of the inputs that the setter gave, and that no build can make again."""
        return {name for part in self.recipe.parts.values() for name in part.keep}

    def matches(self, path: Path) -> bool:
        """Tell whether a file is listed, and is as it was built."""
        return has_hash(path, self.hashes.get(path.name))


def listed_file(folder: Path, stem: str, part: Part, families: Sequence[str]) -> ListedFile:
    return ListedFile(
        name=stem,
        part=part.name,
        group=None if part == SAMPLE else part.group.number,
        hidden=part.hidden,
        input_sha256=hash_of((folder / f"{stem}.in").read_bytes()),
        output_sha256=hash_of((folder / f"{stem}.out").read_bytes()),
        families=tuple(families),
    )


def manifest_text(manifest: Manifest) -> str:
    recipe = manifest.recipe
    released_options = {
        "files": recipe.files,
        "max_answer_bits": recipe.max_answer_bits,
        "time_limit": recipe.time_limit,
    }
    verdicts = {
        name: list(dict.fromkeys(failures.values())) for name, failures in manifest.failures.items()
    }
    fields = {
        "tool_version": tool_version(),
        "seed": recipe.seed,
        "options": {**released_options, "findings": manifest.findings},
        "points": manifest.points,
        "files": msgspec.to_builtins(manifest.files),
        "recipe": {"time_limit": recipe.time_limit, "files": recipe.files, **fields_of(recipe)},
        "verdicts": verdicts,
        "failures": manifest.failures,
        "earlier_seeds": manifest.earlier_seeds,
    }
    return dump_json(with_own_hash(fields))


def read_manifest(folder: Path) -> Manifest | None:
    path = folder / MANIFEST
    if not path.exists():
        return None
    fields = load_json(path)
    try:
        manifest = _manifest_from(fields)
    except RecipeError as error:
        raise Error(f"{path} is damaged: {error}") from error
    except (KeyError, TypeError, ValueError, AttributeError, msgspec.ValidationError) as error:
        raise Error(f"{path} is damaged: a field is missing or of the wrong kind") from error
    for name in (*manifest.hashes, *manifest.kept):
        if "/" in name or not is_plain_relative(name):
            raise Error(f"{path} is damaged: a file name is not one that a build writes")
    _require_sound_points(path, manifest)
    return manifest


def _manifest_from(fields: Mapping[str, Any]) -> Manifest:
    # Before 1.3 there was no recipe, only the seed and the options. Those have always counted.
    options = dict(fields["options"])
    findings = int(options.pop("findings", 0))
    options = {name: options[name] for name in options if name in Recipe.__struct_fields__}
    recipe = recipe_from({"seed": fields.get("seed"), **fields.get("recipe", {}), **options})
    files = msgspec.convert(fields["files"], list[ListedFile])
    if "failures" in fields:
        failures = msgspec.convert(fields["failures"], dict[str, dict[str, str]])
    else:
        failures = _failures_of_1_3(recipe, files, fields.get("verdicts", {}))
    return Manifest(
        recipe=recipe,
        points=dict(fields["points"]),
        files=files,
        findings=findings,
        failures=failures,
        earlier_seeds=msgspec.convert(fields.get("earlier_seeds", []), list[int]),
        tool_version=str(fields.get("tool_version")),
        is_as_written=has_own_hash(fields),
    )


def _failures_of_1_3(
    recipe: Recipe, files: Sequence[ListedFile], verdicts: Mapping[str, Sequence[str]]
) -> dict[str, Failures]:
    """Release 1.3.0 kept only the kinds of verdict. Give them to the files that were to be lost.

    A solution whose verdicts contradict its groups gets no entry.
    """
    failures: dict[str, Failures] = {}
    for name, kinds in verdicts.items():
        solution = recipe.solutions.get(name)
        if not isinstance(solution, WrittenSolution):
            continue
        lost = [file.name for file in files if file.group and file.group not in solution.groups]
        if bool(lost) == bool(kinds):
            failures[name] = {stem: kinds[at % len(kinds)] for at, stem in enumerate(lost)}
    return failures


def _require_sound_points(path: Path, manifest: Manifest) -> None:
    scored = [part.name for part in manifest.parts if part != SAMPLE]
    for name, value in manifest.points.items():
        if name not in scored:
            raise Error(f"{path} gives points to '{printable(name, 40)}', which is no scored part")
        if type(value) is not int or value < 0:
            raise Error(f"the points of {name} in {path} must be a whole number, 0 or more")
    for file in manifest.files:
        if file.part != SAMPLE.name and file.part not in manifest.points:
            raise Error(f"{path} lists files of '{printable(file.part, 40)}', but not its points")


def own_manifest(folder: Path) -> Manifest | None:
    """Like `read_manifest`, but somebody else's `manifest.json` counts as none."""
    try:
        return read_manifest(folder)
    except ForeignJsonError as error:
        if b'"format_version"' in (folder / MANIFEST).read_bytes():  # as after a merge conflict
            raise Error(f"the manifest is damaged: {error}") from error
        return None


def limits_of(folder: Path) -> Recipe:
    """Return the recipe whose limits hold for a set. One without a manifest has the defaults."""
    manifest = own_manifest(folder)
    return manifest.recipe if manifest else Recipe()


def keeping_advice(folder: Path) -> str:
    """Say how a file that was added or edited by hand can become part of the set."""
    name = shlex.quote(folder.as_posix())
    new_recipe = free_name(Path("recipe.toml"), "kept")
    return (
        "move it out of the set, and name it under `keep` in your recipe. If you have no recipe, "
        "give the file the name of a part, such as hidden3-2.in, "
        f"run `schneewittchen recipe {name} -o {new_recipe}`, and then "
        f"`schneewittchen build {name} --recipe {new_recipe}`"
    )
