"""What differs on Windows for files, locks and standard streams, and what it cannot do at all.

All that runs nobody's program works on Windows too, and gives the same bytes there. So a module
that a command imports must not name, at its top level, what only POSIX has (`fcntl`, `SIGBUS`).
Signals differ too; they are dealt with in `workers/interrupts.py`.
"""

import errno
import io
import os
import stat
import sys
from collections.abc import Generator
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path

from .errors import Error

IS_WINDOWS = sys.platform == "win32"


class BusyError(Error):
    """Another process holds the lock that was asked for."""


def require_programs_can_run() -> None:
    """Refuse to go on where somebody's program cannot be held to its limits."""
    if IS_WINDOWS:
        raise Error("running a solution needs Linux, macOS or WSL (Windows Subsystem for Linux)")


def set_up_streams() -> None:
    """Make standard output and error write what they write on Linux, and never fail on a name.

    Windows would end lines with CRLF, and encode for a file or a pipe in a local code page.
    """
    for stream in (sys.stdout, sys.stderr):
        if not isinstance(stream, io.TextIOWrapper):
            continue
        if IS_WINDOWS:
            stream.reconfigure(encoding="utf-8", newline="\n")
        stream.reconfigure(errors="backslashreplace")


def is_closed_pipe(error: OSError) -> bool:
    """Tell whether the reader of our output has gone, for which Windows has no error of its own."""
    if not IS_WINDOWS:
        return error.errno == errno.EPIPE
    is_from_a_write = error.filename is None and getattr(error, "winerror", None) is None
    return error.errno in (errno.EINVAL, errno.EPIPE) and is_from_a_write


def sync(path: Path) -> None:
    """Make sure that a file, or the list of a folder's entries, is on the disk.

    Windows syncs only what is open for writing, and so neither a folder nor a read-only file.
    """
    if path.is_symlink() or (IS_WINDOWS and path.is_dir()):
        return
    try:
        handle = os.open(path, os.O_RDWR if IS_WINDOWS else os.O_RDONLY)
        try:
            os.fsync(handle)
        finally:
            os.close(handle)
    except OSError as error:
        if error.errno not in (errno.EINVAL, errno.ENOTSUP, errno.EACCES):  # it cannot be synced
            raise


def allow_removal(path: Path) -> None:
    """Let a read-only file be deleted or replaced, which Windows refuses and others allow."""
    if IS_WINDOWS and path.is_file() and not path.is_symlink():
        path.chmod(stat.S_IREAD | stat.S_IWRITE)


def require_not_open(path: Path) -> None:
    """Raise if another program holds a file open, so that Windows would refuse to replace it."""
    if IS_WINDOWS and path.is_file():
        try:
            path.replace(path)  # this changes nothing, but needs the same rights
        except PermissionError as error:
            if os.access(path, os.W_OK):  # or else it is only read-only
                raise Error(f"another program has {path} open; close it, and try again") from error


def locked(folder: Path, *, wait: bool) -> AbstractContextManager[None]:
    """Keep other runs of the toolkit out of an existing folder. This leaves no file in it.

    The system releases the lock when its holder dies.
    """
    if IS_WINDOWS:
        return _locked_by_a_file(folder, wait=wait)
    return _locked_itself(folder, wait=wait)


@contextmanager
def _locked_itself(folder: Path, *, wait: bool) -> Generator[None, None, None]:
    import fcntl

    handle = os.open(folder, os.O_RDONLY)
    try:
        try:
            fcntl.flock(handle, fcntl.LOCK_EX if wait else fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise BusyError(f"another run is writing to {folder}") from None
        yield
    finally:
        os.close(handle)


@contextmanager
def _locked_by_a_file(folder: Path, *, wait: bool) -> Generator[None, None, None]:
    """Lock a file that stands for the folder, since Windows cannot lock a folder.

    The file lies among the user's temporary files, so it keeps out only that user's runs.
    """
    from hashlib import sha256

    import filelock
    from platformdirs import user_runtime_path

    name = sha256(os.fsencode(os.path.normcase(folder.resolve(strict=True)))).hexdigest()
    locks = user_runtime_path("schneewittchen", appauthor=False, ensure_exists=True)
    lock = filelock.FileLock(locks / f"{name}.lock")
    try:
        lock.acquire(blocking=wait)
    except filelock.Timeout:
        raise BusyError(f"another run is writing to {folder}") from None
    try:
        yield
    finally:
        lock.release()
