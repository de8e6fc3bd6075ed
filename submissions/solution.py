"""A solution with all its files, so that any worker can build it."""

import os
import posixpath
import re
import sys
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from hashlib import sha256
from pathlib import PurePosixPath

from .languages import CPP, JAVA, PYTHON, C, Language, is_header, language_of, usual_name
from .outline import outline_of, text_of, unicode_text

_DECLARED_ENCODING = re.compile(rb"\A(?:.*\n)?[ \t]*#.{0,200}coding[:=]")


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
    refusal: str | None = None
    """Why it cannot be judged."""
    left_out: Sequence[str] = ()
    """Files and folders that it was not given."""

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


def source_solution(
    name: str, files: Mapping[str, bytes], entry: str, left_out: Sequence[str] = ()
) -> Solution:
    """The files get the names and the encoding that their compiler expects."""
    language = language_of(entry)
    assert language
    tidy: dict[str, bytes] = {}
    for path in (entry, *sorted(files.keys() - {entry})):
        better = _expected_name(path, files[path], is_entry=path == entry)
        taken = better in tidy or (better in files and path != entry)
        tidy.setdefault(path if taken else better, _expected_encoding(path, files[path]))
    if language in (C, CPP):
        tidy |= _other_spellings(tidy)
    return Solution(
        name=name, files=tidy, language=language.name, entry=next(iter(tidy)), left_out=left_out
    )


def _expected_name(name: str, content: bytes, *, is_entry: bool) -> str:
    path, language = PurePosixPath(usual_name(name)), language_of(name)
    if language is None or language in (C, CPP):
        return str(path)
    stem = path.stem
    if language is JAVA:  # javac insists that a public class gives the file its name
        stem = outline_of(JAVA, content).public_class or stem
    elif language is PYTHON and is_entry and stem in sys.stdlib_module_names:
        stem += "_"  # or it would import itself in place of that module
    return str(path.with_name(stem + language.suffixes[0]))


def _expected_encoding(name: str, content: bytes) -> bytes:
    """UTF-8. A code page stays where the compiler reads it rightly."""
    language: Language | None = CPP if is_header(name) else language_of(name)
    if language is None:
        return content
    reads_bytes = language in (C, CPP) or (language is PYTHON and _DECLARED_ENCODING.match(content))
    return content if reads_bytes and unicode_text(content) is None else text_of(content).encode()


def _other_spellings(files: Mapping[str, bytes]) -> dict[str, bytes]:
    """Headers under the names by which Windows finds them: in any case, and with backslashes."""
    by_lower_case = {path.lower(): path for path in files}
    forwards: dict[str, bytes] = {}
    for path, content in files.items():
        folder = posixpath.dirname(path)
        is_source = is_header(path) or language_of(path) in (C, CPP)
        for mention in outline_of(CPP, content).mentions if is_source else ():
            spelt = posixpath.normpath(posixpath.join(folder, mention))
            meant = posixpath.normpath(posixpath.join(folder, mention.replace("\\", "/")))
            real = by_lower_case.get(meant.lower())
            if real and spelt not in files and not spelt.startswith(("..", "/")):
                target = posixpath.relpath(f"/{real}", f"/{posixpath.dirname(spelt)}")
                forwards[spelt] = os.fsencode(f'#include "{target}"\n')
    return forwards
