"""The commands in a Windows Python under Wine, against what they give on this machine.

`make test-wine` installs that Python and runs this file. Its name keeps it out of `make test`.
"""

import os
import shutil
import signal
import subprocess
import textwrap
from pathlib import Path

import psutil
import pytest

from harness import COMMAND, SAMPLE, contents, heed_interrupts, is_alive, wait_until, write
from schneewittchen.cli.app import RUNNING_COMMANDS
from schneewittchen.corpora.shipped import SOLUTIONS

WINE = Path(os.environ["SCHNEEWITTCHEN_WINE"], "bin")
WINDOWS = [WINE / "schneewittchen"]
FORMATS = {"kattis": "a", "icpc": "a", "cms": "a", "handout": "a", "domjudge": "a.zip"}


def call(program, *words, stdin=b"", status=0, folder="."):
    argv = [*program, *map(str, words)]
    done = subprocess.run(argv, input=stdin, capture_output=True, cwd=folder, timeout=900)
    assert done.returncode == status and b"Traceback" not in done.stderr, done.stderr.decode()
    return done


def start(program, *words):
    return subprocess.Popen(
        [*program, *map(str, words)],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        preexec_fn=heed_interrupts,
    )


@pytest.fixture(scope="session", autouse=True)
def running_wine():
    """Keep one program alive, or Wine would start and stop all its services for each call."""
    with start([WINE / "python"], "-c", "import sys; sys.stdin.read()"):
        yield


def on_both(*words, **options):
    """Call the command in the folders `here` and `there`. Its output and files must be the same."""
    here = call(COMMAND, *words, folder="here", **options)
    there = call(WINDOWS, *words, folder="there", **options)
    assert there.stdout.decode() == here.stdout.decode()
    # A message may spell a path as Windows does.
    assert there.stderr.decode().replace("\\", "/") == here.stderr.decode()
    assert contents("there") == contents("here")
    return there


def write_both(name, content):
    for folder in ("here", "there"):
        write(f"{folder}/{name}", content)


def copy_to_both(source, name):
    for folder in ("here", "there"):
        shutil.copytree(source, f"{folder}/{name}")


def python(source):
    return [WINE / "python", write("script.py", textwrap.dedent(source))]


def windows_processes():
    """Find those that run in this folder. Under Wine they are not their starter's children."""
    found = []
    for process in psutil.process_iter(["name", "cwd", "cmdline"]):
        if process.info["name"] == "python.exe" and process.info["cwd"] == str(Path.cwd()):
            found.append(process)
    return found


@pytest.mark.parametrize(
    ("words", "status"),
    [
        ("--version", 0),
        ("gen --group 5 --seed 1 --cases 8", 0),
        ("gen --group 2 --seed 1 --mines 9 -o größe/b.in", 0),
        ("validate größe", 1),
        ("validate größe --json", 1),
        ("validate größe --fix", 0),
        ("validate nowhere/a.in", 2),
        ("solve", 0),
        ("solve größe --write --method cuts", 0),
        ("explain größe/a.in --case 2 -o größe/a.svg", 0),
        ("mistakes", 0),
        ("mistakes no-halving", 0),
    ],
)
def test_a_quick_command_gives_the_same_bytes(words, status):
    write_both("größe/a.in", SAMPLE)
    if words.startswith("validate"):
        write_both("größe/Saved.in", SAMPLE.replace("\n", "\r\n"))
    on_both(*words.split(), stdin=SAMPLE.encode(), status=status)


def test_the_help_is_shown():
    assert b"mistakes" in call(WINDOWS, "--help").stdout
    assert b"Example:" in call(WINDOWS, "fuzz", "--help").stdout


@pytest.mark.parametrize("name", RUNNING_COMMANDS)
def test_a_command_that_runs_programs_is_refused(name):
    (line,) = call(WINDOWS, name, "a.cpp", status=2).stderr.splitlines()
    assert b"needs Linux, macOS or WSL" in line


def test_a_closed_pipe_is_quiet():
    with start(WINDOWS, "gen", "--group", 5, "--seed", 1) as process:
        process.stdout.close()
        assert process.stderr.read() == b""


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_whole_build_gives_the_same_bytes(built, jobs):
    shown = call(WINDOWS, "build", "set", "--seed", 1, "--jobs", jobs).stdout
    assert contents("set") == contents(built) and b"\r" not in shown


def test_a_recipe_with_paths_builds_over_a_set_and_is_checked():
    write_both("year/own/größe.in", SAMPLE)
    write_both("year/recipe.toml", 'seed = 1\nfiles = 0\nparts.test5.cases = ["own"]\n')
    on_both("build", "year/set", "--recipe", "year/recipe.toml")
    write_both("year/own/Two.in", "1\n1 1\n-1 0\n2 2 21\n")
    on_both("build", "year/set", "--recipe", "year/recipe.toml", "--check", status=1)
    on_both("build", "year/set", "--recipe", "year/recipe.toml")
    on_both("build", "year/set", "--recipe", "year/recipe.toml", "--check")
    on_both("recipe", "year/set")
    on_both("audit", "year/set", "--html", "audit.html")


def test_a_build_with_solutions_is_refused():
    shutil.copy(SOLUTIONS / "right/cuts.cpp", "a.cpp")
    done = call(WINDOWS, "build", "set", "--against", "a.cpp", status=2)
    assert b"needs Linux, macOS or WSL" in done.stderr and not Path("set").exists()


@pytest.mark.parametrize("kind", FORMATS)
def test_an_export_is_the_same_and_is_replaced(small_set, kind):
    copy_to_both(small_set, "set")
    for limit in (2, 3):
        on_both("export", "set", "--format", kind, "-o", FORMATS[kind], "--time-limit", limit)


def test_a_read_only_set_is_replaced_and_an_open_file_refuses_the_whole_build():
    write("recipe.toml", 'files = 0\nparts.test5.cases = ["a.in"]\n')
    build = ["build", "set", "--recipe", "recipe.toml", "--jobs", 1, "--seed"]
    write("a.in", SAMPLE)
    call(COMMAND, *build, 1)
    before = contents("set")
    holder = python("import sys; file = open('set/manifest.json'); print(flush=True); input()")
    with start(holder) as process:
        process.stdout.readline()
        assert b"another program has" in call(WINDOWS, *build, 2, status=2).stderr
    assert contents("set") == before
    for path in Path("set").iterdir():
        path.chmod(0o444)
    call(WINDOWS, *build, 2)
    assert contents("set") != before and contents("set").keys() == before.keys()


def test_a_second_build_is_kept_out_and_ctrl_c_leaves_the_old_set(own_set):
    before = contents(own_set)
    with start(WINDOWS, "build", own_set, "--seed", 2, "--files", 9, "--jobs", 2) as build:
        wait_until(lambda: len(windows_processes()) == 3 or build.poll(), "the workers")
        processes = windows_processes()
        assert b"another run" in call(WINDOWS, "build", own_set, status=2).stderr
        for process in processes:  # Wine turns this into Ctrl-C, which a console sends to all
            process.send_signal(signal.SIGINT)
        assert build.communicate(timeout=60)[1] == b"" and build.returncode == 130
    wait_until(lambda: not any(is_alive(process.pid) for process in processes), "their end")
    assert contents(own_set) == before and list(Path().iterdir()) == [own_set]


def test_the_python_api_works_in_a_script_without_a_guard():
    source = """
        from schneewittchen.fuzz import check
        from schneewittchen.gen import generate
        from schneewittchen.problem import format_cases
        from schneewittchen.solve import solve
        from schneewittchen.validate import parse
        from schneewittchen.workers.interrupts import OutOfTime, cpu_limit
        from schneewittchen.workers.starting import parallel_map

        cases = generate(5, seed=1, mines=9)
        assert parse(format_cases(cases)) == cases
        assert list(parallel_map(solve, [cases] * 2, 2)) == [solve(cases, method="cuts")] * 2
        check(lambda case: solve([case], method="cuts")[0], group=1, rounds=1)
        try:
            check(lambda case: 1 // 0)
        except AssertionError as error:
            print(error)
        try:
            with cpu_limit(0.1):
                while True:
                    pass
        except OutOfTime:
            print("stopped")
    """
    shown = call(python(source)).stdout
    assert b"ZeroDivisionError" in shown and b"script.py:" in shown and b"stopped" in shown
