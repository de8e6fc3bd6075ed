"""Keeping Hypothesis from leaving a folder of its own in the user's working folder."""

import os
import sys
import threading
from collections.abc import Generator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from types import ModuleType

from ..judge.cache import cache_folder

_VARIABLE = "HYPOTHESIS_STORAGE_DIRECTORY"

_lock, _undo = threading.Lock(), ExitStack()
_users: list[None] = []
"""An entry for each block under way. The setting is the whole process's, so threads share it."""


@contextmanager
def hypothesis_files_in_cache() -> Generator[None, None, None]:
    """Afterwards, the user's own Hypothesis tests keep their files where they did before."""
    with _lock:
        if not _users:
            _undo.enter_context(_redirected())
        _users.append(None)
    try:
        yield
    finally:
        with _lock:
            _users.pop()
            if not _users:
                _undo.close()


@contextmanager
def _redirected() -> Generator[None, None, None]:
    """Hypothesis is slow to import and may not be needed, so it is only told if it is there."""
    folder, old_variable = cache_folder() / "hypothesis", os.environ.get(_VARIABLE)
    loaded = sys.modules.get("hypothesis.configuration")
    old_home = _home_in(loaded) if loaded else None
    os.environ[_VARIABLE] = str(folder)
    if loaded:
        loaded.set_hypothesis_home_dir(folder)
    try:
        yield
    finally:
        os.environ.pop(_VARIABLE, None)
        os.environ.update({} if old_variable is None else {_VARIABLE: old_variable})
        if loaded := sys.modules.get("hypothesis.configuration"):
            loaded.set_hypothesis_home_dir(old_home)


def _home_in(configuration: ModuleType) -> Path:
    """Older versions of Hypothesis give a path, and newer ones an object that holds it."""
    home = configuration.storage_directory(intent_to_write=False)
    return getattr(home, "path", home)
