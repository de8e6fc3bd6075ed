"""The manifest: how a set was made, and the hash of each of its files."""

from collections.abc import Mapping, Sequence
from hashlib import file_digest
from pathlib import Path
from typing import NamedTuple

from ..problem.errors import Error
from ..problem.parts import SAMPLE, SCORED_PARTS, Part
from ..problem.stored import dump_json, load_json, tool_version

MANIFEST = "manifest.json"


class Manifest(NamedTuple):
    """What other commands need of one."""

    hashes: dict[str, str]
    """By file name."""
    answer_bits: int | None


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
    except (KeyError, TypeError) as error:
        raise Error(f"{path} is damaged: a field is missing or of the wrong kind") from error
    if any(Path(name).name != name for name in hashes) or not isinstance(bits, int | None):
        raise Error(f"{path} is damaged: a file name or option is not one that a build writes")
    return Manifest(hashes, bits)
