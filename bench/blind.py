"""What built sets catch of wrong solutions that were written without sight of the builder.

A folder of such programs has a `labels.json`, which lists each one's `file` and the `groups` in
which it can give a wrong answer. Those under `slips/` have a subtle mistake. Those under
`guessers/` bound the answer from both sides, and guess in between. The figures prove something only
as long as nobody tunes the builder with the programs in view.
"""

import json
import os
import subprocess
import tarfile
from collections import Counter
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

from schneewittchen.problem.parts import SCORED_PARTS, Part
from schneewittchen.workers.starting import parallel_map

from .timing import TOOL, heading, row, timed

_SHIPPED = Path(__file__).resolve().parent / "blind.tar.xz"
_SEEDS = range(101, 104)
_TIMEOUT_S = 60
"""Each program needs milliseconds for a file. One that takes this long hangs."""


class _Program(NamedTuple):
    path: Path
    is_guesser: bool
    groups: list[int]


class _Outcome(NamedTuple):
    """One program against one part of a set with two files a part."""

    program: _Program
    part: Part
    caught_by: int | None
    """The first of the part's files that it fails, if any."""


def _folder() -> Path:
    """`BENCH_BLIND` names another folder of programs than the shipped one."""
    if "BENCH_BLIND" in os.environ:
        return Path(os.environ["BENCH_BLIND"])
    with tarfile.open(_SHIPPED) as archive:
        archive.extractall("blind", filter="data")
    return Path("blind").absolute()


def _compiled(folder: Path, label: tuple[str, list[int]]) -> _Program:
    """Take the program from the folder's `bin/` if it is there, and else compile it."""
    file, groups = label
    source = folder / file
    program = folder / "bin" / source.stem
    if not program.exists():
        program = Path(source.stem).absolute()
        subprocess.run(["g++", "-O2", "-w", source, "-o", program], check=True)
    return _Program(program, source.parent.name == "guessers", groups)


def _passes(program: Path, path: Path) -> bool:
    with path.open("rb") as file:
        try:
            run = subprocess.run([program], stdin=file, capture_output=True, timeout=_TIMEOUT_S)
        except subprocess.TimeoutExpired:
            return False
    answers = path.with_suffix(".out").read_bytes()
    return run.returncode == 0 and run.stdout.split() == answers.split()


def _outcomes(programs: Sequence[_Program], folder: Path) -> list[_Outcome]:
    """A part's first file is the same with or without a second, so one set serves for both."""
    outcomes: list[_Outcome] = []
    for part in SCORED_PARTS:
        for program in programs:
            if part.group.number not in program.groups:
                continue
            caught_by = None
            if not _passes(program.path, folder / f"{part.name}.in"):
                caught_by = 1
            elif not _passes(program.path, folder / f"{part.name}-2.in"):
                caught_by = 2
            outcomes.append(_Outcome(program, part, caught_by))
    return outcomes


def _caught_share(outcomes: Sequence[_Outcome], files: int) -> float:
    counts = Counter(outcome.caught_by for outcome in outcomes)
    return sum(counts[number] for number in range(1, files + 1)) / len(outcomes)


def _show_rows(label: str, limit: int, sets: Sequence[list[_Outcome]]) -> None:
    slips, guessers = list[_Outcome](), list[_Outcome]()
    for outcomes in sets:
        for outcome in outcomes:
            (guessers if outcome.program.is_guesser else slips).append(outcome)
    for files in (1, 2):
        by_set: list[float] = []
        for outcomes in sets:
            own = [outcome for outcome in outcomes if not outcome.program.is_guesser]
            by_set.append(_caught_share(own, files))
        caught = f"{_caught_share(slips, files):.1%} ({min(by_set):.1%} to {max(by_set):.1%})"
        row(label, f"{limit} s", files, caught, f"{1 - _caught_share(guessers, files):.1%}")


def blind() -> None:
    """`BENCH_BASELINE` names the command of another release, whose sets are measured too."""
    folder = _folder()
    labels = json.loads((folder / "labels.json").read_text(encoding="utf-8"))
    named = [(label["file"], label["groups"]) for label in labels]
    programs = list(parallel_map(partial(_compiled, folder), named))
    tools = {"This version": TOOL}
    if "BENCH_BASELINE" in os.environ:
        tools["The baseline"] = os.environ["BENCH_BASELINE"]
    heading("Builder", "Limit", "Files", "Slips caught, part by part", "Parts that guessers keep")
    for number, (label, tool) in enumerate(tools.items()):
        for limit in (10, 1):
            folders: list[Path] = []
            for seed in _SEEDS:
                folders.append(Path(f"blind-{number}-{limit}s-{seed}").absolute())
                options = "--seed", seed, "--time-limit", limit, "--files", 2
                timed(tool, "build", folders[-1], *options)
            _show_rows(label, limit, list(parallel_map(partial(_outcomes, programs), folders)))
