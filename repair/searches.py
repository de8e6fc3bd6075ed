"""All that a repair asks of the fuzzer: a failure, more cases like it, and the proof of a patch."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import chain, islice, takewhile
from math import inf
from pathlib import Path
from typing import NamedTuple

from ..diagnosis.moves import nudged, relative_of
from ..diagnosis.samples import sample_cases
from ..fuzz.corpus import Replay, replay_of
from ..fuzz.coverage import Coverage, Standing, groups_within
from ..fuzz.finding import Finding
from ..fuzz.hypothesis_files import hypothesis_files_in_cache
from ..fuzz.schedule import schedule
from ..fuzz.searching import Search, SearchOptions
from ..fuzz.subjects import CHECKED_LIMIT_S, ProgramSubject
from ..fuzz.tasks import Draw
from ..fuzz.triage import Listener
from ..gen.dice import Dice
from ..gen.space import Space
from ..judge.failure import Failure, failures_in, run_cases
from ..judge.prepared_solution import Prepared
from ..judge.run_result import Result, Verdict
from ..judge.settings import Settings
from ..problem.case import SMALL_MINES, Case
from ..problem.groups import GROUPS, Group
from ..problem.limits import CASES
from ..submissions.faults import Note
from ..submissions.solution import Solution
from ..workers.pool import TASKS_PER_WORKER, Pool
from .clock import Clock

File = tuple[Case, ...]
Ran = tuple[File, list[Failure]]
"""An input, with the failures of a run on it."""

SHORT_LIMIT_S = 1.0
"""For a file on which edits may be tried. One that takes longer is too dear for that."""
_MOST_TIMEOUTS = 4
"""Once so many files have passed that limit, the rest are likely to pass it too."""
_SEARCH_S = 30
"""The longest search for a first failure. One that `fuzz` has saved is found at once."""
_SHRINK_S = 10
"""Shrinking is ended after this time, since edits can be tried on a larger case too."""
LEAST_PROOF_CASES = 2000
_ENOUGH_PROOF_CASES = 10_000
_PROOF_S = 20
"""A proof ends after the larger number of cases, or after this time and the smaller number."""
_RELATIVES_IN_A_PROOF = 600
"""Variations of the known failures. An edit that only moves a bug is likely to fail on one."""
_FLAKY_RUNS = 12
"""How often a proof runs a failure that comes and goes."""
_SAMPLE_SIZES = (4, SMALL_MINES, SMALL_MINES, 30)
"""The most mines of the random cases on which edits are tried."""


class RepairOptions(NamedTuple):
    space: Space
    settings: Settings
    seed: int
    corpus: Path | None = None
    replays: bool = True
    """The search for a first failure begins with the saved ones. A proof always runs those."""
    checks: bool = True
    """C and C++ also get a checked build."""


class Proof(NamedTuple):
    """What a patched program has passed."""

    cases: int
    groups: Sequence[Group]
    checked_cases: int
    search_s: float
    space: Space
    """No case lay beyond its bounds on the mines and the answers."""


class Refutation(NamedTuple):
    """Why a patched program was not accepted."""

    failure: Failure | None = None
    """None if it does not compile, or is too slow."""
    slow_groups: Sequence[Group] = ()


class _Enough(BaseException):
    """Ends a search that has shown all that we want to know."""


class _Subject(ProgramSubject):
    """A program that is run from the main thread, and remembers the runs that were asked of it."""

    def __init__(
        self, solution: Solution, options: RepairOptions, pool: Pool, clock: Clock, *, checks: bool
    ) -> None:
        super().__init__(
            solution, options.settings, pool, checks=checks and options.checks, forks=True
        )
        self.runs: list[Ran] = []
        self.times_s: dict[File, float] = {}
        """The CPU time of each of those runs that came to an end."""
        self.has_enough: Callable[[], bool] = lambda: False
        self._repair_clock = clock

    def raise_if_stopped(self) -> None:
        self._repair_clock.tick()
        if self.has_enough():
            raise _Enough

    def run(self, cases: Sequence[Case], answers: Sequence[str], time_s: float) -> Result:
        result = super().run(cases, answers, time_s)
        self.runs.append((tuple(cases), failures_in(cases, answers, result)))
        if result.verdict != Verdict.TIME_LIMIT:
            self.times_s[tuple(cases)] = result.time_s
        return result


class Searches:
    """The searches of one repair. They share a seed, a corpus and a pool."""

    def __init__(
        self, solution: Solution, options: RepairOptions, pool: Pool, clock: Clock
    ) -> None:
        self._options, self._pool, self._clock = options, pool, clock
        self._replay = replay_of(options.space, options.corpus, options.settings.time_s)
        self._original = _Subject(solution, options, pool, clock, checks=True)
        self._search = self._search_of(self._original, min(_SEARCH_S, clock.time_s / 2))
        self._dice = Dice(options.seed, "repair")

    @property
    def prepared(self) -> Prepared:
        return self._original.prepared

    @property
    def notes(self) -> list[Note]:
        no_checks = self._original.no_checks
        return [*self.prepared.notes, *([no_checks] if no_checks else [])]

    @property
    def coverage(self) -> Coverage:
        return self._search.coverage

    def findings(self) -> list[Finding]:
        return self._search.findings()

    def failing_cases(self) -> list[Case]:
        return list(chain.from_iterable(finding.cases for finding in self.findings()))

    def find_failure(self) -> None:
        """Build the solution, search until it fails, and shrink that failure."""
        clock, subject = self._clock, self._original
        clock.activity = "building"
        subject.prepare(self._pool.size)
        if subject.prepared.obstacle:
            return
        found_at_s: float | None = None

        def has_shrunk_enough() -> bool:
            nonlocal found_at_s
            if found_at_s is None:
                clock.activity = f"searching for a failure: {self.coverage.cases:,} cases"
                # A timeout is followed to the end, since only that tells a hang from slowness.
                findings = self.findings()
                if findings:
                    found_at_s = inf if findings[0].failure.is_timeout else clock.elapsed_s
                return False
            clock.activity = "shrinking the failure"
            return clock.elapsed_s - found_at_s > min(_SHRINK_S, clock.time_s / 4)

        replay = self._replay if self._options.replays else Replay()
        space = self._options.space
        saved = self._saved(replay.of_solution(subject.solution.name))
        draws = chain(
            (Draw(file, space) for file in saved), schedule(space, replay.files, lambda _: True)
        )
        self._run(self._search, subject, draws, replay.own_files, has_shrunk_enough)

    def runs_so_far(self) -> list[Ran]:
        """Return the inputs that the shrinking has tried, each with its failures."""
        return list(self._original.runs)

    def failures_on(self, cases: Sequence[Case], time_s: float) -> list[Failure]:
        """Run the unedited solution. It gets `time_s` beyond the time that it needs to start."""
        return run_cases(self._original.run, cases, time_s + 2 * self.coverage.start_s)

    def usual_time_s(self, cases: File) -> float | None:
        """Return the unedited solution's time on an input that it has run to an end."""
        return self._original.times_s.get(cases)

    def shipped_and_saved(self) -> list[File]:
        return [tuple(file) for file in self._replay.files]

    def random_files(self, files: int, space: Space | None = None) -> list[File]:
        """Return small random cases, by default within the bounds of the run."""
        cases = sample_cases(self._dice, space or self._options.space, _SAMPLE_SIZES)
        return in_files(islice(cases, files * CASES.high))

    def relatives(self, cases: Sequence[Case], wanted: int) -> list[File]:
        """Return random variations of these cases. Half of them keep their size."""
        found: dict[Case, None] = {}
        for _ in range(wanted if cases else 0):
            vary = self._dice.pick((nudged, relative_of))
            case = vary(self._dice, self._dice.pick(cases))
            if self._options.space.holds(case):
                found[case] = None
        return in_files(found)

    def short_runs(self, solution: Solution, files: Sequence[File]) -> list[Ran]:
        """Run the first files under the short limit, until a few of them have passed that limit.

        A changed solution is built afresh. There are no runs if it does not compile.
        """
        subject = self._original
        if solution is not subject.solution:
            subject = _Subject(solution, self._options, self._pool, self._clock, checks=False)
            subject.prepare(1)
        runs: list[Ran] = []
        timeouts = 0
        for file in files:
            if subject.prepared.obstacle or timeouts == _MOST_TIMEOUTS:
                break
            failures = run_cases(subject.run, file, SHORT_LIMIT_S + 2 * self.coverage.start_s)
            timeouts += any(failure.is_timeout for failure in failures)
            runs.append((file, failures))
        return runs

    def is_undefined_on(self, solution: Solution, files: Sequence[File]) -> list[bool]:
        """Tell for each file whether a solution has a checked build that reports anything."""
        subject = self._original
        if solution is not subject.solution:
            subject = _Subject(solution, self._options, self._pool, self._clock, checks=True)
            subject.prepare(1)
        if not subject.can_check(waiting=True):
            return [False] * len(files)
        return [bool(run_cases(subject.check, file, CHECKED_LIMIT_S)) for file in files]

    def fails_too(self, failure: Failure) -> bool:
        """Tell whether the unedited solution also fails where a changed one did."""
        limit_s = SHORT_LIMIT_S + (0 if failure.is_timeout else 2 * failure.result.time_s)
        if self.failures_on(failure.suspects, limit_s):
            return True
        if not failure.way.is_undefined:
            return False
        return any(self.is_undefined_on(self._original.solution, [failure.suspects]))

    def attack(self, patched: Solution, failing: Sequence[File]) -> Proof | Refutation:
        """Build a changed solution afresh, and try to make it fail.

        `failing` are inputs on which the unedited solution fails. They and the corpus come first,
        in the usual build alone: most wrong edits end there, before the checked build is paid for.
        """
        space, findings = self._options.space, self.findings()
        found = [finding.cases for finding in findings]
        flaky = [finding.cases for finding in findings if finding.is_flaky] * _FLAKY_RUNS
        seeds = self.failing_cases()
        largest = max(len(case.stocks) for case in seeds)
        wanted = _RELATIVES_IN_A_PROOF * SMALL_MINES // max(SMALL_MINES, largest // SMALL_MINES)
        files = [*found, *flaky, *failing, *self._saved(self._replay), *self._replay.files]
        files += self.relatives(seeds, wanted)
        known = self._attempt(patched, lambda _: (Draw(file, space) for file in files), None)
        if isinstance(known, Refutation):
            return known
        saved = [*found, *self._replay.own_files]
        fresh = self._attempt(patched, self._fresh_draws, saved)
        if isinstance(fresh, Refutation):
            return fresh
        cases = known.cases + fresh.cases
        return Proof(cases, self._groups, fresh.checked_cases, fresh.search_s, space)

    def _saved(self, replay: Replay) -> list[File]:
        """Return each saved finding as a file of its own, since other cases may hide its bug."""
        files = [finding.cases for finding in replay.saved]
        return [file for file in files if all(map(self._options.space.holds, file))]

    @property
    def _groups(self) -> list[Group]:
        own = GROUPS[self._options.space.group.number - 1]
        return [*groups_within(own), own]

    def _fresh_draws(self, search: Search) -> Iterator[Draw]:
        """Yield files of all groups, until each group has passed and the cases are enough."""
        space = self._options.space

        def needs_more(_: Draw) -> bool:
            coverage = search.coverage
            if any(coverage.standing(group, space) != Standing.PASSED for group in self._groups):
                return True
            is_late = coverage.search_s > min(_PROOF_S, self._clock.time_s / 4)
            return coverage.cases < (LEAST_PROOF_CASES if is_late else _ENOUGH_PROOF_CASES)

        return takewhile(needs_more, schedule(space, (), lambda _: True))

    def _attempt(
        self,
        patched: Solution,
        draws_for: Callable[[Search], Iterable[Draw]],
        for_checked_build: Sequence[Sequence[Case]] | None,
    ) -> Coverage | Refutation:
        checks = for_checked_build is not None
        subject = _Subject(patched, self._options, self._pool, self._clock, checks=checks)
        self._clock.activity = "building a change that mends all known failures"
        subject.prepare(self._pool.size)
        if subject.prepared.obstacle:
            return Refutation()
        hangs: list[Failure] = []
        search = self._search_of(subject, inf, Listener(suspected=hangs.append))

        def slow_groups() -> list[Group]:
            return [group for group in GROUPS if search.coverage.tally(group).is_too_slow]

        def is_refuted() -> bool:
            self._clock.activity = f"testing a change: {search.coverage.cases:,} cases"
            return bool(slow_groups() or search.coverage.slow_files or hangs or search.findings())

        self._run(search, subject, draws_for(search), for_checked_build or (), is_refuted)
        findings = search.findings()
        if findings:
            return Refutation(findings[0].failure)
        if hangs:
            return Refutation(hangs[0])
        has_lost_checks = subject.no_checks and not self._original.no_checks
        has_failed = any(search.coverage.tally(group).is_lost for group in GROUPS)
        if is_refuted() or has_failed or has_lost_checks:
            return Refutation(slow_groups=slow_groups())
        return search.coverage

    def _search_of(
        self, subject: _Subject, time_s: float, listener: Listener | None = None
    ) -> Search:
        space, settings, seed = self._options[:3]
        options = SearchOptions(space, settings.time_s, seed, time_s, explains=False)
        if subject is not self._original:  # a proof must see the answers of every file
            options = options._replace(waits_for_slow_files=True)
        return Search(subject, options, listener)

    def _run(
        self,
        search: Search,
        subject: _Subject,
        draws: Iterable[Draw],
        for_checked_build: Sequence[Sequence[Case]],
        has_enough: Callable[[], bool],
    ) -> None:
        subject.has_enough = has_enough
        try:
            with hypothesis_files_in_cache(), suppress(_Enough):
                search.run(draws, for_checked_build, lambda: TASKS_PER_WORKER * self._pool.size)
        finally:
            subject.has_enough = lambda: False


def in_files(cases: Iterable[Case]) -> list[File]:
    remaining, files = iter(cases), list[File]()
    while file := tuple(islice(remaining, CASES.high)):
        files.append(file)
    return files
