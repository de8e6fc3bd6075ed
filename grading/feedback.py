"""From a grade to its reasons: the bugs behind the parts that a solution lost.

Nothing is searched for. Each failed file is a failure already, which is shrunk within its group.
Files of narrow groups come first, since their cases are valid in the wider groups too, and a bug
that several files show is then told once.

This is the staff's view: a bug whose example would give a hidden file away is kept, and marked.
`student_view.py` makes from it what a page may show.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace

from ..diagnosis.growth import Growth, growths_of
from ..fuzz.bugs import is_same_bug, shows_bug
from ..fuzz.finding import Finding
from ..fuzz.investigating import findings_from, shrunk_finding, with_clues, with_hint
from ..fuzz.jobs import Job, drive
from ..fuzz.subjects import CHECKED_LIMIT_S, ProgramSubject, Subject
from ..gen.space import Space
from ..judge.failure import Failure, Inquiry, Way, failures_in, run_cases
from ..judge.journal import Journal
from ..judge.judging import FileResult, Report, Test
from ..judge.prepared_solution import Obstacle
from ..judge.run_result import Verdict
from ..judge.settings import Settings
from ..problem.case import Mineral, need_of
from ..problem.groups import SHOP
from ..problem.parts import Part
from ..shrink.refit import refits
from ..shrink.shrinker import size_of
from ..shrink.trials import Trials
from ..validate.reading import parse
from ..workers.pool import Pool
from .nameless import Nameless
from .secrecy import gives_away, is_public

_SHRINKS_PER_FILE = 3
"""The most failures of one file that are shrunk. A fourth bug can wait until these are fixed."""
_ALWAYS = 3
"""If this many of the smallest cases all crash alike, the others are not run apart."""
_BEHIND_A_CRASH_EFFORT = 200_000
_BEHIND_A_CRASH_S = 20
"""What may be spent on running a file's cases apart, to see what a crash has hidden."""


@dataclass
class Bug:
    finding: Finding
    parts: list[Part]
    """The lost parts in whose files it shows. The finding's input is valid in each."""
    is_secret: bool
    """Its input is still too like a hidden case to be shown to a student."""

    @property
    def points(self) -> int:
        return sum(part.points for part in self.parts)


@dataclass
class Feedback:
    bugs: list[Bug] = field(default_factory=list[Bug])
    """The costliest first."""
    slow_parts: list[Part] = field(default_factory=list[Part])
    """Those that were lost to time, though no case hangs."""
    start_s: float = 0
    growths: list[Growth] = field(default_factory=list[Growth])
    fault: Obstacle | None = None
    """What went wrong on this machine, if the examination could not be finished."""


class Review:
    """Takes a judged solution, and works out its `feedback`, which is whole once `run` returns."""

    def __init__(
        self, subject: Subject, report: Report, tests: Sequence[Test], whole: Inquiry
    ) -> None:
        """`whole` has the set's time limit and its bound on the answers."""
        self._subject, self._report, self._whole = subject, report, whole
        self._tests = {test.name: test for test in tests}
        self.feedback = Feedback()

    def run(self) -> None:
        feedback, limit_s = self.feedback, self._whole.time_s
        start_s = self._subject.start_s(limit_s)[0]
        self._whole = self._whole._replace(start_s=start_s)
        # That was one run, perhaps in a busy moment. No start takes longer than a whole file did.
        answered = [
            result.run.time_s
            for result in self._report.files
            if result.verdict == Verdict.ACCEPTED or result.is_close_call
        ]
        feedback.start_s = min([start_s, *answered])
        public_failures: list[Failure] = []
        for result in self._failures_to_examine():
            test = self._tests[result.file]
            failures = failures_in(parse(test.text()), test.answers, result.run)
            if result.is_close_call:  # it has ended, and rightly, so it does not hang
                self._note_as_slow(test.part)
            elif failures[0].is_timeout:
                self._timeout(failures[0], test.part)
            else:
                self._wrong(self._apart(failures, test.part), test.part)
                if is_public(test.part):
                    public_failures += failures
        for bug in feedback.bugs:
            self._add_clues(bug, public_failures)
        bugs, feedback.bugs = feedback.bugs, []
        for bug in bugs:  # the clues may show that two are one
            self._merge(bug)
        feedback.bugs.sort(key=lambda bug: -bug.points)
        if feedback.slow_parts and feedback.start_s < limit_s:
            feedback.growths = growths_of(self._inquiry(feedback.slow_parts[0]))

    def _add_clues(self, bug: Bug, public_failures: Sequence[Failure]) -> None:
        """A clue must hold on the public files. No hidden case may lend it a number."""
        inquiry = self._inquiry(bug.parts[-1])
        others: list[Finding] = []
        for other in self.feedback.bugs:
            if other is not bug and not other.is_secret:
                others.append(other.finding)
        bug.finding = with_clues(bug.finding, inquiry, others, public_failures)

    def _failures_to_examine(self) -> list[FileResult]:
        """Return the files that cost points, or else all that failed, narrow groups first."""
        failures = self._report.failures
        scored = [result for result in failures if self._tests[result.file].part.points]
        return sorted(
            scored or failures, key=lambda result: self._tests[result.file].part.group.number
        )

    def _inquiry(self, part: Part) -> Inquiry:
        return self._whole._replace(space=self._whole.space._replace(group=part.group))

    def _note_as_slow(self, part: Part) -> None:
        if part not in self.feedback.slow_parts:
            self.feedback.slow_parts.append(part)

    def _timeout(self, failure: Failure, part: Part) -> None:
        """Tell a hang from slowness. That takes a few whole limits, so not every file gets it."""
        feedback = self.feedback
        for bug in feedback.bugs:
            if bug.finding.failure.is_timeout and bug.parts[-1].group == part.group:
                self._merge(replace(bug, parts=[part]))
                return
        is_slow = bool(feedback.slow_parts) or feedback.start_s >= self._whole.time_s
        if is_slow or not any(map(fails_visibly, self._examine(failure, part))):
            self._note_as_slow(part)

    def _apart(self, failures: list[Failure], part: Part) -> Iterator[Failure]:
        """Yield the failures of a file, the smallest cases first.

        A crash hides how the other cases go, so they are then run apart. Each way is kept once.
        """
        first = failures[0]
        if first.at is not None:
            yield from sorted(failures, key=lambda failure: size_of(failure.suspects))
            return
        inquiry, ways = self._inquiry(part), set[Way]()
        trials = Trials(inquiry, _BEHIND_A_CRASH_EFFORT, _BEHIND_A_CRASH_S)
        seen: list[Way | None] = []
        for case, way in trials.outcomes(sorted(first.cases, key=lambda case: len(case.stocks)), 1):
            seen.append(way)
            if seen == [first.way] * _ALWAYS and first.way in ways:
                break
            if way is None or way in ways:
                continue
            for alone in run_cases(inquiry.runner, [case], inquiry.time_s):
                if not alone.is_timeout:
                    ways.add(alone.way)
                    yield alone
        if first.way not in ways:  # it needs several cases in one file
            yield first

    def _wrong(self, failures: Iterator[Failure], part: Part) -> None:
        """Shrink failures that look alike once, unless a hint shows that they differ."""
        shrinks, unexplained = 0, set[Way]()
        for failure in failures:
            known = [bug for bug in self.feedback.bugs if _shows(bug, failure, part)]
            if known:
                self._merge(replace(known[0], parts=[part]))
            elif failure.way.direction not in unexplained and shrinks < _SHRINKS_PER_FILE:
                shrinks += 1
                if not any(finding.hint for finding in self._examine(failure, part)):
                    unexplained.add(failure.way.direction)

    def _examine(self, failure: Failure, part: Part) -> list[Finding]:
        """Shrink a failure, and add what comes of it to the bugs."""
        inquiry = self._inquiry(part)
        if is_public(part):
            findings = _shrunk(failure, inquiry, self._subject)
        else:
            nameless = Nameless(self._subject)
            blind = inquiry._replace(runner=nameless.run)
            findings = _shrunk(nameless.without_name(failure), blind, nameless)
            findings = [nameless.with_name(finding) for finding in findings]
        examined: list[Finding] = []
        for finding in findings:
            if part.group in SHOP:
                finding = self._without_a_shop(finding, inquiry)
            alike = [bug for bug in self.feedback.bugs if bug.finding.cases == finding.cases]
            finding = alike[0].finding if alike else with_hint(finding, inquiry)
            is_secret = not is_public(part) and gives_away(finding.cases, failure.cases)
            self._merge(Bug(finding, [part], is_secret))
            examined.append(finding)
        return examined

    def _without_a_shop(self, finding: Finding, inquiry: Inquiry) -> Finding:
        """If the bug is in the hauling, it shows with the shop sold out, as in the other groups."""
        case = finding.cases[0]
        is_plain = finding.way.is_miscalculation and not (finding.is_flaky or finding.cause.reason)
        if not is_plain or len(finding.cases) > 1 or len(finding.groups) > 1:
            return finding
        with_needs = tuple(Mineral(need_of(mineral), 0, 0) for mineral in case.minerals)
        with_demands = tuple(Mineral(mineral.demand, 0, 0) for mineral in case.minerals)
        sold_out = [
            *refits(replace(case, minerals=with_needs)),
            *refits(replace(case, minerals=with_demands)),
        ]
        failures = run_cases(inquiry.runner, sold_out, inquiry.time_s)
        alike = [failure for failure in failures if failure.way.direction == finding.way.direction]
        found = shrunk_finding(alike[0], inquiry) if alike else None
        if found and not found.is_flaky and found.mines <= finding.mines:
            return replace(found, original_mines=finding.original_mines)
        return finding

    def _merge(self, new: Bug) -> None:
        """Add a bug. One that is known is shown once, on an input valid in all its parts."""
        for old in self.feedback.bugs:
            if not is_same_bug(old.finding, new.finding):
                continue
            parts = list(dict.fromkeys([*old.parts, *new.parts]))
            fitting = [bug for bug in (old, new) if _is_valid_in(bug.finding, parts)]
            if fitting:
                best = min(fitting, key=_rank_as_an_example)
                old.finding, old.is_secret, old.parts = best.finding, best.is_secret, parts
                return
        self.feedback.bugs.append(new)


def _shrunk(failure: Failure, inquiry: Inquiry, subject: Subject) -> list[Finding]:
    """Shrink a failure, if possible to an example that fails without the checked build too."""
    findings = findings_from(failure, inquiry, subject)
    if not findings or any(map(fails_visibly, findings)):
        return findings
    visible = shrunk_finding(failure, inquiry)
    if visible is None:
        return findings
    cause = subject.cause_of(visible.failure, CHECKED_LIMIT_S)
    return [replace(visible, cause=cause if cause.location or cause.reason else visible.cause)]


def fails_visibly(finding: Finding) -> bool:
    """Tell whether the usual build goes wrong on the example, and not only the checked one."""
    return finding.verdict != Verdict.UNDEFINED


def _is_valid_in(finding: Finding, parts: Sequence[Part]) -> bool:
    return all(part.group in finding.groups for part in parts)


def _rank_as_an_example(bug: Bug) -> tuple[object, ...]:
    """Rank first what may be shown, then what visibly fails, and then what is small."""
    return bug.is_secret, not fails_visibly(bug.finding), size_of(bug.finding.cases)


def _shows(bug: Bug, failure: Failure, part: Part) -> bool:
    return part.group in bug.finding.groups and shows_bug(bug.finding, failure)


def feedback_for(
    reports: Sequence[Report],
    tests: Sequence[Test],
    settings: Settings,
    space: Space,
    checks: bool,
    pool: Pool,
    journal: Journal,
    progress: Callable[[int, int], None],
) -> dict[str, Feedback]:
    """Return each solution's feedback, by its name. It is empty for one that failed no file."""
    jobs: dict[str, Job[Review]] = {}
    for report in reports:
        if report.failures:
            subject = ProgramSubject(report.solution, settings, pool, checks=checks)
            whole = Inquiry(subject.run, space, settings.time_s)
            jobs[report.solution.name] = Job(subject, Review(subject, report, tests, whole))

    def work(job: Job[Review], _: object) -> None:
        key = "feedback", *job.key, *(test.digest for test in tests)
        if recalled := journal.get(Feedback, *key):
            job.examiner.feedback = recalled
        else:
            job.examiner.run()
            journal.put(job.examiner.feedback, *key)

    def tick(_busy: object, done: int) -> None:
        progress(done, len(jobs))

    interrupted = drive(list(jobs.values()), work, pool.size, tick=tick)
    if interrupted is not None:
        raise KeyboardInterrupt
    feedback = {report.solution.name: Feedback() for report in reports}
    for name, job in jobs.items():
        feedback[name] = replace(job.examiner.feedback, fault=job.obstacle)
    return feedback
