"""The formats, and the checks that a set must pass before it goes into one."""

import re
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from ..corpora.shipped import SAMPLE_FILE
from ..problem.errors import Error
from ..problem.parts import SAMPLE, Part
from ..problem.text import IMPOSSIBLE
from ..submissions.solution import Solution
from ..testset.auditing import Fault, audit_set
from ..testset.earlier_set import uuid_of
from ..testset.expected import solution_from
from ..testset.manifest import read_manifest
from ..testset.recipe import Recipe, WrittenSolution
from ..testset.set_files import UNSCORED, TestFile, files_in, stated_answers
from .cms import cms_entries
from .domjudge import domjudge_entries
from .handout import handout_entries
from .icpc import icpc_entries
from .kattis import kattis_entries
from .placing import RECORD, VISIBLE_RECORD, Placed, file_in, place_folder, place_zip
from .source import Entries, Source


class Format(NamedTuple):
    entries: Callable[[Source], Entries]
    name_pattern: str
    name_rule: str
    is_zip: bool = False
    record: str = RECORD
    takes_pdf: bool = True
    remark: str = ""
    """What the setter has to know about the judge that takes this package."""


FORMATS = {
    "kattis": Format(
        entries=kattis_entries,
        name_pattern="[a-z0-9]+",
        name_rule="have only a-z and 0-9",
        record=VISIBLE_RECORD,
        takes_pdf=False,
    ),
    "domjudge": Format(
        entries=domjudge_entries,
        is_zip=True,
        name_pattern=r"[\w.-]+\.zip",
        name_rule="be like NAME.zip",
        remark="This package has no partial scores: a solution must pass every test.",
    ),
    "cms": Format(
        entries=cms_entries,
        name_pattern=r"[\w-]+",
        name_rule="have only letters, digits, _ and -",
        remark="CMS names the task after this folder. Its first subtask is the sample, so CMS "
        "1.5.1 shows group 1 as subtask 2.",
    ),
    "icpc": Format(
        entries=icpc_entries,
        name_pattern="[a-z0-9]+",
        name_rule="have only a-z and 0-9",
        record=VISIBLE_RECORD,
        takes_pdf=False,
        remark="This package has no partial scores, as BAPCtools refuses a scoring problem.",
    ),
    "handout": Format(entries=handout_entries, name_pattern=".+", name_rule="be one line"),
}


class ExportOptions(NamedTuple):
    time_s: float | None = None
    memory_mib: int | None = None
    """By default, both limits are the set's."""
    statement: Path | None = None
    force: bool = False


class Exported(NamedTuple):
    faults: Sequence[Fault]
    """If the set has any, nothing was written."""
    placed: Placed = Placed()


def export_set(
    folder: Path,
    kind: str,
    target: Path,
    options: ExportOptions,
    *,
    progress: Callable[[int, int], None],
    warn: Callable[[str], None],
) -> Exported:
    chosen, name = FORMATS[kind], target.resolve().name
    if folder.resolve().is_relative_to(target.resolve()):
        raise Error(f"{target} holds the set itself; export into a folder of its own")
    if not re.fullmatch(chosen.name_pattern, name, re.ASCII):
        raise Error(f"the name of the {kind} package must {chosen.name_rule}, unlike '{name}'")
    if options.statement and not chosen.takes_pdf:
        raise Error(f"the {kind} package has its own LaTeX statement, and takes no --statement")
    files = files_in(folder, warn)
    source = _source(folder, files, target, options, warn)
    faults = audit_set(folder, files, progress, strength=False, with_crlf=True).faults
    if faults:
        return Exported(faults)
    source = source._replace(answer_bits=_true_bound(source))
    package = dict(chosen.entries(source))
    given = [path for path, data in package.items() if data == source.statement_pdf]
    place = place_zip if chosen.is_zip else place_folder
    return Exported([], place(target, package, chosen.record, given, force=options.force))


def _source(
    folder: Path,
    files: list[TestFile],
    target: Path,
    options: ExportOptions,
    warn: Callable[[str], None],
) -> Source:
    samples: list[TestFile] = []
    parts: dict[Part, list[TestFile]] = {}
    for file in files:
        if file.part == UNSCORED:
            raise Error(f"the name of {file.input} gives no group; name it like test3 or hidden3-2")
        if file.part == SAMPLE:
            samples.append(file)
        else:
            parts.setdefault(file.part, []).append(file)
    if not parts:
        raise Error(f"{folder} holds only a sample")
    pdf = options.statement.read_bytes() if options.statement else None
    if pdf is not None and not pdf.startswith(b"%PDF-"):
        raise Error(f"{options.statement} is not a PDF file")
    manifest = read_manifest(folder)
    recipe = manifest.recipe if manifest else Recipe()
    source = Source(
        name=target.resolve().stem,
        samples=samples or [TestFile(SAMPLE_FILE, SAMPLE, SAMPLE.name)],
        parts=parts,
        time_s=options.time_s or recipe.time_limit,
        memory_mib=options.memory_mib or recipe.memory_limit,
        answer_bits=recipe.max_answer_bits,
        statement_pdf=pdf,
        uuid=str(recipe.uuid or _uuid_in(target) or uuid_of(manifest, files)),
        solutions=_solutions_in(recipe, warn),
        failures=manifest.failures if manifest else {},
        judged_with=recipe,
        warn=warn,
    )
    is_stricter = source.time_s < recipe.time_limit or source.memory_mib < recipe.memory_limit
    if source.solutions and is_stricter:
        warn(
            f"The solutions were judged with {recipe.time_limit:g} s and {recipe.memory_limit} MiB."
            " To be sure of their verdicts, set the package's limits in the recipe and build again."
        )
    return source


def _uuid_in(target: Path) -> str | None:
    """Return that of an earlier export, for a set that records none."""
    found = re.search(rb"^uuid: (\S+)", file_in(target, "problem.yaml"), re.MULTILINE)
    return found[1].decode(errors="replace") if found else None


def _solutions_in(recipe: Recipe, warn: Callable[[str], None]) -> list[Solution]:
    solutions: list[Solution] = []
    for name, written in recipe.solutions.items():
        if isinstance(written, WrittenSolution) and written.sources:
            solutions.append(solution_from(name, written))
        else:
            warn(f"Left the solution {name} out of the package: it is no source.")
    return solutions


def _true_bound(source: Source) -> int | None:
    """Return the recipe's bound on the answers, or a higher one if a given case breaks that."""
    if source.answer_bits is None:
        return None
    bits = source.answer_bits
    for files in (source.samples, *source.parts.values()):
        for file in files:
            prices = [int(word) for word in stated_answers(file) if word != IMPOSSIBLE]
            bits = max(bits, max(prices, default=0).bit_length())
    if bits > source.answer_bits:
        source.warn(
            f"Not all answers are below 2^{source.answer_bits}, so the statement promises 2^{bits}."
        )
    return bits
