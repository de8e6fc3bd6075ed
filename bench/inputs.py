"""Inputs for the benchmarks."""

import os
import shutil
from itertools import count, islice
from pathlib import Path

from schneewittchen.gen import dangers, shapes, stocks
from schneewittchen.gen.dice import Dice
from schneewittchen.gen.families import family_named
from schneewittchen.gen.generating import random_case
from schneewittchen.gen.space import Space
from schneewittchen.problem import Case, Mineral, format_cases
from schneewittchen.problem.groups import FULL
from schneewittchen.problem.limits import CASES, MAX_DANGEROUS, MINERALS, MINES

from .timing import TOOL, timed

_FULL_SIZE = Space(FULL, mines=MINES.high, minerals=MINERALS.high)


def built_set(seed: int, time_limit: int, *, course_bound: bool = False) -> Path:
    """With `course_bound`, a set for 1 s also keeps its answers below 2^31."""
    folder = Path(f"set-{time_limit}s-{seed}-{course_bound}").absolute()
    bound = ["--max-answer-bits", 31] if time_limit == 1 and course_bound else []
    if not folder.exists():
        timed(TOOL, "build", folder, "--seed", seed, "--time-limit", time_limit, *bound)
    return folder


def course_folder() -> Path | None:
    """`BENCH_COURSE` names the folder of the course's public files, which are not ours to ship."""
    return Path(os.environ["BENCH_COURSE"]) if "BENCH_COURSE" in os.environ else None


def like_test5() -> Path:
    """The course's heaviest file, or else one in its manner."""
    if course := course_folder():
        return course / "test5.in"
    family = family_named("competing")._replace(
        shape=[shapes.bush, shapes.caterpillar],
        dangerous=range(5, 12),
        size=[_two_digits],
        placing=[stocks.everywhere],
    )
    dice = Dice("course")
    return _written("test5.in", [random_case(dice, family, _FULL_SIZE) for _ in range(CASES.high)])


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


def copies_of(source: Path, folder: str, copies: int) -> Path:
    Path(folder).mkdir()
    for number in range(copies):
        shutil.copyfile(source, f"{folder}/{number}.in")
    return Path(folder)


def _two_digits(_: Dice) -> tuple[int, int]:
    return 0, 49


def _written(name: str, cases: list[Case]) -> Path:
    Path(name).write_text(format_cases(cases))
    return Path(name)
