"""A corpus: a folder of failing inputs, each with its answers and a note."""

from collections.abc import Sequence
from math import inf
from pathlib import Path
from typing import NamedTuple

from ..corpora.entries import load_corpus, save_entry
from ..diagnosis.samples import shipped_inputs
from ..extremes.workload import packed
from ..gen.space import Space
from ..judge.run_result import Verdict
from ..problem.case import SMALL_MINES, Case
from ..problem.stored import load_json
from ..shrink.shrinker import size_of
from .finding import Finding
from .sentences import finding_fields

_NOTED = ("verdict", "way", "groups", "flaky", "hint", "near_miss", "boundary", "cause", "location")
"""The fields of a finding that its note holds."""


class SavedFinding(NamedTuple):
    path: Path
    cases: tuple[Case, ...]
    solution: str
    """The last part of the name of the solution that failed."""
    is_flaky: bool
    is_undefined: bool
    """Only the checked build failed."""


class Replay(NamedTuple):
    files: Sequence[Sequence[Case]] = ()
    """The shipped corpus and the user's own."""
    own_files: Sequence[Sequence[Case]] = ()
    """The user's own once more, for the checked build."""
    saved: Sequence[SavedFinding] = ()
    """Those of the user's own whose note names a solution, be they within the space or not."""

    def of_solution(self, name: str) -> "Replay":
        own = [finding for finding in self.saved if finding.solution == Path(name).name]
        return self._replace(saved=own)


def replay_of(space: Space, own: Path | None, time_s: float = inf) -> Replay:
    entries: list[tuple[Case, ...]] = []
    saved: list[SavedFinding] = []
    if own and own.exists():
        for entry in load_corpus(own):
            entries.append(entry.cases)
            finding = _saved_finding(own / entry.name, entry.cases)
            if finding:
                saved.append(finding)
    saved.sort(key=lambda finding: size_of(finding.cases))
    everything = _as_files(space, shipped_inputs() + entries, time_s)
    return Replay(everything, _as_files(space, entries, time_s), saved)


def _saved_finding(path: Path, cases: tuple[Case, ...]) -> SavedFinding | None:
    if not path.with_suffix(".json").is_file():
        return None
    note = load_json(path.with_suffix(".json"))
    is_undefined = note.get("verdict") == Verdict.UNDEFINED
    return SavedFinding(
        path, cases, str(note.get("solution")), bool(note.get("flaky")), is_undefined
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
