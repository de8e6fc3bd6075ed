"""The command `slowest`."""

from contextlib import suppress
from pathlib import Path
from typing import Annotated

import typer

from ..fuzz.slowest import Climb
from ..fuzz.subjects import runner_for
from ..gen.dice import SHORT_SEED_BITS, fresh_seed
from ..judge.prepared_solution import OBSTACLES, obstacle_from, prepare
from ..judge.run_result import Result, Verdict
from ..problem.case import dangerous_mines
from ..problem.errors import Error, printable
from ..problem.files import write_new
from ..problem.limits import CASES
from ..problem.stored import dump_json
from ..problem.text import counted, format_cases
from ..report.outcomes import is_compiled
from ..report.output import FINDING, progress, show, tell, tell_line
from ..report.solutions import exit_status, show_obstacle
from ..report.verdicts import name_of
from ..submissions.solution import digest_of
from . import solutions as named
from .options import (
    Force,
    Json,
    Seed,
    seconds_option,
)
from .run_options import RunOptions, require_other_than_the_solution, with_run_options

EXAMPLE = "schneewittchen slowest intended.cpp --time-limit 1 -o slow.in"

_MEASURED_LIMITS = 3
"""When the last run is stopped, as a multiple of the limit."""
_MEASURED_LIMITS_OF_A_CASE = 5
"""The same for the run of a case that passes the limit all alone."""


@with_run_options("no_checked_build")
def command(
    solution: named.OneSolution,
    whole: named.Whole = False,
    time: Annotated[float, seconds_option("--time", "Seconds of search.")] = 60,
    seed: Seed = None,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="FILE", help="By default, slowest-HASH.in."),
    ] = None,
    force: Force = False,
    *,
    run: RunOptions,
    json: Json = False,
) -> None:
    """Search for the valid file on which a solution takes longest."""
    settings = run.settings([])
    time_limit = settings.time_s
    loaded = named.load_one(solution, settings, whole=whole)
    require_other_than_the_solution(output, loaded)
    if output and output.exists() and not force:
        raise Error(f"{output} exists; --force replaces it")
    if is_compiled(loaded):
        tell_line(f"{loaded.name}: compiling ...")
    prepared = prepare(settings, loaded)
    if prepared.obstacle:
        show_obstacle(loaded, prepared.obstacle)
        raise typer.Exit(exit_status([prepared.obstacle], has_failed=False))
    loaded = prepared.solution
    for note in prepared.notes:
        tell_line(note.text)
    seed = fresh_seed(SHORT_SEED_BITS) if seed is None else seed
    tell(f"seed {seed}")
    climb = Climb(runner_for(loaded, settings), run.space, seed, time_limit)
    try:
        with progress("Searching") as update, suppress(KeyboardInterrupt):
            climb.run(
                time, lambda spent_s: update(spent_s, time, f"{counted(climb.tried, 'case')} timed")
            )
        if not climb.slowest:
            raise KeyboardInterrupt
        climb.measure_past_the_limit(_MEASURED_LIMITS_OF_A_CASE * time_limit)
        exceeds_alone = climb.slowest[0].time_s > time_limit or climb.slowest[0].hangs
        cases, result = climb.whole_file(time_limit * (1 if exceeds_alone else _MEASURED_LIMITS))
    except OBSTACLES as error:
        obstacle = obstacle_from(error)
        show_obstacle(loaded, obstacle)
        raise typer.Exit(exit_status([obstacle], has_failed=False)) from None
    text = format_cases(cases)
    output = output or Path(f"slowest-{digest_of(text)[:10]}.in")
    write_new(output, text.encode(), force=force)
    too_slow = result.verdict == Verdict.TIME_LIMIT or result.time_s > time_limit
    if json:
        times = {"time_s": result.time_s, "estimate_s": round(climb.estimate_s, 3)}
        found = {"verdict": result.verdict, "within_limit": not too_slow, "file": str(output)}
        call = {"solution": loaded.name, "seed": seed, "time_limit": time_limit}
        print(dump_json({**call, "cases_tried": climb.tried, **times, **found}), end="")
    else:
        _show(printable(loaded.name), climb, result, time_limit, printable(str(output)))
    raise typer.Exit(FINDING if too_slow or result.verdict != Verdict.ACCEPTED else 0)


def _show(name: str, climb: Climb, result: Result, limit_s: float, saved: str) -> None:
    slowest, stopped = climb.slowest[0], result.verdict == Verdict.TIME_LIMIT
    case, took = slowest.case, f"{result.time_s:.2f} s"
    if slowest.hangs:
        took = f"over {climb.estimate_s:.0f} s (one case was stopped after {slowest.time_s:.1f} s)"
    elif stopped:
        took = f"about {climb.estimate_s:.1f} s (stopped after {result.time_s:.1f} s)"
    counts = (
        (len(case.stocks), "mine"),
        (len(dangerous_mines(case)), "dangerous one"),
        (len(case.minerals), "mineral"),
    )
    show(f"{name}: {took} on the slowest file found, under a limit of {limit_s:g} s.")
    size = ", ".join(counted(*count) for count in counts)
    show(f"Saved as {saved}: {CASES.high} times one case with {size}.")
    if not stopped and result.verdict != Verdict.ACCEPTED:
        show(f"Its verdict there is {name_of(result.verdict)}, so that time may be too low.")
    if stopped or result.time_s > limit_s:
        show("The limit is not safe on every valid file. `judge` tells whether it is on your set.")
    elif 2 * result.time_s > limit_s:
        show("It keeps the limit, but a machine half as fast would not.")
    else:
        show(
            f"It keeps the limit with room to spare, in a search of {counted(climb.tried, 'case')}."
        )
