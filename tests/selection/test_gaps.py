from pathlib import Path

import pytest

from schneewittchen.extremes.extreme import Scope
from schneewittchen.problem.parts import part_of
from schneewittchen.report.summary import left_open, remedies
from schneewittchen.selection.candidates import Candidate
from schneewittchen.selection.gaps import gaps_of
from schneewittchen.selection.measuring import by_group, measure
from schneewittchen.testset.ingredients import Kept
from schneewittchen.testset.making import make_batch
from schneewittchen.testset.planning import Given, Plan
from schneewittchen.validate import parse

pytestmark = pytest.mark.slow

EASY = parse("1\n1 1\n-1 5\n1 0 0\n")


def strength(stem, cases, is_generated):
    measured = measure(stem, part_of(stem), [Candidate(case) for case in cases], Scope())
    return measured._replace(is_generated=is_generated)


def advice(*files):
    groups = by_group(files, Scope())
    gaps = gaps_of(groups, Scope())
    return left_open(groups, gaps), " ".join(remedies(groups, gaps))


def test_a_kept_part_is_named_once_if_the_hidden_part_catches_what_it_misses(built):
    hidden = strength("hidden3", parse((built / "hidden3.in").read_bytes()), is_generated=True)
    lines, remedy = advice(strength("test3", EASY, is_generated=False), hidden)
    assert lines == ["test3 misses mistakes that the group's other part catches."]
    assert "`files = 1`" in remedy and "[parts.test3]" in remedy and "2" not in remedy


def test_a_second_file_is_advised_only_where_one_is_generated():
    one = strength("test3", EASY, is_generated=True)
    lines, remedy = advice(one)
    assert lines[0].startswith("test3 would give 20 points to a solution that behaves as if")
    assert "A second file for test3" in remedy
    assert advice(one, one._replace(stem="test3-2"))[1] == ""
    assert advice(one._replace(is_generated=None))[1] == ""


def test_narrow_guesses_are_left_to_the_full_audit(built):
    file = strength("test3", parse((built / "test3.in").read_bytes()), is_generated=True)

    def lines_without(guess):
        assert guess in file.refuted
        return advice(file._replace(refuted=file.refuted - {guess}))[0]

    assert lines_without("never-impossible:minerals=5") == []
    assert lines_without("never-impossible:mines=30") == [
        "test3 would give 20 points to a solution that never says Impossible! where n is 30."
    ]


def test_own_cases_can_be_too_slow_but_a_kept_file_is_never_called_so(built):
    data, part, scope = (built / "test3.in").read_bytes(), part_of("test3"), Scope(time_s=1)
    own = Plan("test3", part, (Given(tuple(parse(data)), "own"),))
    kept = Plan("test3", part, kept=Kept(Path("test3.in"), data))
    assert [made.is_too_slow for _, _, made in make_batch(1, scope, [own, kept])] == [True, False]
