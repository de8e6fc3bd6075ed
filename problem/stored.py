"""JSON that is kept or handed to other programs. It always names its format version."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any, cast

from .errors import Error

FORMAT_VERSION = 1


class ForeignJsonError(Error):
    """The file was not written by schneewittchen."""


def tool_version() -> str:
    from importlib.metadata import version

    return version("schneewittchen")


def dump_json(fields: Mapping[str, object]) -> str:
    return json.dumps({"format_version": FORMAT_VERSION, **fields}, indent=2) + "\n"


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
