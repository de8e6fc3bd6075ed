"""The stated rules for choosing among programs that a trial cannot tell apart, and among helpers.

The manual's page on submissions lists the same rules.
"""

import posixpath
import re
from collections.abc import Iterable, Mapping
from pathlib import PurePosixPath

from .encodings import text_of

BUILD_FILES = ("CMakeLists.txt", "Makefile", "makefile", "GNUmakefile", "Cargo.toml")
_MAIN_NAMES = ("main", "__main__", "algorithm")
_TASK_WORDS = {"solution", "sol", "solve", "schneewittchen"}
_TEST_WORDS = {"test", "tests", "tester", "conftest", "unittest"}
_SPARE_WORDS = {
    *("old", "backup", "bak", "copy", "tmp", "scratch", "debug", "template", "examples"),
    *("brute", "bruteforce", "naive", *_TEST_WORDS),
}
"""These mark a second version of something. It may work as well as the first, so no run tells."""


def _words_in(path: str) -> set[str]:
    return {word.lower() for word in re.findall("[A-Z]?[a-z]+|[A-Z]+", path)}


def is_test(path: str) -> bool:
    return not _TEST_WORDS.isdisjoint(_words_in(path))


def is_spare(path: str) -> bool:
    return not _SPARE_WORDS.isdisjoint(_words_in(path))


def has_main_name(path: str) -> bool:
    return PurePosixPath(path).name.partition(".")[0].lower() in _MAIN_NAMES


def named_by_build_files(files: Mapping[str, bytes]) -> set[str]:
    """The paths that the build files name, without suffixes: `price.o` means `price.cpp`."""
    named: set[str] = set()
    for path, content in files.items():
        folder, name = posixpath.split(path)
        if name not in BUILD_FILES or is_spare(folder):
            continue
        text = re.sub(r"#.*|\$[({]\w*+[)}]/?|(?<!\S)-I", " ", text_of(content))
        folders = _top_folders(files, folder)
        for word in re.findall(r'(?<=")[^"\n]++(?=")', text) + re.findall(r"[\w.+/-]++", text):
            if "." in word or "/" in word or f"{word}/" in folders:
                named.add(_without_suffix(posixpath.normpath(posixpath.join(folder, word))))
    return named


def _top_folders(files: Iterable[str], folder: str) -> set[str]:
    start = f"{folder}/" if folder else ""
    inside = (path.removeprefix(start) for path in files if path.startswith(start))
    return {path[: path.find("/") + 1] for path in inside}


def _without_suffix(path: str) -> str:
    return posixpath.splitext(path)[0]


def programs_in_order(
    programs: Iterable[str], files: Mapping[str, bytes], imported: set[str]
) -> list[str]:
    """The likeliest first. `imported` holds the file names that the programs mention."""
    named = named_by_build_files(files)

    def reasons_against(path: str) -> tuple[object, ...]:
        name = PurePosixPath(path).name
        return (
            is_spare(path),
            bool(re.search(r"\.(zip|tar|tgz|gz|bz2|xz)/", path, re.IGNORECASE)),
            _without_suffix(path) not in named,
            not has_main_name(path),
            name in imported,
            _TASK_WORDS.isdisjoint(_words_in(name)),
            path.count("/"),
            _without_suffix(path),
        )

    return sorted(programs, key=reasons_against)


def helpers_in_order(paths: Iterable[str], files: Mapping[str, bytes], entry: str) -> list[str]:
    """Files or folders: first those that a build file names, then those nearest to the entry."""
    named, home = named_by_build_files(files), "/" + posixpath.dirname(entry)

    def reasons_against(path: str) -> tuple[object, ...]:
        way = posixpath.relpath(f"/{path}", home)
        steps = 0 if way == "." else way.count("/") + 1
        # The shorter name decides between `price.cpp` and `price (1).cpp`.
        return _without_suffix(path) not in named, is_spare(way), steps, len(path), path

    return sorted(paths, key=reasons_against)
