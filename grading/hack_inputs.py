"""Finding the inputs of a hacking round, in folders and in archives inside archives.

A small archive can unpack to gigabytes. So archives are unpacked one file at a time, into one
temporary file, and all that they unpack to counts against a limit that grows with their own size.
"""

import io
import tempfile
from collections import Counter
from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path
from typing import IO, NamedTuple

from ..problem.errors import Error
from ..submissions.archives import ArchiveItem, ArchiveLimits, is_archive, open_archive
from ..submissions.contents import MAX_BYTES, MAX_DEPTH, MAX_NESTED_ARCHIVES, SUBMISSION_LIMITS
from ..submissions.faults import RefusedError
from ..submissions.items import DiskItem, Item, is_litter
from ..submissions.layouts import DOWNLOAD_LIMITS
from ..validate.reading import MAX_FILE_BYTES

_SUFFIXES = (".in", ".txt")
MAX_INPUTS = 20_000
"""Twenty for each of a thousand students. Every solution is run on every one."""
_FREE_BYTES = 128 * 2**20
"""What archives may unpack to, however small they are. It holds a hundred of the largest inputs."""
_BYTES_PER_PACKED_BYTE = 20
"""What they may unpack to beyond that. Inputs of random numbers pack to about a third."""


class Handed(NamedTuple):
    """An input that has yet to be read."""

    name: str
    read: Callable[[int], bytes]


class _TooMuchError(RefusedError):
    """The round as a whole has passed a limit, so no single file can be passed over instead."""


def inputs_at(path: Path, stack: ExitStack) -> tuple[list[Handed], list[str]]:
    """Return the inputs below the path, which last with `stack`, and all other files' names."""
    if not path.exists():
        raise Error(f"there is no file or folder {path}")
    top = DiskItem(path.resolve())
    if not top.is_folder and not is_archive(path.name):
        return [Handed(str(path), top.read)], []
    finder = _Finder(stack.enter_context(tempfile.TemporaryFile()))  # noqa: SIM115
    try:
        if top.is_folder:
            finder.add_folder(top, str(path), depth=0, archives=0)
        else:
            with path.open("rb") as file:
                finder.allow_for(path.stat().st_size)
                finder.add_archive(file, str(path), DOWNLOAD_LIMITS, depth=0, archives=0)
    except RefusedError as error:
        raise Error(f"cannot read {path}: {error}") from error
    if not finder.found:
        raise Error(f"{path} holds no {' or '.join(_SUFFIXES)} files")
    return finder.found, finder.passed_over


class _Finder:
    def __init__(self, store: IO[bytes]) -> None:
        self.found: list[Handed] = []
        self.passed_over: list[str] = []
        self._store = store
        self._names: set[str] = set()
        self._allowed_bytes, self._spent_bytes = _FREE_BYTES, 0
        self._spent_by = Counter[str]()

    def allow_for(self, packed_bytes: int) -> None:
        self._allowed_bytes += _BYTES_PER_PACKED_BYTE * packed_bytes

    def add_folder(self, folder: Item, name: str, depth: int, archives: int) -> None:
        """`archives` counts those around the folder, without the download itself."""
        for item in folder.children():
            path = f"{name}/{item.name}".removeprefix("./")
            self._add(item, path, depth, archives)
            replaced = item.replaced if isinstance(item, ArchiveItem) else []
            for number, earlier in enumerate(replaced, 1):
                self._add(earlier, f"{path} (earlier entry {number})", depth, archives)

    def add_archive(
        self, file: IO[bytes], name: str, limits: ArchiveLimits, depth: int, archives: int
    ) -> None:
        with ExitStack() as stack:
            top = open_archive(name, file, limits, stack, lambda size: self._spend(name, size))
            self.add_folder(top, name, depth, archives)

    def _add(self, item: Item, path: str, depth: int, archives: int) -> None:
        """Links are not followed: one could lead to a hidden test, or to a file of the staff's."""
        try:
            if item.is_link or is_litter(item.name) or depth >= MAX_DEPTH:
                self.passed_over.append(path)
            elif item.is_folder:
                self.add_folder(item, path, depth + 1, archives)
            elif is_archive(item.name) and archives < MAX_NESTED_ARCHIVES:
                self._add_inner_archive(item, path, depth, archives)
            elif item.name.lower().endswith(_SUFFIXES):
                self._add_input(item, path)
            else:
                self.passed_over.append(path)
        except _TooMuchError:
            raise
        except (OSError, RefusedError):
            self.passed_over.append(path)

    def _add_inner_archive(self, item: Item, path: str, depth: int, archives: int) -> None:
        if isinstance(item, ArchiveItem):
            data = self._unpacked(item, path, MAX_BYTES)
        else:
            data = item.read(MAX_BYTES)
            self.allow_for(len(data))
        # A zip's whole list is parsed at once, so its members are counted by their mark first.
        if len(data) > MAX_BYTES or data.count(b"PK\x01\x02") > SUBMISSION_LIMITS.members:
            raise RefusedError("the archive is too large")
        self.add_archive(io.BytesIO(data), path, SUBMISSION_LIMITS, depth + 1, archives + 1)

    def _add_input(self, item: Item, path: str) -> None:
        if len(self.found) == MAX_INPUTS:
            raise _TooMuchError(f"it holds more than {MAX_INPUTS:,} inputs")
        while path in self._names:  # a file can be named like another's earlier entry
            path += " (again)"
        self._names.add(path)
        read = self._stored(item, path) if isinstance(item, ArchiveItem) else item.read
        self.found.append(Handed(path, read))

    def _stored(self, item: ArchiveItem, path: str) -> Callable[[int], bytes]:
        """Copy a file out of its archive. If that fails, its row is to say why."""
        start, size, fault = self._store.seek(0, io.SEEK_END), 0, ""
        try:
            size = self._store.write(self._unpacked(item, path, MAX_FILE_BYTES))
        except _TooMuchError:
            raise
        except RefusedError as error:
            fault = str(error)
        except OSError as error:
            raise _TooMuchError(f"there is no room to unpack it: {error.strerror}") from error

        def read(most: int) -> bytes:
            if fault:
                raise RefusedError(fault)
            self._store.seek(start)
            return self._store.read(min(size, most + 1))

        return read

    def _unpacked(self, item: ArchiveItem, path: str, most: int) -> bytes:
        """A damaged file counts too, since its fault shows only once it has been unpacked."""
        size = min(item.size, most)
        self._spend(path, size)
        return item.read(size)

    def _spend(self, path: str, size: int) -> None:
        self._spent_bytes += size
        self._spent_by[path] += size
        if self._spent_bytes > self._allowed_bytes:
            largest = self._spent_by.most_common(1)[0][0]
            raise _TooMuchError(
                f"its archives unpack to more than {_FREE_BYTES >> 20} MiB plus "
                f"{_BYTES_PER_PACKED_BYTE} times their own size; the largest so far is {largest}"
            )
