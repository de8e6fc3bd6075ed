"""Files and folders, on a disk or in an archive, behind one interface."""

import os
import stat
from abc import ABC, abstractmethod
from collections.abc import Collection, Sequence
from pathlib import Path

from .faults import RefusedError
from .languages import language_of

_LITTER = (
    *("__MACOSX", "Thumbs.db", "desktop.ini", "__pycache__", "CMakeFiles", "node_modules"),
    "site-packages",
)
_PARTS_OF_AN_ENVIRONMENT = {"pyvenv.cfg", "bin", "Scripts", "lib64", "share", "etc", "CACHEDIR.TAG"}
_SHARED_WITH_AN_ENVIRONMENT = {"lib", "Lib", "include", "Include"}
"""If an environment was made in the project's own folder, these may hold the author's files too."""


class Item(ABC):
    """A file or a folder. Nothing is read until it is asked for."""

    name: str

    @property
    @abstractmethod
    def is_folder(self) -> bool: ...

    @property
    @abstractmethod
    def is_link(self) -> bool: ...

    @abstractmethod
    def children(self) -> "Sequence[Item]":
        """A folder's items, by name."""

    @abstractmethod
    def read(self, most: int) -> bytes:
        """Read the file, but stop one byte past `most`, which tells that it is too large."""

    @abstractmethod
    def followed(self, root: "Item") -> "Item | None":
        """What a link inside `root` stands for; None if that is nothing, or a folder above it.

        Raises `LookupError` if it leads out of `root`.
        """


class DiskItem(Item):
    def __init__(self, path: Path) -> None:
        self.path, self.name = path, path.name

    @property
    def real(self) -> Path:
        return Path(os.path.realpath(self.path))

    @property
    def is_folder(self) -> bool:
        return os.path.isdir(self.path)  # noqa: PTH112 (unlike Path, it bears a loop of links)

    @property
    def is_link(self) -> bool:
        return self.path.is_symlink()

    def children(self) -> "list[DiskItem]":
        return [DiskItem(path) for path in sorted(self.path.iterdir())]

    def read(self, most: int) -> bytes:
        return read_file(self.path, most)

    def followed(self, root: Item) -> Item | None:
        if not isinstance(root, DiskItem) or not self.real.is_relative_to(root.real):
            raise LookupError(self.name)
        is_loop = self.path.parent.resolve().is_relative_to(self.real)
        return None if is_loop or not os.path.exists(self.path) else self  # noqa: PTH110


def read_file(path: Path, most: int) -> bytes:
    """At most one byte more than `most`. A pipe or a device is refused without waiting for it."""
    with open(os.open(path, os.O_RDONLY | os.O_NONBLOCK), "rb") as file:  # noqa: PTH123
        if not stat.S_ISREG(os.fstat(file.fileno()).st_mode):
            raise RefusedError(f"{path.name} is not a regular file")
        return file.read(most + 1)


def is_litter(name: str, beside: Collection[str] = ()) -> bool:
    """Whether a system, an editor or a tool left it behind. `beside` are its folder's names."""
    is_of_environment = "pyvenv.cfg" in beside and name in _PARTS_OF_AN_ENVIRONMENT
    is_mark_of_a_download = name.endswith("Zone.Identifier")
    is_hidden = name.startswith(".") and name != ".."
    return (
        is_hidden
        or name.endswith("~")
        or name in _LITTER
        or (is_of_environment or is_mark_of_a_download)
    )


def is_made_by_a_tool(names: Collection[str]) -> bool:
    """Whether a folder that holds these names is a build folder or a Python environment."""
    if "pyvenv.cfg" in names:
        return all(name in _SHARED_WITH_AN_ENVIRONMENT or is_litter(name, names) for name in names)
    if "CMakeLists.txt" in names:
        return False
    if "CMakeCache.txt" in names or "CACHEDIR.TAG" in names:
        return True
    return "CMakeFiles" in names and not any(map(language_of, names))


def is_executable(content: bytes) -> bool:
    """By its first bytes, as some file systems and archives mark every file executable, or none."""
    return content.startswith((b"#!", b"\x7fELF", b"\xcf\xfa", b"\xca\xfe"))
