"""Wrong solutions that nobody chose: mechanical mutants of four right solvers.

A mutant is kept if it passes the sample and fuzzing can refute it. One sample of them may be
studied. Figures are reported for another sample only.
"""

import json
import os
import subprocess
from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

import psutil

from schneewittchen.corpora.shipped import SAMPLE_FILE
from schneewittchen.fuzz.rounds import round_file
from schneewittchen.gen.dice import Dice
from schneewittchen.gen.space import Space
from schneewittchen.problem import Case, Mineral, format_cases
from schneewittchen.problem.groups import GROUPS, Group, fits, includes
from schneewittchen.problem.limits import CASES, MINERALS, SAFE
from schneewittchen.problem.text import format_answers
from schneewittchen.shrink.refit import refits
from schneewittchen.solve.cuts import answer_by_cuts
from schneewittchen.workers.starting import parallel_map

from .mutating import Change, changes_of

SOLVERS = Path(__file__).resolve().parent / "solvers"
_KINDS = ("flow", "simplex", "pruning", "per_mine")
_STUDIED = slice(0, 70)
"""Of each solver's changes of one kind, in a random order, these may be studied."""
_HELD_OUT = slice(70, 110)
"""These are for the figures. Once their survivors have been looked at, move on to the next."""
_ROUNDS = 64
"""The rounds of `fuzz` within which a mutant must be refuted to count as wrong."""
_UNIFORM_FILES = 16
"""The files of uniform cases that are tried too, since they lack the gaps of our families."""
_HANG_S = 0.15
"""Several times what the slowest of the right solvers needs for any file."""


class Mutant(NamedTuple):
    description: str
    program: str
    groups: list[int]
    """Those in which fuzzing refuted it."""


def passes(program: str | Path, path: Path) -> bool:
    """A hang is told by CPU time, so that a busy machine catches no mutant."""
    with (
        path.open("rb") as file,
        psutil.Popen(
            [program], stdin=file, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
        ) as run,
    ):
        while True:
            try:
                output = run.communicate(timeout=_HANG_S / 4)[0]
            except subprocess.TimeoutExpired:
                if sum(run.cpu_times()[:2]) > _HANG_S:
                    run.kill()
            else:
                return (
                    not run.returncode
                    and output.split() == path.with_suffix(".out").read_bytes().split()
                )


def _folder() -> Path:
    """`BENCH_MUTANTS` names a folder that keeps them from one run to the next."""
    return Path(os.environ.get("BENCH_MUTANTS", "mutants")).absolute()


@cache
def mutants(*, study: bool = False) -> list[Mutant]:
    sample = _STUDIED if study else _HELD_OUT
    listing = _folder() / f"mutants-{sample.start}-{sample.stop}.json"
    if not listing.exists():
        _folder().mkdir(exist_ok=True)
        subprocess.run(
            ["gcc", "-O1", "-c", SOLVERS / "common.c", "-o", _folder() / "common.o"], check=True
        )
        list(parallel_map(_write_fuzzing_files, GROUPS))
        for kind in _KINDS:
            right = _compiled(
                kind, subprocess.check_output(["gcc", "-E", SOLVERS / f"{kind}.c"], text=True)
            )
            if not right or not all(passes(right, path) for path in _folder().glob("*.in")):
                raise RuntimeError(f"the solver {kind} is not right")
        tried = [each for kind in _KINDS for each in _sampled(kind, sample)]
        listing.write_text(json.dumps([each for each in parallel_map(_tried, tried) if each]))
    return [Mutant(*fields) for fields in json.loads(listing.read_text())]


def _sampled(kind: str, sample: slice) -> Iterator[tuple[str, Change]]:
    changes, applied = changes_of(SOLVERS / f"{kind}.c")
    for operator in sorted({change.operator for change in changes}):
        indices = [at for at, change in enumerate(changes) if change.operator == operator]
        for at in Dice(kind, operator).shuffled(indices)[sample]:
            yield f"{kind}-{at}", applied(at)


def _compiled(name: str, source: str) -> Path | None:
    program = _folder() / name
    words = ["gcc", "-O1", "-w", "-fwrapv", _folder() / "common.o", "-x", "c", "-", "-o", program]
    return (
        None
        if subprocess.run(words, input=source.encode(), capture_output=True).returncode
        else program
    )


def _tried(named: tuple[str, Change]) -> Mutant | None:
    name, change = named
    program = _compiled(name, change.source)
    groups: list[int] = []
    if program and passes(program, SAMPLE_FILE):
        for group in GROUPS:
            files = sorted(_folder().glob(f"group{group.number}-*.in"))
            narrower = any(includes(group, GROUPS[number - 1]) for number in groups)
            if narrower or not all(passes(program, path) for path in files):
                groups.append(group.number)
    if program and not groups:
        program.unlink()
    description = f"{name} line {change.line}, {change.operator}: {change.old} -> {change.new}"
    return Mutant(" ".join(description.split()), str(program), groups) if groups else None


def _write_fuzzing_files(group: Group) -> None:
    """The rounds of `fuzz`, and cases that do not share the gaps of our families."""
    files: list[Sequence[Case]] = [round_file(Space(group), 77, n)[0] for n in range(_ROUNDS)]
    cases = uniform_cases(Dice("uniform", group.number), group)
    files += [[next(cases) for _ in range(CASES.high)] for _ in range(_UNIFORM_FILES)]
    for number, file in enumerate(files):
        path = _folder() / f"group{group.number}-{number:03}.in"
        path.write_text(format_cases(file))
        path.with_suffix(".out").write_text(format_answers(map(answer_by_cuts, file)))


def uniform_cases(dice: Dice, group: Group) -> Iterator[Case]:
    """Small random cases, with their demands then put on the edge of the possible."""
    while True:
        mines, minerals, high = (
            dice.between(1, 12),
            dice.between(1, MINERALS.high),
            dice.pick((1, 3, 9, 999)),
        )
        limits = [
            dice.between(0, 3 * high) if mine and dice.one_in(3) else SAFE for mine in range(mines)
        ]
        stocks = [dice.several(minerals, 0, high if limit == SAFE else 0) for limit in limits]
        numbers = [0, *dice.shuffled(range(1, mines))]
        tracks = [
            (numbers[at], numbers[at - 1 if group.path_only else dice.between(0, at - 1)])
            for at in range(1, mines)
        ]
        shop = (
            Mineral(
                dice.between(0, 3 * high),
                dice.between(0, min(high, group.max_supply)),
                dice.between(0, high),
            )
            for _ in range(minerals)
        )
        case = Case(
            tuple(limits), tuple(map(tuple, stocks)), tuple(dice.shuffled(tracks)), tuple(shop)
        )
        if fits(group, case := dice.pick(refits(case))):
            yield case
