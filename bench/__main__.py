"""`python -m bench [NAME...]` runs benchmarks and prints their tables as Markdown."""

import os
import sys
import tempfile
from collections.abc import Callable

from .agreement import agreement
from .blind import blind
from .cheating import cheating
from .costs import build_time, costs, fit
from .fuzzing import fuzzing, hints
from .generality import generality, survivors
from .grading import against, by_group, feedback, hacking, large_class, near_limit, smugglers
from .partial import partial_solutions
from .repairing import attacking, repairing
from .scale import scale
from .search_rate import search_rate
from .speed import speed
from .startup import startup
from .strength import strength
from .undefined import undefined

BENCHMARKS: dict[str, Callable[[], None]] = {
    "speed": speed,
    "scale": scale,
    "strength": strength,
    "cheating": cheating,
    "generality": generality,
    "survivors": survivors,
    "costs": costs,
    "blind": blind,
    "build-time": build_time,
    "fit": fit,
    "partial": partial_solutions,
    "fuzzing": fuzzing,
    "feedback": feedback,
    "by-group": by_group,
    "against": against,
    "hacking": hacking,
    "large-class": large_class,
    "near-limit": near_limit,
    "smugglers": smugglers,
    "search-rate": search_rate,
    "repairing": repairing,
    "attacking": attacking,
    "startup": startup,
    "hints": hints,
    "undefined": undefined,
    "agreement": agreement,
}


def main(names: list[str]) -> int:
    if not set(names) <= set(BENCHMARKS):
        print(f"usage: python -m bench [{' | '.join(BENCHMARKS)}]...", file=sys.stderr)
        return 2
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        for name in names or ["speed"]:
            print(f"\n## {name}\n", flush=True)
            BENCHMARKS[name]()
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
