import statistics
from math import inf

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from harness import (
    is_napkin,
)
from schneewittchen.fuzz.inprocess import runner_of
from schneewittchen.fuzz.witnesses import model_runner, shrunk_failures
from schneewittchen.gen import generate
from schneewittchen.gen.space import Space
from schneewittchen.judge.failure import Inquiry, run_cases
from schneewittchen.mistakes.catalogue import BY_NAME, CATALOGUE
from schneewittchen.mistakes.mistake import is_caught
from schneewittchen.problem import format_cases
from schneewittchen.problem.case import dangerous_mines
from schneewittchen.problem.groups import GROUPS, groups_fitting
from schneewittchen.problem.regions import regions_of
from schneewittchen.problem.text import format_answer
from schneewittchen.shrink import lowering, shrinker
from schneewittchen.shrink.lowering import lower
from schneewittchen.shrink.passes import PASSES, TRADES
from schneewittchen.shrink.refit import refits
from schneewittchen.shrink.shrinker import Shrinker, size_of
from schneewittchen.solve.cuts import answer_by_cuts
from schneewittchen.solve.facts import Facts
from schneewittchen.validate import diagnose, parse


@pytest.mark.parametrize("group", [1, 2, 3, 5])
def test_every_smaller_form_is_valid_and_stays_in_its_groups(group):
    for case in generate(group, seed=2, cases=8, mines=24):
        for form in [*(form for reduce in PASSES for form in reduce(case)), *refits(case)]:
            assert parse(format_cases([form]), lenient=False) == [form]
            assert set(groups_fitting([form])) >= set(groups_fitting([case]))


def test_hypothesis_alone_shrinks_a_failure_at_the_limit():
    mistake = BY_NAME["threshold-plus-one"]
    failing = parse("1\n4 1\n-1 3000\n-1 77\n4001 0\n-1 9000\n1 0\n2 1\n3 2\n5078 0 0\n")

    def fails(form):
        caught = is_caught(mistake, Facts(form[0]))
        failing.extend(form if caught else ())
        return caught

    lower(failing[:1], fails, lambda: True)
    assert failing[1] == failing[0]
    assert is_napkin(failing[-1], 3)


@pytest.mark.slow
@settings(max_examples=12)
@given(st.sampled_from(GROUPS), st.integers(), st.sampled_from(CATALOGUE[:60]))
def test_a_shrunk_failure_is_valid_fails_in_the_same_way_and_is_no_larger(group, seed, mistake):
    runner, space = model_runner(mistake), Space(group, answer_bits=40)
    cases = generate(group.number, seed=seed, mines=12, max_answer_bits=40)
    assume(failures := run_cases(runner, cases, inf))
    small = shrinker.shrunk(failures[0], Inquiry(runner, space, inf))
    assert diagnose(format_cases(small.cases), group=group.number) == []
    assert all(map(space.holds, small.cases)) and size_of(small.cases) <= size_of(cases)
    assert failures[0].way in [each.way for each in run_cases(runner, small.cases, inf)]


@pytest.mark.slow
def test_the_median_shrunk_case_has_at_most_three_mines():
    shrunk = [next(shrunk_failures(mistake, 5)).cases for mistake in CATALOGUE[3:50:11]]
    assert statistics.median(max(len(case.thresholds) for case in cases) for cases in shrunk) <= 3


@pytest.mark.slow
@pytest.mark.parametrize("name", ["each-mineral-alone", "threshold-plus-one"])
def test_a_tight_failure_of_1000_mines_fits_a_napkin(name):
    drawn = generate(4, seed=3, cases=8, family="all-minerals", mines=1000, minerals=5)
    assert is_napkin(shrunk(lambda case: is_caught(BY_NAME[name], Facts(case)), drawn), 4)


def test_an_error_that_adds_up_over_two_mines_shrinks_to_one():
    two = parse("1\n5 1\n-1 0\n0 0\n0 0\n-1 1\n-1 1\n1 0\n2 0\n3 1\n4 2\n1 0 0\n")
    runner = model_runner(BY_NAME["threshold-plus-one"])
    shrinking = Shrinker(run_cases(runner, two, 1)[0], Inquiry(runner, Space(GROUPS[1]), 1))
    shrinking.shrink()
    assert is_napkin(shrinking.best.cases[0], 3)


def test_every_trade_is_valid():
    for case in generate(5, seed=2, cases=12, mines=40):
        for form in (form for trade in TRADES for form in trade(case)):
            assert parse(format_cases([form]), lenient=False) == [form]


def shrunk(breaks, cases, **options):
    """With a solver that is wrong wherever `breaks` holds."""
    runner = runner_of(
        lambda file: ["x" if breaks(x) else format_answer(answer_by_cuts(x)) for x in file]
    )
    failing = [next(filter(breaks, cases))]
    shrinking = Shrinker(
        run_cases(runner, failing, inf)[0], Inquiry(runner, Space(GROUPS[4]), inf, **options)
    )
    shrinking.shrink()
    return shrinking.best.cases[0]


def scaled_stock(case):
    regions = regions_of(case)
    return max(regions.stocks[0]) << max(regions.levels)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("breaks", "least"),
    [
        (lambda case: scaled_stock(case) >= 2**29, 11),
        (lambda case: sum(map(sum, case.stocks)) >= 2**26, 13),
        (lambda case: any(mine >= 64 for mine in dangerous_mines(case)), 65),
        (lambda case: any(x + 32 in dangerous_mines(case) for x in dangerous_mines(case)), 34),
    ],
    ids=["stock-for-depth", "mines-for-minerals", "a-high-number", "numbers-that-collide"],
)
def test_a_failure_that_needs_much_of_something_gets_it_the_cheapest_way(breaks, least):
    cases = [
        *generate(4, seed=1, family="maximal", mines=900, minerals=1),
        *generate(4, seed=1, cases=30, family="nested", mines=200),
    ]
    assert len(shrunk(breaks, cases).thresholds) <= least + 1


def test_the_user_is_told_if_hypothesis_no_longer_takes_our_first_example(monkeypatch):
    told, cases = [], generate(4, seed=1, mines=5)
    shrunk(lambda case: len(case.stocks) > 2, cases, warn=told.append)
    assert told == []
    monkeypatch.setattr(lowering.LargestChoices, "draw_boolean", lambda *_, **__: False)
    assert len(shrunk(lambda case: len(case.stocks) > 2, cases, warn=told.append).stocks) == 3
    assert "backend no longer" in told[0]


def test_the_shrinker_tries_nothing_outside_its_group_or_bound():
    space, tried = Space(GROUPS[4]._replace(max_level=1), answer_bits=4), []

    def always_wrong(cases):
        tried.extend(cases)
        return ["x"] * len(cases)

    inside = parse("1\n3 1\n-1 900\n9 0\n9 0\n1 0\n2 0\n900 900 99\n")
    dear = parse("1\n1 1\n-1 0\n900 900 99\n")
    nested = parse("1\n3 1\n-1 0\n0 0\n0 0\n1 0\n2 1\n0 0 0\n")
    runner = runner_of(always_wrong)
    shrinking = Shrinker(run_cases(runner, inside, inf)[0], Inquiry(runner, space, inf))
    assert not shrinking.fails(tuple(dear)) and not shrinking.fails(tuple(nested))
    assert tried == inside and shrinking.best.cases == tuple(inside)
