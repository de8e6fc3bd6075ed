"""Finding the folder of a download in which the students lie."""

import io
import re
from collections.abc import Sequence
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from ..problem.errors import Error
from ..problem.text import counted, listed
from .archives import ArchiveLimits, is_archive, open_archive
from .contents import MAX_DEPTH, MAX_SOURCE_BYTES, SUBMISSION_LIMITS
from .faults import RefusedError
from .items import DiskItem, Item, is_litter, is_made_by_a_tool
from .languages import is_other_language, language_of
from .platforms import PLATFORMS, Platform
from .preference import BUILD_FILES
from .uploads import recognised

DOWNLOAD_LIMITS = ArchiveLimits(members=2_000_000, tar_bytes=16 * 2**30)
"""Enough for a thousand students who each come near the limits of one submission."""
_MAX_INNER_BYTES = 2**30
"""A download that lies in another archive is held in memory."""
_SHEET = re.compile(r".*\.(csv|tsv|xlsx?|ods)|index\.html?|submission_metadata\.yml", re.IGNORECASE)
_PAPERWORK = re.compile(
    r".*\.(html?|ya?ml|xml|json)|(readme|notes?|receipts?|comments?|timestamp)(\.txt|\.md)?",
    re.IGNORECASE,
)
_PART_OF_A_PROJECT = re.compile(
    r"src|sources?|code|include|libs?|bin|build|target|tools?|scripts?|utils?|docs?|data|public"
    r"|tests?|test_\w+|samples?|examples?|old|new|final|backup|main|__main__|algorithm|solution|sol"
    r"|solve|schneewittchen|gen|generator|brute|bruteforce|naive|stress|checker|plot|helpers?"
    r"|cpp|python|java|rust|tempcoderunnerfile|(v|version|attempt|try|part)[ _-]?\d+"
)
"""No student is called so. It fits a name in lower case, without its suffix."""
_LEAST_LOOSE_STUDENTS = 3
"""Two loose programs are as likely one student's as two students'."""


@dataclass(frozen=True)
class Level:
    """One folder on the way down from the top of the download."""

    path: Path
    """As the rows will name it. It may lead into an archive."""
    folder: Item
    items: list[Item]
    litter: list[str]

    @cached_property
    def holders(self) -> list[Item]:
        """The items that are a program, or may hold one."""
        return [item for item in self.items if _may_hold_a_program(item)]

    @cached_property
    def platform(self) -> Platform | None:
        """The one whose names most items bear, if at least half of the holders do."""
        counts = [len(recognised(platform, self.items)) for platform in PLATFORMS]
        is_enough = max(counts) and 2 * max(counts) >= len(self.holders)
        return PLATFORMS[counts.index(max(counts))] if is_enough else None


def is_paperwork(item: Item) -> bool:
    """A file that platforms and staff keep beside the students' work."""
    return not item.is_folder and bool(
        _SHEET.fullmatch(item.name) or _PAPERWORK.fullmatch(item.name)
    )


def _may_hold_a_program(item: Item) -> bool:
    name = item.name
    return item.is_folder or is_archive(name) or bool(language_of(name)) or is_other_language(name)


class Finder:
    def __init__(
        self, secrets: Sequence[Path], stack: ExitStack, limits: ArchiveLimits = DOWNLOAD_LIMITS
    ) -> None:
        """What it finds can be read until `stack` closes."""
        self._secrets, self._stack, self._limits = secrets, stack, limits

    def levels_to_students(self, top: Path, depth: int | None) -> list[Level]:
        """From the top down to the folder whose items are the students' submissions."""
        try:
            levels = self.wrappers(self.level_of(top, DiskItem(top)))
        except RefusedError as error:
            raise Error(f"cannot read the class {top}: {error}") from error
        if depth is not None:
            if depth >= len(levels):
                most = counted(len(levels) - 1, "wrapping folder")
                raise Error(f"--class-depth {depth} is too deep: {top} has {most}")
            return levels[: depth + 1]
        if levels[-1].platform or len(levels) == 1 or _is_a_class(levels):
            return levels
        # It is one student's project. A sheet beside a folder shows where the class is.
        with_sheet = [at for at, level in enumerate(levels[:-1]) if _has_sheet(level)]
        return levels[: max(with_sheet, default=0) + 1]

    def wrappers(self, level: Level) -> list[Level]:
        """The level, and each below it that is all there is in the one above."""
        levels = [level]
        while len(levels) < MAX_DEPTH and not level.platform and len(level.holders) == 1:
            (only,) = level.holders
            if only.is_link or not (only.is_folder or is_archive(only.name)):
                break
            try:
                level = self.level_of(level.path / only.name, only)
            except (RefusedError, OSError):  # as a submission, it will be refused with the cause
                break
            levels.append(level)
        return levels

    def download_inside(self, path: Path, item: Item) -> Platform | None:
        """The platform, if what seems to be one student's upload is a whole class."""
        if item.is_link or not (item.is_folder or is_archive(item.name)):
            return None
        with ExitStack() as stack, suppress(RefusedError, OSError):
            finder = Finder(self._secrets, stack, SUBMISSION_LIMITS)
            levels = finder.wrappers(finder.level_of(path, item))
            if platform := levels[-1].platform:
                found = recognised(platform, levels[-1].items)
                students = {named.fields.get("id") or named.fields["label"] for named in found}
                # Folders like `my_own_try_1` look like a platform's, but come with no sheet.
                is_sure = not platform.only_folders or any(map(_has_sheet, levels))
                return platform if len(students) > 1 and is_sure else None
        return None

    def level_of(self, path: Path, item: Item) -> Level:
        if not item.is_folder:
            if isinstance(item, DiskItem) and item.path.is_file():
                file = self._stack.enter_context(item.path.open("rb"))
            else:
                file = io.BytesIO(item.read(min(_MAX_INNER_BYTES, self._limits.tar_bytes)))
            item = open_archive(item.name, file, self._limits, self._stack)
        children = item.children()
        names = {child.name for child in children}
        litter = [item for item in children if is_litter(item.name, names) or self._is_secret(item)]
        items = [child for child in children if child not in litter]
        return Level(path, item, items, [child.name for child in litter])

    def _is_secret(self, item: Item) -> bool:
        return isinstance(item, DiskItem) and not item.is_link and item.real in self._secrets


def _has_sheet(level: Level) -> bool:
    return any(_SHEET.fullmatch(item.name) for item in level.items)


def _is_part_of_a_project(item: Item) -> bool:
    if _PART_OF_A_PROJECT.fullmatch(item.name.partition(".")[0].lower()):
        return True
    try:
        return item.is_folder and is_made_by_a_tool({child.name for child in item.children()})
    except (RefusedError, OSError):
        return False


def is_one_project(level: Level) -> bool:
    """Whether the top of what was named as a class is plainly one student's project."""
    folders = [item for item in level.holders if item.is_folder]
    has_src = any(item.name == "src" for item in folders)
    return has_src and all(map(_is_part_of_a_project, level.holders))


def _is_a_class(levels: Sequence[Level]) -> bool:
    """Whether the lowest level holds many students, and not one student's project."""
    level = levels[-1]
    parts = [item for item in level.holders if _is_part_of_a_project(item)]
    others = [item for item in level.holders if item not in parts]
    if any(item.name in BUILD_FILES for item in level.items):
        return False
    loose = [item for item in others if not item.is_folder and not is_archive(item.name)]
    # Helpers, and programs that another one uses, are nobody's whole submission.
    students = len(others) - len(loose) + _starters_among(loose)
    has_sheet = any(map(_has_sheet, levels))
    is_many = has_sheet or students >= _LEAST_LOOSE_STUDENTS
    if students < 2 or (parts and not is_many):
        return False
    if not parts and (is_many or not loose):
        return True
    names = listed([item.name for item in level.holders])
    raise Error(
        f"cannot tell whether {level.path} is one student's work or holds a class: it has {names}. "
        f"Add --class-depth {len(levels) - 1} if each of these is a submission, or "
        "--class-depth 0 if they are one"
    )


def _starters_among(files: Sequence[Item]) -> int:
    """How many can be started and are not named by another. Others are somebody's helpers."""
    starters, mentioned = set[str](), set[str]()
    for item in files:
        language = language_of(item.name)
        with suppress(RefusedError, OSError):
            if language and not item.is_link:
                outline = language.outline_of(item.read(MAX_SOURCE_BYTES))
                if outline.can_start:
                    starters.add(item.name)
                mentioned |= set(outline.mentions) - {item.name}
    return len(starters - mentioned)
