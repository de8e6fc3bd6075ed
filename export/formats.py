"""The formats, and the checks that a set must pass before it goes into one."""

import re
from collections.abc import Callable
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from ..corpora.shipped import SAMPLE_FILE
from ..problem.errors import Error
from ..problem.parts import SAMPLE
from ..testset.auditing import Fault, audit_set
from ..testset.manifest import read_manifest
from ..testset.rebuilding import recorded_recipe, uuid_of
from ..testset.recipe import Recipe
from ..testset.set_files import UNSCORED, TestFile, files_in
from .cms import cms_entries
from .domjudge import domjudge_entries
from .handout import handout_entries
from .icpc import icpc_entries
from .kattis import kattis_entries
from .source import Entries, Source
from .writing import Package, as_folder, as_zip, read_package, sealed, write_package


class Format(NamedTuple):
    entries: Callable[[Source], Entries]
    write: Callable[[Path, Package], None]
    name_pattern: str
    name_rule: str
    takes_pdf: bool = True
    remark: str = ""
    """What the setter has to know about the judge that takes this package."""


FORMATS = {
    "kattis": Format(
        entries=kattis_entries,
        write=as_folder,
        name_pattern="[a-z0-9]+",
        name_rule="have only a-z and 0-9",
        takes_pdf=False,
    ),
    "domjudge": Format(
        entries=domjudge_entries,
        write=as_zip,
        name_pattern=r"[\w.-]+\.zip",
        name_rule="be like NAME.zip",
        remark="This package has no partial scores: a solution must pass every test.",
    ),
    "cms": Format(
        entries=cms_entries,
        write=as_folder,
        name_pattern=r"[\w-]+",
        name_rule="have only letters, digits, _ and -",
        remark="CMS names the task after this folder. Its first subtask is the sample, so CMS "
        "1.5.1 shows group 1 as subtask 2.",
    ),
    "icpc": Format(
        entries=icpc_entries,
        write=as_folder,
        name_pattern="[a-z0-9]+",
        name_rule="have only a-z and 0-9",
        takes_pdf=False,
        remark="This package has no partial scores, as BAPCtools refuses a scoring problem.",
    ),
    "handout": Format(
        entries=handout_entries, write=as_folder, name_pattern=".+", name_rule="be one line"
    ),
}


class Options(NamedTuple):
    time_s: float
    memory_mib: int
    statement: Path | None = None
    force: bool = False


def export_set(
    folder: Path,
    kind: str,
    target: Path,
    options: Options,
    *,
    progress: Callable[[int, int], None],
    warn: Callable[[str], None],
) -> list[Fault]:
    """Writes the package, unless the set has faults: those are returned."""
    chosen, name = FORMATS[kind], target.resolve().name
    if not re.fullmatch(chosen.name_pattern, name, re.ASCII):
        raise Error(f"the name of the {kind} package must {chosen.name_rule}, unlike '{name}'")
    if options.statement and not chosen.takes_pdf:
        raise Error(f"the {kind} package has its own LaTeX statement, and takes no --statement")
    files = files_in(folder, warn)
    source = _source(folder, files, Path(name).stem, options, _uuid_in(target))
    faults = audit_set(folder, files, progress, strength=False).faults
    if not faults:
        package: Package = dict(chosen.entries(source))
        if package.get("statement.pdf", b"") != source.statement_pdf:  # the user's stays as it is
            package = sealed(package)
        write_package(target, package, chosen.write, force=options.force)
    return faults


def _uuid_in(target: Path) -> str | None:
    """That of an earlier export, for a set that records none."""
    found = re.search(rb"^uuid: (\S+)", (read_package(target) or {}).get("problem.yaml", b""), re.M)
    return found[1].decode(errors="replace") if found else None


def _source(
    folder: Path, files: list[TestFile], name: str, options: Options, earlier_uuid: str | None
) -> Source:
    for file in files:
        if file.part == UNSCORED:
            raise Error(f"the name of {file.input} gives no group; name it like test3 or hidden3-2")
    scored = [file for file in files if file.part != SAMPLE]
    parts = {part: list(own) for part, own in groupby(scored, key=lambda file: file.part)}
    if not parts:
        raise Error(f"{folder} holds only a sample")
    samples = [file for file in files if file.part == SAMPLE] or [
        TestFile(SAMPLE_FILE, SAMPLE, SAMPLE.name)
    ]
    pdf = options.statement.read_bytes() if options.statement else None
    if pdf is not None and not pdf.startswith(b"%PDF-"):
        raise Error(f"{options.statement} is not a PDF file")
    manifest = read_manifest(folder)
    recipe = recorded_recipe(folder, manifest) if manifest else Recipe()
    return Source(
        name=name,
        samples=samples,
        parts=parts,
        time_s=options.time_s,
        memory_mib=options.memory_mib,
        answer_bits=manifest.scope.answer_bits if manifest else None,
        statement_pdf=pdf,
        uuid=recipe.uuid or earlier_uuid or uuid_of(manifest, files),
        solutions=recipe.solutions,
        verdicts=manifest.verdicts if manifest else {},
    )
