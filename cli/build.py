"""The command `build`."""

from pathlib import Path
from typing import Annotated

import typer

from ..extremes.extreme import Scope
from ..fuzz.corpus import load_corpus
from ..gen.dice import fresh_seed
from ..problem.errors import printable
from ..problem.limits import DEFAULT_TIME_S
from ..problem.text import counted
from ..testset.building import Options, build_set
from ..testset.measuring import by_group
from ..testset.planning import ROOM
from .options import AnswerBits, Jobs, Seed, seconds_option
from .output import progress, show, tell
from .summary import show_summary

EXAMPLE = "schneewittchen build my-set --seed 2026"


def command(
    folder: Annotated[
        Path, typer.Argument(metavar="DIR", help="A new or empty folder, or an earlier build.")
    ],
    seed: Seed = None,
    files: Annotated[
        int, typer.Option(metavar="K", min=1, max=1000, help="Public and hidden files per group.")
    ] = 1,
    max_answer_bits: AnswerBits = None,
    time_limit: Annotated[
        float,
        seconds_option("--time-limit", "The CPU seconds for a file that the set is made for."),
    ] = DEFAULT_TIME_S,
    corpus: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Fold in the findings of this corpus.")
    ] = None,
    jobs: Jobs = None,
) -> None:
    """Make a test set for all five groups, with proved answers."""
    findings = load_corpus(corpus) if corpus else []
    scope = Scope(max_answer_bits, time_limit)
    options = Options(fresh_seed() if seed is None else seed, files, scope, findings)
    with progress("Building") as update:
        built = build_set(folder, options, jobs, update)
    show_summary(built.files, by_group(built.files, scope), scope)
    if corpus:
        folded = counted(len(findings) - built.findings_left_out, "finding")
        show(f"Folded in {folded} from {corpus}.")
    if built.findings_left_out:
        left_out = counted(built.findings_left_out, "finding")
        tell(f"Left out {left_out} with more than {ROOM} cases or too large an answer.")
    show(f"\nThe set is made for a time limit of {time_limit:g} s a file.")
    show(f"Wrote {printable(str(folder))} with seed {options.seed}.")
    show("Keep the seed and manifest.json secret.")
