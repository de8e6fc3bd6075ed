"""Solutions of every kind, their verdicts and their scores."""

import os
import shlex
import sys
from pathlib import Path

import pytest

from harness import (
    SAMPLE,
    SAMPLE_ANSWERS,
    UNOPTIMISED,
    needs,
    needs_cgal,
    needs_sandbox,
    reports,
    run,
    run_json,
    write,
)
from schneewittchen.corpora.shipped import SOLUTIONS, WRONG_SOLUTIONS
from schneewittchen.mistakes.catalogue import BY_NAME
from schneewittchen.mistakes.mistake import is_caught
from schneewittchen.solve.facts import Facts
from schneewittchen.validate import parse

pytestmark = pytest.mark.slow

RIGHT = {
    ".c": ("gcc", '#include <stdio.h>\nint main(void) { puts("Impossible! 2"); }'),
    ".cpp": ("g++", '#include <cstdio>\nint main() { std::puts("Impossible! 2"); }'),
    ".py": ("true", 'print("Impossible! 2")'),
    ".java": (
        "javac",
        "package a.b; // class Decoy\nclass Helper {}\n"
        "public class Main { public static void main(String[] a) {"
        ' System.out.println("Impossible! 2"); } }',
    ),
    ".rs": ("rustc", 'fn main() { println!("Impossible! 2"); }'),
}
SCORES = {
    "right/cgal_lp.cpp": 100,
    "right/cuts.cpp": 100,
    "right/cuts.py": 100,
    "partial/group1_path.cpp": 20,
    "partial/group2_single_danger.cpp": 40,
    "partial/group4_no_shop.cpp": 85,
    "wrong/doubles.cpp": 85,
    "wrong/each_mineral_alone.py": 0,
    "wrong/numbered_top_down.c": 0,
    "cheating/greedy_when_large.py": 45,
    "cheating/never_impossible_when_large.py": 25,
}


@pytest.mark.parametrize("name", SCORES)
def test_each_example_earns_its_score(built, small_set, name):
    if "cgal" in name:
        needs_cgal()
    needs(RIGHT[Path(name).suffix][0])
    folder, options = (small_set, UNOPTIMISED) if "cgal" in name else (built, ())
    (report,) = reports(folder, SOLUTIONS / name, *options, status=int(SCORES[name] < 100))
    assert report["score"] == SCORES[name]
    if modelled := WRONG_SOLUTIONS.get(Path(name).name):
        mistake = BY_NAME[modelled]
        for result in report["files"]:
            cases = parse((built / f"{result['file']}.in").read_text())
            caught = [at for at, case in enumerate(cases, 1) if is_caught(mistake, Facts(case))]
            assert result["case"] == next(iter(caught), None)


def test_every_example_has_a_score():
    examples = {str(path.relative_to(SOLUTIONS)) for path in SOLUTIONS.glob("*/*.*")}
    assert examples == {*SCORES, "partial/group3_small.cpp", "cheating/honest.py"}


@pytest.mark.parametrize("suffix", RIGHT)
def test_every_language_works_under_a_memory_limit_from_an_awkward_path(tiny_set, suffix):
    needs(RIGHT[suffix][0])
    needs_sandbox()
    path = write(f'it\'s [my] "dir"/-a {{b}} $x{suffix}', RIGHT[suffix][1])
    assert reports(tiny_set, path, "--memory-limit", 128, "--sandbox")[0]["score"] == 10


def test_executables_and_command_lines_find_their_files(tiny_set):
    write("answers.txt", SAMPLE_ANSWERS)
    write(
        "my tool", '#!/bin/sh\nif [ "$1" = --fast ]; then cat "$2"; else echo Impossible! 2; fi'
    ).chmod(0o755)
    write("lib/helper.py", "ANSWER = 'Impossible! 2'")
    write("lib/main.py", "import helper\nprint(helper.ANSWER)")
    python = shlex.join([sys.executable, "lib/main.py"])
    judged = reports(tiny_set, "my tool", "'./my tool' --fast answers.txt", python, "lib")
    assert [report["score"] for report in judged] == [10] * 4
    assert judged[-1]["solution"] == "lib/main.py"


def test_a_part_is_won_whole_or_not_at_all(tiny_set):
    for stem, text, answers in (
        ("test5-2", "1\n1 1\n-1 0\n0 0 0\n", "0\n"),
        ("hidden5", SAMPLE, SAMPLE_ANSWERS),
    ):
        write(f"tiny/{stem}.in", text)
        write(f"tiny/{stem}.out", answers)
    judged = run_json("judge", tiny_set, "echo Impossible! 2", status=1)
    assert judged["solutions"][0]["points"] == {"test5": 0, "hidden5": 5}
    assert judged["max_score"] == 15


@pytest.mark.parametrize(
    ("printed", "case", "expected", "actual"),
    [
        ("Impossible! 3", 2, "2", "3"),
        ("Impossible! 2.0", 2, "2", "2.0"),
        ("impossible! 2", 1, "Impossible!", "impossible!"),
        ("Impossible!", 2, "2", None),
        ("Impossible! 2 2", 3, None, "2"),
    ],
)
def test_the_first_wrong_token_is_reported(tiny_set, printed, case, expected, actual):
    result = reports(tiny_set, f"echo {printed}", status=1)[0]["files"][0]
    assert (result["verdict"], result["case"]) == ("wrong-answer", case)
    assert (result["expected"], result["actual"]) == (expected, actual)


def test_a_compile_error_stops_no_other_solution(tiny_set):
    needs("g++")
    write("class/a.cpp", "int main() { oops }")
    write("class/b.py", "def (")
    write("class/c.py", RIGHT[".py"][1])
    write("class/README", "not a program")
    judged = reports(tiny_set, "class", status=1)
    assert [(r["status"], r["score"]) for r in judged] == [("compile-error", 0)] * 2 + [("ran", 10)]
    assert "a.cpp:1:14: error" in run("judge", tiny_set, "class", status=1).stdout


def test_a_missing_compiler_is_no_verdict(tiny_set):
    sources = write("a.rs", RIGHT[".rs"][1]), write("b.py", RIGHT[".py"][1])
    missing, other = reports(tiny_set, *sources, status=2, env={**os.environ, "PATH": "/nowhere"})
    assert (missing["status"], missing["score"], other["score"]) == ("cannot-run", None, 10)
    assert "rustc is not installed" in missing["message"]


def test_compiling_is_cached_by_content_headers_and_flags(tiny_set):
    real, log = needs("gcc"), Path("compiled.log").absolute()
    write("bin/gcc", f'#!/bin/sh\n[ "$1" = -c ] && echo >> "{log}"\nexec {real} "$@"').chmod(0o755)
    env = {**os.environ, "PATH": f"{Path('bin').absolute()}:{os.environ['PATH']}"}
    source = '#include <stdio.h>\n#include "n.h"\nint main(void) { printf("Impossible! %d", N); }'
    for header in ("n.h", "elsewhere/n.h"):
        write(header, "#ifndef N\n#define N 2\n#endif")
    reports(tiny_set, write("a.c", source), write("elsewhere/a.c", source), env=env)
    assert log.read_text() == "\n"
    reports(tiny_set, "a.c", "--flags", "c=-DN=3", status=1, env=env)
    write("n.h", "#define N 4")
    assert reports(tiny_set, "a.c", status=1, env=env)[0]["files"][0]["actual"] == "4"
    assert log.read_text() == "\n" * 3


def test_sanitizers_pass_a_right_program_and_catch_a_hidden_overflow(tiny_set):
    needs("g++")
    overflow = "int main(int n, char **) { volatile int x = 2147483647; x = x + n; "
    write("a.cpp", "#include <cstdio>\n" + overflow + 'std::puts("Impossible! 2"); }')
    write("b.cpp", RIGHT[".cpp"][1])
    reports(tiny_set, "a.cpp")
    caught, right = reports(
        tiny_set, "a.cpp", "b.cpp", "--sanitize", "--memory-limit", 64, status=1
    )
    assert "signed integer overflow" in caught["files"][0]["stderr"]
    assert right["score"] == 10


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["nowhere.cpp"], "no file, folder or program 'nowhere.cpp'"),
        (["tiny/test5.in"], "neither executable nor a source file"),
        (["tiny"], "holds no source file"),
        (["echo 'a"], "broken"),
        (["true", "--flags=-O2"], "LANGUAGE=FLAGS"),
        (["true", "--time-limit", "nan"], "above 0"),
    ],
)
def test_a_wrong_call_names_its_cause(tiny_set, words, cause):
    assert cause in run("judge", tiny_set, *words, status=2).stderr


def test_a_folder_of_many_inputs_gets_few_warnings_and_a_narrow_table():
    for number in range(30):
        write(f"many/{number}.in", SAMPLE)
        write(f"many/{number}.out", SAMPLE_ANSWERS)
    done = run("judge", "many", "true", "false", status=1)
    assert len(done.stderr.splitlines()) == 5 and "use `hack`" in done.stderr
    assert len(done.stdout.splitlines()[0]) < 40 and "It fails 10 more" in done.stdout
