"""`fuzz` and `shrink` on real programs, once along each path."""

import json
import os
import shlex
import signal
import subprocess
import sys
from dataclasses import fields
from pathlib import Path

import pytest

from harness import (
    COMMAND,
    SAMPLE,
    contents,
    needs,
    needs_sandbox,
    on_path,
    run,
    run_json,
    start,
    wait_until,
    write,
)
from schneewittchen.cli.run_options import RunOptions
from schneewittchen.corpora.shipped import SOLUTIONS
from schneewittchen.gen import generate
from schneewittchen.problem import format_cases
from schneewittchen.submissions.solution import Solution
from schneewittchen.validate import parse

pytestmark = pytest.mark.slow

RIGHT = (SOLUTIONS / "right/cuts.cpp").read_text()
PLACE = "  std::vector<int> dearest(m);\n"
BRIEF = "--time", 0.1, "--no-checked-build"
CRASHES = """#include <stdio.h>
#include <unistd.h>
int main(void) { int t, n;
  scanf("%d %d", &t, &n);
  FAULT
}
"""


def with_line(text, name="a.cpp"):
    needs("g++")
    return write(name, RIGHT.replace(PLACE, f"  {text}\n{PLACE}"))


def findings(*words):
    return run_json("fuzz", *words, "--seed", 1, status=1)["solutions"][0]["findings"]


def test_a_finding_is_saved_once_reproduced_and_replayed():
    needs("gcc")
    write("my bug.c", (SOLUTIONS / "wrong/numbered_top_down.c").read_text())
    first = run("fuzz", "my bug.c", "--no-replay", "--group", 4, *BRIEF, status=1)
    assert "(parents-numbered-first)" in first.stdout and "Groups 1 to 5: failed" in first.stdout
    assert first.stdout.index("Expected:") < first.stdout.index("Boundary:")
    assert sorted(path.name for path in Path().iterdir()) == ["corpus", "my bug.c"]
    (saved,) = Path("corpus").glob("*.in")
    assert saved.with_suffix(".out").read_text() == run("solve", saved).stdout
    assert json.loads(saved.with_suffix(".json").read_text())["hint"] == "parents-numbered-first"
    command = first.stdout.partition("Reproduce: ")[2].splitlines()[0]
    assert command.endswith("'my bug.c' --group 4 --no-checked-build")
    assert "So the answer is" in run(*shlex.split(command)[1:], status=1).stdout.replace(
        "The mines meet", "So the answer is"
    )
    assert "schneewittchen repair 'my bug.c' --group 4 --no-checked-build --seed " in first.stdout
    answer = saved.with_suffix(".out").read_text().strip()
    write("my bug.c", f'int puts(const char *); int main(void) {{ puts("{answer}"); }}')
    again = run("fuzz", "my bug.c", "--group", 4, *BRIEF, status=1).stdout
    assert again.startswith(f"The saved finding {saved} now passes.\n")


def test_the_reproduce_command_has_every_option_that_was_given(monkeypatch):
    given = {"group": "1", "max_answer_bits": 31, "max_mines": 9, "time_limit": 0.5}
    given |= {"memory_limit": 99, "output_limit": 2, "flags": ["c=-O0 -g"], "add_flags": ["c=-w"]}
    given |= {"sanitize": True, "no_checked_build": True, "sandbox": True}
    assert set(given) == {field.name for field in fields(RunOptions)}
    monkeypatch.setenv("CC", "ccache clang -m64")
    assert RunOptions(**given).shrink_command("-a.in", Solution(name="a.c", language="c")) == (
        "CC='clang -m64' schneewittchen shrink ./-a.in a.c --group 1 --max-answer-bits 31 "
        "--max-mines 9 --time-limit 0.5 --memory-limit 99 --output-limit 2 --flags 'c=-O0 -g' "
        "--add-flags c=-w --sanitize --no-checked-build --sandbox"
    )


def test_a_seed_that_was_drawn_is_printed_and_a_finding_that_cannot_be_saved_is_shown():
    words = "fuzz", "echo x", "--no-replay", "--corpus", write("file", "") / "corpus", *BRIEF
    first = run(*words, status=1)
    again = run(*words, "--seed", first.stderr.split()[1], status=1)
    assert again.stderr == first.stderr and "could not be saved" in first.stderr
    assert again.stdout.partition("1 failure")[0] == first.stdout.partition("1 failure")[0]


def test_the_users_corpus_is_replayed():
    write("mine/rare.in", "1\n1 1\n-1 0\n0 0 777777\n")
    with_line('if (price[0] == 777777) std::printf("x ");')
    (finding,) = findings("a.cpp", "--corpus", "mine", "--time", 0.5, "--no-checked-build")
    assert (finding["file"], finding["hint"], len(contents("mine"))) == ("mine/rare.in", None, 1)


def test_a_large_case_gets_a_sentence_and_a_file():
    with_line('if (n > 49) std::printf("x ");')
    write("big.in", format_cases(generate(1, seed=1, cases=6, mines=60)))
    shown = run("shrink", "big.in", "a.cpp", "--no-checked-build", "-o", "b.in", status=1).stdout
    assert "a path of 50 safe mines" in shown and len(shown.splitlines()) < 15
    assert "saved as b.in" in shown and len(parse(Path("b.in").read_text())[0].stocks) == 50
    assert list(Path().glob("shrunk-*")) == []


def test_shrink_says_why_there_is_nothing_to_shrink():
    write("a.in", SAMPLE)
    assert "passes a.in" in run("shrink", "a.in", "echo Impossible! 2").stdout
    write("a.py", "import time\nwhile time.process_time() < 0.3: pass")
    shown = run("shrink", "a.in", "a.py", "--time-limit", 0.2, status=1).stdout
    assert "to start, whatever the input" in shown and "around that line" not in shown


@pytest.mark.parametrize(
    ("fault", "options"),
    [
        ("return *(volatile int *)0;", ["--sanitize"]),
        ("for (;;) usleep(1000);", ["--sandbox"]),
    ],
)
def test_a_crash_or_hang_in_c_names_the_authors_line(fault, options):
    needs("gcc")
    needs_sandbox()
    write("my dir/a.c", CRASHES.replace("FAULT", fault))
    (finding,) = findings("my dir/a.c", "--time-limit", 0.1, "--time", 0.1, *options)
    assert finding["location"] == f"a.c:5: {fault}"


@pytest.mark.parametrize(
    ("fault", "solution"),
    [("json.loads('')", shlex.join([sys.executable, "a.py"])), ("time.sleep(99)", "a.py")],
)
def test_a_crash_or_hang_in_python_names_the_authors_line(fault, solution):
    write("shop.py", f"import json, time\ndef f():\n    {fault}")
    write("a.py", "import shop\nshop.f()")
    done = run(
        "shrink", write("a.in", "1\n1 1\n-1 0\n0 0 0\n"), solution, "--time-limit", 0.2, status=1
    )
    assert f": shop.py:3: {fault}" in done.stdout
    assert ("seems to hang" in done.stderr) == ("endless loop" in done.stdout) == ("sleep" in fault)


def test_ctrl_c_keeps_the_smallest_failure_so_far():
    runs = write("runs", "").absolute()
    slow = f"import time\nprint(file=open({str(runs)!r}, 'a'), flush=True)\ntime.sleep(0.2)\n"
    write("a.py", slow + (SOLUTIONS / "wrong/each_mineral_alone.py").read_text())
    process = start("fuzz", "a.py", "--seed", 1, "--no-replay", "--jobs", 1)
    wait_until(lambda: runs.stat().st_size > 8, "the shrinking")
    os.killpg(process.pid, signal.SIGINT)
    shown, said = process.communicate()
    assert (process.returncode, said) == (130, "seed 1\n")
    assert "smallest failure so far" in shown
    (saved,) = Path("corpus").glob("*.in")
    assert len(parse(saved.read_text())) == 1


def test_a_right_program_survives_and_a_short_search_says_that_it_means_little():
    shown = run("fuzz", SOLUTIONS / "right/cuts.py", "--time", 0.01, "--no-replay").stdout
    assert "no failure in" in shown and "That means little" in shown
    assert "Groups 1 to 5: untested" in shown and not Path("corpus").exists()


def test_judge_prints_a_command_that_explains_the_failure(tiny_set):
    shown = run("judge", tiny_set, "false", "--time-limit", 2, status=1).stdout
    command = shown.partition("To see why: ")[2].splitlines()[0]
    assert command.endswith("false --time-limit 2")
    assert "Line: Not known. Name the source" in run(*shlex.split(command)[1:], status=1).stdout


def test_a_class_ends_with_a_summary_and_pages_and_a_finding_can_be_reproduced():
    for name in ("ann", "bo"):
        write(f"class/{name}/run", f"#!/bin/sh\necho {name}-secret")
    write("class/<b>cy.py", (SOLUTIONS / "right/cuts.py").read_text())
    write("class/di.go", "")
    words = "--class", "class", "--html", "a.html", "--feedback", "pages", "--no-replay", *BRIEF
    shown = run("fuzz", *words, status=2).stdout
    summary = [line.strip() for line in shown.partition("Summary of 4 solutions:")[2].splitlines()]
    assert summary[2:] == [
        *("class/ann, class/bo", "1  No failure found.", "class/<b>cy.py"),
        *("1  Not compiled or not run.", "class/di.go"),
    ]
    page = Path("a.html").read_text()
    assert page.count("It fails on") == 2 and "<b>cy" not in page
    own = Path("pages/ann.html").read_text()
    assert "ann-secret" in own and "bo-secret" not in own and "cy.py" not in own
    run(*shlex.split(shown.partition("Reproduce: ")[2].splitlines()[0])[1:], status=1)


def test_check_leaves_nothing_in_the_users_folder():
    source = "from schneewittchen.fuzz import check\ncheck(lambda case: 'x', group=3)"
    done = subprocess.run([sys.executable, "-c", source], capture_output=True, text=True)
    assert "Actual:   x" in done.stderr and list(Path().iterdir()) == []


@pytest.mark.parametrize(
    ("name", "source", "keys", "seen"),
    [
        ("a.py", "count = int(input())\ncount = count + 40\n[][0]\n", "c\np count + 1\nq\n", "43"),
        (
            "a.c",
            CRASHES.replace("FAULT", "t += 40; return *(volatile int *)0;"),
            "c\nbt full\n",
            "t = 42",
        ),
    ],
)
def test_the_debugger_opens_the_run_with_its_input(name, source, keys, seen):
    needs("gcc", "gdb")
    words = "shrink", write("my input.in", SAMPLE), write(name, source), "--debugger"
    done = subprocess.run(
        [*COMMAND, *map(str, words)], input=keys, capture_output=True, text=True, timeout=120
    )
    assert seen in done.stdout


def test_a_long_build_is_told_of_and_a_crash_that_it_also_reports_is_reported_once():
    needs("gcc")
    real, fault = needs("gcc"), "static volatile char few[1]; few[(long)(n - 1) << 40] = 1;"
    slow_checks = (
        f'case "$*" in *-fsanitize*) until [ -e {Path.cwd()}/go ]; do sleep 0.1; done;; esac'
    )
    env = on_path("gcc", f'{slow_checks}\nexec {real} "$@"')
    write("a.c", CRASHES.replace("FAULT", f'{fault} puts("0");'))
    write("a.in", "1\n3 1\n-1 0\n-1 0\n-1 0\n1 0\n2 0\n0 0 0\n")
    with subprocess.Popen(
        [*COMMAND, "shrink", "a.in", "a.c"],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        env=env,
    ) as process:
        heading = process.stdout.readline()
        assert "a.c: compiling the checked build ...\n" in process.stderr
        write("go", "")
        rest = process.stdout.read()
    assert "SIGSEGV" in heading and rest.count("Expected:") == 1 and "Line: a.c:5" in rest


def test_the_output_never_replaces_the_solution_and_is_refused_before_the_work():
    source = "print(open('ran', 'w'))"
    Path("link.in").symlink_to(write("a.py", source))
    shrink = "shrink", write("a.in", SAMPLE), "a.py"
    for words in ((*shrink, "-o", "link.in"), ("slowest", "a.py", "-o", "a.py")):
        assert "a file of the solution" in run(*words, "--force", status=2).stderr
    refused = run(*shrink, "-o", write("notes.txt", "mine"), status=2)
    assert "--force" in refused.stderr and refused.stdout == ""
    assert Path("a.py").read_text() == source
