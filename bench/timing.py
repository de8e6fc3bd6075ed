"""Timing whole processes, and printing tables."""

import resource
import subprocess
import sys
import threading
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from statistics import median
from typing import NamedTuple

import psutil

from schneewittchen.corpora.shipped import SOLUTIONS
from schneewittchen.judge.built_program import program_for
from schneewittchen.judge.settings import Settings
from schneewittchen.submissions.named import load_solutions

BIN = Path(sys.executable).parent
TOOL = str(BIN / "schneewittchen")
_SAMPLE_S = 0.05
"""The pause between two readings of memory. A shorter one would slow down what is timed."""


class Timing(NamedTuple):
    seconds: float
    peak_mb: int
    """The most memory that any one of its processes was seen to use."""
    stdout: str
    cpu_s: float
    """Of all its processes."""


def children_cpu_s() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def timed(*argv: object, statuses: Sequence[int] = (0,)) -> Timing:
    peaks, ended = [0], threading.Event()

    def watch(pid: int) -> None:
        while not ended.wait(_SAMPLE_S):
            with suppress(psutil.Error):
                family = (top := psutil.Process(pid), *top.children(recursive=True))
                peaks[0] = max(peaks[0], *(member.memory_info().rss for member in family))

    started, cpu_before = time.perf_counter(), children_cpu_s()
    with subprocess.Popen(
        list(map(str, argv)), stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    ) as process:
        threading.Thread(target=watch, args=[process.pid]).start()
        try:
            stdout, stderr = process.communicate()
        finally:
            ended.set()
    if process.returncode not in statuses:
        raise RuntimeError(f"{argv} ended with {process.returncode}:\n{stderr}")
    return Timing(
        time.perf_counter() - started, peaks[0] // 10**6, stdout, children_cpu_s() - cpu_before
    )


def in_turns(turns: int, *commands: Sequence[object]) -> list[list[Timing]]:
    """Each command's timings. They take turns, so that a slow spell of the machine hits all."""
    rounds = [[timed(*command) for command in commands] for _ in range(turns)]
    return [list(timings) for timings in zip(*rounds, strict=True)]


def spread_of(values: Sequence[float], places: int = 1) -> str:
    """The median, and in brackets the least and the greatest."""
    middle, low, high = (f"{x:,.{places}f}" for x in (median(values), min(values), max(values)))
    return f"{middle} ({low} to {high})"


def compiled(source: str | Path) -> str:
    """The executable of an example solution or another source, built as `judge` builds it."""
    return program_for(load_solutions([str(SOLUTIONS / source)])[0], Settings()).argv[0]


def heading(*names: str) -> None:
    row(*names)
    row(*["---"] * len(names))


def row(*cells: object) -> None:
    print(f"| {' | '.join(map(str, cells))} |", flush=True)
