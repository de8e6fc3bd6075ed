"""Laying a setter's solution out so that a judge can build it, or saying why it cannot be.

A judge compiles all sources of a submission with no flag of ours and no library but the
language's own, and finds the program of a script by its name.
"""

import ast
import posixpath
import re
import sys
import unicodedata
from collections.abc import Mapping
from importlib.util import decode_source
from pathlib import PurePosixPath
from typing import NamedTuple, TypeAlias

from ..submissions.encodings import text_of
from ..submissions.languages import reader_of
from ..submissions.solution import Solution

Sources: TypeAlias = Mapping[str, bytes]
"""By relative path, with the program first."""

_NAME = re.compile(r"[A-Za-z0-9_][A-Za-z0-9_.-]*")
"""What the package formats allow as the name of a file or folder."""
_INCLUDE = re.compile(rb'^[ \t]*#[ \t]*include[ \t]*([<"])([^>"\n]+)', re.MULTILINE)
_CODING = re.compile(r"\A((?:.*\n)??[ \t\f]*#.*?coding[:=][ \t]*)[-\w.]+")
"""The comment in the first two lines by which a Python source names its encoding."""
_SYSTEM_FOLDERS = ("bits/", "sys/", "ext/", "tr1/", "tr2/", "linux/", "experimental/")
"""A header in any other folder belongs to a library, such as CGAL or Boost."""
_LIBRARY_HEADERS = ("gmp.h", "gmpxx.h", "mpfr.h", "glpk.h")
_C_HEADERS = ("stdio.h", "stdlib.h", "string.h", "math.h", "assert.h", "stdint.h", "limits.h")
"""People write these in quotes too. Any other in quotes was found by a flag of the setter's."""


class LeftOutError(Exception):
    """A solution cannot go into the package. The message says why."""


class Judge(NamedTuple):
    """What a judge asks of a solution that has several files."""

    python_main: str = "main.py"
    takes_subfolders: bool = True


def plain_name(name: str) -> str:
    """Return the nearest name that the formats allow: `lösung.cpp` becomes `losung.cpp`."""
    path = PurePosixPath(name)
    letters = unicodedata.normalize("NFKD", path.stem).encode("ascii", "ignore").decode()
    stem = re.sub(r"[^A-Za-z0-9_.-]", "_", letters).strip("_.-")
    return (stem or "solution") + path.suffix


def laid_out(solution: Solution, judge: Judge) -> Sources:
    """Return the solution's files as the judge must get them."""
    sources: Sources = {path: _in_utf8(path, data) for path, data in solution.files.items()}
    if solution.language in ("c", "cpp"):
        sources = _native(sources)
    elif solution.language == "python":
        sources = _python(sources, judge)
    elif solution.language == "java":
        _require_plain_java(sources)
    elif len(sources) > 1 and not next(iter(sources)).startswith("main."):
        raise LeftOutError("of several files, a judge starts the one that is named main")
    if len(sources) == 1:
        ((path, content),) = sources.items()
        return {plain_name(posixpath.basename(path)): content}
    for path in sources:
        if not all(_NAME.fullmatch(step) for step in path.split("/")):
            raise LeftOutError(f"the format does not allow the name {path}")
        if "/" in path and not judge.takes_subfolders:
            raise LeftOutError(f"the judge takes no subfolders, as in {path}")
    return sources


def _in_utf8(path: str, content: bytes) -> bytes:
    """Encode a source anew, since the formats' checkers stop at any other encoding."""
    if path.endswith(".py"):
        try:
            text = decode_source(content)
        except (SyntaxError, ValueError) as error:
            raise LeftOutError(f"{path} does not compile: {error}") from error
        return _CODING.sub(r"\1utf-8", text, count=1).encode()
    return text_of(content).encode() if reader_of(path) else content


def _native(sources: Sources) -> Sources:
    """Put all files side by side if the includes allow it, since a judge passes no `-I`."""
    entry = next(iter(sources))
    flat: dict[str, bytes] = {}
    for path, content in sources.items():
        name = posixpath.basename(path)
        flat[plain_name(name) if path == entry else name] = content
    if len(flat) == len(sources) and _missing_header(flat) is None:
        return flat
    missing = _missing_header(sources)
    if missing:
        raise LeftOutError(f"a judge does not find or link {missing}")
    return sources


def _missing_header(sources: Sources) -> str | None:
    own_names = {posixpath.basename(path) for path in sources}
    for path, content in sources.items():
        for bracket, name in _INCLUDE.findall(content):
            header = name.decode(errors="replace")
            beside = posixpath.normpath(posixpath.join(posixpath.dirname(path), header))
            if bracket == b'"' and beside in sources:
                continue
            is_own = posixpath.basename(header) in own_names
            if is_own or not _is_standard(header, is_quoted=bracket == b'"'):
                return header
    return None


def _is_standard(header: str, *, is_quoted: bool) -> bool:
    if "/" in header:
        return header.startswith(_SYSTEM_FOLDERS)
    if is_quoted and "." in header:
        return header in _C_HEADERS
    return header not in _LIBRARY_HEADERS


def _python(sources: Sources, judge: Judge) -> Sources:
    entry = next(iter(sources))
    own = {step.removesuffix(".py") for path in sources for step in path.split("/")}
    imported: set[str] = set()
    for path, content in sources.items():
        if path.endswith(".py"):
            imported |= _imports_of(path, content)
    libraries = sorted(imported - own - sys.stdlib_module_names)
    if libraries:
        raise LeftOutError(f"a judge does not have the module {libraries[0]}")
    if len(sources) == 1 or entry == judge.python_main:
        return sources
    if "/" in entry or judge.python_main in sources or entry.removesuffix(".py") in imported:
        raise LeftOutError(f"its program cannot be renamed to {judge.python_main}")
    return {judge.python_main if path == entry else path: sources[path] for path in sources}


def _imports_of(path: str, content: bytes) -> set[str]:
    try:
        tree = ast.parse(content)
    except (SyntaxError, ValueError) as error:
        raise LeftOutError(f"{path} does not compile: {error}") from error
    modules: set[str] = set()
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            modules.update(alias.name.partition(".")[0] for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and node.module and node.level == 0:
            modules.add(node.module.partition(".")[0])
    return modules


def _require_plain_java(sources: Sources) -> None:
    """A judge starts the class that is named as the only file, or else `Main`."""
    entry = next(iter(sources))
    if "/" in entry or plain_name(entry) != entry:
        raise LeftOutError(f"a judge cannot start the class of {entry}")
    if len(sources) > 1 and entry != "Main.java":
        raise LeftOutError("of several Java files, a judge starts Main.java")
