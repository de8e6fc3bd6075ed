"""What a search has tried, and what that shows about each group, in words."""

import sys
import time
from collections.abc import Sequence
from math import inf

from ..fuzz.coverage import Coverage, Fate, Replayed, Standing, within
from ..fuzz.jobs import Outcome
from ..fuzz.searching import Search
from ..fuzz.subjects import Build, ProgramSubject
from ..gen.space import Space
from ..judge.checked import has_checked_build
from ..problem.errors import printable
from ..problem.groups import GROUPS, Group, includes
from ..problem.text import counted, joined
from ..submissions.languages import language_named
from ..submissions.solution import Solution
from .output import show, tell_line

_LONG_BUILD_S = 1
"""A shorter wait needs no explanation."""
_BUILDS = {Build.USUAL: "compiling", Build.CHECKED: "compiling the checked build"}
_STANDINGS = {
    Standing.PASSED: "passed",
    Standing.FAILED: "failed",
    Standing.TOO_SLOW: "too slow",
    Standing.UNTESTED: "untested",
}
_FATES = {
    Fate.PASSES: "now passes",
    Fate.FAILS: "still fails",
    Fate.UNCHECKED: "was not tried, as it needs the checked build",
}


def warnings_of(outcome: Outcome) -> list[str]:
    return [
        printable(f"{warning.path}:{warning.line}: {warning.text}") for warning in outcome.warnings
    ]


def show_warnings(outcome: Outcome) -> None:
    for warning in warnings_of(outcome):
        show(f"  The compiler warns: {warning}")


def slow_start_text(start_s: float, limit_s: float) -> str:
    return f"It needs {start_s:.1f} s to start, whatever the input, and the limit is {limit_s:g} s."


def what_was_tried(outcome: Outcome, space: Space, limit_s: float) -> str:
    """It completes "no failure in ..."."""
    coverage = outcome.coverage
    text = f"{counted(coverage.cases, 'case')} of up to {counted(coverage.most_mines, 'mine')}"
    text += f" from {len(coverage.families)} families" if len(coverage.families) > 1 else ""
    text += f" ({counted(coverage.runs, 'run')}, {coverage.search_s:.1f} s)."
    if coverage.checked_cases and not outcome.findings:
        text += (
            f" All ran in the usual build, and {coverage.checked_cases:,} of up to "
            f"{counted(coverage.checked_most_mines, 'mine')} also in the checked build."
        )
    elif has_checked_build(outcome.solution) and not outcome.findings:
        text += " They ran in the usual build."
    if coverage.start_s >= limit_s:
        return f"{text} {slow_start_text(coverage.start_s, limit_s)}"
    if coverage.slow_files:
        text += f" On {counted(coverage.slow_files, 'file')} it was too slow."
    if coverage.means_little(space) and not outcome.findings:
        text += (
            " That means little: the cases were too few or too small. A longer --time tries more."
        )
    return text


def group_lines(outcome: Outcome, space: Space) -> list[str]:
    """Say how each group stands. Groups of which the same is to be said share a line."""
    alike: dict[tuple[Standing, str], list[Group]] = {}
    for group in GROUPS:
        standing = outcome.coverage.standing(group, space)
        alike.setdefault((standing, _reason(outcome, group, space, standing)), []).append(group)
    lines: list[str] = []
    for (standing, reason), groups in alike.items():
        counts = [outcome.coverage.tally(group).cases for group in groups]
        cases = counted(max(counts), "case")
        if min(counts) < max(counts):
            cases = f"{min(counts):,} to {cases}"
        if len(groups) > 1:
            cases += " each"
        search = f"`--group {groups[0].number if len(groups) == 1 else 'N'}`"
        words = reason.format(cases=cases, search=search)
        lines.append(f"{_names_of(groups)}: {_STANDINGS[standing]}{words}")
    return lines


def _names_of(groups: Sequence[Group]) -> str:
    numbers = [group.number for group in groups]
    if len(groups) == 1:
        return f"Group {groups[0]}"
    if len(numbers) > 2 and numbers[-1] - numbers[0] == len(numbers) - 1:
        return f"Groups {numbers[0]} to {numbers[-1]}"
    return f"Groups {joined(numbers)}"


def _reason(outcome: Outcome, group: Group, space: Space, standing: Standing) -> str:
    """Return what follows the standing, with `{cases}` and the option `{search}` left open."""
    coverage = outcome.coverage
    if standing == Standing.PASSED:
        if within(group, space).group.max_mines < group.max_mines:
            return f" {{cases}}, of up to {counted(space.group.max_mines, 'mine')}"
        return " {cases}, large ones among them"
    if standing == Standing.TOO_SLOW:
        return ""
    if standing == Standing.FAILED:
        if not coverage.tally(group).has_failed:
            return ", in the checked build"
        if any(group in finding.groups for finding in outcome.findings):
            return ""
        return " on a case that is not shown; {search} looks for one there"
    return _why_untested(coverage, group, space)


def _why_untested(coverage: Coverage, group: Group, space: Space) -> str:
    if not includes(GROUPS[space.group.number - 1], group):
        return f"; the search stayed within group {space.group.number}"
    if not coverage.tally(group).cases:
        return "; the time was up before its turn"
    if not coverage.has_enough(group, space):
        return "; {cases} were too few or too small to tell"
    if coverage.tally(group).awaits_relatives:
        return "; too few cases like the failing one were tried there"
    return "; a narrower group, whose cases count here too, is untested"


def replayed_line(replayed: Replayed) -> str:
    return f"The saved finding {printable(replayed.file)} {_FATES[replayed.fate]}."


def activity_of(search: Search) -> str:
    """Say what a search is doing now, in the words of its progress line."""
    subject, triage = search.subject, search.triage
    if isinstance(subject, ProgramSubject) and (build := subject.awaited_build):
        return _BUILDS[build]
    if triage.explaining:
        return "looking for the cause"
    if shrinking := triage.shrinking:
        mines = sum(len(case.thresholds) for case in shrinking[0].cases)
        return f"shrinking a failure, now {counted(mines, 'mine')}"
    if triage.is_seeking_clues:
        return "looking for clues"
    return f"{counted(search.coverage.cases, 'case')} tried" if search.coverage.runs else "starting"


class BuildWatch:
    """Tells of a long build in a line, where no progress bar shows it."""

    def __init__(self) -> None:
        self._since: dict[tuple[str, Build], float] = {}

    def look_at(self, subject: ProgramSubject) -> None:
        build = subject.awaited_build
        if build is None or sys.stderr.isatty() or not is_compiled(subject.solution):
            return
        key = subject.solution.name, build
        if time.monotonic() - self._since.setdefault(key, time.monotonic()) > _LONG_BUILD_S:
            self._since[key] = inf
            tell_line(f"{subject.solution.name}: {_BUILDS[build]} ...")


def is_compiled(solution: Solution) -> bool:
    language = language_named(solution.language)
    return language is not None and not language.is_script
