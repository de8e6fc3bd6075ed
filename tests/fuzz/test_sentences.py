"""The sentences that are made from a search's typed results."""

from dataclasses import replace

from pretend import Pretend
from schneewittchen.diagnosis.boundary import Boundary, Claim
from schneewittchen.diagnosis.causes import Cause, Reason
from schneewittchen.diagnosis.clues import Clues
from schneewittchen.diagnosis.quantities import ANSWER
from schneewittchen.fuzz.coverage import Coverage, Tally
from schneewittchen.fuzz.finding import finding_of
from schneewittchen.fuzz.jobs import Outcome
from schneewittchen.fuzz.sentences import heading_of, remarks_on
from schneewittchen.gen.space import Space
from schneewittchen.judge.failure import TRIVIAL_CASE, Kind, Way, run_cases
from schneewittchen.problem.groups import FULL
from schneewittchen.report.class_summary import grouped
from schneewittchen.report.outcomes import group_lines, what_was_tried
from schneewittchen.submissions.solution import Solution

FAILURE = run_cases(Pretend(lambda *_: "7").run, [TRIVIAL_CASE] * 2, 1)[0]


def outcome(coverage=None, **changes):
    findings = [replace(finding_of(FAILURE, FAILURE), **changes)] if changes else []
    return Outcome(Solution(name="a"), None, [], coverage or Coverage(), findings, [])


def test_a_class_is_grouped_by_what_is_known_and_not_by_its_words():
    causes = (Cause(Reason.REPORTED, f"index {x} is too large", label="index") for x in (3, 4))
    boundaries = (Boundary(Claim(ANSWER.below, 2**31), count) for count in (40, 50))
    outcomes = [
        *(outcome(cause=x) for x in causes),
        *(outcome(clues=Clues(boundary=x)) for x in boundaries),
    ]
    groups = grouped([*outcomes, outcome(clues=Clues(hint="no-shop")), outcome(clues=Clues())])
    assert [indices for _, indices in groups] == [[0, 1], [2, 3], [4], [5]]
    assert groups[1][0] == "No failure was seen when the answer is below 2^31."


def test_undefined_behaviour_heads_the_limit_that_it_ends_in():
    failure = FAILURE._replace(way=Way(Kind.MEMORY_LIMIT))
    (finding,) = outcome(failure=failure, cause=Cause(is_undefined=True)).findings
    assert heading_of(finding) == "undefined behaviour, which ends in: memory limit"


def test_a_failure_says_that_it_needs_two_cases_or_comes_and_goes():
    assert "needs 2 cases in one file" in remarks_on(outcome(clues=Clues()).findings[0])[0]
    (flaky,) = remarks_on(outcome(failed_runs=5).findings[0])
    assert "comes and goes: on this input it showed in 5 of 12" in flaky


def test_each_group_gets_a_line_with_its_cases():
    slow = Tally(7, 9, is_too_slow=True)
    tallies = [Tally(300, 1000), Tally(90, has_failed=True), Tally(5), slow, slow]
    searched = outcome(Coverage(slow_files=2, tallies=tallies))
    assert group_lines(searched, Space(FULL)) == [
        "Group 1 (path): passed 300 cases, large ones among them",
        "Group 2 (single-danger): failed on a case that is not shown; "
        "`--group 2` looks for one there",
        "Group 3 (small): untested; 5 cases were too few or too small to tell",
        "Groups 4 and 5: too slow",
    ]
    assert "On 2 files it was too slow" in what_was_tried(searched, Space(FULL), 1)


def test_five_equal_groups_share_a_line():
    searched = outcome(Coverage(tallies=[Tally(100 * number, 1000) for number in range(1, 6)]))
    assert group_lines(searched, Space(FULL)) == [
        "Groups 1 to 5: passed 100 to 500 cases each, large ones among them"
    ]


def test_no_group_passes_while_one_within_it_or_a_known_failure_is_untested():
    tallies = [Tally(300, 1000), Tally(300, 1000, awaits_relatives=True), Tally(300, 30)]
    searched = outcome(Coverage(tallies=[*tallies, Tally(900, 1000), Tally(1200, 1000)]))
    assert group_lines(searched, Space(FULL))[1:] == [
        "Group 2 (single-danger): untested; too few cases like the failing one were tried there",
        "Groups 4 and 5: untested; a narrower group, whose cases count here too, is untested",
    ]
