"""Hardening a set: making solutions lose the parts in whose group they are wrong."""

from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from ..fuzz.corpus import replay_of
from ..fuzz.jobs import Job, drive
from ..fuzz.schedule import schedule
from ..fuzz.searching import Search, SearchOptions
from ..fuzz.subjects import ProgramSubject, Subject
from ..gen.choices import Choices
from ..gen.dice import Dice
from ..gen.space import Space
from ..gen.spreading import spread
from ..judge.journal import Journal
from ..judge.judging import Report, Test, judge
from ..judge.settings import Settings
from ..problem.groups import GROUPS, LARGE, Group
from ..problem.parts import Part
from ..selection.candidates import repriced
from ..shrink.flaky import failed_runs
from ..submissions.solution import Solution
from ..workers.pool import Pool
from ..workers.starting import open_pool
from .building import SetDraft
from .recipe import CaseRun
from .snapshot import snapshot_of

_FILES = 400
"""The files of a search in one group, about 11,000 cases. That is twice what rare slips need."""
_SEARCH_S = 60
"""A slow solution's search in one group ends after this time."""
_ROUNDS = 3
"""A case that fails alone may pass among the others of its file, so all are judged again."""
_CONFIRMATIONS = 3
"""The runs that a spread of a case must fail, since a program may fail in only some."""
_TRIES_OF_A_COPY = 12
"""The runs of a repriced copy. One that fails in every third run is passed over once in 130."""
_SPREADS = 8
"""The spreads of a found case that are tried, before it is taken as small as it is."""


class Target(NamedTuple):
    solution: Solution
    earns: Sequence[int] = ()
    """The groups that it is meant to earn, and in which nothing is searched."""


class Hardened(NamedTuple):
    tests: list[Test]
    """Their texts cannot be read any more."""
    reports: list[Report]
    """For each target, on the final set."""
    added: list[tuple[Solution, Part]]
    not_found: dict[tuple[str, Group], int]
    """By a solution's name and a group: the cases that were tried in vain."""


class _Hunt:
    """Looks for one solution's failures group by group, and shapes a case for each kept part."""

    def __init__(self, subject: Subject, options: SearchOptions) -> None:
        self._subject, self._options = subject, options
        self.cases: dict[Part, CaseRun] = {}
        self.tried: dict[Group, int] = {}

    def run(self, parts: Sequence[Part], share: Callable[[], int]) -> None:
        found: list[CaseRun] = []

        def known_in(group: Group) -> CaseRun | None:
            space = self._options.space._replace(group=group)
            return next((cases for cases in found if all(map(space.holds, cases))), None)

        for group in (group for group in GROUPS if any(x.group == group for x in parts)):
            if known_in(group) is None:
                found += self._search(group, share)
        for part in parts:  # a case from a wide group may well have shrunk into a narrow one
            if cases := known_in(part.group):
                self.cases[part] = self._failing_form(cases, part)
                self.tried.pop(part.group, None)

    def _search(self, group: Group, share: Callable[[], int]) -> list[CaseRun]:
        space = self._options.space._replace(group=group)
        search = Search(self._subject, self._options._replace(space=space))
        replay = replay_of(space, None, self._options.limit_s).files
        draws = schedule(space, replay, lambda each: each == group)
        search.run(islice(draws, _FILES), share=share)
        self.tried[group] = search.coverage.cases
        return [finding.cases for finding in search.findings()]

    def _failing_form(self, cases: CaseRun, part: Part) -> CaseRun:
        """A spread that fails in every run, or else a repriced copy that fails in some run.

        The found case itself is the last resort, since a public and a hidden part may share it.
        """
        runner, limit_s = self._subject.run, self._options.limit_s
        for form in self._spreads(cases, part):
            if all(failed_runs(_CONFIRMATIONS, runner, form, limit_s)):
                return form
        copy = *cases[:-1], repriced(cases[-1], 2 * part.group.number + part.hidden)
        is_allowed = self._options.space._replace(group=part.group).holds(copy[-1])
        if is_allowed and any(failed_runs(_TRIES_OF_A_COPY, runner, copy, limit_s)):
            return copy
        return cases

    def _spreads(self, cases: CaseRun, part: Part) -> Iterator[CaseRun]:
        """Large, so that a slow method cannot pass them; and unlike the other parts' copies."""
        dice, group = Dice(self._options.seed, "found", part.name), part.group
        for _ in range(_SPREADS):
            few = [2 * (len(cases[-1].stocks) + dice.between(0, 2)) + part.hidden]
            how = Choices(total=None if group in LARGE else few).spread(dice, group)
            yield *cases[:-1], spread(dice, cases[-1], group, how)


def judged(
    folder: Path,
    solutions: Sequence[Solution],
    settings: Settings,
    jobs: int | None,
    progress: Callable[[int, int], None],
) -> tuple[list[Test], list[Report]]:
    journal = Journal("build", settings.run_id)
    with snapshot_of(folder, lambda _: None) as tests, open_pool(jobs) as pool:
        try:
            return tests, judge(solutions, tests, settings, pool, journal, progress)
        finally:
            journal.discard()


def harden(
    draft: SetDraft,
    targets: Sequence[Target],
    settings: Settings,
    jobs: int | None,
    progress: Callable[[int, int], None],
    *,
    searches: bool = True,
) -> Hardened:
    """Judge the targets, and revise the draft until none keeps a part that it should lose."""
    solutions = [target.solution for target in targets]
    added, not_found = list[tuple[Solution, Part]](), dict[tuple[str, Group], int]()
    tests, reports = judged(draft.folder, solutions, settings, jobs, progress)
    for _ in range(_ROUNDS if searches else 0):
        kept = {
            report.solution.name: [
                part
                for part in draft.recipe.scored_parts
                if part in report.passed_parts(tests)
                and part.group.number not in target.earns
                and (report.solution.name, part.group) not in not_found
            ]
            for target, report in zip(targets, reports, strict=True)
        }
        keepers = [report.solution for report in reports if kept[report.solution.name]]
        space = Space(GROUPS[-1], draft.recipe.max_answer_bits)
        options = SearchOptions(space, settings.time_s, draft.seed, _SEARCH_S, explains=False)
        with open_pool(jobs) as pool:
            hunts = _hunted(keepers, kept, settings, options, pool, progress)
        recipe = draft.recipe
        for solution, hunt in zip(keepers, hunts, strict=True):
            not_found |= {(solution.name, group): count for group, count in hunt.tried.items()}
            for part, cases in hunt.cases.items():
                recipe = recipe.with_parts({part.name: recipe.part(part.name).with_found([cases])})
                added.append((solution, part))
        if recipe == draft.recipe:
            break
        draft.revise(recipe)
        tests, reports = judged(draft.folder, solutions, settings, jobs, progress)
    return Hardened(tests, reports, added, not_found)


def _hunted(
    solutions: Sequence[Solution],
    kept: dict[str, list[Part]],
    settings: Settings,
    options: SearchOptions,
    pool: Pool,
    progress: Callable[[int, int], None],
) -> list[_Hunt]:
    subjects = [ProgramSubject(solution, settings, pool, checks=False) for solution in solutions]
    jobs = [Job(subject, _Hunt(subject, options)) for subject in subjects]
    cut_short = drive(
        jobs,
        lambda job, share: job.examiner.run(kept[job.subject.solution.name], share),
        pool.size,
        tick=lambda _, done: progress(done, len(jobs)),
    )
    if cut_short is not None:
        raise KeyboardInterrupt
    return [job.examiner for job in jobs]
