"""What every format is made from."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple, TypeAlias

import yaml

from ..problem.parts import Part
from ..testset.set_files import TestFile, stated_answers

TITLE = "Schneewittchen"

Entries: TypeAlias = Iterator[tuple[str, bytes]]
"""The files of a package, by their path inside it."""


class Source(NamedTuple):
    name: str
    """The problem's short name, which judges take from the package's file name."""
    samples: list[TestFile]
    parts: dict[Part, list[TestFile]]
    """The scored parts that have files."""
    time_s: float
    memory_mib: int
    statement_pdf: bytes | None


def answer_bytes(file: TestFile) -> bytes:
    """In canonical form, however the file was saved."""
    return "".join(f"{word}\n" for word in stated_answers(file)).encode()


def as_yaml(fields: Mapping[str, object]) -> bytes:
    return yaml.safe_dump(dict(fields), sort_keys=False, allow_unicode=True).encode()


def data_entries(folder: str, files: list[TestFile]) -> Entries:
    """As Kattis and DOMjudge name them."""
    for file in files:
        yield f"{folder}/{file.name.replace('/', '-')}.in", file.input.read_bytes()
        yield f"{folder}/{file.name.replace('/', '-')}.ans", answer_bytes(file)
