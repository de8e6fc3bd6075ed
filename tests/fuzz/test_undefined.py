"""The checked build: undefined behaviour is found unasked, and its line is the right one."""

import shlex
from pathlib import Path

import pytest

from harness import needs, on_path, run, run_json, write, write_all
from schneewittchen.corpora.shipped import SOLUTIONS
from schneewittchen.submissions.languages import language_of

pytestmark = pytest.mark.slow

RIGHT = (SOLUTIONS / "right/cuts.cpp").read_text()
PLACE = "  std::vector<int> dearest(m);\n"
LINE = RIGHT[: RIGHT.index(PLACE)].count("\n") + 1


def with_lines(text, name="a.cpp"):
    needs("g++")
    return write(name, RIGHT.replace(PLACE, f"  {text}\n{PLACE}"))


def outcome(*words, status=1, **options):
    words = "fuzz", *words, "--seed", 1, "--time", 0.1
    return run_json(*words, status=status, **options)["solutions"][0]


PAST_THE_SIZE = "std::vector<int> few(3); few.reserve(9); few[m] = 1;"


@pytest.mark.parametrize(
    ("text", "verdict", "cause"),
    [
        (PAST_THE_SIZE, "undefined-behaviour", "index 3 is past the end of a vector of size 3"),
        (
            "static int few[999]; few[n - 1] = 1;",
            "undefined-behaviour",
            "index 999 is past the end of an array of size 999",
        ),
        (
            "int seen[2];\n  for (int j = 0; j < m; j++) seen[j % 2] += 1;\n"
            "  if (seen[m % 2] == -16843009 - m / 3) price.assign(m, 0);",
            "undefined-behaviour",
            "`seen` is used before it has a value",
        ),
        ('if (m > 1) std::printf("%d ", 7);', "wrong-answer", None),
    ],
    ids=["past-the-size", "at-the-limit", "no-value", "debugging-print"],
)
def test_the_bugs_own_line_is_named_even_in_a_short_search(text, verdict, cause):
    (finding,) = outcome(with_lines(text))["findings"]
    assert (finding["verdict"], finding["cause"]) == (verdict, cause)
    assert finding["location"] == f"a.cpp:{LINE}: {text.splitlines()[0]}"
    assert (finding["boundary"], finding["near_miss"]) == (None, None)


def test_a_finding_of_the_checked_build_is_reproduced_and_replayed():
    with_lines("std::vector<int> few; few.reserve(1); if (price[0] == 777) few[0] = 1;")
    write("corpus/rare.in", "1\n1 1\n-1 0\n0 0 777\n")
    shown = run("fuzz", "a.cpp", "--time", 0.1, status=1).stdout
    assert shown.startswith("a.cpp: undefined behaviour\nCause: index 0 is past the end")
    command = shlex.split(shown.partition("Reproduce: ")[2].splitlines()[0])[1:]
    assert f"Line: a.cpp:{LINE}" in run(*command, status=1).stdout
    run(*command, "--no-checked-build")
    (finding,) = outcome("a.cpp", "--sanitize")["findings"]
    assert finding["verdict"] == "run-time-error"


def test_a_leak_and_the_checks_own_cost_are_no_finding_but_a_sure_warning_is_shown():
    costly = (
        "#ifdef _GLIBCXX_DEBUG\nif (n == 3) { static std::vector<char> big(1 << 26, 1); }\n#endif"
    )
    with_lines(f"new int[n]; auto f = []() -> int {{}}; (void)f; if (n < 0u) return;\n{costly}")
    result = outcome("a.cpp", "--memory-limit", 32, status=0)
    assert result["coverage"]["checked_cases"] > 100
    assert [warning.partition(": ")[0] for warning in result["warnings"]] == [f"a.cpp:{LINE}"]


def test_without_sanitizers_the_search_goes_on_and_says_so():
    real = needs("g++")
    refuses = 'case "$*" in *-fsanitize*) echo "ld: cannot find -lasan" >&2; exit 1;; esac\n'
    env = on_path("g++", f'{refuses}exec {real} "$@"')
    (note,) = outcome(with_lines(PAST_THE_SIZE), status=0, env=env)["notes"]
    assert "no checked build" in note and "cannot find -lasan" in note


def test_each_student_gets_a_page_that_the_platform_takes():
    names = [f"{who}_assignsubmission_file" for who in ("Ann_1", "Bo_2")]
    write_all("class", {f"{names[0]}/a.py": "ann_secret", f"{names[1]}/a.py": "bo_secret"})
    run("fuzz", "--class", "class", "--feedback", "pages", status=1)
    ann, bo = (Path(f"pages/{name}_feedback.html").read_text() for name in names)
    assert "ann_secret" in ann and "bo_secret" not in ann and "Ann" not in bo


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
