import pytest

from schneewittchen.extremes.listing import extremes_within
from schneewittchen.gen.dice import Dice
from schneewittchen.gen.generating import Bounds, random_case
from schneewittchen.problem import format_cases
from schneewittchen.problem.groups import GROUPS
from schneewittchen.solve.cuts import answer_by_cuts
from schneewittchen.validate import diagnose


@pytest.mark.parametrize("group", GROUPS, ids=lambda group: group.name)
def test_every_extreme_that_a_search_aims_at_stays_in_its_group(group):
    dice = Dice(1)
    for extreme in extremes_within(group):
        for mines in (11, 30):
            case = random_case(dice, extreme.source, Bounds(group, mines, answer_bits=20))
            assert diagnose(format_cases([case]), group=group.number) == []
            assert (answer_by_cuts(case) or 0) < 2**20
