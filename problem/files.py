"""Writing a file so that nothing is lost."""

import codecs
import os
import re
from hashlib import sha256
from pathlib import Path

from .errors import Error
from .system import sync

_SEAL = re.compile(rb"<!-- sha256 ([0-9a-f]{64}) -->\n?\Z")
"""The last line of a page: the hash of all that stands before it."""


def move_synced(draft: Path, target: Path) -> None:
    """Rename a file or folder once it is on the disk, so that a power cut leaves no empty one."""
    for path in (*draft.rglob("*"), draft) if draft.is_dir() else [draft]:
        sync(path)
    draft.replace(target)
    sync(target.parent)


def write_atomically(path: Path, data: bytes) -> None:
    """Afterwards `path` holds all of `data` or is as it was. Links and modes are kept."""
    target = path.resolve()
    draft = target.with_name(f".{os.urandom(8).hex()}.partial")
    try:
        draft.write_bytes(data)
        if target.exists():
            draft.chmod(target.stat().st_mode)
        move_synced(draft, target)
    except OSError as error:
        raise Error(f"cannot write {path}: {error.strerror}") from error
    finally:
        if draft.exists():
            draft.unlink()


def write_new(path: Path, data: bytes, *, force: bool = False, mark: bytes | None = None) -> None:
    """Write a file, but replace other content only if forced or if it starts with our `mark`."""
    if path.exists():
        if not path.is_file():
            raise Error(f"cannot write {path}: it is not a regular file")
        with path.open("rb") as file:
            old = file.read(len(data) + 1)
        if old == data:
            return
        if mark:
            require_replaceable(path, mark)
        elif old and not force:
            raise Error(f"{path} exists and holds something else; --force replaces it")
    write_atomically(path, data)


def require_replaceable(path: Path, mark: bytes) -> None:
    """Check before long work that a file with this mark can be written afterwards."""
    if not path.resolve().parent.is_dir():
        raise Error(f"cannot write {path}: there is no folder {path.parent}")
    if path.exists():
        if not path.is_file():
            raise Error(f"cannot write {path}: it is not a regular file")
        with path.open("rb") as file:
            old = file.read(len(codecs.BOM_UTF8 + mark)).removeprefix(codecs.BOM_UTF8)
        if old and not old.startswith(mark):
            raise Error(f"{path} exists and holds something else; choose another name")


def free_name(path: Path, label: str) -> Path:
    """Return a path beside this one that nothing has yet, such as `grades.old-1.csv`."""
    number = 1
    while True:
        other = path.with_name(f"{path.stem}.{label}-{number}{path.suffix}")
        if not os.path.lexists(other):
            return other
        number += 1


def keep_copy(path: Path) -> Path:
    """Copy a file to a free name beside it, and return that."""
    copy = free_name(path, "old")
    write_atomically(copy, path.read_bytes())
    return copy


def is_unedited_page(path: Path) -> bool:
    """Tell whether `write_page` wrote this file, and nobody has changed it since."""
    if not path.is_file():
        return False
    data = path.read_bytes().replace(b"\r\n", b"\n")
    seal = _SEAL.search(data)
    return seal is not None and sha256(data[: seal.start()]).hexdigest().encode() == seal[1]


def write_page(path: Path, page: bytes) -> Path | None:
    """Write a page that ends in its own hash, so that a later run can tell an edit.

    Anything at `path` but an unedited page is first copied aside. Returns that copy.
    """
    page = page.replace(b"\r\n", b"\n")
    copy = None
    if path.exists() and not path.is_file():
        raise Error(f"cannot write {path}: it is not a regular file")
    if path.exists() and path.stat().st_size > 0 and not is_unedited_page(path):
        copy = keep_copy(path)
    write_atomically(path, page + f"<!-- sha256 {sha256(page).hexdigest()} -->\n".encode())
    return copy


def remove_page(path: Path) -> bool:
    """Remove a page if it is unedited, and tell whether it was."""
    if not is_unedited_page(path):
        return False
    path.unlink()
    return True
