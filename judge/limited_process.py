"""Running a command under limits, through this thread's warden."""

import json
import os
import select
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
import weakref
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from ..problem.errors import MachineError
from ..workers.cancelling import raise_if_cancelled

_MIB = 2**20
_CHECK_S = 0.2
"""The pause after which a task on a cluster looks whether it was cancelled."""
_MOST_WARDENS = 4
"""For one thread. One that has imported SciPy holds about 80 MB."""


@dataclass(frozen=True, kw_only=True)
class Limits:
    time_s: float
    memory_mib: int
    output_mib: int = 8
    stderr_bytes: int = 2**15
    """What is kept of the start of standard error, and again of its end."""
    patience_s: float = 0
    """The most waiting for a core that does not count towards the limit on the clock."""
    max_stack_mib: int = 1024
    """The stack may grow to the memory limit, but the sanitizers do not start with a larger one."""
    trace_s: float = 0
    """The time in which a program that is aborted for its time may say where it was."""

    @property
    def wall_s(self) -> float:
        """The limit on the clock, for a program that sleeps or is blocked."""
        return 2 * self.time_s + min(1.0, 2 * self.time_s)


@dataclass(frozen=True, kw_only=True)
class Ending:
    """How a run ended, and what it used and wrote."""

    status: int
    """The exit status, or minus the number of the signal that ended the program."""
    exceeded: str | None = None
    """`time`, `wall`, `memory` or `output`."""
    cpu_s: float = 0
    wall_s: float = 0
    waited_s: float = 0
    """For a core."""
    peak_bytes: int = 0
    """The most memory that it used. This is 0 if it was too small and quick to measure."""
    small_stack_bytes: int = 0
    """The limit on the stack, if the system did not allow the one that was asked for."""
    has_read_input: bool = False
    stdout: bytes = b""
    stderr: str = ""


class _Warden:
    def __init__(self, modules: Sequence[str]) -> None:
        """With `modules`, it imports them under the environment that its programs will have."""
        self.owner = os.getpid()
        home = tempfile.mkdtemp(prefix="schneewittchen-")
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-m", f"{__package__}.warden", home, *modules],
            env=_plain_env() | {"HOME": f"{home}/"} if modules else None,
            stderr=subprocess.DEVNULL if modules else None,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            start_new_session=True,
        )
        self.dismiss = weakref.finalize(self, _dismiss, self.process, self.owner, home)

    def ask(self, request: dict[str, object]) -> bytes:
        """Send a request, and return the line that answers it. That is empty if the warden was
        killed."""
        assert self.process.stdin and self.process.stdout
        try:
            with suppress(BrokenPipeError):
                self.process.stdin.write(json.dumps(request).encode() + b"\n")
                self.process.stdin.flush()
            answer = select.poll()
            answer.register(self.process.stdout, select.POLLIN)
            while not answer.poll(_CHECK_S * 1000):
                raise_if_cancelled()
            if (line := self.process.stdout.readline()).endswith(b"\n"):
                return line
        except BaseException:
            self.dismiss()
            raise
        self.dismiss()
        return b""


def _dismiss(process: "subprocess.Popen[bytes]", owner: int, home: str) -> None:
    if os.getpid() == owner:
        process.terminate()
        with suppress(BrokenPipeError):
            process.communicate()
        if process.returncode == -signal.SIGKILL:
            _kill_strays(home)
        shutil.rmtree(home, ignore_errors=True)


def _kill_strays(home: str) -> None:
    """A warden that was killed could not end its processes. Their environment tells which."""
    import psutil

    found = True
    while found:
        found = False
        for process in psutil.process_iter():
            with suppress(psutil.Error):
                if process.environ().get("HOME", "").startswith(f"{home}/"):
                    process.kill()
                    found = True


_of_thread = threading.local()


def _warden(modules: tuple[str, ...]) -> _Warden:
    """Return this thread's warden for these modules. The one that was used longest ago may go."""
    wardens: dict[tuple[str, ...], _Warden] = vars(_of_thread).setdefault("wardens", {})
    warden = wardens.pop(modules, None)
    if warden is None or warden.owner != os.getpid() or warden.process.poll() is not None:
        warden = _Warden(modules)
    wardens[modules] = warden
    if len(wardens) > _MOST_WARDENS:
        wardens.pop(next(iter(wardens))).dismiss()
    return warden


def _plain_env() -> dict[str, str]:
    return {"LANG": "C.UTF-8", "PATH": os.environ.get("PATH", os.defpath)}


def run(
    argv: Sequence[str],
    stdin: str,
    limits: Limits,
    *,
    folder: Path | None = None,
    env: Mapping[str, str] | None = None,
    preloaded: Sequence[str] = (),
) -> Ending:
    """Run it in `folder`, or else in an empty one that is removed afterwards.

    A Python script may be forked from a process that has imported the modules `preloaded`.
    """
    request: dict[str, object] = {
        "argv": argv,
        "env": {**_plain_env(), **(env or {})},
        "stdin": stdin,
        "folder": folder and str(folder),
        "time_s": limits.time_s,
        "wall_s": limits.wall_s,
        "patience_s": limits.patience_s,
        "trace_s": limits.trace_s,
        "memory_bytes": limits.memory_mib * _MIB,
        "stack_bytes": min(limits.memory_mib, limits.max_stack_mib) * _MIB,
        "output_bytes": limits.output_mib * _MIB,
        "stderr_bytes": limits.stderr_bytes,
    }
    try:
        reply = _warden(tuple(preloaded)).ask(request)
        if preloaded and not reply:  # it may not have survived the imports
            reply = _warden(()).ask(request)
    except OSError as error:
        raise MachineError(f"cannot start {argv[0]}: {error}") from error
    if not reply:
        said = "the process that watched the program was killed"
        return Ending(status=-signal.SIGKILL, stderr=said)
    fields = json.loads(reply)
    if "error" in fields:
        raise MachineError(f"cannot start {argv[0]}: {fields['error']}")
    return Ending(**fields | {"stdout": fields["stdout"].encode("latin-1")})
