"""The command `mistakes`."""

from typing import Annotated

import typer

from ..mistakes.as_program import listing, output_of
from ..mistakes.catalogue import BY_NAME
from ..report.output import show

EXAMPLE = "schneewittchen mistakes no-halving < my-set/test1.in"


def command(
    name: Annotated[
        str | None,
        typer.Argument(
            metavar="[NAME]",
            help="Answer standard input as a solution with this mistake would.",
            autocompletion=lambda: list(BY_NAME),
        ),
    ] = None,
) -> None:
    """List the catalogue of mistakes, or run one as a solution."""
    show(listing() if name is None else output_of(name))
