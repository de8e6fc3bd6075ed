import pytest

from schneewittchen.extremes import of_stocks
from schneewittchen.extremes.extreme import Scope
from schneewittchen.extremes.listing import extremes_of
from schneewittchen.gen.choices import NEEDED, RICH, SHORT, Choices, combined
from schneewittchen.gen.dice import Dice
from schneewittchen.gen.generating import random_case
from schneewittchen.gen.space import Space
from schneewittchen.problem import format_cases
from schneewittchen.problem.groups import GROUPS
from schneewittchen.problem.parts import Part
from schneewittchen.selection.aims import Budget, aim_at, core_for
from schneewittchen.solve.cuts import answer_by_cuts
from schneewittchen.solve.facts import Facts
from schneewittchen.validate import diagnose, parse

each_group = pytest.mark.parametrize("group", GROUPS, ids=lambda group: group.name)


@each_group
def test_every_source_stays_in_its_group_at_any_size(group):
    dice = Dice(1)
    for extreme in extremes_of(group, Scope()):
        for mines in (1, 2, 11, 30):
            case = random_case(
                dice, extreme.source.family(), Space(group, mines=mines, answer_bits=20)
            )
            assert diagnose(format_cases([case]), group=group.number) == []
            assert (answer_by_cuts(case) or 0) < 2**20


@pytest.mark.slow
@each_group
def test_every_extreme_is_reached_from_its_source_and_decides(group):
    dice, budget = Dice(1), Budget(group, 10, 10**5)
    for extreme in extremes_of(group, Scope()):
        aim, part = aim_at(extreme), Part("test", group, 1)
        made = (core_for(dice, Space(group), aim, budget).spread(dice, part) for _ in range(300))
        assert any(candidate.hits(extreme) for candidate in made), extreme.name


def test_the_most_stock_below_a_dangerous_mine_stays_within_reach_of_more_mines():
    group = GROUPS[3]._replace(max_mines=2000)
    (extreme,) = (x for x in of_stocks.extremes(group) if x.name == "most-stock-below-danger")
    dice, space = Dice(1), Space(group, mines=2000)
    made = (Facts(random_case(dice, extreme.source.family(), space)) for _ in range(10))
    assert any(extreme.reached(facts) and extreme.decides(facts) for facts in made)


def test_sources_combine_unless_they_contradict_each_other():
    both = combined(NEEDED._replace(minerals=(1, 2)), NEEDED._replace(minerals=(2, 3)))
    assert (both.minerals, both.binding) == ([2], list(NEEDED.binding))
    assert combined(NEEDED, SHORT) is None


def test_a_choice_that_equals_the_default_is_still_a_choice():
    fixed = Choices(minerals=RICH.minerals)
    assert combined(fixed, Choices(minerals=[1])) is None
    assert combined(Choices(), Choices(minerals=[1])).minerals == [1]


@each_group
def test_no_extreme_decides_in_a_case_with_room_to_spare(group):
    idle = Facts(parse("1\n3 1\n-1 5\n4 0\n-1 9\n1 0\n2 1\n2 0 0\n")[0])
    extremes = (each for each in extremes_of(group, Scope()) if each.decides)
    assert [each.name for each in extremes if each.reached(idle) and each.decides(idle)] == []
