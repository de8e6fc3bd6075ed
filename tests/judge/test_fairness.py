"""Time and memory that are the solution's own, with and without the sandbox."""

import os
import signal
import subprocess
import sys
import time
from collections import namedtuple
from pathlib import Path

import psutil
import pytest

from harness import is_alive, needs, needs_sandbox, on_path, reports, run, start, wait_until, write
from schneewittchen.judge import meter

pytestmark = pytest.mark.slow

BURN = "import time\nwhile time.process_time() < %s: pass\n"
either_way = pytest.mark.parametrize("sandbox", [[], ["--sandbox"]], ids=["plain", "sandbox"])


def result_of(folder, source, *options, name="a.py", status=0):
    if "--sandbox" in options:
        needs_sandbox()
    return reports(folder, write(name, source), *options, status=status)[0]["files"][0]


@pytest.mark.skipif(sys.platform != "linux", reason="pins processes to a core")
def test_a_starved_program_gets_no_time_limit(set42):
    pin = f"import os\nos.sched_setaffinity(0, [{min(os.sched_getaffinity(0))}])\n"
    crowd = [subprocess.Popen([sys.executable, "-c", pin + BURN % 60]) for _ in range(8)]
    try:
        result = result_of(set42, pin + BURN % 0.2 + "print(42)", "--time-limit", 0.3)
    finally:
        for process in crowd:
            process.kill()
            process.wait()
    assert result["verdict"] == "accepted" and result["time_s"] < result["wall_s"]


def test_clock_time_is_not_shown_as_cpu_time(set42):
    result = result_of(set42, "import time\ntime.sleep(99)", "--time-limit", 0.3, status=1)
    assert result["verdict"] == "time-limit" and "idle" in result["detail"]
    assert result["time_s"] < 0.3 < result["wall_s"]


@either_way
def test_shared_pages_count_once_and_a_lock_works(set42, sandbox):
    source = """
import multiprocessing, os, time
multiprocessing.Lock()
data = b"1" * 100 * 2**20
for _ in range(2):
    if os.fork() == 0:
        time.sleep(0.3)
        os._exit(0)
os.wait(), os.wait(), print(42)
"""
    assert 100 <= result_of(set42, source, "--memory-limit", 200, *sandbox)["memory_mib"] < 200


@either_way
def test_a_brief_peak_of_memory_counts(set42, sandbox):
    needs("gcc")
    source = """#include <stdio.h>
#include <sys/mman.h>
int main(void) {
  munmap(mmap(0, 70 << 20, 3, MAP_PRIVATE | MAP_ANONYMOUS | MAP_POPULATE, -1, 0), 70 << 20);
  puts("42");
}"""
    result = result_of(set42, source, "--memory-limit", 69, *sandbox, name="a.c", status=1)
    assert result["verdict"] == "memory-limit"


@either_way
def test_children_that_nobody_waits_for_count(set42, sandbox):
    source = """
import os, signal, time
signal.signal(signal.SIGCHLD, signal.SIG_IGN)
for _ in range(6):
    ours, theirs = os.pipe()
    if os.fork() == 0:
        while time.process_time() < 0.1: pass
        os._exit(0)
    os.close(theirs), os.read(ours, 1)
print(42)
"""
    assert result_of(set42, source, *sandbox)["time_s"] > 0.4


def test_no_process_survives_its_warden(set42):
    pids = Path("pids").absolute()
    source = f"""
import os, time
if os.path.exists({str(pids)!r}):
    print(42)
else:
    os.fork() or os.setsid()
    print(os.getpid(), file=open({str(pids)!r}, "a"), flush=True)
    time.sleep(999)
"""
    process = start("judge", set42, write("a.py", source), "--time-limit", 400, "--jobs", 1)
    wait_until(lambda: pids.exists() and len(pids.read_text().split()) == 2, "the solution")
    (warden,) = psutil.Process(process.pid).children()[0].children()
    warden.kill()
    assert "10 of 10 points" in process.communicate()[0]
    assert not any(is_alive(int(pid)) for pid in pids.read_text().split())


def test_a_program_and_its_child_end_when_all_who_watch_them_are_killed(set42):
    pids = Path("pids").absolute()
    source = f"""
import os, time
os.fork()
print(os.getpid(), file=open({str(pids)!r}, "a"), flush=True)
time.sleep(999)
"""
    process = start("judge", set42, write("a.py", source), "--time-limit", 400, "--jobs", 1)
    wait_until(lambda: pids.exists() and len(pids.read_text().split()) == 2, "the solution")
    (worker,) = psutil.Process(process.pid).children()
    watchers = [psutil.Process(process.pid), worker, *worker.children()]
    for watcher in watchers:
        watcher.suspend()
    for watcher in watchers:
        watcher.kill()
    process.communicate()
    wait_until(lambda: not any(is_alive(int(pid)) for pid in pids.read_text().split()), "the end")


def test_an_interrupted_run_does_not_go_on_with_another_compiler(own_set):
    real, runs = needs("gcc"), Path("runs").absolute()
    noted = f'FILE *f = fopen("{runs}", "a"); fputs("x", f); fclose(f);'
    write(
        "a.c", f"#include <stdio.h>\n#include <unistd.h>\nint main() {{ {noted} usleep(200000); }}"
    )
    process = start("judge", own_set, "a.c", "--jobs", 1)
    wait_until(lambda: runs.exists() and len(runs.read_text()) > 2, "some results")
    process.send_signal(signal.SIGINT)
    process.communicate()
    env = on_path("gcc", f'exec {real} "$@"')
    assert run("judge", own_set, "a.c", "--jobs", 1, env=env, status=1).stderr == ""


@pytest.mark.parametrize("counts_waiting", [True, False])
def test_waiting_is_seen_where_the_kernel_tells_less(monkeypatch, counts_waiting):
    monkeypatch.setattr(meter, "_LISTS_CHILDREN", False)
    monkeypatch.setattr(meter, "_COUNTS_WAITING", counts_waiting and meter._COUNTS_WAITING)
    times = namedtuple("Times", "user idle")  # the busy time moves on, and the idle time does not
    monkeypatch.setattr(
        psutil, "cpu_times", lambda: times(time.monotonic() * psutil.cpu_count(), 7.0)
    )
    watcher = meter.Meter()
    monkeypatch.setattr(meter, "_LATE_S", 1e9)
    pin = f"import os\nos.sched_setaffinity(0, [{min(os.sched_getaffinity(0))}])\n"
    crowd = [subprocess.Popen([sys.executable, "-S", "-c", pin + BURN % 60]) for _ in range(3)]
    try:
        if not counts_waiting:  # it then looks as if they got no core at all
            for process in crowd:
                process.send_signal(signal.SIGSTOP)
        wait_until(lambda: watcher.sample() or watcher.waited_s > 0.2, "waiting")
    finally:
        for process in crowd:
            process.kill()
            process.wait()
    assert watcher.waited_s > 0.2
