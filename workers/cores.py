"""How many cores this process can really use."""

import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path


def core_count(root: Path = Path("/")) -> int:
    """Count the cores, rounding a container's quota down. `root` holds `proc` and `sys`."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return max(1, min([cores or 1, *_quotas(root)]))


def _quotas(root: Path) -> Iterator[int]:
    """Yield the quotas of this process's control group and those above, in version 1 or 2."""
    try:
        lines = (root / "proc/self/cgroup").read_text().splitlines()
    except OSError:
        return
    for line in lines:
        _, controllers, group = line.split(":", 2)
        if controllers and "cpu" not in controllers.split(","):
            continue
        files = ("cpu.cfs_quota_us", "cpu.cfs_period_us") if controllers else ("cpu.max",)
        own = Path(group.lstrip("/"))
        for above in (own, *own.parents):
            folder = root / "sys/fs/cgroup" / ("cpu" if controllers else "") / above
            with suppress(OSError, ValueError):  # no such file, or "max" for no quota
                quota, period = " ".join((folder / name).read_text() for name in files).split()
                if int(quota) > 0:
                    yield int(quota) // int(period)
