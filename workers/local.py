"""Worker processes on this machine. None outlives the pool, however it ends."""

import multiprocessing
import os
import signal
import sys
import threading
import time
from collections.abc import Generator
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from contextlib import contextmanager, suppress

from ..problem.errors import Error
from .pool import Pool

_GRACE_S = 3


@contextmanager
def local_pool(size: int) -> Generator[Pool, None, None]:
    # Forked workers start with this process's imports, but forking is unsafe on macOS.
    context = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
    others = set(multiprocessing.active_children())
    executor = ProcessPoolExecutor(size, context, _prepare_worker)
    try:
        executor.submit(int).result()  # fork now, before the caller starts any thread
        yield Pool(executor, size)
    except BrokenExecutor as error:
        raise Error("a worker process was killed; the machine may be out of memory") from error
    finally:
        _stop([worker.pid for worker in set(multiprocessing.active_children()) - others])
        executor.shutdown(cancel_futures=True)


def _prepare_worker() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    threading.Thread(target=_exit_with_parent, daemon=True).start()


def _exit_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _stop(workers: list[int | None]) -> None:
    """Kill the workers, then wait for their children, which clean up and leave on their own."""
    import psutil

    children: list[psutil.Process] = []
    for pid in filter(None, workers):
        with suppress(psutil.Error):
            worker = psutil.Process(pid)
            children += worker.children()
            worker.kill()
    deadline = time.monotonic() + _GRACE_S
    for child in children:
        with suppress(psutil.Error):
            while child.status() != psutil.STATUS_ZOMBIE and time.monotonic() < deadline:
                time.sleep(0.002)
