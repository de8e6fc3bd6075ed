"""Running the searches of many solutions at once, and resuming them after an interruption."""

from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from dataclasses import asdict
from typing import NamedTuple

from ..gen.dice import SHORT_SEED_BITS, fresh_seed
from ..judge.journal import Journal
from ..problem.case import Case
from ..workers.pool import Pool
from .finding import Finding
from .hypothesis_files import hypothesis_files_in_cache
from .searching import Coverage, Outcome, Search

_TICK_S = 0.1


class Outcomes(NamedTuple):
    outcomes: list[Outcome]
    """Of the solutions that were started, in the order given."""
    interrupted: bool


def seed_for(journal: Journal) -> int:
    """The seed of the interrupted run, or else a new one that is short enough to type."""
    entry = journal.peek("seed") or {"seed": fresh_seed(SHORT_SEED_BITS)}
    journal.put(entry, "seed")
    return entry["seed"]


def search_all(
    searches: Sequence[Search],
    replayed: Sequence[Sequence[Case]],
    pool: Pool,
    journal: Journal,
    finished: Callable[[Outcome], None],
    tick: Callable[[Sequence[Search], int], None],
) -> Outcomes:
    """`tick` gets the searches under way and the number of those done, several times a second."""
    done: dict[Search, Outcome] = {}
    recalled: dict[Search, Outcome] = {}

    def share() -> int:
        """How many runs a search may queue: in all, two for each worker, so that none idles."""
        return max(1, 2 * pool.size // max(1, len(searches) - len(done)))

    def run(search: Search) -> None:
        search.prepare()
        if entry := journal.get(search.solution.name, search.prepared.stamp):
            findings = [Finding(**fields) for fields in entry["findings"]]
            coverage = Coverage(**entry["coverage"])
            recalled[search] = search.outcome()._replace(coverage=coverage, findings=findings)
        else:
            search.run(replayed, share)

    def keep(search: Search) -> None:
        outcome = done[search] = recalled.get(search) or search.outcome()
        finished(outcome)
        if outcome.obstacle is None:
            findings = [finding._asdict() for finding in outcome.findings]
            entry = {"coverage": asdict(outcome.coverage), "findings": findings}
            journal.put(entry, search.solution.name, search.prepared.stamp)

    cut_short = drive(searches, run, pool.size, keep, lambda now: tick(now, len(done)))
    for search in cut_short or ():
        done[search] = search.outcome()
        finished(done[search])
    return Outcomes([done[search] for search in searches if search in done], cut_short is not None)


def drive(
    searches: Sequence[Search],
    work: Callable[[Search], None],
    at_once: int,
    finished: Callable[[Search], None],
    tick: Callable[[Sequence[Search]], None],
) -> list[Search] | None:
    """Work on each search in a thread. After Ctrl-C, returns those that were under way."""
    waiting = list(reversed(searches))
    running: dict[Future[None], Search] = {}
    with hypothesis_files_in_cache(), ThreadPoolExecutor(at_once) as threads:
        try:
            while waiting or running:
                while waiting and len(running) < at_once:
                    search = waiting.pop()
                    running[threads.submit(work, search)] = search
                for future in wait(running, _TICK_S, FIRST_COMPLETED).done:
                    future.result()
                    finished(running[future])
                    del running[future]
                tick(list(running.values()))
        except KeyboardInterrupt:
            return list(running.values())
        finally:
            for search in searches:
                search.stop.set()
    return None
