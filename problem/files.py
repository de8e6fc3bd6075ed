"""Writing a file so that nothing is lost."""

import codecs
import errno
import os
from pathlib import Path

from .errors import Error


def move_synced(draft: Path, target: Path) -> None:
    """Rename a file or folder once it is on the disk, so that a power cut leaves no empty one."""
    for path in (*draft.rglob("*"), draft) if draft.is_dir() else [draft]:
        sync(path)
    draft.replace(target)
    sync(target.parent)


def sync(path: Path) -> None:
    if path.is_symlink():
        return
    try:
        handle = os.open(path, os.O_RDONLY)
        try:
            os.fsync(handle)
        finally:
            os.close(handle)
    except OSError as error:
        if error.errno not in (errno.EINVAL, errno.ENOTSUP, errno.EACCES):  # it cannot be synced
            raise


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
