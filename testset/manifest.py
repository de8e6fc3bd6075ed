"""The manifest: how a set was made, and the hash of each of its files."""

import shlex
from collections.abc import Mapping, Sequence
from hashlib import file_digest, sha256
from math import inf
from pathlib import Path
from typing import Any, NamedTuple

from ..extremes.extreme import Scope
from ..problem.errors import Error, printable
from ..problem.limits import DEFAULT_TIME_S
from ..problem.parts import POINTS, SAMPLE, Part, scored_parts
from ..problem.stored import ForeignJsonError, dump_json, load_json, tool_version

MANIFEST = "manifest.json"


class Manifest(NamedTuple):
    """What a set says of itself."""

    hashes: dict[str, str]
    """The SHA-256 of each file, by its name."""
    scope: Scope
    parts: tuple[Part, ...]
    """The sample and the scored parts, with the points that this set was built for."""
    tool_version: str
    recipe: Mapping[str, Any]
    """The fields of the recipe. For a set that records none, its seed and options."""
    findings: int
    verdicts: Mapping[str, Sequence[str]]
    """Those that each of the recipe's solutions got on the files that it failed."""
    earlier_seeds: Sequence[int]

    def matches(self, path: Path) -> bool:
        """Whether a listed file is as it was built, apart from line ends that Git has changed."""
        data = path.read_bytes().replace(b"\r\n", b"\n")
        return self.hashes[path.name] in (hash_of(path), sha256(data).hexdigest())


def hash_of(path: Path) -> str:
    with path.open("rb") as file:
        return file_digest(file, "sha256").hexdigest()


def file_entry(folder: Path, stem: str, part: Part, families: Sequence[str]) -> dict[str, object]:
    return {
        "name": stem,
        "part": part.name,
        "group": None if part == SAMPLE else part.group.number,
        "hidden": part.hidden,
        "input_sha256": hash_of(folder / f"{stem}.in"),
        "output_sha256": hash_of(folder / f"{stem}.out"),
        "families": list(families),
    }


def manifest_text(fields: Mapping[str, object]) -> str:
    return dump_json({"tool_version": tool_version(), **fields})


def read_manifest(folder: Path) -> Manifest | None:
    path = folder / MANIFEST
    if not path.exists():
        return None
    fields = load_json(path)
    try:
        hashes = {
            f"{entry['name']}.{suffix}": str(entry[key])
            for entry in fields["files"]
            for suffix, key in (("in", "input_sha256"), ("out", "output_sha256"))
        }
        bits = fields["options"]["max_answer_bits"]
        time_s = fields["options"].get("time_limit", DEFAULT_TIME_S)
        parts = _parts_of(path, fields["points"], [entry["part"] for entry in fields["files"]])
        options = {"seed": fields.get("seed"), "time_limit": time_s, "max_answer_bits": bits}
        recipe = dict(fields.get("recipe", options | {"files": fields["options"].get("files")}))
        findings = int(fields["options"].get("findings", 0))
        verdicts, earlier = dict(fields.get("verdicts", {})), list(fields.get("earlier_seeds", ()))
    except (KeyError, TypeError, ValueError, AttributeError) as error:
        raise Error(f"{path} is damaged: a field is missing or of the wrong kind") from error
    is_time = isinstance(time_s, int | float) and 0 < time_s < inf
    if any(Path(x).name != x for x in hashes) or not isinstance(bits, int | None) or not is_time:
        raise Error(f"{path} is damaged: a file name or option is not one that a build writes")
    scope, version = Scope(bits, float(time_s)), str(fields.get("tool_version"))
    return Manifest(hashes, scope, parts, version, recipe, findings, verdicts, earlier)


def _parts_of(path: Path, points: Mapping[str, int], listed: Sequence[str]) -> tuple[Part, ...]:
    """`listed` names the part of each of the manifest's files."""
    parts = scored_parts({**POINTS, **points})
    for name, value in points.items():
        if all(part.name != name for part in parts):
            raise Error(f"{path} gives points to '{printable(name, 40)}', which is no scored part")
        if type(value) is not int or value < 0:
            raise Error(f"the points of {name} in {path} must be a whole number, 0 or more")
    for name in listed:
        if name not in (SAMPLE.name, *points):
            raise Error(f"{path} lists files of '{printable(str(name), 40)}', but not its points")
    return SAMPLE, *parts


def own_manifest(folder: Path) -> Manifest | None:
    """Like `read_manifest`, but somebody else's `manifest.json` counts as none."""
    try:
        return read_manifest(folder)
    except ForeignJsonError:
        return None


def scope_of(folder: Path) -> Scope:
    """What a set was built for."""
    manifest = own_manifest(folder)
    return manifest.scope if manifest else Scope()


def adopting_command(folder: Path) -> str:
    """What takes files that were added or edited by hand into a set's manifest."""
    name = shlex.quote(str(folder))
    return (
        f"`schneewittchen recipe {name} > recipe.toml`, and then "
        f"`schneewittchen build {name} --recipe recipe.toml`"
    )


class Limits(NamedTuple):
    time_limit: float
    memory_limit: int


def limits_of(folder: Path) -> Limits:
    return Limits(scope_of(folder).time_s, 512)
