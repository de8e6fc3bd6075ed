import pytest

from schneewittchen.extremes.certificates import cut_of, deciding_set, hauled_amounts
from schneewittchen.extremes.hardness import is_hard, marks_of
from schneewittchen.extremes.rerouting import Chain, Rerouting
from schneewittchen.extremes.variety import traits_of
from schneewittchen.gen import generate
from schneewittchen.problem.case import need_of
from schneewittchen.solve.facts import Facts
from schneewittchen.validate import parse


def facts_of(text):
    return Facts(parse("1\n" + text.replace(";", "\n") + "\n")[0])


def row_of_three(last_demand):
    """Minerals 0 and 1 each take the nearer of their two mines, and so leave none for mineral 2."""
    mines = "-1 0 0 0;2 0 0 0;2 0 0 0;2 0 0 0;-1 0 2 2;-1 2 2 0;-1 2 0 0"
    return facts_of(f"7 3;{mines};1 0;2 0;3 0;4 1;5 2;6 3;1 0 0;1 0 0;{last_demand} 0 0")


def test_a_chain_of_two_exchanges_is_found_and_makes_a_case_hard():
    facts = row_of_three(last_demand=1)
    plan = Rerouting(facts)
    assert [list(plan.haul(mineral, 2)) for mineral in range(3)] == [[], [], [Chain(2, 0)]]
    assert is_hard(facts) and "2 exchanges in the order of the input" in marks_of(facts)
    assert "a long chain whichever mineral is last" not in marks_of(facts)


@pytest.mark.parametrize("last_demand", [0, 2])
def test_the_same_tree_is_easy_with_room_to_spare_or_a_mineral_short_on_its_own(last_demand):
    assert not is_hard(row_of_three(last_demand))


@pytest.mark.parametrize("family", ["mixed", "long-chain", "hidden-set"])
def test_rerouting_finds_a_plan_exactly_if_there_is_one(family):
    for case in generate(5, seed=1, family=family, mines=30):
        facts = Facts(case)
        goals = [need_of(mineral) * facts.capacity.unit for mineral in case.minerals]
        if facts.answer is not None:
            goals = hauled_amounts(facts)
        plan = Rerouting(facts)
        for mineral, goal in enumerate(goals):
            list(plan.haul(mineral, goal))
        assert (plan.hauled == goals) == (facts.answer is not None)


@pytest.mark.parametrize("group", [2, 3, 4])
def test_the_hard_families_are_mostly_hard_and_have_both_answers(group):
    def drawn(family):
        cases = generate(group, seed=1, family=family, mines=30, minerals=5)
        return [Facts(case) for case in cases]

    short = [facts for facts in drawn("hidden-set") if facts.answer is None]
    chains = [facts for facts in drawn("long-chain") if facts.answer is not None]
    assert 8 <= len(short) <= 22 and 8 <= len(chains) <= 22
    assert sum(map(is_hard, short)) >= 0.8 * len(short)
    assert sum(map(is_hard, chains)) >= 0.5 * len(chains)
    assert sum(map(is_hard, drawn("mixed"))) <= 4


def barely_binding(demand):
    """Three and a half units come up to a threshold of 3, and half a unit arrives another way."""
    return facts_of(f"6 1;-1 0;3 0;9 0;-1 7;9 0;-1 1;1 0;2 1;3 2;4 0;5 4;{demand} 0 0")


def test_the_deciding_set_and_its_cut_are_read_off_a_tight_case():
    facts = barely_binding(demand=2)
    assert deciding_set(facts) == (1, 0)
    assert [facts.regions.heads[region] for region in cut_of(facts.regions, 1).full] == [1]


def test_only_a_unit_that_decides_gives_traits():
    fraction = ("a loss at a mine that is full", "holds back a fraction")
    assert fraction in traits_of(barely_binding(demand=2))
    assert traits_of(barely_binding(demand=1)) == set()
    # It is short by a whole unit, which the half unit that is held back would not make up for.
    assert not any("at a mine" in trait[0] for trait in traits_of(barely_binding(demand=3)))
