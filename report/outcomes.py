"""What a search has tried, and what that shows about each group, in words."""

from ..fuzz.coverage import Standing
from ..fuzz.jobs import Outcome
from ..fuzz.searching import Search
from ..gen.space import Space
from ..judge.checked import has_checked_build
from ..problem.errors import printable
from ..problem.groups import GROUPS, Group, includes
from ..problem.text import counted
from .output import show


def warnings_of(outcome: Outcome) -> list[str]:
    return [printable(f"{x.path}:{x.line}: {x.text}") for x in outcome.warnings]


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
    return [f"Group {group}: {_standing_text(outcome, group, space)}" for group in GROUPS]


def _standing_text(outcome: Outcome, group: Group, space: Space) -> str:
    tally = outcome.coverage.tally(group)
    cases = counted(tally.cases, "case")
    match outcome.coverage.standing(group, space):
        case Standing.PASSED:
            return f"passed all {cases}, of up to {counted(tally.most_mines, 'mine')}"
        case Standing.FAILED if any(group in finding.groups for finding in outcome.findings):
            return f"failed, within {counted(max(1, tally.cases), 'case')}"
        case Standing.FAILED:
            return f"failed, within {cases}; `--group {group.number}` shows one"
        case Standing.TOO_SLOW:
            return f"too slow, within {cases}"
        case Standing.UNTESTED if includes(GROUPS[space.group.number - 1], group):
            return f"untested; its {cases} were too few or too small to tell"
        case Standing.UNTESTED:
            return f"untested; the search stayed within group {space.group.number}"


def activity_of(search: Search) -> str:
    """What a search is doing now, in the words of its progress line."""
    if search.explaining:
        return "looking for the cause"
    if shrinking := search.shrinking:
        mines = sum(len(case.thresholds) for case in shrinking[0].cases)
        return f"shrinking a failure, now {counted(mines, 'mine')}"
    return f"{counted(search.coverage.cases, 'case')} tried" if search.coverage.runs else "starting"
