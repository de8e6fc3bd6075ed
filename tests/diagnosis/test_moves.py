"""Relatives and carried cases are valid, and land where they are sent."""

import pytest

from schneewittchen.diagnosis.carrying import into_group
from schneewittchen.diagnosis.moves import nudged, relative_of
from schneewittchen.diagnosis.quantities import QUANTITIES
from schneewittchen.diagnosis.quantity import Sort
from schneewittchen.gen import generate
from schneewittchen.gen.dice import Dice
from schneewittchen.problem import format_cases
from schneewittchen.problem.groups import GROUPS, fits
from schneewittchen.solve.facts import Facts
from schneewittchen.validate import parse

CASES = [
    *generate(5, seed=1, cases=12, mines=40),
    *generate(5, seed=2, cases=8, mines=5),
    *generate(5, seed=3, cases=1, mines=1),
]


def is_valid(case):
    return parse(format_cases([case]), lenient=False) == [case]


def test_relatives_of_relatives_are_valid():
    dice = Dice(1)
    for case in [*CASES, *generate(5, seed=4, cases=1, mines=1000, family="maximal")]:
        for _ in range(12):
            case = nudged(dice, relative_of(dice, case))
            assert is_valid(case)


@pytest.mark.parametrize("group", GROUPS, ids=lambda group: group.name)
def test_every_case_can_be_carried_into_every_group(group):
    dice = Dice(2)
    for case in CASES:
        carried = into_group(dice, relative_of(dice, case), group)
        assert is_valid(carried) and fits(group, carried)


def test_every_quantity_carries_cases_below_its_edge():
    dice = Dice(3)
    for name, quantity in QUANTITIES.items():
        most = {Sort.FEATURE: 0, Sort.COUNT: 4, Sort.SIZE: 2**12}[quantity.sort]
        if "number is below" in name:
            most = 30
        carried = [quantity.carry(dice, case, most) for case in CASES]
        assert all(map(is_valid, carried)), name
        landed = [case for case in carried if quantity.of(Facts(case)) <= most]
        assert len(landed) >= len(CASES) * 2 // 3, name
