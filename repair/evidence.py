"""Choosing the inputs on which edits are tried: failing ones, and passing ones close to them."""

from collections.abc import Iterable, Sequence
from itertools import islice
from typing import NamedTuple

from ..fuzz.finding import Finding
from ..problem.case import SMALL_MINES, Case
from ..problem.limits import CASES
from .screening import Test
from .searches import SHORT_LIMIT_S, File, Ran, Searches, in_files

_MOST_MINES = 45
"""A passing case with more mines is left to the proof. This allows for 20 nested dangerous ones."""
_RANDOM_FILES = 4
_RELATIVES = 90
"""Variations of the failing cases. Some fail and some pass, for reasons close to the fault."""
_CASES_IN_A_GATE = 5
"""Beside the shrunk case. With two bugs, an edit that mends either one is then likely to show."""
_MOST_WHOLE_FAILURES = 8
"""Files on which the program crashes or hangs. Each costs a run, and counts as only one case."""
_TAKEN_APART = 60
_SINGLE_LIMIT_S = 0.05
"""So many cases of such files are run alone, each for this long beyond the program's start."""
_TRIAL_SLOWDOWN = 25
_LEAST_TRIAL_LIMIT_S = 0.2
"""The unedited program gets this multiple of its usual time in a trial build, and this beside."""
_TRACED = 25
"""So many failing and so many passing inputs are run alone, to see which lines they reach."""


class Evidence(NamedTuple):
    tests: list[Test]
    failing: list[File]
    """The tests that the usual build fails."""
    traced: list[Test]
    """Inputs of one case each, unless a failure needs several."""


def gather_evidence(searches: Searches, findings: Sequence[Finding]) -> Evidence:
    shrinking = searches.runs_so_far()[::-1]  # its last inputs are the closest to the small case
    ended = [ran for ran in shrinking if searches.usual_time_s(ran[0]) is not None]
    wrong, right = _sorted_cases(ended)
    seeds = searches.failing_cases()
    files = in_files(islice(filter(_is_small, right), CASES.high))
    if all(map(_is_small, seeds)):
        files += searches.relatives(seeds, _RELATIVES)
    for file in searches.shipped_and_saved():
        files += in_files(filter(_is_small, file)) if len(file) > 2 else []
    files += searches.random_files(_RANDOM_FILES)
    files += in_files(islice(filter(_is_small, wrong), CASES.high))

    may_hang = any(finding.failure.is_timeout for finding in findings)
    runs = _runs_on(list(dict.fromkeys(files)), searches, may_hang=may_hang)
    sampled_wrong, sampled_right = _sorted_cases(runs)

    gates = [_gate_for(finding, sampled_wrong) for finding in findings]
    for finding, gate in zip(findings, gates, strict=True):
        if not finding.failure.is_timeout:  # these runs measure their time
            for file in dict.fromkeys([finding.cases, gate]):
                searches.failures_on(file, SHORT_LIMIT_S + 2 * finding.failure.result.time_s)
    tests = [as_test(searches, gate)._replace(is_gate=True) for gate in gates]
    for file, failures in runs:
        hangs = bool(failures) and failures[0].is_timeout
        tests.append(as_test(searches, file)._replace(hangs=hangs))
    failing = [*gates, *(file for file, failures in runs if failures)]
    traced = [finding.cases for finding in findings]
    traced += [(case,) for case in _spread([*sampled_wrong, *filter(_is_small, wrong)])]
    neighbours = list(filter(_is_small, right))[: _TRACED // 2]
    traced += [(case,) for case in (*neighbours, *_spread(sampled_right, _TRACED // 2))]
    return Evidence(tests, failing, [as_test(searches, file) for file in dict.fromkeys(traced)])


def _runs_on(files: Sequence[File], searches: Searches, *, may_hang: bool) -> list[Ran]:
    """Run files in the usual build. One that fails as a whole is taken apart into its cases."""
    runs: list[Ran] = []
    whole: list[Ran] = []
    for file, failures in searches.short_runs(searches.prepared.solution, files):
        (whole if failures and failures[0].at is None else runs).append((file, failures))
    crashed = [(file, failures) for file, failures in whole if not failures[0].is_timeout]
    cases: list[Case] = []
    for file, failures in whole:
        if may_hang or not failures[0].is_timeout:
            cases += file
    failing: list[Ran] = []
    passing: list[Case] = []
    for case in _spread(cases, _TAKEN_APART):
        failures = searches.failures_on([case], _SINGLE_LIMIT_S)
        if not failures:
            passing.append(case)
        elif may_hang or not failures[0].is_timeout:
            failing.append(((case,), failures))
    for file in in_files(passing):
        if searches.failures_on(file, SHORT_LIMIT_S):  # a case leaves something behind for the next
            runs += [((case,), []) for case in file[:_MOST_WHOLE_FAILURES]]
        else:
            runs.append((file, []))
    return runs + [*failing, *crashed][:_MOST_WHOLE_FAILURES]


def as_test(searches: Searches, file: File) -> Test:
    """Give an input a limit that suits a trial build, which is not optimised."""
    usual_s = searches.usual_time_s(file) or searches.coverage.start_s
    return Test(file, _LEAST_TRIAL_LIMIT_S + _TRIAL_SLOWDOWN * usual_s)


def _is_small(case: Case) -> bool:
    return len(case.stocks) <= _MOST_MINES


def _sorted_cases(runs: Iterable[Ran]) -> tuple[list[Case], list[Case]]:
    """Return the cases that failed and those that passed, where the runs tell."""
    wrong: dict[Case, None] = {}
    right: dict[Case, None] = {}
    for file, failures in runs:
        at_fault = {failure.at for failure in failures}
        if None in at_fault:
            if len(file) == 1:
                wrong[file[0]] = None
            continue
        for at, case in enumerate(file):
            (wrong if at in at_fault else right)[case] = None
    return list(wrong), list(right)


def _gate_for(finding: Finding, wrong: Sequence[Case]) -> File:
    """Put a few more small failing cases behind a wrong answer. They add little to a run's time."""
    if len(finding.cases) > 1 or not finding.way.is_miscalculation:
        return finding.cases
    others = [case for case in wrong if len(case.stocks) <= SMALL_MINES]
    return tuple(dict.fromkeys([*finding.cases, *_spread(others, _CASES_IN_A_GATE)]))


def _spread(cases: Sequence[Case], wanted: int = _TRACED) -> Sequence[Case]:
    return cases[:: max(1, len(cases) // wanted)][:wanted]
