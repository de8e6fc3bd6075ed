"""Reading and adding to a corpus: a folder of inputs on which some solution has failed."""

from collections.abc import Mapping, Sequence
from hashlib import sha256
from pathlib import Path
from typing import NamedTuple

from ..problem.case import Case
from ..problem.errors import Error
from ..problem.files import write_new
from ..problem.parts import part_of
from ..problem.stored import dump_json, load_json
from ..problem.text import format_cases
from ..validate.paths import inputs_in
from ..validate.reading import read_bounded, read_cases

_NOTE_MARK = b'{\n  "format_version"'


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


def save_entry(
    folder: Path,
    cases: Sequence[Case],
    answers: Sequence[str],
    kind: str,
    note: Mapping[str, object],
) -> Path:
    """Save an input unless the corpus has it already. Returns its `.in` file."""
    data = format_cases(cases).encode()
    path = folder / f"{kind}-{sha256(data).hexdigest()[:10]}.in"
    folder.mkdir(parents=True, exist_ok=True)
    for other in inputs_in(folder):
        if other != path and other.stat().st_size == len(data) and read_bounded(other) == data:
            return other
    # The input comes last, so that an entry is never seen half written.
    write_new(path.with_suffix(".json"), dump_json(note).encode(), mark=_NOTE_MARK)
    write_new(path.with_suffix(".out"), "".join(f"{x}\n" for x in answers).encode())
    write_new(path, data)
    return path
