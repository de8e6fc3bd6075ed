"""Running a command under limits, through this thread's warden."""

import json
import os
import signal
import subprocess
import sys
import threading
import weakref
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from ..problem.errors import Error
from .settings import Settings

_MIB = 2**20
_ENVIRONMENT = {
    "LANG": "C.UTF-8",
    # A leak is no wrong answer, and a large quarantine would count against the memory limit.
    "ASAN_OPTIONS": "detect_leaks=0:quarantine_size_mb=16",
    "UBSAN_OPTIONS": "print_stacktrace=1",
}


class Outcome(NamedTuple):
    status: int
    """Negative for a signal."""
    exceeded: str | None
    """`time`, `wall`, `memory` or `output`."""
    cpu_s: float
    wall_s: float
    peak_bytes: int
    """0 for a program too small and quick to measure."""
    stdout: bytes
    stderr: str
    """Its start and its end."""


class StartError(Error):
    """The program could not be started."""


class _Warden:
    def __init__(self) -> None:
        self.owner = os.getpid()
        self.process = subprocess.Popen(
            [sys.executable, "-P", str(Path(__file__).with_name("warden.py"))],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            start_new_session=True,
        )
        self.dismiss = weakref.finalize(self, _dismiss, self.process, self.owner)

    def ask(self, request: dict[str, object]) -> bytes:
        assert self.process.stdin and self.process.stdout
        try:
            self.process.stdin.write(json.dumps(request).encode() + b"\n")
            self.process.stdin.flush()
            return self.process.stdout.readline()
        except BaseException:
            self.dismiss()
            raise


def _dismiss(process: "subprocess.Popen[bytes]", owner: int) -> None:
    if os.getpid() == owner:
        process.terminate()
        process.communicate()


_of_thread = threading.local()


def _warden() -> _Warden:
    warden: _Warden | None = getattr(_of_thread, "warden", None)
    if warden is None or warden.owner != os.getpid() or warden.process.poll() is not None:
        warden = _of_thread.warden = _Warden()
    return warden


def wall_limit_s(time_s: float) -> float:
    """Generous enough that a busy machine does not turn into a verdict."""
    return 2 * time_s + min(1.0, 2 * time_s)


def run(argv: Sequence[str], stdin: str, limits: Settings, folder: Path | None = None) -> Outcome:
    """In `folder`, or else in an empty one that is removed afterwards."""
    reply = _warden().ask(
        {
            "argv": argv,
            "env": {**_ENVIRONMENT, "PATH": os.environ.get("PATH", os.defpath)},
            "stdin": stdin,
            "folder": folder and str(folder),
            "time_s": limits.time_s,
            "wall_s": wall_limit_s(limits.time_s),
            "memory_bytes": limits.memory_mib * _MIB,
            "stack_bytes": min(limits.memory_mib, 1024) * _MIB,
            "output_bytes": limits.output_mib * _MIB,
        }
    )
    if not reply:
        return Outcome(
            -signal.SIGKILL, None, 0, 0, 0, b"", "the process that watched the program was killed"
        )
    fields = json.loads(reply)
    if "error" in fields:
        raise StartError(f"cannot start {argv[0]}: {fields['error']}")
    return Outcome(**fields | {"stdout": fields["stdout"].encode("latin-1")})
