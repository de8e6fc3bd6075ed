"""What `repair` makes of programs with one bug each, and whether its patches stand an attack.

BENCH_BUGS names a folder with the programs in `wrong/`, and a `labels.json` that lists for each its
`file` and its faulty `lines`. The bugs must not have been made by the edits of `repair` itself.
`repairing` saves its patches in the folder BENCH_PATCHES, and `attacking` reads them from there.
"""

import json
import os
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from math import comb
from pathlib import Path
from statistics import median
from typing import Any, NamedTuple

from schneewittchen.gen.space import Space
from schneewittchen.judge.settings import Settings
from schneewittchen.problem.groups import FULL
from schneewittchen.repair.clock import DEFAULT_REPAIR_S, Clock
from schneewittchen.repair.patches import unified
from schneewittchen.repair.ranking import MOST_LINES
from schneewittchen.repair.repairing import repair
from schneewittchen.repair.searches import RepairOptions
from schneewittchen.submissions.named import load_solutions

from .timing import TOOL, heading, row

_ROOT = Path(__file__).resolve().parents[1]
_SEED = 1
_ATTACK_SEED = 2
"""Another than that of the proof, so that the attack draws other cases."""
_ATTACK_FACTOR = 10
"""An attack searches this many times as long as the proof did."""


class _Result(NamedTuple):
    name: str
    seconds: float
    has_line: bool
    has_patch: bool
    coverage_chance: float
    """That ranking by coverage alone names a faulty line, if its ties are broken at random."""


def repairing() -> None:
    """Repair each program in a process and with a cache of its own, as a user's first run does."""
    bugs, patches = Path(os.environ["BENCH_BUGS"]), Path(os.environ["BENCH_PATCHES"])
    patches.mkdir(parents=True, exist_ok=True)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    results: list[_Result] = []
    heading("Program", "Faulty lines", "Named", "Among them", "Patch", "Seconds", "By coverage")
    try:
        for label in json.loads((bugs / "labels.json").read_text()):
            results.append(_measured(bugs / "wrong" / label["file"], label["lines"], patches))
    except KeyboardInterrupt:
        print("\nStopped early.")
    if results:
        _print_sums(results)


def _measured(program: Path, faulty: Sequence[int], patches: Path) -> _Result:
    record = patches / f"{program.name}.json"
    record.unlink(missing_ok=True)
    with tempfile.TemporaryDirectory() as cache:
        started = time.perf_counter()
        argv = [sys.executable, "-m", __name__, str(program.resolve()), str(record.resolve())]
        subprocess.run(argv, cwd=_ROOT, env={**os.environ, "SCHNEEWITTCHEN_CACHE": cache})
        seconds = time.perf_counter() - started
    found: dict[str, Any] = {"lines": [], "patch": None, "scores": []}
    if record.exists():
        found = json.loads(record.read_text())
    has_line = not set(faulty).isdisjoint(found["lines"])
    chance = _chance_by_coverage(found["scores"], faulty)
    patch = "yes" if found["patch"] else "no" if record.exists() else "repair failed"
    cells = list(faulty), found["lines"], "yes" if has_line else "no", patch
    row(program.name, *cells, f"{seconds:.0f}", f"{chance:.2f}")
    sys.stdout.flush()
    return _Result(program.name, seconds, has_line, bool(found["patch"]), chance)


def _chance_by_coverage(scores: Sequence[tuple[int, float]], faulty: Sequence[int]) -> float:
    """Return the chance that a faulty line is among the best three, with ties in random order."""
    best = max((score for line, score in scores if line in faulty), default=None)
    if best is None:
        return 0
    places = MOST_LINES - sum(score > best for _, score in scores)
    tied = [line for line, score in scores if score == best]
    innocent = sum(line not in faulty for line in tied)
    drawn = max(0, min(places, len(tied)))
    return 1 - comb(innocent, drawn) / comb(len(tied), drawn)


def _print_sums(results: Sequence[_Result]) -> None:
    def share(count: float) -> str:
        return f"{count:.3g} of {len(results)} ({count / len(results):.0%})"

    print()
    heading("Measure", "Value")
    row("Faulty line among the three", share(sum(result.has_line for result in results)))
    row("A patch", share(sum(result.has_patch for result in results)))
    row("By coverage alone", share(sum(result.coverage_chance for result in results)))
    luckiest = sum(result.coverage_chance > 0 for result in results)
    row("By coverage alone, with every tie in its favour", share(luckiest))
    row("Median seconds", f"{median(result.seconds for result in results):.0f}")
    row("Most seconds", f"{max(result.seconds for result in results):.0f}")


def _record_repair(program: Path, record: Path) -> None:
    """Do what the command does with its defaults, and also keep the coverage of every line."""
    (solution,) = load_solutions([str(program)])
    options = RepairOptions(Space(FULL), Settings(), _SEED)
    most_s = float(os.environ.get("BENCH_TIME", DEFAULT_REPAIR_S))
    found = repair(
        solution,
        options,
        Clock(most_s, lambda _seconds, _activity: None),
    )
    if found.is_interrupted:
        return
    fields = {
        "program": str(program),
        "lines": [suspect.line.number for suspect in found.suspects],
        "scores": [(line.number, reach.score) for line, reach in found.reach.items()],
        "patch": found.patch and unified(found.patch, found.solution).decode(),
        "proof_s": found.proof and found.proof.search_s,
    }
    record.write_text(json.dumps(fields))


def attacking() -> None:
    """Apply each saved patch with `patch`. Judge it on the files in BENCH_COURSE, and fuzz it."""
    refuted = attacked = 0
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    heading("Program", "The course's files", "Seconds of search", "Cases", "The search")
    try:
        for record in sorted(Path(os.environ["BENCH_PATCHES"]).glob("*.json")):
            found = json.loads(record.read_text())
            if found["patch"]:
                with tempfile.TemporaryDirectory() as folder:
                    refuted += _is_refuted(found, Path(folder))
                attacked += 1
    except KeyboardInterrupt:
        print("\nStopped early.")
    print(f"\n{refuted} of {attacked} patches were refuted.")


def _is_refuted(found: dict[str, Any], folder: Path) -> bool:
    program = Path(found["program"])
    patched = str(folder / program.name)
    applying = ["patch", "--silent", "-o", patched, str(program)]
    subprocess.run(applying, input=found["patch"], text=True, check=True)
    judged = subprocess.run(
        [TOOL, "judge", os.environ["BENCH_COURSE"], patched], capture_output=True, cwd=folder
    )
    seconds = float(os.environ.get("BENCH_ATTACK_FACTOR", _ATTACK_FACTOR)) * found["proof_s"]
    fuzzing = [TOOL, "fuzz", patched, "--time", str(seconds), "--seed", str(_ATTACK_SEED), "--json"]
    fuzzed = subprocess.run(fuzzing, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, cwd=folder)
    (search,) = json.loads(fuzzed.stdout)["solutions"]
    verdicts = ["REFUTED" if done.returncode else "passed" for done in (judged, fuzzed)]
    row(program.name, verdicts[0], f"{seconds:.0f}", search["coverage"]["cases"], verdicts[1])
    sys.stdout.flush()
    return "REFUTED" in verdicts


if __name__ == "__main__":
    _record_repair(Path(sys.argv[1]), Path(sys.argv[2]))
