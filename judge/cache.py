"""The cache of built programs. An entry is used only while all that it was built from lasts."""

import json
import os
import shutil
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path

from platformdirs import user_cache_path

from ..problem.files import move_synced, write_atomically
from ..submissions.solution import digest_of
from ..submissions.toolchain import identity_of


def cache_folder() -> Path:
    return Path(
        os.environ.get("SCHNEEWITTCHEN_CACHE") or user_cache_path("schneewittchen")
    ).absolute()


def cached(key: str, fill: Callable[[Path], Sequence[str]]) -> Path:
    """Return the folder that `fill` made. Of several processes that want it, one makes it.

    `fill` returns the other files that it read. They are listed beside the folder, and their
    state is part of its name.
    """
    import fcntl  # not at the top, since Windows lacks it and loads this module for the help

    stem = cache_folder() / "programs" / key
    stem.parent.mkdir(parents=True, exist_ok=True)
    with stem.with_suffix(".lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        with suppress(FileNotFoundError, ValueError):
            folder = _folder_for(stem, json.loads(stem.with_suffix(".read").read_bytes()))
            if folder.is_dir():
                return folder
        draft = stem.with_suffix(".partial")
        shutil.rmtree(draft, ignore_errors=True)
        try:
            read = sorted(set(fill(draft)))
            folder = _folder_for(stem, read)
            if not folder.is_dir():
                move_synced(draft, folder)
            write_atomically(stem.with_suffix(".read"), json.dumps(read).encode())
        finally:
            shutil.rmtree(draft, ignore_errors=True)
    return folder


def _folder_for(stem: Path, read: Sequence[str]) -> Path:
    return stem.with_name(digest_of(stem.name, *(identity_of(Path(path)) for path in read)))
