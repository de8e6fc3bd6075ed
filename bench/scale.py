"""Ten times the work should take ten times as long, and no more memory."""

import json

from .inputs import copies_of, like_test5
from .timing import TOOL, Timing, compiled, heading, row, timed


def _compare(work: str, usual: Timing, tenfold: Timing, growth: float | None = None) -> None:
    times = f"{usual.seconds:.1f} s", f"{tenfold.seconds:.1f} s"
    ratio = growth or tenfold.seconds / usual.seconds
    row(work, *times, f"{ratio:.1f}", f"{usual.peak_mb}, {tenfold.peak_mb}")


def scale() -> None:
    heading("Work", "Usual", "Tenfold", "Ratio", "Peak MB")
    builds = [timed(TOOL, "build", f"set{k}", "--seed", 1, "--files", k) for k in (1, 10)]
    _compare("`build --files` 1 and 10", builds[0], builds[1])
    checks = [timed(TOOL, "validate", copies_of(like_test5(), f"files{k}", k)) for k in (100, 1000)]
    _compare("`validate`, 100 and 1,000 files", checks[0], checks[1])
    plain = compiled("right/cuts.cpp")
    hunts = [timed(TOOL, "fuzz", plain, "--time", seconds, "--json") for seconds in (4, 40)]
    few, many = (json.loads(each.stdout)["solutions"][0]["coverage"]["cases"] for each in hunts)
    _compare(f"`fuzz`, {few:,} and {many:,} cases", hunts[0], hunts[1], many / few)
