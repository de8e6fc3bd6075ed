"""The form in which a found case goes into a part."""

from itertools import cycle

import pytest

from pretend import Pretend, mines
from schneewittchen.fuzz.searching import SearchOptions
from schneewittchen.gen.space import Space
from schneewittchen.judge.failure import TRIVIAL_CASE
from schneewittchen.problem.groups import FULL
from schneewittchen.problem.parts import SCORED_PARTS
from schneewittchen.testset.hardening import Hunt


def shaped(prints):
    hunt = Hunt(Pretend(prints), SearchOptions(Space(FULL), limit_s=1, seed=1), SCORED_PARTS)
    for part in SCORED_PARTS:
        hunt.shape((TRIVIAL_CASE,), part)
    return hunt


def forms(prints):
    return [cases[0] for cases in shaped(prints).cases.values()]


@pytest.mark.parametrize("fails_in_turn", [[True], [True, False]])
def test_no_two_parts_share_a_case_even_if_it_fails_in_only_some_runs(fails_in_turn):
    fails = cycle(fails_in_turn)
    found = forms(lambda _, answer: "-1" if next(fails) else answer)
    assert len({*found, TRIVIAL_CASE}) == len(SCORED_PARTS) + 1


def test_a_spread_that_fails_only_at_times_is_not_taken():
    fails = cycle([True, False])
    found = forms(lambda case, answer: "-1" if mines(case) == 1 or next(fails) else answer)
    assert set(map(mines, found)) == {1}


def test_a_case_that_fails_in_no_other_form_stays_as_it_is_and_goes_into_no_hidden_part():
    hunt = shaped(lambda case, answer: "-1" if case == TRIVIAL_CASE else answer)
    assert hunt.cases == {part: (TRIVIAL_CASE,) for part in SCORED_PARTS if not part.hidden}
    assert hunt.without_own_form == [part for part in SCORED_PARTS if part.hidden]
