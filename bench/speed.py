"""Each command beside the usual way to do its job. Both are whole processes, on wall time."""

import json
import sys
from pathlib import Path

from .inputs import course_files, heavy_file
from .timing import BIN, TOOL, Timing, compiled, fastest, heading, row, timed

_HERE = Path(__file__).resolve().parent
_PLAIN_PYTHON = f"{sys.executable} -S"
"""Without site packages, so that this environment does not slow the baseline down."""
_FILES = 100
_LOOP_CASES = 300
_FUZZ_S = 15
_EACH_FILE = 'folder=$1; shift; for f in "$folder"/*.in; do "$@" < "$f" || exit; done'
_STRESS_LOOP = """for seed in $(seq "$1"); do
  $2 "$3" "$seed" > case.in; "$4" < case.in > a.out; "$4" < case.in > b.out
  diff a.out b.out || exit
done"""


def _compare(work: str, ours: Timing, baseline_s: float, target: int) -> None:
    ratio = baseline_s / ours.seconds
    met = "met" if ratio >= target else "MISSED"
    row(
        work,
        f"{ours.seconds:.2f} s",
        f"{baseline_s:.2f} s",
        f"{ratio:.1f}",
        f"{target}, {met}",
        ours.peak_mb,
    )


def _on_each(folder: Path, *argv: object) -> Timing:
    return timed("sh", "-c", _EACH_FILE, "-", folder, *argv)


def speed() -> None:
    cgal, folder = compiled("right/cgal_lp.cpp"), course_files("course", _FILES)
    heading("Work", "Ours", "Baseline", "Ratio", "Target", "Peak MB")
    _solving(cgal, folder)
    _validating(folder)
    _fuzzing()
    ours = fastest(3, TOOL, "build", "set", "--seed", 1)
    _compare("`build`", ours, min(_on_each(Path("set"), cgal) for _ in range(3)).seconds, 1)


def _solving(cgal: str, folder: Path) -> None:
    heavy = heavy_file()
    baseline = timed("sh", "-c", '"$1" < "$2"', "-", cgal, heavy)
    for method, target in (("lp", 3), ("cuts", 12)):
        ours = fastest(3, TOOL, "solve", heavy, "--method", method)
        if ours.stdout != baseline.stdout:
            raise RuntimeError(f"CGAL and the {method} method disagree")
        _compare(f"`solve --method {method}`, 30 heavy cases", ours, baseline.seconds, target)
    ours = timed(TOOL, "solve", folder, "--method", "cuts", "--write")
    _compare(
        f"`solve --method cuts --write`, {_FILES} files", ours, _on_each(folder, cgal).seconds, 4
    )


def _validating(folder: Path) -> None:
    check, one = (BIN / "pyctd", _HERE / "format.ctd"), folder / "0.in"
    _compare(
        "`validate`, one file",
        fastest(5, TOOL, "validate", one),
        fastest(5, *check, one).seconds,
        3,
    )
    ours = fastest(3, TOOL, "validate", folder)
    _compare(f"`validate`, {_FILES} files", ours, _on_each(folder, *check).seconds, 25)


def _fuzzing() -> None:
    """The baseline's time is scaled to the number of cases that `fuzz` tried."""
    plain = compiled("right/cuts.cpp")
    loop = timed(
        "sh", "-c", _STRESS_LOOP, "-", _LOOP_CASES, _PLAIN_PYTHON, _HERE / "one_case.py", plain
    )
    ours = timed(TOOL, "fuzz", plain, "--max-mines", 10, "--time", _FUZZ_S, "--no-replay", "--json")
    cases = json.loads(ours.stdout)["solutions"][0]["coverage"]["cases"]
    _compare(f"`fuzz`, {cases:,} small cases", ours, loop.seconds * cases / _LOOP_CASES, 100)
