"""Whether the natural solution of each group earns it within the course's limit, and no other."""

import subprocess
from pathlib import Path
from statistics import median

from schneewittchen.corpora.shipped import SOLUTIONS

from .inputs import built_set, course_folder
from .timing import children_cpu_s, compiled, heading, row, spread_of

_SEEDS = range(1, 6)
_TURNS = 3
"""The timings of each file, in turns with the course's file of its group."""
_TOO_SLOW_S = 3
"""A run is stopped here, which is three times the course's limit."""


def _cpu_s(program: str, path: Path) -> float:
    before = children_cpu_s()
    try:
        subprocess.run(
            [program], input=path.read_bytes(), capture_output=True, check=True, timeout=_TOO_SLOW_S
        )
    except subprocess.TimeoutExpired:
        return _TOO_SLOW_S
    return children_cpu_s() - before


def partial_solutions() -> None:
    sets, course = [built_set(seed, 1) for seed in _SEEDS], course_folder()
    heading("Example", "Seconds on its group's files", "Times the course's file")
    for source in sorted((SOLUTIONS / "partial").glob("group*.cpp")):
        program, group = compiled(source), source.name.removeprefix("group")[0]
        times: list[float] = []
        ratios: list[float] = []
        for path in (path for folder in sets for path in folder.glob(f"*{group}.in")):
            theirs = course / f"test{group}.in" if course else path
            turns = [(_cpu_s(program, path), _cpu_s(program, theirs)) for _ in range(_TURNS)]
            times.append(median(own for own, _ in turns))
            ratios.append(median(own / other for own, other in turns))
        row(f"`{source.name}`", spread_of(times, 2), spread_of(ratios, 2) if course else "")
    per_mine = compiled("partial/group3_small.cpp")
    others = [path for folder in sets for path in folder.glob("*[1245].in")]
    slow = sum(_cpu_s(per_mine, path) >= _TOO_SLOW_S for path in others)
    print(f"\nGroup 3's example takes over {_TOO_SLOW_S} s on {slow} of {len(others)} other files.")
