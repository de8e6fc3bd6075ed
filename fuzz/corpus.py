"""A corpus: a folder of failing inputs, each with its answers and a note."""

from collections.abc import Mapping, Sequence
from hashlib import sha256
from pathlib import Path

from ..corpora.shipped import CASES, WITNESSES
from ..problem.case import Case
from ..problem.errors import Error
from ..problem.files import write_new
from ..problem.stored import dump_json, load_json
from ..validate.paths import inputs_in
from ..validate.reading import read_bounded, read_cases
from .failure import Space
from .finding import Finding
from .rounds import packed

_NOTE_MARK = b'{\n  "format_version"'


def load_corpus(folder: Path) -> list[tuple[Case, ...]]:
    """The distinct inputs. One that somebody added needs neither answers nor a note."""
    if not folder.is_dir():
        raise Error(f"there is no corpus folder {folder}")
    inputs = inputs_in(folder)
    for note in (path.with_suffix(".json") for path in inputs):
        if note.exists():
            load_json(note)
    return list(dict.fromkeys(tuple(read_cases(path)) for path in inputs))


def files_to_replay(space: Space, own: Path | None) -> list[Sequence[Case]]:
    """Single cases share files, the smallest first. Cases that failed together stay together."""
    entries = [(case,) for entry in load_corpus(CASES) for case in entry] + load_corpus(WITNESSES)
    entries += load_corpus(own) if own and own.exists() else []
    usable = [entry for entry in dict.fromkeys(entries) if all(map(space.holds, entry))]
    singles = [entry[0] for entry in usable if len(entry) == 1]
    singles.sort(key=lambda case: len(case.thresholds))
    return [*packed(singles), *(entry for entry in usable if len(entry) > 1)]


def save_finding(folder: Path, solution: str, finding: Finding) -> Path:
    """The `.in` file that holds the finding, which may have been there already."""
    data = finding.input.encode()
    folder.mkdir(parents=True, exist_ok=True)
    for path in inputs_in(folder):
        if path.stat().st_size == len(data) and read_bounded(path) == data:
            return path
    path = folder / f"{finding.verdict}-{sha256(data).hexdigest()[:10]}.in"
    note = {"solution": Path(solution).name, "verdict": finding.verdict, "way": finding.way}
    note |= {"groups": finding.groups, "flaky": finding.flaky, "hint": finding.hint}
    write_entry(path, finding.input, finding.expected, note)
    return path


def write_entry(path: Path, text: str, answers: Sequence[str], note: Mapping[str, object]) -> None:
    """The input comes last, so that an entry is never seen half written."""
    write_new(path.with_suffix(".json"), dump_json(note).encode(), mark=_NOTE_MARK)
    write_new(path.with_suffix(".out"), "".join(f"{x}\n" for x in answers).encode())
    write_new(path, text.encode())
