"""The command `build`."""

from pathlib import Path
from typing import Annotated

import typer

from ..report.build_report import show_built, show_checked
from ..report.output import FINDING, progress, tell_line
from ..testset.building import BuildOptions, build_set
from ..testset.recipe import MAX_FILES
from .options import Jobs, Seed
from .run_options import RunOptions, with_run_options

EXAMPLE = "schneewittchen build my-set --recipe recipe.toml"


@with_run_options("group", "max_mines", "no_checked_build")
def command(
    folder: Annotated[
        Path, typer.Argument(metavar="DIR", help="A new or empty folder, or an earlier build.")
    ],
    recipe: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Build by this. A flag overrides its key.")
    ] = None,
    check: Annotated[
        bool, typer.Option("--check", help="Write nothing; fail if DIR is not what would be built.")
    ] = False,
    against: Annotated[
        list[str] | None,
        typer.Option(
            metavar="SOLUTION", help="Make it lose every part in whose group it is wrong."
        ),
    ] = None,
    seed: Seed = None,
    files: Annotated[
        int | None,
        typer.Option(metavar="K", min=1, max=MAX_FILES, help="Files for each part; 1 by default."),
    ] = None,
    corpus: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Fold in the findings of this corpus.")
    ] = None,
    force: Annotated[
        bool,
        typer.Option(
            "--force", help="Take nothing over from the earlier set, and move your files aside."
        ),
    ] = False,
    jobs: Jobs = None,
    *,
    run: RunOptions,
) -> None:
    """Make a test set for all five groups, with proved answers.

    The exit status is 1 if a solution of the recipe does not earn exactly its groups.
    """
    flags = {
        "seed": seed,
        "files": files,
        "time_limit": run.time_limit,
        "memory_limit": run.memory_limit,
        "max_answer_bits": run.max_answer_bits,
    }
    with progress("Building") as update:
        options = BuildOptions(
            recipe=recipe,
            flags={key: value for key, value in flags.items() if value is not None},
            corpus=corpus,
            against=against or (),
            check=check,
            force=force,
            jobs=jobs,
            settings=run.settings([]),
            progress=update,
            warn=tell_line,
        )
        built = build_set(folder, options)
    if check:
        show_checked(folder, built)
    else:
        show_built(folder, built, recipe)
    is_fine = built.solutions_are_as_expected and (built.differences.are_none or not check)
    raise typer.Exit(0 if is_fine else FINDING)
