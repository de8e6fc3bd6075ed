"""Building a set: choose each file's cases, read them back, prove their answers, write them."""

from collections.abc import Callable, Sequence
from functools import partial
from importlib import import_module
from math import inf
from os import PathLike
from pathlib import Path
from typing import NamedTuple

from ..corpora.shipped import SAMPLE_FILE
from ..extremes.extreme import Scope
from ..gen.dice import Dice, fresh_seed
from ..problem.assumptions import require_workable_limits
from ..problem.errors import Error
from ..problem.limits import DEFAULT_TIME_S
from ..problem.parts import SAMPLE
from ..problem.text import format_answers, format_cases
from ..solve.answers import agreed_answers
from ..validate.reading import parse, read_cases
from ..workers.starting import parallel_map
from .candidates import Candidate
from .choosing import choose
from .manifest import MANIFEST, file_entry, manifest_text
from .measuring import FileStrength, measure
from .planning import CaseRun, Plan, plan_files
from .replacing import replacing


class Options(NamedTuple):
    seed: int
    files: int = 1
    scope: Scope = Scope()
    findings: Sequence[CaseRun] = ()


class Built(NamedTuple):
    files: list[FileStrength]
    findings_left_out: int


class _Made(NamedTuple):
    input: str
    output: str
    families: list[str]
    strength: FileStrength


def build(
    folder: str | PathLike[str],
    *,
    seed: int | None = None,
    files: int = 1,
    max_answer_bits: int | None = None,
    jobs: int | None = 1,
    time_limit: float = DEFAULT_TIME_S,
) -> int:
    """Write a test set, as the command does, and return its seed. `jobs=None` uses all cores."""
    require_workable_limits()
    if files < 1 or (max_answer_bits is not None and max_answer_bits < 1):
        raise Error("files and max_answer_bits must be at least 1")
    if not 0 < time_limit < inf:
        raise Error("time_limit must be a number of seconds above 0")
    scope = Scope(max_answer_bits, float(time_limit))
    options = Options(fresh_seed() if seed is None else seed, files, scope)
    build_set(Path(folder), options, jobs, lambda _done, _total: None)
    return options.seed


def build_set(
    folder: Path, options: Options, jobs: int | None, progress: Callable[[int, int], None]
) -> Built:
    sample = read_cases(SAMPLE_FILE)
    scored, left_out = plan_files(
        options.files, options.findings, sample, options.scope.answer_bits
    )
    plans = [Plan(SAMPLE.name, SAMPLE, [sample]), *scored]
    make = partial(_make, options.seed, options.scope)
    # The slowest first, so that no core is left alone with one at the end.
    by_effort = sorted(
        plans, key=lambda plan: (plan.part.group.max_mines, plan.part.group), reverse=True
    )
    entries: dict[str, object] = {}
    strengths: dict[str, FileStrength] = {}
    import_module("..solve.highs", __package__)  # once, and not again in every worker
    with replacing(folder) as staging:
        progress(0, len(plans))
        for made, plan in zip(parallel_map(make, by_effort, jobs), by_effort, strict=True):
            (staging / f"{plan.stem}.in").write_bytes(made.input.encode())
            (staging / f"{plan.stem}.out").write_bytes(made.output.encode())
            entries[plan.stem] = file_entry(staging, plan.stem, plan.part, made.families)
            strengths[plan.stem] = made.strength
            progress(len(entries), len(plans))
        recorded = {
            "files": options.files,
            "max_answer_bits": options.scope.answer_bits,
            "time_limit": options.scope.time_s,
            "findings": len(options.findings) - left_out,
        }
        listed = [entries[plan.stem] for plan in plans]
        (staging / MANIFEST).write_bytes(manifest_text(options.seed, recorded, listed).encode())
    return Built([strengths[plan.stem] for plan in plans], left_out)


def _make(seed: int, scope: Scope, plan: Plan) -> _Made:
    group = plan.part.group
    if plan.part == SAMPLE:
        chosen = [Candidate(case, "sample") for case in plan.findings[0]]
    else:
        given = [Candidate(case, "corpus") for finding in plan.findings for case in finding]
        chosen = [*given, *choose(Dice(seed, "build", plan.stem), group, scope)[len(given) :]]
    return _proved(chosen, plan, scope)


def _proved(chosen: Sequence[Candidate], plan: Plan, scope: Scope) -> _Made:
    group = plan.part.group
    text = format_cases([candidate.facts.case for candidate in chosen])
    # The answers are proved for what a reader gets from the very bytes that are written.
    written = parse(text, group=group.number, lenient=False, name=f"{plan.stem}.in")
    return _Made(
        text,
        format_answers(agreed_answers(written)),
        [candidate.family for candidate in chosen],
        measure(plan.stem, plan.part, chosen, scope),
    )
