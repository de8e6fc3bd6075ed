"""Choosing the file at which a submission's program starts, as a person would."""

import re
from collections.abc import Mapping
from pathlib import PurePosixPath

from .contents import RefusedError, is_executable
from .languages import KNOWN_SUFFIXES, is_other_language, language_of, usual_name
from .outline import Outline, outline_of, text_of

NO_PROGRAM = f"no source file ({KNOWN_SUFFIXES}) or executable was found"
_MAIN_NAMES = ("main", "__main__", "algorithm")
_TASK_WORDS = {"solution", "sol", "solve", "schneewittchen"}
_TEST_WORDS = {"test", "tests", "tester", "conftest", "unittest"}
_TOOL_WORDS = {
    *("gen", "generate", "generator", "brute", "bruteforce", "naive", "stress", "checker"),
    *("validator", "bench", "benchmark", "setup", "scripts", "tools", "examples", "template"),
    *("old", "backup", "bak", "copy", "tmp", "scratch", "build", "target", "debug"),
}


def _words_in(path: str) -> set[str]:
    return {word.lower() for word in re.findall("[A-Z]?[a-z]+|[A-Z]+", path)}


def is_test(path: str) -> bool:
    return not _TEST_WORDS.isdisjoint(_words_in(path))


def has_main_name(path: str) -> bool:
    return PurePosixPath(usual_name(path)).stem.lower() in _MAIN_NAMES


def entry_of(files: Mapping[str, bytes]) -> str:
    """A source, or an executable if there is none. Raises `RefusedError` rather than guess."""
    outlines = {
        path: outline_of(language, content)
        for path, content in files.items()
        if (language := language_of(path))
    }
    candidates = list(outlines)
    if not outlines:
        candidates = [path for path, content in files.items() if is_executable(content)]
    if outlines or not candidates:
        candidates += filter(is_other_language, files)
    if not candidates:
        held = f"it holds only {_listed(list(files))}" if files else "it is empty"
        raise RefusedError(f"{NO_PROGRAM}; {held}")
    best = _likeliest(candidates, files, outlines)
    if len({files[path] for path in best}) > 1:
        raise RefusedError(f"it is not clear which file is the program: {_listed(best)}")
    if best[0] not in outlines and not is_executable(files[best[0]]):
        raise RefusedError(f"the language of {best[0]} is unknown; we build {KNOWN_SUFFIXES}")
    return best[0]


def _likeliest(
    candidates: list[str], files: Mapping[str, bytes], outlines: Mapping[str, Outline]
) -> list[str]:
    recipes = (text_of(files[path]) for path in files if path.endswith("CMakeLists.txt"))
    in_cmake = {
        word for text in recipes for word in re.findall(r"[\w.+-]++", re.sub("#.*", "", text))
    }
    used = {
        name
        for path, outline in outlines.items()
        if not is_test(path) and _TOOL_WORDS.isdisjoint(_words_in(path))
        for name in {mention.rpartition("/")[2] for mention in outline.mentions}
        if name != PurePosixPath(path).name
    }

    def doubts(path: str) -> tuple[bool, ...]:
        """Reasons against a file, the weightiest first."""
        name = PurePosixPath(path).name
        return (
            path in outlines and not outlines[path].can_start,
            is_test(path),
            not _TOOL_WORDS.isdisjoint(_words_in(path)),
            name not in in_cmake,
            not has_main_name(path),
            name in used,
            _TASK_WORDS.isdisjoint(_words_in(name)),
        )

    least = min(map(doubts, candidates))
    return [path for path in candidates if doubts(path) == least]


def _listed(paths: list[str]) -> str:
    return ", ".join(paths[:5]) + (f" and {len(paths) - 5} more" if len(paths) > 5 else "")
