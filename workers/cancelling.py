"""How a long task on a cluster learns that nobody waits for its result any more."""

import threading
from collections.abc import Callable, Generator
from contextlib import contextmanager

from ..problem.errors import Error

_of_thread = threading.local()


@contextmanager
def cancelled_when(is_cancelled: Callable[[], bool]) -> Generator[None, None, None]:
    _of_thread.is_cancelled = is_cancelled
    try:
        yield
    finally:
        del _of_thread.is_cancelled


def raise_if_cancelled() -> None:
    is_cancelled = getattr(_of_thread, "is_cancelled", None)
    if is_cancelled is not None and is_cancelled():
        raise Error("the task was cancelled")
