"""Each mistake of the catalogue as a real program, with no corpus: is it found, and how small?"""

import json
import shlex
import sys
from statistics import median
from typing import NamedTuple

from schneewittchen.mistakes.catalogue import CATALOGUE
from schneewittchen.validate import parse
from schneewittchen.workers.starting import spread

from .timing import TOOL, heading, row, timed

_SEARCH_S = 20


class _Found(NamedTuple):
    name: str
    search_s: float
    total_s: float
    mines: int
    hint: str | None


def _fuzz(name: str) -> _Found | None:
    """On one core, so that several mistakes can be tried side by side."""
    program = shlex.join([sys.executable, "-m", "schneewittchen.mistakes", name])
    options = "--time", _SEARCH_S, "--seed", 1, "--no-replay", "--jobs", 1, "--corpus", name
    timing = timed(TOOL, "fuzz", program, *options, "--json", statuses=(0, 1))
    (outcome,) = json.loads(timing.stdout)["solutions"]
    for finding in outcome["findings"]:
        mines = max(len(case.thresholds) for case in parse(finding["input"]))
        return _Found(name, outcome["coverage"]["search_s"], timing.seconds, mines, finding["hint"])
    return None


def fuzzing() -> None:
    names = [mistake.name for mistake in CATALOGUE]
    found = list(filter(None, spread(_fuzz, names)))
    missed = set(names) - {each.name for each in found}
    heading("Measure", "Result")
    row(f"Found within {_SEARCH_S} s of search", f"{len(found)} of {len(names)} {' '.join(missed)}")
    for label, times in (
        ("Search time", [each.search_s for each in found]),
        ("Time with shrinking and hint", [each.total_s for each in found]),
    ):
        row(f"{label}: median, longest", f"{median(times):.1f} s, {max(times):.1f} s")
    row("Mines after shrinking, median", f"{median(each.mines for each in found):g}")
    row("Shrunk to at most 4 mines", sum(each.mines <= 4 for each in found))
    right = sum(each.hint == each.name for each in found)
    none = sum(each.hint is None for each in found)
    row("Hint: right, none, another mistake", f"{right}, {none}, {len(found) - right - none}")
