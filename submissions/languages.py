"""The languages: how a source file is recognised, and which compiler and flags it gets."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import PurePath

_SANITIZERS = ("-g", "-fsanitize=address,undefined", "-fno-sanitize-recover=all")


@dataclass(frozen=True, kw_only=True)
class Language:
    name: str
    suffixes: Sequence[str]
    compiler: str
    runtime: str | None = None
    """The program that runs the result, if it does not run by itself."""
    empty_program: str
    """It does nothing. If even this fails to build or start, the machine is at fault."""
    flags: Sequence[str] = ()
    speed_flags: Sequence[str] = ()
    """Usual flags that turn off a library's own checks. `--sanitize` leaves them out."""
    sanitizers: Sequence[str] = ()
    older_standards: Sequence[str] = ()
    """Flags to try in turn for a source that the usual standard refuses."""


C = Language(
    name="c",
    suffixes=[".c"],
    compiler="gcc",
    empty_program="int main(void) { return 0; }\n",
    flags=("-O2", "-g1", "-std=gnu17", "-DONLINE_JUDGE"),
    sanitizers=_SANITIZERS,
)
CPP = Language(
    name="cpp",
    suffixes=(".cpp", ".cc", ".cxx", ".c++", ".C"),
    compiler="g++",
    empty_program="int main() { return 0; }\n",
    flags=("-O2", "-g1", "-std=gnu++20", "-DONLINE_JUDGE"),
    speed_flags=["-DCGAL_NDEBUG"],
    sanitizers=(*_SANITIZERS, "-D_GLIBCXX_ASSERTIONS"),
    older_standards=("-std=gnu++17", "-std=gnu++14", "-std=gnu++11"),
)
PYTHON = Language(
    name="python", suffixes=[".py"], compiler="python", runtime="python", empty_program="pass\n"
)
JAVA = Language(
    name="java",
    suffixes=[".java"],
    compiler="javac",
    runtime="java",
    empty_program="class Main { public static void main(String[] words) {} }\n",
)
RUST = Language(
    name="rust",
    suffixes=[".rs"],
    compiler="rustc",
    empty_program="fn main() {}\n",
    flags=("-O", "--edition=2021"),
    older_standards=("--edition=2018", "--edition=2015"),
)
LANGUAGES = (C, CPP, PYTHON, JAVA, RUST)
KNOWN_SUFFIXES = " ".join(language.suffixes[0] for language in LANGUAGES)

_HEADER_SUFFIXES = (".h", ".hh", ".hpp", ".hxx", ".h++", ".inc", ".inl", ".ipp", ".tpp")
_OTHER_LANGUAGES = (
    *(".cs", ".d", ".dart", ".fs", ".go", ".hs", ".ipynb", ".jl", ".js", ".kt", ".lua", ".ml"),
    *(".nim", ".pas", ".php", ".pl", ".r", ".rb", ".scala", ".swift", ".ts", ".zig"),
)


def usual_name(name: str) -> str:
    """`main.cpp` for `main.cpp.txt`, which editors and upload forms make of it."""
    stem, _, suffix = name.rpartition(".")
    return stem if suffix.lower() == "txt" and (language_of(stem) or is_header(stem)) else name


def language_of(name: str) -> Language | None:
    """By the file's suffix, in either case. As for GCC, `.C` is C++."""
    suffix = PurePath(usual_name(name)).suffix
    spellings = (suffix, suffix.lower())
    return next((each for x in spellings for each in LANGUAGES if x in each.suffixes), None)


def language_named(name: str | None) -> Language | None:
    return next((language for language in LANGUAGES if language.name == name), None)


def is_header(name: str) -> bool:
    return usual_name(name).lower().endswith(_HEADER_SUFFIXES)


def is_other_language(name: str) -> bool:
    """Whether it is a source file that we cannot build."""
    return name.lower().endswith(_OTHER_LANGUAGES)
