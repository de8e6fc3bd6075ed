"""A corpus: a folder of failing inputs, each with its answers and a note."""

from collections.abc import Sequence
from math import inf
from pathlib import Path
from typing import NamedTuple

from ..corpora.entries import load_corpus, save_entry
from ..diagnosis.samples import shipped_inputs
from ..extremes.workload import packed
from ..gen.space import Space
from ..problem.case import SMALL_MINES, Case
from .finding import Finding
from .sentences import finding_fields

_NOTED = ("verdict", "way", "groups", "flaky", "hint", "near_miss", "boundary", "cause", "location")


class Replay(NamedTuple):
    files: Sequence[Sequence[Case]] = ()
    """The shipped corpus and the user's own."""
    own_files: Sequence[Sequence[Case]] = ()
    """The user's own once more, for the checked build."""


def replay_of(space: Space, own: Path | None, time_s: float = inf) -> Replay:
    entries = [entry.cases for entry in load_corpus(own)] if own and own.exists() else []
    return Replay(
        _as_files(space, shipped_inputs() + entries, time_s), _as_files(space, entries, time_s)
    )


def _as_files(
    space: Space, entries: Sequence[tuple[Case, ...]], time_s: float
) -> list[Sequence[Case]]:
    """Packed into files, with the smallest cases first."""
    usable = [entry for entry in dict.fromkeys(entries) if all(map(space.holds, entry))]
    singles = [entry[0] for entry in usable if len(entry) == 1]
    singles.sort(key=lambda case: len(case.thresholds))
    small = sum(len(case.thresholds) <= SMALL_MINES for case in singles)
    return [
        *packed(singles[:small]),
        *packed(singles[small:], time_s),
        *(entry for entry in usable if len(entry) > 1),
    ]


def save_finding(folder: Path, solution: str, finding: Finding) -> Path:
    fields = finding_fields(finding)
    note = {"solution": Path(solution).name} | {name: fields[name] for name in _NOTED}
    return save_entry(folder, finding.cases, finding.expected, finding.verdict.value, note)
