"""Measuring the CPU time and memory of all processes below this one. The warden uses it."""

import os
import resource
import sys
import time
from contextlib import suppress
from pathlib import Path

import psutil

_RSS_UNIT_BYTES = 1 if sys.platform == "darwin" else 1024
"""`ru_maxrss` counts bytes on macOS, and KiB on Linux."""
_LISTS_CHILDREN = Path(f"/proc/self/task/{os.getpid()}/children").exists()
_COUNTS_WAITING = Path("/proc/self/schedstat").exists()
_SAMPLES_PER_SLOW_CENSUS = 10
"""Where the kernel lists no children, a census reads every process of the machine."""
_LATE_S = 0.25
"""If the meter itself was held up for longer than this, so was the program."""


class Meter:
    """Samples see what is running; the kernel's accounts cover what has ended."""

    def __init__(self) -> None:
        self.family: dict[int, psutil.Process] = {}
        self.peak_bytes = 0
        self._own_cpu_s: dict[psutil.Process, float] = {}
        self._running_cpu_s = self._reaped_cpu_s = self._late_s = 0.0
        self._waited_ns: dict[str, int] = {}
        self._inherited_bytes = _own_peak_bytes()
        self._samples = 0
        self._spare_s = 0.0 if _COUNTS_WAITING else _spare_core_s()
        self._crowded_s = 0.0
        """Where the kernel does not count waiting: for how long no core was idle."""
        self.started = self._sampled = time.monotonic()

    @property
    def cpu_s(self) -> float:
        """The highest of three estimates, each of which can only be too low.

        The kernel's account of the ended processes lacks those that still run. A sample of the
        running ones, with the children they waited for, lacks children that nobody waited for.
        The sum of each process's last sample has those, but lacks the time since that sample.
        """
        return max(self._reaped_cpu_s, self._running_cpu_s, sum(self._own_cpu_s.values()))

    @property
    def wall_s(self) -> float:
        return time.monotonic() - self.started

    @property
    def waited_s(self) -> float:
        """How long the program could have run, but the machine did not let it."""
        counted_s = sum(self._waited_ns.values()) / 1e9
        return min(self.wall_s, max(self._late_s, counted_s, self._crowded_s - self.cpu_s))

    def count_ended(self, usage: resource.struct_rusage) -> None:
        self._reaped_cpu_s += usage.ru_utime + usage.ru_stime
        # A child starts with this process's peak, so only a higher figure is its own.
        if usage.ru_maxrss * _RSS_UNIT_BYTES > self._inherited_bytes:
            self.peak_bytes = max(self.peak_bytes, usage.ru_maxrss * _RSS_UNIT_BYTES)

    def sample(self) -> None:
        now = time.monotonic()
        gap_s = now - self._sampled
        self._sampled = now
        if gap_s > _LATE_S:
            self._late_s += gap_s
        self._samples += 1
        if _LISTS_CHILDREN or self._samples % _SAMPLES_PER_SLOW_CENSUS == 2:
            self.take_census()
        self._sample_waiting()
        cpu_s = self._reaped_cpu_s
        resident: list[int] = []
        for member in self.family.values():
            with suppress(psutil.Error):
                times = member.cpu_times()
                self._own_cpu_s[member] = times.user + times.system
                cpu_s += sum(times[:4])
                resident.append(member.memory_info().rss)
        self._running_cpu_s = max(self._running_cpu_s, cpu_s)
        self.peak_bytes = max([self.peak_bytes, *resident])
        # Finding the shared pages is slow, so it waits until they could matter.
        if sum(resident) > self.peak_bytes + self._inherited_bytes:
            self.peak_bytes = max(self.peak_bytes, self._shared_out_bytes())

    def take_census(self) -> None:
        if not _LISTS_CHILDREN:
            children = psutil.Process().children(recursive=True)
            self.family = {child.pid: child for child in children}
            return
        known = self.family
        self.family = {}
        queue = [os.getpid()]
        for pid in queue:
            with suppress(OSError, psutil.Error):
                if pid != queue[0]:
                    self.family[pid] = known.get(pid) or psutil.Process(pid)
                for thread in Path(f"/proc/{pid}/task").iterdir():
                    queue += map(int, (thread / "children").read_bytes().split())

    def _sample_waiting(self) -> None:
        if not _COUNTS_WAITING:
            before, self._spare_s = self._spare_s, _spare_core_s()
            self._crowded_s += max(0, before - self._spare_s)
            return
        for pid in self.family:
            with suppress(OSError):
                for thread in Path(f"/proc/{pid}/task").iterdir():
                    figures = (thread / "schedstat").read_bytes().split()
                    self._waited_ns[thread.name] = int(figures[1])

    def _shared_out_bytes(self) -> int:
        """Add up the memory, counting once a page that several processes share.

        A process that ends meanwhile hands its share to the others, so it is not counted.
        """
        shares: dict[psutil.Process, int] = {}
        for member in self.family.values():
            with suppress(psutil.Error):
                memory = member.memory_full_info()
                shares[member] = getattr(memory, "pss", memory.uss)
        total = 0
        for member, share in shares.items():
            with suppress(psutil.Error):
                total += min(share, getattr(member.memory_full_info(), "pss", share))
        return total


def _spare_core_s() -> float:
    """Return the idle time of all cores less the time that has passed, both since the boot.

    This falls only while no core is idle. The time that has passed comes from the same statistics
    and not from the clock, since macOS repeats old statistics for up to a second.
    """
    times = psutil.cpu_times()
    return times.idle - sum(times) / (psutil.cpu_count() or 1)


def _own_peak_bytes() -> int:
    """Return this process's peak memory plus 1 MiB. On Linux, `getrusage` counts its parent's."""
    if sys.platform == "linux":
        status = Path("/proc/self/status").read_bytes()
        peak = int(status.partition(b"VmHWM:")[2].split()[0])
    else:
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak * _RSS_UNIT_BYTES + 2**20
