"""Near misses, boundaries and hints, on solvers that run in this process."""

from math import inf
from types import SimpleNamespace

import pytest

from pretend import Pretend, mistaken
from schneewittchen.corpora.shipped import WITNESSES
from schneewittchen.diagnosis.hints import hint_for
from schneewittchen.fuzz.inprocess import runner_of
from schneewittchen.fuzz.investigating import shrunk_finding, with_clues, with_hint
from schneewittchen.fuzz.sentences import finding_fields
from schneewittchen.fuzz.witnesses import model_runner
from schneewittchen.gen import generate
from schneewittchen.gen.space import Space
from schneewittchen.judge.failure import Inquiry, answer_words, run_cases
from schneewittchen.mistakes.catalogue import BY_NAME
from schneewittchen.problem.groups import FULL, GROUPS
from schneewittchen.problem.text import format_answer
from schneewittchen.solve.cuts import answer_by_cuts
from schneewittchen.validate import parse

pytestmark = pytest.mark.slow


def witness(name):
    return parse((WITNESSES / f"{name}.in").read_text())


def finding_for(runner, cases):
    """As in its JSON."""
    inquiry = Inquiry(runner, Space(FULL), inf)
    finding = shrunk_finding(run_cases(runner, cases, inf)[0], inquiry)
    return SimpleNamespace(**finding_fields(with_clues(with_hint(finding, inquiry), inquiry)))


@pytest.mark.parametrize(
    ("name", "claim"),
    [
        (
            "price-double",
            "the unrounded answer times 2^K, for K nested dangerous mines, is below 2^53",
        ),
        ("price-cast-int32", "the answer is below 2^31"),
        ("no-price-1e9", "the answer is below 10^9"),
        ("dangers-19", "there are fewer than 20 dangerous mines"),
        ("levels-8", "there are fewer than 9 nested dangerous mines"),
        ("tracks-top-down", "every track is listed after the next one on its way to the entry"),
        ("parents-numbered-first", "every track leads to a lower number"),
        ("zero-threshold-safe", "no threshold is 0"),
        ("stock-uint16", "every stock is below 2^16"),
    ],
)
def test_the_boundary_is_the_mistakes_own_and_the_near_miss_passes(name, claim):
    runner = model_runner(BY_NAME[name])
    finding = finding_for(runner, witness(name))
    assert finding.boundary.startswith(f"No failure was seen when {claim}. ")
    assert finding.hint == name
    if finding.near_miss:
        assert run_cases(runner, parse(finding.near_miss, lenient=False), inf) == []
        assert answer_words(parse(finding.near_miss)) != finding.actual


def test_a_near_miss_crosses_a_round_number():
    finding = finding_for(model_runner(BY_NAME["stock-uint16"]), witness("stock-uint16"))
    assert "65535" in finding.near_miss_change and "not 65536" in finding.near_miss_change
    pairs = zip(finding.input.split(), finding.near_miss.split(), strict=True)
    assert sum(ours != theirs for ours, theirs in pairs) == 1


def test_nothing_is_claimed_for_a_solution_that_is_never_right():
    finding = finding_for(runner_of(lambda cases: ["x"] * len(cases)), witness("no-halving"))
    assert (finding.near_miss, finding.boundary, finding.hint) == (None, None, None)


def test_no_boundary_is_claimed_where_a_second_bug_shows():
    def solver(cases):
        answers = map(answer_by_cuts, cases)
        return ["x" if x is None else format_answer(x % 2**31) for x in answers]

    assert finding_for(runner_of(solver), witness("price-cast-int32")).boundary is None


def test_the_cases_of_a_failure_between_cases_pass_alone():
    finding = finding_for(model_runner(BY_NAME["impossible-kept"]), witness("impossible-kept"))
    assert len(parse(finding.input)) == 2 and "a file of its own" in finding.boundary


@pytest.mark.parametrize(
    ("name", "group"),
    [("each-mineral-alone", FULL), ("only-prefixes", GROUPS[3]), ("only-runs", FULL)],
)
def test_a_hint_tells_a_mistake_from_those_that_are_nearly_the_same(name, group):
    runner = model_runner(BY_NAME[name])
    (failure,) = run_cases(runner, witness(name), 1)
    assert hint_for(failure, Inquiry(runner, Space(group), 1)).name == name


def test_a_hint_that_the_boundarys_own_runs_contradict_is_dropped():
    def solver(cases):
        return [format_answer(x and min(x, 3 * 10**9)) for x in map(answer_by_cuts, cases)]

    finding = finding_for(runner_of(solver), witness("price-double-loop"))
    assert finding.hint is None
    assert finding.boundary.startswith("No failure was seen when the answer is below 3 * 10^9")


def test_a_boundary_says_more_than_that_no_mine_is_dangerous():
    finding = finding_for(model_runner(BY_NAME["no-thresholds"]), witness("no-thresholds"))
    assert finding.boundary.startswith("No failure was seen when no threshold holds anything")


def test_output_that_is_no_answer_gets_no_boundary_or_near_miss():
    def solver(cases):
        return [format_answer(answer_by_cuts(x)) + "." * len(x.tracks) for x in cases]

    finding = finding_for(runner_of(solver), witness("no-halving"))
    assert (finding.way, finding.near_miss, finding.boundary) == ("malformed-output", None, None)


def test_a_boundary_tells_the_number_of_mines_from_the_length_of_a_way():
    def solver(cases):
        return [format_answer(answer_by_cuts(x)) if len(x.stocks) < 70 else "9" for x in cases]

    path = generate(1, seed=1, cases=1, mines=80, family="path")
    assert "fewer than 70 mines" in finding_for(runner_of(solver), path).boundary


def test_a_near_miss_does_not_just_take_the_demand_away():
    def solver(cases):
        return [
            format_answer(answer_by_cuts(x)) if not x.minerals[0].demand else "9" for x in cases
        ]

    assert finding_for(runner_of(solver), witness("no-halving")).near_miss is None


def test_a_program_that_answers_only_one_case_gets_no_boundary_and_costs_few_runs():
    subject = Pretend(mistaken("price-cast-int32"))

    def first_only(cases, answers, time_s):
        return subject.run(cases[:1], answers, time_s)

    inquiry = Inquiry(first_only, Space(FULL), inf)
    failure = run_cases(first_only, witness("price-cast-int32"), inf)[0]
    finding = shrunk_finding(failure, inquiry)
    subject.runs = 0
    assert with_clues(finding, inquiry).boundary is None and subject.runs < 50
