"""A small process that runs one program at a time, and leaves nothing of it behind.

It reads one request per line and answers each with a line. Being a process of its own solves
three problems: a child's peak memory is not inflated by a large parent; orphans can be adopted,
and so be found; and when the caller dies in any way, the end of standard input says so and the
program is killed.

Its arguments are its own folder, and then any modules to import for programs that are forked.
"""

import ctypes
import fcntl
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
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any, BinaryIO

import psutil

from .forking import Preloaded
from .meter import Meter

_PR_SET_CHILD_SUBREAPER = 36
"""From Linux's `prctl.h`. With it, the orphans of a program become the warden's children."""
_POLL_S = 0.01
"""The kernel counts CPU time in steps of this size, so looking more often shows nothing new."""
_SCRATCH_FILE_BYTES = 256 * 2**20
"""A program that writes a larger file is killed, before it fills the disk."""
_NO_CORE = 1 if sys.platform == "linux" else 0
"""Linux pipes a core dump to its crash reporter under any limit but 1, which takes a second."""


class _Run:
    def __init__(
        self, request: dict[str, Any], scratch: Path, stdin: BinaryIO, preloaded: Preloaded | None
    ) -> None:
        self.request = request
        self.stdout, self.stderr = bytearray(), bytearray()
        self.status: int | None = None
        self.meter = Meter()
        self._popen: subprocess.Popen[bytes] | None = None
        self._preloaded = None
        if preloaded and preloaded.can_run(request["argv"], request["env"]):
            self._preloaded = preloaded
        with ExitStack() as own_ends, ExitStack() as its_ends:
            held_end, _lifeline = _pipe(its_ends, own_ends)
            stdout, its_stdout = _pipe(own_ends, its_ends)
            stderr, its_stderr = _pipe(own_ends, its_ends)
            self.pid = self._start(scratch, (stdin.fileno(), its_stdout, its_stderr), held_end)
            _kill_on_hangup(held_end, self.pid)
            self._own_ends = own_ends.pop_all()
        self.pipes = {stdout: self.stdout, stderr: self.stderr}

    def _start(self, scratch: Path, streams: tuple[int, int, int], held_end: int) -> int:
        argv, folder = self.request["argv"], self.request["folder"] or str(scratch)
        env = self.request["env"] | {"HOME": str(scratch), "TMPDIR": str(scratch)}
        if self._preloaded:
            return self._preloaded.start(argv[-1], env, folder, streams, held_end)
        self._popen = subprocess.Popen(
            argv,
            stdin=streams[0],
            stdout=streams[1],
            stderr=streams[2],
            cwd=folder,
            env=env,
            start_new_session=True,
            pass_fds=[held_end],
        )
        return self._popen.pid

    @property
    def cpu_s(self) -> float:
        return self.meter.cpu_s + (self._preloaded.cpu_s if self._preloaded else 0)

    @property
    def peak_bytes(self) -> int:
        return self.meter.peak_bytes + (self._preloaded.uncounted_bytes if self._preloaded else 0)

    def watch(self, wakeup: int) -> str | None:
        """Until the program ends, or passes the limit whose name is returned."""
        next_poll = self.meter.started + _POLL_S
        while self._reap() and self.status is None:
            if exceeded := self.exceeded() or self._overdue():
                return exceeded
            waited = [sys.stdin.fileno(), wakeup, *self.pipes]
            for ready in select.select(waited, [], [], max(0, next_poll - time.monotonic()))[0]:
                if ready == sys.stdin.fileno():
                    return "caller"
                self._read(ready)
            if time.monotonic() >= next_poll:
                self.meter.sample()
                next_poll = time.monotonic() + _POLL_S
        return None

    def exceeded(self) -> str | None:
        if len(self.stdout) > self.request["output_bytes"]:
            return "output"
        if self.peak_bytes > self.request["memory_bytes"]:
            return "memory"
        return "time" if self.cpu_s > self.request["time_s"] else None

    def _overdue(self) -> str | None:
        """Whether the clock has run out. Time spent waiting for a core is forgiven up to
        `patience_s`."""
        over_s, patience_s = self.meter.wall_s - self.request["wall_s"], self.request["patience_s"]
        return "wall" if over_s > 0 and over_s > min(patience_s, self.meter.waited_s) else None

    def _reap(self) -> bool:
        """Account for the children that have ended, adopted ones too. True if any is left."""
        while True:
            try:
                pid, status, usage = os.wait4(-1, os.WNOHANG)
            except ChildProcessError:
                return False
            if not pid:
                return True
            self.meter.count_ended(usage)
            if pid == self.pid:
                self.status = os.waitstatus_to_exitcode(status)

    def _read(self, pipe: int) -> None:
        data = os.read(pipe, 1 << 16)
        if pipe in self.pipes and data:
            self.pipes[pipe] += data
            del self.stderr[self.request["stderr_bytes"] : -self.request["stderr_bytes"]]
        else:
            self.pipes.pop(pipe, None)

    def ask_for_a_trace(self) -> None:
        """Abort the program, so that a handler of its own can say where it is."""
        self.meter.take_census()
        for member in list(self.meter.family.values())[-1:]:
            with suppress(psutil.Error):
                member.send_signal(signal.SIGABRT)
        deadline = time.monotonic() + self.request["trace_s"]
        while self._reap() and self.status is None and time.monotonic() < deadline:
            for ready in select.select(list(self.pipes), [], [], _POLL_S)[0]:
                self._read(ready)

    def finish(self) -> None:
        """Kill whatever is left, then take what it had written."""
        with suppress(OSError):
            os.killpg(self.pid, signal.SIGKILL)
        self._kill_family()  # where orphans cannot be adopted, the last census has to do
        while self._reap():
            self.meter.take_census()
            self._kill_family()
            time.sleep(0)
        while self.exceeded() != "output" and (ready := select.select(self.pipes, [], [], 0)[0]):
            self._read(ready[0])
        self._own_ends.close()
        if self._popen:  # it has been reaped here, and must not be waited for again
            self._popen.returncode = self.status

    def _kill_family(self) -> None:
        for member in self.meter.family.values():
            with suppress(psutil.Error):
                member.kill()


def _pipe(closes_read_end: ExitStack, closes_write_end: ExitStack) -> tuple[int, int]:
    read_end, write_end = os.pipe()
    closes_read_end.callback(os.close, read_end)
    closes_write_end.callback(os.close, write_end)
    return read_end, write_end


def _kill_on_hangup(read_end: int, process_group: int) -> None:
    """Have the kernel kill the group when the pipe's other end closes, as when the warden dies.

    `PR_SET_PDEATHSIG` would reach one process only, and needs a fork that doubles a short run.
    """
    if sys.platform == "linux":
        with suppress(OSError):
            fcntl.fcntl(read_end, fcntl.F_SETOWN, -process_group)
            fcntl.fcntl(read_end, fcntl.F_SETSIG, signal.SIGKILL)
            fcntl.fcntl(read_end, fcntl.F_SETFL, os.O_ASYNC)


def _set_soft_limit(kind: int, wanted: int) -> int:
    """Returns the limit that now holds. macOS lets no Python process change that of its stack."""
    soft, hard = resource.getrlimit(kind)
    clamped = wanted if hard == resource.RLIM_INFINITY else min(wanted, hard)
    try:
        resource.setrlimit(kind, (clamped, hard))
    except ValueError:
        return soft
    return clamped


def _answer(
    request: dict[str, Any], home: Path, wakeup: int, preloaded: Preloaded | None
) -> dict[str, Any]:
    stack_bytes = _set_soft_limit(resource.RLIMIT_STACK, request["stack_bytes"])
    stdin, scratch = home / "stdin", None
    try:
        home.mkdir(mode=0o700, exist_ok=True)  # a cleaner of old temporary files may have come by
        scratch = Path(tempfile.mkdtemp(dir=home))
        stdin.write_bytes(request["stdin"].encode())
        with stdin.open("rb", 0) as source:
            run = _Run(request, scratch, source, preloaded)
            try:
                exceeded = run.watch(wakeup)
                wall_s, waited_s = run.meter.wall_s, run.meter.waited_s
                if exceeded in ("time", "wall") and request["trace_s"]:
                    run.ask_for_a_trace()
            finally:
                run.finish()
            has_read_input = source.tell() > 0  # the program shared this position
    except OSError as error:
        return {"error": error.strerror}
    finally:
        stdin.unlink(missing_ok=True)
        if scratch:
            shutil.rmtree(scratch, ignore_errors=True)
    return {
        "status": run.status,
        "exceeded": exceeded or run.exceeded(),
        "cpu_s": run.cpu_s,
        "wall_s": wall_s,
        "waited_s": waited_s,
        "peak_bytes": run.peak_bytes,
        "small_stack_bytes": stack_bytes if 0 < stack_bytes < request["stack_bytes"] else 0,
        "has_read_input": has_read_input,
        "stdout": "" if exceeded == "output" else run.stdout.decode("latin-1"),
        "stderr": run.stderr.decode(errors="replace"),
    }


def _serve(home: Path, modules: list[str]) -> None:
    preloaded = Preloaded(modules) if modules else None
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0)
    _set_soft_limit(resource.RLIMIT_CORE, _NO_CORE)
    _set_soft_limit(resource.RLIMIT_FSIZE, _SCRATCH_FILE_BYTES)
    wakeup, signalled = os.pipe()
    os.set_blocking(signalled, False)
    signal.set_wakeup_fd(signalled, warn_on_full_buffer=False)
    signal.signal(signal.SIGCHLD, lambda _signal, _frame: None)
    signal.signal(signal.SIGTERM, lambda _signal, _frame: sys.exit(1))
    try:
        for line in sys.stdin.buffer:
            if line.endswith(b"\n"):
                answer = _answer(json.loads(line), home, wakeup, preloaded)
                print(json.dumps(answer), flush=True)
    finally:
        shutil.rmtree(home, ignore_errors=True)


if __name__ == "__main__":
    with suppress(BrokenPipeError):
        _serve(Path(sys.argv[1]), sys.argv[2:])
    os._exit(0)  # without flushing to a caller that has gone
