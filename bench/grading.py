"""Feedback, groups and hardening on the unseen mutants, and a hacking round at two sizes."""

import json
import shutil
from pathlib import Path
from statistics import median
from typing import Any

from schneewittchen.corpora.shipped import SOLUTIONS
from schneewittchen.gen import generate
from schneewittchen.gen.dice import Dice
from schneewittchen.problem import format_cases
from schneewittchen.problem.parts import SCORED_PARTS
from schneewittchen.validate import parse

from .inputs import built_set
from .mutants import Mutant, mutants, passes
from .timing import TOOL, heading, row, timed

_COUNT = 10
"""The mutants of each measure."""
_BROKEN_EVERY = 10
"""One input of a hacking round in this many is invalid."""


def _json(*words: object) -> Any:
    return json.loads(timed(TOOL, *words, "--json", statuses=(0, 1)).stdout)


def _drawn(label: str) -> list[Mutant]:
    return Dice(label).shuffled(mutants())


def _kept(mutant: Mutant, folder: Path) -> int:
    """The parts that it keeps, though it is wrong in their group."""
    wrong = (part for part in SCORED_PARTS if part.group.number in mutant.groups)
    return sum(
        all(passes(mutant.program, path) for path in folder.glob(f"{part.name}*.in"))
        for part in wrong
    )


def feedback() -> None:
    programs = [each.program for each in _drawn("feedback")[:_COUNT]]
    words = "judge", built_set(1, 1, course_bound=True), *programs, "--feedback", "pages", "--json"
    timing = timed(TOOL, *words, statuses=(0, 1))
    solutions = json.loads(timing.stdout)["solutions"]
    lost = explained = 0
    for each in solutions:
        parts = {x["file"] for x in each["files"] if x["verdict"] not in ("accepted", "time-limit")}
        lost += len(parts - {"sample"})
        explained += len(parts & {part for x in each["findings"] for part in x["parts"]})
    findings = [finding for each in solutions for finding in each["findings"]]
    mines = median(max(len(case.stocks) for case in parse(x["input"])) for x in findings)
    heading("Lost parts explained", "Median mines", "Bugs shown for each", "Time")
    counts = ", ".join(str(len(each["findings"])) for each in solutions)
    row(f"{explained} of {lost}", f"{mines:g}", counts, f"{timing.seconds:.0f} s")


def by_group() -> None:
    """Mutants that are right in some group, since any other is too easy."""
    heading("Wrong in groups", "Named as failed or too slow")
    for mutant in [each for each in _drawn("by group") if len(each.groups) < 5][:_COUNT]:
        shutil.rmtree("corpus", ignore_errors=True)
        words = "fuzz", mutant.program, "--time", 10, "--time-limit", 1, "--seed", 1
        standings = _json(*words)["solutions"][0]["by_group"]
        row(mutant.groups, [int(x) for x, y in standings.items() if y in ("failed", "too-slow")])


def against() -> None:
    plain = built_set(1, 10)
    missed = [each for each in _drawn("against") if _kept(each, plain)][:_COUNT]
    hardened = Path(shutil.copytree(plain, "hardened"))
    timing = timed(TOOL, "build", hardened, *(x for y in missed for x in ("--against", y.program)))
    parts = sum(part.group.number in each.groups for each in missed for part in SCORED_PARTS)
    heading("Set", f"Parts kept, of {parts}", "Mistakes that first files miss", "Guesses that win")
    for label, folder in (("Plain", plain), (f"Hardened in {timing.seconds:.0f} s", hardened)):
        audit = _json("audit", folder)
        files = [file for group in audit["groups"] for file in group["files"]]
        survivors = sum(len(x["survivors"]) for x in files if "-" not in x["file"])
        guesses = sum(len(part["passing"]) for part in audit["parts"])
        row(label, sum(_kept(each, folder) for each in missed), survivors, guesses)


def hacking() -> None:
    names = "right/cuts.cpp", "wrong/doubles.cpp", "wrong/numbered_top_down.c"
    names += "partial/group1_path.cpp", "partial/group4_no_shop.cpp"
    heading("Inputs", "Rows with the right validity", "Time", "Peak MB")
    for count in (10, 200, 2000):  # the first only compiles
        (folder := Path(f"inputs-{count}")).mkdir()
        for number in range(count):
            text = format_cases(generate(1 + number % 5, seed=number, cases=3, mines=25))
            (folder / f"{number:04}.in").write_text(text + "7\n" * (number % _BROKEN_EVERY == 0))
        words = "hack", folder, *(SOLUTIONS / name for name in names), "--json"
        timing = timed(TOOL, *words, statuses=(1,))
        rows = enumerate(json.loads(timing.stdout)["inputs"])
        right = sum(x["valid"] == bool(number % _BROKEN_EVERY) for number, x in rows)
        row(count, right, f"{timing.seconds:.1f} s", f"{timing.peak_mb:.0f}")
