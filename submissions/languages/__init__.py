"""The languages. Each module here that has a `LANGUAGE` adds one, and nothing else lists them."""

import pkgutil
from importlib import import_module
from pathlib import PurePath

from .language import Language


def _languages_here() -> tuple[Language, ...]:
    languages: list[Language] = []
    for listed in pkgutil.iter_modules(__path__):
        module = import_module(f"{__name__}.{listed.name}")
        if hasattr(module, "LANGUAGE"):
            languages.append(module.LANGUAGE)
    return tuple(languages)


LANGUAGES = _languages_here()
KNOWN_SUFFIXES = " ".join(language.suffixes[0] for language in LANGUAGES)

_SUFFIXES_OF_ANY_LANGUAGE = (
    *(".cs", ".d", ".dart", ".fs", ".go", ".hs", ".ipynb", ".jl", ".js", ".kt", ".lua", ".ml"),
    *(".nim", ".pas", ".php", ".pl", ".r", ".rb", ".scala", ".swift", ".ts", ".zig"),
)
"""Such a file is named as the cause where no program can be built. A language here may claim it."""


def usual_name(name: str) -> str:
    """Return `main.cpp` for `main.cpp.txt`, which editors and upload forms make of it."""
    stem, _, suffix = name.rpartition(".")
    return stem if suffix.lower() == "txt" and reader_of(stem) else name


def language_of(name: str) -> Language | None:
    """Find the language of a source, by its suffix in either case. As for GCC, `.C` is C++."""
    suffix = PurePath(usual_name(name)).suffix
    for spelling in (suffix, suffix.lower()):
        for language in LANGUAGES:
            if spelling in language.suffixes:
                return language
    return None


def reader_of(name: str) -> Language | None:
    """Find the language of a source or of a header."""
    suffix = PurePath(usual_name(name)).suffix.lower()
    with_such_headers = (language for language in LANGUAGES if suffix in language.header_suffixes)
    return language_of(name) or next(with_such_headers, None)


def language_named(name: str | None) -> Language | None:
    return next((language for language in LANGUAGES if language.name == name), None)


def is_header(name: str) -> bool:
    return language_of(name) is None and reader_of(name) is not None


def is_other_language(name: str) -> bool:
    """Tell whether it is a source file that we cannot build."""
    return name.lower().endswith(_SUFFIXES_OF_ANY_LANGUAGE) and language_of(name) is None
