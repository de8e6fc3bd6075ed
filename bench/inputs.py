"""Inputs for the benchmarks."""

from itertools import count, islice
from pathlib import Path

from schneewittchen.gen import dangers, shapes, stocks
from schneewittchen.gen.dice import Dice
from schneewittchen.gen.families import family_named
from schneewittchen.gen.generating import Bounds, random_case
from schneewittchen.problem import Case, Mineral, format_cases
from schneewittchen.problem.groups import FULL
from schneewittchen.problem.limits import CASES, MAX_DANGEROUS, MINERALS, MINES

_FULL_SIZE = Bounds(FULL, MINES.high, MINERALS.high)


def heavy_file() -> Path:
    """Every case has the most dangerous mines and minerals. Demands are not tight.

    Tight demands would cost CGAL several times as much, and flatter the ratio.
    """
    family = family_named("random")._replace(dangerous=[MAX_DANGEROUS], layout=[dangers.scattered])
    dice = Dice("heavy")
    generated = (random_case(dice, family, _FULL_SIZE) for _ in count())
    return _written("heavy.in", [_relaxed(case) for case in islice(generated, CASES.high)])


def _relaxed(case: Case) -> Case:
    shop = (Mineral(c // 2, s // 2, p) for c, s, p in case.minerals)
    return Case(case.thresholds, case.stocks, case.tracks, tuple(shop))


def course_files(folder: str, copies: int) -> Path:
    """Files in the manner of the course's: full size, two-digit stocks, 5 to 11 dangerous mines."""
    family = family_named("competing")._replace(
        shape=[shapes.bush, shapes.caterpillar],
        dangerous=range(5, 12),
        size=[_two_digits],
        spread=[stocks.everywhere],
    )
    dice = Dice("course")
    cases = [random_case(dice, family, _FULL_SIZE) for _ in range(CASES.high)]
    Path(folder).mkdir()
    for number in range(copies):
        _written(f"{folder}/{number}.in", cases)
    return Path(folder)


def _two_digits(_: Dice) -> tuple[int, int]:
    return 0, 49


def _written(name: str, cases: list[Case]) -> Path:
    Path(name).write_text(format_cases(cases))
    return Path(name)
