"""A solution with all its files, so that any worker can build it."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from hashlib import sha256
from pathlib import PurePosixPath
from typing import NamedTuple

from .faults import Note
from .languages import language_of, reader_of, usual_name


class Student(NamedTuple):
    """Who handed a submission in, spelled exactly as in the download."""

    label: str
    """It tells the student from all others of the class."""
    name: str = ""
    id: str = ""
    page: str = ""
    """A relative path under which the platform takes a page of feedback for this student."""
    how_to_upload: str = ""
    """What the staff must know before they give such pages to the platform."""
    attempt: int = 0
    """A number that is greater for a later attempt; 0 if the platform does not tell."""


class Doubt(NamedTuple):
    """A reason to think that a file of a submission lies elsewhere in its class."""

    reason: str
    stem: str = ""
    """If it is about one file: its name without the suffix, which the error must mention."""


@dataclass(frozen=True, kw_only=True)
class Solution:
    name: str
    files: Mapping[str, bytes] = field(default_factory=dict[str, bytes])
    """By relative path. A worker puts them into the solution's own folder."""
    language: str | None = None
    entry: str | None = None
    """The source file that holds the program's start."""
    words: Sequence[str] = ()
    """The command line, if it is no source. A word that is a key of `files` means that file."""
    runs_in_place: bool = False
    """The words name files of this machine, and `files` only records their content."""
    is_whole: bool = False
    """It was read as one submission, with all its own files and no others."""
    student: Student | None = None
    candidates: Sequence[str] = ()
    """If a trial must find the entry: the files to try, in the order of preference."""
    untried: Sequence[str] = ()
    """For each file that may be the program but cannot be tried, the reason."""
    refusal: str | None = None
    """Why it cannot be judged."""
    holds_no_program: bool = False
    """That is the reason."""
    left_out: Sequence[str] = ()
    """Files and folders that it was not given."""
    notes: Sequence[Note] = ()
    doubts: Sequence[Doubt] = ()
    """One is told only if the solution scores 0 for want of something."""

    @cached_property
    def digest(self) -> str:
        """Changes whenever one of its files does."""
        parts = self.language or "", self.entry or "", *self.words
        return digest_of(*parts, *self.files, *self.files.values())


def digest_of(*parts: str | bytes) -> str:
    digest = sha256()
    for part in parts:
        digest.update(sha256(os.fsencode(part)).digest())
    return digest.hexdigest()


def starting_at(solution: Solution, entry: str) -> Solution:
    """The solution with this file as its program.

    Sources get the names and the encoding that their compiler expects.
    """
    language, files = language_of(entry), solution.files
    if language is None:
        return replace(solution, entry=entry, words=[entry], candidates=())
    tidy: dict[str, bytes] = {}
    for path in (entry, *sorted(files.keys() - {entry})):
        better, content = usual_name(path), files[path]
        if own := language_of(path):
            better = own.expected_path(PurePosixPath(better), content, is_entry=path == entry)
        if reader := reader_of(path):
            content = reader.expected_content(content)
        is_taken = better in tidy or (better in files and path != entry)
        tidy.setdefault(path if is_taken else better, content)
    tidy = language.arranged(tidy)
    return replace(
        solution, files=tidy, language=language.name, entry=next(iter(tidy)), candidates=()
    )
