"""The share of the mechanical mutants that each file catches, of those that can show in it."""

import os
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from schneewittchen.problem.parts import SAMPLE, part_of
from schneewittchen.workers.starting import parallel_map

from .inputs import built_set, course_folder
from .mutants import Mutant, mutants, passes
from .timing import heading, row

_SEEDS = range(1, 5)


def _groups_of(folders: Sequence[Path]) -> dict[Path, int]:
    parts = {path: part_of(path.stem) for folder in folders for path in sorted(folder.glob("*.in"))}
    return {path: part.group.number for path, part in parts.items() if part and part != SAMPLE}


def _survived(files: dict[Path, int], mutant: Mutant) -> set[Path]:
    shown = (path for path, group in files.items() if group in mutant.groups)
    return {path for path in shown if passes(mutant.program, path)}


def generality(*, study: bool = False) -> None:
    """`BENCH_SETS` names further sets to compare, separated by colons."""
    sets = {
        f"`build --time-limit {limit}`": [built_set(seed, limit) for seed in _SEEDS]
        for limit in (10, 1)
    }
    sets |= {"The course's files": [course]} if (course := course_folder()) else {}
    sets |= {name: [Path(name)] for name in os.environ.get("BENCH_SETS", "").split(":") if name}
    sample = mutants(study=study)
    print(f"{len(sample)} mutants.\n")
    heading("Files", "Caught by the set", "By each file in which they can show", "By group")
    listed: list[str] = []
    for label, folders in sets.items():
        files = _groups_of(folders)
        survived = dict(
            zip(range(len(sample)), parallel_map(partial(_survived, files), sample), strict=True)
        )
        trials = [
            (at, path)
            for at, each in enumerate(sample)
            for path in files
            if files[path] in each.groups
        ]
        caught = [(at, path) for at, path in trials if path not in survived[at]]
        by_set = len({(at, path.parent) for at, path in caught}) / (len(sample) * len(folders))
        by_group = (
            sum(files[path] == group for _, path in caught)
            / sum(files[path] == group for _, path in trials)
            for group in sorted(set(files.values()))
        )
        row(
            label,
            f"{by_set:.1%}",
            f"{len(caught) / len(trials):.1%}",
            ", ".join(f"{x:.0%}" for x in by_group),
        )
        for at in sorted(survived, key=lambda at: -len(survived[at]))[:25] if study else ():
            groups = "".join(sorted(str(files[path]) for path in survived[at]))
            listed.append(f"{label}, groups {groups}: {sample[at].description}")
    print("\n".join(listed))


def survivors() -> None:
    """The same for the sample that may be studied, with those that survive most often."""
    generality(study=True)
