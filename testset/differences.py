"""How a new set differs from what lies in a folder. `--check` passes if it does not."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple, cast

import msgspec

from .manifest import MANIFEST, Manifest
from .set_files import names_of_tests


class Setting(NamedTuple):
    """A value of the manifest that differs. None stands for "not set"."""

    key: str
    old: object
    new: object


class Differences(NamedTuple):
    settings: list[Setting]
    new_files: list[str]
    rewritten_files: list[str]
    removed_files: list[str]

    @property
    def are_none(self) -> bool:
        return not any(self)


def differences(folder: Path, old: Manifest | None, new: Manifest) -> Differences:
    present = names_of_tests(folder)
    new_files = [name for name in new.hashes if name not in present]
    rewritten = [name for name in new.hashes if name in present and not new.matches(folder / name)]
    removed = [name for name in present if name not in new.hashes]
    if old is None:
        return Differences([], [MANIFEST, *new_files], rewritten, removed)
    old_values, new_values = _settings_in(old), _settings_in(new)
    settings = [
        Setting(key, old_values.get(key), new_values.get(key))
        for key in {**new_values, **old_values}
        if old_values.get(key) != new_values.get(key)
    ]
    found = Differences(settings, new_files, rewritten, removed)
    if found.are_none and _records_in(old) != _records_in(new):
        rewritten.append(MANIFEST)
    return found


def _settings_in(manifest: Manifest) -> dict[str, object]:
    """List every value of the recipe, the points that count, and how the solutions fared."""
    recipe = manifest.recipe
    for name, points in manifest.points.items():
        recipe = recipe.with_part(name, points=points)
    values = _flattened("", recipe)
    for name, failures in manifest.failures.items():
        values[f"the verdicts of {name}"] = failures
    return values


def _flattened(key: str, value: object) -> dict[str, object]:
    """Give each value within tables its dotted key, as in `parts.test3.files`."""
    if isinstance(value, msgspec.Struct):
        value = msgspec.structs.asdict(value)
    if not isinstance(value, dict):
        return {} if value == () else {key: value}
    values: dict[str, object] = {}
    for name, inner in cast("Mapping[str, Any]", value).items():
        values.update(_flattened(f"{key}.{name}" if key else name, inner))
    return values


def _records_in(manifest: Manifest) -> tuple[object, ...]:
    """Return all that a manifest says of the set, without how the folder came to hold it."""
    return manifest.recipe, manifest.points, manifest.files, manifest.findings, manifest.failures
