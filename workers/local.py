"""Worker processes on this machine. None outlives the pool, however it ends.

A pool ends by killing its workers, which `ProcessPoolExecutor` does not bear: they share one
queue, so it waits for ever on a half-written result. Here each worker has a pipe of its own.
On Linux the workers are forked, so no thread may start before the pool. On macOS and Windows they
are spawned: each is a new interpreter, which knows only what its tasks bring or import.
"""

import gc
import multiprocessing
import os
import pickle
import sys
import threading
import time
import traceback
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import Executor, Future
from contextlib import contextmanager, suppress
from functools import partial
from multiprocessing import resource_tracker
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from queue import SimpleQueue
from types import ModuleType
from typing import Any, ParamSpec, TypeVar

from ..problem.errors import Error
from ..problem.system import IS_WINDOWS, set_up_streams
from .interrupts import deaf_children, leave_interrupts_to_parent, uninterrupted
from .pool import Pool

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

_GRACE_S = 3
"""The longest wait, when a pool ends, for the programs that its workers ran."""
# Forked workers start with this process's imports, but forking is unsafe on macOS.
_CONTEXT = (
    multiprocessing.get_context("fork")
    if sys.platform == "linux"
    else multiprocessing.get_context("spawn")
)


class _Workers(Executor):
    def __init__(self) -> None:
        self._tasks: SimpleQueue[tuple[Future[Any], Callable[[], object]] | None] = SimpleQueue()
        self._processes: list[BaseProcess] = []
        self._feeders: list[threading.Thread] = []

    def start(self, size: int) -> None:
        pipes = [self._start_worker() for _ in range(size)]  # all forks before any thread
        for pipe in pipes:
            feeder = threading.Thread(target=self._feed, args=(pipe,), daemon=True)
            feeder.start()
            self._feeders.append(feeder)

    def submit(
        self, fn: Callable[Arguments, Result], /, *args: Arguments.args, **kwargs: Arguments.kwargs
    ) -> Future[Result]:
        future: Future[Result] = Future()
        self._tasks.put((future, partial(fn, *args, **kwargs)))
        return future

    def end(self) -> None:
        _kill(self._processes)
        for _ in self._feeders:
            self._tasks.put(None)
        for feeder in self._feeders:
            feeder.join(_GRACE_S)  # an interrupt can leave a future locked, and its feeder stuck

    def _start_worker(self) -> Connection:
        ours, theirs = _CONTEXT.Pipe()
        with theirs:  # once only the worker has this end, its death ends the pipe
            process = _CONTEXT.Process(
                target=_serve, args=(theirs, gc.get_threshold()), daemon=True
            )
            with _ready_to_spawn(), deaf_children():
                process.start()
        self._processes.append(process)
        return ours

    def _feed(self, pipe: Connection) -> None:
        with pipe:
            for future, work in iter(self._tasks.get, None):
                if future.set_running_or_notify_cancel():
                    try:
                        future.set_result(_ask(pipe, work))
                    except Exception as error:
                        future.set_exception(error)


@contextmanager
def local_pool(size: int) -> Generator[Pool, None, None]:
    workers = _Workers()
    try:
        with uninterrupted():
            workers.start(size)
        yield Pool(workers, size)
    finally:
        with uninterrupted():
            workers.end()


@contextmanager
def _ready_to_spawn() -> Generator[None, None, None]:
    """Hide the main module, or a spawned worker would run the caller's script once more.

    No task comes from that module. So a script that works on Linux needs no guard elsewhere.
    """
    if _CONTEXT.get_start_method() != "spawn":
        yield
        return
    if not IS_WINDOWS:
        resource_tracker.ensure_running()  # its own start would let Ctrl-C through to the worker
    main = sys.modules["__main__"]
    sys.modules["__main__"] = ModuleType("__main__")
    try:
        yield
    finally:
        sys.modules["__main__"] = main


def _ask(pipe: Connection, work: Callable[[], object]) -> object:
    try:
        # Not `send`: if that fails, it leaves a buffer that Python 3.13 complains of when freed.
        pipe.send_bytes(pickle.dumps(work))
        result, error = pipe.recv()
    except (EOFError, OSError) as broken:
        raise Error("a worker process was killed; the machine may be out of memory") from broken
    if error is not None:
        raise error
    return result


def _serve(pipe: Connection, gc_threshold: tuple[int, int, int]) -> None:
    leave_interrupts_to_parent()
    if _CONTEXT.get_start_method() == "spawn":  # a forked worker has inherited these
        gc.set_threshold(*gc_threshold)
        set_up_streams()
    threading.Thread(target=_exit_with_parent, daemon=True).start()
    with suppress(EOFError, OSError):
        while True:
            work = pipe.recv()
            try:
                pipe.send((work(), None))
            except Exception as error:
                error.add_note(f"In a worker: {traceback.format_exc()}")
                pipe.send((None, error))


def _exit_with_parent() -> None:
    parent = multiprocessing.parent_process()
    if parent is not None:
        parent.join()
        os._exit(1)


def _kill(workers: Sequence[BaseProcess]) -> None:
    """Kill the workers. Then wait for their children, which clean up and leave on their own."""
    if IS_WINDOWS:  # workers run no programs there
        for worker in workers:
            worker.kill()
            worker.join()
        return
    import psutil

    children: list[psutil.Process] = []
    for worker in workers:
        with suppress(psutil.Error):
            children += psutil.Process(worker.pid).children()
        worker.kill()
    for worker in workers:
        worker.join()
    deadline = time.monotonic() + _GRACE_S
    for child in children:
        with suppress(psutil.Error):
            while child.status() != psutil.STATUS_ZOMBIE and time.monotonic() < deadline:
                time.sleep(0.002)
