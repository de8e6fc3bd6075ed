"""The languages. Each module here that has a `LANGUAGE` adds one, and nothing else lists them."""

import pkgutil
from importlib import import_module
from pathlib import PurePath

from .language import Language

_MODULES = [import_module(f"{__name__}.{each.name}") for each in pkgutil.iter_modules(__path__)]
LANGUAGES: tuple[Language, ...] = tuple(x.LANGUAGE for x in _MODULES if hasattr(x, "LANGUAGE"))
KNOWN_SUFFIXES = " ".join(language.suffixes[0] for language in LANGUAGES)

_SUFFIXES_OF_ANY_LANGUAGE = (
    *(".cs", ".d", ".dart", ".fs", ".go", ".hs", ".ipynb", ".jl", ".js", ".kt", ".lua", ".ml"),
    *(".nim", ".pas", ".php", ".pl", ".r", ".rb", ".scala", ".swift", ".ts", ".zig"),
)
"""Such a file is named as the cause where no program can be built. A language here may claim it."""


def usual_name(name: str) -> str:
    """`main.cpp` for `main.cpp.txt`, which editors and upload forms make of it."""
    stem, _, suffix = name.rpartition(".")
    return stem if suffix.lower() == "txt" and reader_of(stem) else name


def language_of(name: str) -> Language | None:
    """The language of a source, by its suffix in either case. As for GCC, `.C` is C++."""
    suffix = PurePath(usual_name(name)).suffix
    spellings = (suffix, suffix.lower())
    return next((each for x in spellings for each in LANGUAGES if x in each.suffixes), None)


def reader_of(name: str) -> Language | None:
    """The language of a source or of a header."""
    suffix = PurePath(usual_name(name)).suffix.lower()
    return language_of(name) or next((x for x in LANGUAGES if suffix in x.header_suffixes), None)


def language_named(name: str | None) -> Language | None:
    return next((language for language in LANGUAGES if language.name == name), None)


def is_header(name: str) -> bool:
    return language_of(name) is None and reader_of(name) is not None


def is_other_language(name: str) -> bool:
    """Whether it is a source file that we cannot build."""
    return name.lower().endswith(_SUFFIXES_OF_ANY_LANGUAGE) and language_of(name) is None
