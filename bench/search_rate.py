"""How many cases `fuzz` tries, and how soon it starts, beside an earlier release.

`BENCH_BASELINE` names that release's command.
"""

import json
import os
import time
from pathlib import Path
from statistics import median
from typing import Any

from schneewittchen.corpora.shipped import SOLUTIONS

from .timing import TOOL, heading, row, spread_of, timed

_TURNS = 3
_SCIPY_S = 10
_CPP_S = 5
_RIGHT_ON_SCIPY = Path(__file__).with_name("solvers") / "scipy_exact.py"
_FIRST_CASE = """#include <cstdio>
#include <ctime>
static struct Stamp {
  Stamp() {
    timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    FILE *log = std::fopen("LOG", "a");
    std::fprintf(log, "%lld.%09ld\\n", (long long)now.tv_sec, now.tv_nsec);
    std::fclose(log);
  }
} stamp;
"""
"""Put before a source, this notes when each of its runs starts."""


def _fuzz(tool: str, source: Path, seconds: float, seed: int, *more: str) -> dict[str, Any]:
    timing = timed(tool, "fuzz", source, "--time", seconds, "--seed", seed, "--json", *more)
    return json.loads(timing.stdout)["solutions"][0] | {"seconds": timing.seconds}


def _first_case_s(tool: str, seed: int) -> float:
    """Time the wait for the first file of cases, with the builds in the cache."""
    log, source = Path("starts").absolute(), Path("stamped.cpp")
    right = (SOLUTIONS / "right/cuts.cpp").read_text()
    source.write_text(_FIRST_CASE.replace("LOG", str(log)) + right)
    log.write_text("")
    started = time.time()
    _fuzz(tool, source, 0.1, seed, "--no-checked-build")
    return float(log.read_text().split()[1]) - started  # the first run only times the start


def search_rate() -> None:
    tools = {"Earlier release": os.environ["BENCH_BASELINE"], "This one": TOOL}
    cpp = SOLUTIONS / "right/cuts.cpp"
    for tool in tools.values():  # which fills the cache
        _fuzz(tool, cpp, 0.1, 0)
        _first_case_s(tool, 0)
    on_scipy: dict[str, list[dict[str, Any]]] = {name: [] for name in tools}
    rates: dict[str, list[float]] = {name: [] for name in tools}
    waits: dict[str, list[float]] = {name: [] for name in tools}
    for seed in range(1, _TURNS + 1):
        for name, tool in tools.items():
            on_scipy[name].append(_fuzz(tool, _RIGHT_ON_SCIPY, _SCIPY_S, seed))
            coverage = _fuzz(tool, cpp, _CPP_S, seed)["coverage"]
            rates[name].append(coverage["cases"] / coverage["search_s"])
            waits[name] += [_first_case_s(tool, seed) for _ in range(2)]
    heading(
        "",
        f"SciPy: cases in {_SCIPY_S} s",
        "Groups passed",
        "Command",
        "C++: cases a second",
        "First case after",
    )
    for name, results in on_scipy.items():
        passed = [list(result["by_group"].values()).count("passed") for result in results]
        row(
            name,
            spread_of([result["coverage"]["cases"] for result in results], 0),
            spread_of(passed, 0),
            f"{median(result['seconds'] for result in results):.1f} s",
            spread_of(rates[name], 0),
            f"{spread_of(waits[name], 2)} s",
        )


if __name__ == "__main__":
    search_rate()
