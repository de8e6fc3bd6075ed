"""Submissions with a boundary of their own: each file, folder or zip in a class's folder."""

import os
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from ..problem.errors import Error
from .contents import (
    MAX_NESTED_ZIPS,
    Contents,
    RefusedError,
    is_executable,
    is_litter,
    is_zip,
    read_file,
)
from .entry import entry_of
from .languages import language_of
from .solution import Solution, source_solution

_NEVER_READ = (".pdf", ".png", ".jpg", ".docx", ".zip", ".o", ".exe", ".class")


def load_class(
    folder: Path, secrets: Sequence[Path], tell: Callable[[str], None]
) -> list[Solution]:
    """One solution for each entry. `secrets` are resolved paths that no submission may hold."""
    if not folder.is_dir():
        raise Error(f"there is no folder {folder}; --class takes a folder of submissions")
    solutions: list[Solution] = []
    for path in sorted(folder.iterdir()):
        if is_litter(path.name) or (path.resolve() in secrets if not path.is_symlink() else False):
            tell(f"Left out {path}: it is no submission.")
        elif path.is_symlink() and (reason := _against_link(path, folder.resolve(), secrets)):
            solutions.append(Solution(name=str(path), refusal=reason))
        else:
            solutions.append(load_submission(path, secrets))
    if not solutions:
        raise Error(f"the folder {folder} holds no submission")
    return solutions


def _against_link(link: Path, folder: Path, secrets: Sequence[Path]) -> str | None:
    """A class may link to a student's folder elsewhere, but to nothing else."""
    real = Path(os.path.realpath(link))
    if not os.path.isdir(real):  # noqa: PTH112 (unlike Path, it bears a loop of links)
        return "it is a link that leads outside the submission; copy the file itself"
    if real.is_relative_to(folder) or folder.is_relative_to(real):
        return "it is a link to other submissions"
    if any(real.is_relative_to(x) and not folder.is_relative_to(x) for x in secrets):
        return "it is a link to the tests or to this toolkit"
    return None


def load_submission(path: Path, secrets: Sequence[Path]) -> Solution:
    """Whatever is wrong with it becomes its refusal, and stops nobody else."""
    contents = Contents(secrets)
    try:
        if path.is_dir():
            contents.add_folder(path.resolve())
        elif is_zip(path.name):
            contents.add_zip(read_file(path))
        else:
            contents.add(path.name, partial(read_file, path))
        _open_inner_zips(contents)
        entry = entry_of(contents.files)
    except RefusedError as error:
        return Solution(name=str(path), refusal=str(error))
    except OSError as error:
        return Solution(name=str(path), refusal=f"it cannot be read: {error.strerror}")
    if not language_of(entry):
        return Solution(
            name=str(path), files=contents.files, entry=entry, words=[entry], is_whole=True
        )
    unused = [
        name
        for name, content in contents.files.items()
        if name.lower().endswith(_NEVER_READ) or (is_executable(content) and content[:2] != b"#!")
        if name != entry
    ]
    files = {name: content for name, content in contents.files.items() if name not in unused}
    solution = source_solution(str(path), files, entry, [*contents.left_out, *unused])
    return replace(solution, is_whole=True)


def _open_inner_zips(contents: Contents) -> None:
    """Learning platforms put each upload into a folder, even if it is a zip."""
    for depth in range(MAX_NESTED_ZIPS + 1):
        archives = list(filter(is_zip, contents.files))
        if not archives or any(map(language_of, contents.files)):
            return
        if depth == MAX_NESTED_ZIPS:
            raise RefusedError(f"its archives are nested more than {MAX_NESTED_ZIPS} deep")
        for name in archives:
            contents.add_zip(contents.files.pop(name), f"{name}/")
