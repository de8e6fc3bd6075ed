"""What differs between operating systems: syncing to the disk, and locking."""

import errno
import fcntl
import os
from collections.abc import Generator
from contextlib import contextmanager
from pathlib import Path

from .errors import Error


class BusyError(Error):
    """Another process holds the lock that was asked for."""


def sync(path: Path) -> None:
    """Make sure that a file, or the list of a folder's entries, is on the disk."""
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


@contextmanager
def locked(folder: Path, *, wait: bool) -> Generator[None, None, None]:
    """Keep other runs of the toolkit out of an existing folder. This leaves no file in it."""
    handle = os.open(folder, os.O_RDONLY)
    try:
        try:
            fcntl.flock(handle, fcntl.LOCK_EX if wait else fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise BusyError(f"another run is writing to {folder}") from None
        yield
    finally:
        os.close(handle)
