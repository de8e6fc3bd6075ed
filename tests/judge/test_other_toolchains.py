"""Building as on a Mac: Clang with libc++, libraries in other folders, sanitizers that hang."""

import subprocess
import sys
import time
from collections import namedtuple
from dataclasses import replace
from functools import cache
from pathlib import Path

import psutil
import pytest

from harness import needs, needs_sandbox, skip_unless, write
from schneewittchen.judge import built_program, meter, sanitizers
from schneewittchen.judge.checked import build_checked, try_checked
from schneewittchen.judge.limited_process import Ending
from schneewittchen.judge.prepared_solution import prepare
from schneewittchen.judge.run_result import Verdict, try_solution
from schneewittchen.judge.sandbox import may_be_shown
from schneewittchen.judge.settings import Settings
from schneewittchen.submissions.languages import native_build
from schneewittchen.submissions.languages.native_libraries import libcxx_checks
from schneewittchen.submissions.languages.native_reports import read_native_crash
from schneewittchen.submissions.search_paths import compiler_environment
from schneewittchen.submissions.solution import Solution, starting_at

slow = pytest.mark.slow
either_way = pytest.mark.parametrize("sandbox", [False, True], ids=["plain", "sandbox"])

USES_GMP = '#include <stdio.h>\n#include <shop/gmp.h>\nint main() { printf("%d", price()); }'


def solution_of(name, source):
    return starting_at(Solution(name=name, files={name: source.encode()}), name)


def verdict_of(solution, settings):
    return try_solution(solution, settings, "", ["42"]).verdict


@cache
def needs_libcxx():
    probe = [needs("clang++"), "-stdlib=libc++", "-x", "c++", "-E", "-"]
    found = subprocess.run(probe, input=b"#include <cstddef>", capture_output=True)
    skip_unless(found.returncode == 0, "needs libc++")


@pytest.fixture
def on_libcxx():
    needs_libcxx()
    return Settings(compilers={"cpp": ["clang++", "-stdlib=libc++"]})


@slow
def test_a_contest_program_builds_on_libcxx(on_libcxx):
    source = """#include <bits/stdc++.h>
using namespace std;
int main() {
  vector<int> one{__gcd(80, 120) + __lg(5)};
  random_shuffle(one.begin(), one.end());
  cout << optional(one[0]).value();
}"""
    assert verdict_of(solution_of("a.cpp", source), on_libcxx) == Verdict.ACCEPTED


@slow
def test_the_checked_build_has_the_checks_of_libcxx(on_libcxx):
    # The index lies in the string's own memory, where no sanitizer objects.
    source = '#include <string>\nint main() {\n  std::string word = "a";\n  return word[3];\n}'
    result = try_checked(solution_of("a.cpp", source), on_libcxx, "", [])
    assert (result.verdict, result.cause) == (Verdict.UNDEFINED, "an index lies outside a string")


@slow
@pytest.mark.parametrize(
    ("source", "status", "words"),
    [
        ("#include <ext/pb_ds/assoc_container.hpp>", "cannot-run", "install GCC"),
        ("#include <bitset>\nint at = std::bitset<3>()._Find_first();", "cannot-run", "CXX"),
        ("#include <bits/stdc+.h>", "compile-error", "file not found"),
    ],
)
def test_what_only_gcc_has_gets_advice_and_no_score(on_libcxx, source, status, words):
    obstacle = prepare(on_libcxx, solution_of("a.cpp", source + "\nint main() {}")).obstacle
    assert obstacle.status == status and words in obstacle.message


@pytest.mark.parametrize(
    ("version", "macro"),
    [(14, "_LIBCPP_DEBUG"), (15, "_LIBCPP_ENABLE_ASSERTIONS"), (18, "_LIBCPP_HARDENING_MODE")],
)
def test_each_version_of_libcxx_gets_its_own_flag(version, macro):
    (flag,) = libcxx_checks(version)
    assert flag.startswith(f"-D{macro}=")


@pytest.mark.parametrize(
    ("said", "cause"),
    [
        (
            "_LIBCPP_ASSERT '!empty()' failed. back() called on an empty vector",
            "the vector is empty",
        ),
        (
            "assertion __n < size() failed: vector[] index out of bounds",
            "an index lies outside a vector",
        ),
        (
            "libc++ Hardening assertion !empty() failed: deque::pop_front called on an empty deque",
            "the deque is empty",
        ),
    ],
)
def test_the_reports_of_libcxx_are_read(said, cause):
    crash = read_native_crash(f"/sdk/usr/include/c++/v1/vector:12: {said}\n")
    assert crash.is_undefined and crash.cause == cause


def install_library(prefix, price):
    """Make a shared library that is linked as GMP is, because its header has that name."""
    write(f"{prefix}/include/shop/gmp.h", "int price(void);")
    Path(prefix, "lib").mkdir()
    source = f"int price(void) {{ return {price}; }}".encode()
    words = [needs("gcc"), "-x", "c", "-", "-shared", "-fPIC", "-o", f"{prefix}/lib/libgmp.so"]
    subprocess.run(words, input=source, check=True)


@slow
@either_way
def test_the_compiler_gets_cpath_and_library_path_and_a_change_counts(monkeypatch, sandbox):
    needs_sandbox()
    for price, verdict in ((42, Verdict.ACCEPTED), (43, Verdict.WRONG_ANSWER)):
        install_library(f"v{price}", price)
        monkeypatch.setenv("CPATH", f":v{price}/include")
        monkeypatch.setenv("LIBRARY_PATH", f"v{price}/lib")
        assert verdict_of(solution_of("a.c", USES_GMP), Settings(sandbox=sandbox)) == verdict


@slow
@either_way
def test_homebrews_libraries_are_found_through_its_links(monkeypatch, sandbox):
    needs_sandbox()
    install_library("brew/Cellar/gmp/6", 42)
    for link in ("include/shop", "lib/libgmp.so"):
        Path("brew", link).parent.mkdir()
        Path("brew", link).symlink_to(f"../Cellar/gmp/6/{link}")
    monkeypatch.setenv("HOMEBREW_PREFIX", str(Path("brew").absolute()))
    assert verdict_of(solution_of("a.c", USES_GMP), Settings(sandbox=sandbox)) == Verdict.ACCEPTED


@slow
def test_a_missing_library_is_named_with_its_packages():
    needs("g++")
    bare = Settings(added_flags={"cpp": ["-nostdinc", "-I."]})
    obstacle = prepare(bare, solution_of("a.cpp", "#include <CGAL/QP_models.h>")).obstacle
    assert obstacle.status == "cannot-run" and "brew install cgal" in obstacle.message


def test_an_empty_or_missing_entry_of_a_search_path_is_dropped(monkeypatch):
    Path("headers").mkdir()
    monkeypatch.setenv("CPATH", ":headers:nowhere:")
    assert compiler_environment()["CPATH"] == str(Path("headers").resolve())


def test_a_search_path_does_not_show_the_users_own_files():
    secrets = [Path("/srv/course/set")]
    for folder in (Path.cwd(), Path.home(), "/", "/srv/course", "/srv/course/set/more"):
        assert not may_be_shown(Path(folder).resolve(), secrets)
    assert may_be_shown(Path("/srv/course/include"), secrets)


@slow
def test_the_sandbox_hides_the_working_folder_on_cpath_and_says_so(monkeypatch):
    needs("gcc")
    needs_sandbox()
    write("answer.h", "int main() {}")
    monkeypatch.setenv("CPATH", ".")
    solution = solution_of("a.c", "#include <answer.h>")
    assert prepare(Settings(), solution).obstacle is None
    obstacle = prepare(Settings(sandbox=True), solution).obstacle
    assert obstacle.status == "cannot-run" and "the sandbox hides" in obstacle.message


@slow
@pytest.mark.parametrize("hang", ["for (;;);", "pause();"])
def test_sanitizers_that_hang_at_the_start_are_given_up(monkeypatch, hang):
    needs("gcc")
    monkeypatch.setattr(sanitizers, "START_S", 0.2)
    header = write(
        "hang.h",
        "#ifdef __SANITIZE_ADDRESS__\n#include <unistd.h>\n"
        f"__attribute__((constructor)) static void hang(void) {{ {hang} }}\n#endif\n",
    )
    settings = Settings(added_flags={"c": ["-include", str(header.absolute())]})
    solution = solution_of("a.c", "int main() {}")
    assert "hangs at its start" in build_checked(solution, settings)
    obstacle = prepare(replace(settings, sanitize=True), solution).obstacle
    assert obstacle.status == "cannot-run" and "leave out --sanitize" in obstacle.message


@slow
def test_a_solution_that_hangs_by_itself_keeps_its_checked_build():
    needs("gcc")
    assert build_checked(solution_of("a.c", "int main() { for (;;); }"), Settings()) is None


@pytest.mark.parametrize(("idle_cores", "is_crowded"), [(3, False), (1, False), (0, True)])
def test_statistics_that_are_seldom_fresh_show_only_real_crowding(
    monkeypatch, idle_cores, is_crowded
):
    fields, cores, fresh_s = namedtuple("Times", "user idle"), 4, [100.0]
    monkeypatch.setattr(meter, "_COUNTS_WAITING", False)
    monkeypatch.setattr(meter, "_LATE_S", 1e9)
    monkeypatch.setattr(psutil, "cpu_count", lambda: cores)
    monkeypatch.setattr(
        psutil,
        "cpu_times",
        lambda: fields((cores - idle_cores) * fresh_s[0], idle_cores * fresh_s[0]),
    )
    watcher = meter.Meter()
    monkeypatch.setattr(watcher, "take_census", lambda: None)
    for sample in range(20):
        time.sleep(0.001)
        if sample % 10 == 9:
            fresh_s[0] += 0.25
        watcher.sample()
    assert (watcher.waited_s > 0) == is_crowded


@slow
@pytest.mark.parametrize(("memory_mib", "small_stack_mib"), [(256, 0), (512, 0), (1024, 512)])
def test_a_crash_on_macos_is_held_against_the_stack_that_the_linker_gave(
    monkeypatch, memory_mib, small_stack_mib
):
    real = needs("gcc")
    # This stands in for Apple's linker, which alone knows the option.
    linker = write(
        "cc",
        f"#!{sys.executable}\nimport os, sys\n"
        f"os.execv({real!r}, [{real!r}, *(w for w in sys.argv[1:] if 'stack_size' not in w)])",
    )
    linker.chmod(0o755)
    monkeypatch.setattr(native_build, "sys", namedtuple("System", "platform")("darwin"))
    monkeypatch.setattr(built_program, "sys", native_build.sys)
    settings = Settings(memory_mib=memory_mib, compilers={"c": [str(linker.absolute())]})
    solution = solution_of("a.c", "int main() {}")
    program = built_program.program_for(solution, settings)
    crashed = Ending(status=-11, small_stack_bytes=8 * 2**20)
    monkeypatch.setattr(built_program, "run", lambda *_, **__: crashed)
    ending = program.run("", {}, built_program.limits_for(solution, settings))
    assert ending.small_stack_bytes == small_stack_mib * 2**20
