"""Programs that misbehave."""

import json
import os
import resource
import signal
import socket
import sys
from contextlib import suppress
from pathlib import Path

import psutil
import pytest

from harness import is_alive, needs, needs_sandbox, run, run_json, start, wait_until, write
from schneewittchen.judge import limited_process as running
from schneewittchen.judge.limited_process import Limits

pytestmark = pytest.mark.slow

RIGHT = "print('Impossible! 2', flush=True)\n"


def result_of(folder, source, *options, name="a.py"):
    done = run("judge", folder, write(name, source), "--json", *options, status=None)
    assert not done.stderr
    return json.loads(done.stdout)["solutions"][0]["files"][0]


def family(pids):
    """Children that hold the pipes open; one leaves the session and is orphaned."""
    return f"""
import os, time
for escapes in (False, True):
    if os.fork() == 0:
        if escapes:
            os.setsid()
            if os.fork():
                os._exit(0)
        with open({str(pids)!r}, "a") as file:
            print(os.getpid(), file=file)
        time.sleep(600)
while not os.path.exists({str(pids)!r}) or len(open({str(pids)!r}).readlines()) < 2:
    time.sleep(0.01)
"""


@pytest.mark.parametrize(
    ("source", "verdict"),
    [
        ("while True: pass", "time-limit"),
        ("import time; time.sleep(600)", "time-limit"),
        ("import os, time; os.close(1); os.close(2); time.sleep(600)", "time-limit"),
        ("import os\nif os.fork(): os.wait()\nelse:\n  while True: pass", "time-limit"),
        ("while True: print('1' * 9999)", "output-limit"),
        ("x = []\nwhile True: x.append(b'1' * 10**6)", "memory-limit"),
        (RIGHT + "x = b'1' * 2 * 10**8\nimport os; os._exit(0)", "memory-limit"),
        (RIGHT + "raise SystemExit(3)", "run-time-error"),
        ("print(' ' * 10**6)\n" + RIGHT, "accepted"),
        ("import sys; sys.stderr.write('x' * 3 * 10**7)\n" + RIGHT, "accepted"),
    ],
)
def test_each_way_to_go_wrong_has_its_verdict(tiny_set, source, verdict):
    seconds = 0.2 if verdict == "time-limit" else 10
    options = "--time-limit", seconds, "--memory-limit", 100
    assert result_of(tiny_set, source, *options)["verdict"] == verdict


def test_a_signal_is_named(tiny_set):
    assert result_of(tiny_set, "import os; os.abort()")["detail"] == "killed by SIGABRT"


def test_java_out_of_heap_is_over_the_memory_limit(tiny_set):
    needs("javac")
    source = "class A { public static void main(String[] a) { a = new String[1 << 29]; } }"
    assert result_of(tiny_set, source, name="x.java")["verdict"] == "memory-limit"


def test_input_that_is_never_read_blocks_nothing():
    outcome = running.run(["echo", "done"], "1 " * 10**6, Limits(time_s=10, memory_mib=512))
    assert (outcome.exceeded, outcome.stdout) == (None, b"done\n")


def test_a_tiny_program_under_a_large_parent_is_within_the_limit():
    ballast = b"1" * 300 * 2**20
    running._of_thread.warden = None
    outcome = running.run(["true"], "", Limits(time_s=10, memory_mib=16))
    assert outcome.exceeded is None and outcome.peak_bytes < len(ballast) // 20


def test_odd_output_is_shown_escaped_and_short(tiny_set):
    write("[bold]a.py", r"import os; os.write(1, b'\xff\x1b[2J[/red]' + b'x' * 9999)")
    shown = run("judge", tiny_set, "[bold]a.py", "true", status=1).stdout
    assert r"got \xff\x1b[2J[/red]xxx" in shown and "[bold]a.py" in shown
    assert "\x1b" not in shown and "x" * 100 not in shown


def test_the_stack_is_raised_and_clamped_to_a_hard_limit(tiny_set):
    needs("gcc")
    write(
        "a.c",
        "#include <stdio.h>\nint f(int n) { volatile char a[1000]; a[0] = 0; "
        'return n ? f(n - 1) + a[0] : 2; }\nint main(void) { printf("Impossible! %d", f(20000)); }',
    )
    run("judge", tiny_set, "a.c", "--flags", "c=-O0")
    for mib, status in ((40, 0), (8, 1)):

        def limited(size=mib * 2**20):
            resource.setrlimit(resource.RLIMIT_STACK, (2**22, size))

        run("judge", tiny_set, "a.c", "--flags", "c=-O0", status=status, preexec_fn=limited)


def test_the_folder_is_empty_and_the_environment_small(tiny_set, monkeypatch):
    monkeypatch.setenv("SECRET", "1")
    source = "import os\nassert not os.listdir() and 'SECRET' not in os.environ\nopen('x', 'w')\n"
    write("tiny/hidden5.in", Path("tiny/test5.in").read_text())
    write("tiny/hidden5.out", Path("tiny/test5.out").read_text())
    run("judge", tiny_set, write("a.py", source + RIGHT), "--jobs", 1)


def test_no_child_survives_a_run(tiny_set):
    pids = Path("pids").absolute()
    assert result_of(tiny_set, family(pids) + RIGHT)["verdict"] == "accepted"
    assert not any(is_alive(int(pid)) for pid in pids.read_text().split())


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_no_child_survives_the_judge(tiny_set, number):
    pids = Path("pids").absolute()
    process = start(
        "judge", tiny_set, write("a.py", family(pids) + "time.sleep(600)"), "--time-limit", 300
    )
    wait_until(lambda: pids.exists() and len(pids.read_text().split()) == 2, "the children")
    (os.killpg if number == signal.SIGINT else os.kill)(process.pid, number)
    assert process.communicate()[1] == ""
    assert process.returncode == (-number if number == signal.SIGKILL else 130)
    assert not any(is_alive(int(pid)) for pid in pids.read_text().split())


def test_the_sandbox_hides_answers_other_folders_and_the_network(tiny_set):
    needs_sandbox()
    with socket.create_server(("127.0.0.1", 0)) as listener:
        deeds = [
            f"open({str(tiny_set.absolute() / 'test5.out')!r}).read()",
            f"open({str(Path('escaped').absolute())!r}, 'w')",
            f"import socket; socket.create_connection({listener.getsockname()!r}, 5)",
        ]
        for at, deed in enumerate(deeds):
            write(f"class/{at}.py", f"{deed}\n{RIGHT}")
        write("class/own.py", f"open('scratch', 'w')\n{RIGHT}")
        inside = run_json("judge", tiny_set, "class", "--sandbox", status=1)["solutions"]
        assert [report["score"] for report in inside] == [0, 0, 0, 10]
        assert not Path("escaped").exists()
        run("judge", tiny_set, "class")


def test_the_sandbox_holds_for_the_compiler_and_inside_a_shown_folder(tiny_set):
    needs_sandbox()
    needs("gcc")
    secret = write("tiny/secret.h", "int main(void) {}").absolute()
    judged = run_json(
        "judge", tiny_set, write("a.c", f'#include "{secret}"'), "--sandbox", status=1
    )
    assert judged["solutions"][0]["status"] == "compile-error"
    Path("lib").mkdir()  # with bin/, this folder now looks like an installation
    write("bin/tool", f"#!/bin/sh\ncat {tiny_set.absolute()}/test5.out").chmod(0o755)
    run("judge", tiny_set, "bin/tool")
    run("judge", tiny_set, "bin/tool", "--sandbox", status=1)


@pytest.mark.parametrize("bwrap", [None, "#!/bin/sh\necho no namespaces >&2; exit 1"])
def test_a_sandbox_that_cannot_isolate_refuses(tiny_set, bwrap):
    if bwrap:
        write("bin/bwrap", bwrap).chmod(0o755)
    source = write("a.py", f"open({str(Path('ran').absolute())!r}, 'w')")
    env = {**os.environ, "PATH": str(Path("bin").absolute())}
    said = run("judge", tiny_set, source, "--sandbox", status=2, env=env).stderr
    assert ("no namespaces" if bwrap else "needs bubblewrap") in said
    assert not Path("ran").exists()


THREADS = {
    "a.py": "import threading\ndef main():\n    [][1]\nthreading.Thread(target=main).start()",
    "a.java": "class A { public static void main(String[] a) {\n\n"
    'new Thread(null, () -> a[1] = "", "big", 1 << 26).start(); } }',
}


@pytest.mark.parametrize("name", THREADS)
def test_a_thread_that_dies_is_a_crash_with_its_line(tiny_set, name):
    needs("javac")
    result = result_of(tiny_set, THREADS[name], name=name)
    assert (result["verdict"], result["location"][: len(name) + 3]) == (
        "run-time-error",
        f"{name}:3:",
    )
    assert "Index" in result["cause"]


@pytest.mark.parametrize(
    ("name", "source"),
    [
        ("a.py", "import numpy\nnumpy.zeros(2**50)"),
        ("a.rs", 'fn main() { println!("{:?}", std::hint::black_box(vec![1u8; 1 << 50])[5]); }'),
    ],
)
def test_running_out_of_memory_is_the_memory_limit_in_any_language(tiny_set, name, source):
    needs("rustc")
    assert result_of(tiny_set, source, name=name)["verdict"] == "memory-limit"


def test_an_exit_status_reads_the_same_in_the_sandbox(tiny_set):
    needs_sandbox()
    for source, detail in (("exit(-1)", "exit status 255"), ("os.abort()", "killed by SIGABRT")):
        assert result_of(tiny_set, f"import os\n{source}", "--sandbox")["detail"] == detail


def test_a_program_that_is_killed_from_outside_runs_again_in_the_sandbox(tiny_set):
    needs_sandbox()
    write("a.py", "import time\ntime.sleep(1.5)\n" + RIGHT)
    process = start("judge", tiny_set, "a.py", "--sandbox")

    def kill_it():
        for each in psutil.Process(process.pid).children(recursive=True):
            with suppress(psutil.Error):
                if "bwrap" not in each.name() and each.cmdline()[1:2] == ["-B"]:
                    each.kill()
                    return True
        return False

    wait_until(kill_it, "the program")
    assert "10 of 10 points" in process.communicate()[0]


def test_a_debugging_print_is_not_taken_for_the_place_of_a_crash(tiny_set):
    needs("gcc")
    source = (
        '#include <stdio.h>\n#include <stdlib.h>\nint main(void) {\nfprintf(stderr, "%s:%d\\n",'
    )
    result = result_of(tiny_set, source + " __FILE__, __LINE__);\nabort(); }", name="a.c")
    assert (result["stderr"], result["location"]) == ("a.c:4", None)


@pytest.mark.skipif(resource.getrlimit(resource.RLIMIT_CORE)[1] == 0, reason="no limit can be set")
def test_no_core_dump_is_piped_to_a_crash_reporter():
    source = "import resource; print(resource.getrlimit(resource.RLIMIT_CORE)[0])"
    ending = running.run([sys.executable, "-c", source], "", Limits(time_s=10, memory_mib=512))
    assert int(ending.stdout) == (sys.platform == "linux")
