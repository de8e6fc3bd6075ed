"""A class, from a platform's download or a plain folder: one solution for each student."""

import os
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path

from ..problem.errors import Error
from ..problem.text import counted, listed
from .archives import is_archive
from .contents import Contents
from .handed_in import load_submission, submission_of
from .items import DiskItem, Item
from .layouts import Finder, Level, is_one_project, is_paperwork
from .solution import Solution, Student
from .strays import with_doubts
from .uploads import Upload, recognised, uploads_of

_MAX_LISTED = 200
"""The most passed-over files that are named. A large class has a receipt for every attempt."""


def load_class(
    top: Path, secrets: Sequence[Path], tell: Callable[[str], None], depth: int | None = None
) -> list[Solution]:
    """`secrets` are resolved paths that no submission may hold. `depth` is `--class-depth`."""
    if not top.is_dir() and not (top.is_file() and is_archive(top.name)):
        raise Error(f"there is no folder or archive {top}; --class takes a class's submissions")
    with ExitStack() as stack:
        finder = Finder(secrets, stack)
        *above, level = finder.levels_to_students(top, depth)
        if depth is None and not level.platform and is_one_project(level):
            tell(f"Took {top} for one student's project. --class-depth 0 takes it for a class.")
            return [replace(load_submission(top, secrets), student=Student(top.name))]
        uploads, passed_over = _uploads_in(level)
        if not uploads:
            raise Error(f"{top} holds no submission")
        inside = [
            None if level.platform else _download_in(finder, level, upload) for upload in uploads
        ]
        if all(inside) and depth is None:
            names = listed([upload.student.label for upload in uploads])
            raise Error(f"{level.path} holds several downloads: {names}. Give --class one of them")
        kind = f"a download from {level.platform.title}" if level.platform else "a plain class"
        where = f" in {level.path}" if above else ""
        tell(f"Took {top} for {kind}, with {counted(len(uploads), 'student')}{where}.")
        _tell_passed_over(above, level, passed_over, tell)
        rows = [
            _row(level, upload, secrets, refusal if depth is None else None)
            for upload, refusal in zip(uploads, inside, strict=True)
        ]
        return with_doubts(rows, uploads, passed_over)


def load_member(name: Path, secrets: Sequence[Path]) -> Solution:
    """One submission, by the name that it has in its class. That need not be a path on the disk."""
    holder = next((path for path in name.parents if os.path.exists(path)), Path())  # noqa: PTH110
    if os.path.lexists(name):
        level = Level(holder, DiskItem(holder), [DiskItem(name)], [])
        if level.platform and not is_paperwork(level.items[0]):
            return _row(level, _uploads_in(level)[0][0], secrets, None)
        return load_submission(name, secrets)
    # The level is known from the name, so it is not guessed again.
    depth = len(name.relative_to(holder).parts) - 1
    members = load_class(holder, secrets, lambda _: None, depth)
    for member in members:
        if Path(member.name) == name:
            return member
    raise Error(f"there is no submission {name}")


def _uploads_in(level: Level) -> tuple[list[Upload], list[str]]:
    """The students' uploads, and the names of the items that are nobody's."""
    uploads, passed_over, rest = list[Upload](), list[str](), level.items
    if platform := level.platform:
        uploads, passed_over = uploads_of(platform, level.items)
        named = {found.item.name for found in recognised(platform, level.items)}
        rest = [item for item in rest if item.name not in named]
    holders = level.holders
    for item in rest:  # beside a platform's names, only a program can be a further student
        if is_paperwork(item) or (platform and item not in holders):
            passed_over.append(item.name)
        else:
            uploads.append(Upload(Student(item.name), [(item.name, item)]))
    return uploads, passed_over


def _download_in(finder: Finder, level: Level, upload: Upload) -> str | None:
    """A refusal, if the upload is itself a whole class."""
    ((name, item),) = upload.parts
    platform = finder.download_inside(level.path / name, item)
    return platform and f"it is a whole download from {platform.title}; give it to --class alone"


def _tell_passed_over(
    above: Sequence[Level], level: Level, names: Sequence[str], tell: Callable[[str], None]
) -> None:
    paths = [level.path / name for name in (*level.litter, *names)]
    for wrapper in above:
        others = [item.name for item in wrapper.items if item not in wrapper.holders]
        paths += [wrapper.path / name for name in (*wrapper.litter, *others)]
    for path in paths[:_MAX_LISTED]:
        tell(f"Left out {path}: it is no submission.")
    if len(paths) > _MAX_LISTED:
        tell(f"Left out {len(paths) - _MAX_LISTED:,} more such files.")


def _row(level: Level, upload: Upload, secrets: Sequence[Path], refusal: str | None) -> Solution:
    student, parts, notes, _ = upload
    name = parts[0][1].name if len(parts) == 1 else student.label
    row = Solution(name=f"{level.path}/{name}".removeprefix("./"), student=student, notes=notes)
    for _, item in parts:
        refusal = refusal or _against(item, level.folder, secrets)
    if not parts:
        refusal = "no file was handed in, only text or a receipt"
    if refusal:
        return replace(row, refusal=refusal)
    platform = level.platform
    contents = Contents(secrets, platform.own_inside) if platform else Contents(secrets)
    return submission_of(row, parts, contents, platform.late_inside if platform else "(?!)")


def _against(item: Item, folder: Item, secrets: Sequence[Path]) -> str | None:
    """A class may link to a student's folder elsewhere, but to nothing else."""
    if item.name in ("..", "/"):
        return "its path leads outside the download"
    if not item.is_link:
        return None
    if not (isinstance(item, DiskItem) and isinstance(folder, DiskItem) and item.is_folder):
        return "it is a link that leads outside the submission; copy the file itself"
    if item.real.is_relative_to(folder.real) or folder.real.is_relative_to(item.real):
        return "it is a link to other submissions"
    if any(
        item.real.is_relative_to(secret) and not folder.real.is_relative_to(secret)
        for secret in secrets
    ):
        return "it is a link to the tests or to this toolkit"
    return None
