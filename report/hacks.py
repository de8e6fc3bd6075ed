"""What `hack` shows: a summary that fits a terminal, or the JSON."""

from collections.abc import Sequence
from dataclasses import asdict

from ..grading.hacking import Hack
from ..judge.judging import Report
from ..problem.errors import printable
from ..problem.text import counted, listed
from .output import show
from .solutions import row_name, solution_fields
from .verdicts import ABBREVIATIONS, file_fields

_LINE_CHARS = 100
"""Longer lines are cut off, so that the summary fits a usual terminal."""
_MAX_LINES = 30
"""The most lines of one list in the summary. The CSV and the JSON have all."""
_MAX_NAMES = 3
"""The most names in one line."""


def show_hacks(
    hacks: Sequence[Hack], reports: Sequence[Report], passed_over: Sequence[str]
) -> None:
    invalid = [hack.input for hack in hacks if hack.input.diagnostics]
    breaking = sorted((hack for hack in hacks if hack.broken), key=lambda hack: -len(hack.broken))
    labels, breakers = _labels_of(reports), _breakers_of(breaking, reports)
    show(
        f"{counted(len(hacks), 'input')}: {len(hacks) - len(invalid)} valid, {len(invalid)} "
        f"invalid. {len(breaking)} break a solution, and {sum(map(bool, breakers.values()))} of "
        f"{counted(len(reports), 'solution')} were broken."
    )
    if noted := sum(bool(hack.input.note) for hack in hacks):
        show(f"{counted(noted, 'valid input')} had to be cleaned of how they were saved or pasted.")
    _section("Inputs that break solutions", _breaking_lines(breaking, labels))
    broken: list[str] = []
    for name, inputs in breakers.items():
        if inputs:
            broken.append(
                f"{labels[name]}: by {counted(len(inputs), 'input')}, such as {inputs[0]}"
            )
    _section("Broken solutions", broken)
    _section("Invalid inputs", [f"{checked.name}: {checked.reason}" for checked in invalid])
    _section("The same case again", _copy_lines(hacks))
    _section(f"Passed over {counted(len(passed_over), 'file')}", passed_over)
    not_run: list[str] = []
    for report in reports:
        if report.obstacle:
            not_run.append(f"{labels[report.solution.name]}: {report.obstacle.summary}")
    _section("Solutions that were not run", not_run)


def _labels_of(reports: Sequence[Report]) -> dict[str, str]:
    """Return short names for the solutions, unless two would then be alike."""
    labels = {
        report.solution.name: row_name(report.solution).rpartition("/")[2] for report in reports
    }
    return labels if len(set(labels.values())) == len(labels) else {name: name for name in labels}


def _breakers_of(hacks: Sequence[Hack], reports: Sequence[Report]) -> dict[str, list[str]]:
    breakers: dict[str, list[str]] = {report.solution.name: [] for report in reports}
    for hack in hacks:
        for name in hack.broken:
            breakers[name].append(hack.input.name)
    return breakers


def _breaking_lines(breaking: Sequence[Hack], labels: dict[str, str]) -> list[str]:
    lines: list[str] = []
    for hack in breaking:
        if hack.input.same_as:
            continue
        verdicts: list[str] = []
        for name, result in hack.broken.items():
            verdicts.append(f"{labels[name]} {ABBREVIATIONS[result.verdict]}")
        lines.append(f"{hack.input.name}: {listed(verdicts, _MAX_NAMES)}")
    return lines


def _copy_lines(hacks: Sequence[Hack]) -> list[str]:
    copies: dict[str, list[str]] = {}
    for hack in hacks:
        if hack.input.same_as:
            copies.setdefault(hack.input.same_as, []).append(hack.input.name)
    return [f"{name} = {listed(same, _MAX_NAMES)}" for name, same in copies.items()]


def _section(title: str, lines: Sequence[str]) -> None:
    if not lines:
        return
    show(f"\n{title}:")
    for line in lines[:_MAX_LINES]:
        show(f"  {printable(line, _LINE_CHARS - len('  ...'))}")
    if len(lines) > _MAX_LINES:
        show(f"  and {len(lines) - _MAX_LINES:,} more; --csv and --json have all")


def hack_fields(
    hacks: Sequence[Hack], reports: Sequence[Report], passed_over: Sequence[str]
) -> dict[str, object]:
    breakers = _breakers_of(hacks, reports)
    solutions: list[dict[str, object]] = []
    for report in reports:
        solution = report.solution
        fields = solution_fields(
            solution, report.obstacle, report.notes, review=report.needs_review
        )
        solutions.append({**fields, "broken_by": breakers[solution.name]})
    inputs = [_input_fields(hack) for hack in hacks]
    return {"inputs": inputs, "solutions": solutions, "passed_over": passed_over}


def _input_fields(hack: Hack) -> dict[str, object]:
    checked = hack.input
    failures = [{**file_fields(result), "solution": name} for name, result in hack.broken.items()]
    return {
        "file": checked.name,
        "valid": not checked.diagnostics,
        "diagnostics": list(map(asdict, checked.diagnostics)),
        "note": checked.note,
        "fits": [group.number for group in checked.fits],
        "same_as": checked.same_as,
        "breaks": list(hack.broken),
        "failures": failures,
    }
