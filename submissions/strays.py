"""A net for the forms of download that we do not know: files that may have gone astray.

Nothing is moved from one row to another. A row only learns that what it lacks may lie elsewhere,
and says so if it then scores 0 for want of something.
"""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import PurePosixPath

from .faults import Note, RefusedError, Review
from .languages import language_of
from .solution import Doubt, Solution
from .uploads import Upload

_IS_MISSING = re.compile(
    "No such file or directory|file not found|undefined reference|Undefined symbols"
    "|No module named|cannot find symbol|package .* does not exist"
)
"""How compilers, linkers and Python say that something is not there."""


def _needs(row: Solution) -> tuple[set[str], bool]:
    """Return the files that it mentions but lacks, and whether anything in it can start."""
    mentioned: set[str] = set()
    can_start = bool(row.words)
    for path, content in row.files.items():
        language = language_of(path)
        if language:
            outline = language.outline_of(content)
            mentioned.update(PurePosixPath(name).name for name in outline.mentions)
            can_start = can_start or outline.can_start
    return mentioned - {PurePosixPath(path).name for path in row.files}, can_start


def _earlier_names(upload: Upload) -> set[str]:
    names = {name for name, item in upload.earlier if not item.is_folder}
    for folder in (item for _, item in upload.earlier if item.is_folder):
        with suppress(OSError, RefusedError):
            names |= {child.name for child in folder.children()}
    return names


def with_doubts(
    rows: Sequence[Solution], uploads: Sequence[Upload], passed_over: Sequence[str]
) -> list[Solution]:
    """Give each row its doubts. They name no other row, since a student may get to read them."""
    needs = [_needs(row) for row in rows]
    names: set[str] = set()
    for row in rows:
        names.update(PurePosixPath(path).name for path in (row.name, *row.files))
    everywhere = "\n".join([*names, *passed_over, ""])
    has_strays = any(
        row.holds_no_program or (row.files and not starts)
        for row, (_, starts) in zip(rows, needs, strict=True)
    )

    def doubts(row: Solution, upload: Upload, lacking: set[str], starts: bool) -> Iterator[Doubt]:
        if _earlier_names(upload) - {PurePosixPath(path).name for path in row.files}:
            yield Doubt("an earlier upload has files that this one lacks")
        for file in map(PurePosixPath, sorted(lacking)):
            # A platform may put a prefix before the name. Standard headers have no suffix.
            if file.suffix and f"{file}\n" in everywhere:
                yield Doubt(f"a file like {file} lies elsewhere in the download", file.stem)
        if not starts and len(rows) > 1:
            yield Doubt("it has no main program, which may lie in a neighbouring row")
        if starts and has_strays:
            yield Doubt("a neighbouring row has files but no program")

    return [
        replace(row, doubts=list(doubts(row, upload, *need)))
        for row, upload, need in zip(rows, uploads, needs, strict=True)
    ]


def doubt_about(solution: Solution, said: str, *, has_run: bool) -> list[Note]:
    """For a solution that has scored 0. `said` is what its compiler or its runs said."""
    if _IS_MISSING.search(said):
        sign = "It never ran for want of something"
    elif not (said or has_run):
        sign = "It neither read nor printed anything"
    else:
        return []
    reason = next((doubt.reason for doubt in solution.doubts if doubt.stem in said), None)
    return [Note(f"{sign}, and {reason}.", Review.ALWAYS)] if reason else []
