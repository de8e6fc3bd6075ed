import random
from dataclasses import replace
from fractions import Fraction
from itertools import combinations
from pathlib import Path

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from harness import SAMPLE, SAMPLE_ANSWERS, run, write
from oracle import oracle
from schneewittchen.corpora.shipped import CASES
from schneewittchen.fuzz import cases
from schneewittchen.gen import generate
from schneewittchen.problem import Case, Error, Mineral
from schneewittchen.problem.text import format_answers
from schneewittchen.solve import ProofError, answers, highs, simplex, solve
from schneewittchen.solve.answers import agreed_answers, prove
from schneewittchen.solve.certificate import check
from schneewittchen.validate import InvalidInputError, parse

IMPOSSIBLE_CASE, PRICED_CASE = parse(SAMPLE)


def cost(case):
    (answer,) = solve([case], method="cuts")
    return float("inf") if answer is None else answer


@pytest.mark.slow
@pytest.mark.parametrize("method", ["lp", "cuts"])
@pytest.mark.parametrize("path", sorted(CASES.glob("*.in")), ids=lambda path: path.stem)
def test_the_hard_cases(path, method):
    assert run("solve", path, "--method", method).stdout == path.with_suffix(".out").read_text()


@given(cases())
def test_both_methods_agree_with_the_third_model(case):
    assert solve([case]) == solve([case], method="cuts") == [oracle(case)]


@pytest.mark.slow
@pytest.mark.parametrize("group", [1, 2, 3, 4, 5])
def test_they_agree_on_generated_cases(group):
    drawn = [
        c for seed in range(6) for c in generate(group, seed=seed, mines=(5, 12, 30)[seed % 3])
    ]
    assert agreed_answers(drawn) == [oracle(case) for case in drawn]
    large = generate(group, seed=0)
    assert solve(large) == solve(large, method="cuts")


def test_they_agree_on_every_small_shape_and_placement():
    dice, drawn = random.Random(0), []
    for tree in nx.nonisomorphic_trees(5):
        for root in tree:
            name = {node: at for at, node in enumerate(nx.bfs_tree(tree, root))}
            tracks = tuple((name[u], name[v]) for v, u in nx.bfs_edges(tree, root))
            for dangerous in (c for size in range(4) for c in combinations(range(1, 5), size)):
                thresholds = tuple(dice.randrange(9) if m in dangerous else -1 for m in range(5))
                stocks = tuple((0, 0) if d >= 0 else (dice.randrange(5), 3) for d in thresholds)
                drawn.append(Case(thresholds, stocks, tracks, (Mineral(6, 4, 3), Mineral(8, 4, 5))))
    assert agreed_answers(drawn) == [oracle(case) for case in drawn]


@pytest.mark.slow
@given(cases(), st.randoms(use_true_random=False))
def test_renumbering_changes_nothing(case, dice):
    old = [0, *dice.sample(range(1, len(case.thresholds)), len(case.thresholds) - 1)]
    renumbered = Case(
        tuple(case.thresholds[mine] for mine in old),
        tuple(case.stocks[mine][::-1] for mine in old),
        tuple((old.index(u), old.index(v)) for u, v in reversed(case.tracks)),
        case.minerals[::-1],
    )
    assert solve([renumbered]) == solve([case])


@given(cases(), st.integers(1, 9))
def test_more_stock_supply_or_threshold_never_costs_more(case, more):
    stocks = tuple(
        row if threshold >= 0 else tuple(min(2**20 - 1, x + more) for x in row)
        for threshold, row in zip(case.thresholds, case.stocks, strict=True)
    )
    shop = tuple(each._replace(supply=min(2**28 - 1, each.supply + more)) for each in case.minerals)
    wider = tuple(d if d < 0 else min(2**28 - 1, d + more) for d in case.thresholds)
    for change in ({"stocks": stocks}, {"minerals": shop}, {"thresholds": wider}):
        assert cost(replace(case, **change)) <= cost(case)


def dug(certificate, mine, *amounts):
    return {"dug": {**certificate.dug, mine: tuple(map(Fraction, amounts))}}


@pytest.mark.parametrize(
    ("case", "tamper", "fault"),
    [
        (PRICED_CASE, lambda c: dug(c, 0, 3, 4), "does not hold"),
        (PRICED_CASE, lambda c: dug(c, 3, 2, -1), "does not hold"),
        (PRICED_CASE, lambda c: dug(c, 2, 6, 3), "overloads mine 2"),
        (PRICED_CASE, lambda c: {"bought": (0, Fraction(1, 4))}, "misses a demand"),
        (PRICED_CASE, lambda c: {"bought": (0, 2)}, "shop does not have"),
        (PRICED_CASE, lambda c: {"bought": (0, 1)}, "not shown to be the cheapest"),
        (PRICED_CASE, lambda c: {"worth": (0, 0)}, "not shown to be the cheapest"),
        (PRICED_CASE, lambda c: {"tolls": {**c.tolls, 3: -1}}, "negative"),
        (PRICED_CASE, lambda c: {"tolls": {}}, "another case"),
        (PRICED_CASE, lambda c: {"possible": False}, "does not rule out"),
        (IMPOSSIBLE_CASE, lambda c: {"possible": True}, "misses a demand"),
        (IMPOSSIBLE_CASE, lambda c: {"worth": (1, 0)}, "does not rule out"),
        (IMPOSSIBLE_CASE, lambda c: {"tolls": {2: 0}}, "does not rule out"),
    ],
)
def test_a_tampered_certificate_is_rejected(case, tamper, fault):
    answer, certificate = prove([case])[0]
    assert check(case, certificate) == answer
    with pytest.raises(ProofError, match=fault):
        check(case, replace(certificate, **tamper(certificate)))


def no_flow(network):
    return [[0] * len(network.minerals) for _ in network.caps]


@pytest.mark.parametrize("broken", [lambda _: None, lambda networks: list(map(no_flow, networks))])
def test_a_failure_of_highs_is_recovered_exactly(monkeypatch, broken):
    monkeypatch.setattr(highs, "flows_by_highs", broken)
    for path in CASES.glob("*.in"):
        assert (
            format_answers(solve(parse(path.read_text()))) == path.with_suffix(".out").read_text()
        )


def test_highs_needs_no_recovery_on_the_hard_cases(monkeypatch):
    monkeypatch.setattr(simplex, "flow_by_simplex", no_flow)
    for path in CASES.glob("*.in"):
        assert (
            format_answers(solve(parse(path.read_text()))) == path.with_suffix(".out").read_text()
        )


def test_no_answer_is_given_without_proof(monkeypatch):
    monkeypatch.setattr(highs, "flows_by_highs", lambda _: None)
    monkeypatch.setattr(simplex, "flow_by_simplex", no_flow)
    with pytest.raises(ProofError):
        solve([PRICED_CASE])


def test_methods_that_disagree_are_an_error(monkeypatch):
    monkeypatch.setattr(answers, "answer_by_cuts", lambda _: 3)
    with pytest.raises(ProofError, match="proves 2 but the cut method gives 3"):
        agreed_answers([PRICED_CASE])


def test_an_invalid_case_is_refused():
    with pytest.raises(InvalidInputError, match="self-loop"):
        solve([replace(IMPOSSIBLE_CASE, tracks=((1, 0), (2, 1), (3, 3)))])
    with pytest.raises(Error, match="one stock of each mineral"):
        solve([replace(IMPOSSIBLE_CASE, stocks=((1, 0),))])


@pytest.mark.slow
def test_standard_input_is_read_leniently():
    assert run("solve", stdin=SAMPLE.replace("\n", " \r\n")).stdout == SAMPLE_ANSWERS


@pytest.mark.slow
def test_an_invalid_file_gets_no_answers_and_stops_no_other():
    write("set/a.in", SAMPLE.replace("4 0 0", "4 1 0", 1))
    write("set/b.in", SAMPLE)
    assert "a.in:5:3: error[dangerous-stock]" in run("solve", "set", "--write", status=1).stderr
    assert [path.name for path in Path("set").glob("*.out")] == ["b.out"]
    assert Path("set/b.out").read_text() == SAMPLE_ANSWERS


@pytest.mark.slow
def test_other_answers_are_replaced_only_by_force():
    write("a.in", SAMPLE)
    theirs = write("a.out", "7\n")
    assert "--force" in run("solve", "a.in", "--write", status=2).stderr
    assert theirs.read_text() == "7\n"
    run("solve", "a.in", "--write", "--force")
    run("solve", "a.in", "--write")
    assert theirs.read_text() == SAMPLE_ANSWERS
