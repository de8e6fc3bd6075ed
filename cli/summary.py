"""How strong a set is, as `build` and `audit` show it."""

from collections import Counter
from collections.abc import Sequence
from textwrap import fill

from ..extremes.extreme import Scope
from ..extremes.listing import extremes_of
from ..problem.parts import SAMPLE
from ..problem.text import counted
from ..testset.gaps import costliest_mistakes, weakest_groups, widest_gaps
from ..testset.measuring import ENOUGH_CATCHES, FileStrength, GroupStrength, survivors_of
from .output import show
from .tables import Cell, judged, show_table

FILE_HEADING = (
    *("file", "group", "points", "cases", "Impossible!", "commonest\nanswer"),
    *("extremes\ndecisive", "mistakes\ncaught", "caught\ntwice"),
)
_TYPE_LIMITS = {53: "a double cannot hold them", 31: "a 32-bit integer cannot hold them"}
"""The bits of the types that contestants use for a price, and what happens past each."""


def file_row(file: FileStrength, scope: Scope) -> list[Cell]:
    counts = file.catches.values()
    possible = sum(bool(extreme.decides) for extreme in extremes_of(file.part.group, scope))
    caught = sum(map(bool, counts))
    balance = [str(len(file.answers)), str(file.answers.count(None)), f"{file.commonest_percent}%"]
    if file.part == SAMPLE:
        return [file.stem, "", "", *balance, "", "", ""]
    return [
        *(file.stem, str(file.part.group.number), str(file.part.points), *balance),
        judged(f"{len(file.decisive)}/{possible}", len(file.decisive) == possible),
        judged(f"{caught}/{len(counts)}", caught == len(counts)),
        str(sum(count >= ENOUGH_CATCHES for count in counts)),
    ]


def show_summary(
    files: Sequence[FileStrength],
    groups: Sequence[GroupStrength],
    scope: Scope,
    *,
    full: bool = False,
) -> None:
    """Show the conclusions and the advice, then a table. `full` adds every gap by name."""
    for line in conclusions(groups, scope):
        show(_wrapped(line, ""))
    steps = advice(groups, scope)
    if steps:
        show("\nClose these gaps first:")
        show("\n".join(_wrapped(f"- {step}", "") for step in steps))
    show()
    show_table(FILE_HEADING, (file_row(file, scope) for file in files))
    for line in counted_apart(groups):
        show("\n" + _wrapped(line, ""))
    if full:
        show("\n" + "\n".join(line for group in groups for line in _group_lines(group)))
    elif steps:
        show("\n`schneewittchen audit --full` lists every gap.")


def counted_apart(groups: Sequence[GroupStrength]) -> list[str]:
    return [
        f"Group {each.group.number} also reaches "
        f"{len(set(each.of_the_answer) - set(each.lacking))} of {len(each.of_the_answer)} extremes "
        "of the answer itself, which no run can show to be decisive."
        for each in groups
        if each.of_the_answer
    ]


def _group_lines(group: GroupStrength) -> list[str]:
    states, total = Counter(group.extremes.values()), len(group.catches)
    possible = len(group.extremes) - len(group.of_the_answer)
    lines = [
        f"Group {group.group}: {states['decisive']} of {possible} extremes decide an "
        f"answer, {total - len(group.survivors)} of {total} mistakes are caught, "
        f"{counted(group.duplicates, 'duplicate')}."
    ]
    lists = {
        "never reached": [name for name, state in group.extremes.items() if state == "missing"],
        "reached, but no answer depends on it": [
            name for name in group.lacking if group.extremes[name] == "reached"
        ],
        "mistakes that survive": group.survivors,
    }
    return lines + [
        _wrapped(f"{label}: {', '.join(names)}", "  ") for label, names in lists.items() if names
    ]


def conclusions(groups: Sequence[GroupStrength], scope: Scope) -> list[str]:
    survivors, total = survivors_of(groups)
    caught = f"The set catches {total - len(survivors)} of {total} mistakes"
    caught += f" that can show below 2^{scope.answer_bits}" if scope.answer_bits else ""
    weakest = [
        f"group {each.group} misses {len(each.survivors)} of {len(each.catches)}"
        for each in weakest_groups(groups)
    ]
    largest = max((answer or 0 for group in groups for answer in group.answers), default=0)
    passed = next((bits for bits in _TYPE_LIMITS if largest >> bits), None)
    prices = f"Answers reach {largest}"
    if passed:
        prices += f", past 2^31{' and 2^53' * (passed > 31)}: {_TYPE_LIMITS[passed]}"
    return [
        f"{caught}.",
        *([f"Weakest: {', and '.join(weakest)}."] if weakest else []),
        f"{prices}.",
    ]


def advice(groups: Sequence[GroupStrength], scope: Scope) -> list[str]:
    """The few gaps that matter most, in words."""
    steps = [
        f"In {_groups(gap.groups)}, a solution goes unnoticed that behaves as if {gap.summary}. "
        f"It would keep {gap.points} points."
        for gap in costliest_mistakes(groups)
    ]
    steps += [
        f"In {_groups(gap.groups)}, no answer depends on this: {gap.summary}."
        for gap in widest_gaps(groups, scope)
    ]
    duplicates = sum(group.duplicates for group in groups)
    if duplicates:
        steps.append(f"The set wastes {counted(duplicates, 'place')} on cases that it has already.")
    return steps


def _groups(numbers: Sequence[int]) -> str:
    *others, last = map(str, numbers)
    return f"groups {', '.join(others)} and {last}" if others else f"group {last}"


def _wrapped(text: str, indent: str) -> str:
    return fill(
        text, 100, initial_indent=indent, subsequent_indent=indent + "  ", break_on_hyphens=False
    )
