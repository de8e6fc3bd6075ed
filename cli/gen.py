"""The command `gen`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from ..gen.dice import fresh_seed
from ..gen.families import FAMILIES, why_unfit
from ..gen.generating import generate
from ..problem.files import write_new
from ..problem.groups import GROUPS
from ..problem.limits import CASES
from ..problem.text import format_cases
from ..report.output import tell
from .options import AnswerBits, Force, Seed, group_option

EXAMPLE = "schneewittchen gen --group small --family nested --cases 5 --seed 1 -o nested.in"


def command(
    group: Annotated[str, group_option("The group whose promises to keep")],
    seed: Seed = None,
    cases: Annotated[int, typer.Option(metavar="T", help="How many cases.")] = CASES.high,
    family: Annotated[
        str | None,
        typer.Option(
            metavar="NAME",
            help="One of the families above; by default they take turns.",
            autocompletion=lambda: [family.name for family in FAMILIES],
        ),
    ] = None,
    mines: Annotated[int | None, typer.Option(metavar="N", help="Mines in each case.")] = None,
    minerals: Annotated[int | None, typer.Option(metavar="M", help="Minerals in each.")] = None,
    max_answer_bits: AnswerBits = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FILE", help="Write here.")
    ] = None,
    force: Force = False,
) -> None:
    chosen = fresh_seed() if seed is None else seed
    generated = generate(
        group,
        seed=chosen,
        cases=cases,
        family=family,
        mines=mines,
        minerals=minerals,
        max_answer_bits=max_answer_bits,
    )
    if seed is None:
        tell(f"seed {chosen}")
    if output is None or str(output) == "-":
        sys.stdout.write(format_cases(generated))
        sys.stdout.flush()
    else:
        write_new(output, format_cases(generated).encode(), force=force)


command.__doc__ = "Write one valid input file.\n\n\b\nFamily        Groups\n" + "\n".join(
    f"{family.name:14}"
    + "".join(" " if why_unfit(family, group) else str(group.number) for group in GROUPS)
    + f"   {family.summary}"
    for family in FAMILIES
)
