"""Running a solution so that a busy machine does not decide its verdict."""

import os
import signal
import time
from collections.abc import Callable, Generator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import asdict, dataclass, replace
from pathlib import Path

from ..problem.errors import MachineError
from .cache import cache_folder
from .limited_process import Ending, Limits

_SHUTDOWN_S = 0.5
"""Whoever shuts a worker down kills its processes within this time."""
_LEAST_PATIENCE_S = 60
"""A burst of other work is usually over by then."""
_PATIENCE_PER_LIMIT = 50
"""A program that gets a fiftieth of a core is still judged. With less, the machine is too busy."""
_OVERTIME = 1.2
"""A run for a score is stopped at this multiple of the limit, to see whether it ends near it.
Every program that is too slow costs this much more time, so it is no larger."""
_CROWDED_OVERTIME = 2
"""The same for a further run, which only a starved program or one near the limit gets. On a
crowded machine, one loop was seen to take twice its usual CPU time."""


@dataclass(frozen=True, kw_only=True)
class _LimitsWithOvertime(Limits):
    """More CPU time, but no more time to sleep."""

    usual_wall_s: float

    @property
    def wall_s(self) -> float:
        return self.usual_wall_s


def _stretched(limits: Limits, factor: float) -> Limits:
    longer = replace(limits, time_s=factor * limits.time_s)
    return _LimitsWithOvertime(**asdict(longer), usual_wall_s=limits.wall_s)


def run_fairly(
    run: Callable[[Limits], Ending],
    limits: Limits,
    run_id: str,
    *,
    overtime: bool = False,
    alone: bool = False,
) -> Ending:
    """Run a program. If it was starved of its time, run it again, alone and with more patience.

    With `overtime` it may pass its CPU time somewhat, and the caller holds it to the limit.
    With `alone` the first run is left out.
    """
    if not alone:
        first_limits = _stretched(limits, _OVERTIME) if overtime else limits
        with _turn(run_id, alone=False):
            ending = run(first_limits)
            if not ending.exceeded and -ending.status in (signal.SIGKILL, signal.SIGTERM):
                time.sleep(_SHUTDOWN_S)  # somebody killed it, and may kill this worker too
                ending = run(first_limits)
        may_be_slowed = overtime and ending.exceeded == "time" and _is_crowded()
        if not _was_starved(ending) and not may_be_slowed:
            return ending
    patience_s = _LEAST_PATIENCE_S + _PATIENCE_PER_LIMIT * limits.time_s
    if overtime:
        limits = _stretched(limits, _CROWDED_OVERTIME)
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


def _is_crowded() -> bool:
    """Tell whether more other processes want a core than there are cores. Only Linux says so.

    A program may then have had a core to itself, and still have been slowed by its neighbours.
    """
    try:
        running = Path("/proc/loadavg").read_text().split()[3].partition("/")[0]
    except OSError:
        return False
    return int(running) - 1 > (os.cpu_count() or 1)


@contextmanager
def _turn(run_id: str, *, alone: bool) -> Generator[None, None, None]:
    """Runs of one command share a lock, unless one has to be alone.

    Each command has two bytes of one file. The first is a gate, so that a run which waits to be
    alone is not overtaken for ever. Without the file, the greater patience has to do.
    """
    import fcntl  # not at the top, since Windows lacks it and loads this module for the help

    gate = int(run_id[:7], 16) * 2
    with ExitStack() as stack:
        with suppress(OSError):
            file = stack.enter_context((cache_folder() / "turns").open("a+b"))
            fcntl.lockf(file, fcntl.LOCK_EX, 1, gate)
            fcntl.lockf(file, fcntl.LOCK_EX if alone else fcntl.LOCK_SH, 1, gate + 1)
            fcntl.lockf(file, fcntl.LOCK_UN, 1, gate)
        yield
