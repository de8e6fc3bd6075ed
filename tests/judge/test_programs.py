"""Building a solution: flags, the cache, and faults of the machine."""

import os
import resource
import shutil
import subprocess
from pathlib import Path

import pytest

from harness import COMMAND, needs, needs_sandbox, on_path, reports, run, write
from schneewittchen.judge.compiler_run import compile_into
from schneewittchen.judge.settings import Settings
from schneewittchen.submissions.languages import language_of
from schneewittchen.submissions.solution import Solution, starting_at
from schneewittchen.submissions.workshop import first_errors

pytestmark = pytest.mark.slow

PRINTS = '#include <cstdio>\nint main() { printf("%d\\n", PRICE); }\n'
JAVA = "class Main { public static void main(String[] a) { System.out.println(42); } }"


def test_cgals_checks_are_off_but_assert_stays_and_sanitize_turns_them_on():
    usual, checked = (Settings(sanitize=x).flags_for(language_of("a.cpp")) for x in (False, True))
    assert "-DCGAL_NDEBUG" in usual and "-DNDEBUG" not in usual
    assert not any("NDEBUG" in flag for flag in checked)


@pytest.mark.parametrize("sandbox", [[], ["--sandbox"]], ids=["plain", "sandbox"])
def test_an_added_flag_keeps_the_usual_ones_and_its_header_is_watched(set42, sandbox):
    needs("g++")
    needs_sandbox()
    write("own/a.cpp", "#if ONLINE_JUDGE && __OPTIMIZE__\n#include <price.h>\n#endif\n" + PRINTS)
    for price, status in ((42, 0), (43, 1)):
        write("headers/price.h", f"#define PRICE {price}")
        reports(set42, "own/a.cpp", "--add-flags", "cpp=-Iheaders", *sandbox, status=status)


def test_a_header_named_by_its_full_path_is_watched(set42):
    needs("g++")
    write("a.cpp", f'#include "{Path("my price.h").absolute()}"\n{PRINTS}')
    for price, status in ((42, 0), (43, 1)):
        write("my price.h", f"#define PRICE {price}")
        reports(set42, "a.cpp", status=status)


def test_warnings_do_not_push_out_the_error(set42):
    needs("g++")
    write("a.cpp", "#warning careful\n" * 500 + "int main() { oops; }\n" + "#warning x\n" * 500)
    assert "'oops' was not" in reports(set42, "a.cpp", status=1)[0]["message"].replace(
        "\u2018", "'"
    ).replace("\u2019", "'")


@pytest.mark.parametrize(
    ("tool", "script", "name", "source"),
    [
        ("javac", "echo Unable to locate a Java Runtime. >&2; exit 1", "a.java", JAVA),
        ("java", "echo Error occurred during initialization of VM; exit 1", "a.java", JAVA),
        ("gcc", "echo 'cc1: No space left on device' >&2; exit 1", "a.c", "int main() {}"),
    ],
)
def test_a_broken_toolchain_is_no_verdict(set42, tool, script, name, source):
    needs("javac")
    (report,) = reports(set42, write(name, source), env=on_path(tool, script), status=2)
    assert (report["status"], report["score"]) == ("cannot-run", None)


def test_a_solution_cannot_blame_the_machine(set42):
    needs("gcc")
    write("a.c", "#error No space left on device")
    assert reports(set42, "a.c", status=1)[0]["status"] == "compile-error"


def test_a_cache_that_cannot_be_written_is_no_verdict(set42):
    needs("gcc")
    write("a.c", "int main() { return 7; }")

    def small_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (4000, 4000))

    unusable = {**os.environ, "SCHNEEWITTCHEN_CACHE": "a.c"}
    # Under the limit, Python would leave bytecode that is cut short, and breaks later runs.
    limited = {"preexec_fn": small_files, "env": {**os.environ, "PYTHONDONTWRITEBYTECODE": "1"}}
    for options in (limited, {"env": unusable}):
        assert reports(set42, "a.c", status=2, **options)[0]["status"] == "cannot-run"


def test_a_cache_that_vanishes_during_a_run_is_filled_again(set42):
    cache, mark = Path("own-cache").absolute(), str(Path("mark").absolute())
    once = (
        f"if not os.path.exists({mark!r}):\n open({mark!r}, 'w')\n shutil.rmtree({str(cache)!r})\n"
    )
    write("shop.py", "PRICE = 42")
    write("a.py", f"import os, shutil\n{once}import shop\nprint(shop.PRICE)")
    run("judge", set42, "a.py", env={**os.environ, "SCHNEEWITTCHEN_CACHE": str(cache)})


def test_a_bubblewrap_without_size_still_works(set42):
    needs_sandbox()
    old = 'case "$*" in *--size*) echo Unknown option >&2; exit 1;; esac\n'
    old += f'exec {shutil.which("bwrap")} "$@"'
    run("judge", set42, write("a.py", "print(42)"), "--sandbox", env=on_path("bwrap", old))


def test_a_finished_run_leaves_no_journal_though_its_pipe_is_closed(set42):
    words = [*COMMAND, "judge", set42, "echo 42", "--csv", "a.csv"]
    with subprocess.Popen(words, stdout=subprocess.PIPE) as process:
        process.stdout.close()
    assert Path("a.csv").exists()
    assert run("judge", set42, "echo 42").stderr == ""


def test_a_script_with_crlf_and_a_missing_package_name_their_cause(set42):
    write("tool", "#!/bin/sh\r\necho 42\r\n").chmod(0o755)
    write("a.py", "import a_package_of_my_own")
    shown = run("judge", set42, "./tool", "a.py", status=2).stdout
    assert "ends in CRLF" in shown and '"python3 a.py"' in shown


def test_a_jvm_that_warns_costs_no_points(set42):
    real = needs("java")
    write("a.java", JAVA)
    warns = on_path("java", f'exec {real} -XX:+UseLargePages -XX:SharedArchiveFile=no "$@"')
    assert reports(set42, "a.java", env=warns)[0]["score"] == 10
    chatters = on_path("java", f'echo Warning: old; exec {real} "$@"')
    assert reports(set42, "a.java", env=chatters, status=2)[0]["score"] is None


def test_a_forwarding_header_does_not_replace_the_real_one_on_a_disk_that_ignores_case(tmp_path):
    needs("gcc")
    files = {"a.c": b'#include "Price.h"', "price.h": b"int main(void) {}"}
    (tmp_path / "source").mkdir()
    (tmp_path / "source/Price.h").symlink_to("price.h")  # now both names are one file
    solution = starting_at(Solution(name="a", files=files), "a.c")
    compile_into(solution, language_of("a.c"), Settings(), tmp_path)
    assert (tmp_path / "source/Price.h").read_bytes() == files["price.h"]


def test_the_linker_of_macos_is_quoted_from_its_first_word():
    said = 'Undefined symbols for architecture arm64:\n  "price()", referenced from:\n      _main\n'
    said += "ld: symbol(s) not found\nclang: error: linker command failed with exit code 1"
    assert first_errors(said) == said
