"""A pool of workers, and the one loop that gives it many tasks without holding all in memory.

A task is a plain function with all its data, so that local and Dask workers share one path.
"""

from collections.abc import Callable, Generator, Iterable, Sequence
from itertools import islice
from typing import TYPE_CHECKING, NamedTuple, TypeVar

if TYPE_CHECKING:
    from concurrent.futures import Executor, Future

Item = TypeVar("Item")
Result = TypeVar("Result")

TASKS_PER_WORKER = 2
"""One waits while another runs, so that no worker idles."""
_AHEAD_IN_ORDER = 4
"""Results that are taken in order need more, since one slow task holds up those after it."""
_TICK_S = 0.1
"""The pause between two ticks, short enough for a progress line to look alive.

No wait is longer, since Windows takes Ctrl-C only between two waits.
"""


class Pool(NamedTuple):
    executor: "Executor"
    size: int
    """How many tasks run at once."""


def under_way(
    start: "Callable[[Item], Future[Result]]",
    items: Iterable[Item],
    width: Callable[[], int],
    *,
    in_order: bool = False,
    tick: Callable[[Sequence[Item]], None] | None = None,
) -> Generator[tuple[Item, Result], None, None]:
    """Yield each item with its result, while up to `width()` tasks are kept under way.

    Results come as they arrive, unless `in_order`. `tick` gets the items under way several times a
    second, and may raise to end the waiting. Tasks that have not begun by the end are cancelled.
    """
    from concurrent.futures import FIRST_COMPLETED, wait

    remaining = iter(items)
    running: dict[Future[Result], Item] = {}
    try:
        while True:
            for item in islice(remaining, max(0, width() - len(running))):
                running[start(item)] = item
            if not running:
                return
            awaited = list(islice(running, 1 if in_order else None))
            for future in wait(awaited, _TICK_S, FIRST_COMPLETED).done:
                yield running.pop(future), future.result()
            if tick:
                tick(list(running.values()))
    finally:
        for future in running:
            future.cancel()


def on_pool(
    pool: Pool, work: Callable[[Item], Result], items: Iterable[Item], *, in_order: bool = False
) -> Generator[tuple[Item, Result], None, None]:
    width = pool.size * (_AHEAD_IN_ORDER if in_order else TASKS_PER_WORKER)
    return under_way(
        lambda item: pool.executor.submit(work, item), items, lambda: width, in_order=in_order
    )
