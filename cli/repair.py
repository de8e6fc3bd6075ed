"""The command `repair`."""

import shlex
from pathlib import Path
from typing import Annotated

import typer

from ..fuzz.corpus import save_finding
from ..fuzz.finding import Finding
from ..gen.dice import SHORT_SEED_BITS, fresh_seed
from ..problem.errors import Error
from ..problem.files import write_new
from ..problem.stored import dump_json
from ..repair.clock import DEFAULT_REPAIR_S, Clock
from ..report.findings import show_case
from ..report.output import MISUSE, progress, tell, tell_line
from ..report.solutions import exit_status
from ..submissions.solution import Solution
from . import solutions as named
from .options import Force, Jobs, Json, Seed, require_folder, seconds_option
from .run_options import RunOptions, with_run_options

EXAMPLE = "schneewittchen repair mine.cpp -o fix.patch"


@with_run_options()
def command(
    solution: Annotated[
        str, typer.Argument(metavar="SOLUTION", help="A source file in Python, C or C++.")
    ],
    whole: named.Whole = False,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FILE", help="Save the patch.")
    ] = None,
    force: Force = False,
    time: Annotated[
        float, seconds_option("--time", "The most seconds for everything.")
    ] = DEFAULT_REPAIR_S,
    seed: Seed = None,
    corpus: Annotated[
        Path, typer.Option(metavar="DIR", help="Saved failures. A patch must pass them all.")
    ] = Path("corpus"),
    no_replay: Annotated[
        bool, typer.Option("--no-replay", help="Search for a new failure, and not a saved one.")
    ] = False,
    *,
    run: RunOptions,
    jobs: Jobs = None,
    json: Json = False,
) -> None:
    """Find the faulty line of a solution, and a small change that mends it."""
    # These load the parsers, which `--help` and the other commands can do without.
    from ..repair.patches import path_on_disk, unified
    from ..repair.repairing import repair
    from ..repair.searches import RepairOptions
    from ..repair.sources import require_repairable
    from ..report.repair import repair_fields, show_repair

    require_folder("corpus", corpus)
    settings = run.settings([corpus, *named.places_of([solution], None)])
    loaded = named.load_one(solution, settings, whole=whole)
    require_repairable(loaded)
    if output:
        sources = [Path(path_on_disk(loaded, path)) for path in loaded.files]
        _require_room_for_patch(output, [Path(solution), *sources], force=force)
    seed = fresh_seed(SHORT_SEED_BITS) if seed is None else seed
    options = RepairOptions(
        run.space, settings, seed, corpus, replays=not no_replay, checks=not run.no_checked_build
    )
    saved: Path | None = None

    def found(finding: Finding) -> None:
        nonlocal saved
        saved = _saved(corpus, loaded, finding)
        if not json:
            show_case(loaded, finding, saved)
        tell(f"Trying small changes, for at most {time:g} s in all. Ctrl-C keeps what is known.")

    tell(f"seed {seed}")
    with progress("Repairing") as update:
        clock = Clock(time, lambda elapsed_s, activity: update(elapsed_s, time, activity))
        result = repair(loaded, options, clock, jobs, found)
    if json:
        fields = {"seed": seed, "interrupted": result.is_interrupted}
        print(dump_json({**fields, "solutions": [repair_fields(result, saved)]}), end="")
    else:
        show_repair(result)
    if output and result.patch:
        write_new(output, unified(result.patch, result.solution), force=force)
        source = path_on_disk(result.solution, result.patch.line.path)
        tell_line(f"Saved the patch. To apply it: {shlex.join(['patch', source, str(output)])}")
    elif output:
        tell_line(f"There is no patch, so {output} was not written.")
    has_failed = result.finding is not None or result.is_too_slow
    if not has_failed and not result.obstacle and not result.coverage.cases:
        raise typer.Exit(MISUSE)
    raise typer.Exit(exit_status([result.obstacle], has_failed))


def _require_room_for_patch(output: Path, sources: list[Path], *, force: bool) -> None:
    """Refuse a wrong `-o` before the work begins. Not even `--force` may replace a source."""
    if not output.resolve().parent.is_dir():
        raise Error(f"cannot write {output}: there is no folder {output.parent}")
    if output.is_dir():
        raise Error(f"cannot write {output}: it is a folder")
    if output.exists() and any(source.exists() and output.samefile(source) for source in sources):
        raise Error(f"{output} is the solution's own source; name another file for the patch")
    if output.exists() and output.stat().st_size > 0 and not force:
        raise Error(f"{output} exists; name another file for the patch, or add --force")


def _saved(corpus: Path, solution: Solution, finding: Finding) -> Path | None:
    try:
        return save_finding(corpus, solution.name, finding)
    except (Error, OSError) as error:  # the repair can go on without the file
        tell(f"The failing input could not be saved: {error}")
        return None
