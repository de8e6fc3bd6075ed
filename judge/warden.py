"""A small process that runs one program at a time, and leaves nothing of it behind.

It runs as a script, reads one request per line and answers each with a line. Being a process of
its own solves three problems: a child's peak memory is not inflated by a large parent; orphans
can be adopted, and so be found; and when the caller dies in any way, the end of standard input
says so and the program is killed.
"""

import ctypes
import json
import os
import resource
import select
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from typing import Any

import psutil

_PR_SET_CHILD_SUBREAPER = 36
_POLL_S = 0.01
_POLLS_PER_CENSUS = 10
_STDERR_BYTES = 4096
_SCRATCH_FILE_BYTES = 256 * 2**20
_RSS_UNIT_BYTES = 1 if sys.platform == "darwin" else 1024


class _Run:
    def __init__(self, request: dict[str, Any], scratch: Path, stdin: Path) -> None:
        self.request = request
        self.stdout, self.stderr = bytearray(), bytearray()
        self.cpu_s, self.peak_bytes = 0.0, 0
        self.family: list[psutil.Process] = []
        self.inherited_bytes = _own_peak_bytes()
        self.started = time.monotonic()
        with stdin.open("rb") as source:
            self.process = subprocess.Popen(
                request["argv"],
                stdin=source,
                stdout=subprocess.PIPE,
                stderr=subprocess.PIPE,
                cwd=scratch,
                env={**request["env"], "HOME": str(scratch), "TMPDIR": str(scratch)},
                start_new_session=True,
            )
        assert self.process.stdout and self.process.stderr
        self.pipes = {
            self.process.stdout.fileno(): self.stdout,
            self.process.stderr.fileno(): self.stderr,
        }

    def watch(self, wakeup: int) -> str | None:
        """Until the program ends, or passes the limit whose name is returned."""
        polls, next_poll = 0, self.started + _POLL_S
        while not self._has_ended():
            waited = [sys.stdin.fileno(), wakeup, *self.pipes]
            for ready in select.select(waited, [], [], max(0, next_poll - time.monotonic()))[0]:
                if ready == sys.stdin.fileno():
                    return "caller"
                self._read(ready)
            if time.monotonic() >= next_poll:
                self._sample(census=polls % _POLLS_PER_CENSUS == 2)
                polls, next_poll = polls + 1, time.monotonic() + _POLL_S
            if exceeded := self.exceeded():
                return exceeded
            if time.monotonic() - self.started > self.request["wall_s"]:
                return "wall"
        return None

    def exceeded(self) -> str | None:
        if len(self.stdout) > self.request["output_bytes"]:
            return "output"
        if self.peak_bytes > self.request["memory_bytes"]:
            return "memory"
        return "time" if self.cpu_s > self.request["time_s"] else None

    def _has_ended(self) -> bool:
        pid, status, usage = os.wait4(self.process.pid, os.WNOHANG)
        if pid:
            self.process.returncode = os.waitstatus_to_exitcode(status)
            self.cpu_s = max(self.cpu_s, usage.ru_utime + usage.ru_stime)
            # A child starts with this process's peak, so only a higher figure is its own.
            if usage.ru_maxrss * _RSS_UNIT_BYTES > self.inherited_bytes:
                self.peak_bytes = max(self.peak_bytes, usage.ru_maxrss * _RSS_UNIT_BYTES)
        return bool(pid)

    def _read(self, pipe: int) -> None:
        data = os.read(pipe, 1 << 16)
        if pipe in self.pipes and data:
            self.pipes[pipe] += data
            del self.stderr[_STDERR_BYTES:-_STDERR_BYTES]
        else:
            self.pipes.pop(pipe, None)

    def _sample(self, *, census: bool) -> None:
        if census:
            self.family = psutil.Process().children(recursive=True)
        cpu_s, resident = 0.0, 0
        for member in self.family:
            with suppress(psutil.Error):
                cpu_s += sum(member.cpu_times()[:4])
                resident += member.memory_info().rss
        self.cpu_s, self.peak_bytes = max(self.cpu_s, cpu_s), max(self.peak_bytes, resident)

    def finish(self) -> None:
        """Kill whatever is left, then take what it had written."""
        with suppress(OSError):
            os.killpg(self.process.pid, signal.SIGKILL)
        if self.process.returncode is None:
            self.process.kill()
            self.process.wait()
        while _reap_and_look():
            self.family = psutil.Process().children(recursive=True)
            self._kill_family()
        self._kill_family()  # where orphans cannot be adopted, the last census has to do
        while self.exceeded() != "output" and (ready := select.select(self.pipes, [], [], 0)[0]):
            self._read(ready[0])
        with self.process:  # closes the pipes
            pass

    def _kill_family(self) -> None:
        for member in self.family:
            with suppress(psutil.Error):
                member.kill()


def _own_peak_bytes() -> int:
    """With a margin. On Linux, `getrusage` would count the peak of this process's parent."""
    if sys.platform == "linux":
        status = Path("/proc/self/status").read_bytes()
        peak = int(status.partition(b"VmHWM:")[2].split()[0])
    else:
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak * _RSS_UNIT_BYTES + 2**20


def _reap_and_look() -> bool:
    """Whether any child is still alive."""
    try:
        while os.waitpid(-1, os.WNOHANG)[0]:
            pass
    except ChildProcessError:
        return False
    return True


def _set_soft_limit(kind: int, wanted: int) -> None:
    hard = resource.getrlimit(kind)[1]
    with suppress(ValueError):  # macOS refuses some values below its own hard limit
        clamped = wanted if hard == resource.RLIM_INFINITY else min(wanted, hard)
        resource.setrlimit(kind, (clamped, hard))


def _answer(request: dict[str, Any], home: Path, wakeup: int) -> dict[str, Any]:
    _set_soft_limit(resource.RLIMIT_STACK, request["stack_bytes"])
    stdin, scratch = home / "stdin", Path(request["folder"] or tempfile.mkdtemp(dir=home))
    try:
        stdin.write_bytes(request["stdin"].encode())
        run = _Run(request, scratch, stdin)
        try:
            exceeded = run.watch(wakeup)
            wall_s = time.monotonic() - run.started
        finally:
            run.finish()
    except OSError as error:
        return {"error": error.strerror}
    finally:
        stdin.unlink(missing_ok=True)
        if not request["folder"]:
            shutil.rmtree(scratch, ignore_errors=True)
    return {
        "status": run.process.returncode,
        "exceeded": exceeded or run.exceeded(),
        "cpu_s": run.cpu_s,
        "wall_s": wall_s,
        "peak_bytes": run.peak_bytes,
        "stdout": "" if exceeded == "output" else run.stdout.decode("latin-1"),
        "stderr": run.stderr.decode(errors="replace"),
    }


def _serve() -> None:
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0)
    _set_soft_limit(resource.RLIMIT_CORE, 0)
    _set_soft_limit(resource.RLIMIT_FSIZE, _SCRATCH_FILE_BYTES)
    wakeup, signalled = os.pipe()
    os.set_blocking(signalled, False)
    signal.set_wakeup_fd(signalled, warn_on_full_buffer=False)
    signal.signal(signal.SIGCHLD, lambda _signal, _frame: None)
    signal.signal(signal.SIGTERM, lambda _signal, _frame: sys.exit(1))
    with tempfile.TemporaryDirectory(prefix="schneewittchen-", ignore_cleanup_errors=True) as home:
        for line in sys.stdin.buffer:
            if line.endswith(b"\n"):
                print(json.dumps(_answer(json.loads(line), Path(home), wakeup)), flush=True)


if __name__ == "__main__":
    with suppress(BrokenPipeError):
        _serve()
    os._exit(0)  # without flushing to a caller that has gone
