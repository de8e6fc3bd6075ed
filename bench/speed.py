"""Each command beside the usual way to do its job. Both are whole processes, on wall time."""

import json
import sys
from pathlib import Path

from schneewittchen.corpora.shipped import SOLUTIONS

from .inputs import built_set, copies_of, heavy_file, like_test5
from .timing import BIN, TOOL, Timing, compiled, fastest, heading, row, timed

_HERE = Path(__file__).resolve().parent
_PLAIN_PYTHON = f"{sys.executable} -S"
"""Without site packages, so that this environment does not slow the baseline down."""
_FILES, _HEAVY_FILES, _CHECKED_FILES = 100, 20, 10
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


def _release_build() -> str:
    """The CGAL example as the course builds it: CMake's Release mode, in C++14."""
    source = SOLUTIONS / "right/cgal_lp.cpp"
    timed("g++", "-O3", "-DNDEBUG", "-std=c++14", source, "-o", "cgal", "-lgmp", "-lmpfr")
    return "./cgal"


def speed() -> None:
    cgal, folder = _release_build(), copies_of(like_test5(), "course", _FILES)
    heading("Work", "Ours", "Baseline", "Ratio", "Target", "Peak MB")
    _solving(cgal, folder)
    _validating(folder)
    _fuzzing()
    _judging()


def _solving(cgal: str, folder: Path) -> None:
    heavy = heavy_file()
    baseline = fastest(3, "sh", "-c", '"$1" < "$2"', "-", cgal, heavy)
    for method, target in (("lp", 3), ("cuts", 12)):
        ours = fastest(3, TOOL, "solve", heavy, "--method", method)
        if ours.stdout != baseline.stdout:
            raise RuntimeError(f"CGAL and the {method} method disagree")
        _compare(f"`solve --method {method}`, 30 heavy cases", ours, baseline.seconds, target)
    heavies = copies_of(heavy, "heavy", _HEAVY_FILES)
    ours = timed(TOOL, "solve", heavies, "--write")
    work = f"`solve --write`, {_HEAVY_FILES} heavy files"
    _compare(work, ours, _on_each(heavies, cgal).seconds, 15)
    ours = timed(TOOL, "solve", folder, "--method", "cuts", "--write")
    _compare(
        f"`solve --method cuts --write`, {_FILES} files", ours, _on_each(folder, cgal).seconds, 6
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
    few = copies_of(one, "few", _CHECKED_FILES)
    scaled_s = _on_each(few, *check).seconds * _FILES / _CHECKED_FILES
    _compare(f"`validate`, {_FILES} files", ours, scaled_s, 25)


def _fuzzing() -> None:
    """The baseline's time is scaled to the number of cases that `fuzz` tried."""
    plain = compiled("right/cuts.cpp")
    loop = timed(
        "sh", "-c", _STRESS_LOOP, "-", _LOOP_CASES, _PLAIN_PYTHON, _HERE / "one_case.py", plain
    )
    ours = timed(TOOL, "fuzz", plain, "--max-mines", 10, "--time", _FUZZ_S, "--no-replay", "--json")
    cases = json.loads(ours.stdout)["solutions"][0]["coverage"]["cases"]
    _compare(f"`fuzz`, {cases:,} small cases", ours, loop.seconds * cases / _LOOP_CASES, 100)


def _judging() -> None:
    """Each submission is a different small C++ source, so that each has to be compiled."""
    tests, source = built_set(1, 1), (SOLUTIONS / "right/cuts.cpp").read_text()
    print()
    heading("Class", "`judge`", "For each submission", "Peak MB")
    for size in (10, 100):
        folder = Path(f"class{size}")
        folder.mkdir()
        for number in range(size):
            (folder / f"{number}.cpp").write_text(f"// {size} {number}\n{source}")
        cache = f"SCHNEEWITTCHEN_CACHE={Path('cache').absolute()}"
        ours = timed("env", cache, TOOL, "judge", tests, "--class", folder)
        row(size, f"{ours.seconds:.1f} s", f"{ours.seconds / size:.2f} s", ours.peak_mb)
