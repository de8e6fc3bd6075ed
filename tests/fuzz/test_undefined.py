"""The checked build: undefined behaviour is found unasked, and a right program is not accused."""

import os
import shlex

import pytest

from harness import ROOT, SAMPLE, needs, on_path, run, run_json, write
from schneewittchen.corpora.shipped import SOLUTIONS
from schneewittchen.submissions.languages import language_of
from schneewittchen.submissions.languages.native_warnings import warnings_in

STUDENTS = ROOT / "tests/students"
RIGHT = (SOLUTIONS / "right/cuts.cpp").read_text()
PLACE = "  std::vector<int> dearest(m);\n"
LINE = RIGHT[: RIGHT.index(PLACE)].count("\n") + 1
LONE_MINE = "1\n1 1\n-1 0\n0 0 0\n"
IN_C = """#include <stdio.h>
int main(void) {
  int t, n;
  scanf("%d %d", &t, &n);
  FAULT
  while (t--) puts("0");
}
"""


def with_lines(text):
    needs("g++")
    return write("a.cpp", RIGHT.replace(PLACE, f"  {text}\n{PLACE}"))


def shrunk(source, text=LONE_MINE, *words, status=1, **options):
    return run("shrink", write("a.in", text), source, *words, status=status, **options).stdout


def in_c(fault):
    needs("gcc")
    return write("a.c", IN_C.replace("FAULT", fault))


@pytest.mark.slow
def test_a_bug_at_the_limits_is_found_in_a_short_search_and_reproduced():
    text = "static std::vector<int> few(4); few.reserve(9); few[m - 1] = 1;"
    shown = run("fuzz", with_lines(text), "--time", 0.1, status=1).stdout
    assert shown.startswith("a.cpp: undefined behaviour\n")
    assert "Cause: index 4 is past the end of a vector of size 4" in shown
    assert f"Line: a.cpp:{LINE}: {text}" in shown and "Boundary" not in shown
    command = shlex.split(shown.partition("Reproduce: ")[2].splitlines()[0])[1:]
    run(*command, "--no-checked-build")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("fault", "heading", "cause"),
    [
        (
            "int seen[2];\n  seen[0] = 1; if (seen[n] == -16843010) t = 0;",
            "undefined behaviour\n",
            "`seen` is used",
        ),
        ('printf("x ");', "output that is not an answer", "it prints `x`"),
        ('freopen("out.txt", "w", stdout);', "too few answers", "it sends its input or output"),
    ],
    ids=["no-value", "debugging-print", "redirected"],
)
def test_the_bugs_own_line_is_named(fault, heading, cause):
    shown = shrunk(in_c(fault))
    assert f"a.c: {heading}" in shown and f"Cause: {cause}" in shown
    assert f"Line: a.c:5: {fault.splitlines()[0]}" in shown


@pytest.mark.slow
def test_a_crash_of_the_usual_build_is_told_beside_the_checked_builds_report():
    # No small case may crash, or it would be shown whenever the checked build is not ready yet.
    fault = "static volatile char few[1]; few[n > 20 ? 1L << 40 : n - 1] = 1;"
    star = "1\n99 1\n" + "-1 0\n" * 99 + "".join(f"{x} 0\n" for x in range(1, 99)) + "0 0 0\n"
    shown = " ".join(shrunk(in_c(fault), star).split())
    assert (
        "undefined behaviour" in shown and "it did fail: run-time error: killed by SIGSEGV" in shown
    )


@pytest.mark.slow
def test_an_overflow_that_gcc_folds_away_gets_its_line():
    shown = shrunk(in_c("if ((t << 30) * (1 << (n + 1)) == 0) t = 0;"), LONE_MINE, "--max-mines", 2)
    assert (
        "is too large for the type int" in shown and "Line: a.c:5: if ((t << 30) * (1 <<" in shown
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "compiler"),
    [("own_allocator", "g++"), ("own_allocator", "clang++"), ("prints_when_debugging", "g++")],
)
def test_our_own_flags_accuse_no_right_program(name, compiler):
    env = {**os.environ, "CXX": needs(compiler)}
    shown = shrunk(STUDENTS / f"{name}.cpp", SAMPLE, status=0, env=env)
    assert "and in the checked build; nothing to shrink" in shown and "no checked" not in shown


@pytest.mark.slow
def test_the_chosen_compiler_is_used_and_clangs_reports_are_read():
    source = in_c("#ifdef __clang__\n  static int few[1]; few[n] = 1;\n#endif".join("\n\n"))
    shown = shrunk(source, env={**os.environ, "CC": needs("clang")})
    assert "Cause: index 1 is past the end of an array of size 1\nLine: a.c:7" in shown
    assert "nowhere is not installed" in shrunk(
        source, status=2, env={**os.environ, "CC": "nowhere"}
    )


@pytest.mark.slow
def test_a_leak_and_the_checks_own_cost_are_no_finding_but_a_sure_warning_is_shown():
    costly = (
        "#ifdef _GLIBCXX_DEBUG\nif (n == 3) { static std::vector<char> big(1 << 26, 1); }\n#endif"
    )
    with_lines(f"new int[n]; auto f = []() -> int {{}}; (void)f; if (n < 0u) return;\n{costly}")
    words = "fuzz", "a.cpp", "--seed", 1, "--time", 0.1, "--memory-limit", 32, "--max-mines", 12
    (result,) = run_json(*words)["solutions"]
    assert result["coverage"]["checked_cases"] > 100
    assert [warning.partition(": ")[0] for warning in result["warnings"]] == [f"a.cpp:{LINE}"]


@pytest.mark.slow
def test_without_sanitizers_the_search_goes_on_and_says_so():
    refuses = 'case "$*" in *-fsanitize*) echo "ld: cannot find -lasan" >&2; exit 1;; esac\n'
    env = on_path("gcc", f'{refuses}exec {needs("gcc")} "$@"')
    shown = shrunk(in_c(""), status=0, env=env)
    assert "no checked build" in shown and "cannot find -lasan" in shown


@pytest.mark.parametrize(
    "first",
    [
        "allocator is out of memory trying to allocate 0x1 bytes",
        "out of memory: allocator is trying",
    ],
)
def test_the_address_sanitizers_lack_of_memory_is_read_from_its_summary(first):
    report = (
        f"==1==ERROR: AddressSanitizer: {first}\n\nSUMMARY: AddressSanitizer: out-of-memory a.c:3"
    )
    crash = language_of("a.c").read_crash(report)
    assert (crash.is_out_of_memory, crash.is_undefined) == (True, False)


@pytest.mark.parametrize(
    ("report", "cause"),
    [
        (
            "terminate called after throwing an instance of 'std::out_of_range'\n  what():  at",
            "nothing catches the exception std::out_of_range: at",
        ),
        (
            "a.c:3:9: runtime error: index 999 out of bounds for type 'int [999]'",
            "index 999 is past the end of an array of size 999",
        ),
        ("a: a.c:7: main: Assertion `n < 3' failed.", "the assertion `n < 3` failed"),
        (
            "==1==ERROR: AddressSanitizer: heap-use-after-free on address",
            "it uses memory that was freed",
        ),
        (
            "==1==ERROR: AddressSanitizer: stack-overflow on\n" + "    #1 a.c:3\n" * 60,
            "the recursion goes too deep",
        ),
    ],
)
def test_a_report_is_put_in_plain_words(report, cause):
    assert language_of("a.cpp").read_crash(report).cause.startswith(cause)


@pytest.mark.parametrize(
    ("name", "line", "without"),
    [
        ("a.py", 'sys.stdin = open("in.txt")', "sys.stdin"),
        ("a.java", 'System.setIn(new FileInputStream("in"));', ";"),
        ("a.cpp", 'if (x) std::freopen("in", "r", stdin);', "if (x) stdin;"),
        ("a.rs", "let x = 1;", "let x = 1;"),
    ],
)
def test_a_redirection_is_taken_out_in_each_language(name, line, without):
    assert language_of(name).without_redirection(line) == without


@pytest.mark.parametrize(
    ("line", "names"),
    [
        ("    long long a, b = f(x, y), *c, d[n][5];", ["a", "c", "d"]),
        ("  unsigned long long sum;  // so far", ["sum"]),
        ("  std::array<int, 5> held;", ["held"]),
        ("  return sum;", []),
        ("  std::vector<int> v;", []),
        ("  x = y;", []),
    ],
)
def test_variables_without_a_value_are_seen(line, names):
    assert language_of("a.cpp").unset_variables(line) == names


def test_a_warning_of_a_variable_without_a_value_names_its_declaration():
    said = "a.c:9:3: warning: 'sum' is used uninitialized [-Wuninitialized]\n"
    said += "a.c:4:7: note: 'sum' was declared here\n"
    (warning,) = warnings_in(said, ["a.c"])
    assert (warning.line, warning.variable, warning.is_certain) == (4, "sum", True)


@pytest.mark.slow
def test_a_wrong_answer_beside_undefined_behaviour_is_a_second_finding():
    source = in_c('static volatile char few[2]; scanf("%d", &t); few[n - 1] = 1;')
    write(source, source.read_text().replace('while (t--) puts("0")', 'puts(t > 1 ? "7" : "0")'))
    text = "1\n3 2\n" + "-1 0 0\n" * 3 + "1 0\n2 0\n" + "0 0 0\n" * 2
    shown = shrunk(source, text, "--max-mines", 3)
    assert "a.c: undefined behaviour\n" in shown and "the price is too high" in shown
