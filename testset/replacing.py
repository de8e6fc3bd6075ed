"""Replacing the set in a folder so that neither the old set nor anybody's file is lost.

The new set is written into a hidden folder inside. Renaming that folder is the point of no
return; the files then move into place, and if that is cut short, the next build finishes it.
The folder itself stays, since it may be a mount point or somebody's working directory.
"""

import fcntl
import os
import shutil
from collections.abc import Generator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from ..problem.errors import Error
from ..problem.files import move_synced
from ..problem.system import sync
from ..validate.saving import decode
from ..workers.interrupts import uninterrupted
from .manifest import MANIFEST, adopting_command, read_manifest

_BUILDING, _BUILT = ".schneewittchen-building", ".schneewittchen-built"


@contextmanager
def replacing(folder: Path, adopted: Sequence[Path] = ()) -> Generator[Path, None, None]:
    """A folder to write the new set into. It replaces the old one if the block ends well.

    `adopted` are inputs in the folder that no build made, and that the new set keeps.
    """
    if folder.exists() and not folder.is_dir():
        raise Error(f"{folder} is a file, not a folder")
    is_new = not folder.exists()
    folder.mkdir(parents=True, exist_ok=True)
    with _locked(folder):
        staging = folder / _BUILDING
        _move_in(folder)
        spared = {path.with_suffix(x).name for path in adopted for x in (".in", ".out")}
        _require_only_ours(folder, spared)
        shutil.rmtree(staging, ignore_errors=True)
        try:
            staging.mkdir()
            yield staging
            _require_only_ours(folder, {x for x in spared if _is_same(folder / x, staging / x)})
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


def _is_same(path: Path, other: Path) -> bool:
    """Apart from how the words are spaced."""
    exist = path.is_file() and other.is_file()
    return exist and decode(path.read_bytes())[0].split() == other.read_text().split()


def _require_only_ours(folder: Path, spared: set[str]) -> None:
    manifest = read_manifest(folder)
    for path in sorted(path for path in folder.iterdir() if path.name not in spared):
        remedy = f"move it away, or keep it: {adopting_command(folder)}"
        if path.suffix == ".out" and path.with_suffix(".in").name in spared:
            remedy = "it is not what the proof gives, so move it away"
        if manifest and path.name in manifest.hashes:
            if not manifest.matches(path):
                raise Error(f"{path} was changed after it was built; {remedy}")
        elif path.suffix in (".in", ".out") and not path.name.startswith("."):
            raise Error(f"{folder} holds {path.name}, which no build made; {remedy}")
        elif not (manifest or spared or path.name.startswith(".")):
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
