"""The command `fuzz`."""

from collections.abc import Sequence
from dataclasses import asdict
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from ..fuzz.corpus import files_to_replay, save_finding
from ..fuzz.searching import Coverage, Outcome, Search, SearchOptions
from ..fuzz.side_by_side import search_all, seed_for
from ..gen.space import Space
from ..judge.journal import Journal
from ..judge.settings import DEFAULT_MEMORY_MIB, DEFAULT_OUTPUT_MIB, Settings
from ..problem.errors import Error, printable
from ..problem.groups import FULL, group_named
from ..problem.limits import DEFAULT_TIME_S, MINES
from ..problem.stored import dump_json
from ..problem.text import counted
from ..submissions.faults import needs_review
from ..workers.starting import open_pool
from . import running
from .class_summary import show_class_summary
from .findings import activity_of, show_finding, tell_suspected_hang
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
from .pages import require_room_for_page, write_fuzz_page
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
    sandbox: running.Sandbox = False,
    jobs: Jobs = None,
    scheduler: running.Scheduler = None,
    fresh: running.Fresh = False,
    json: Json = False,
    html: Html = None,
) -> None:
    """Search for an input on which a solution fails, and shrink it."""
    if corpus.exists() and not corpus.is_dir():
        raise Error(f"the corpus {corpus} is a file, not a folder")
    require_room_for_page(html)
    limits = time_limit, memory_limit, output_limit
    secrets = [corpus, *running.places_of(solutions, class_folder)]
    settings = running.settings_from(
        limits, flags, added_flags, sanitize=sanitize, sandbox=sandbox, secrets=secrets
    )
    promised = group_named(group)
    space = Space(promised._replace(max_mines=min(max_mines, promised.max_mines)), max_answer_bits)
    loaded = running.load(
        solutions, class_folder, settings, depth=class_depth, portable=scheduler is not None
    )
    call = repr((space, settings, seed, time, keep_going, no_replay))
    journal = Journal("fuzz", call, *solutions or (), fresh=fresh)
    options = SearchOptions(
        space, settings, seed_for(journal) if seed is None else seed, time, keep_going
    )
    replayed = [] if no_replay else files_to_replay(space, corpus)
    saved: dict[str, Path] = {}

    def save(outcome: Outcome) -> None:
        for finding in outcome.findings:
            try:
                saved[finding.input] = save_finding(corpus, outcome.solution.name, finding)
            except (Error, OSError) as error:  # it is still worth showing
                tell(f"A finding could not be saved: {error}")

    tell(f"seed {options.seed}")
    with open_pool(jobs, scheduler) as pool, progress("Fuzzing") as update:

        def tick(searches: Sequence[Search], done: int) -> None:
            spent = done * time + sum(min(time, search.coverage.search_s) for search in searches)
            counts = f"{done} of {len(loaded)} solutions done; " if len(loaded) > 1 else ""
            update(spent, len(loaded) * time, counts + "; ".join(map(activity_of, searches[:2])))

        searches = [
            Search(
                solution, options, pool, partial(tell_suspected_hang, solution, limit_s=time_limit)
            )
            for solution in loaded
        ]
        outcomes, interrupted = search_all(searches, replayed, pool, journal, save, tick)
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
    found = any(outcome.findings for outcome in outcomes)
    raise typer.Exit(running.exit_status([outcome.obstacle for outcome in outcomes], found))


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
        show(f"{name}: {found} in {_covered(outcome.coverage)}")
        running.show_notes(outcome.solution, outcome.notes, has_failed=False)


def _covered(coverage: Coverage) -> str:
    text = f"{counted(coverage.cases, 'case')} of up to {counted(coverage.most_mines, 'mine')}"
    text += f" from {len(coverage.families)} families" if len(coverage.families) > 1 else ""
    text += f" ({counted(coverage.runs, 'run')}, {coverage.search_s:.1f} s)."
    if coverage.slow_files:
        text += (
            f" On {counted(coverage.slow_files, 'file')} it was too slow in sum, but did not hang."
        )
    return text


def _fields(outcome: Outcome, saved: dict[str, Path]) -> dict[str, object]:
    return {
        **running.solution_fields(
            outcome.solution,
            outcome.obstacle,
            outcome.notes,
            review=needs_review(outcome.notes, has_failed=bool(outcome.findings)),
        ),
        "coverage": asdict(outcome.coverage),
        "findings": [
            {**each._asdict(), "file": str(saved.get(each.input, "")) or None}
            for each in outcome.findings
        ],
    }
