"""The sentences that are made from a search's typed results."""

from dataclasses import replace

from pretend import Pretend
from schneewittchen.diagnosis.boundary import Boundary, Claim
from schneewittchen.diagnosis.causes import Cause, Reason
from schneewittchen.fuzz.coverage import Coverage, Tally
from schneewittchen.fuzz.finding import finding_of
from schneewittchen.fuzz.jobs import Outcome
from schneewittchen.gen.space import Space
from schneewittchen.judge.failure import TRIVIAL_CASE, Kind, Way, run_cases
from schneewittchen.problem.groups import FULL
from schneewittchen.report.class_summary import grouped
from schneewittchen.report.findings import heading_of, remarks_on
from schneewittchen.report.outcomes import group_lines, what_was_tried
from schneewittchen.submissions.solution import Solution

FAILURE = run_cases(Pretend(lambda *_: "7").run, [TRIVIAL_CASE] * 2, 1)[0]


def outcome(coverage=None, **changes):
    findings = [replace(finding_of(FAILURE, FAILURE), **changes)] if changes else []
    return Outcome(Solution(name="a"), None, [], coverage or Coverage(), findings, [])


def test_a_class_is_grouped_by_what_is_known_and_not_by_its_words():
    causes = (Cause(Reason.REPORTED, f"index {x} is too large", label="index") for x in (3, 4))
    boundaries = (Boundary(Claim("quantity", 0, 2**31), count) for count in (40, 50))
    outcomes = [*(outcome(cause=x) for x in causes), *(outcome(boundary=x) for x in boundaries)]
    groups = grouped([*outcomes, outcome(hint="no-shop"), outcome(hint=None)])
    assert [indices for _, indices in groups] == [[0, 1], [2, 3], [4], [5]]
    assert groups[1][0] == "Right whenever the answer is below 2^31."


def test_undefined_behaviour_heads_the_limit_that_it_ends_in():
    failure = FAILURE._replace(way=Way(Kind.MEMORY_LIMIT))
    (finding,) = outcome(failure=failure, cause=Cause(is_undefined=True)).findings
    assert heading_of(finding) == "undefined behaviour, which ends in: memory limit"


def test_a_failure_says_that_it_needs_two_cases_or_comes_and_goes():
    assert "needs 2 cases in one file" in remarks_on(outcome(hint=None).findings[0])[0]
    (flaky,) = remarks_on(outcome(failed_runs=5).findings[0])
    assert "comes and goes: on this input it showed in 5 of 12" in flaky


def test_each_group_gets_a_line_with_its_cases():
    tallies = [
        Tally(300, 1000),
        Tally(90, has_failed=True),
        Tally(5),
        *[Tally(7, 9, False, True)] * 2,
    ]
    searched = outcome(Coverage(slow_files=2, tallies=tallies))
    assert [line.partition(": ")[2] for line in group_lines(searched, Space(FULL))][:4] == [
        "passed all 300 cases, of up to 1,000 mines",
        "failed, within 90 cases; `--group 2` shows one",
        "untested; its 5 cases were too few or too small to tell",
        "too slow, within 7 cases",
    ]
    assert "On 2 files it was too slow" in what_was_tried(searched, Space(FULL), 1)
