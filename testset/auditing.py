"""Auditing a set: first whether it is sound, then how strong it is."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

from ..extremes.extreme import Scope
from ..gen.families import FAMILIES
from ..problem.errors import printable
from ..selection.candidates import Candidate
from ..selection.measuring import FileStrength, measure
from ..selection.purposes import purposes_of
from ..solve.answers import agreed_answers
from ..validate.diagnostic import InvalidInputError, render
from ..validate.reading import diagnose, read_bounded, read_cases
from ..workers.starting import parallel_map
from .manifest import MANIFEST, Manifest, keeping_advice, read_manifest
from .set_files import TestFile, answer_fault, input_bytes


class Fault(NamedTuple):
    kind: str
    """`input`, `answer` or `manifest`."""
    file: str
    message: str
    """What is wrong. Control characters in it are escaped."""


class Audit(NamedTuple):
    faults: list[Fault]
    files: list[FileStrength]
    manifest: Manifest | None

    @property
    def scope(self) -> Scope:
        return self.manifest.scope if self.manifest else Scope()


def audit_set(
    folder: Path,
    files: Sequence[TestFile],
    progress: Callable[[int, int], None],
    *,
    strength: bool = True,
    purposes: bool = False,
    with_crlf: bool = False,
) -> Audit:
    """Check the files. `with_crlf` accepts the line ends that Git may have given them."""
    manifest = read_manifest(folder)
    audit = Audit([], [], manifest)
    generated = _generated_stems(manifest) if manifest else set[str]()
    examine = partial(_examine, audit.scope, strength, purposes, with_crlf)
    for done, (faults, measured) in enumerate(parallel_map(examine, files), 1):
        audit.faults.extend(faults)
        if measured and manifest:
            measured = measured._replace(is_generated=measured.stem in generated)
        if measured:
            audit.files.append(measured)
        progress(done, len(files))
    if manifest:
        audit.faults.extend(_manifest_faults(folder, files, manifest))
    return audit


def _generated_stems(manifest: Manifest) -> set[str]:
    """Name the files that hold a case of one of our families, and not only given cases."""
    ours = {family.name for family in FAMILIES}
    return {file.name for file in manifest.files if ours.intersection(file.families)}


def _examine(
    scope: Scope, strength: bool, purposes: bool, with_crlf: bool, file: TestFile
) -> tuple[list[Fault], FileStrength | None]:
    faults: list[Fault] = []
    data = input_bytes(file) if with_crlf else read_bounded(file.input)
    diagnostics = diagnose(data, group=file.part.group.number)
    if diagnostics:
        faults.append(Fault("input", file.input.name, render(file.input.as_posix(), diagnostics)))
    try:
        cases = read_cases(file.input, file.part.group)
    except InvalidInputError:
        return faults, None
    if faults:
        advice = "only the form is wrong; `schneewittchen validate --fix` mends it"
        message = f"{faults[0].message}\n{printable(file.input.as_posix())}: {advice}"
        faults = [faults[0]._replace(message=message)]
    wrong = answer_fault(file, agreed_answers(cases))
    if wrong:
        faults.append(Fault("answer", file.output.name, printable(wrong)))
    if not strength:
        return faults, None
    candidates = [Candidate(case) for case in cases]
    measured = measure(file.name, file.part, candidates, scope)
    if purposes:
        measured = measured._replace(purposes=purposes_of(candidates, file.part.group, scope))
    return faults, measured


def _manifest_faults(
    folder: Path, files: Sequence[TestFile], manifest: Manifest
) -> Iterator[Fault]:
    for name in sorted({*manifest.hashes, *(file.input.name for file in files)}):
        path = folder / name
        if name not in manifest.hashes:
            wrong = "is not listed in"
        elif not path.is_file():
            wrong = "is missing, though listed in"
        elif not manifest.matches(path):
            wrong = "does not match its hash in"
        else:
            continue
        is_input = path.is_file() and path.suffix == ".in"
        remedy = f"; to make it part of the set, {keeping_advice(folder)}" if is_input else ""
        yield Fault("manifest", name, printable(f"{path.as_posix()} {wrong} {MANIFEST}{remedy}"))
