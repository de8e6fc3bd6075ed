"""A quick look at a file of C or C++."""

import re
from pathlib import PurePosixPath

from .braces import code_of, top_level, without_comments
from .language import Outline

CPP_SUFFIXES = (".cpp", ".cc", ".cxx", ".c++", ".C")
HEADER_SUFFIXES = (".h", ".hh", ".hpp", ".hxx", ".h++", ".inc", ".inl", ".ipp", ".tpp")

_INCLUDE = re.compile(r'^[ \t]*+#[ \t]*+(?:include|define \w++)[ \t]*+(["<])([^">\n]++)', re.M)
_DIRECTIVE = re.compile(r"^[ \t]*+#.*", re.M)


def includes_in(text: str) -> list[tuple[str, str]]:
    """The opening quote or bracket of each include, and the name."""
    return _INCLUDE.findall(without_comments(text))


def source_kind(path: str) -> str | None:
    """`c` or `cpp` for a source of that language."""
    suffix = PurePosixPath(path).suffix
    if suffix == ".c":
        return "c"
    return "cpp" if suffix in CPP_SUFFIXES or suffix.lower() in CPP_SUFFIXES else None


def native_outline(text: str) -> Outline:
    code = code_of(text)
    outside_braces = top_level(re.sub(r"\b(?:namespace|extern)\b[\w\s:]{0,99}\{", " ", code))
    defines = frozenset(re.findall(r"\b(\w++)\s*+[(=\[;]", _DIRECTIVE.sub("", outside_braces)))
    has_main = "main" in defines or bool(re.search(r"#[ \t]*+define\b.{0,99}\bmain\b", code))
    return Outline(
        can_start=has_main,
        is_program=has_main,
        mentions=[name for _, name in includes_in(text)],
        defines=defines - {"std"},
        words=frozenset(re.findall(r"\w++", code)),
    )
