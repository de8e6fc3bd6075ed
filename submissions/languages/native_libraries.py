"""The libraries of C and C++ programs, which differ between a judge's Linux and a Mac.

Contest programs are written for GCC's standard library. A Mac has Clang's, libc++, and keeps
CGAL and GMP in Homebrew's folders. A program must earn the same in both places. Where it cannot
be built for a reason of the machine's, it gets advice and no score, never a compile error.
"""

import posixpath
import re
from collections.abc import Sequence
from pathlib import Path

from ...problem.errors import MachineError
from ..search_paths import folders_in, homebrew_prefix
from ..workshop import Workshop, missing_header

_LINKED_FOR_HEADER = {"gmpxx.h": "-lgmpxx", "mpfr.h": "-lmpfr", "gmp.h": "-lgmp"}
_PACKAGES = {
    "CGAL/Gmpz.h": ("CGAL", "libcgal-dev", "cgal"),
    "boost/version.hpp": ("Boost", "libboost-dev", "boost"),
    "gmpxx.h": ("GMP", "libgmp-dev", "gmp"),
    "gmp.h": ("GMP", "libgmp-dev", "gmp"),
    "mpfr.h": ("MPFR", "libmpfr-dev", "mpfr"),
}
"""For a header of each library that a judge has: its name, and its Debian and Homebrew packages."""
_ONLY_WITH_GCC = re.compile(
    r"(?:ext/[\w/.]+|bits/(?:extc\+\+|stdtr1c\+\+|stl_\w+)\.h|tr[12]/\w+|malloc\.h)"
    r"(?=' file not found)"
    r"|(?<=')(?:__gnu_\w+|_Find_first|_Find_next|__gcd|__lg|random_shuffle)(?=')"
    r"|(?<='std::)__gcd(?=<)"
)
"""Clang's complaints about what contest programs take from GCC's library, and libc++ lacks."""

_ALL_IN_ONE = "bits/stdc++.h"
_HEADERS_SINCE = {
    199711: "algorithm bitset cassert cctype cerrno cfloat climits clocale cmath complex csetjmp "
    "csignal cstdarg cstddef cstdio cstdlib cstring ctime cwchar cwctype deque exception fstream "
    "functional iomanip ios iosfwd iostream istream iterator limits list locale map memory new "
    "numeric ostream queue set sstream stack stdexcept streambuf string typeinfo utility valarray "
    "vector",
    201103: "array atomic cfenv chrono cinttypes condition_variable cstdint forward_list future "
    "initializer_list mutex random ratio regex scoped_allocator system_error thread tuple "
    "type_traits typeindex unordered_map unordered_set",
    201402: "shared_mutex",
    201703: "any charconv filesystem memory_resource optional string_view variant",
    202002: "barrier bit compare concepts format latch numbers ranges semaphore source_location "
    "span stop_token syncstream version",
    202101: "expected flat_map flat_set print",
}
"""The standard headers, by the least value of `__cplusplus` that has them."""
_GCC_FUNCTIONS = """
namespace std {
template <class T> T __gcd_of_gcc(T a, T b) {
  while (b != 0) { T rest = a % b; a = b; b = rest; }
  return a;
}
#if __cplusplus >= 201103
template <class T> constexpr int __lg(T n) { return 63 - __builtin_clzll(n); }
#endif
}
#define __gcd __gcd_of_gcc
"""
"""Two inner functions of GCC's library that are in wide use. libc++'s `__gcd` refuses an `int`."""


def library_header_options(shop: Workshop) -> list[str]:
    """Return the options that find headers which the compiler lacks. They are searched last."""
    options: list[str] = []
    prefix = homebrew_prefix()
    if prefix:
        options += ["-idirafter", str(prefix / "include")]
    if any(_ALL_IN_ONE.encode() in content for content in shop.files.values()):
        header = shop.folder / "fallback" / _ALL_IN_ONE
        header.parent.mkdir(parents=True, exist_ok=True)
        header.write_text(_all_in_one_header())
        options += ["-idirafter", "../fallback"]
    return options


def _all_in_one_header() -> str:
    lines = ["#pragma once", "#define _LIBCPP_ENABLE_CXX17_REMOVED_RANDOM_SHUFFLE"]
    for standard, names in _HEADERS_SINCE.items():
        for name in names.split():
            lines.append(f"#if __cplusplus >= {standard} && __has_include(<{name}>)")
            lines += [f"#include <{name}>", "#endif"]
    return "\n".join(lines) + _GCC_FUNCTIONS


def library_link_options(shop: Workshop) -> list[str]:
    """Return the options that link the libraries whose headers were read, and find them later."""
    folders = folders_in("LIBRARY_PATH")
    options: list[str] = []
    prefix = homebrew_prefix()
    # Homebrew's libraries go only with its headers, since the system may have other versions.
    if prefix and any(Path(path).is_relative_to(prefix) for path in shop.read):
        folders.append(prefix / "lib")
    for folder in folders:
        options += [f"-L{folder}", "-Xlinker", "-rpath", "-Xlinker", str(folder)]
    headers = {posixpath.basename(path) for path in shop.read}
    return options + [flag for header, flag in _LINKED_FOR_HEADER.items() if header in headers]


def libcxx_version(shop: Workshop, flags: Sequence[str]) -> int | None:
    """Ask the compiler for the major version of libc++. Return None if it uses another library."""
    words = ["-x", "c++", "-E", "-dM", "-include", "cstddef", "/dev/null", *flags]
    found = re.search(
        r"^#define _LIBCPP_VERSION (\d\d)", shop.attempt(shop.compiler, words)[1], re.M
    )
    return int(found[1]) if found else None


def libcxx_checks(version: int | None) -> list[str]:
    """Return the flag that turns on libc++'s own checks. Each version refuses the older flags."""
    if version is None:
        return []
    if version >= 18:
        return ["-D_LIBCPP_HARDENING_MODE=_LIBCPP_HARDENING_MODE_DEBUG"]
    if version >= 15:
        return ["-D_LIBCPP_ENABLE_ASSERTIONS=1"]
    return ["-D_LIBCPP_DEBUG=0"]  # 0 means on; 1 would need a library that is built for it


def require_libraries(shop: Workshop, flags: Sequence[str], complaint: str) -> None:
    """Raise `MachineError` if a compile error comes from a library that this machine lacks."""
    header = missing_header(complaint)
    if header in _PACKAGES:
        trial = ["-x", "c++", "-M", "-include", header, "/dev/null", *flags]
        if not shop.attempt(shop.compiler, trial)[0]:
            title, debian, homebrew = _PACKAGES[header]
            raise MachineError(
                f"the compiler does not find {title} ({header}); install it (`apt install "
                f"{debian}` or `brew install {homebrew}`), or name its folders in CPATH and "
                "LIBRARY_PATH"
            )
    extension = _ONLY_WITH_GCC.search(complaint)
    if extension and libcxx_version(shop, flags):
        raise MachineError(
            f"it uses {extension[0]}, which GCC on Linux has but this compiler's library, libc++, "
            "lacks; do without it, or install GCC and name it in CXX, as in CXX=g++-15"
        )
