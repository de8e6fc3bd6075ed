"""What built sets catch of the catalogue, and which extremes they miss."""

import json
from collections import Counter

from .inputs import built_set
from .timing import TOOL, heading, row, timed

_SEEDS = range(1, 11)


def strength() -> None:
    heading("Limit", "Mistakes caught, by file", "Extremes decisive, by group", "Missed most often")
    for limit in (10, 1):
        missed, shown = (Counter[str](), Counter[str]()), [0, 0]
        for seed in _SEEDS:
            for group in json.loads(timed(TOOL, "audit", built_set(seed, limit), "--json").stdout)[
                "groups"
            ]:
                missed[0].update(name for file in group["files"] for name in file["survivors"])
                states = {
                    name: state
                    for name, state in group["extremes"].items()
                    if name not in group["of_the_answer"]
                }
                missed[1].update(name for name, state in states.items() if state != "decisive")
                shown[0] += group["mistakes"] * len(group["files"])
                shown[1] += len(states)
        shares = (
            f"{total - each.total():,} of {total:,}"
            for each, total in zip(missed, shown, strict=True)
        )
        often = (missed[0] + missed[1]).most_common(4)
        row(f"{limit} s", *shares, ", ".join(f"`{name}` ({count})" for name, count in often))
