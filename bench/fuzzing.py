"""What `fuzz` finds and says: of the mechanical mutants, and of the catalogue's mistakes."""

import json
import time
from itertools import chain, islice
from statistics import median
from typing import NamedTuple

from schneewittchen.fuzz.finding import finding_of
from schneewittchen.fuzz.inprocess import NO_LIMIT_S, first_failure
from schneewittchen.fuzz.investigating import shrunk_finding, with_clues, with_hint
from schneewittchen.fuzz.rounds import round_file
from schneewittchen.fuzz.subjects import runner_for
from schneewittchen.fuzz.witnesses import model_runner
from schneewittchen.gen.dice import Dice
from schneewittchen.gen.space import Space
from schneewittchen.judge.failure import Inquiry, run_cases
from schneewittchen.judge.settings import Settings
from schneewittchen.mistakes.catalogue import BY_NAME
from schneewittchen.problem.groups import FULL
from schneewittchen.shrink.trials import Trials
from schneewittchen.submissions.named import load_solutions
from schneewittchen.validate import parse
from schneewittchen.workers.starting import parallel_map

from .mutants import Mutant, mutants, uniform_cases
from .timing import TOOL, heading, row, timed

_SEARCH_S = 5
"""The search for each mutant. Nearly all are found far sooner."""
_LIMIT_S = 1
"""The time limit of the course."""
_MUTANTS = 100
"""The mutants that are fuzzed, so that each is one percent."""
_FRESH = 300
"""The new cases on which each boundary is tried."""
_ROUNDS = 400
"""The most files in which a mistake of the catalogue is searched for."""
_SPACE = Space(FULL)


class _Found(NamedTuple):
    mines: int
    total_s: float
    probing_s: float
    near_miss: bool
    boundary: bool
    hint: bool
    fresh: int
    contradicting: int


def _fuzz(mutant: Mutant) -> _Found | None:
    """On one core, so that two mutants can be tried side by side."""
    options = "--time", _SEARCH_S, "--time-limit", _LIMIT_S, "--seed", 1, "--jobs", 1, "--no-replay"
    timing = timed(TOOL, "fuzz", mutant.program, *options, "--json", statuses=(0, 1))
    findings = json.loads(timing.stdout)["solutions"][0]["findings"]
    if not findings:
        return None
    finding = findings[0]
    runner, cases = (
        runner_for(load_solutions([mutant.program])[0], Settings()),
        parse(finding["input"]),
    )
    inquiry, started = Inquiry(runner, _SPACE, _LIMIT_S), time.perf_counter()
    # The clues are sought once more, to time them and to get the boundary as data.
    clued = [
        with_clues(finding_of(failure, failure), inquiry)
        for failure in run_cases(runner, cases, _LIMIT_S)[:1]
    ]
    probing_s, wrong = time.perf_counter() - started, list[bool]()
    boundary = clued[0].boundary if clued and len(cases) == 1 else None
    if boundary:
        rounds = (case for number in range(40) for case in round_file(_SPACE, 5, number)[0])
        mixed = chain.from_iterable(zip(rounds, uniform_cases(Dice("fresh"), FULL), strict=False))
        fresh = islice(filter(boundary.claim.covers, mixed), _FRESH)
        ways = (way for _, way in Trials(inquiry, 10**9, 60, inquiry.short_s).outcomes(fresh))
        wrong = [way is not None for way in ways]
    return _Found(
        mines=max(len(case.stocks) for case in cases),
        total_s=timing.seconds,
        probing_s=probing_s,
        near_miss=bool(finding["near_miss"])
        and not run_cases(runner, parse(finding["near_miss"]), _LIMIT_S),
        boundary=bool(finding["boundary"]),
        hint=bool(finding["hint"]),
        fresh=len(wrong),
        contradicting=sum(wrong),
    )


def _share(count: int, total: int) -> str:
    return f"{count:,} of {total:,}, {count / total:.1%}"


def fuzzing() -> None:
    held_out = Dice("fuzzing").shuffled(mutants())[:_MUTANTS]
    found = list(filter(None, parallel_map(_fuzz, held_out)))
    checked = [result for result in found if result.fresh]
    probing_s = sum(result.probing_s for result in found)
    heading("Measure", "Result")
    row(f"Found within {_SEARCH_S} s of search", _share(len(found), len(held_out)))
    row("Mines after shrinking, median", f"{median(result.mines for result in found):g}")
    row(
        "With a near miss that it passes",
        _share(sum(result.near_miss for result in found), len(found)),
    )
    row(
        "With a boundary or a hint",
        _share(sum(result.boundary or result.hint for result in found), len(found)),
    )
    row(
        "Fresh cases that contradict a boundary",
        _share(
            sum(result.contradicting for result in checked), sum(result.fresh for result in checked)
        ),
    )
    row(
        "Boundaries that some fresh case contradicts",
        _share(sum(result.contradicting > 0 for result in checked), len(checked)),
    )
    row("Time of the command, median", f"{median(result.total_s for result in found):.1f} s")
    row(
        "Time that near miss and boundary add",
        f"{probing_s / (sum(result.total_s for result in found) - probing_s):.0%}",
    )


def _explained(name: str) -> tuple[int, str | None] | None:
    runner = model_runner(BY_NAME[name])
    failure = first_failure(runner, (round_file(_SPACE, 1, number)[0] for number in range(_ROUNDS)))
    inquiry = Inquiry(runner, _SPACE, NO_LIMIT_S)
    finding = failure and shrunk_finding(failure, inquiry)
    return finding and (finding.mines, with_clues(with_hint(finding, inquiry), inquiry).hint)


def hints() -> None:
    """The catalogue's own models, run in this process and with no corpus."""
    found = {
        name: result
        for name, result in zip(BY_NAME, parallel_map(_explained, list(BY_NAME)), strict=True)
        if result
    }
    right = sum(hint == name for name, (_, hint) in found.items())
    none = sum(hint is None for _, hint in found.values())
    heading("Measure", "Result")
    row(f"Found within {_ROUNDS} files", f"{len(found)} of {len(BY_NAME)}")
    row("Shrunk to at most 4 mines", sum(mines <= 4 for mines, _ in found.values()))
    row("Hint: right, none, another mistake", f"{right}, {none}, {len(found) - right - none}")
