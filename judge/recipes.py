"""How each language is built. A recipe works in a workshop, and returns how to start the result."""

import posixpath
import re
from collections.abc import Callable, Sequence
from pathlib import Path, PurePosixPath

from ..submissions.languages import CPP, JAVA, PYTHON, RUST, C, is_header, language_of
from ..submissions.outline import outline_of
from ..submissions.solution import Solution
from ..submissions.toolchain import locate, tool_for
from .settings import PATH_OPTIONS
from .workshop import SOURCES, CompileError, CompilerLimitError, Workshop, as_argument, first_errors

FOLDER = "\0"
"""In a command, this stands for the folder that the program lies in. No path can hold it."""

_JAVA_NURSERY_MIB, _JVM_MIB = 32, 64
_LIBRARIES = {"gmpxx.h": "-lgmpxx", "mpfr.h": "-lmpfr", "gmp.h": "-lgmp"}
_CONTEST_HEADERS = {
    b"<CGAL/": b"CGAL/Gmpz.h",
    b"<boost/": b"boost/version.hpp",
    b"gmpxx.h>": b"gmpxx.h",
    b"gmp.h": b"gmp.h",
    b"mpfr.h": b"mpfr.h",
    b"<bits/stdc++.h>": b"bits/stdc++.h",
}
_MAX_OTHER_SOURCES = 50


def _native(shop: Workshop) -> list[str]:
    compiler, flags = locate(shop.language.compiler), shop.settings.flags_for(shop.language)
    named = {str(path) for path in shop.settings.flag_paths}
    pairs = zip(["", *flags], flags, strict=False)
    inputs = [word for before, word in pairs if word in named and before not in PATH_OPTIONS]
    flags = [word for word in flags if word not in inputs]
    flags = shop.under_any_standard(compiler, _compile_words(shop, shop.entry, "entry"), flags)
    shop.note_dependencies("entry.d")

    def link(*more: str) -> tuple[bool, str]:
        headers = {posixpath.basename(path) for path in shop.read}
        libraries = [flag for header, flag in _LIBRARIES.items() if header in headers]
        words = ["../entry.o", *more, *inputs, "-o", "../program", *flags]
        return shop.attempt(compiler, [*words, *libraries, "-lm", "-pthread"])

    linked, said = link()
    if not linked:
        objects, complaints = _other_sources(shop, compiler, flags)
        if objects:  # from an archive, the linker takes only what the program needs
            shop.require(locate("ar"), ["rcs", "../others.a", *objects])
            linked, said = link("../others.a")
        if not linked:
            raise CompileError(first_errors(complaints or said))
    for leftover in list(shop.folder.glob("*.[oad]")):
        leftover.unlink()
    return [f"{FOLDER}/program"]


def _compile_words(shop: Workshop, source: str, stem: str) -> list[str]:
    """Every folder with a header is searched, as a build system would have been told to."""
    with_headers = (PurePosixPath(path).parents for path in shop.solution.files if is_header(path))
    folders = sorted({str(folder) for parents in with_headers for folder in parents})[:100]
    return [
        *("-c", "-x", "c" if language_of(source) is C else "c++", as_argument(source)),
        *("-o", f"../{stem}.o", "-MD", "-MF", f"../{stem}.d"),
        *(word for folder in folders for word in ("-idirafter", f"./{folder}")),
    ]


def _other_sources(shop: Workshop, compiler: Path, flags: list[str]) -> tuple[list[str], str]:
    """The objects of those that compile, and the compiler's words about those that do not."""
    files, included = shop.solution.files, {posixpath.normpath(path) for path in shop.read}
    others = [path for path in files if language_of(path) in (C, CPP) and path not in included]
    others.sort(key=lambda path: (outline_of(CPP, files[path]).can_start, path.count("/")))
    objects, complaints = list[str](), ""
    for number, source in enumerate(others[:_MAX_OTHER_SOURCES]):
        language = language_of(source) or CPP
        own_flags = flags if language is shop.language else shop.settings.flags_for(language)
        words = _compile_words(shop, source, str(number))
        try:
            shop.under_any_standard(compiler, words, own_flags)
        except CompilerLimitError:
            raise
        except CompileError as error:
            complaints += f"{error}\n"
            continue
        shop.note_dependencies(f"{number}.d")
        objects.append(f"../{number}.o")
    return objects, complaints


def _rust(shop: Workshop) -> list[str]:
    words = ["--crate-name", "program", as_argument(shop.entry), "--out-dir", ".."]
    words += ["--emit=link,dep-info"]
    shop.under_any_standard(locate(RUST.compiler), words, shop.settings.flags_for(RUST))
    shop.note_dependencies("program.d")
    return [f"{FOLDER}/program"]


def _python(shop: Workshop) -> list[str]:
    python = tool_for(PYTHON.compiler)
    shop.require(python, ["-I", "-S", "-m", "py_compile", f"./{shop.entry}"])
    if outline_of(PYTHON, shop.solution.files[shop.entry]).has_relative_import:
        module = f"{SOURCES}/{shop.entry.removesuffix('.py')}".replace("/", ".")
        return [str(python), "-B", "-m", module]
    return [str(python), "-B", f"{FOLDER}/{SOURCES}/{shop.entry}"]


def _java(shop: Workshop) -> list[str]:
    javac, files = locate(JAVA.compiler), shop.solution.files
    sources = [path for path in files if language_of(path) is JAVA]
    roots = sorted({str(folder) for path in sources for folder in PurePosixPath(path).parents})
    words = [*shop.settings.flags_for(JAVA), "-encoding", "UTF-8", "-d", "../classes"]
    words += ["-sourcepath", ":".join(f"./{root}" for root in roots)]
    # Given the entry alone, javac finds the files that are named for their class.
    compiled, said = shop.attempt(javac, [*words, as_argument(shop.entry)])
    helpers = [path for path in sources[1:] if not outline_of(JAVA, files[path]).can_start]
    if not compiled and not (
        helpers and shop.attempt(javac, [*words, *map(as_argument, [shop.entry, *helpers])])[0]
    ):
        raise CompileError(first_errors(said))
    memory = f"-Xmx{shop.settings.memory_mib + _JAVA_NURSERY_MIB}m", f"-Xmn{_JAVA_NURSERY_MIB}m"
    return [
        *(str(locate("java")), *memory, "-Xss256m", "-XX:+UseSerialGC", "-XX:-UsePerfData"),
        *("-DONLINE_JUDGE=true", "-cp", f"{FOLDER}/classes", _main_class(shop, javac)),
    ]


def _main_class(shop: Workshop, javac: Path) -> str:
    """The class with `main`, by what `javap` says of the compiled ones."""
    compiled = sorted((shop.folder / "classes").rglob("*.class"))
    paths = [f"../{path.relative_to(shop.folder)}" for path in compiled]
    javap = javac.resolve().with_name("javap")
    listing = shop.require(javap if javap.exists() else locate("javap"), paths) if paths else ""
    entry, starters = PurePosixPath(shop.entry), list[tuple[bool, bool, bool, str]]()
    for source, head, body in re.findall(r'(?s)Compiled from "(.*?)"\n(.*?)\{(.*?)\n\}', listing):
        name = re.search(r"(?:class|interface) ([^\s<]+)", head)
        if name and re.search(r" void main\((java\.lang\.String(\[\]|\.\.\.))?\)", body):
            short = name[1].rpartition(".")[2]
            starters.append((source != entry.name, short != entry.stem, short != "Main", name[1]))
    if not starters:
        raise CompileError(f"{entry.name}: error: no class has a method main")
    return min(starters)[-1]


RECIPES: dict[str, Callable[[Workshop], Sequence[str]]] = {
    C.name: _native,
    CPP.name: _native,
    PYTHON.name: _python,
    JAVA.name: _java,
    RUST.name: _rust,
}


def runtime_mib(solution: Solution) -> int:
    """Allowed on top of the memory limit, where the command itself holds the heap to that limit."""
    return _JAVA_NURSERY_MIB + _JVM_MIB if solution.language == JAVA.name else 0


def library_includes(solution: Solution) -> bytes:
    """Lines that include the libraries it uses, of those that a judge of this task should have."""
    sources = b"\n".join(solution.files.values()) if solution.language == CPP.name else b""
    used = (header for mark, header in _CONTEST_HEADERS.items() if mark in sources)
    return b"".join(b"#include <%s>\n" % header for header in used)
