"""Solutions as the command line names them: sources, executables, commands and plain folders."""

import os
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from ..problem.errors import Error
from .archives import is_archive
from .commands import command_solution, split_command
from .contents import MAX_DEPTH
from .faults import RefusedError
from .handed_in import load_submission
from .items import DiskItem, is_executable, is_litter, is_made_by_a_tool
from .languages import KNOWN_SUFFIXES, is_header, is_other_language, language_of
from .neighbourhood import Neighbourhood, read_together
from .preference import has_main_name, is_test
from .solution import Solution, starting_at

_MAGIC_BYTES = 4
"""The first bytes of a file, which tell whether it is an executable."""


class _Named(NamedTuple):
    name: str
    refusal: str | None = None


def load_solutions(
    names: Sequence[str],
    *,
    secrets: Sequence[Path] = (),
    sandbox: bool = False,
    portable: bool = False,
    tell: Callable[[str], None] = lambda _: None,
) -> list[Solution]:
    """`tell` gets a sentence about whatever is left out of a folder."""
    around = Neighbourhood(secrets=secrets, sandbox=sandbox)
    found: dict[_Named, None] = {}
    for name in names:
        is_folder = os.path.isdir(name)  # noqa: PTH112 (unlike Path, it bears a long command)
        found |= dict.fromkeys(
            _in_folder(Path(name), around, tell) if is_folder else [_Named(name)]
        )
    around.rivals = {_absolute(rival.name) for rival in found if os.path.isfile(rival.name)}  # noqa: PTH113
    return [
        Solution(name=name, refusal=refusal) if refusal else _load(name, around, portable)
        for name, refusal in found
    ]


def _absolute(name: str | Path) -> Path:
    return Path(os.path.abspath(name))  # noqa: PTH100 (without following links)


def _load(name: str, around: Neighbourhood, portable: bool) -> Solution:
    path = _absolute(name)
    try:
        if not os.path.isfile(name):  # noqa: PTH113
            words = split_command(name)
            return command_solution(name, words, around, portable=portable, is_own_program=False)
        if language_of(name):
            helpers, withheld = around.helpers_of(path)
            files = read_together([path, *helpers])
            left_out = [os.path.relpath(file, path.parent) for file in withheld]
            return starting_at(
                Solution(name=name, files=files, left_out=left_out), next(iter(files))
            )
        if is_archive(name):
            return load_submission(Path(name), around.secrets)
        if not os.access(path, os.X_OK):
            raise Error(f"{name} is neither executable nor a source file ({KNOWN_SUFFIXES})")
        return command_solution(name, [str(path)], around, portable=portable, is_own_program=True)
    except RefusedError as error:
        return Solution(name=name, refusal=str(error))
    except OSError as error:
        return Solution(name=name, refusal=f"cannot read {error.filename}: {error.strerror}")


def _in_folder(folder: Path, around: Neighbourhood, tell: Callable[[str], None]) -> list[_Named]:
    """Every program in and below the folder. A helper or a test of another source is left out."""
    left_out: dict[str, list[Path]] = {}
    paths = list(_programs_below(folder, 0, around, left_out))
    sources = {_absolute(path): path for path in paths if language_of(path.name)}
    unconfined = Neighbourhood()
    uses = {source: unconfined.helpers_of(source)[0] for source in sources}
    for source, path in sources.items():
        uses_others = any(helper in sources for helper in uses[source])
        is_idle = not around.outline(source).can_start
        if is_test(str(path.relative_to(folder))) and (uses_others or is_idle):
            left_out.setdefault("tests", []).append(path)
            del uses[source]
    for source, path in sources.items():
        users = [user for user, helpers in uses.items() if source in helpers]
        if source in uses and _is_helper(source, users, uses[source], around):
            left_out.setdefault("helpers of other sources", []).append(path)
    gone = set[Path]().union(*left_out.values())
    if gone.issuperset(paths):
        raise Error(f"the folder {folder} holds no source file or executable")
    for reason, files in left_out.items():
        listed = ", ".join(str(path.relative_to(folder)) for path in files)
        tell(f"Not judged in {folder}, as {reason}: {listed}")
    outside = "it is a link that leads outside the folder"
    return [
        _Named(str(path), outside if around.sandbox and path.is_symlink() else None)
        for path in paths
        if path not in gone
    ]


def _is_helper(source: Path, users: list[Path], used: list[Path], around: Neighbourhood) -> bool:
    """Whether the source is only there for its `users`.

    A module that can also be started may be a rival solution. In a sandbox it counts as one.
    """
    outline = around.outline(source)
    if not outline.can_start:
        return any(around.outline(user).can_start or user not in used for user in users)
    if outline.is_program:
        return False
    starters = [user for user in users if user not in used]
    return any(has_main_name(user.name) or not around.sandbox for user in starters)


def _programs_below(
    folder: Path, depth: int, around: Neighbourhood, left_out: dict[str, list[Path]]
) -> Iterator[Path]:
    items = DiskItem(folder).children()
    names = {item.name for item in items}
    for item in items:
        reason = None
        if is_litter(item.name, names):
            reason = "hidden files or litter"
        elif not os.access(item.path, os.R_OK):
            reason = "unreadable"
        elif item.is_folder:
            reason = _against_folder(item, depth, around)
            yield from () if reason else _programs_below(item.path, depth + 1, around, left_out)
        elif item.path.is_file() and _is_program(item):
            yield item.path
        elif is_other_language(item.name):
            reason = f"sources in another language than {KNOWN_SUFFIXES}"
        else:
            reason = "headers" if is_header(item.name) else "neither sources nor executables"
        if reason:
            left_out.setdefault(reason, []).append(item.path)


def _against_folder(folder: DiskItem, depth: int, around: Neighbourhood) -> str | None:
    """As in a class, a link at the top may lead to a folder elsewhere.

    Without a sandbox, a link one folder down may too: these are the user's own files.
    """
    if folder.is_link:
        is_loop = folder.path.parent.resolve().is_relative_to(folder.real)
        is_too_deep = depth > (0 if around.sandbox else 1)
        if is_loop or is_too_deep or folder.real in around.secrets:
            return "links that are not followed"
    if depth >= MAX_DEPTH:
        return "nested too deep"
    return "build folders" if is_made_by_a_tool({item.name for item in folder.children()}) else None


def _is_program(file: DiskItem) -> bool:
    if language_of(file.name):
        return True
    if is_archive(file.name):
        return not load_submission(file.path, ()).holds_no_program
    return os.access(file.path, os.X_OK) and is_executable(file.read(_MAGIC_BYTES))
