"""The manifest: how a set was made, and the hash of each of its files."""

from collections.abc import Mapping, Sequence
from hashlib import file_digest
from math import inf
from pathlib import Path
from typing import NamedTuple

from ..extremes.extreme import Scope
from ..problem.errors import Error
from ..problem.limits import DEFAULT_TIME_S
from ..problem.parts import SAMPLE, SCORED_PARTS, Part
from ..problem.stored import ForeignJsonError, dump_json, load_json, tool_version

MANIFEST = "manifest.json"


class Manifest(NamedTuple):
    """What other commands need of one."""

    hashes: dict[str, str]
    """By file name."""
    scope: Scope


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
    points = {part.name: part.points for part in SCORED_PARTS}
    fields = {"seed": seed, "options": options, "points": points, "files": files}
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
    except (KeyError, TypeError) as error:
        raise Error(f"{path} is damaged: a field is missing or of the wrong kind") from error
    is_time = isinstance(time_s, int | float) and 0 < time_s < inf
    if any(Path(x).name != x for x in hashes) or not isinstance(bits, int | None) or not is_time:
        raise Error(f"{path} is damaged: a file name or option is not one that a build writes")
    return Manifest(hashes, Scope(bits, float(time_s)))


def time_limit_of(folder: Path) -> float:
    """The limit that a set was built for. Somebody else's `manifest.json` says nothing of it."""
    try:
        manifest = read_manifest(folder)
    except ForeignJsonError:
        manifest = None
    return manifest.scope.time_s if manifest else DEFAULT_TIME_S
