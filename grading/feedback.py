"""From a grade to its reasons: the bugs behind the parts that a solution lost.

Nothing is searched for. Each failed file is a failure already, which is shrunk within its group.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice

from ..diagnosis.growth import Growth, growths_of
from ..diagnosis.hints import explains
from ..fuzz.finding import Finding
from ..fuzz.investigating import findings_from, shrunk_finding, with_clues, with_hint
from ..fuzz.jobs import Job, drive
from ..fuzz.subjects import ProgramSubject, Subject
from ..gen.space import Space
from ..judge.failure import Failure, Inquiry, Way, failures_in, run_cases
from ..judge.journal import Journal
from ..judge.judging import Report, Test
from ..judge.settings import Settings
from ..mistakes.catalogue import BY_NAME
from ..problem.case import SMALL_MINES, Case, Mineral, need_of
from ..problem.groups import SHOP
from ..problem.parts import Part
from ..problem.regions import regions_of
from ..shrink.refit import refits
from ..shrink.shrinker import size_of
from ..shrink.trials import Trials
from ..validate.reading import parse
from ..workers.pool import Pool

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
    is_secret: bool = False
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
        feedback.start_s = self._subject.start_s(limit_s)[0]
        self._whole = self._whole._replace(start_s=feedback.start_s)
        failed = [(self._tests[each.file], each.run) for each in self._report.failures]
        scored = [pair for pair in failed if pair[0].part.points]
        # Narrow groups first: their cases are valid in the wider ones too.
        for test, run in sorted(scored or failed, key=lambda x: x[0].part.group.number):
            cases = parse(test.text())
            failures = failures_in(cases, test.answers, run)
            if failures[0].is_timeout:
                self._timeout(failures[0], test.part)
            else:
                self._wrong(self._apart(failures, test.part), test.part)
        for bug in feedback.bugs:
            others = [other.finding for other in feedback.bugs if other is not bug]
            bug.finding = with_clues(bug.finding, self._inquiry(bug.parts[-1]), others)
        bugs, feedback.bugs = feedback.bugs, []
        for bug in bugs:
            self._merge(bug)
        feedback.bugs.sort(key=lambda bug: -bug.points)
        if feedback.slow_parts and feedback.start_s < limit_s:
            feedback.growths = growths_of(self._inquiry(feedback.slow_parts[0]))

    def _inquiry(self, part: Part) -> Inquiry:
        return self._whole._replace(space=self._whole.space._replace(group=part.group))

    def _timeout(self, failure: Failure, part: Part) -> None:
        """Telling a hang from slowness takes a few whole limits, so not every file gets that."""
        feedback = self.feedback
        for bug in feedback.bugs:
            if bug.finding.failure.is_timeout and bug.parts[-1].group == part.group:
                self._merge(Bug(bug.finding, [part]))
                return
        is_slow = bool(feedback.slow_parts) or feedback.start_s >= self._whole.time_s
        if (is_slow or not self._examine(failure, part)) and part not in feedback.slow_parts:
            feedback.slow_parts.append(part)

    def _apart(self, failures: list[Failure], part: Part) -> Iterator[Failure]:
        """The failures of a file, the smallest cases first.

        A crash hides how the other cases go, so they are then run apart. Each way is kept once.
        """
        first = failures[0]
        if first.at is not None:
            yield from sorted(failures, key=lambda each: size_of(each.suspects))
            return
        inquiry, ways = self._inquiry(part), set[Way]()
        trials = Trials(inquiry, _BEHIND_A_CRASH_EFFORT, _BEHIND_A_CRASH_S)
        seen: list[Way | None] = []
        for case, way in trials.outcomes(sorted(first.cases, key=lambda x: len(x.stocks)), 1):
            seen.append(way)
            if seen == [first.way] * _ALWAYS and first.way in ways:
                break
            if way and way not in ways:
                alone = [
                    x for x in run_cases(inquiry.runner, [case], inquiry.time_s) if not x.is_timeout
                ]
                ways.update(each.way for each in alone)
                yield from alone
        if first.way not in ways:  # it needs several cases in one file
            yield first

    def _wrong(self, failures: Iterator[Failure], part: Part) -> None:
        """Failures that look alike are shrunk once, unless a hint shows that they differ."""
        shrunk: list[tuple[Way, bool]] = []
        for failure in failures:
            if known := next((x for x in self.feedback.bugs if _shows(x, failure, part)), None):
                self._merge(Bug(known.finding, [part]))
            elif (failure.way.direction, False) not in shrunk and len(shrunk) < _SHRINKS_PER_FILE:
                findings = self._examine(failure, part)
                shrunk.append((failure.way.direction, any(each.hint for each in findings)))

    def _examine(self, failure: Failure, part: Part) -> list[Finding]:
        inquiry = self._inquiry(part)
        findings = findings_from(failure, inquiry, self._subject)
        for at, finding in enumerate(findings):
            finding = self._without_a_shop(finding, inquiry) if part.group in SHOP else finding
            alike = (x.finding for x in self.feedback.bugs if x.finding.cases == finding.cases)
            findings[at] = next(alike, None) or with_hint(finding, inquiry)
            is_secret = part.hidden and _resembles(finding.cases, failure.cases)
            self._merge(Bug(findings[at], [part], is_secret))
        return findings

    def _without_a_shop(self, finding: Finding, inquiry: Inquiry) -> Finding:
        """If the bug is in the hauling, it shows with the shop sold out, as in the other groups."""
        case = finding.cases[0]
        is_plain = finding.way.is_miscalculation and not (finding.is_flaky or finding.cause.reason)
        if not is_plain or len(finding.cases) > 1 or len(finding.groups) > 1:
            return finding
        shops = [
            tuple(Mineral(need_of(x), 0, 0) for x in case.minerals),
            tuple(Mineral(x.demand, 0, 0) for x in case.minerals),
        ]
        sold_out = [x for shop in shops for x in refits(replace(case, minerals=shop))]
        failures = run_cases(inquiry.runner, sold_out, inquiry.time_s)
        for alike in islice((x for x in failures if x.way.direction == finding.way.direction), 1):
            found = shrunk_finding(alike, inquiry)
            if found and not found.is_flaky and found.mines <= finding.mines:
                return replace(found, original_mines=finding.original_mines)
        return finding

    def _merge(self, new: Bug) -> None:
        """One bug is shown once, on the simplest input that is valid in all its parts."""
        for old in (bug for bug in self.feedback.bugs if _is_same(bug.finding, new.finding)):
            parts = list(dict.fromkeys([*old.parts, *new.parts]))
            fitting = (x for x in (old, new) if all(y.group in x.finding.groups for y in parts))
            best = min(fitting, key=lambda x: (x.is_secret, size_of(x.finding.cases)), default=None)
            if best:
                is_secret = best.is_secret or (old.is_secret and best.finding is old.finding)
                old.finding, old.is_secret, old.parts = best.finding, is_secret, parts
                return
        self.feedback.bugs.append(new)


def _shows(bug: Bug, failure: Failure, part: Part) -> bool:
    """Whether the failure is this bug's without doubt: by its line, or by its very answer."""
    finding, place = bug.finding, failure.result.location
    if part.group not in finding.groups:
        return False
    if place and (place, failure.way) == (finding.cause.location, finding.way):
        return True
    return finding.hint is not None and explains(BY_NAME[finding.hint], failure)


def _is_same(one: Finding, other: Finding) -> bool:
    if one.cases == other.cases or one.bug == other.bug:
        return True
    if one.way.is_miscalculation != other.way.is_miscalculation or (one.hint and other.hint):
        return False
    return bool(one.boundary and other.boundary and one.boundary.claim == other.boundary.claim)


def _resembles(shrunk: Sequence[Case], hidden: Sequence[Case]) -> bool:
    """Whether a case is still a hidden one, or a large one has kept the regions of one."""
    cores = [regions_of(case)[1:] for case in hidden]
    return any(
        case in hidden or (len(case.stocks) > SMALL_MINES and regions_of(case)[1:] in cores)
        for case in shrunk
    )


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
    """By each solution's name. That of a solution which failed no file is empty."""
    jobs: dict[str, Job[Review]] = {}
    for report in (report for report in reports if report.failures):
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

    if (
        drive([*jobs.values()], work, pool.size, tick=lambda _, x: progress(x, len(jobs)))
        is not None
    ):
        raise KeyboardInterrupt
    names = (report.solution.name for report in reports)
    return {name: jobs[name].examiner.feedback if name in jobs else Feedback() for name in names}
