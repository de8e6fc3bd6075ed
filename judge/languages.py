"""The languages: how a source is recognised, compiled and started."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

_SANITIZERS = ("-g", "-fsanitize=address,undefined", "-fno-sanitize-recover=all")
_INCLUDE = r'(?m)^\s*#\s*include\s*"([^"]+)"'


class Language(NamedTuple):
    """In a command, `{source}`, `{folder}` and `{memory}` stand for what the run needs."""

    name: str
    suffixes: Sequence[str]
    compile: Sequence[str]
    """The flags go after the first word."""
    run: Sequence[str]
    flags: Sequence[str] = ()
    sanitizers: Sequence[str] = ()
    libraries: Callable[[str], Sequence[str]] = lambda _: ()
    companions: str | None = None
    """A pattern whose group names a file beside the source that it may need."""
    companion_suffix: str = ""
    runtime_mib: int = 0
    """Allowed on top of the memory limit, where the command itself holds the heap to that limit."""
    entry: Callable[[str, str], str] = lambda name, _: name
    """The name that the source must have, from its name and its text."""


def _exact_arithmetic(text: str) -> Sequence[str]:
    if not re.search(r'#\s*include\s*[<"](CGAL/|gmp|mpfr)', text):
        return ("-lm",)
    return (*(["-lgmpxx"] if "gmpxx" in text else []), "-lmpfr", "-lgmp", "-lm")


def _java_class(name: str, text: str) -> str:
    """javac insists that a public class gives the file its name, and submissions are renamed."""
    code = re.sub(r'(?s)/\*.*?\*/|//[^\n]*|"(?:\\.|[^"\\\n])*"|\'(?:\\.|[^\'\\])\'', "", text)
    depth, top, has_main = 0, "", ""
    pattern = r"[{}]|(public\s+(?:final\s+)?)?\b(?:class|enum|record)\s+(\w+)|\bvoid\s+main\b"
    for match in re.finditer(pattern, code):
        depth += {"{": 1, "}": -1}.get(match[0], 0)
        if match[2] and depth == 0:
            if match[1]:
                return f"{match[2]}.java"
            top = match[2]
        elif match[0].endswith("main") and not match[2]:
            has_main = top
    return f"{has_main}.java" if has_main else name


_NATIVE = ("{source}", "-o", "program")
LANGUAGES = (
    Language(
        "c",
        [".c"],
        ("gcc", *_NATIVE),
        ["{folder}/program"],
        ("-O2", "-std=gnu17"),
        _SANITIZERS,
        _exact_arithmetic,
        _INCLUDE,
    ),
    Language(
        "cpp",
        (".cpp", ".cc", ".cxx", ".c++", ".C"),
        ("g++", *_NATIVE),
        ["{folder}/program"],
        ("-O2", "-std=gnu++20"),
        (*_SANITIZERS, "-D_GLIBCXX_ASSERTIONS"),
        _exact_arithmetic,
        _INCLUDE,
    ),
    Language(
        "python",
        [".py"],
        ("python", "-m", "py_compile", "{source}"),
        ("python", "-B", "{folder}/{source}"),
        companions=r"(?m)^\s*(?:from|import)\s+(\w+)",
        companion_suffix=".py",
    ),
    Language(
        "java",
        [".java"],
        ("javac", "-encoding", "UTF-8", "-d", ".", "{source}"),
        (
            *("java", "-Xmx{memory}m", "-Xss256m", "-XX:+UseSerialGC", "-XX:-UsePerfData"),
            *("-cp", "{folder}", "{main_class}"),
        ),
        entry=_java_class,
        runtime_mib=64,
    ),
    Language(
        "rust",
        [".rs"],
        ("rustc", "--crate-name", "program", *_NATIVE),
        ["{folder}/program"],
        ("-O", "--edition=2021"),
        companions=r"(?m)^\s*(?:pub\s+)?mod\s+(\w+)\s*;",
        companion_suffix=".rs",
    ),
)


def language_of(suffix: str) -> Language | None:
    return next((language for language in LANGUAGES if suffix in language.suffixes), None)


def language_named(name: str) -> Language | None:
    return next((language for language in LANGUAGES if language.name == name), None)
