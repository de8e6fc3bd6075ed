"""A corpus: a folder of failing inputs, each with its answers and a note."""

from collections.abc import Sequence
from hashlib import sha256
from pathlib import Path
from typing import NamedTuple

from ..diagnosis.samples import shipped_inputs
from ..extremes.workload import packed
from ..gen.space import Space
from ..problem.case import SMALL_MINES, Case
from ..problem.errors import Error
from ..problem.files import write_new
from ..problem.stored import dump_json, load_json
from ..validate.paths import inputs_in
from ..validate.reading import read_bounded, read_cases
from .finding import Finding

_NOTE_MARK = b'{\n  "format_version"'


def load_corpus(folder: Path) -> list[tuple[Case, ...]]:
    """The distinct inputs in the folder. Only their `.in` files are needed."""
    if not folder.is_dir():
        raise Error(f"there is no corpus folder {folder}")
    inputs = inputs_in(folder)
    for note in (path.with_suffix(".json") for path in inputs):
        if note.exists():
            load_json(note)
    return list(dict.fromkeys(tuple(read_cases(path)) for path in inputs))


class Replay(NamedTuple):
    files: Sequence[Sequence[Case]] = ()
    """The shipped corpus and the user's own."""
    own_files: Sequence[Sequence[Case]] = ()
    """The user's own once more, for the checked build."""


def replay_of(space: Space, own: Path | None) -> Replay:
    entries = load_corpus(own) if own and own.exists() else []
    return Replay(_as_files(space, shipped_inputs() + entries), _as_files(space, entries))


def _as_files(space: Space, entries: Sequence[tuple[Case, ...]]) -> list[Sequence[Case]]:
    """Packed into files, with the smallest cases first."""
    usable = [entry for entry in dict.fromkeys(entries) if all(map(space.holds, entry))]
    singles = [entry[0] for entry in usable if len(entry) == 1]
    singles.sort(key=lambda case: len(case.thresholds))
    small = sum(len(case.thresholds) <= SMALL_MINES for case in singles)
    return [
        *packed(singles[:small]),
        *packed(singles[small:]),
        *(entry for entry in usable if len(entry) > 1),
    ]


def save_finding(folder: Path, solution: str, finding: Finding) -> Path:
    """Save the finding unless the corpus has its input already. Returns the `.in` file."""
    data = finding.input.encode()
    folder.mkdir(parents=True, exist_ok=True)
    for path in inputs_in(folder):
        if path.stat().st_size == len(data) and read_bounded(path) == data:
            return path
    path = folder / f"{finding.verdict}-{sha256(data).hexdigest()[:10]}.in"
    note = {"solution": Path(solution).name, "verdict": finding.verdict, "way": finding.way}
    note |= {"groups": finding.groups, "flaky": finding.flaky, "hint": finding.hint}
    note |= {"near_miss": finding.near_miss, "boundary": finding.boundary}
    note |= {"cause": finding.cause, "location": finding.location}
    # The input comes last, so that an entry is never seen half written.
    write_new(path.with_suffix(".json"), dump_json(note).encode(), mark=_NOTE_MARK)
    write_new(path.with_suffix(".out"), "".join(f"{x}\n" for x in finding.expected).encode())
    write_new(path, data)
    return path
