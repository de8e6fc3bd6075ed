"""Hardening a set: finding, for each part that a solution should lose, a case that it fails.

The search is that of `fuzz`, one group at a time. What it finds is small, so it is spread over many
mines again, and each part gets a form of its own. Every form is run before it is taken. A public
and a hidden part never get the same one.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import islice

from ..fuzz.corpus import replay_of
from ..fuzz.jobs import Job, drive
from ..fuzz.schedule import schedule
from ..fuzz.searching import Search, SearchOptions
from ..fuzz.subjects import ProgramSubject, Subject
from ..gen.choices import Choices
from ..gen.dice import Dice
from ..gen.space import Space
from ..gen.spreading import spread
from ..judge.settings import Settings
from ..problem.groups import FULL, GROUPS, LARGE, Group
from ..problem.parts import Part
from ..selection.candidates import repriced
from ..shrink.flaky import failed_runs
from ..submissions.solution import Solution
from ..workers.starting import open_pool
from .draft import SetDraft
from .ingredients import CaseRun

_FILES = 400
"""The files of a search in one group, about 11,000 cases. That is twice what rare slips need."""
_SEARCH_S = 60
"""A slow solution's search in one group ends after this time."""
_CONFIRMATIONS = 3
"""The runs that a spread of a case must fail, since a program may fail in only some."""
_TRIES_OF_A_COPY = 12
"""The runs of a repriced copy. One that fails in every third run is passed over once in 130."""
_SPREADS = 8
"""The spreads of a found case that are tried, before it is taken as small as it is."""


class Hunt:
    """Looks for one solution's failures group by group, and shapes a case for each part."""

    def __init__(self, subject: Subject, options: SearchOptions, parts: Sequence[Part]) -> None:
        self._subject, self._options, self._parts = subject, options, parts
        self._failures: list[CaseRun] = []
        self.cases: dict[Part, CaseRun] = {}
        self.tried_in_vain: dict[Group, int] = {}
        """For each group in which it found nothing, the number of cases."""
        self.without_own_form: list[Part] = []
        """The hidden parts for which it has only a case that a public part gets."""

    def run(self, share: Callable[[], int]) -> None:
        groups = {part.group for part in self._parts}
        for group in GROUPS:
            if group in groups and self._failure_in(group) is None:
                self._search(group, share)
        for part in self._parts:  # a case from a wide group may well have shrunk into a narrow one
            cases = self._failure_in(part.group)
            if cases:
                self.tried_in_vain.pop(part.group, None)
                self.shape(cases, part)

    def _space_of(self, group: Group) -> Space:
        return self._options.space._replace(group=group)

    def _failure_in(self, group: Group) -> CaseRun | None:
        for cases in self._failures:
            if all(map(self._space_of(group).holds, cases)):
                return cases
        return None

    def _search(self, group: Group, share: Callable[[], int]) -> None:
        space = self._space_of(group)
        search = Search(self._subject, self._options._replace(space=space))
        replay = replay_of(space, None, self._options.limit_s).files
        draws = schedule(space, replay, lambda other: other == group)
        search.run(islice(draws, _FILES), share=share)
        self.tried_in_vain[group] = search.coverage.cases
        self._failures += [finding.cases for finding in search.findings()]

    def shape(self, cases: CaseRun, part: Part) -> None:
        """Give the part a failing form of the cases. Public parts must come before hidden ones."""
        form = self._failing_form(cases, part)
        public = [taken for other, taken in self.cases.items() if not other.hidden]
        if part.hidden and form in public:
            self.without_own_form.append(part)
        else:
            self.cases[part] = form

    def _failing_form(self, cases: CaseRun, part: Part) -> CaseRun:
        """Return a spread that fails in every run, or else a repriced copy that fails in some run.

        The found case itself is the last resort.
        """
        runner, limit_s = self._subject.run, self._options.limit_s
        for form in self._spreads(cases, part):
            if all(failed_runs(_CONFIRMATIONS, runner, form, limit_s)):
                return form
        copy = *cases[:-1], repriced(cases[-1], 2 * part.group.number + part.hidden)
        is_allowed = self._space_of(part.group).holds(copy[-1])
        if is_allowed and any(failed_runs(_TRIES_OF_A_COPY, runner, copy, limit_s)):
            return copy
        return cases

    def _spreads(self, cases: CaseRun, part: Part) -> Iterator[CaseRun]:
        """Make large forms, which a slow method cannot pass, and unlike those of other parts."""
        dice, group = Dice(self._options.seed, "found", part.name), part.group
        for _ in range(_SPREADS):
            few = [2 * (len(cases[-1].stocks) + dice.between(0, 2)) + part.hidden]
            how = Choices(total=None if group in LARGE else few).spread(dice, group)
            yield *cases[:-1], spread(dice, cases[-1], group, how)


def hunt(
    draft: SetDraft,
    wanted: Sequence[tuple[Solution, Sequence[Part]]],
    settings: Settings,
    jobs: int | None,
    progress: Callable[[int, int], None],
) -> list[Hunt]:
    """Search for cases that take these parts from these solutions."""
    space = Space(FULL, draft.ingredients.recipe.max_answer_bits)
    options = SearchOptions(space, settings.time_s, draft.seed, _SEARCH_S, explains=False)
    with open_pool(jobs) as pool:
        running: list[Job[Hunt]] = []
        for solution, parts in wanted:
            subject = ProgramSubject(solution, settings, pool, checks=False)
            running.append(Job(subject, Hunt(subject, options, parts)))
        cut_short = drive(
            running,
            lambda job, share: job.examiner.run(share),
            pool.size,
            tick=lambda _, done: progress(done, len(running)),
        )
    if cut_short is not None:
        raise KeyboardInterrupt
    return [job.examiner for job in running]
