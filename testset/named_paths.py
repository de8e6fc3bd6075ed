"""Following the paths that a recipe names, with a plain cause where one leads nowhere."""

import os
import re
from collections.abc import Callable
from pathlib import Path

from ..problem.errors import Error, printable
from ..problem.text import counted, listed
from ..submissions.items import is_litter
from ..validate.paths import in_set_order
from ..validate.reading import STDIN, accept, read_bounded
from .recipe import BACKSLASH_ADVICE

_MAX_LINK_BYTES = 1024
"""A longer file is not the text of a link."""
_COMPANIONS = (".out", ".ans", ".json")
"""Answers and notes lie beside inputs, so they are passed over without a word."""


def is_written_out(text: str) -> bool:
    """Tell an input's own text from a path, even one in which TOML read `\\n` as a line break."""
    return "\n" in text and re.search(r"\s\d", text) is not None


def existing_path(base: Path, text: str) -> Path:
    """Return the file or folder that a recipe in `base` means."""
    shown = printable(text)
    if not text or "\0" in text:
        raise Error(f"'{shown}' is no path: it is empty or holds a NUL character")
    if re.search(r"[\\\b\t\n\f\r]", text):
        raise Error(f"'{shown}' holds a backslash; {BACKSLASH_ADVICE}")
    path = base / text
    if path == STDIN:  # in a recipe, `-` is a file's name like any other
        path = path.absolute()
    for step in (*reversed(path.parents), path):
        _require_no_link_as_text(step)
    if os.path.exists(path):  # noqa: PTH110 (unlike Path, it bears any length)
        return path
    if os.path.islink(path):  # noqa: PTH114
        raise Error(f"{path} is a link that leads nowhere")
    if re.search(r"[*?\[]", text):
        raise Error(f"'{shown}' is a pattern (glob); name each file, or their folder")
    raise Error(f"there is no file or folder {path}")


def _require_no_link_as_text(path: Path) -> None:
    """Where links are switched off, Git checks one out as a file that holds its target."""
    if not os.path.isfile(path) or path.stat().st_size > _MAX_LINK_BYTES:  # noqa: PTH113
        return
    target = path.read_bytes().decode(errors="replace")
    looks_like_a_path = re.fullmatch(r"[\w.@+/ -]*[A-Za-z][\w.@+/ -]*", target) is not None
    if looks_like_a_path and os.path.exists(path.parent / target):  # noqa: PTH110
        raise Error(
            f"{path} holds only the path {target}, as when Git checks a link out as text; "
            "name that path in the recipe"
        )


def inputs_at(path: Path, warn: Callable[[str], None]) -> list[Path]:
    """Return a file as it is; or all inputs in and below a folder, and warn of other files."""
    if not path.is_dir():
        return [path]
    files = visible_files(path)
    has_usual_inputs = any(file.suffix.lower() == ".in" for file in files)
    inputs: list[Path] = []
    others: list[str] = []
    for file in files:
        suffix = file.suffix.lower()
        if suffix == ".in" or (suffix == ".txt" and (not has_usual_inputs or _is_input(file))):
            _require_no_link_as_text(file)
            inputs.append(file)
        elif suffix not in _COMPANIONS:
            others.append(file.relative_to(path).as_posix())
    if not inputs:
        raise Error(f"the folder {path} holds no .in files")
    if others:
        warn(
            f"Passed over {counted(len(others), 'file')} in {path}: {listed(others)}. "
            "Name a file in the recipe to have it read."
        )
    return inputs


def _is_input(path: Path) -> bool:
    return accept(read_bounded(path), None, lenient=True) is not None


def visible_files(folder: Path, above: tuple[Path, ...] = ()) -> list[Path]:
    """List a folder's own files, and then those of its subfolders, in one order on every system."""
    if folder.resolve() in above:  # a link leads back up
        return []
    entries = [path for path in folder.iterdir() if not is_litter(path.name)]
    entries.sort(key=lambda path: path.name)
    files = in_set_order(path for path in entries if not path.is_dir())
    for path in entries:
        if path.is_dir():
            files += visible_files(path, (*above, folder.resolve()))
    return files
