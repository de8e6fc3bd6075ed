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

_SEAL = "sha256"
"""The field by which a note that nobody has edited is known."""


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
        note = path.with_suffix(".json")
        if note.exists():
            load_json(note)
        cases, part = tuple(read_cases(path)), part_of(path.stem.lower())
        entry = Entry(path.name, cases, is_hidden=bool(part and part.hidden))
        if cases not in entries or entry.is_hidden:
            entries[cases] = entry
    return list(entries.values())


class Corpus:
    """A corpus folder that inputs are added to. It is listed once, however many those are."""

    def __init__(self, folder: Path) -> None:
        folder.mkdir(parents=True, exist_ok=True)
        self._folder = folder
        self._unread: dict[int, list[Path]] = {}
        """By size. A file is read only when an input of its size is to be saved."""
        self._by_digest: dict[str, Path] = {}
        for path in inputs_in(folder):
            self._unread.setdefault(path.stat().st_size, []).append(path)

    def save(
        self, cases: Sequence[Case], answers: Sequence[str], kind: str, note: Mapping[str, object]
    ) -> Path:
        """Save an input unless the corpus has it already. Returns its `.in` file."""
        data = format_cases(cases).encode()
        digest = sha256(data).hexdigest()
        for other in self._unread.pop(len(data), []):
            self._by_digest.setdefault(sha256(read_bounded(other)).hexdigest(), other)
        path = self._folder / f"{kind}-{digest[:10]}.in"
        if self._by_digest.setdefault(digest, path) != path:
            return self._by_digest[digest]
        # The input comes last, so that an entry is never seen half written.
        _write_note(path.with_suffix(".json"), note)
        write_new(path.with_suffix(".out"), "".join(f"{answer}\n" for answer in answers).encode())
        write_new(path, data)
        return path


def save_entry(
    folder: Path,
    cases: Sequence[Case],
    answers: Sequence[str],
    kind: str,
    note: Mapping[str, object],
) -> Path:
    """Save one input. For many, use a `Corpus`."""
    return Corpus(folder).save(cases, answers, kind, note)


def _sealed(note: Mapping[str, object]) -> bytes:
    """Return a note's file, whose last field is the hash of the others."""
    return dump_json({**note, _SEAL: sha256(dump_json(note).encode()).hexdigest()}).encode()


def _write_note(path: Path, note: Mapping[str, object]) -> None:
    """Write a note, unless one is there that may hold somebody's edit."""
    if path.exists():
        try:
            old = load_json(path)
        except Error:
            return
        old.pop(_SEAL, None)
        if path.read_bytes().replace(b"\r\n", b"\n") != _sealed(old):
            return
    write_new(path, _sealed(note), force=True)
