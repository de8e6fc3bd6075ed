"""Validating files as the command line names them."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple, TypeVar

from ..problem.errors import Error
from ..problem.files import keep_copy, write_atomically
from ..problem.groups import Group, groups_fitting
from ..problem.parts import PARTS, Part, part_of
from ..problem.text import counted, format_cases, listed
from ..workers.starting import parallel_map
from .diagnostic import Diagnostic, InvalidInputError
from .reading import STDIN, accept, name_of, parse, paste_note, read_bounded

Result = TypeVar("Result")

_BYTES_WORTH_A_POOL = 4 * 2**20
"""Less than this is read by one process in about the time that starting workers takes."""


class Report(NamedTuple):
    name: str
    group: Group | None
    """The group that the file was held to."""
    cases: int = 0
    fits: tuple[Group, ...] = ()
    diagnostics: tuple[Diagnostic, ...] = ()
    fixed: bool = False
    fixable: bool = False
    """The file is invalid only in how it was saved or typed, so `--fix` can mend it."""
    note: str | None = None


def input_files(paths: Sequence[Path], tell: Callable[[str], None] = lambda _: None) -> list[Path]:
    """Files as they are, and each folder's `.in` files; standard input if there is nothing.

    A folder without `.in` files stands for its `.txt` files. `tell` hears of any left out.
    """
    files: list[Path] = []
    for path in paths or [STDIN]:
        if path != STDIN and not path.exists():
            raise Error(f"there is no file or folder {path}")
        if path == STDIN or not path.is_dir():
            files.append(path)
        elif found := inputs_in(path):
            files += found
            if texts := [each.name for each in inputs_in(path, ".txt")]:
                tell(
                    f"Passed over {counted(len(texts), '.txt file')} in {path}: {listed(texts)}. "
                    "Name a file to have it read."
                )
        elif found := inputs_in(path, ".txt"):
            files += found
        else:
            raise Error(f"the folder {path} holds no .in files")
    return files


def inputs_in(folder: Path, suffix: str = ".in") -> list[Path]:
    visible = (path for path in folder.glob(f"*{suffix}") if not path.name.startswith("."))
    return in_set_order(path for path in visible if not path.is_dir())


def in_set_order(inputs: Iterable[Path], parts: Sequence[Part] = PARTS) -> list[Path]:
    """Sort a test set's files in the set's order, and other names with numbers by their value."""

    def order(path: Path) -> tuple[int, str, str]:
        part = part_of(path.stem, parts)
        padded = re.sub("[0-9]+", lambda digits: digits[0].zfill(12), path.stem)
        return parts.index(part) if part else len(parts), padded, path.as_posix()

    return sorted(inputs, key=order)


def each_input(work: Callable[[Path], Result], files: Sequence[Path]) -> Iterator[Result]:
    """`map`, on all cores if there is enough to read. Standard input stays with this process."""
    alone = STDIN in files or sum(file.stat().st_size for file in files) < _BYTES_WORTH_A_POOL
    return parallel_map(work, files, 1 if alone else None)


def validate_file(path: Path, *, group: Group | None, lenient: bool, fix: bool) -> Report:
    if group is None and path.suffix == ".in" and (part := part_of(path.stem)):
        group = part.group
    data = read_bounded(path)
    try:
        cases = parse(data, group=group and group.number, lenient=lenient or fix)
    except InvalidInputError as error:
        fixable = accept(data, group, lenient=True) is not None
        return Report(name_of(path), group, diagnostics=error.diagnostics, fixable=fixable)
    canonical = format_cases(cases).encode() if fix else data
    note = paste_note(data) if lenient or fix else None
    if canonical != data:
        if note:  # it may be somebody's comments
            note += f"; the original is kept as {keep_copy(path)}"
        write_atomically(path, canonical)
    fits = groups_fitting(cases)
    return Report(name_of(path), group, len(cases), fits, fixed=canonical != data, note=note)
