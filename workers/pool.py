"""A pool of workers, and ways to give it many tasks without holding them all in memory.

A task is a plain function with all its data, so that local and Dask workers share one path.
"""

from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from itertools import islice
from typing import TYPE_CHECKING, NamedTuple, TypeVar

if TYPE_CHECKING:
    from concurrent.futures import Executor, Future

Item = TypeVar("Item")
Result = TypeVar("Result")


class Pool(NamedTuple):
    executor: "Executor"
    size: int
    """How many tasks run at once."""


def in_order(
    pool: Pool, work: Callable[[Item], Result], items: Iterable[Item], ahead: int
) -> Generator[Result, None, None]:
    """Results in the order of the items, with at most `ahead` tasks under way."""
    remaining = iter(items)
    running: deque[Future[Result]] = deque()
    try:
        while True:
            for item in islice(remaining, ahead - len(running)):
                running.append(pool.executor.submit(work, item))
            if not running:
                return
            yield running.popleft().result()
    finally:
        for future in running:
            future.cancel()


def as_finished(
    pool: Pool, work: Callable[[Item], Result], items: Iterable[Item]
) -> Iterator[tuple[Item, Result]]:
    """Each item with its result, as soon as it arrives."""
    from concurrent.futures import FIRST_COMPLETED, wait

    remaining = iter(items)
    running: dict[Future[Result], Item] = {}
    while True:
        for item in islice(remaining, 2 * pool.size - len(running)):
            running[pool.executor.submit(work, item)] = item
        if not running:
            return
        for future in wait(running, return_when=FIRST_COMPLETED).done:
            yield running.pop(future), future.result()
