"""How long the quick commands take beside another install, which `BENCH_BASELINE` names.

An editable install starts more slowly than one from a wheel. So that both sides are alike,
`BENCH_THIS` may name the command that stands for this checkout.
"""

import os
from statistics import median

from schneewittchen.corpora.shipped import SAMPLE_FILE

from .timing import TOOL, heading, in_turns, row, spread_of

_TURNS = 21
"""The timings of each command. Their median ratio then moves by a few percent."""
_CALLS = (
    ["--version"],
    ["--help"],
    ["validate", SAMPLE_FILE],
    ["solve", SAMPLE_FILE, "--method", "cuts"],
    ["gen", "--group", 1, "--seed", 1, "--cases", 1, "--mines", 5],
    ["explain", SAMPLE_FILE],
    ["mistakes"],
    ["recipe"],
    ["build", "--help"],
    ["judge", "--help"],
    ["fuzz", "--help"],
)


def startup() -> None:
    this = os.environ.get("BENCH_THIS", TOOL)
    other = os.environ.get("BENCH_BASELINE")
    if not other:
        raise SystemExit("BENCH_BASELINE must name the command of another install")
    heading("Call", "This, ms", "The other, ms", "Ratio", "Ratio of CPU time")
    for words in _CALLS:
        ours, theirs = in_turns(_TURNS, [this, *words], [other, *words])
        pairs = list(zip(ours, theirs, strict=True))
        row(
            " ".join(str(word) for word in words if word != SAMPLE_FILE),
            f"{1000 * median(timing.seconds for timing in ours):.0f}",
            f"{1000 * median(timing.seconds for timing in theirs):.0f}",
            spread_of([own.seconds / others.seconds for own, others in pairs], 2),
            f"{median(own.cpu_s / others.cpu_s for own, others in pairs):.2f}",
        )
