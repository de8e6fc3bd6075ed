"""Trying solutions on a draft: whether each earns what it must, and hardening the set if not."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from ..judge.journal import Journal
from ..judge.judging import FileResult, Report, Test, judge
from ..judge.prepared_solution import prepare
from ..judge.run_result import Verdict
from ..judge.sandbox import TOOLKIT
from ..judge.settings import Settings
from ..problem.errors import Error
from ..problem.groups import Group
from ..problem.parts import SAMPLE, Part
from ..submissions.archives import is_archive
from ..submissions.classes import load_class
from ..submissions.faults import Review
from ..submissions.named import load_solutions
from ..submissions.solution import Solution
from ..workers.starting import open_pool
from .draft import SetDraft
from .expected import Expected
from .hardening import hunt
from .ingredients import CaseRun
from .manifest import Failures
from .snapshot import snapshot_of

SAFE_MARGIN = 2
"""A judge's machine may well be twice as slow or as fast as the setter's."""
_ROUNDS = 3
"""A case that fails alone may pass among the others of its file, so all are judged again."""


@dataclass(kw_only=True)
class Tried:
    """One solution, and how it fared on the set."""

    solution: Solution
    expected: Expected | None
    """What the recipe says of it, if it is in the recipe."""
    is_against: bool = False
    """`--against` names it."""
    report: Report | None = None
    results: dict[Part, list[FileResult]] = field(default_factory=dict[Part, list[FileResult]])
    """For the sample and each part with files. It is empty if the solution could not be built."""
    added: list[tuple[Part, CaseRun]] = field(default_factory=list[tuple[Part, CaseRun]])
    tried_in_vain: dict[Group, int] = field(default_factory=dict[Group, int])
    without_own_form: list[Part] = field(default_factory=list[Part])
    with_more_time: dict[str, FileResult] = field(default_factory=dict[str, FileResult])
    """The files on which it timed out, run again with `SAFE_MARGIN` times the limit."""
    needs_flags: bool = False
    """It builds only with the flags of this call, which no judge will pass."""

    def must_earn(self, part: Part) -> bool:
        return self.expected is not None and self.expected.must_earn(part)

    @property
    def earned(self) -> list[Part]:
        return [
            part
            for part, results in self.results.items()
            if part != SAMPLE and all(result.verdict == Verdict.ACCEPTED for result in results)
        ]

    @property
    def broken_on_the_sample(self) -> FileResult | None:
        """Its run on the sample, if that did not even end with some answer."""
        for result in self.results.get(SAMPLE, ()):
            if result.verdict not in (Verdict.ACCEPTED, Verdict.WRONG_ANSWER):
                return result
        return None

    @property
    def does_not_run(self) -> bool:
        """Nothing shows that it works at all, so the parts that it loses prove nothing."""
        return not self.results or (self.broken_on_the_sample is not None and not self.earned)

    @property
    def is_as_expected(self) -> bool:
        if self.expected is None:
            return True
        wanted = [part for part in self.results if part != SAMPLE and self.must_earn(part)]
        return not self.does_not_run and self.earned == wanted


def solutions_against(
    names: Sequence[str], settings: Settings, warn: Callable[[str], None]
) -> list[Solution]:
    """Load what `--against` names. An archive may be one submission, or those of a whole class."""
    secrets = [TOOLKIT, *settings.secrets]
    archives = [name for name in names if is_archive(name) and Path(name).is_file()]
    others = [name for name in names if name not in archives]
    solutions = load_solutions(others, secrets=secrets, sandbox=settings.sandbox, tell=warn)
    for name in archives:
        solutions += load_class(Path(name), secrets, warn)
    return solutions


class Trial:
    """The recipe's solutions, and those that the set is to be hardened against, on a draft."""

    def __init__(
        self,
        draft: SetDraft,
        against: Sequence[Solution],
        settings: Settings,
        jobs: int | None,
        progress: Callable[[int, int], None],
    ) -> None:
        self._draft, self._settings, self._jobs, self._progress = draft, settings, jobs, progress
        self.tried = [
            Tried(solution=expected.solution, expected=expected)
            for expected in draft.ingredients.solutions
        ]
        for solution in against:
            same = [tried for tried in self.tried if _is_same(tried.solution, solution)]
            if not same:
                same.append(Tried(solution=solution, expected=None))
                self.tried.append(same[0])
            same[0].is_against = True
        self._judge_all()
        for tried in self.tried:
            _require_one_program(tried)
            if tried.expected and tried.results and (settings.flags or settings.added_flags):
                usual = replace(settings, flags={}, added_flags={}, flag_paths=())
                tried.needs_flags = prepare(usual, _as_judged(tried)).obstacle is not None

    def _judged(
        self, solutions: Sequence[Solution], tests: Sequence[Test], settings: Settings
    ) -> list[Report]:
        journal = Journal("build", settings.run_id, str(settings.time_s))
        with open_pool(self._jobs) as pool:
            try:
                return judge(solutions, tests, settings, pool, journal, self._progress)
            finally:
                journal.discard()

    def _judge_all(self) -> None:
        with snapshot_of(self._draft.folder, lambda _: None) as tests:
            reports = self._judged([tried.solution for tried in self.tried], tests, self._settings)
        part_of_file = {plan.stem: plan.part for plan in self._draft.files}
        for tried, report in zip(self.tried, reports, strict=True):
            tried.report = report
            tried.results = {}
            for result in report.files:
                tried.results.setdefault(part_of_file[result.file], []).append(result)

    def harden(self) -> None:
        """Add cases to the draft until no solution keeps a part that it should lose."""
        for _ in range(_ROUNDS):
            keepers = [tried for tried in self.tried if self._parts_to_take(tried)]
            if not keepers:
                return
            wanted = [(_as_judged(tried), self._parts_to_take(tried)) for tried in keepers]
            hunts = hunt(self._draft, wanted, self._settings, self._jobs, self._progress)
            ingredients = self._draft.ingredients
            for tried, done in zip(keepers, hunts, strict=True):
                tried.tried_in_vain.update(done.tried_in_vain)
                tried.without_own_form += done.without_own_form
                for part, cases in done.cases.items():
                    ingredients = ingredients.with_found(part.name, cases)
                    tried.added.append((part, cases))
            if ingredients == self._draft.ingredients:
                return
            self._draft.revise(ingredients)
            self._judge_all()

    def _parts_to_take(self, tried: Tried) -> list[Part]:
        parts: list[Part] = []
        for part in tried.earned:
            # A part without generated files is as the setter gave it, unless they ask otherwise.
            may_grow = tried.is_against or self._draft.ingredients.recipe.files_of(part.name) > 0
            is_hopeless = part.group in tried.tried_in_vain or part in tried.without_own_form
            if may_grow and not is_hopeless and not tried.must_earn(part):
                parts.append(part)
        return parts

    def time_the_slow(self) -> None:
        """Run the files that timed out again with more time, to learn how far over they are."""
        settings = replace(self._settings, time_s=SAFE_MARGIN * self._settings.time_s)
        for tried in self.tried:
            if tried.expected is None or tried.report is None or tried.does_not_run:
                continue
            failures = tried.report.failures
            slow = {result.file for result in failures if result.verdict == Verdict.TIME_LIMIT}
            if slow:
                with snapshot_of(self._draft.folder, lambda _: None) as tests:
                    again = [test for test in tests if test.name in slow]
                    (report,) = self._judged([_as_judged(tried)], again, settings)
                tried.with_more_time = {result.file: result for result in report.files}

    def solutions(self) -> list[Expected]:
        """Return the recipe's solutions as they were run: only that tells a folder's program."""
        return [
            Expected(_as_judged(tried), tried.expected.earns)
            for tried in self.tried
            if tried.expected
        ]

    def failures(self) -> dict[str, Failures]:
        failures: dict[str, Failures] = {}
        for tried in self.tried:
            if tried.expected and tried.report and tried.results and not tried.needs_flags:
                own = {result.file: result.verdict.value for result in tried.report.failures}
                failures[tried.solution.name] = own
        return failures


def _as_judged(tried: Tried) -> Solution:
    return tried.report.solution if tried.report else tried.solution


def _is_same(one: Solution, other: Solution) -> bool:
    return one.name == other.name or (bool(one.files) and one.digest == other.digest)


def _require_one_program(tried: Tried) -> None:
    """Stop where we could not run a solution, or had to choose between several programs."""
    assert tried.report
    name, obstacle = tried.solution.name, tried.report.obstacle
    if tried.expected is None and tried.solution.student:
        return  # the report tells of it, and one student's mistake does not stop a whole class
    if obstacle and (tried.report.score is None or tried.expected is None):
        raise Error(f"{name} cannot be run: {obstacle.summary}")
    if len(tried.solution.candidates) > 1:
        for note in tried.report.notes:
            if note.review == Review.ALWAYS:
                raise Error(f"{name} holds several programs; name each by itself. {note.text}")
