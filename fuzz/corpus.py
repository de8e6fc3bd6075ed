"""A corpus: a folder of failing inputs, each with its answers and a note."""

from collections.abc import Mapping, Sequence
from hashlib import sha256
from math import inf
from pathlib import Path
from typing import NamedTuple

from ..corpora.entries import load_corpus
from ..diagnosis.samples import shipped_inputs
from ..extremes.workload import packed
from ..gen.space import Space
from ..problem.case import SMALL_MINES, Case
from ..problem.files import write_new
from ..problem.stored import dump_json
from ..problem.text import format_cases
from ..validate.paths import inputs_in
from ..validate.reading import read_bounded
from .finding import Finding
from .sentences import finding_fields

_NOTE_MARK = b'{\n  "format_version"'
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


def save_entry(
    folder: Path,
    cases: Sequence[Case],
    answers: Sequence[str],
    kind: str,
    note: Mapping[str, object],
) -> Path:
    """Save an input unless the corpus has it already. Returns its `.in` file."""
    data = format_cases(cases).encode()
    path = folder / f"{kind}-{sha256(data).hexdigest()[:10]}.in"
    folder.mkdir(parents=True, exist_ok=True)
    for other in inputs_in(folder):
        if other != path and other.stat().st_size == len(data) and read_bounded(other) == data:
            return other
    # The input comes last, so that an entry is never seen half written.
    write_new(path.with_suffix(".json"), dump_json(note).encode(), mark=_NOTE_MARK)
    write_new(path.with_suffix(".out"), "".join(f"{x}\n" for x in answers).encode())
    write_new(path, data)
    return path


def save_finding(folder: Path, solution: str, finding: Finding) -> Path:
    fields = finding_fields(finding)
    note = {"solution": Path(solution).name} | {name: fields[name] for name in _NOTED}
    return save_entry(folder, finding.cases, finding.expected, finding.verdict.value, note)
