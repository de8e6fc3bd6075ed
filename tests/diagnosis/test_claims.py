"""Claims that random cases would bear out, but that are false, are not made."""

from dataclasses import replace
from fractions import Fraction
from math import inf
from typing import NamedTuple

import pytest

from schneewittchen.corpora.shipped import WITNESSES
from schneewittchen.diagnosis import clues
from schneewittchen.diagnosis.hints import hint_for
from schneewittchen.fuzz.finding import finding_of
from schneewittchen.fuzz.inprocess import runner_of
from schneewittchen.fuzz.investigating import shrunk_finding, with_clues, with_hint
from schneewittchen.fuzz.sentences import clues_of, finding_fields
from schneewittchen.fuzz.witnesses import model_runner
from schneewittchen.fuzz.write_up import explanation_text
from schneewittchen.gen import generate
from schneewittchen.gen.space import Space
from schneewittchen.judge.failure import Inquiry, run_cases
from schneewittchen.mistakes.catalogue import BY_NAME
from schneewittchen.problem.groups import FULL
from schneewittchen.problem.text import format_answer
from schneewittchen.solve.facts import Facts
from schneewittchen.validate import parse

pytestmark = pytest.mark.slow


def solver(answer_of):
    return runner_of(lambda cases: [format_answer(answer_of(Facts(case))) for case in cases])


def wrong_when(is_wrong):
    return solver(lambda facts: 7 + (facts.answer or 0) if is_wrong(facts) else facts.answer)


def witness(name):
    return parse((WITNESSES / f"{name}.in").read_text())


def finding_for(runner, cases, seen=()):
    inquiry = Inquiry(runner, Space(FULL), inf)
    finding = shrunk_finding(run_cases(runner, cases, inf)[0], inquiry)
    return with_clues(with_hint(finding, inquiry), inquiry, seen=seen)


def with_tolerance(tolerance_of):
    def answer_of(facts):
        shortfall = Fraction(-min(facts.slack), facts.capacity.unit)
        return 0 if 0 < shortfall < tolerance_of(facts) else facts.answer

    return solver(answer_of)


def nested(levels, beside=0):
    """A case that is short by 2^-levels, with that many further dangerous mines beside it."""
    rows = ["-1 0", *["1000000 0"] * levels, f"-1 {2**levels - 1}", *["9 0"] * beside]
    tracks = [f"{mine} {mine - 1 if mine <= levels + 1 else 0}" for mine in range(1, len(rows))]
    return parse("\n".join(["1", f"{len(rows)} 1", *rows, *tracks, "1 0 0\n"]))


def test_an_edge_that_padding_moves_is_not_claimed():
    """As in a simplex method, the shortfall is spread over all regions before it is compared."""
    runner = with_tolerance(lambda facts: Fraction(len(facts.regions.heads), 10_000))
    (padded,) = nested(9, beside=11)
    assert run_cases(runner, [padded], inf) and not run_cases(runner, nested(9), inf)
    finding = finding_for(runner, nested(10))
    assert finding.boundary is None or not finding.boundary.claim.covers(padded)
    assert "0.001" not in explanation_text(None, finding)


def test_a_feature_that_one_more_safe_mine_removes_is_not_claimed():
    finding = finding_for(wrong_when(lambda facts: max(facts.regions.levels) > 1), nested(2))
    assert dict(clues_of(finding, statistics=False))["Boundary"] == (
        "No failure was seen when no dangerous mine lies below another."
    )


def test_a_bug_that_needs_much_work_is_not_put_down_to_the_numbering():
    def is_wrong(facts):
        upwards = sum(mine < parent for mine, parent in facts.case.tracks)
        return len(facts.dangerous) * len(facts.case.minerals) + 3 * upwards > 90

    cases = generate(4, seed=1, family="side-by-side", mines=60, minerals=5)
    assert finding_for(wrong_when(is_wrong), cases).boundary is None


def test_a_boundary_is_held_against_every_failure_that_was_seen():
    rare = parse("1\n1 1\n-1 777\n0 0 777\n")
    runner = wrong_when(lambda facts: 0 in facts.regions.thresholds or [facts.case] == rare)
    closed = witness("zero-threshold-safe")
    assert finding_for(runner, closed).boundary
    in_a_crash = run_cases(runner, rare, inf)[0]._replace(cases=(*closed, *rare), at=None)
    for seen in (run_cases(runner, rare, inf), [in_a_crash]):
        assert finding_for(runner, closed, seen).boundary is None


@pytest.mark.parametrize("name", ["no-triples", "cheapest-first"])
def test_no_clue_merely_takes_the_difficulty_away(name):
    finding = finding_for(model_runner(BY_NAME[name]), witness(name))
    assert finding.near_miss is None
    assert "only one mineral" not in explanation_text(None, finding)


def test_a_hint_has_no_number_that_is_not_the_solutions_own():
    def takes_twelve_levels(facts):
        return facts.answer if max(facts.regions.levels) < 13 else BY_NAME["levels-8"].model(facts)

    runner = solver(takes_twelve_levels)
    (failure,) = run_cases(runner, witness("levels-16"), inf)
    mistake = hint_for(failure, Inquiry(runner, Space(FULL), inf))
    assert mistake is None or mistake.name != "levels-8"
    hinted = replace(finding_of(failure, failure), clues=clues.Clues(hint="tolerance-1e-3"))
    assert clues_of(hinted) == [
        ("Hint", "It behaves as if a demand could be missed by a small amount.")
    ]


def test_a_hint_speaks_of_no_loop_unless_the_solution_hangs():
    name = "price-double-loop"
    finding = finding_for(model_runner(BY_NAME[name]), witness(name))
    assert finding.hint == "price-double" and "loop" not in explanation_text(None, finding)


def test_a_new_clue_takes_a_field_and_a_row(monkeypatch):
    class MoreClues(NamedTuple):
        tracks: int | None = None

    row = clues.Clue(
        name="tracks",
        label="Tracks",
        seek=lambda evidence, _: len(evidence.failure.cases[0].tracks),
        sentence="It needs {}.".format,
        fields={"tracks": int},
    )
    monkeypatch.setattr(clues, "CLUES", [row])
    runner = model_runner(BY_NAME["no-halving"])
    inquiry = Inquiry(runner, Space(FULL), inf)
    bare = shrunk_finding(run_cases(runner, witness("no-halving"), inf)[0], inquiry)
    finding = with_clues(replace(bare, clues=MoreClues()), inquiry)
    assert "Tracks: It needs 2." in explanation_text(None, finding)
    assert finding_fields(finding)["tracks"] == 2


def test_a_narrow_mistake_is_no_hint_for_a_broad_bug():
    def answer_of(facts):
        parents = facts.regions.parents[1:]
        return None if len(set(parents)) < len(parents) else facts.answer

    runner = solver(answer_of)
    inquiry = Inquiry(runner, Space(FULL), inf)
    (failure,) = run_cases(runner, witness("closed-ends-regions"), inf)
    guessed = replace(finding_of(failure, failure), clues=clues.Clues(hint="closed-ends-regions"))
    assert with_clues(guessed, inquiry).hint is None
