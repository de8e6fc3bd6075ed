"""Keeping Hypothesis from leaving a folder of its own in the user's working folder."""

import os
import sys
from collections.abc import Generator
from contextlib import contextmanager

from ..judge.cache import cache_folder

_VARIABLE, _SETTING = "HYPOTHESIS_STORAGE_DIRECTORY", "__hypothesis_home_directory"


@contextmanager
def hypothesis_files_in_cache() -> Generator[None, None, None]:
    """Afterwards, the user's own Hypothesis tests keep their files where they did before.

    Hypothesis is slow to import and may not be needed, so it is only told if it is there already.
    """
    folder, old_variable = cache_folder() / "hypothesis", os.environ.get(_VARIABLE)
    os.environ[_VARIABLE] = str(folder)
    loaded = sys.modules.get("hypothesis.configuration")
    old_setting = getattr(loaded, _SETTING, None)
    if loaded:
        loaded.set_hypothesis_home_dir(folder)
    try:
        yield
    finally:
        del os.environ[_VARIABLE]
        os.environ.update({} if old_variable is None else {_VARIABLE: old_variable})
        if loaded := sys.modules.get("hypothesis.configuration"):
            loaded.set_hypothesis_home_dir(old_setting)
