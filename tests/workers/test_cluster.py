"""A real Dask scheduler and two workers on loopback, and runs that are interrupted."""

import json
import os
import shutil
import signal
import socket
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import pytest

from harness import (
    BIN,
    is_alive,
    needs,
    needs_sandbox,
    run,
    run_json,
    scores,
    start,
    wait_until,
    write,
    write_all,
    zipped,
)
from schneewittchen.corpora.shipped import SOLUTIONS

pytestmark = pytest.mark.slow

WRONG = SOLUTIONS / "wrong/each_mineral_alone.py"


@pytest.fixture
def cluster(tmp_path):
    """Yields a function that starts it. Each worker has a folder and a cache of its own."""
    processes = []

    def launch(name, *words, **env):
        home = tmp_path / name
        home.mkdir()
        env = {**os.environ, "SCHNEEWITTCHEN_CACHE": str(home), "TMPDIR": str(home), **env}
        command = [BIN / "dask", *words, "--host", "127.0.0.1", "--no-dashboard"]
        with (home / "log").open("w") as log:
            processes.append(
                subprocess.Popen(command, cwd=home, env=env, stderr=log, start_new_session=True)
            )
        return home / "log"

    def started(**env):
        needs("dask")
        notice = tmp_path / "scheduler.json"
        launch(
            "scheduler",
            "scheduler",
            "--port",
            "0",
            "--dashboard-address",
            "127.0.0.1:0",
            "--scheduler-file",
            notice,
        )
        wait_until(lambda: notice.exists() and notice.read_text().endswith("}"), "the scheduler")
        address = json.loads(notice.read_text())["address"]
        options = "--nthreads", "1", "--no-nanny", "--dashboard-address", "127.0.0.1:0"
        logs = [launch(name, "worker", address, *options, **env) for name in ("one", "two")]
        wait_until(lambda: all("Registered to" in log.read_text() for log in logs), "the workers")
        return address, processes

    yield started
    for process in processes:
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()


def counting(name, source, seconds):
    """A solution that notes each of its runs in the file `runs`."""
    note = f"print(file=open({str(write('runs', '').absolute())!r}, 'a'), flush=True)"
    return write(name, f"import time\n{note}\ntime.sleep({seconds})\n{source}")


def runs():
    return Path("runs").stat().st_size


def without_timing(fields):
    for solution in fields["solutions"]:
        solution.pop("coverage", None)
        solution.pop("cases_by_group", None)
        for result in solution.get("files", ()):
            del result["time_s"], result["times_s"], result["wall_s"], result["memory_mib"]
    for each in fields.get("inputs", ()):
        del each["failures"]
    return fields


def test_results_equal_a_local_runs_though_a_worker_dies(small_set, set42, cluster):
    needs("gcc")
    address, processes = cluster()
    counting("class/slow.py", WRONG.read_text(), 0.1)
    write("class/a.c", (SOLUTIONS / "wrong/numbered_top_down.c").read_text())
    write("class/broken.py", "def (")
    write("class/tool", "#!/bin/sh\necho 0").chmod(0o755)
    write("answers", "Impossible! 2")
    judge = "judge", small_set, "class", "cat answers", "--json"
    fuzz = "fuzz", "false", "echo x", "--max-mines", 3, "--seed", 1, "--no-replay", "--group", 1
    hack = "hack", set42, "class/a.c", "class/tool"
    feedback = "judge", set42, "echo x", "--feedback", "pages"
    local = without_timing(json.loads(run(*judge, status=1).stdout))
    for words in (fuzz, hack, feedback):
        there, here = (run_json(*words, *x, status=1) for x in (["--scheduler", address], []))
        assert without_timing(there) == without_timing(here)

    write("runs", "")
    process = start(*judge, "--scheduler", address)
    wait_until(lambda: runs() >= 3, "some results")
    Path("class").rename("gone")  # the workers must have been sent all that they need
    Path("answers").unlink()
    processes[1].kill()
    shown, said = process.communicate()
    assert (process.returncode, said) == (1, "")
    assert without_timing(json.loads(shown)) == local


def test_a_compiler_missing_on_a_worker_is_an_error(tiny_set, cluster):
    address, _ = cluster(PATH="/nowhere")
    (report,) = run_json(
        "judge", tiny_set, write("a.c", "int main() {}"), "--scheduler", address, status=2
    )["solutions"]
    assert (report["status"], report["score"], report["files"]) == ("cannot-run", None, [])


def test_a_scheduler_that_dies_is_an_error(small_set, cluster):
    address, processes = cluster()
    process = start("judge", small_set, counting("a.py", "", 1), "--scheduler", address)
    wait_until(runs, "a run")
    processes[0].kill()
    shown, said = process.communicate()
    assert (process.returncode, shown) == (2, "")
    assert said.startswith("error: ") and "Traceback" not in said


def test_a_pool_ends_while_results_are_on_their_way(cluster):
    source = f"""
from schneewittchen.workers.starting import open_pool
for _ in range(5):
    with open_pool(scheduler={cluster()[0]!r}) as pool:
        futures = [pool.executor.submit(bytes, 10**6) for _ in range(40)]
        assert len(futures[0].result()) == 10**6
        futures[-1].cancel()
"""
    done = subprocess.run([sys.executable, "-c", source], capture_output=True, timeout=120)
    assert (done.returncode, done.stderr) == (0, b"")


def test_an_unreachable_scheduler_is_an_error(tiny_set):
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{silent.getsockname()[1]}"
        assert (
            "cannot reach"
            in run("judge", tiny_set, "true", "--scheduler", address, status=2).stderr
        )


def interrupt(process, condition):
    wait_until(condition, "some results")
    os.killpg(process.pid, signal.SIGINT)
    process.communicate()
    assert process.returncode == 130


def test_an_interrupted_judge_goes_on_where_it_stopped(small_set):
    words = (
        "judge",
        small_set,
        counting("a.py", (SOLUTIONS / "right/cuts.py").read_text(), 0.1),
        "--jobs",
        1,
    )
    interrupt(start(*words), lambda: runs() >= 5)
    write("runs", "")
    done = run(*words)
    assert "100 of 100 points" in done.stdout and "Went on from an interrupted run" in done.stderr
    assert 0 < runs() <= 7
    assert run(*words).stderr == ""


def test_an_interrupted_class_of_fuzzing_goes_on_with_its_seed():
    right = counting("b.py", (SOLUTIONS / "right/cuts.py").read_text(), 0)
    words = "fuzz", f"{sys.executable} -c pass", right, "--jobs", 1, "--time", 1, "--no-replay"
    process = start(*words)
    seed = process.stderr.readline()
    interrupt(process, runs)
    done = run(*words, status=1)
    assert done.stderr.startswith(seed) and "kept its 1 result" in done.stderr
    assert "too few answers" in done.stdout and "b.py: no failure" in done.stdout


def test_a_class_and_a_commands_helper_reach_the_workers_whose_cache_may_vanish(
    set42, cluster, tmp_path
):
    needs_sandbox()
    needs("g++")
    address, _ = cluster()
    write("class/ann/main.cpp", '#include <cstdio>\nint f();\nint main() { printf("%d", f()); }')
    write("class/ann/f.cpp", "int f() { return 42; }")
    write("class/bo.zip", zipped({"main.py": "import shop", "shop.py": "print(42)"}))
    write_all("own", {"a.py": "from shop import PRICE\nprint(PRICE)", "shop.py": "PRICE = 42"})
    words = set42, f"{sys.executable} own/a.py", "--class", "class", "--scheduler", address
    for options in (["--sandbox"], []):
        assert scores(*words, *options) == {"a.py": 10, "ann": 10, "bo.zip": 10}
        for worker in ("one", "two"):
            shutil.rmtree(tmp_path / worker / "programs", ignore_errors=True)


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGKILL])
def test_no_solution_outlives_the_client(set42, cluster, number):
    address, _ = cluster()
    pid = Path("pid").absolute()
    note = f"print(os.getpid(), file=open({str(pid)!r}, 'w'), flush=True)"
    write("a.py", f"import os, time\n{note}\ntime.sleep(999)")
    process = start("judge", set42, "a.py", "--scheduler", address, "--time-limit", 400)
    wait_until(lambda: pid.exists() and pid.read_text(), "the solution")
    process.send_signal(number)
    process.communicate()
    wait_until(lambda: not is_alive(int(pid.read_text())), "its end")
