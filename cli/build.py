"""The command `build`."""

import tempfile
from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from ..corpora.entries import load_corpus
from ..problem.errors import Error, printable
from ..problem.text import counted
from ..report.build_report import change_lines, show_given_cases
from ..report.output import FINDING, progress, show, tell_line
from ..report.summary import show_summary
from ..selection.measuring import by_group
from ..submissions.solution import Solution
from ..testset.building import SetDraft
from ..testset.rebuilding import changes, only_copies_lost, settled
from ..testset.recipe import MAX_FILES, Recipe
from ..testset.recipe_reading import found_folder, read_recipe, store_found
from ..testset.replacing import replacing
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
            "--force", help="Take nothing over from the earlier set, not even kept files."
        ),
    ] = False,
    jobs: Jobs = None,
    *,
    run: RunOptions,
) -> None:
    """Make a test set for all five groups, with proved answers.

    The exit status is 1 if a solution of the recipe does not earn exactly its groups.
    """
    if check and against:
        raise Error("--check searches for nothing, so it cannot be combined with --against")
    secrets = [folder, *([recipe, found_folder(recipe)] if recipe else [])]
    given = read_recipe(recipe, lambda path: _load(path, run, secrets)) if recipe else None
    flags = {
        "seed": seed,
        "files": files,
        "time_limit": run.time_limit,
        "max_answer_bits": run.max_answer_bits,
        "corpus": corpus and load_corpus(corpus),
    }
    flags = {key: value for key, value in flags.items() if value is not None}
    start = settled(folder, given, flags, goes_on=bool(against) or check, afresh=force)
    start = start._replace(edited_points={}) if check else start
    if not (force or check):
        for path in only_copies_lost(folder, start.recipe, recipe.parent if recipe else Path()):
            raise Error(f"the recipe drops {path}, which no build made; keep it, or add --force")
    run = replace(run, time_limit=start.recipe.time_limit)
    with ExitStack() as stack:
        staging = (
            Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="schneewittchen-")))
            if check
            else stack.enter_context(replacing(folder, start.adopted))
        )
        with progress("Building") as update:
            draft = SetDraft(staging, start, jobs, update)
        for fault in draft.wrong_answers.values():
            tell_line(f"{fault}. The set gets the proved answers.")
        expectations = None
        if against or start.recipe.solutions:
            from .expectations import judge_and_harden

            expectations = judge_and_harden(draft, against or (), run, secrets, jobs, check=check)
        differences = list(changes(folder, staging))
        had_a_set = folder.is_dir() and any(folder.glob("[!.]*"))
        if recipe and given and not check:
            _store_found(draft.recipe, recipe, given)
    if check:
        _show_check(folder, change_lines(differences))
    else:
        _show_built(draft, folder, change_lines(differences) if had_a_set else None)
    if expectations:
        expectations.show()
    has_failed = (check and differences) or (expectations and not expectations.are_met)
    raise typer.Exit(FINDING if has_failed else 0)


def _load(path: Path, run: RunOptions, secrets: Sequence[Path]) -> Solution:
    from .solutions import load_one

    return load_one(str(path), run.settings(secrets), whole=path.is_dir())


def _store_found(built: Recipe, path: Path, known: Recipe) -> None:
    try:
        if written := store_found(built, path, known):
            cases = counted(len(written), "found case")
            tell_line(f"Stored {cases} in {found_folder(path)}. Keep that beside the recipe.")
    except (Error, OSError) as error:
        tell_line(f"The found cases are stored only in the set's manifest: {error}")


def _show_check(folder: Path, lines: Sequence[str]) -> None:
    if lines:
        show(f"{printable(str(folder))} is not what the recipe gives. A build would change:")
        show("\n".join(f"  {line}" for line in lines))
    else:
        show(f"{printable(str(folder))} is what the recipe gives.")


def _show_built(draft: SetDraft, folder: Path, changed: Sequence[str] | None) -> None:
    files, scope = [made.strength for made in draft.files.values()], draft.recipe.scope
    cases = counted(sum(len(file.answers) for file in files), "case")
    show(f"Wrote {printable(str(folder))} with seed {draft.seed}: {cases}, every answer proved.")
    show(f"The set is made for a time limit of {scope.time_s:g} s a file.")
    show("Keep the seed and manifest.json secret.")
    if changed is not None:
        show(
            "\nChanged from the earlier set:"
            if changed
            else "Nothing differs from the earlier set."
        )
        for line in changed:
            show(f"  {line}")
    show()
    show_summary(files, by_group(files, scope), scope)
    show_given_cases(draft)
