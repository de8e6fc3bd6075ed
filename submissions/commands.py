"""Executables and command lines as solutions."""

import os
import shlex
import shutil
from pathlib import Path

from ..problem.errors import Error
from .languages import language_of
from .neighbourhood import Neighbourhood, read_together
from .solution import Solution
from .toolchain import prefix_of


def split_command(command: str) -> list[str]:
    try:
        words = shlex.split(command)
    except ValueError as error:
        raise Error(f"{command} is no file, and as a command line it is broken: {error}") from error
    if not words or not shutil.which(words[0]):
        raise Error(f"there is no file, folder or program '{command}'")
    return words


def command_solution(
    name: str, words: list[str], around: Neighbourhood, *, portable: bool, is_own_program: bool
) -> Solution:
    """A command runs in an empty folder, so each word that names a file gets its full path.

    A `portable` one runs from copies of its files, for workers that cannot see this machine's.
    """
    files: dict[str, bytes] = {}
    placed: list[str] = []
    copied: list[str] = []
    has_helpers = False
    for index, word in enumerate(words):
        copy = word
        installed = index == 0 and not is_own_program and _is_installed(word)
        if not installed and os.path.isfile(word):  # noqa: PTH113 (it bears any length)
            path = Path(os.path.abspath(word))  # noqa: PTH100 (without following links)
            language = language_of(word)
            helpers = around.helpers_of(path)[0] if language and language.is_script else []
            if helpers:
                own, has_helpers = read_together([path, *helpers]), True
            else:
                own = {path.name: path.read_bytes()}
            files |= {f"{index}/{name}": content for name, content in own.items()}
            word, copy = str(path), f"{index}/{next(iter(own))}"
        elif index and (word == "." or "/" in word) and os.path.isdir(word):  # noqa: PTH112
            word = copy = str(Path(word).absolute())
        placed.append(word)
        copied.append(copy)
    if portable or (around.sandbox and has_helpers):
        return Solution(name=name, files=files, words=copied)
    return Solution(name=name, files=files, words=placed, runs_in_place=True)


def _is_installed(program: str) -> bool:
    """Whether it is an interpreter or tool that a worker should have of its own."""
    return "/" not in program or (program.startswith("/") and bool(prefix_of(Path(program))))
