"""Ten times the work should take ten times as long, and no more memory."""

import json
from collections.abc import Callable, Sequence
from statistics import median

from .inputs import copies_of, like_test5
from .timing import TOOL, Timing, compiled, heading, in_turns, row, spread_of

_TURNS = 3
"""The tenfold runs are long, and so scatter little."""


def _compare(
    work: str,
    usual: Sequence[object],
    tenfold: Sequence[object],
    amount: Callable[[Timing], float] = lambda timing: timing.seconds,
) -> None:
    both = in_turns(_TURNS, [TOOL, *usual], [TOOL, *tenfold])
    ratios = [amount(large) / amount(small) for small, large in zip(*both, strict=True)]
    amounts = (f"{median(map(amount, timings)):,.1f}" for timings in both)
    peaks = (str(max(each.peak_mb for each in timings)) for timings in both)
    row(work, *amounts, spread_of(ratios), ", ".join(peaks))


def _cases_tried(timing: Timing) -> float:
    return json.loads(timing.stdout)["solutions"][0]["coverage"]["cases"]


def scale() -> None:
    heading("Work", "Usual", "Tenfold", "Ratio", "Peak MB")
    usual, tenfold = (["build", f"set{k}", "--seed", 1, "--files", k] for k in (1, 10))
    _compare("Seconds of `build`, with `--files` 1 and 10", usual, tenfold)
    usual, tenfold = (["validate", copies_of(like_test5(), f"files{k}", k)] for k in (100, 1000))
    _compare("Seconds of `validate`, for 100 and 1,000 files", usual, tenfold)
    usual, tenfold = (["fuzz", compiled("right/cuts.cpp"), "--time", s, "--json"] for s in (2, 20))
    _compare("Cases of `fuzz`, in 2 and 20 s", usual, tenfold, _cases_tried)
