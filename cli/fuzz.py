"""The command `fuzz`."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from ..fuzz.corpus import Replay, replay_of, save_finding
from ..fuzz.coverage import Replayed
from ..fuzz.finding import Finding
from ..fuzz.jobs import Job, Outcome, search_all, seed_for
from ..fuzz.searching import Search, SearchOptions
from ..fuzz.sentences import finding_fields
from ..fuzz.subjects import ProgramSubject
from ..fuzz.triage import Listener
from ..gen.space import Space
from ..judge.journal import Journal
from ..problem.case import Case
from ..problem.errors import Error, printable
from ..problem.groups import GROUPS
from ..problem.stored import dump_json
from ..problem.text import counted
from ..report.class_summary import show_class_summary
from ..report.findings import FindingPrinter, Shown
from ..report.outcomes import (
    BuildWatch,
    activity_of,
    group_lines,
    replayed_line,
    show_warnings,
    warnings_of,
    what_was_tried,
)
from ..report.output import Update, progress, show, tell
from ..report.pages import require_room_for_page
from ..report.solutions import exit_status, show_notes, show_obstacle, solution_fields, tell_resumed
from ..submissions.solution import Solution
from ..workers.starting import open_pool
from . import solutions as named
from .options import Feedback, Html, Jobs, Json, Seed, require_folder, seconds_option
from .run_options import RunOptions, with_run_options

EXAMPLE = "schneewittchen fuzz mine.cpp --group no-shop --time 20"

_USUAL_CORPUS = Path("corpus")
_REPAIRED_LANGUAGES = ("python", "c", "cpp")


class _Saved:
    """The corpus files of this run's findings."""

    def __init__(self, corpus: Path) -> None:
        self._corpus = corpus
        self.paths: dict[tuple[Case, ...], Path] = {}

    def add(self, solution: Solution, finding: Finding) -> Path | None:
        try:
            self.paths[finding.cases] = save_finding(self._corpus, solution.name, finding)
        except (Error, OSError) as error:  # it is still worth showing
            tell(f"A finding could not be saved: {error}")
        return self.paths.get(finding.cases)

    def add_all(self, outcome: Outcome) -> None:
        for finding in outcome.findings:
            self.add(outcome.solution, finding)


def _listener(printer: FindingPrinter, saved: _Saved, *, at_once: bool) -> Listener:
    def shrunk(finding: Finding) -> None:
        if at_once and not printer.early:
            printer.show_early(finding, saved.add(printer.solution, finding))

    def replayed(saved_finding: Replayed) -> None:
        if at_once:
            show(replayed_line(saved_finding))

    return Listener(printer.suspected, shrunk, replayed)


def _tick(
    update: Update,
    watch: BuildWatch,
    count: int,
    time_s: float,
    busy: Sequence[Job[Search]],
    done: int,
) -> None:
    for job in busy:
        watch.look_at(job.subject)
    searches = [job.examiner for job in busy]
    spent_s = done * time_s + sum(min(time_s, search.coverage.search_s) for search in searches)
    counts = f"{done} of {count} solutions done; " if count > 1 else ""
    update(spent_s, count * time_s, counts + "; ".join(map(activity_of, searches[:2])))


@with_run_options()
def command(
    solutions: named.Solutions = None,
    class_folder: named.ClassFolder = None,
    class_depth: named.ClassDepth = None,
    time: Annotated[float, seconds_option("--time", "Seconds of search for each solution.")] = 60,
    seed: Seed = None,
    corpus: Annotated[
        Path, typer.Option(metavar="DIR", help="Findings are saved here, and replayed first.")
    ] = _USUAL_CORPUS,
    no_replay: Annotated[
        bool, typer.Option("--no-replay", help="Replay neither that corpus nor the shipped one.")
    ] = False,
    keep_going: Annotated[
        bool, typer.Option("--keep-going", help="Use the whole time, and report distinct failures.")
    ] = False,
    *,
    run: RunOptions,
    jobs: Jobs = None,
    scheduler: named.Scheduler = None,
    fresh: named.Fresh = False,
    json: Json = False,
    html: Html = None,
    feedback: Feedback = None,
) -> None:
    """Search for an input on which a solution fails, shrink it, and say which groups it earns."""
    require_folder("corpus", corpus)
    require_folder("feedback", feedback)
    require_room_for_page(html)
    places = named.places_of(solutions, class_folder)
    settings, space = run.settings([corpus, *([feedback] if feedback else []), *places]), run.space
    loaded = named.load(
        solutions, class_folder, settings, depth=class_depth, portable=scheduler is not None
    )
    write_pages = _page_writer(feedback, loaded, corpus) if feedback else None
    call = repr((run, settings, seed, time, keep_going, no_replay))
    journal = Journal("fuzz", call, *solutions or (), fresh=fresh)
    seed = seed_for(journal) if seed is None else seed
    options = SearchOptions(space, settings.time_s, seed, time, keep_going)
    replay = Replay() if no_replay else replay_of(space, corpus, settings.time_s)
    saved = _Saved(corpus)
    printers = {solution.name: FindingPrinter(solution, settings.time_s) for solution in loaded}
    at_once = len(loaded) == 1 and not json

    tell(f"seed {seed}")
    with open_pool(jobs, scheduler) as pool, progress("Fuzzing") as update:
        work: list[Job[Search]] = []
        for solution in loaded:
            checks = not run.no_checked_build
            subject = ProgramSubject(solution, settings, pool, checks=checks, forks=True)
            listener = _listener(printers[solution.name], saved, at_once=at_once)
            work.append(Job(subject, Search(subject, options, listener)))
        outcomes, interrupted = search_all(
            work,
            replay,
            pool.size,
            journal,
            saved.add_all,
            partial(_tick, update, BuildWatch(), len(loaded), time),
        )
    if not interrupted or len(loaded) == 1:
        journal.discard()
    tell_resumed(journal)
    if json:
        listed = [_fields(outcome, saved, space) for outcome in outcomes]
        print(dump_json({"seed": seed, "interrupted": interrupted, "solutions": listed}), end="")
    else:
        _show_all(outcomes, printers, saved, run, options, at_once=at_once)
        if not class_folder:
            _advise_repair(outcomes, run, seed, corpus)
        if class_folder or len(loaded) > 1:
            show_class_summary(outcomes)
    if html:
        from ..report.fuzz_page import write_fuzz_page

        write_fuzz_page(html, outcomes, options)
    if write_pages:
        write_pages(outcomes, options)
    found = any(outcome.findings for outcome in outcomes)
    raise typer.Exit(exit_status([outcome.obstacle for outcome in outcomes], found))


def _page_writer(
    folder: Path, solutions: Sequence[Solution], corpus: Path
) -> Callable[[Sequence[Outcome], SearchOptions], None]:
    """Find a place for each student's page before the search, and return what writes them."""
    # Imported here, so that a plain search starts sooner.
    from ..grading.secrecy import hidden_cases_in
    from ..report.student_pages import feedback_paths, tell_how_to_upload, write_fuzz_feedback

    places = feedback_paths(folder, solutions)

    def write(outcomes: Sequence[Outcome], options: SearchOptions) -> None:
        hidden = hidden_cases_in(corpus)
        for outcome in outcomes:
            write_fuzz_feedback(places[outcome.solution.name], outcome, options, hidden)
        tell_how_to_upload(folder, solutions)

    return write


def _show_all(
    outcomes: Sequence[Outcome],
    printers: Mapping[str, FindingPrinter],
    saved: _Saved,
    run: RunOptions,
    options: SearchOptions,
    *,
    at_once: bool,
) -> None:
    """With `at_once`, the saved findings' lines have been shown already."""
    for outcome in outcomes:
        if outcome is not outcomes[0]:
            show()
        if not at_once:
            for replayed in outcome.coverage.replayed:
                show(replayed_line(replayed))
        _show(outcome, printers[outcome.solution.name], saved, run, options)


def _show(
    outcome: Outcome,
    printer: FindingPrinter,
    saved: _Saved,
    run: RunOptions,
    options: SearchOptions,
) -> None:
    solution = outcome.solution
    if outcome.obstacle:
        show_obstacle(solution, outcome.obstacle)
        return
    shown: list[Shown] = []
    for finding in outcome.findings:
        file = saved.paths.get(finding.cases)
        shown.append(Shown(finding, file, run.commands_on(str(file or "-"), solution)))
    printer.show_all(shown)
    found = counted(len(outcome.findings), "failure") if outcome.findings else "no failure"
    tried = what_was_tried(outcome, options.space, options.limit_s)
    show(f"{printable(solution.name)}: {found} in {tried}")
    show_warnings(outcome)
    show_notes(solution, outcome.notes, has_failed=False)
    show("\n".join(f"  {line}" for line in group_lines(outcome, options.space)))


def _advise_repair(outcomes: Sequence[Outcome], run: RunOptions, seed: int, corpus: Path) -> None:
    for outcome in outcomes:
        is_wrong = any(finding.way.is_miscalculation for finding in outcome.findings)
        if is_wrong and outcome.solution.language in _REPAIRED_LANGUAGES:
            other_corpus = None if corpus == _USUAL_CORPUS else corpus
            command = run.repair_command(outcome.solution, seed, other_corpus)
            show(f"To look for the faulty line and a patch: {command}")


def _fields(outcome: Outcome, saved: _Saved, space: Space) -> dict[str, object]:
    solution, coverage = outcome.solution, outcome.coverage
    counts = asdict(coverage)
    del counts["tallies"], counts["replayed"]
    return {
        **solution_fields(solution, outcome.obstacle, outcome.notes, review=outcome.needs_review),
        "warnings": warnings_of(outcome),
        "coverage": counts,
        "replayed": [replayed._asdict() for replayed in coverage.replayed],
        "by_group": {str(group.number): coverage.standing(group, space).value for group in GROUPS},
        "cases_by_group": {str(group.number): coverage.tally(group).cases for group in GROUPS},
        "findings": [
            {**finding_fields(finding), "file": str(saved.paths.get(finding.cases, "")) or None}
            for finding in outcome.findings
        ],
    }
