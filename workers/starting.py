"""Starting a pool: local processes by default, or a Dask cluster."""

from collections.abc import Callable, Generator, Sequence
from contextlib import AbstractContextManager

from .cores import core_count
from .pool import Item, Pool, Result, on_pool


def open_pool(
    jobs: int | None = None, scheduler: str | None = None
) -> AbstractContextManager[Pool]:
    if scheduler is not None:
        from .cluster import cluster_pool

        return cluster_pool(scheduler)
    from .local import local_pool

    return local_pool(jobs or core_count())


def parallel_map(
    work: Callable[[Item], Result], items: Sequence[Item], jobs: int | None = None
) -> Generator[Result, None, None]:
    """Map on all cores, or in this process where a pool would not pay for its start."""
    size = min(jobs or core_count(), len(items))
    if size <= 1:
        yield from map(work, items)
        return
    with open_pool(size) as pool:
        yield from (result for _, result in on_pool(pool, work, items, in_order=True))
