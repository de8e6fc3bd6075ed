"""A Dask cluster behind the same interface as the local pool."""

import asyncio
import logging
from collections.abc import Callable, Generator
from concurrent.futures import Executor, Future
from contextlib import contextmanager
from functools import partial
from importlib import import_module
from typing import Any, ParamSpec, TypeVar

from ..problem.errors import Error
from ..problem.stored import tool_version
from .cancelling import cancelled_when
from .interrupts import uninterrupted
from .pool import Pool

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

_CONNECT_S = 10
"""A scheduler that has not answered by then is reported as out of reach."""
_FIRST_WORKER_S = 30
"""Workers may still be starting. If none has joined by then, the run ends with an error."""
_SUBMISSIONS = 4
"""The most submissions of a task whose workers die. Then the task is taken for the cause."""


class _DaskExecutor(Executor):
    """Tasks are awaited on the client's event loop, and so end with it.

    A thread that waited for one would be stuck for ever once the client has closed.
    """

    def __init__(self, distributed: Any, client: Any) -> None:
        self._distributed, self._client = distributed, client

    def submit(
        self, fn: Callable[Arguments, Result], /, *args: Arguments.args, **kwargs: Arguments.kwargs
    ) -> Future[Result]:
        # One opaque callable, as Dask would look for its own tasks inside tuples and lists.
        call = _Call(partial(fn, *args, **kwargs))
        with uninterrupted():
            return asyncio.run_coroutine_threadsafe(self._run(call), self._client.loop.asyncio_loop)

    async def _run(self, call: "_Call") -> Any:
        """Dask repeats the tasks of a worker that dies, but gives up on one that saw several die.

        That is no fault of the solution under test, so such a task is submitted again.
        """
        for _ in range(_SUBMISSIONS):
            try:
                return await self._client.submit(call, pure=False)
            except self._distributed.KilledWorker:
                continue
            except Error:
                raise
            except Exception as error:
                raise Error(f"the cluster failed: {error!r}") from error
        raise Error("workers keep dying on the same task")


class _Call:
    def __init__(self, work: Callable[[], object]) -> None:
        self._work = work

    def __call__(self) -> object:
        distributed: Any = import_module("distributed")
        worker = distributed.get_worker()
        task = worker.state.tasks.get(worker.get_current_task())
        # Dask cannot stop a task whose client has gone. It only marks it.
        with cancelled_when(lambda: task is not None and task.state == "cancelled"):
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
