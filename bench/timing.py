"""Timing whole processes, and printing tables."""

import subprocess
import sys
import threading
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import psutil

from schneewittchen.corpora.shipped import SOLUTIONS
from schneewittchen.judge.programs import program_for
from schneewittchen.judge.settings import Settings
from schneewittchen.submissions.named import load_solutions

BIN = Path(sys.executable).parent
TOOL = str(BIN / "schneewittchen")
_SAMPLE_S = 0.05


class Timing(NamedTuple):
    seconds: float
    peak_mb: int
    """Of the largest single process, sampled."""
    stdout: str


def timed(*argv: object, statuses: Sequence[int] = (0,)) -> Timing:
    peaks, ended = [0], threading.Event()

    def watch(pid: int) -> None:
        while not ended.wait(_SAMPLE_S):
            with suppress(psutil.Error):
                family = (top := psutil.Process(pid), *top.children(recursive=True))
                peaks[0] = max(peaks[0], *(member.memory_info().rss for member in family))

    started = time.perf_counter()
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
    return Timing(time.perf_counter() - started, peaks[0] // 10**6, stdout)


def fastest(runs: int, *argv: object) -> Timing:
    return min(timed(*argv) for _ in range(runs))


def compiled(source: str | Path) -> str:
    """The executable of an example solution or another source, built as `judge` builds it."""
    return program_for(load_solutions([str(SOLUTIONS / source)])[0], Settings()).argv[0]


def heading(*names: str) -> None:
    row(*names)
    row(*["---"] * len(names))


def row(*cells: object) -> None:
    print(f"| {' | '.join(map(str, cells))} |", flush=True)
