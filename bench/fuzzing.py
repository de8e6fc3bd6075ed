"""What `fuzz` finds and says: of the mechanical mutants, and of the catalogue's mistakes."""

import json
import re
import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import chain, islice
from statistics import median
from typing import NamedTuple

from schneewittchen.diagnosis.boundary import boundary_of
from schneewittchen.diagnosis.near_miss import near_miss_of
from schneewittchen.diagnosis.quantities import ORDERS, QUANTITIES
from schneewittchen.diagnosis.trials import Trials
from schneewittchen.fuzz.inprocess import NO_LIMIT_S, first_failure
from schneewittchen.fuzz.investigating import investigate
from schneewittchen.fuzz.rounds import round_file
from schneewittchen.fuzz.witnesses import model_runner
from schneewittchen.gen.dice import Dice
from schneewittchen.gen.space import Space
from schneewittchen.judge.failure import Inquiry, run_cases
from schneewittchen.judge.settings import Settings
from schneewittchen.judge.verdicts import Result, try_solution
from schneewittchen.mistakes.catalogue import BY_NAME
from schneewittchen.problem import Case, format_cases
from schneewittchen.problem.groups import FULL
from schneewittchen.shrink.hangs import short_limit_s
from schneewittchen.solve.facts import Facts
from schneewittchen.submissions.named import load_solutions
from schneewittchen.validate import parse
from schneewittchen.workers.starting import parallel_map

from .mutants import Mutant, mutants, uniform_cases
from .timing import TOOL, heading, row, timed

_SEARCH_S = 5
"""Each mutant is searched for so long. Nearly all are found far sooner."""
_LIMIT_S = 1
"""The time limit of the course."""
_MUTANTS = 100
"""So many mutants are fuzzed, so that each is one percent."""
_FRESH = 300
"""A boundary is tried on so many new cases, about twice as many as it rests on."""
_ROUNDS = 400
"""A mistake of the catalogue is searched for in so many files."""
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


def _within(sentence: str) -> Callable[[Case], Case | None] | None:
    """Reads a boundary as its user would. It gives a case of which it speaks, or None."""
    condition = re.sub("^Right whenever |^Never fails in this way when |: .*", "", sentence)
    for order in ORDERS:
        if condition == order.words:
            return order.applied
    for quantity in QUANTITIES:
        pattern = re.escape(quantity.below).replace(r"\{\}", r"(?:(\d) \* )?(\d+)(?:\^(\d+))?")
        if found := re.fullmatch(pattern, condition):
            factor, base, power = (*found.groups(), None, None, None)[:3]
            edge: int = int(factor or 1) * int(base or 1) ** int(power or 1)
            return lambda case, of=quantity.of, edge=edge: case if of(Facts(case)) < edge else None
    return None


def _fuzz(mutant: Mutant) -> _Found | None:
    """On one core, so that two mutants can be tried side by side."""
    options = "--time", _SEARCH_S, "--time-limit", _LIMIT_S, "--seed", 1, "--jobs", 1, "--no-replay"
    timing = timed(TOOL, "fuzz", mutant.program, *options, "--json", statuses=(0, 1))
    findings = json.loads(timing.stdout)["solutions"][0]["findings"]
    if not findings:
        return None
    finding, solution, settings = findings[0], load_solutions([mutant.program])[0], Settings()

    def runner(cases: Sequence[Case], answers: Sequence[str], time_s: float) -> Result:
        return try_solution(
            solution, replace(settings, time_s=time_s), format_cases(cases), answers
        )

    inquiry, cases = Inquiry(runner, _SPACE, _LIMIT_S), parse(finding["input"])
    short_s, failures = short_limit_s(inquiry), run_cases(runner, cases, _LIMIT_S)
    started, trials = time.perf_counter(), Trials(runner, short_s, _LIMIT_S)
    for failure in failures[:1]:
        near_miss_of(failure, inquiry, trials)
        boundary_of(failure, inquiry, trials)
    probing_s, ways = time.perf_counter() - started, list[str | None]()
    if within := finding["boundary"] and _within(finding["boundary"]):
        rounds = (case for number in range(40) for case in round_file(_SPACE, 5, number)[0])
        mixed = chain.from_iterable(zip(rounds, uniform_cases(Dice("fresh"), FULL), strict=False))
        fresh = islice(filter(None, map(within, mixed)), _FRESH)
        ways = [way for _, way in Trials(runner, short_s, _LIMIT_S).outcomes(fresh)]
    any_way = finding["boundary"] and finding["boundary"].startswith("Right")
    return _Found(
        mines=max(len(case.stocks) for case in cases),
        total_s=timing.seconds,
        probing_s=probing_s,
        near_miss=bool(finding["near_miss"])
        and not run_cases(runner, parse(finding["near_miss"]), _LIMIT_S),
        boundary=bool(finding["boundary"]),
        hint=bool(finding["hint"]),
        fresh=len(ways),
        contradicting=sum(bool(way) and (any_way or way == finding["way"]) for way in ways),
    )


def _share(count: int, total: int) -> str:
    return f"{count:,} of {total:,}, {count / total:.1%}"


def fuzzing() -> None:
    held_out = Dice("fuzzing").shuffled(mutants())[:_MUTANTS]
    found = list(filter(None, parallel_map(_fuzz, held_out)))
    checked = [each for each in found if each.fresh]
    probing_s = sum(each.probing_s for each in found)
    heading("Measure", "Result")
    row(f"Found within {_SEARCH_S} s of search", _share(len(found), len(held_out)))
    row("Mines after shrinking, median", f"{median(each.mines for each in found):g}")
    row("With a near miss that it passes", _share(sum(x.near_miss for x in found), len(found)))
    row("With a boundary or a hint", _share(sum(x.boundary or x.hint for x in found), len(found)))
    row(
        "Fresh cases that contradict a boundary",
        _share(sum(x.contradicting for x in checked), sum(x.fresh for x in checked)),
    )
    row(
        "Boundaries that some fresh case contradicts",
        _share(sum(x.contradicting > 0 for x in checked), len(checked)),
    )
    row("Time of the command, median", f"{median(each.total_s for each in found):.1f} s")
    row(
        "Time that near miss and boundary add",
        f"{probing_s / (sum(x.total_s for x in found) - probing_s):.0%}",
    )


def _explained(name: str) -> tuple[int, str | None] | None:
    runner = model_runner(BY_NAME[name])
    failure = first_failure(runner, (round_file(_SPACE, 1, number)[0] for number in range(_ROUNDS)))
    finding = failure and investigate(failure, Inquiry(runner, _SPACE, NO_LIMIT_S))
    return (
        (max(len(case.stocks) for case in parse(finding.input)), finding.hint) if finding else None
    )


def hints() -> None:
    """The catalogue's own models, run in this process and with no corpus."""
    found = {
        name: each
        for name, each in zip(BY_NAME, parallel_map(_explained, list(BY_NAME)), strict=True)
        if each
    }
    right = sum(hint == name for name, (_, hint) in found.items())
    none = sum(hint is None for _, hint in found.values())
    heading("Measure", "Result")
    row(f"Found within {_ROUNDS} files", f"{len(found)} of {len(BY_NAME)}")
    row("Shrunk to at most 4 mines", sum(mines <= 4 for mines, _ in found.values()))
    row("Hint: right, none, another mistake", f"{right}, {none}, {len(found) - right - none}")
