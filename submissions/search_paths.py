"""Where a compiler finds the headers and libraries that are not the system's own.

A compiler gets almost nothing of the user's environment. The variables that name such folders
are the exception. Homebrew's folders are searched without being named, after all others.
"""

import os
from pathlib import Path

_FOLDER_LISTS = ("CPATH", "C_INCLUDE_PATH", "CPLUS_INCLUDE_PATH", "LIBRARY_PATH")
_APPLE_VARIABLES = ("SDKROOT", "DEVELOPER_DIR")
"""These choose among several installed versions of Apple's tools."""
_HOMEBREW_PREFIXES = ("/opt/homebrew", "/usr/local")
"""Homebrew's places on a Mac with Apple's processor, and on one with Intel's."""
_HOMEBREW_FOLDERS = ("include", "lib", "opt", "Cellar")
"""The first three hold links into the last. Settings and databases lie elsewhere."""


def folders_in(variable: str) -> list[Path]:
    """Return the existing folders that a variable lists, as absolute paths.

    An empty entry is left out. It would stand for the working folder, and is mostly left by
    `CPATH=$CPATH:...`.
    """
    folders: list[Path] = []
    for entry in os.environ.get(variable, "").split(os.pathsep):
        if os.path.isdir(entry):  # noqa: PTH112 (it is false for an empty name, and for a huge one)
            folders.append(Path(entry).resolve())
    return folders


def compiler_environment() -> dict[str, str]:
    """Return the user's variables that a compiler gets."""
    variables = {name: os.environ[name] for name in _APPLE_VARIABLES if name in os.environ}
    for name in _FOLDER_LISTS:
        folders = folders_in(name)
        if folders:
            variables[name] = os.pathsep.join(map(str, folders))
    return variables


def homebrew_prefix() -> Path | None:
    """Return the folder in which Homebrew is installed, if it is."""
    for name in (os.environ.get("HOMEBREW_PREFIX"), *_HOMEBREW_PREFIXES):
        if name and os.path.isdir(f"{name}/Cellar"):  # noqa: PTH112
            return Path(name).resolve()
    return None


def searched_folders() -> list[Path]:
    """Return every folder that a compiler or a built program may need because of these paths."""
    folders: list[Path] = []
    for name in _FOLDER_LISTS:
        folders += folders_in(name)
    prefix = homebrew_prefix()
    if prefix:
        folders += [prefix / name for name in _HOMEBREW_FOLDERS]
    return folders


def search_stamp() -> str:
    """Return a text that changes when the compiler would search elsewhere."""
    return repr((compiler_environment(), homebrew_prefix()))
