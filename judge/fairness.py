"""Running a solution so that a busy machine does not decide its verdict."""

import fcntl
import signal
import time
from collections.abc import Callable, Generator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import replace

from ..problem.errors import MachineError
from .cache import cache_folder
from .limited_process import Ending, Limits

_SHUTDOWN_S = 0.5
"""Whoever shuts a worker down kills its processes within this time."""
_LEAST_PATIENCE_S = 60
"""A burst of other work is usually over by then."""
_PATIENCE_PER_LIMIT = 50
"""A program that gets a fiftieth of a core is still judged. With less, the machine is too busy."""


def run_fairly(run: Callable[[Limits], Ending], limits: Limits, run_id: str) -> Ending:
    """A program that was starved of its time is run again, alone and with more patience."""
    with _turn(run_id, alone=False):
        ending = run(limits)
        if not ending.exceeded and -ending.status in (signal.SIGKILL, signal.SIGTERM):
            time.sleep(_SHUTDOWN_S)  # somebody killed it, and may be about to kill this worker too
            ending = run(limits)
    if not _was_starved(ending):
        return ending
    patience_s = _LEAST_PATIENCE_S + _PATIENCE_PER_LIMIT * limits.time_s
    with _turn(run_id, alone=True):
        ending = run(replace(limits, patience_s=patience_s))
    if ending.exceeded == "wall" and ending.waited_s >= patience_s:
        raise MachineError(
            f"the machine is too busy: in {ending.wall_s:.0f} s it gave the program "
            f"{ending.cpu_s:.2f} s of CPU time"
        )
    return ending


def _was_starved(ending: Ending) -> bool:
    """Crowding also slows the caches, so it can even raise the CPU time."""
    if ending.exceeded == "wall":
        return ending.waited_s > ending.wall_s / 10
    return ending.exceeded == "time" and ending.waited_s > ending.cpu_s


@contextmanager
def _turn(run_id: str, *, alone: bool) -> Generator[None, None, None]:
    """Runs of one command share a lock, unless one has to be alone.

    Each command has two bytes of one file. The first is a gate, so that a run which waits to be
    alone is not overtaken for ever. Without the file, the greater patience has to do.
    """
    gate = int(run_id[:7], 16) * 2
    with ExitStack() as stack:
        with suppress(OSError):
            file = stack.enter_context((cache_folder() / "turns").open("a+b"))
            fcntl.lockf(file, fcntl.LOCK_EX, 1, gate)
            fcntl.lockf(file, fcntl.LOCK_EX if alone else fcntl.LOCK_SH, 1, gate + 1)
            fcntl.lockf(file, fcntl.LOCK_UN, 1, gate)
        yield
