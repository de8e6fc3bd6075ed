"""Reading the files of one submission, within stated limits. Past a limit, it is refused."""

import copy
import io
import os
import re
import unicodedata
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from pathlib import Path, PurePosixPath

from .archives import ArchiveItem, ArchiveLimits, is_archive, open_archive
from .faults import RefusedError
from .items import DiskItem, Item, is_litter, is_made_by_a_tool
from .languages import reader_of

MAX_FILES = 2000
"""A solution with a copy of a header library stays below this."""
MAX_BYTES = 64 * 2**20
"""Every submission of a class is held in memory, and sent to the workers."""
MAX_SOURCE_BYTES = 8 * 2**20
"""Sources are scanned, which takes about a second for this much."""
MAX_DEPTH = 20
"""No real project nests its folders deeper. An upload that does is refused, with this cause."""
MAX_NESTED_ARCHIVES = 2
"""Inside the upload itself. People do zip a zip, but a deeper nest is a trap."""
SUBMISSION_LIMITS = ArchiveLimits(members=25 * MAX_FILES, tar_bytes=4 * MAX_BYTES)
"""These leave room for a build folder or an environment, which is passed over."""
_MAX_NAME_BYTES = 240
"""File systems allow 255, and a compiler adds a suffix."""
_MAX_PATH_BYTES = 900
"""macOS allows 1,024, and the cache's own path comes first."""

_TEST_FOLDERS = ("public", "test", "tests", "testsets", "samples")
TEST_SUFFIXES = (".in", ".out", ".ans")


class Contents:
    """The files read so far, by relative path."""

    def __init__(self, secrets: Sequence[Path] = (), platforms_own: str = "(?!)") -> None:
        """`platforms_own` fits the names at the top that are not the student's."""
        self.files: dict[str, bytes] = {}
        self.left_out: dict[str, None] = {}
        self.unopened: dict[str, str] = {}
        """Archives among the files that could not be read, each with the reason."""
        self._secrets, self._platforms_own = secrets, platforms_own
        self._count = self._bytes = self._source_bytes = 0

    def add_file(self, name: str, read: Callable[[int], bytes]) -> None:
        """`read` is told how many bytes there is room for."""
        path = PurePosixPath(name)
        if name.endswith(TEST_SUFFIXES) and path.parent.name in _TEST_FOLDERS:
            self._leave_out(f"{path.parent}/*{path.suffix}")
            return
        self._admit(path)
        content = read(MAX_BYTES - self._bytes)
        # macOS stores an umlaut as two characters, but a source names it as one.
        self.files[unicodedata.normalize("NFC", name)] = content
        self._bytes += len(content)
        self._source_bytes += len(content) if reader_of(name) else 0
        if self._bytes > MAX_BYTES:
            raise RefusedError(f"its files are larger than {MAX_BYTES >> 20} MiB in all")
        if self._source_bytes > MAX_SOURCE_BYTES:
            raise RefusedError(f"its sources are larger than {MAX_SOURCE_BYTES >> 20} MiB in all")

    def add_folder(self, folder: Item, prefix: str = "") -> None:
        """Its files get the prefix. A link is followed only as far as it stays in the folder."""
        self._add_below(folder, prefix, folder, "")

    def _add_below(self, root: Item, prefix: str, folder: Item, inner: str) -> None:
        children = folder.children()
        names = {child.name for child in children}
        for child in children:
            within = f"{inner}{child.name}"
            name = f"{prefix}{within}"
            if child.name in ("..", "/"):
                raise RefusedError(
                    f"the path {_first_path(child, within)} leads outside the submission"
                )
            is_link_to_tests = child.is_link and child.name in _TEST_FOLDERS
            is_foreign = re.fullmatch(self._platforms_own, name) is not None
            if is_litter(child.name, names) or is_link_to_tests or is_foreign:
                self._leave_out(name)
                continue
            try:
                item = child.followed(root) if child.is_link else child
            except LookupError:
                raise RefusedError(f"the link {within} leads outside the submission") from None
            if item is None or (isinstance(item, DiskItem) and item.real in self._secrets):
                self._leave_out(name)
            elif not item.is_folder:
                if isinstance(item, ArchiveItem) and item.replaced:
                    self._leave_out(f"{name} (an earlier entry of this name)")
                self.add_file(name, item.read)
            elif is_made_by_a_tool({inner_item.name for inner_item in item.children()}):
                self._leave_out(f"{name}/")
            else:
                self._admit(PurePosixPath(name))
                self._add_below(root, prefix, item, f"{within}/")

    def add_archive(self, name: str, content: bytes, prefix: str = "") -> None:
        if len(content) > MAX_BYTES:
            raise RefusedError(f"the archive is larger than {MAX_BYTES >> 20} MiB")
        # A zip's whole list is parsed at once, so its members are counted by their mark first.
        if content.count(b"PK\x01\x02") > SUBMISSION_LIMITS.members:
            raise RefusedError(f"the archive lists more than {SUBMISSION_LIMITS.members:,} files")
        with ExitStack() as stack:
            self.add_folder(
                open_archive(name, io.BytesIO(content), SUBMISSION_LIMITS, stack), prefix
            )

    def with_archives_opened(self) -> "Contents":
        """Each archive among the files becomes a folder, or else is noted in `unopened`."""
        contents = self
        for depth in range(MAX_NESTED_ARCHIVES + 1):
            for name in list(filter(is_archive, contents.files)):
                content = contents.files.pop(name)
                opened = copy.copy(contents)  # a bad archive must not spoil the rest
                opened.files, opened.left_out = dict(contents.files), dict(contents.left_out)
                try:
                    if depth == MAX_NESTED_ARCHIVES:
                        raise RefusedError(f"its archives are nested more than {depth} deep")
                    opened.add_archive(PurePosixPath(name).name, content, f"{name}/")
                    contents = opened
                except RefusedError as error:
                    contents.unopened[name] = str(error)
        return contents

    def _admit(self, path: PurePosixPath) -> None:
        self._count += 1
        if self._count > MAX_FILES:
            raise RefusedError(f"it has more than {MAX_FILES:,} files and folders")
        if len(path.parts) > MAX_DEPTH:
            raise RefusedError(f"its folders are nested more than {MAX_DEPTH} deep")
        lengths = [len(os.fsencode(part)) for part in path.parts]
        if max(lengths, default=0) > _MAX_NAME_BYTES or sum(lengths) > _MAX_PATH_BYTES:
            raise RefusedError(f"the name {str(path)[:40]}... is too long")

    def _leave_out(self, name: str) -> None:
        if len(self.left_out) < MAX_FILES:
            self.left_out[name] = None


def _first_path(item: Item, name: str) -> str:
    """The path of a file at or below the item, for a message."""
    parts = [name.removesuffix("/")]
    while len(parts) < MAX_DEPTH and item.is_folder and item.children():
        item = item.children()[0]
        parts.append(item.name)
    return "/".join(parts)[:_MAX_NAME_BYTES]
