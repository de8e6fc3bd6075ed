"""C++."""

from collections.abc import Mapping

from .native import NativeLanguage
from .native_outline import CPP_SUFFIXES, HEADER_SUFFIXES

_CONTEST_HEADERS = {
    b"<CGAL/": "CGAL/Gmpz.h",
    b"<boost/": "boost/version.hpp",
    b"gmpxx.h>": "gmpxx.h",
    b"gmp.h": "gmp.h",
    b"mpfr.h": "mpfr.h",
}
"""The libraries that a judge of this task should have: a mark in the source, and a header."""


class Cpp(NativeLanguage):
    name = "cpp"
    title = "C++"
    suffixes = CPP_SUFFIXES
    header_suffixes = HEADER_SUFFIXES
    compiler = "g++"
    compiler_variable = "CXX"
    empty_program = "int main() { return 0; }\n"
    flags = ("-O2", "-g1", "-std=gnu++20", "-DONLINE_JUDGE")
    speed_flags = ("-DCGAL_NDEBUG",)
    # Only the debug mode of the standard library sees stale iterators and faulty comparisons.
    # That flag is for GCC's library; `native_libraries.py` adds the one for Clang's.
    # The check of virtual tables needs a part of Clang's runtime that is not linked.
    checked_flags = (*NativeLanguage.checked_flags, "-fno-sanitize=vptr", "-D_GLIBCXX_DEBUG")
    zero = "{}"

    def control_program(self, files: Mapping[str, bytes]) -> str:
        sources = b"\n".join(files.values())
        used = (header for mark, header in _CONTEST_HEADERS.items() if mark in sources)
        return "".join(f"#include <{header}>\n" for header in used) + self.empty_program


LANGUAGE = Cpp()
