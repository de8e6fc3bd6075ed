"""The manifest: how a set was made, and the hash of each of its files."""

from collections.abc import Mapping, Sequence
from hashlib import file_digest, sha256
from math import inf
from pathlib import Path
from typing import NamedTuple

from ..extremes.extreme import Scope
from ..problem.errors import Error, printable
from ..problem.limits import DEFAULT_TIME_S
from ..problem.parts import POINTS, SAMPLE, Part, scored_parts
from ..problem.stored import ForeignJsonError, dump_json, load_json, tool_version

MANIFEST = "manifest.json"


class Manifest(NamedTuple):
    """The fields of a manifest that `judge`, `audit` and `export` need."""

    hashes: dict[str, str]
    """The SHA-256 of each file, by its name."""
    scope: Scope
    parts: tuple[Part, ...]
    """The sample and the scored parts, with the points that this set was built for."""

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


def manifest_text(seed: int, options: Mapping[str, object], files: Sequence[object]) -> str:
    fields = {"seed": seed, "options": options, "points": POINTS, "files": files}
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
    except (KeyError, TypeError, AttributeError) as error:
        raise Error(f"{path} is damaged: a field is missing or of the wrong kind") from error
    is_time = isinstance(time_s, int | float) and 0 < time_s < inf
    if any(Path(x).name != x for x in hashes) or not isinstance(bits, int | None) or not is_time:
        raise Error(f"{path} is damaged: a file name or option is not one that a build writes")
    return Manifest(hashes, Scope(bits, float(time_s)), parts)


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


def time_limit_of(folder: Path) -> float:
    """The limit that a set was built for."""
    manifest = own_manifest(folder)
    return manifest.scope.time_s if manifest else DEFAULT_TIME_S
