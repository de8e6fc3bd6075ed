"""An edit as the user gets it: a changed solution, and a diff against the file on their disk."""

import codecs
import os
import re
from collections.abc import Callable
from dataclasses import replace
from difflib import SequenceMatcher, diff_bytes, unified_diff
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from ..submissions.solution import Solution
from .edit import Edit, spliced
from .syntax import ONE_CHARACTER_PER_BYTE, Line

_BEYOND_ASCII = re.compile(rb"[\x80-\xff]+")
_CONTEXT_LINES = 3
"""As many as `diff -u` gives."""


class Difference(NamedTuple):
    """Neighbouring lines that an edit changes."""

    number: int
    """That of the first line, in the unedited file."""
    old: list[bytes]
    new: list[bytes]


class Patch(NamedTuple):
    line: Line
    differences: list[Difference]
    solution: Solution
    """With the edit."""


def patch_of(solution: Solution, edit: Edit) -> Patch:
    content = solution.files[edit.line.path]
    edited = spliced(content.decode(ONE_CHARACTER_PER_BYTE), edit.splices)
    old, new = _lines_of(content), _lines_of(edited.encode(ONE_CHARACTER_PER_BYTE))
    differences: list[Difference] = []
    matcher = SequenceMatcher(None, old, new, autojunk=False)
    for action, old_start, old_end, new_start, new_end in matcher.get_opcodes():
        if action != "equal":
            # A statement that was dropped leaves no blank line behind.
            kept = [line for line in new[new_start:new_end] if line.strip()]
            differences.append(Difference(old_start + 1, old[old_start:old_end], kept))
    files = {**solution.files, edit.line.path: b"".join(_applied(old, differences))}
    return Patch(edit.line, differences, replace(solution, files=files))


def _lines_of(content: bytes) -> list[bytes]:
    """Split as `patch` does, only after a line feed."""
    *whole, rest = content.split(b"\n")
    return [line + b"\n" for line in whole] + ([rest] if rest else [])


def _applied(lines: list[bytes], differences: list[Difference]) -> list[bytes]:
    changed = list(lines)
    for number, old, new in reversed(differences):
        changed[number - 1 : number - 1 + len(old)] = new
    return changed


def path_on_disk(solution: Solution, path: str) -> str:
    """Name a file of the solution as the user would, from their working folder."""
    named, entry = Path(solution.name), PurePosixPath(solution.entry or "")
    if solution.is_whole:
        inside = [found for found in named.rglob("*") if found.as_posix().endswith(f"/{path}")]
        if named.is_file() and not inside and len(solution.files) == 1 and named.name == path:
            return solution.name
        return str(min(inside, key=lambda found: len(found.parts))) if inside else path
    if path == solution.entry:
        return solution.name
    return os.path.normpath(named.parent / os.path.relpath(path, entry.parent))


def unified(patch: Patch, original: Solution, *, as_text: bool = False) -> bytes:
    """Write the diff. With `as_text`, it has no context if that would not be valid UTF-8."""
    name = path_on_disk(original, patch.line.path)
    as_on_disk = _spelling_on_disk(name, original.files[patch.line.path])
    old = _lines_of(as_on_disk(original.files[patch.line.path]))
    new = _lines_of(as_on_disk(patch.solution.files[patch.line.path]))
    # A tab ends the name, so that `patch` does not cut it at a space.
    label = os.fsencode(name) + (b"\t" if " " in name else b"")
    diff = b""
    for context in (_CONTEXT_LINES, 0):
        lines = diff_bytes(unified_diff, old, new, label, label, n=context)
        diff = b"".join(_ended(line) for line in lines)
        if not as_text or diff.decode(errors="replace").encode() == diff:
            break
    return diff


def _spelling_on_disk(name: str, as_built: bytes) -> Callable[[bytes], bytes]:
    """Return a function that gives a content the byte order mark and the code page of the file.

    A source is encoded anew when it is loaded, but a diff must match the file byte for byte.
    """
    try:
        on_disk = Path(name).read_bytes()
    except OSError:
        return lambda content: content
    mark = codecs.BOM_UTF8 if on_disk.startswith(codecs.BOM_UTF8) else b""
    ours, theirs = (_BEYOND_ASCII.findall(text.removeprefix(mark)) for text in (as_built, on_disk))
    spellings = dict(zip(ours, theirs, strict=False))

    def respelled(content: bytes) -> bytes:
        text = content.removeprefix(mark)
        return mark + _BEYOND_ASCII.sub(lambda found: spellings.get(found[0], found[0]), text)

    return respelled if respelled(as_built) == on_disk else lambda content: content


def _ended(line: bytes) -> bytes:
    return line if line.endswith(b"\n") else line + b"\n\\ No newline at end of file\n"
