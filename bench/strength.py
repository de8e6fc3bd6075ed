"""What built sets catch: of the catalogue, and of mistakes that were hidden from the choice."""

import json
from collections import Counter

from schneewittchen.gen.dice import Dice
from schneewittchen.gen.generating import Bounds
from schneewittchen.mistakes.catalogue import CATALOGUE
from schneewittchen.problem.parts import SCORED_PARTS
from schneewittchen.testset.choosing import choose
from schneewittchen.testset.measuring import measure
from schneewittchen.workers.starting import spread

from .timing import TOOL, compiled, heading, row, timed

_SEEDS, _HIDING_SEEDS = range(1, 21), range(1, 11)


def strength() -> None:
    cgal = compiled("right/cgal_lp.cpp")
    survivors, weak, slowest, right = Counter[str](), Counter[str](), 0.0, 0
    for seed in _SEEDS:
        timed(TOOL, "build", "set", "--seed", seed)
        for group in json.loads(timed(TOOL, "audit", "set", "--json").stdout)["groups"]:
            survivors.update(name for file in group["files"] for name in file["survivors"])
            weak.update(name for name, state in group["extremes"].items() if state != "decisive")
        judged = timed(TOOL, "judge", "set", cgal, "--json", statuses=(0, 1))
        (report,) = json.loads(judged.stdout)["solutions"]
        slowest = max(slowest, *(result["time_s"] for result in report["files"]))
        right += report["score"] == 100
    heading(f"Over {len(_SEEDS)} seeds", "Result")
    row("Mistakes that survive a file in which they can show", dict(survivors) or "none")
    row("Extremes on which no answer of a group depends", dict(weak) or "none")
    row("Sets on which the CGAL example scores 100", right)
    row("Its longest time on a file", f"{slowest:.1f} s")


def _hidden_catches(seed: int) -> list[dict[str, bool]]:
    """For each file: whether it catches each hidden mistake that can show in it."""
    shuffled = Dice(seed, "hide").shuffled(CATALOGUE)
    hidden, known = shuffled[: len(shuffled) // 3], shuffled[len(shuffled) // 3 :]
    files: list[dict[str, bool]] = []
    for part in SCORED_PARTS:
        chosen = choose(Dice(seed, part.name), Bounds(part.group), catalogue=known)
        catches = measure(part.name, part, chosen, None).catches
        files.append({m.name: catches[m.name] > 0 for m in hidden if m.name in catches})
    return files


def generality() -> None:
    by_set: list[tuple[str, bool]] = []
    by_file: list[tuple[str, bool]] = []
    for files in spread(_hidden_catches, _HIDING_SEEDS):
        pairs = [pair for file in files for pair in file.items()]
        by_file += pairs
        by_set += [(name, (name, True) in pairs) for name in dict(pairs)]
    heading("Hidden mistakes caught", "Share", "Missed most often")
    for label, pairs in (("by the set", by_set), ("by each file where they can show", by_file)):
        missed = Counter(name for name, caught in pairs if not caught)
        share = (
            f"{len(pairs) - missed.total()} of {len(pairs)}, {1 - missed.total() / len(pairs):.1%}"
        )
        row(label, share, ", ".join(f"{name} ({n})" for name, n in missed.most_common(5)) or "none")
