"""Compiling and linking C and C++, with the right one of any helper that exists twice."""

import posixpath
import re
import sys
from collections.abc import Sequence
from pathlib import Path

from ..encodings import text_of
from ..faults import CompileError, CompilerLimitError, Note, Review
from ..toolchain import locate
from ..workshop import FOLDER, Start, Workshop, as_argument, first_errors
from .native_headers import header_options, note_header_copies
from .native_libraries import (
    libcxx_checks,
    libcxx_version,
    library_header_options,
    library_link_options,
    require_libraries,
)
from .native_outline import native_outline, source_kind
from .native_warnings import WARNING_FLAGS, warnings_in

_OLDER_STANDARDS = {"c": (), "cpp": ("-std=gnu++17", "-std=gnu++14", "-std=gnu++11")}
_CHECKS_OF_SOME_COMPILERS = (
    "-fno-crossjumping",  # merged tails of code make a trace name an innocent line
    "-fno-tree-tail-merge",
    "-fsanitize=bounds-strict",  # an array at the end of a struct is checked too
)
_CHECKS_OF_KIND = {"c": (), "cpp": ("-fno-sanitize-link-c++-runtime",)}
"""That part of Clang's runtime has a `new`, which would clash with a program's own."""
_RUBBISH_FLAG = "-ftrivial-auto-var-init=pattern"
"""A variable without a value holds rubbish, and not a lucky 0."""
_OPTIONS_WITH_A_PATH = ("-I", "-L", "-isystem", "-iquote", "-idirafter", "-include", "-imacros")
_MAX_OTHER_SOURCES = 50
"""Each takes seconds to compile. Further ones, the farthest from the entry, are not linked."""
_MACOS_MAX_STACK_MIB = 512
"""The linker of macOS refuses a larger stack on arm64."""
_UNDEFINED = re.compile(r"undefined reference to [`']([^(']+)|^ +\"_?([^(\"]+).*referenced", re.M)


def build_native(shop: Workshop) -> Start:
    _Build(shop).run()
    return native_start(shop)


def native_start(shop: Workshop) -> Start:
    """Say how to start a program that was linked with `stack_options`."""
    return Start([f"{FOLDER}/program"], linked_stack_mib=_linked_stack_mib(shop))


def stack_options(shop: Workshop) -> list[str]:
    stack_mib = _linked_stack_mib(shop)
    return [f"-Wl,-stack_size,{stack_mib * 2**20:#x}"] if stack_mib else []


def _linked_stack_mib(shop: Workshop) -> int:
    """On macOS the linker sets the size of the main stack, as a limit cannot raise it far."""
    return min(shop.memory_mib, _MACOS_MAX_STACK_MIB) if sys.platform == "darwin" else 0


class _Build:
    def __init__(self, shop: Workshop) -> None:
        self._shop, self._compiler = shop, shop.compiler
        self._kind = source_kind(shop.entry) or "cpp"
        given, named = shop.flags_for(self._kind), {str(path) for path in shop.flag_paths}
        self._inputs = [
            word
            for before, word in zip(["", *given], given, strict=False)
            if word in named and before not in _OPTIONS_WITH_A_PATH
        ]
        """Objects and libraries that the user's flags name. Only the linker gets them."""
        self._flags = [word for word in given if word not in self._inputs]
        self._library_headers = library_header_options(shop)
        self._common = [*header_options(shop), *self._library_headers]
        self._checks: list[str] = []
        has_own_new = any(b"operator new" in content for content in shop.files.values())
        if has_own_new and not shop.has_own_flags:
            # Without this, Clang takes the program's `new` for the library's, and breaks it.
            self._common.append("-fno-builtin")
        if shop.is_checked:
            rubbish = [_RUBBISH_FLAG] if shop.has_rubbish else []
            self._checks = self._accepted(
                [*_CHECKS_OF_SOME_COMPILERS, *_CHECKS_OF_KIND[self._kind], *rubbish]
            )
            self._common += self._checks
            if self._kind == "cpp":
                self._common += libcxx_checks(libcxx_version(shop, self._flags))
        elif "-Werror" not in given:
            self._common += WARNING_FLAGS

    def run(self) -> None:
        shop = self._shop
        try:
            self._build()
        except CompileError as error:
            require_libraries(shop, [*self._flags, *self._library_headers], str(error))
            raise
        note_header_copies(shop)
        if sys.platform == "darwin" and shop.is_checked:  # its lines lie in the objects until then
            shop.attempt(locate("dsymutil"), ["../program"])
        for leftover in list(shop.folder.glob("*.[oad]")):
            leftover.unlink()

    def _build(self) -> None:
        shop = self._shop
        self._flags = self._compile(shop.entry, "entry")
        if shop.is_checked:
            self._add_output_probe()
        linked, said = self._link()
        if not linked:
            self._link_with_other_sources(said)

    def _accepted(self, flags: Sequence[str]) -> list[str]:
        nothing = ["-x", "c", "-fsyntax-only", "/dev/null"]
        if self._shop.attempt(self._compiler, [*nothing, *flags])[0]:
            return list(flags)
        return [flag for flag in flags if self._shop.attempt(self._compiler, [*nothing, flag])[0]]

    def _compile(self, source: str, stem: str) -> list[str]:
        """Compile one source, and return the flags that worked."""
        shop, kind = self._shop, source_kind(source) or "cpp"
        words = ["-c", "-x", "c" if kind == "c" else "c++", as_argument(source)]
        words += ["-o", f"../{stem}.o", "-MD", "-MF", f"../{stem}.d", *self._common]
        flags = self._flags if kind == self._kind else shop.flags_for(kind)
        flags, said = shop.under_any_standard(self._compiler, words, flags, _OLDER_STANDARDS[kind])
        shop.note_dependencies(f"{stem}.d")
        shop.warnings += warnings_in(said, shop.files)
        return flags

    def _add_output_probe(self) -> None:
        probe = Path(__file__).with_name("stop_at_byte.cpp")
        (self._shop.folder / probe.name).write_bytes(probe.read_bytes())
        words = ["-c", "-x", "c" if self._kind == "c" else "c++", f"../{probe.name}"]
        library = [flag for flag in self._flags if flag.startswith("-stdlib=")]
        self._shop.require(self._compiler, [*words, *library, "-o", "../probe.o"])
        self._inputs.insert(0, "../probe.o")

    def _link(self, *more: str) -> tuple[bool, str]:
        libraries = library_link_options(self._shop)
        words = ["../entry.o", *more, *self._inputs, "-o", "../program", *self._flags]
        words += self._checks
        words += stack_options(self._shop)
        return self._shop.attempt(self._compiler, [*words, *libraries, "-lm", "-pthread"])

    def _link_with_other_sources(self, said: str) -> None:
        """From an archive, the linker takes only what is needed, and the first that offers it."""
        shop, lacking = self._shop, _undefined_names(said)
        included = {posixpath.normpath(path) for path in shop.read}
        others = [path for path in shop.files if source_kind(path) and path not in included]
        outlines = {path: native_outline(text_of(shop.files[path])) for path in others}
        others = sorted(shop.nearest_first(others), key=lambda path: outlines[path].can_start)
        objects: dict[str, str] = {}
        broken: dict[str, CompileError] = {}
        for number, source in enumerate(others[:_MAX_OTHER_SOURCES]):
            try:
                self._compile(source, str(number))
                objects[source] = f"../{number}.o"
            except CompilerLimitError:
                raise
            except CompileError as error:
                broken[source] = error
        linked = False
        if objects:
            shop.require(locate("ar"), ["rcs", "../others.a", *objects.values()])
            linked, said = self._link("../others.a")
        if not linked:
            # A file that does not compile is to blame only if it offers what the linker lacks.
            blamed = [path for path in broken if outlines[path].defines & _undefined_names(said)]
            raise broken[blamed[0]] if blamed else CompileError(first_errors(said))
        for path in broken:
            review = Review.ALWAYS if outlines[path].defines & lacking else Review.NEVER
            shop.notes.append(Note(f"Left out {path}, which does not compile.", review))
        helpers = {path: objects[path] for path in objects if not outlines[path].can_start}
        if len(helpers) > 1:
            self._note_source_copies(helpers)

    def _note_source_copies(self, objects: dict[str, str]) -> None:
        """A source that defines the same symbol as an earlier one is another version of it."""
        first_with: dict[str, str] = {}
        for source, compiled in objects.items():
            listing = self._shop.require(locate("nm"), ["-g", "-P", compiled])
            symbols = re.findall(r"^((?!__)\S+) [TDB] ", listing, re.M)
            earlier = [first_with[symbol] for symbol in symbols if symbol in first_with]
            if earlier:
                self._shop.note_copies(earlier[0], [source])
            else:
                first_with |= dict.fromkeys(symbols, source)


def _undefined_names(said: str) -> set[str]:
    return {"".join(found).rpartition("::")[2] for found in _UNDEFINED.findall(said)}
