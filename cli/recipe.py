"""The command `recipe`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from ..problem.errors import Error, printable
from ..problem.files import write_new
from ..problem.text import joined
from ..report.output import show, tell_line
from ..testset.earlier_set import stored_recipe
from ..testset.recipe_text import recipe_text, starter_text

EXAMPLE = "schneewittchen recipe -o recipe.toml"


def command(
    folder: Annotated[
        Path | None, typer.Argument(metavar="[DIR]", help="A set that is to be built again.")
    ] = None,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="FILE", help="Save it as this new file."),
    ] = None,
) -> None:
    """Print a commented recipe: one to start from, or one that builds a set again."""
    if output and output.is_file() and output.stat().st_size > 0:
        raise Error(f"{output} exists, and a recipe is never replaced; choose another name")
    text = _text_for(folder, output.parent if output else Path()) if folder else starter_text()
    if output:
        write_new(output, text.encode(errors="replace"))
        show(f"Wrote {output.as_posix()}.")
    else:
        sys.stdout.buffer.write(text.encode(errors="replace"))


def _text_for(folder: Path, home: Path) -> str:
    stored = stored_recipe(folder, tell_line)
    name = printable(folder.as_posix())
    remarks = [f"`schneewittchen build DIR --recipe FILE` builds {name} again."]
    if stored.frozen:
        remarks.append(
            f"This release cannot generate the files of {joined(stored.frozen)} again, so the "
            "recipe keeps them."
        )
        tell_line(remarks[-1])
    if any(part.keep for part in stored.recipe.parts.values()):
        remarks.append("It needs the files under `keep`. Their paths are relative to this recipe.")
    return recipe_text(stored.saved_in(home, folder), remarks)
