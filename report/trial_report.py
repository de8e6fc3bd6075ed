"""The solutions of a build: what each was to earn, what it earns, and how close the limit is."""

from collections.abc import Sequence

from ..judge.run_result import Verdict
from ..problem.errors import printable
from ..problem.parts import SAMPLE
from ..problem.text import counted, joined
from ..testset.margins import Margins, Timing, margins_of, slowest_to_pass
from ..testset.recipe import Recipe
from ..testset.trial import SAFE_MARGIN, Tried
from .output import show
from .solutions import show_notes, show_obstacle
from .tables import Cell, judged, show_table
from .verdicts import describe

_HEADING = ("solution", "expected", "earned", "points", "slowest to pass", "margin", "")
_CLOCK_STEP_S = 0.01
"""A shorter time is within the error of the clock."""


def show_trial(solutions: Sequence[Tried], recipe: Recipe, *, with_range: bool) -> None:
    show()
    show_table(_HEADING, [_row(tried, recipe.time_limit) for tried in solutions])
    for tried in solutions:
        assert tried.report
        if tried.report.obstacle:
            show_obstacle(tried.solution, tried.report.obstacle)
        lines = [*_hardening_lines(tried), *_expectation_lines(tried, recipe)]
        for line in lines:
            show(printable(f"{tried.solution.name}: {line}"))
        if lines and not tried.is_as_expected:
            show_notes(tried.solution, tried.report.notes, has_failed=True)
    if with_range:
        for line in _range_lines(margins_of(solutions, recipe.time_limit), recipe.time_limit):
            show(printable(line))


def _row(tried: Tried, limit_s: float) -> list[Cell]:
    expected = "-"
    if tried.expected:
        expected = " ".join(map(str, tried.expected.earns)) or "none"
    slowest = slowest_to_pass(tried, limit_s)
    return [
        tried.solution.name,
        expected,
        _earned_text(tried),
        str(sum(part.points for part in tried.earned)),
        f"{slowest.file}, {_time_text(slowest)}" if slowest else "-",
        f"{_margin(slowest, limit_s):.1f}" if slowest and not slowest.is_cut_off else "-",
        _conclusion(tried),
    ]


def _earned_text(tried: Tried) -> str:
    """Name a group by its number if all its parts were earned, and other parts by their names."""
    earned = tried.earned
    lost = {part.group for part in tried.results if part != SAMPLE and part not in earned}
    whole = sorted({part.group.number for part in earned if part.group not in lost})
    single = [part.name for part in earned if part.group in lost]
    return " ".join([*map(str, whole), *single]) or "none"


def _conclusion(tried: Tried) -> Cell:
    if tried.expected is None:
        return ""
    if tried.does_not_run:
        return judged("DOES NOT RUN", is_good=False)
    if not tried.is_as_expected:
        return judged("DIFFERS", is_good=False)
    if tried.broken_on_the_sample:
        return judged("earns these, but breaks on the sample", is_good=False)
    return judged("as expected", is_good=True)


def _time_text(timing: Timing) -> str:
    return f"over {timing.time_s:g} s" if timing.is_cut_off else f"{timing.time_s:.2f} s"


def _margin(timing: Timing, limit_s: float) -> float:
    return limit_s / max(timing.time_s, _CLOCK_STEP_S)


def _hardening_lines(tried: Tried) -> list[str]:
    lines: list[str] = []
    added = list(dict.fromkeys(part for part, _ in tried.added))
    if added:
        lines.append(f"added a case that it fails to {joined([part.name for part in added])}.")
    still = [part.name for part in added if part in tried.earned]
    if still:
        lines.append(
            f"it passed {joined(still)} all the same. Its answer may change from run to run, or "
            "with the other cases of a file."
        )
    if tried.without_own_form:
        parts = joined([part.name for part in tried.without_own_form])
        lines.append(f"it fails only on a case that went into a public part, so {parts} got none.")
    for group, cases in tried.tried_in_vain.items():
        lines.append(f"found no failure in group {group}, in {counted(cases, 'case')}.")
    return lines


def _expectation_lines(tried: Tried, recipe: Recipe) -> list[str]:
    if tried.expected is None:
        return []
    lines: list[str] = []
    if tried.needs_flags:
        lines.append("it builds only with the flags that you gave, so no package will hold it.")
    if tried.broken_on_the_sample:
        lines.append(f"it cannot run the sample: {describe(tried.broken_on_the_sample)}")
    if tried.does_not_run:
        return lines
    for part, results in tried.results.items():
        for result in results:
            if part != SAMPLE and tried.must_earn(part) and result.verdict != Verdict.ACCEPTED:
                lines.append(f"it should pass {result.file}, but: {describe(result)}")
    fixed = [
        part.name
        for part in tried.earned
        if not tried.must_earn(part) and recipe.files_of(part.name) == 0 and not tried.is_against
    ]
    if fixed:
        lines.append(
            f"it passes {joined(fixed)}, where `files` is 0, so nothing is added. Name such a "
            "part among those that it earns, or add cases with --against."
        )
    return lines


def _range_lines(margins: Margins, limit_s: float) -> list[str]:
    low, high = margins
    lines: list[str] = []
    if low and high and margins.separate:
        reach = f"{high.time_s:g} s or more" if high.is_cut_off else _time_text(high)
        lines.append(
            f"A time limit from {_time_text(low)} ({low.solution} on {low.file}) to {reach} "
            f"({high.solution} on {high.file}) separates the solutions."
        )
    elif low and high and not high.is_cut_off:
        lines.append(
            f"No time limit separates the solutions: {low.solution} must pass {low.file} and "
            f"needs {_time_text(low)}, but {high.solution} must lose the part of {high.file} and "
            f"needs only {_time_text(high)}."
        )
        return lines
    elif low:
        lines.append(
            f"The time limit must cover {low.solution}, "
            f"which needs {_time_text(low)} on {low.file}."
        )
    if low and _margin(low, limit_s) < SAFE_MARGIN and not low.is_cut_off:
        lines.append(
            f"Warning: the margin of {low.solution} is under {SAFE_MARGIN}. "
            "On a slower judge it may time out."
        )
    if high and limit_s <= high.time_s < SAFE_MARGIN * limit_s:
        lines.append(
            f"Warning: {high.solution} needs only {high.time_s / limit_s:.1f} times the limit on "
            f"{high.file}, a margin under {SAFE_MARGIN}. On a faster judge it may pass."
        )
    return lines
