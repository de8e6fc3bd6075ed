"""What files cost three CGAL formulations, and the fit of the model in `extremes/workload.py`."""

import os
import subprocess
from collections.abc import Callable, Sequence
from functools import partial
from itertools import chain
from pathlib import Path
from statistics import median
from typing import NamedTuple

import numpy as np
from scipy.optimize import nnls

from schneewittchen.extremes.workload import (
    FORMULATIONS,
    PER_MINE,
    Formulation,
    per_mine_terms_of,
    terms_of,
)
from schneewittchen.gen import needs, stocks, thresholds
from schneewittchen.gen.choices import RICH
from schneewittchen.gen.dice import Dice
from schneewittchen.gen.families import HIDDEN_SET, LONG_CHAIN, MIXED
from schneewittchen.gen.generating import random_case
from schneewittchen.gen.space import Space
from schneewittchen.problem import format_cases
from schneewittchen.problem.groups import GROUPS
from schneewittchen.problem.limits import MAX_DANGEROUS
from schneewittchen.problem.regions import regions_of
from schneewittchen.workers.starting import parallel_map

from .inputs import built_set, like_test5
from .timing import TOOL, children_cpu_s, compiled, heading, row, spread_of, timed

_LP = Path(__file__).resolve().parent / "lp"
_FITTED_CASES = 700
"""The cases that a model is fitted to, which is over a hundred for each of its terms."""
_START_S = 0.001
"""About the time to start a program. It is no part of a case's cost."""


def _programs() -> list[str]:
    return [compiled(_LP / f"{each.name}.cpp") for each in FORMULATIONS]


def _run(program: str, text: str) -> tuple[float, str, int]:
    """The CPU time, the answers, and the most pivots of a case."""
    before = children_cpu_s()
    done = subprocess.run([program], input=text, capture_output=True, text=True, check=True)
    return children_cpu_s() - before, done.stdout, max(map(int, done.stderr.split()), default=0)


class _Cost(NamedTuple):
    ratio: float
    """The time as a multiple of the reference file's."""
    cpu_s: float
    pivots: int
    file: Path


def _measured(program: str, reference: str, folder: Path) -> list[_Cost]:
    unit_s = median(_run(program, reference)[0] for _ in range(3))
    measured: list[_Cost] = []
    for path in sorted(folder.glob("*[1-5].in")):
        cpu_s, answers, pivots = _run(program, path.read_text())
        if answers != path.with_suffix(".out").read_text():
            raise RuntimeError(f"{program} disagrees on {path}")
        measured.append(_Cost(cpu_s / unit_s, cpu_s, pivots, path))
    return measured


def _timed_again(program: str, reference: str, file: Path, runs: int) -> float:
    """The highest of many single timings is mostly noise, so both files now take turns."""
    text = file.read_text()
    return median(_run(program, text)[0] / _run(program, reference)[0] for _ in range(runs))


def build_time() -> None:
    """Compare the CPU time of `build` with that of the release which `BENCH_BASELINE` names."""
    tools = os.environ["BENCH_BASELINE"], TOOL
    heading("Limit", "The baseline's CPU seconds", "Ours", "Ratio")
    for limit, seeds in ((10, range(1, 6)), (1, range(1, 3))):
        theirs, ours = list[float](), list[float]()
        for seed in seeds:
            for number, times in enumerate((theirs, ours)):
                options = "--seed", seed, "--time-limit", limit, "--jobs", 1
                folder = f"timed-{number}-{limit}s-{seed}"
                times.append(timed(tools[number], "build", folder, *options).cpu_s)
        row(f"{limit} s", spread_of(theirs), spread_of(ours), f"{sum(ours) / sum(theirs):.2f}")


def costs(limits: Sequence[int] = (1, 10)) -> None:
    programs, reference = _programs(), like_test5().read_text()
    heading(
        "Limit",
        "Seeds",
        "Formulation",
        "Median time",
        "Times `test5`: median, highest",
        "Pivots: least, median",
    )
    for limit, seeds, suspects, runs in ((1, range(1, 6), 3, 15), (10, range(1, 3), 1, 3)):
        if limit not in limits:
            continue
        sets = [built_set(seed, limit) for seed in seeds]
        for formulation, program in zip(FORMULATIONS, programs, strict=True):
            files = sorted(chain(*parallel_map(partial(_measured, program, reference), sets)))
            highest = max(_timed_again(program, reference, x.file, runs) for x in files[-suspects:])
            pivots = [each.pivots for each in files if each.file.stem != "test1"]
            row(
                f"{limit} s",
                len(seeds),
                f"`{formulation.name}`",
                f"{median(each.cpu_s for each in files):.2f} s",
                f"{median(each.ratio for each in files):.2f}, {highest:.2f}",
                f"{min(pivots)}, {median(pivots):.0f}",
            )


def _sample(programs: Sequence[str], number: int) -> tuple[tuple[int, ...], list[float]]:
    dice = Dice("fit", number)
    count = dice.pick((dice.between(0, MAX_DANGEROUS), dice.between(0, 8), MAX_DANGEROUS))
    family = MIXED._replace(dangerous=[count], margin=[*MIXED.margin, needs.just_possible_alone])
    if dice.one_in(3):
        family = family._replace(
            placing=[stocks.everywhere], surplus=[thresholds.slight_surplus], more_oddities=(0, 1)
        )
    if dice.one_in(3):
        family = dice.pick((HIDDEN_SET, LONG_CHAIN))
    group = dice.pick(GROUPS[1:])
    case = random_case(
        dice, family, Space(group, mines=min(group.max_mines, dice.pick((30, 60, 200, 1000))))
    )
    terms = terms_of(case, regions_of(case))
    copies = 1 if terms[1] > 60 else 2 if terms[1] > 20 else 20
    times = (_run(program, format_cases([case] * copies))[0] - _START_S for program in programs)
    return terms, [max(1e-5, each / copies) for each in times]


def _per_mine_sample(program: str, number: int) -> tuple[tuple[int, ...], list[float]]:
    dice, small = Dice("fit per mine", number), min(GROUPS, key=lambda group: group.max_mines)
    family = dice.pick((RICH, RICH, HIDDEN_SET, LONG_CHAIN))
    mines = dice.between(family.min_mines, small.max_mines)
    case = random_case(dice, family, Space(small, mines=mines))
    terms = per_mine_terms_of(case, regions_of(case))
    copies = 1 if terms[0] > 40 else 20
    time_s = _run(program, format_cases([case] * copies))[0] - _START_S
    return terms, [max(1e-5, time_s / copies)]


def _fit(
    formulations: Sequence[Formulation],
    sample: Callable[[int], tuple[tuple[int, ...], list[float]]],
) -> None:
    """Least squares without negative terms, weighted so that errors count nearly in proportion."""
    samples = list(parallel_map(sample, range(_FITTED_CASES)))
    terms = np.array([each[0] for each in samples], dtype=np.float64)
    for at, formulation in enumerate(formulations):
        times = np.array([each[1][at] for each in samples], dtype=np.float64)
        weights, seconds = 1 / times, np.zeros(terms.shape[1])
        for _ in range(5):
            seconds = nnls(terms * weights[:, None], times * weights)[0]
            weights = np.maximum(terms @ seconds, 1e-5) ** -0.75
        low, high = np.percentile(times / (terms @ seconds), [5, 95])
        row(formulation.name, [round(x * 1e9) for x in seconds], f"{low:.2f}, {high:.2f}")


def fit() -> None:
    heading("Formulation", "`term_ns`", "A case's time over the model's: 5th and 95th percentile")
    _fit(FORMULATIONS, partial(_sample, _programs()))
    _fit([PER_MINE], partial(_per_mine_sample, compiled("partial/group3_small.cpp")))
