"""One submission: all of its files, and those among them that may be its program."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path, PurePosixPath

from ..problem.text import listed
from .archives import is_archive
from .contents import MAX_BYTES, Contents
from .faults import Note, RefusedError, Review
from .items import DiskItem, Item, is_executable
from .languages import KNOWN_SUFFIXES, is_other_language, language_of
from .preference import is_spare, programs_in_order
from .solution import Solution, starting_at

_NO_PROGRAM = f"no source file ({KNOWN_SUFFIXES}) or executable was found"
_NEVER_READ = (".pdf", ".png", ".jpg", ".docx", ".o", ".exe", ".class")
_MAX_CANDIDATES = 12
"""Each costs a build. A project with more programs than this has the rest named as untried."""


def load_submission(path: Path, secrets: Sequence[Path]) -> Solution:
    """A file, folder or archive. `secrets` are resolved paths that it may not hold."""
    return submission_of(Solution(name=str(path)), [(path.name, DiskItem(path))], Contents(secrets))


def submission_of(
    row: Solution, parts: Sequence[tuple[str, Item]], contents: Contents, late: str = "(?!)"
) -> Solution:
    """Fill the row with the parts that a student handed in, each under the name given.

    Whatever is wrong with them becomes the row's refusal, and stops nobody else. `late` fits what a
    platform puts before the name of a late file.
    """
    try:
        for name, item in parts:
            if item.is_folder:
                contents.add_folder(item, f"{name}/" if name and len(parts) > 1 else "")
            elif is_archive(name) and len(parts) == 1:
                contents.add_archive(name, item.read(MAX_BYTES))
            else:
                contents.add_file(name, item.read)
        row = replace(row, notes=[*row.notes, *_without_marks(contents.files, late)])
        return _with_program(replace(row, is_whole=True), contents.with_archives_opened())
    except RefusedError as error:
        return replace(row, refusal=str(error))
    except OSError as error:
        return replace(row, refusal=f"it cannot be read: {error.strerror}")


def _without_marks(files: dict[str, bytes], late: str) -> list[Note]:
    """Give a late file its own name back. It takes the place of one that came in time."""
    renamed: dict[str, str] = {}
    for name in files:
        plain = re.sub(f"(?<![^/]){late}", "", name)
        if plain != name:
            renamed[name] = plain
    review = Review.NEVER if files.keys().isdisjoint(renamed.values()) else Review.ALWAYS
    for name, plain in renamed.items():
        files[plain] = files.pop(name)
    return [Note(f"Judged the late {listed([*renamed.values()])}.", review)] if renamed else []


def _with_program(row: Solution, contents: Contents) -> Solution:
    files = contents.files
    candidates = _candidates(files)
    untried: list[str] = []
    for path, why in contents.unopened.items():
        untried.append(why if PurePosixPath(path).name in why else f"{path}: {why}")
    for path in files:
        if is_other_language(path) and path not in candidates:
            untried.append(f"the language of {path} is unknown; we build {KNOWN_SUFFIXES}")
    if not candidates:
        held = f"it holds only {listed(list(files))}" if files else "it is empty"
        reason = "; ".join(untried[:3]) or f"{_NO_PROGRAM}; {held}"
        return replace(row, refusal=reason, is_whole=False, holds_no_program=not untried)
    if beyond := candidates[_MAX_CANDIDATES:]:
        untried.append(f"only {_MAX_CANDIDATES} programs are tried, and not {listed(beyond)}")
    has_source = language_of(candidates[0]) is not None
    unused = [name for name in files if has_source and _is_never_read(name, files[name])]
    solution = replace(
        row,
        files={name: content for name, content in files.items() if name not in unused},
        left_out=[*row.left_out, *contents.left_out, *unused, *contents.unopened],
        untried=untried,
    )
    if len(candidates) == 1 and not untried:
        return starting_at(solution, candidates[0])
    return replace(solution, candidates=candidates[:_MAX_CANDIDATES])


def _is_never_read(name: str, content: bytes) -> bool:
    is_binary = is_executable(content) and not content.startswith(b"#!")
    return name.lower().endswith(_NEVER_READ) or is_binary


def _candidates(files: Mapping[str, bytes]) -> list[str]:
    """List the sources that can be started; or else any sources; or else the executables."""
    sources: list[str] = []
    starters: list[str] = []
    imported: set[str] = set()
    for path, content in files.items():
        language = language_of(path)
        if language is None:
            continue
        outline = language.outline_of(content)
        sources.append(path)
        if outline.can_start:
            starters.append(path)
        if not is_spare(path):
            mentioned = {mention.rpartition("/")[2] for mention in outline.mentions}
            imported |= mentioned - {PurePosixPath(path).name}
    programs = starters or sources or [path for path in files if is_executable(files[path])]
    by_content: dict[bytes, str] = {}
    for path in programs_in_order(programs, files, imported):
        by_content.setdefault(files[path], path)
    return list(by_content.values())
