"""A Dask cluster behind the same interface as the local pool."""

import logging
import threading
from collections.abc import Callable, Generator
from concurrent.futures import Executor, Future, InvalidStateError
from contextlib import contextmanager, suppress
from functools import partial
from importlib import import_module
from typing import Any, ParamSpec, TypeVar

from ..problem.errors import Error
from ..problem.stored import tool_version
from .pool import Pool

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

_CONNECT_S = 10
_FIRST_WORKER_S = 30
_RESUBMISSIONS = 3


class _DaskExecutor(Executor):
    """Dask repeats the tasks of a worker that dies, but gives up on one that saw several die.

    That is no fault of the solution under test, so such a task is submitted again.
    """

    def __init__(self, distributed: Any, client: Any) -> None:
        self._distributed, self._client = distributed, client
        self._held: dict[Future[Any], Any] = {}
        """Dask forgets a task as soon as nobody holds its future."""
        self._lock = threading.Lock()

    def submit(
        self, fn: Callable[Arguments, Result], /, *args: Arguments.args, **kwargs: Arguments.kwargs
    ) -> Future[Result]:
        future: Future[Result] = Future()
        # One opaque callable, as Dask would look for its own tasks inside tuples and lists.
        self._send(_Call(partial(fn, *args, **kwargs)), future, _RESUBMISSIONS)
        future.add_done_callback(self._release)
        return future

    def _send(self, call: "_Call", future: Future[Any], tries: int) -> None:
        try:
            remote = self._client.submit(call, pure=False)
        except Exception as error:
            future.set_exception(Error(f"the scheduler is gone: {error}"))
            return
        with self._lock:
            self._held[future] = remote
        remote.add_done_callback(partial(self._receive, call, future, tries))

    def _receive(self, call: "_Call", future: Future[Any], tries: int, remote: Any) -> None:
        with suppress(InvalidStateError):  # cancelled in the meantime
            try:
                future.set_result(remote.result())
            except self._distributed.KilledWorker:
                if tries:
                    self._send(call, future, tries - 1)
                else:
                    future.set_exception(Error("workers keep dying on the same task"))
            except (Error, InvalidStateError) as error:
                future.set_exception(error)
            except BaseException as error:
                future.set_exception(Error(f"the cluster failed: {error!r}"))

    def _release(self, future: Future[Any]) -> None:
        with self._lock:
            remote = self._held.pop(future, None)
        if remote is not None and future.cancelled():
            remote.release()


class _Call:
    def __init__(self, work: Callable[[], object]) -> None:
        self._work = work

    def __call__(self) -> object:
        return self._work()


@contextmanager
def cluster_pool(address: str) -> Generator[Pool, None, None]:
    try:
        distributed: Any = import_module("distributed")
    except ImportError as error:
        raise Error(
            "--scheduler needs Dask: install this package with its [cluster] extra"
        ) from error
    for name in ("distributed", "distributed.client"):  # faults are reported as errors instead
        logging.getLogger(name).setLevel(logging.CRITICAL)
    try:
        client = distributed.Client(address, timeout=_CONNECT_S, set_as_default=False)
    except (OSError, ValueError) as error:
        raise Error(f"cannot reach a Dask scheduler at {address}: {error}") from error
    with client:
        try:
            client.wait_for_workers(1, timeout=_FIRST_WORKER_S)
        except TimeoutError as error:
            raise Error(f"the scheduler at {address} has no workers") from error
        _require_same_version(client)
        yield Pool(_DaskExecutor(distributed, client), sum(client.nthreads().values()))


def _require_same_version(client: Any) -> None:
    from importlib.metadata import version

    for worker, theirs in client.run(version, "schneewittchen", on_error="return").items():
        if theirs != tool_version():
            raise Error(f"the worker {worker} needs schneewittchen {tool_version()} installed")
