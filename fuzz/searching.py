"""The search for one solution's failures.

A search goes through these steps:

1. It measures how long the solution needs to start.
2. It replays the findings that were saved for this solution, and tries their relatives.
3. It tries files of every group in turn, until one fails or the time is up. `Triage` shrinks the
   failure, while the clock stands still.
4. It carries the failure into each group that has not failed, and gives those further files. No
   group passes before that.
5. It seeks the clues, which must hold against every failure that it has seen.

Files run side by side, but their results are taken in order. So with time enough, the seed decides
what is found.
"""

import time
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import closing
from itertools import chain, takewhile
from math import inf
from typing import NamedTuple

from ..gen.dice import Dice
from ..gen.space import Space
from ..judge.failure import Failure, Inquiry, run_cases
from ..problem.case import SMALL_MINES, Case
from ..problem.groups import GROUPS, Group, groups_fitting
from ..workers.pool import under_way
from .clock import Clock, Pace
from .corpus import Replay, SavedFinding
from .coverage import Coverage, Replayed, groups_within, within
from .finding import Finding
from .replaying import fate_of, run_checked, run_until_it_fails
from .rounds import checked_files, file_of_relatives, simple_files
from .schedule import schedule
from .subjects import Subject
from .tasks import Draw, Task, Tried, has_large_case
from .triage import Listener, Triage

_SIMPLER_BUG_S = 5
"""After a failure that needs a large case, small ones are tried for this long."""
_CASES_AFTER_A_FINDING = 1500
_SECONDS_AFTER_A_FINDING = 10
"""After a finding, each group that has not failed gets this many of its own, within this time."""
_FILES_OF_RELATIVES = 15
_LEAST_FILES_OF_RELATIVES = 3
_RELATIVES_S = 10
"""A failure is carried into a group in up to so many files, if they fit this time and that of the
search. With fewer than the least, the group stays untested."""
_FILES_FOR_SAVED_FINDINGS = 4
"""The files of their relatives, which show whether a fix was only for the saved case."""
_CHECKED_SHARE = 0.2
_CHECKED_HEAD_START_S = 1
"""The checked build gets this share of the search's time. Its own files may run ahead by this."""
_CHECKED_OPENING_S = 4
"""Those files are given up after this time in the checked build, once the search's is over."""
_LEAST_FILE_S = 1
_FILES_PER_SEARCH = 10
"""A file is cut short to fit the time that is left, and this part of the whole, so that one group
cannot use it up. It is never cut below the least."""


class SearchOptions(NamedTuple):
    space: Space
    limit_s: float
    """The time limit for one file."""
    seed: int = 0
    time_s: float = inf
    """Seconds of search. Only shrinking and explaining what it finds do not count."""
    keep_going: bool = False
    waits_for_slow_files: bool = False
    """A file that passes the limit without a hang is run again, with no limit."""
    explains: bool = True
    """Findings get their clues."""


class Search:
    """Tries files on a subject, and hands its failures to the `triage`.

    The findings and the `coverage` can be read from another thread at any moment, and hold all that
    is known so far.
    """

    def __init__(
        self, subject: Subject, options: SearchOptions, listener: Listener | None = None
    ) -> None:
        self.subject, self._options, self._listener = subject, options, listener or Listener()
        self.coverage = Coverage()
        self.triage = Triage(subject, self._listener, explains=options.explains)
        self._clock = Clock(options.time_s)
        self._pace = Pace()

    def findings(self) -> list[Finding]:
        return self.triage.findings()

    def run_groups(self, replay: Replay, share: Callable[[], int]) -> None:
        """Search the space's group and those within it, until each has its standing."""
        space = self._options.space
        if self._measure_start():
            self._add_clues()
            return
        has_found = self._replay_saved(replay.saved)
        draws = schedule(space, replay.files, self._is_open)
        if self._options.keep_going or not has_found:
            self._search(chain(self._near_saved(replay.saved), draws), replay.own_files, share)
        if self.triage.kept:
            self._look_for_a_simpler_bug()
            self._carry_into_groups(share)
        if self.triage.kept and not self._options.keep_going:
            self._clock.end_within(_SECONDS_AFTER_A_FINDING)
            self._tally(takewhile(lambda _: self._has_time(), draws), share)
            self._carry_into_groups(share)
        self._add_clues()

    def run(
        self,
        draws: Iterable[Draw],
        own_corpus: Sequence[Sequence[Case]] = (),
        share: Callable[[], int] = lambda: 1,
    ) -> None:
        """Try the files, with `share` of them under way at once, up to the first finding."""
        if not self._measure_start():
            self._search(iter(draws), own_corpus, share)
            self._look_for_a_simpler_bug()
        self._add_clues()

    def shrink(self, cases: Sequence[Case]) -> None:
        """Examine one file. It is run several times, since a bug may show in only some runs."""
        self.coverage.cases = len(cases)
        limit_s = self._options.limit_s
        self.coverage.runs, failures = run_until_it_fails(self.subject, cases, limit_s)
        if not failures and self.subject.can_check(waiting=True):
            self.coverage.checked_cases = len(cases)
            failures = run_checked(self.subject, cases, limit_s)
        if failures and not self._measure_start():
            self._remember(failures)
            self._follow_up(failures[0])
        self._add_clues()

    def _measure_start(self) -> bool:
        """Start the clock. Returns True if the solution hangs on any input or starts too slowly."""
        self._clock.restart()
        self.coverage.start_s, timeouts = self.subject.start_s(self._options.limit_s)
        self._pace.small_limit_s += 2 * self.coverage.start_s
        if self.coverage.start_s >= self._options.limit_s:
            self.coverage.slow_files += 1
            self.coverage.note_too_slow(GROUPS)
            return True
        return any(map(self._follow_up, timeouts))

    def _replay_saved(self, saved: Sequence[SavedFinding]) -> bool:
        """Tell what has become of each. Returns whether one still fails, and gave a finding."""
        failures: list[Failure] = []
        for finding in saved:
            if not all(map(self._options.space.holds, finding.cases)):
                continue
            with self._clock.stopped():
                fate, found = fate_of(finding, self.subject, self._options.limit_s)
            self.coverage.note_run(finding.cases)
            self.coverage.replayed.append(Replayed(str(finding.path), fate))
            self._listener.replayed(self.coverage.replayed[-1])
            failures += found[:1]
        self._remember(failures)
        return self._follow_up_all(failures)

    def _near_saved(self, saved: Sequence[SavedFinding]) -> Iterator[Draw]:
        cases = [case for finding in saved for case in finding.cases]
        if not cases:
            return
        space, dice = self._options.space, Dice(self._options.seed, "saved")
        for _ in range(_FILES_FOR_SAVED_FINDINGS):
            if file := file_of_relatives(dice, [cases], space, self._file_s):
                yield Draw(file, space)

    def _search(
        self, draws: Iterator[Draw], own_corpus: Sequence[Sequence[Case]], share: Callable[[], int]
    ) -> None:
        with closing(self._results(self._tasks(draws, own_corpus), share)) as results:
            for tried in results:
                if self._follow_up_all(tried.failures) and not self._options.keep_going:
                    return

    def _is_open(self, group: Group) -> bool:
        """Tell whether a group is to get further files."""
        if not self.triage.kept or self._options.keep_going:
            return True
        tally = self.coverage.tally(group)
        has_enough = self.coverage.has_enough(group, self._options.space)
        return not tally.is_lost and (tally.own_cases < _CASES_AFTER_A_FINDING or not has_enough)

    def _look_for_a_simpler_bug(self) -> None:
        options = self._options
        if not self.triage.kept or options.keep_going or not options.explains:
            return
        if self.triage.kept[0].is_simple or self.triage.kept[0].is_flaky:
            return
        deadline = time.monotonic() + _SIMPLER_BUG_S
        files = simple_files(options.space, options.seed)
        tasks = (self._task(Draw(file, options.space)) for file in files)
        for tried in self._results(tasks, lambda: 1):
            if tried.failures and self._follow_up(tried.failures[0]):
                return
            if time.monotonic() > deadline:
                return

    def _carry_into_groups(self, share: Callable[[], int]) -> None:
        """Give relatives of the failing cases to each group that is waiting for them."""
        space, tally = self._options.space, self.coverage.tally
        groups = [*groups_within(space.group), GROUPS[space.group.number - 1]]
        files = {group: 0 for group in groups if tally(group).awaits_relatives}
        dice = Dice(self._options.seed, "relatives", len(self.triage.seen))
        deadline = time.monotonic() + min(_RELATIVES_S, max(_LEAST_FILE_S, self._options.time_s))

        def one_file_each() -> Iterator[Draw]:
            failing = self.triage.failing_cases()
            for group in files:
                if not tally(group).is_lost and time.monotonic() < deadline:
                    inner = within(group, space)
                    files[group] += 1
                    if file := file_of_relatives(dice, failing, inner, self._file_s):
                        yield Draw(file, inner)

        with self._clock.stopped():
            for _ in range(_FILES_OF_RELATIVES):
                self._tally(list(one_file_each()), share)
        for group, count in files.items():
            tally(group).awaits_relatives = count < _LEAST_FILES_OF_RELATIVES

    def _tally(self, draws: Iterable[Draw], share: Callable[[], int]) -> None:
        """Run files to learn which groups fail. Only a failure of a new kind is shrunk."""
        is_checked = any(finding.cause.is_undefined for finding in self.triage.kept)
        is_checked = is_checked and self.subject.can_check(waiting=False)
        for tried in self._results((self._task(draw, is_checked) for draw in draws), share):
            if not tried.failures:
                continue
            failure = tried.failures[0]
            is_settled = all(self.coverage.tally(group).is_lost for group in tried.groups)
            if failure.is_timeout and not is_settled:
                self._run_to_the_limit(failure.cases)
            elif self._options.explains and self.triage.is_surely_new(failure):
                self._follow_up_all([failure])

    def _run_to_the_limit(self, cases: Sequence[Case]) -> None:
        """Settle a file of small cases that was stopped early. It may hang, or be merely slow."""
        failures = run_cases(self.subject.run, cases, self._options.limit_s)
        is_hang_known = any(finding.failure.is_timeout for finding in self.triage.kept)
        if not failures:
            self._pace.wait_longer()
        elif failures[0].is_timeout and not is_hang_known:
            self.coverage.note_too_slow(groups_fitting(cases))
        else:
            self.coverage.note_failed(groups_fitting(cases))

    def _add_clues(self) -> None:
        if self._options.explains:
            self.triage.add_clues(self._inquiry(self._options.limit_s))

    def _has_time(self) -> bool:
        """Even the shortest search gets one file, beside the saved findings."""
        has_begun = self.coverage.runs > len(self.coverage.replayed)
        return not has_begun or self._clock.left_s > self._pace.least_run_s

    def _tasks(self, draws: Iterator[Draw], own_corpus: Sequence[Sequence[Case]]) -> Iterator[Task]:
        """Once the checked build is ready, its own files go first, and then a share of the rest."""
        space, subject, pace = self._options.space, self.subject, self._pace
        opening, own = checked_files(space, self._options.seed), deque(own_corpus)
        while self._has_time():
            can_check = subject.can_check(waiting=False)
            ahead_s = pace.checked_s - _CHECKED_SHARE * self.coverage.search_s
            file = None
            if can_check and ahead_s < _CHECKED_HEAD_START_S:
                file = own.popleft() if own else next(opening, None)
            if file:
                yield self._task(Draw(file, space), also_checked=True)
            elif draw := next(draws, None):
                yield self._task(draw, also_checked=can_check and ahead_s < 0)
            else:
                break
        with self._clock.stopped():
            can_check = subject.can_check(waiting=True)
        if can_check:  # a short search still gets its checked cases
            yield from (self._task(Draw(file, space), also_checked=True) for file in own)
            enough_s = pace.checked_s + _CHECKED_OPENING_S
            while pace.checked_s < enough_s and (file := next(opening, None)):
                yield self._task(Draw(file, space), also_checked=True)

    @property
    def _file_s(self) -> float:
        most_s = max(_LEAST_FILE_S, self._options.time_s / _FILES_PER_SEARCH)
        return min(most_s, self._options.limit_s)

    def _task(self, draw: Draw, also_checked: bool = False) -> Task:
        """A group that is too slow gets only small cases from then on."""
        group, options, pace = draw.space.group, self._options, self._pace
        is_small = not isinstance(draw.file, int) and not has_large_case(draw.file)
        if self.coverage.tally(group).is_too_slow and not is_small:
            small = group._replace(max_mines=min(group.max_mines, SMALL_MINES))
            file = draw.file if isinstance(draw.file, int) else self.coverage.runs
            draw = Draw(file, draw.space._replace(group=small))
        allowed_s = min(self._clock.left_s, options.time_s / _FILES_PER_SEARCH)
        effort = pace.effort_within(max(_LEAST_FILE_S, allowed_s))
        limits = options.limit_s, pace.small_limit_s
        return Task(draw, options.seed, *limits, effort, also_checked, self._file_s)

    def _results(
        self, tasks: Iterator[Task], share: Callable[[], int]
    ) -> Generator[Tried, None, None]:
        def tick(_: Sequence[Task]) -> None:
            self.subject.raise_if_stopped()

        for task, tried in under_way(self.subject.start, tasks, share, in_order=True, tick=tick):
            self._pace.note(tried, self.coverage.start_s)
            self.coverage.note_tried(task.draw, tried)
            self.coverage.search_s = round(self._clock.elapsed_s, 3)
            if tried.failures:
                self._note_failed(tried)
            yield tried

    def _note_failed(self, tried: Tried) -> None:
        self._remember(tried.failures)
        failure = tried.failures[0]
        if failure.is_timeout:
            if failure.spent_s >= self._options.limit_s:
                self.coverage.note_too_slow(tried.groups)
        elif not failure.way.is_undefined:
            self.coverage.note_failed(tried.groups)
        elif any(finding.cause.is_undefined for finding in self.triage.kept):
            self.coverage.note_failed(tried.groups, is_undefined=True)

    def _remember(self, failures: Sequence[Failure]) -> None:
        for failure in failures:
            if not failure.is_timeout:  # which may be mere slowness
                self.triage.remember(failure)

    def _follow_up_all(self, failures: Sequence[Failure]) -> bool:
        """Follow up those that are worth it. Returns whether that gave a finding."""
        has_found = False
        for failure in failures:
            if self.triage.is_worth_shrinking(failure) and self._follow_up(failure):
                has_found = True
                if not self._options.keep_going:
                    break
        return has_found

    def _follow_up(self, failure: Failure) -> bool:
        """Have a failure examined. If that gives a finding, it is off the clock, and says so."""
        before_s = self._clock.elapsed_s
        if failure.is_timeout:
            findings = self._examine_timeout(failure)
        else:
            findings = self.triage.examine(failure, self._inquiry(self._options.limit_s))
        for finding in findings:
            self.coverage.note_failed(finding.groups, is_undefined=finding.way.is_undefined)
        if findings:
            self._clock.set_back_to(before_s)
        return bool(findings)

    def _examine_timeout(self, failure: Failure) -> list[Finding]:
        """Tell a hang from slowness. On large cases, that takes a few whole limits."""
        options = self._options
        is_large = has_large_case(failure.cases)
        if not is_large or (not self.coverage.slow_files and self._has_time()):
            findings = self.triage.examine(failure, self._inquiry(options.limit_s))
            if findings:
                return findings
        if failure.spent_s >= options.limit_s:
            self.coverage.slow_files += 1
        else:
            self._pace.wait_longer()
        if not options.waits_for_slow_files:
            return []
        failures = run_cases(self.subject.run, failure.cases, inf)
        return self.triage.examine(failures[0], self._inquiry(inf)) if failures else []

    def _inquiry(self, limit_s: float) -> Inquiry:
        return Inquiry(self.subject.run, self._options.space, limit_s, self.coverage.start_s)
