"""Hunts for many solutions side by side, which survive being interrupted."""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from dataclasses import asdict
from typing import NamedTuple

from ..gen.dice import fresh_seed
from ..judge.cache import cache_folder
from ..judge.journal import Journal
from ..problem.case import Case
from ..workers.pool import Pool
from .finding import Finding
from .hunt import Coverage, Hunt, Outcome

_TICK_S = 0.1
_SEED_BITS = 30


class Campaign(NamedTuple):
    outcomes: list[Outcome]
    """Of the solutions that were started, in the order given."""
    interrupted: bool


def seed_for(journal: Journal) -> int:
    """That of the interrupted run, or else a new one that is short enough to type."""
    entry = journal.peek("seed") or {"seed": fresh_seed(_SEED_BITS)}
    journal.put(entry, "seed")
    return entry["seed"]


def search_all(
    hunts: Sequence[Hunt],
    replayed: Sequence[Sequence[Case]],
    pool: Pool,
    journal: Journal,
    finished: Callable[[Outcome], None],
    tick: Callable[[Sequence[Hunt], int], None],
) -> Campaign:
    """`tick` gets the hunts under way and the number of those done, several times a second."""
    done: dict[Hunt, Outcome] = {}
    recalled: dict[Hunt, Outcome] = {}

    def share() -> int:
        """Twice the workers, so that none idles while a result travels."""
        return max(1, 2 * pool.size // max(1, len(hunts) - len(done)))

    def search(hunt: Hunt) -> None:
        hunt.prepare()
        if entry := journal.get(hunt.solution.name, hunt.prepared.stamp):
            findings = [Finding(**fields) for fields in entry["findings"]]
            coverage = Coverage(**entry["coverage"])
            recalled[hunt] = hunt.outcome()._replace(coverage=coverage, findings=findings)
        else:
            hunt.search(replayed, share)

    def keep(hunt: Hunt) -> None:
        outcome = done[hunt] = recalled.get(hunt) or hunt.outcome()
        finished(outcome)
        if outcome.obstacle is None:
            findings = [finding._asdict() for finding in outcome.findings]
            entry = {"coverage": asdict(outcome.coverage), "findings": findings}
            journal.put(entry, hunt.solution.name, hunt.prepared.stamp)

    cut_short = drive(hunts, search, pool.size, keep, lambda now: tick(now, len(done)))
    for hunt in cut_short or ():
        done[hunt] = hunt.outcome()
        finished(done[hunt])
    return Campaign([done[hunt] for hunt in hunts if hunt in done], cut_short is not None)


def drive(
    hunts: Sequence[Hunt],
    work: Callable[[Hunt], None],
    at_once: int,
    finished: Callable[[Hunt], None],
    tick: Callable[[Sequence[Hunt]], None],
) -> list[Hunt] | None:
    """Work on each hunt in a thread. After Ctrl-C, returns those that were under way."""
    # Or Hypothesis would leave a folder of its own in the user's working directory.
    os.environ.setdefault("HYPOTHESIS_STORAGE_DIRECTORY", str(cache_folder() / "hypothesis"))
    waiting = list(reversed(hunts))
    running: dict[Future[None], Hunt] = {}
    with ThreadPoolExecutor(at_once) as threads:
        try:
            while waiting or running:
                while waiting and len(running) < at_once:
                    hunt = waiting.pop()
                    running[threads.submit(work, hunt)] = hunt
                for future in wait(running, _TICK_S, FIRST_COMPLETED).done:
                    future.result()
                    finished(running[future])
                    del running[future]
                tick(list(running.values()))
        except KeyboardInterrupt:
            return list(running.values())
        finally:
            for hunt in hunts:
                hunt.stop.set()
    return None
