"""A net for the forms of download that we do not know: files that may have gone astray.

Nothing is moved from one row to another. A row only learns that what it lacks may lie elsewhere,
and says so if it then scores 0 for want of something.
"""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import PurePosixPath

from .faults import Note, RefusedError, Review
from .languages import language_of
from .solution import Solution
from .uploads import Upload

_IS_MISSING = re.compile(
    "No such file or directory|file not found|undefined reference|Undefined symbols"
    "|No module named|cannot find symbol|package .* does not exist"
)
"""How compilers, linkers and Python say that something is not there."""


def _needs(row: Solution) -> tuple[set[str], bool]:
    """The names of the files that it mentions but lacks, and whether anything in it can start."""
    outlines = [x.outline_of(row.files[path]) for path in row.files if (x := language_of(path))]
    mentioned = {PurePosixPath(name).name for each in outlines for name in each.mentions}
    lacking = mentioned - {PurePosixPath(path).name for path in row.files}
    return lacking, any(each.can_start for each in outlines) or bool(row.words)


def _earlier_names(upload: Upload) -> set[str]:
    names = {name for name, item in upload.earlier if not item.is_folder}
    for folder in (item for _, item in upload.earlier if item.is_folder):
        with suppress(OSError, RefusedError):
            names |= {child.name for child in folder.children()}
    return names


def with_doubts(
    rows: Sequence[Solution], uploads: Sequence[Upload], passed_over: Sequence[str]
) -> list[Solution]:
    """The reasons name no other row, since a student may get to read them."""
    needs = [_needs(row) for row in rows]
    names = {PurePosixPath(x).name for row in rows for x in (row.name, *row.files)}
    everywhere = "\n".join([*names, *passed_over, ""])
    has_strays = any(
        row.holds_no_program or (row.files and not starts)
        for row, (_, starts) in zip(rows, needs, strict=True)
    )

    def doubt(row: Solution, upload: Upload, lacking: set[str], starts: bool) -> str | None:
        if _earlier_names(upload) - {PurePosixPath(path).name for path in row.files}:
            return "an earlier upload has files that this one lacks"
        if found := sorted(name for name in lacking if f"{name}\n" in everywhere):
            return f"a file like {found[0]} lies elsewhere in the download"
        if not starts and len(rows) > 1:
            return "it has no main program, which may lie in a neighbouring row"
        return "a neighbouring row has files but no program" if has_strays and starts else None

    return [
        replace(row, may_lack=doubt(row, upload, *need))
        for row, upload, need in zip(rows, uploads, needs, strict=True)
    ]


def doubt_about(solution: Solution, said: str, *, has_run: bool) -> list[Note]:
    """For a solution that has scored 0. `said` is what its compiler or its runs said."""
    is_lacking = _IS_MISSING.search(said) or not (said or has_run)
    if solution.may_lack and is_lacking:
        return [
            Note(f"It never ran for want of something, and {solution.may_lack}.", Review.ALWAYS)
        ]
    return []
