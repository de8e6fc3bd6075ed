"""The command `recipe`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from ..gen.dice import fresh_seed
from ..problem.errors import printable
from ..problem.text import joined
from ..report.output import tell_line
from ..testset.rebuilding import stored_recipe
from ..testset.recipe_writing import recipe_text, starter_text

EXAMPLE = "schneewittchen recipe > recipe.toml"


def command(
    folder: Annotated[
        Path | None, typer.Argument(metavar="[DIR]", help="A set that is to be built again.")
    ] = None,
) -> None:
    """Print a commented recipe: one to start from, or one that builds a set again."""
    if folder is None:
        sys.stdout.write(starter_text(fresh_seed()))
        return
    recipe, frozen = stored_recipe(folder)
    remarks = [f"`schneewittchen build DIR --recipe FILE` builds {printable(str(folder))} again."]
    if frozen:
        remarks.append(
            f"This release cannot generate the files of {joined(frozen)} again, so the recipe "
            "keeps them."
        )
        tell_line(remarks[-1])
    if any(part.keep for part in recipe.parts.values()):
        remarks.append("It needs the files under `keep`. Their paths are relative to this recipe.")
    sys.stdout.buffer.write(recipe_text(recipe, remarks).encode(errors="replace"))
