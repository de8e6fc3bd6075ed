"""What a student may see of their result. A page is made from this view and from nothing else.

The view holds no secret, so whatever renders it can show all of it. A program chooses what it
prints, which exception it raises and which module it asks for, and it can put its input into any of
those. So nothing that it said during the judging is in the view, not even on a public file. Its own
text comes only from runs on the examples that the view holds, and of a judged file there is only
the verdict, which is one of six words of ours.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from ..diagnosis.growth import Growth
from ..fuzz.finding import Finding
from ..fuzz.jobs import Outcome
from ..judge.failure import Kind
from ..judge.judging import Report, Test
from ..judge.prepared_solution import Obstacle
from ..judge.run_result import Verdict
from ..problem.case import Case
from ..problem.parts import Part
from ..submissions.solution import Solution
from .feedback import Feedback
from .grades import Grade
from .secrecy import gives_away, is_public


class PartView(NamedTuple):
    part: Part
    verdict: Verdict | None
    """That of its first failed file. None if the program was not run."""
    is_close_call: bool
    """A file of it was answered rightly, but in a time near the limit."""


class PublicFailure(NamedTuple):
    """The first failure on a file that the student has too."""

    file: str
    verdict: Verdict
    case: int | None
    expected: str | None


class BugView(NamedTuple):
    kind: Kind
    parts: Sequence[Part]
    example: Finding | None
    """None if the only example is too like a hidden case."""


class StudentView(NamedTuple):
    solution: Solution
    grade: Grade
    limit_s: float
    parts: Sequence[PartView] = ()
    """Empty, like all that follows, if the grade does not come from this run."""
    obstacle: Obstacle | None = None
    first_failure: PublicFailure | None = None
    bugs: Sequence[BugView] = ()
    slow_parts: Sequence[Part] = ()
    start_s: float = 0
    growths: Sequence[Growth] = ()
    is_cut_short: bool = False
    notes: Sequence[str] = ()


def view_of(
    report: Report, feedback: Feedback, tests: Sequence[Test], grade: Grade, limit_s: float
) -> StudentView:
    if grade.held:
        return StudentView(report.solution, grade, limit_s)
    bugs: list[BugView] = []
    for bug in feedback.bugs:
        example = None if bug.is_secret else without_its_origin(bug.finding)
        bugs.append(BugView(bug.finding.way.kind, bug.parts, example))
    return StudentView(
        solution=report.solution,
        grade=grade,
        limit_s=limit_s,
        parts=_part_views(report, tests),
        obstacle=_shown_obstacle(report.solution, report.obstacle),
        first_failure=_first_public_failure(report, tests),
        bugs=bugs,
        slow_parts=feedback.slow_parts,
        start_s=feedback.start_s,
        growths=feedback.growths,
        is_cut_short=feedback.fault is not None,
        notes=[note.text for note in report.build_notes],
    )


class SearchView(NamedTuple):
    outcome: Outcome
    withheld: int
    """How many findings are left out, as they are too like a hidden case."""


def view_of_search(outcome: Outcome, hidden: Sequence[Case]) -> SearchView:
    """Return what a student may see of a search, which has also replayed these hidden cases."""
    shown: list[Finding] = []
    for finding in outcome.findings:
        if not gives_away(finding.cases, hidden):
            shown.append(without_its_origin(finding))
    withheld = len(outcome.findings) - len(shown)
    obstacle = _shown_obstacle(outcome.solution, outcome.obstacle)
    notes = outcome.solution.notes if withheld else outcome.notes  # advice quotes the findings
    return SearchView(outcome._replace(obstacle=obstacle, findings=shown, notes=notes), withheld)


def without_its_origin(finding: Finding) -> Finding:
    """Drop all that a finding knows of the input that it was shrunk from."""
    return replace(
        finding, original_mines=finding.mines, original_way=finding.way, lowering_error=None
    )


def _shown_obstacle(solution: Solution, obstacle: Obstacle | None) -> Obstacle | None:
    """A fault of the machine can come up on any file, and quote what the program said there."""
    if obstacle is None or obstacle.status == "compile-error" or solution.refusal:
        return obstacle
    return Obstacle(obstacle.status, "")


def _part_views(report: Report, tests: Sequence[Test]) -> list[PartView]:
    results = {result.file: result for result in report.files}
    views: dict[Part, PartView] = {}
    for test in tests:
        if not test.part.points:
            continue
        result, earlier = results.get(test.name), views.get(test.part)
        if result is None:
            views[test.part] = PartView(test.part, None, is_close_call=False)
        elif earlier is None or earlier.verdict == Verdict.ACCEPTED:
            views[test.part] = PartView(test.part, result.verdict, result.is_close_call)
    return list(views.values())


def _first_public_failure(report: Report, tests: Sequence[Test]) -> PublicFailure | None:
    public = {test.name for test in tests if is_public(test.part)}
    for result in report.failures:
        if result.file in public:
            return PublicFailure(result.file, result.verdict, result.case, result.expected)
    return None
