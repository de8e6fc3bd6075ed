"""JSON that is kept or handed to other programs. It always names its format version."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any, cast

from .errors import Error

FORMAT_VERSION = 1
_OWN_HASH = "sha256"


class ForeignJsonError(Error):
    """The file was not written by schneewittchen."""


def tool_version() -> str:
    from importlib.metadata import version

    return version("schneewittchen")


def dump_json(fields: Mapping[str, object]) -> str:
    return json.dumps({"format_version": FORMAT_VERSION, **fields}, indent=2) + "\n"


def with_own_hash(fields: Mapping[str, object]) -> dict[str, object]:
    """Add the hash of the fields to them, so that a later run can tell whether they were edited."""
    return {**fields, _OWN_HASH: _hash_of_fields(fields)}


def has_own_hash(fields: Mapping[str, object]) -> bool:
    """Tell whether loaded fields are those that `with_own_hash` gave."""
    return fields.get(_OWN_HASH) == _hash_of_fields(fields)


def _hash_of_fields(fields: Mapping[str, object]) -> str:
    from hashlib import sha256  # it loads OpenSSL, which would slow down the start of `validate`

    own = {key: fields[key] for key in fields if key not in ("format_version", _OWN_HASH)}
    return sha256(json.dumps(own, sort_keys=True).encode()).hexdigest()


def load_json(path: Path) -> dict[str, Any]:
    try:
        loaded: object = json.loads(path.read_bytes())
    except (ValueError, RecursionError) as error:
        raise ForeignJsonError(f"{path} is not JSON: {error}") from error
    fields = cast("dict[str, Any]", loaded) if isinstance(loaded, dict) else {}
    version = fields.get("format_version")
    if not isinstance(version, int):
        raise ForeignJsonError(
            f"{path} was not written by schneewittchen: it has no format_version"
        )
    if version > FORMAT_VERSION:
        raise Error(f"{path} has format version {version}; upgrade schneewittchen to read it")
    return fields
