"""What every format is made from."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple, TypeAlias

import yaml

from ..problem.parts import Part
from ..submissions.solution import Solution
from ..testset.manifest import Failures
from ..testset.recipe import Recipe
from ..testset.set_files import TestFile, input_bytes, stated_answers

TITLE = "Schneewittchen"
AUTHOR = "Algorithms Lab ETH Zürich"
CASE_SENSITIVE = "case_sensitive"
"""Without this flag, the default output validator of Kattis and its kin accepts `impossible!`."""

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
    answer_bits: int | None
    """The bound that the statement promises for the answers."""
    statement_pdf: bytes | None
    """A statement that the user gave. It takes the place of ours."""
    uuid: str
    """It stays the same when the set changes."""
    solutions: Sequence[Solution]
    """The setter's, from the recipe."""
    failures: Mapping[str, Failures]
    """By a solution's name, its verdicts on the files that it failed."""
    judged_with: Recipe
    """The limits under which it got those verdicts."""
    warn: Callable[[str], None]


def answer_bytes(file: TestFile) -> bytes:
    """The file's answers, one on each line, however they were saved."""
    return "".join(f"{word}\n" for word in stated_answers(file)).encode()


def as_yaml(fields: Mapping[str, object]) -> bytes:
    return yaml.safe_dump(dict(fields), sort_keys=False, allow_unicode=True).encode()


def data_entries(folder: str, files: list[TestFile], answer_suffix: str = ".ans") -> Entries:
    for file in files:
        stem = f"{folder}/{file.name.replace('/', '-')}"
        yield f"{stem}.in", input_bytes(file)
        yield stem + answer_suffix, answer_bytes(file)


def public_entries(folder: str, source: Source) -> Entries:
    """The files that contestants may have, named as the course names them."""
    yield from data_entries(folder, source.samples, ".out")
    for part, files in source.parts.items():
        if not part.hidden:
            yield from data_entries(folder, files, ".out")
