"""The local pool and the interrupts, at the moments that are worst for them."""

import os
import subprocess
import sys
import textwrap
from pathlib import Path

import pytest

from harness import heed_interrupts, run, write, write_all
from schneewittchen.workers.cores import core_count


def script(source):
    """In a process of its own, so that a hang or a thread's traceback shows."""
    head = "import os, signal, time\nfrom schneewittchen.workers.interrupts import *\n"
    head += "from schneewittchen.workers.starting import *\n"
    done = subprocess.run(
        [sys.executable, "-c", head + textwrap.dedent(source)],
        capture_output=True,
        text=True,
        timeout=120,
        preexec_fn=heed_interrupts,
    )
    return done.returncode, done.stdout, done.stderr


def test_a_pool_ends_quietly_with_cancelled_tasks():
    assert script("""
        for _ in range(10):
            with open_pool(2) as pool:
                futures = [pool.executor.submit(time.sleep, 600) for _ in range(10)]
                time.sleep(0.02)
                assert any([future.cancel() for future in futures])
    """) == (0, "", "")


def test_a_pool_ends_while_results_are_half_sent():
    assert script("""
        for _ in range(10):
            results = parallel_map(bytes, [5_000_000] * 50, 2)
            assert len(next(results)) == 5_000_000
            results.close()
    """) == (0, "", "")


def test_a_pool_leaves_no_process_or_thread():
    assert script("""
        import multiprocessing, threading
        with open_pool(3) as pool:
            pool.executor.submit(time.sleep, 600)
            print(len(multiprocessing.active_children()))
        print(multiprocessing.active_children(), threading.active_count())
    """) == (0, "3\n[] 1\n", "")


def test_a_killed_worker_is_an_error_for_its_task_and_those_waiting():
    _, shown, _ = script("""
        with open_pool(1) as pool:
            fatal = pool.executor.submit(signal.raise_signal, signal.SIGKILL)
            pool.executor.submit(os.getpid).cancel()
            for future in (fatal, pool.executor.submit(os.getpid)):
                print(future.exception(120))
    """)
    assert shown.count("worker process was killed") == 2


def test_a_tasks_exception_arrives_in_its_place():
    status, shown, said = script("for x in parallel_map(int, ['1', 'x', '3'], 2): print(x)")
    assert (status, shown) == (1, "1\n") and "ValueError" in said


@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM"])
def test_an_interrupt_waits_for_the_block_though_another_thread_takes_it(name):
    assert script(f"""
        import threading
        with ending_quietly():
            with uninterrupted():
                other = threading.Thread(target=signal.raise_signal, args=[signal.{name}])
                other.start()
                other.join()
                print("whole")
            print("too late")
    """) == (130, "whole\n", "")


def test_a_second_interrupt_does_not_cut_the_cleaning_up_short():
    assert script("""
        with ending_quietly():
            try:
                signal.raise_signal(signal.SIGINT)
            finally:
                signal.raise_signal(signal.SIGINT)
                print("clean")
    """) == (130, "clean\n", "")


def test_an_interrupt_during_a_finaliser_is_not_lost():
    assert script("""
        class Doomed:
            def __del__(self):
                signal.raise_signal(signal.SIGINT)
        with ending_quietly():
            Doomed()
            time.sleep(600)
    """) == (130, "", "")


def test_an_interrupt_while_libraries_load_is_quiet():
    write(
        "early/typer.py",
        "import signal\ntry: signal.raise_signal(signal.SIGTERM)\nfinally: raise ImportError",
    )
    assert run("--version", status=130, env={**os.environ, "PYTHONPATH": "early"}).stderr == ""


@pytest.mark.parametrize(
    ("group", "files", "quota"),
    [
        ("0::/a/b", {"a/b/cpu.max": "max 100000", "a/cpu.max": "150000 100000"}, 1),
        ("0::/", {"cpu.max": "20000 100000"}, 1),
        ("0::/", {"cpu.max": "max 100000"}, None),
        ("1:cpu,cpuacct:/x", {"cpu/cpu.cfs_quota_us": "100", "cpu/cpu.cfs_period_us": "100"}, 1),
        ("1:cpu:/", {"cpu/cpu.cfs_quota_us": "-1", "cpu/cpu.cfs_period_us": "100"}, None),
    ],
)
def test_the_number_of_jobs_respects_a_containers_quota(group, files, quota):
    unlimited = core_count(Path())
    write("proc/self/cgroup", group)
    write_all("sys/fs/cgroup", files)
    assert core_count(Path()) == (quota or unlimited)
