"""A solution as the user names it, turned into something that any worker can build."""

import os
import re
import shlex
import shutil
from collections.abc import Mapping, Sequence
from hashlib import sha256
from pathlib import Path
from typing import NamedTuple

from ..problem.errors import Error
from .languages import LANGUAGES, Language, language_of
from .toolchain import prefix_of

_TEST_SUFFIXES = (".in", ".out", ".ans")


class Solution(NamedTuple):
    name: str
    digest: str
    """Changes whenever the content of a file that it names does."""
    files: Mapping[str, bytes]
    """What a worker puts into the solution's folder. A source's own file comes first."""
    language: str | None = None
    words: Sequence[str] = ()
    """The command line of what is no source. A word that is a key of `files` means that file."""


def load_solutions(names: Sequence[str], *, portable: bool = False) -> list[Solution]:
    """`portable` packs executables too, for workers that cannot see this machine's files."""
    solutions: list[Solution] = []
    for name in dict.fromkeys(names):
        if os.path.isdir(name):  # noqa: PTH112 (unlike Path, it takes a command of any length)
            solutions += _submissions(Path(name), portable)
        elif os.path.isfile(name):  # noqa: PTH113
            solutions.append(_file(name, Path(name), portable))
        else:
            solutions.append(_command(name, _split(name), portable))
    return solutions


def _submissions(folder: Path, portable: bool) -> list[Solution]:
    paths = [
        path
        for path in sorted(folder.rglob("*"))
        if path.is_file()
        and not any(part.startswith(".") for part in path.relative_to(folder).parts)
        and (language_of(path.suffix) or _is_program(path))
    ]
    if not paths:
        raise Error(f"the folder {folder} holds no source file or executable")
    solutions = [_file(str(path), path, portable) for path in paths]
    helpers = {
        path.parent / name
        for path, solution in zip(paths, solutions, strict=True)
        for name in list(solution.files)[1:]
    }
    return [each for path, each in zip(paths, solutions, strict=True) if path not in helpers]


def _is_program(path: Path) -> bool:
    """The mode alone does not tell: some file systems and archives mark everything executable."""
    with path.open("rb") as file:
        magic = file.read(4)
    return os.access(path, os.X_OK) and magic.startswith(
        (b"#!", b"\x7fELF", b"\xcf\xfa", b"\xca\xfe")
    )


def _file(name: str, path: Path, portable: bool) -> Solution:
    if language := language_of(path.suffix):
        files = _sources(path, language)
        return Solution(
            name, digest_of(language.name, *files, *files.values()), files, language.name
        )
    if not os.access(path, os.X_OK):
        suffixes = " ".join(language.suffixes[0] for language in LANGUAGES)
        raise Error(f"{name} is neither executable nor a source file ({suffixes})")
    return _command(name, [str(path.absolute())], portable, packs_program=True)


def _sources(path: Path, language: Language) -> dict[str, bytes]:
    """The source under a harmless name, and the files beside it that it refers to."""
    content = path.read_bytes()
    entry = language.entry(f"solution{language.suffixes[0]}", content.decode(errors="replace"))
    files, queue = {entry: content}, [(Path(), content)]
    for folder, text in queue if language.companions else ():
        for mention in re.findall(language.companions or "", text.decode(errors="replace")):
            name = os.path.normpath(folder / (mention + language.companion_suffix))
            outside = name.startswith(("/", "..")) or name.endswith(_TEST_SUFFIXES)
            if not outside and name not in (*files, path.name) and (path.parent / name).is_file():
                files[name] = (path.parent / name).read_bytes()
                queue.append((Path(name).parent, files[name]))
    return files


def _split(command: str) -> list[str]:
    try:
        words = shlex.split(command)
    except ValueError as error:
        raise Error(f"{command} is no file, and as a command line it is broken: {error}") from error
    if not words or not shutil.which(words[0]):
        raise Error(f"there is no file, folder or program '{command}'")
    return words


def _command(name: str, words: list[str], portable: bool, packs_program: bool = False) -> Solution:
    """It will run in an empty folder, so each word that names a file is made to find it there."""
    files: dict[str, bytes] = {}
    contents: list[bytes] = []
    resolved: list[str] = []
    for index, word in enumerate(words):
        installed = index == 0 and not packs_program and _is_installed(word)
        if not installed and os.path.isfile(word):  # noqa: PTH113
            contents.append(Path(word).read_bytes())
            word = f"{index}/{Path(word).name}" if portable else str(Path(word).absolute())
            files |= {word: contents[-1]} if portable else {}
        elif index and (word == "." or "/" in word) and os.path.isdir(word):  # noqa: PTH112
            word = str(Path(word).absolute())
        resolved.append(word)
    return Solution(name, digest_of(*words, *contents), files, words=resolved)


def _is_installed(program: str) -> bool:
    """Whether it is an interpreter or tool that a worker should have of its own."""
    return "/" not in program or (program.startswith("/") and bool(prefix_of(Path(program))))


def digest_of(*parts: str | bytes) -> str:
    digest = sha256()
    for part in parts:
        digest.update(sha256(os.fsencode(part)).digest())
    return digest.hexdigest()
