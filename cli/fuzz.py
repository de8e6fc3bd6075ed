"""The command `fuzz`."""

from collections.abc import Sequence
from dataclasses import asdict
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from ..fuzz.corpus import Replay, replay_of, save_finding
from ..fuzz.searching import SearchOptions
from ..fuzz.side_by_side import Job, Outcome, search_all, seed_for
from ..fuzz.subjects import ProgramSubject
from ..gen.space import Space
from ..judge.journal import Journal
from ..judge.settings import DEFAULT_MEMORY_MIB, DEFAULT_OUTPUT_MIB, Settings
from ..problem.errors import Error, printable
from ..problem.groups import FULL, group_named
from ..problem.limits import DEFAULT_TIME_S, MINES
from ..problem.stored import dump_json
from ..problem.text import counted
from ..workers.starting import open_pool
from . import running
from .class_summary import show_class_summary
from .findings import (
    activity_of,
    show_finding,
    show_warnings,
    tell_suspected_hang,
    warnings_of,
    what_was_tried,
)
from .options import (
    AnswerBits,
    Html,
    Jobs,
    Json,
    MemoryLimit,
    Seed,
    TimeLimit,
    group_option,
    seconds_option,
)
from .output import progress, show, tell
from .pages import feedback_paths, require_room_for_page, write_feedback_page, write_fuzz_page
from .shrink_command import shrink_command

EXAMPLE = "schneewittchen fuzz mine.cpp --group no-shop --time 20"


def command(
    solutions: running.Solutions = None,
    class_folder: running.ClassFolder = None,
    class_depth: running.ClassDepth = None,
    group: Annotated[str, group_option("Stay within this group")] = FULL.name,
    time: Annotated[float, seconds_option("--time", "Seconds of search for each solution.")] = 60,
    seed: Seed = None,
    corpus: Annotated[
        Path, typer.Option(metavar="DIR", help="Findings are saved here, and replayed first.")
    ] = Path("corpus"),
    no_replay: Annotated[
        bool, typer.Option("--no-replay", help="Replay neither that corpus nor the shipped one.")
    ] = False,
    keep_going: Annotated[
        bool, typer.Option("--keep-going", help="Use the whole time, and report distinct failures.")
    ] = False,
    max_answer_bits: AnswerBits = None,
    max_mines: Annotated[
        int, typer.Option(metavar="N", min=MINES.low, help="Try no larger cases.")
    ] = MINES.high,
    time_limit: TimeLimit = DEFAULT_TIME_S,
    memory_limit: MemoryLimit = DEFAULT_MEMORY_MIB,
    output_limit: running.OutputLimit = DEFAULT_OUTPUT_MIB,
    flags: running.Flags = None,
    added_flags: running.AddedFlags = None,
    sanitize: running.Sanitize = False,
    no_checked_build: running.NoCheckedBuild = False,
    sandbox: running.Sandbox = False,
    jobs: Jobs = None,
    scheduler: running.Scheduler = None,
    fresh: running.Fresh = False,
    json: Json = False,
    html: Html = None,
    feedback: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Also write a page for each submission, to hand out."),
    ] = None,
) -> None:
    """Search for an input on which a solution fails, and shrink it."""
    _require_folder("corpus", corpus)
    _require_folder("feedback", feedback)
    require_room_for_page(html)
    limits = time_limit, memory_limit, output_limit
    secrets = [
        corpus,
        *([feedback] if feedback else []),
        *running.places_of(solutions, class_folder),
    ]
    settings = running.settings_from(
        limits, flags, added_flags, sanitize=sanitize, sandbox=sandbox, secrets=secrets
    )
    promised = group_named(group)
    space = Space(promised._replace(max_mines=min(max_mines, promised.max_mines)), max_answer_bits)
    loaded = running.load(
        solutions, class_folder, settings, depth=class_depth, portable=scheduler is not None
    )
    pages = feedback_paths(feedback, loaded) if feedback else {}
    call = repr((space, settings, seed, time, keep_going, no_replay, no_checked_build))
    journal = Journal("fuzz", call, *solutions or (), fresh=fresh)
    options = SearchOptions(
        space, time_limit, seed_for(journal) if seed is None else seed, time, keep_going
    )
    replay = Replay() if no_replay else replay_of(space, corpus)
    saved: dict[str, Path] = {}

    def save(outcome: Outcome) -> None:
        for finding in outcome.findings:
            try:
                saved[finding.input] = save_finding(corpus, outcome.solution.name, finding)
            except (Error, OSError) as error:  # it is still worth showing
                tell(f"A finding could not be saved: {error}")

    tell(f"seed {options.seed}")
    with open_pool(jobs, scheduler) as pool, progress("Fuzzing") as update:

        def tick(busy: Sequence[Job], done: int) -> None:
            searches = [job.search for job in busy]
            spent = done * time + sum(min(time, search.coverage.search_s) for search in searches)
            counts = f"{done} of {len(loaded)} solutions done; " if len(loaded) > 1 else ""
            update(spent, len(loaded) * time, counts + "; ".join(map(activity_of, searches[:2])))

        work = [
            Job(
                ProgramSubject(solution, settings, pool, checks=not no_checked_build),
                options,
                partial(tell_suspected_hang, solution, limit_s=time_limit),
            )
            for solution in loaded
        ]
        outcomes, interrupted = search_all(work, replay, pool.size, journal, save, tick)
    if not interrupted or len(loaded) == 1:
        journal.discard()
    running.tell_resumed(journal)
    if json:
        listed = [_fields(outcome, saved) for outcome in outcomes]
        print(
            dump_json({"seed": options.seed, "interrupted": interrupted, "solutions": listed}),
            end="",
        )
    else:
        _show(outcomes, saved, settings)
        if class_folder or len(loaded) > 1:
            show_class_summary(outcomes)
    if html:
        write_fuzz_page(html, outcomes)
    for outcome in outcomes if feedback else ():
        write_feedback_page(pages[outcome.solution.name], outcome)
    found = any(outcome.findings for outcome in outcomes)
    raise typer.Exit(running.exit_status([outcome.obstacle for outcome in outcomes], found))


def _require_folder(role: str, path: Path | None) -> None:
    if path and path.exists() and not path.is_dir():
        raise Error(f"the {role} {path} is a file, not a folder")


def _show(outcomes: Sequence[Outcome], saved: dict[str, Path], settings: Settings) -> None:
    for outcome in outcomes:
        name = printable(outcome.solution.name)
        if outcome is not outcomes[0]:
            show()
        if outcome.obstacle:
            running.show_obstacle(outcome.solution, outcome.obstacle)
            continue
        for finding in outcome.findings:
            path = saved.get(finding.input)
            again = shrink_command(str(path or "-"), outcome.solution, settings)
            show_finding(outcome.solution, finding, path, again)
            show()
        found = counted(len(outcome.findings), "failure") if outcome.findings else "no failure"
        show(f"{name}: {found} in {what_was_tried(outcome)}")
        show_warnings(outcome)
        running.show_notes(outcome.solution, outcome.notes, has_failed=False)


def _fields(outcome: Outcome, saved: dict[str, Path]) -> dict[str, object]:
    return {
        **running.solution_fields(
            outcome.solution,
            outcome.obstacle,
            outcome.notes,
            review=outcome.needs_review,
        ),
        "warnings": warnings_of(outcome),
        "coverage": asdict(outcome.coverage),
        "findings": [
            {**each._asdict(), "file": str(saved.get(each.input, "")) or None}
            for each in outcome.findings
        ],
    }
