"""Replacing the set in a folder so that neither the old set nor anybody's file is lost.

The new set is written into a hidden folder inside. Renaming that folder is the point of no
return; the files then move into place, and if that is cut short, the next build finishes it.
The folder itself stays, since it may be a mount point or somebody's working directory.
"""

import fcntl
import os
import shutil
from collections.abc import Generator
from contextlib import contextmanager, suppress
from pathlib import Path

from ..problem.errors import Error
from ..problem.files import move_synced, sync
from ..workers.interrupts import uninterrupted
from .manifest import MANIFEST, read_manifest

_BUILDING, _BUILT = ".schneewittchen-building", ".schneewittchen-built"


@contextmanager
def replacing(folder: Path) -> Generator[Path, None, None]:
    """A folder to write the new set into. It replaces the old one if the block ends well."""
    if folder.exists() and not folder.is_dir():
        raise Error(f"{folder} is a file, not a folder")
    is_new = not folder.exists()
    folder.mkdir(parents=True, exist_ok=True)
    with _locked(folder):
        staging = folder / _BUILDING
        _move_in(folder)
        _require_only_ours(folder)
        shutil.rmtree(staging, ignore_errors=True)
        try:
            staging.mkdir()
            yield staging
            _require_only_ours(folder)
            with uninterrupted():
                move_synced(staging, folder / _BUILT)
                _move_in(folder)
        finally:
            shutil.rmtree(staging, ignore_errors=True)
            if is_new:
                with suppress(OSError):  # it is not empty if the build succeeded
                    folder.rmdir()


@contextmanager
def _locked(folder: Path) -> Generator[None, None, None]:
    handle = os.open(folder, os.O_RDONLY)
    try:
        try:
            fcntl.flock(handle, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise Error(f"another build is writing to {folder}") from None
        yield
    finally:
        os.close(handle)


def _require_only_ours(folder: Path) -> None:
    manifest = read_manifest(folder)
    for path in sorted(folder.iterdir()):
        if manifest and path.name in manifest.hashes:
            if not manifest.matches(path):
                raise Error(f"{path} was changed after it was built; move it away first")
        elif not path.name.startswith(".") and (not manifest or path.suffix in (".in", ".out")):
            raise Error(
                f"{folder} holds {path.name}, which no build made; choose a new or empty folder"
            )


def _move_in(folder: Path) -> None:
    built = folder / _BUILT
    if new := read_manifest(built):
        old = read_manifest(folder)
        for name in old.hashes.keys() - new.hashes.keys() if old else ():
            (folder / name).unlink(missing_ok=True)
        for name in (*new.hashes, MANIFEST):
            if (built / name).exists():
                (built / name).replace(folder / name)
        sync(folder)
    if built.exists():
        built.rmdir()
