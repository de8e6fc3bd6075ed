"""Reading a corpus: a folder of inputs on which some solution has failed."""

from pathlib import Path
from typing import NamedTuple

from ..problem.case import Case
from ..problem.errors import Error
from ..problem.parts import part_of
from ..problem.stored import load_json
from ..validate.paths import inputs_in
from ..validate.reading import read_cases


class Entry(NamedTuple):
    name: str
    cases: tuple[Case, ...]
    is_hidden: bool = False
    """It is named like a hidden part's file, so no public file may get it."""


def load_corpus(folder: Path) -> list[Entry]:
    """The distinct inputs in the folder. Only their `.in` files are needed."""
    if not folder.is_dir():
        raise Error(f"there is no corpus folder {folder}")
    entries: dict[tuple[Case, ...], Entry] = {}
    for path in inputs_in(folder):  # files that are named like a part come first
        if (note := path.with_suffix(".json")).exists():
            load_json(note)
        cases, part = tuple(read_cases(path)), part_of(path.stem.lower())
        entry = Entry(path.name, cases, is_hidden=bool(part and part.hidden))
        if cases not in entries or entry.is_hidden:
            entries[cases] = entry
    return list(entries.values())
