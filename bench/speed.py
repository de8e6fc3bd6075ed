"""Each command beside the usual way to do its job. Both are whole processes, on wall time."""

import json
import sys
from collections.abc import Sequence
from pathlib import Path
from statistics import median

from schneewittchen.corpora.shipped import SOLUTIONS

from .inputs import built_set, copies_of, heavy_file, like_test5
from .timing import BIN, TOOL, Timing, compiled, heading, in_turns, row, spread_of, timed

_HERE = Path(__file__).resolve().parent
_PLAIN_PYTHON = f"{sys.executable} -S"
"""Without site packages, so that this environment does not slow the baseline down."""
_QUICK_TURNS = 15
"""The timings of a command of a second or less. Their median ratio then moves by about 5%."""
_SLOW_TURNS = 5
"""The timings of a longer command, which scatters less."""
_FILES = 100
"""About as many files as a class hands in."""
_HEAVY_FILES = 20
"""Enough that loading SciPy is a small part of the time."""
_SAMPLED_FILES = 10
"""The files on which a baseline that starts anew for each is timed. Its time is then scaled."""
_LOOP_CASES = 200
"""The cases on which the shell loop is timed. Its time is then scaled."""
_FUZZ_S = 10
"""Long enough that starting the search is a small part of the time."""
_CLASS_SIZE = 20
"""Enough that reading the set is a small part of the time."""
_EACH_FILE = 'folder=$1; shift; for f in "$folder"/*.in; do "$@" < "$f" || exit; done'
_STRESS_LOOP = """for seed in $(seq "$1"); do
  $2 "$3" "$seed" > case.in; "$4" < case.in > a.out; "$4" < case.in > b.out
  diff a.out b.out || exit
done"""


def _show(work: str, ours: Sequence[Timing], baseline_s: Sequence[float], target: int) -> None:
    ratios = [theirs / own.seconds for own, theirs in zip(ours, baseline_s, strict=True)]
    row(
        work,
        f"{median(each.seconds for each in ours):.2f} s",
        f"{median(baseline_s):.2f} s",
        spread_of(ratios),
        f"{target}, {'met' if median(ratios) >= target else 'missed'}",
        max(each.peak_mb for each in ours),
    )


def _compare(
    work: str,
    ours: Sequence[object],
    baseline: Sequence[object],
    *,
    turns: int,
    target: int,
    scale: float = 1,
) -> None:
    own, theirs = in_turns(turns, [TOOL, *ours], baseline)
    _show(work, own, [each.seconds * scale for each in theirs], target)


def _on_each(folder: Path, *argv: object) -> list[object]:
    return ["sh", "-c", _EACH_FILE, "-", folder, *argv]


def _release_build() -> str:
    """The CGAL example as the course builds it: CMake's Release mode, in C++14."""
    source = SOLUTIONS / "right/cgal_lp.cpp"
    timed("g++", "-O3", "-DNDEBUG", "-std=c++14", source, "-o", "cgal", "-lgmp", "-lmpfr")
    return "./cgal"


def speed() -> None:
    cgal, folder = _release_build(), copies_of(like_test5(), "course", _FILES)
    few = copies_of(like_test5(), "few", _SAMPLED_FILES)
    heading("Work", "Ours", "Baseline", "Ratio", "Target", "Peak MB")
    _solving(cgal, folder)
    _validating(folder, few)
    _fuzzing()
    _judging()


def _solving(cgal: str, folder: Path) -> None:
    heavy = heavy_file()
    baseline, by_lp, by_cuts = in_turns(
        _QUICK_TURNS,
        ["sh", "-c", '"$1" < "$2"', "-", cgal, heavy],
        [TOOL, "solve", heavy],
        [TOOL, "solve", heavy, "--method", "cuts"],
    )
    if not baseline[0].stdout == by_lp[0].stdout == by_cuts[0].stdout:
        raise RuntimeError("CGAL and our methods disagree")
    baseline_s = [each.seconds for each in baseline]
    _show("`solve`, one heavy file", by_lp, baseline_s, 3)
    _show("The same with `--method cuts`", by_cuts, baseline_s, 12)
    _compare(
        f"`solve --write`, {_HEAVY_FILES} heavy files",
        ["solve", copies_of(heavy, "heavy", _HEAVY_FILES), "--write", "--force"],
        _on_each(copies_of(heavy, "one", 1), cgal),
        turns=_SLOW_TURNS,
        target=15,
        scale=_HEAVY_FILES,
    )
    _compare(
        f"`solve --method cuts --write`, {_FILES} copies of `test5`",
        ["solve", folder, "--method", "cuts", "--write", "--force"],
        _on_each(folder, cgal),
        turns=_SLOW_TURNS,
        target=6,
    )


def _validating(folder: Path, few: Path) -> None:
    check, one = (BIN / "pyctd", _HERE / "format.ctd"), folder / "0.in"
    _compare("`validate`, `test5`", ["validate", one], [*check, one], turns=_QUICK_TURNS, target=3)
    _compare(
        f"`validate`, {_FILES} copies",
        ["validate", folder],
        _on_each(few, *check),
        turns=_SLOW_TURNS,
        target=25,
        scale=_FILES / _SAMPLED_FILES,
    )


def _fuzzing() -> None:
    """The baseline's time is scaled to the number of cases that `fuzz` tried."""
    plain = compiled("right/cuts.cpp")
    ours, loops = in_turns(
        _SLOW_TURNS,
        [TOOL, "fuzz", plain, "--max-mines", 10, "--time", _FUZZ_S, "--no-replay", "--json"],
        ["sh", "-c", _STRESS_LOOP, "-", _LOOP_CASES, _PLAIN_PYTHON, _HERE / "one_case.py", plain],
    )
    counts = [json.loads(each.stdout)["solutions"][0]["coverage"]["cases"] for each in ours]
    scaled_s = [x.seconds * cases / _LOOP_CASES for x, cases in zip(loops, counts, strict=True)]
    _show(f"`fuzz`, {median(counts):,.0f} cases of up to 10 mines", ours, scaled_s, 100)


def _judging() -> None:
    """Each submission is a different small C++ source, so that each has to be compiled."""
    tests, source = built_set(1, 1), (SOLUTIONS / "right/cuts.cpp").read_text()
    timings: list[Timing] = []
    for turn in range(_SLOW_TURNS):
        folder = Path(f"class{turn}")
        folder.mkdir()
        for number in range(_CLASS_SIZE):
            (folder / f"{number}.cpp").write_text(f"// {turn} {number}\n{source}")
        cache = f"SCHNEEWITTCHEN_CACHE={Path('cache').absolute()}"
        timings.append(timed("env", cache, TOOL, "judge", tests, "--class", folder))
    print()
    heading("Class", "`judge`: seconds for each submission", "Peak MB")
    each_s = [each.seconds / _CLASS_SIZE for each in timings]
    row(_CLASS_SIZE, spread_of(each_s, 2), max(each.peak_mb for each in timings))
