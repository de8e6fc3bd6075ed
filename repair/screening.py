"""Trying edits on the known cases, to see what each one mends and breaks.

An edit first meets the gates, which are the smallest failing inputs. Nearly all edits mend none of
them, and so cost one run of a few milliseconds. The others go on through the tests, the quickest
first, until they have broken too many cases.

Each trial build is compared with its own unedited form, and not with the usual build. Undefined
behaviour may show differently in the two, and that is no edit's doing.
"""

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Future
from dataclasses import dataclass, field
from functools import partial
from itertools import count
from math import ceil
from pathlib import Path
from statistics import median
from typing import Any, NamedTuple, TypeVar

from ..judge.failure import answer_words
from ..judge.settings import Settings
from ..problem.case import Case
from ..problem.text import format_cases
from ..submissions.solution import Solution
from ..workers.pool import Pool, under_way
from .clock import Clock
from .edit import Edit
from .switches import Switched
from .syntax import Line, Source
from .trial_builds import Planner, TrialProgram, ask_runner, build_trial, run_unedited

Item = TypeVar("Item")
Value = TypeVar("Value")

MOST_BROKEN = 12
"""An edit that breaks more cases tells nothing about the fault, and is not run any further."""
_BATCH_EDITS = 75
_BATCH_S = 1.5
"""A worker returns after so many edits or this time, so that both progress and Ctrl-C are quick."""
_USUAL_START_S = 0.005
"""What a run of a tiny case is taken to need, if no test ran to its end."""
_GATE_PATIENCE = (5, 0.01)
_TEST_PATIENCE = (25, 0.2)
"""An edit gets this multiple of the unedited time, and these further seconds. Many edits hang on
a gate, so little is waited there. But a right edit may also do more work than the faulty code."""
_MOST_SINGLE_BUILDS = 24
"""Of one round's edits, at most so many get a build each, where they cannot share one."""


class Effect(NamedTuple):
    """What an edit does to the cases on which it was run."""

    mended: int = 0
    failing: int = 0
    broken: int = 0
    passing: int = 0

    @property
    def is_harmless_help(self) -> bool:
        return self.mended > 0 and self.broken == 0

    @property
    def mends_all(self) -> bool:
        return self.is_harmless_help and self.mended == self.failing

    def plus(self, other: Iterable[int]) -> "Effect":
        return Effect(*(own + more for own, more in zip(self, other, strict=True)))


_RUINOUS = Effect(broken=MOST_BROKEN + 1)
"""That of an edit which does not compile, or which kills the runner."""


class Test(NamedTuple):
    """An input file."""

    cases: tuple[Case, ...]
    limit_s: float
    """For the unedited program in a trial build."""
    is_gate: bool = False
    hangs: bool = False
    """The usual build hangs on it. Any other test on which a trial build hangs is left out."""

    @property
    def mines(self) -> int:
        return sum(len(case.stocks) for case in self.cases)


class Run(NamedTuple):
    """A run of the unedited program."""

    wrong: list[int] | None
    """The cases with a wrong answer, or None if the run failed as a whole."""
    cpu_s: float
    has_hung: bool
    lines: frozenset[Line]

    @property
    def has_failed(self) -> bool:
        return self.wrong != []


@dataclass(eq=False)
class _Build:
    program: TrialProgram
    baseline: dict[Test, Run] = field(default_factory=dict[Test, Run])


class Screen:
    """Builds and runs edits on the pool. `effects` holds all that is known at any moment."""

    def __init__(
        self,
        solution: Solution,
        sources: Sequence[Source],
        settings: Settings,
        pool: Pool,
        clock: Clock,
        folder: Path,
    ) -> None:
        self.effects: dict[Edit, Effect] = {}
        self.tests: list[Test] = []
        self.settings = settings
        self._solution, self._pool, self._clock = solution, pool, clock
        self.planner = Planner(sources)
        self._folders = (folder / str(number) for number in count())
        self._builds: dict[Edit, _Build] = {}
        self._tracing: _Build | None = None
        """The build that can tell which lines a run reaches."""
        self._requests: dict[Test, dict[str, object]] = {}

    @property
    def shows_the_failure(self) -> bool:
        """Whether the unedited program fails some test in the latest trial build."""
        baseline = self._tracing.baseline if self._tracing else {}
        return any(run.has_failed for run in baseline.values())

    @property
    def traced_lines(self) -> set[Line]:
        return set(self._tracing.program.places.values()) if self._tracing else set()

    def build(self, edits: Sequence[Edit]) -> None:
        """Build the edits, and run each build unedited. The first edits are the likeliest."""
        shared: list[Switched] = []
        single: list[Switched] = []
        for plan in self.planner.plans(edits):
            is_single = not plan.site_lines and not any(plan.variants.values())
            (single if is_single else shared).append(plan)
        self._clock.activity = f"building {len(edits):,} edits"
        for plan in self._build_all(shared):
            single += [self.planner.plan_for_one(edit) for edit in plan.variants]
        if self._tracing:  # its baseline is theirs too
            self._build_all(single[:_MOST_SINGLE_BUILDS])

    def traced(self, tests: Sequence[Test]) -> list[Run]:
        """Run the unedited program, and note the lines that it reaches."""
        if self._tracing is None:
            return []
        runs = self._survey([self._tracing], tests, traces=True)
        return list(runs[self._tracing].values())

    def screen(self, edits: Sequence[Edit]) -> None:
        """Find the effect of each edit that was built."""
        built = [edit for edit in edits if edit in self._builds]
        for edit, effect in self._run_edits(built, self.tests, has_gates=True):
            self.effects[edit] = effect
            self._clock.activity = f"{len(self.effects):,} edits tried"

    def effects_on(self, tests: Sequence[Test], edits: Sequence[Edit]) -> dict[Edit, Effect]:
        """Run edits that were screened on further tests, and return their effect on those."""
        self._take_baselines(list(dict.fromkeys(self._builds[edit] for edit in edits)), tests)
        return dict(self._run_edits(edits, tests, has_gates=False))

    def add_test(self, test: Test, edits: Sequence[Edit]) -> None:
        """Keep a further test for later edits, and run these earlier ones on it now."""
        self.tests.append(test)
        for edit, effect in self.effects_on([test], edits).items():
            self.effects[edit] = self.effects[edit].plus(effect)

    def _build_all(self, plans: Sequence[Switched]) -> list[Switched]:
        """Return the plans that could not be built."""

        def task(plan: Switched) -> Callable[[], TrialProgram | None]:
            return partial(build_trial, self._solution, self.settings, plan, next(self._folders))

        failed: list[Switched] = []
        builds: list[_Build] = []
        for plan, program in self._on_pool(task, plans):
            if program is None:
                failed.append(plan)
                continue
            build = _Build(program)
            self._builds.update(dict.fromkeys(program.choices, build))
            if plan.site_lines:
                self._tracing = build
            if plan.site_lines or any(plan.variants.values()):
                builds.append(build)
            elif self._tracing:  # a build of a single edit has no unedited form
                build.baseline = self._tracing.baseline
        self._take_baselines(builds, self.tests)
        return failed

    def _take_baselines(self, builds: Sequence[_Build], tests: Sequence[Test]) -> None:
        """Run builds unedited. A build of a single edit shares the baseline of another."""
        own = [build for build in builds if any(build.program.choices.values())]
        if self._tracing and self._tracing not in own:
            own.append(self._tracing)
        for build, runs in self._survey(own, tests, traces=False).items():
            build.baseline.update(runs)

    def _survey(
        self, builds: Sequence[_Build], tests: Sequence[Test], *, traces: bool
    ) -> dict[_Build, dict[Test, Run]]:
        def wanted(build: _Build) -> list[Test]:
            return [test for test in tests if traces or test not in build.baseline]

        def task(build: _Build) -> Callable[[], list[Any]]:
            requests = [self._request(test, test.limit_s) for test in wanted(build)]
            return partial(run_unedited, build.program, requests, traces=traces)

        runs: dict[_Build, dict[Test, Run]] = {build: {} for build in builds}
        for build, results in self._on_pool(task, filter(wanted, builds)):
            places = build.program.places
            for test, (wrong, cpu_s, trace) in zip(wanted(build), results, strict=True):
                lines = frozenset(places[name] for name in trace if name in places)
                has_hung = wrong is None and cpu_s > test.limit_s / 2
                runs[build][test] = Run(wrong, cpu_s, has_hung, lines)
        return runs

    def _run_edits(
        self, edits: Sequence[Edit], tests: Sequence[Test], *, has_gates: bool
    ) -> Iterator[tuple[Edit, Effect]]:
        waiting: dict[_Build, deque[Edit]] = {}
        for edit in edits:
            waiting.setdefault(self._builds[edit], deque()).append(edit)
        requests = {build: self._screening_request(build, tests, has_gates) for build in waiting}

        def batches() -> Iterator[tuple[_Build, list[Edit]]]:
            for build, queue in waiting.items():
                while queue:
                    size = min(_BATCH_EDITS, ceil(len(edits) / self._pool.size), len(queue))
                    yield build, [queue.popleft() for _ in range(size)]

        def task(batch: tuple[_Build, list[Edit]]) -> Callable[[], list[Any]]:
            build, own = batch
            choices = [build.program.choices[edit] for edit in own]
            return partial(ask_runner, build.program, {**requests[build], "edits": choices})

        while any(waiting.values()):
            for (build, own), results in self._on_pool(task, batches()):
                # Without any result, the first edit has killed the runner, as by taking all memory.
                results = results or [None]
                for edit, counts in zip(own, results, strict=False):
                    yield edit, Effect(*counts) if counts else _RUINOUS
                waiting[build].extendleft(reversed(own[len(results) :]))

    def _screening_request(
        self, build: _Build, tests: Sequence[Test], has_gates: bool
    ) -> dict[str, object]:
        runs = {test: build.baseline[test] for test in tests if test in build.baseline}
        ordered = sorted(runs, key=lambda test: runs[test].cpu_s)
        failing = [test for test in ordered if runs[test].has_failed]
        gates = [test for test in failing if test.is_gate] or failing[:1]
        if not has_gates:
            gates = []
        requests: list[dict[str, object]] = []
        for test in [*gates, *(test for test in ordered if test not in gates)]:
            run = runs[test]
            if run.has_hung and not test.hangs and test not in gates:
                continue
            cpu_s = _expected_s(test, build.baseline)
            factor, more_s = _GATE_PATIENCE if test in gates else _TEST_PATIENCE
            requests.append({**self._request(test, factor * cpu_s + more_s), "wrong": run.wrong})
        return {
            "tests": requests,
            "gates": len(gates),
            "most_broken": MOST_BROKEN,
            "batch_s": _BATCH_S,
        }

    def _request(self, test: Test, limit_s: float) -> dict[str, object]:
        if test not in self._requests:
            text, answers = format_cases(test.cases), answer_words(test.cases)
            self._requests[test] = {"text": text, "answers": answers}
        return {**self._requests[test], "limit_s": limit_s}

    def _on_pool(
        self, task: Callable[[Item], Callable[[], Value]], items: Iterable[Item]
    ) -> Iterator[tuple[Item, Value]]:
        def start(item: Item) -> Future[Value]:
            return self._pool.executor.submit(task(item))

        return under_way(start, items, lambda: self._pool.size, tick=lambda _: self._clock.tick())


def _expected_s(test: Test, baseline: Mapping[Test, Run]) -> float:
    """Estimate a test's time. After a crash or a hang, the other tests tell more than its own."""
    own = baseline[test]
    if own.wrong is not None:
        return own.cpu_s
    finished = {other: run.cpu_s for other, run in baseline.items() if run.wrong is not None}
    start_s = min(finished.values(), default=_USUAL_START_S)
    per_mine_s = median([cpu_s / other.mines for other, cpu_s in finished.items()] or [0])
    return max(start_s + per_mine_s * test.mines, 0 if own.has_hung else own.cpu_s)
