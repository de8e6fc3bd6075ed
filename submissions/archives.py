"""A zip or tar archive as a folder. Nothing is written under a name that the archive chose."""

import bz2
import gzip
import lzma
import os
import posixpath
import re
import stat
import tarfile
import tempfile
import zipfile
from collections.abc import Callable, Generator, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from typing import IO, NamedTuple

from .faults import RefusedError
from .items import Item

_SUFFIX = re.compile(r"\.(zip|tar|tgz|tbz2?|txz|tar\.\w{1,4}|7z|rar)$", re.IGNORECASE)
_UNPACKERS: dict[bytes, Callable[[IO[bytes]], gzip.GzipFile | IO[bytes]]] = {
    b"\x1f\x8b": lambda file: gzip.GzipFile(fileobj=file),
    b"BZh": bz2.BZ2File,
    b"\xfd7zXZ": lzma.LZMAFile,
}
_UNREAD_FORMATS = {b"7z\xbc\xaf": "7z", b"Rar!": "rar", b"\x28\xb5\x2f\xfd": "zstd"}
_HAS_UTF8_NAME = 0x800
"""The flag of a zip's member whose name is in UTF-8."""
_IS_ENCRYPTED = 0x1
"""The flag of a member that needs a password."""
_MAX_LINK_BYTES = 4096
"""No system has longer paths."""
_MAX_LINK_HOPS = 8
"""A longer chain of links is taken for a loop."""
_ITEM_BYTES = 512
"""About the memory that one file or folder of an archive takes, though it be empty."""
_CHUNK_BYTES = 2**20
"""A member is unpacked in pieces of this size, so that one that lies about its size is stopped."""


class ArchiveLimits(NamedTuple):
    members: int
    """The most members that an archive may have, counting those that are passed over."""
    tar_bytes: int
    """A packed tar has no index, so it is unpacked whole, with all that will be passed over."""


class _Member(NamedTuple):
    path: str
    read: Callable[[int], bytes] | None
    """None for a folder. For a link, it gives the target."""
    is_link: bool = False
    size: int = 0


class ArchiveItem(Item):
    """A path that leads outside starts with an item called `/`, or has one called `..`."""

    def __init__(self, name: str, parent: "ArchiveItem | None" = None) -> None:
        self.name, self._parent = name, parent
        self._member: _Member | None = None
        self._children: dict[str, ArchiveItem] = {}
        self.replaced: list[ArchiveItem] = []
        """Earlier entries of the same name, which unpacking the archive would overwrite."""

    @property
    def is_folder(self) -> bool:
        return self._member is None or bool(self._children)

    @property
    def is_link(self) -> bool:
        return self._member is not None and self._member.is_link

    @property
    def size(self) -> int:
        """The bytes that the archive lists for a file. `read` never gives more."""
        return self._member.size if self._member else 0

    def children(self) -> "list[ArchiveItem]":
        if self._member:
            raise RefusedError(f"the archive has both a file and a folder {self._member.path}")
        return [self._children[name] for name in sorted(self._children)]

    def read(self, most: int) -> bytes:
        assert self._member and self._member.read
        with _damage_refused():
            return self._member.read(most)

    def followed(self, root: Item) -> Item | None:
        """A link to a folder is not followed."""
        item = self
        for _ in range(_MAX_LINK_HOPS):
            target = posixpath.normpath(os.fsdecode(item.read(_MAX_LINK_BYTES)))
            item = item._parent
            for part in target.split("/"):
                if not part or (part == ".." and item is root):
                    raise LookupError(self.name)
                item = item and (item._parent if part == ".." else item._children.get(part))
            if item is None or item.is_folder:
                return None
            if not item.is_link:
                return item
        return None

    def add(self, member: _Member) -> None:
        path = re.sub(r"^[A-Za-z]:/", "/", member.path.replace("\\", "/"))
        parts = [part for part in path.split("/") if part not in ("", ".")]
        if parts and path.startswith("/"):
            parts.insert(0, "/")
        item = self
        for part in parts:
            if part not in item._children:
                item._children[part] = ArchiveItem(part, item)
            item = item._children[part]
        if parts and member.read:
            if item._member:
                earlier = ArchiveItem(item.name, item._parent)
                earlier._member = item._member
                item.replaced.append(earlier)
            item._member = member


def is_archive(name: str) -> bool:
    return _SUFFIX.search(name) is not None


@contextmanager
def _damage_refused() -> Generator[None, None, None]:
    """A damaged archive makes the standard library raise nearly any exception."""
    try:
        yield
    except RefusedError:
        raise
    except Exception as error:
        raise RefusedError(
            f"the archive cannot be read: {error or type(error).__name__}"
        ) from error


def open_archive(
    name: str,
    file: IO[bytes],
    limits: ArchiveLimits,
    stack: ExitStack,
    spend: Callable[[int], None] = lambda _: None,
) -> Item:
    """The archive's top folder, which can be read until `stack` closes.

    The first bytes tell the format, since people rename archives to get them past an upload form.
    `spend` hears of the work as it is done, in bytes, and may raise `RefusedError` to end it.
    """
    start = file.read(tarfile.BLOCKSIZE)
    file.seek(0)
    unread = [kind for mark, kind in _UNREAD_FORMATS.items() if start.startswith(mark)]
    unread += re.findall(r"\.(7z|rar)$", name.lower()) if not start.startswith(b"PK") else []
    if unread:
        raise RefusedError(f"{name} is a {unread[0]} archive; only zip and tar archives are read")
    root = ArchiveItem(name)
    with _damage_refused():
        packed = [unpack for mark, unpack in _UNPACKERS.items() if start.startswith(mark)]
        if packed:
            plain = stack.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
            _copy_bounded(stack.enter_context(packed[0](file)), plain, limits.tar_bytes, spend)
            file = plain
        is_tar = packed or b"ustar" in start[257:263] or name.lower().endswith(".tar")
        members = _tar_members(file, stack) if is_tar else _zip_members(file, stack)
        for count, member in enumerate(members):
            if count >= limits.members:
                raise RefusedError(f"the archive lists more than {limits.members:,} files")
            spend(_ITEM_BYTES * (1 + member.path.replace("\\", "/").count("/")))
            root.add(member)
    return root


def _copy_bounded(
    source: gzip.GzipFile | IO[bytes], target: IO[bytes], most: int, spend: Callable[[int], None]
) -> None:
    while chunk := source.read(_CHUNK_BYTES):
        spend(len(chunk))
        target.write(chunk)
        if target.tell() > most:
            raise RefusedError(f"the archive unpacks to more than {most >> 20} MiB")
    target.seek(0)


def _zip_members(file: IO[bytes], stack: ExitStack) -> Iterator[_Member]:
    archive = stack.enter_context(zipfile.ZipFile(file))
    for member in archive.infolist():
        name = member.filename
        if not member.flag_bits & _HAS_UTF8_NAME:  # macOS and others write UTF-8 without saying so
            with suppress(UnicodeError):
                name = name.encode("cp437").decode()
        read = None if name.endswith(("/", "\\")) else partial(_from_zip, archive, member)
        yield _Member(name, read, stat.S_ISLNK(member.external_attr >> 16), member.file_size)


def _from_zip(archive: zipfile.ZipFile, member: zipfile.ZipInfo, most: int) -> bytes:
    # Only for these two methods does Python unpack no more than it is asked for.
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise RefusedError("the archive is packed by another method than deflate")
    if member.flag_bits & _IS_ENCRYPTED:
        raise RefusedError("the archive needs a password")
    with archive.open(member) as file:
        return file.read(most + 1)


def _tar_members(file: IO[bytes], stack: ExitStack) -> Iterator[_Member]:
    archive = stack.enter_context(tarfile.TarFile(fileobj=file))
    for member in archive:
        read = None if member.isdir() else partial(_from_tar, archive, member)
        yield _Member(member.name, read, member.issym() or member.islnk(), member.size)


def _from_tar(archive: tarfile.TarFile, member: tarfile.TarInfo, most: int) -> bytes:
    if member.issym() or (member.islnk() and member.linkname.startswith("/")):
        return os.fsencode(member.linkname)
    if member.islnk():  # a hard link names its target from the top of the archive
        depth = posixpath.normpath(member.name).count("/")
        start = posixpath.dirname(posixpath.normpath(member.name))
        target = posixpath.normpath(member.linkname)
        if target.startswith(".."):
            return os.fsencode("../" * depth + target)
        return os.fsencode(posixpath.relpath(f"/{target}", f"/{start}"))
    file = archive.extractfile(member) if member.isfile() else None
    if file is None:
        raise RefusedError(f"{member.name} is not a regular file")
    return file.read(most + 1)
