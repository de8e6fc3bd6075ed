"""What must work on Windows, in a Python that hides from the toolkit what Windows lacks."""

import os
import subprocess
import sys
import textwrap
from pathlib import Path

import pytest

from harness import SAMPLE, SAMPLE_ANSWERS, contents, heed_interrupts, run, write
from schneewittchen.cli.app import COMMANDS, RUNNING_COMMANDS

pytestmark = pytest.mark.slow

REFUSAL = "error: running a solution needs Linux, macOS or WSL (Windows Subsystem for Linux)\n"


@pytest.fixture
def windows(tmp_path):
    hook = Path(__file__).with_name("like_windows")
    return {**os.environ, "PYTHONPATH": str(hook), "XDG_RUNTIME_DIR": str(tmp_path)}


def script(env, source):
    """Run a script that has no guard for `__main__`, as a user's might not."""
    path = write("script.py", textwrap.dedent(source))
    done = subprocess.run(
        [sys.executable, path],
        env=env,
        capture_output=True,
        text=True,
        timeout=300,
        preexec_fn=heed_interrupts,
    )
    return done.returncode, done.stdout, done.stderr


@pytest.mark.parametrize("use", ["import fcntl", "from signal import SIGBUS", "import os; os.fork"])
def test_the_stand_in_hides_what_windows_lacks(windows, use):
    assert script(windows, use)[0] == 0
    assert script(windows, f"__package__ = 'schneewittchen.gen'\n{use}")[0] == 1


def test_every_command_loads_for_the_help(windows):
    shown = run("--help", env=windows).stdout
    assert all(f"\n  {name} " in shown for name in COMMANDS)
    assert "Example:" in run("judge", "--help", env=windows).stdout


@pytest.mark.parametrize("name", RUNNING_COMMANDS)
def test_a_command_that_runs_programs_is_refused_in_one_sentence(windows, name):
    done = run(name, status=2, env=windows)
    assert (done.stdout, done.stderr) == ("", REFUSAL)


@pytest.mark.parametrize(
    "words",
    [
        "gen --group 3 --seed 1 --mines 9",
        "validate a.in",
        "solve a.in",
        "explain a.in -o a.svg",
        "mistakes no-halving",
    ],
)
def test_a_quick_command_gives_the_same(windows, words):
    write("a.in", SAMPLE)
    there = run(*words.split(), stdin=SAMPLE, env=windows)
    assert there.stdout == run(*words.split(), stdin=SAMPLE).stdout


def test_the_catalogue_runs_as_a_module(windows):
    words = [sys.executable, "-m", "schneewittchen.mistakes"]
    assert subprocess.check_output(words, env=windows, text=True) == run("mistakes").stdout


def test_a_set_is_built_again_audited_and_exported_with_spawned_workers(windows, small_set):
    write("recipe.toml", run("recipe", small_set, env=windows).stdout)
    run("build", "set", "--recipe", "recipe.toml", "--jobs", 2, env=windows)
    assert contents("set") == contents(small_set)
    write("tiny/test5.in", SAMPLE)
    write("tiny/test5.out", SAMPLE_ANSWERS)
    run("audit", "tiny", env=windows)
    run("export", "set", "--format", "kattis", "-o", "package", env=windows)


def test_a_build_with_solutions_is_refused(windows):
    write("a.py", "print(42)")
    done = run("build", "set", "--against", "a.py", status=2, env=windows)
    assert done.stderr == REFUSAL and not Path("set").exists()


def test_a_recipe_in_a_code_page_is_named_as_the_cause():
    write("recipe.toml", 'parts.test5.cases = ["größe.in"]'.encode("cp1252"))
    assert "UTF-8" in run("build", "set", "--recipe", "recipe.toml", status=2).stderr


def test_check_finds_a_wrong_function(windows):
    source = """
        from schneewittchen.fuzz import check
        try:
            check(lambda case: 0, group=1)
        except AssertionError:
            print("found")
    """
    assert script(windows, source) == (0, "found\n", "")


def test_spawned_workers_do_not_run_the_script_again_and_end_with_the_pool(windows):
    source = """
        import colorsys, multiprocessing, sys, time
        from schneewittchen.workers.starting import open_pool
        print("once")
        with open_pool(2) as pool:
            pool.executor.submit(time.sleep, 600)
            is_forked = pool.executor.submit(eval, "'colorsys' in __import__('sys').modules")
            print(is_forked.result())
        print(multiprocessing.active_children(), sys.modules["__main__"].__dict__ is globals())
    """
    assert script(windows, source) == (0, "once\nFalse\n[] True\n", "")


def test_workers_that_are_spawned_as_on_macos_ignore_ctrl_c_from_their_start():
    source = """
        import multiprocessing, os, signal
        from schneewittchen.workers import local
        local._CONTEXT = multiprocessing.get_context("spawn")
        with local.local_pool(1) as pool:
            os.kill(multiprocessing.active_children()[0].pid, signal.SIGINT)
            print(pool.executor.submit(abs, -7).result())
    """
    assert script(os.environ, source) == (0, "7\n", "")


def test_an_interrupt_during_a_finaliser_is_not_lost(windows):
    source = """
        import signal, time
        from schneewittchen.workers.interrupts import ending_quietly
        class Doomed:
            def __del__(self):
                signal.raise_signal(signal.SIGINT)
        with ending_quietly():
            Doomed()
            while True:
                time.sleep(0.01)
    """
    assert script(windows, source) == (130, "", "")


@pytest.mark.parametrize("is_windows", [False, True])
def test_the_cpu_limit_stops_a_loop_but_not_a_sleep(windows, is_windows):
    source = """
        import time
        from schneewittchen.workers.interrupts import OutOfTime, cpu_limit
        with cpu_limit(0.05):
            time.sleep(0.2)
        try:
            with cpu_limit(0.05):
                while True:
                    pass
        except OutOfTime:
            print("stopped")
    """
    assert script(windows if is_windows else os.environ, source) == (0, "stopped\n", "")


@pytest.mark.parametrize("is_windows", [False, True])
def test_a_lock_keeps_others_out_and_leaves_no_file(windows, is_windows):
    source = """
        import subprocess, sys
        from pathlib import Path
        from schneewittchen.problem.system import BusyError, locked
        if sys.argv[1:]:
            try:
                with locked(Path("set/../set"), wait=False):
                    print("free")
            except BusyError:
                print("busy")
        else:
            with locked(Path("set"), wait=True):
                subprocess.run([sys.executable, __file__, "other"])
                assert list(Path("set").iterdir()) == []
            subprocess.run([sys.executable, __file__, "other"])
    """
    Path("set").mkdir()
    assert script(windows if is_windows else os.environ, source) == (0, "busy\nfree\n", "")
