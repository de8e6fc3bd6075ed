"""Reading the files of one submission: a file, a folder or a zip, within stated limits."""

import io
import os
import stat
import zipfile
import zlib
from collections.abc import Callable, Collection, Sequence
from functools import partial
from pathlib import Path, PurePosixPath

from ..problem.errors import Error
from .languages import is_header, language_of

MAX_FILES = 2000
MAX_BYTES = 64 * 2**20
MAX_SOURCE_BYTES = 8 * 2**20
MAX_DEPTH = 20
MAX_NESTED_ZIPS = 2
_MAX_ZIP_MEMBERS = 25 * MAX_FILES
"""Those that are passed over count too."""
_MAX_NAME_BYTES, _MAX_PATH_BYTES = 240, 900

_LITTER = ("__MACOSX", "Thumbs.db", "desktop.ini", "__pycache__", "CMakeFiles", "node_modules")
_MARKS_OF_TOOLS = ("CMakeCache.txt", "CMakeFiles", "pyvenv.cfg", "CACHEDIR.TAG")
_TEST_FOLDERS = ("public", "test", "tests", "testsets", "samples")
TEST_SUFFIXES = (".in", ".out", ".ans")


class RefusedError(Error):
    """One submission cannot be judged. The others are not affected."""


def is_litter(name: str) -> bool:
    """What an operating system, an editor or a tool leaves behind."""
    return name.startswith(".") or name.endswith("~") or name in _LITTER


def is_made_by_a_tool(names: Collection[str]) -> bool:
    """Whether a folder that holds these names is a build folder or a Python environment."""
    if "CMakeLists.txt" in names:
        return False
    return any(mark in names for mark in _MARKS_OF_TOOLS if mark != "CMakeFiles") or (
        "CMakeFiles" in names and not any(map(language_of, names))
    )


def is_zip(name: str) -> bool:
    return name.lower().endswith(".zip")


def is_executable(content: bytes) -> bool:
    """By its first bytes, as some file systems and archives mark every file executable, or none."""
    return content.startswith((b"#!", b"\x7fELF", b"\xcf\xfa", b"\xca\xfe"))


def read_file(path: Path, most: int = MAX_BYTES) -> bytes:
    """At most one byte more than `most`. A pipe or a device is refused without waiting for it."""
    with open(os.open(path, os.O_RDONLY | os.O_NONBLOCK), "rb") as file:  # noqa: PTH123
        if not stat.S_ISREG(os.fstat(file.fileno()).st_mode):
            raise RefusedError(f"{path.name} is not a regular file")
        return file.read(most + 1)


class Contents:
    """The files read so far, by relative path. Passing a limit raises `RefusedError`."""

    def __init__(self, secrets: Sequence[Path] = ()) -> None:
        self.files: dict[str, bytes] = {}
        self.left_out: dict[str, None] = {}
        self._secrets = secrets
        self._count = self._bytes = self._source_bytes = 0

    def add(self, name: str, read: Callable[[int], bytes]) -> None:
        """`read` is told how many bytes there is room for."""
        path = PurePosixPath(name)
        if name.endswith(TEST_SUFFIXES) and path.parent.name in _TEST_FOLDERS:
            self._leave_out(f"{path.parent}/*{path.suffix}")
            return
        self._admit(path)
        content = self.files[name] = read(MAX_BYTES - self._bytes)
        self._bytes += len(content)
        self._source_bytes += len(content) if language_of(name) or is_header(name) else 0
        if self._bytes > MAX_BYTES:
            raise RefusedError(f"its files are larger than {MAX_BYTES >> 20} MiB in all")
        if self._source_bytes > MAX_SOURCE_BYTES:
            raise RefusedError(f"its sources are larger than {MAX_SOURCE_BYTES >> 20} MiB in all")

    def add_folder(self, root: Path, inner: str = "") -> None:
        """`root` is a resolved path. A link is followed only as far as it stays inside."""
        for path in sorted((root / inner).iterdir()):
            name, real = f"{inner}{path.name}", Path(os.path.realpath(path))
            if is_litter(path.name) or (path.name in _TEST_FOLDERS and path.is_symlink()):
                self._leave_out(name)
            elif not real.is_relative_to(root):
                raise RefusedError(f"the link {name} leads outside the submission")
            elif real in self._secrets or not os.path.exists(path):  # noqa: PTH110 (for loops)
                self._leave_out(name)
            elif not real.is_dir():
                self.add(name, partial(read_file, real))
            elif is_made_by_a_tool(os.listdir(real)) or path.parent.resolve().is_relative_to(real):  # noqa: PTH208
                self._leave_out(f"{name}/")
            else:
                self._admit(PurePosixPath(name))
                self.add_folder(root, f"{name}/")

    def add_zip(self, content: bytes, inner: str = "") -> None:
        if len(content) > MAX_BYTES:
            raise RefusedError(f"the archive is larger than {MAX_BYTES >> 20} MiB")
        if content.count(b"PK\x01\x02") > _MAX_ZIP_MEMBERS:  # the mark of a listed member
            raise RefusedError(f"the archive lists more than {_MAX_ZIP_MEMBERS:,} files")
        try:
            with zipfile.ZipFile(io.BytesIO(content)) as archive:
                self._add_members(archive, inner)
        except (zipfile.BadZipFile, zlib.error, EOFError, ValueError, RuntimeError) as error:
            raise RefusedError(f"the archive cannot be read: {error}") from error

    def _add_members(self, archive: zipfile.ZipFile, inner: str) -> None:
        members = {_member_path(each): each for each in archive.infolist()}
        listings: dict[PurePosixPath, set[str]] = {}
        for path in members:
            for part in (path, *path.parents):
                listings.setdefault(part.parent, set()).add(part.name)
        made = {folder for folder, names in listings.items() if is_made_by_a_tool(names)}
        for path, member in members.items():
            ancestors = reversed((path, *path.parents[:-1]))
            if passed := next((x for x in ancestors if is_litter(x.name) or x in made), None):
                self._leave_out(f"{inner}{passed}")
            elif path in listings and not _is_folder(member):
                raise RefusedError(f"the archive has both a file and a folder {path}")
            elif not _is_folder(member):
                self._add_member(archive, members, path, inner)

    def _add_member(
        self,
        archive: zipfile.ZipFile,
        members: dict[PurePosixPath, zipfile.ZipInfo],
        path: PurePosixPath,
        inner: str,
    ) -> None:
        member: zipfile.ZipInfo | None = members[path]
        if stat.S_ISLNK(members[path].external_attr >> 16):
            link = os.fsdecode(_unpacked(archive, members[path], _MAX_PATH_BYTES))
            target = os.path.normpath(path.parent / link)
            if target.startswith(("/", "..")):
                raise RefusedError(f"the link {path} leads outside the submission")
            member = members.get(PurePosixPath(target))
        if member is None or _is_folder(member):
            self._leave_out(f"{inner}{path}")
        else:
            self.add(f"{inner}{path}", partial(_unpacked, archive, member))

    def _admit(self, path: PurePosixPath) -> None:
        self._count += 1
        if self._count > MAX_FILES:
            raise RefusedError(f"it has more than {MAX_FILES:,} files and folders")
        _check_path(path)

    def _leave_out(self, name: str) -> None:
        if len(self.left_out) < MAX_FILES:
            self.left_out[name] = None


def _check_path(path: PurePosixPath) -> None:
    if len(path.parts) > MAX_DEPTH:
        raise RefusedError(f"its folders are nested more than {MAX_DEPTH} deep")
    lengths = [len(os.fsencode(part)) for part in path.parts]
    if max(lengths, default=0) > _MAX_NAME_BYTES or sum(lengths) > _MAX_PATH_BYTES:
        raise RefusedError(f"the name {str(path)[:40]}... is too long")


def _is_folder(member: zipfile.ZipInfo) -> bool:
    return member.filename.endswith(("/", "\\"))


def _member_path(member: zipfile.ZipInfo) -> PurePosixPath:
    path = PurePosixPath(member.filename.replace("\\", "/"))
    if path.is_absolute() or ".." in path.parts or member.filename[1:3] in (":/", ":\\"):
        raise RefusedError(f"the path {member.filename[:200]} leads outside the submission")
    _check_path(path)
    return path


def _unpacked(archive: zipfile.ZipFile, member: zipfile.ZipInfo, most: int) -> bytes:
    # Only for these two methods does Python unpack no more than it is asked for.
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise RefusedError("the archive is packed by another method than deflate")
    if member.flag_bits & 1:
        raise RefusedError("the archive needs a password")
    with archive.open(member) as file:
        return file.read(most + 1)
