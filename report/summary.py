"""How strong a set is, as `build` and `audit` show it."""

from collections import Counter
from collections.abc import Iterator, Sequence
from textwrap import fill

from ..extremes.extreme import Scope
from ..gen.choices import large_sizes
from ..problem.groups import FULL
from ..problem.parts import SAMPLE
from ..problem.text import counted, format_answer, joined
from ..selection.gaps import costliest_mistakes, costliest_opponents, weakest_groups, widest_gaps
from ..selection.measuring import FileStrength, GroupStrength, survivors_of
from ..selection.opponents import played
from ..selection.purposes import Hit, Purpose
from ..selection.targets import guessers_of
from .output import show
from .tables import Cell, judged, show_table

_LARGE = large_sizes(FULL).start
FILE_HEADING = (
    *("file", "group", "points", "cases", f"over {_LARGE - 1}\nmines", "Impossible!"),
    *("mistakes\ncaught", "guesses\nrefuted"),
)
_TYPE_LIMITS = {53: "a double cannot hold them", 31: "a 32-bit integer cannot hold them"}
"""The bits of the types that contestants use for a price, and what happens past each."""


def file_row(file: FileStrength, scope: Scope) -> list[Cell]:
    caught, guesses = sum(map(bool, file.catches.values())), guessers_of(file.part.group, scope)
    large = sum(size >= _LARGE for size in file.sizes)
    counts = [str(len(file.answers)), str(large), str(file.answers.count(None))]
    if file.part == SAMPLE:
        return [file.stem, "", "", *counts, "", ""]
    return [
        *(file.stem, str(file.part.group.number), str(file.part.points), *counts),
        judged(f"{caught}/{len(file.catches)}", caught == len(file.catches)),
        judged(f"{len(file.refuted)}/{len(guesses)}", len(file.refuted) == len(guesses)),
    ]


def show_summary(
    files: Sequence[FileStrength],
    groups: Sequence[GroupStrength],
    scope: Scope,
    *,
    full: bool = False,
) -> None:
    """Show what the set catches, a table, and what is left open. `full` adds every detail."""
    for line in conclusions(groups, scope):
        show(_wrapped(line, ""))
    show()
    show_table(FILE_HEADING, (file_row(file, scope) for file in files))
    if gaps := left_open(groups, scope):
        show("\nLeft open, the costliest first:")
        show("\n".join(_wrapped(f"- {gap}", "") for gap in gaps))
        show(_wrapped(REMEDY, ""))
    if full:
        show("\n" + "\n".join(line for group in groups for line in _group_lines(group, scope)))
        for file in (file for group in groups for file in group.files):
            show(f"\nThe cases of {file.stem}:\n" + "\n".join(case_lines(file)))
    elif gaps:
        show("`schneewittchen audit --full` lists every gap, and what each case is for.")


REMEDY = "More files close such gaps: `build --files 2` makes two for each part."


def _files_of(groups: Sequence[GroupStrength]) -> list[FileStrength]:
    return [file for group in groups for file in group.files]


def _group_lines(group: GroupStrength, scope: Scope) -> list[str]:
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
    lines += [_wrapped(f"{x}: {', '.join(names)}", "  ") for x, names in lists.items() if names]
    return lines + [
        _wrapped(f"{each.part.name} is passed by a solution that {opponent.summary}", "  ")
        for each in played(group.files, scope)
        for opponent in each.passing
    ]


def case_lines(file: FileStrength) -> Iterator[str]:
    cases = zip(file.sizes, file.answers, file.purposes, strict=True)
    for number, (mines, answer, purpose) in enumerate(cases, 1):
        yield f"{number:3}. n = {mines}, answer {format_answer(answer)}: {purpose_line(purpose)}"


def purpose_line(purpose: Purpose) -> str:
    if purpose.only:
        first, *others = purpose.only
        return f"only it {_does(first)}" + (f" (and {len(others)} more)" if others else "")
    if purpose.shared:
        return f"like other cases, it {_does(purpose.shared)}"
    return "it catches nothing that the catalogue knows"


def _does(hit: Hit) -> str:
    match hit.kind:
        case "mistake":
            return f"catches a solution that behaves as if {hit.summary}"
        case "opponent":
            return f"catches a solution that {hit.summary}"
        case "extreme":
            return f"tests this: {hit.summary}"


def conclusions(groups: Sequence[GroupStrength], scope: Scope) -> list[str]:
    survivors, total = survivors_of(groups)
    caught = f"The set catches {total - len(survivors)} of {total} mistakes"
    caught += f" that can show below 2^{scope.answer_bits}" if scope.answer_bits else ""
    weakest = [
        f"group {each.group} misses {len(each.survivors)} of {len(each.catches)}"
        for each in weakest_groups(groups)
    ]
    parts = played(_files_of(groups), scope)
    tries, passes = sum(x.opponents for x in parts), sum(len(x.passing) for x in parts)
    largest = max((answer or 0 for group in groups for answer in group.answers), default=0)
    passed = next((bits for bits in _TYPE_LIMITS if largest >> bits), None)
    prices = f"Answers reach {largest}"
    if passed:
        prices += f", past 2^31{' and 2^53' * (passed > 31)}: {_TYPE_LIMITS[passed]}"
    return [
        f"{caught}.",
        *([f"Weakest: {', and '.join(weakest)}."] if weakest else []),
        *([f"Of {tries} ways to win a part by guessing, {tries - passes} fail."] if tries else []),
        f"{prices}.",
    ]


def left_open(groups: Sequence[GroupStrength], scope: Scope) -> list[str]:
    """The few gaps that matter most, in words."""
    gaps = [
        f"In {_groups(gap.groups)}, a solution goes unnoticed that behaves as if {gap.summary}. "
        f"It would keep {gap.points} points."
        for gap in costliest_mistakes(groups)
    ]
    gaps += [
        f"In {_groups(gap.groups)}, a solution goes unnoticed that {gap.summary}. "
        f"It would keep {gap.points} points."
        for gap in costliest_opponents(played(_files_of(groups), scope))
    ]
    gaps += [
        f"No case of {_groups(gap.groups)} tests this: {gap.summary}."
        for gap in widest_gaps(groups, scope)
    ]
    duplicates = sum(group.duplicates for group in groups)
    if duplicates:
        gaps.append(f"The set wastes {counted(duplicates, 'place')} on cases that it has already.")
    return gaps


def _groups(numbers: Sequence[int]) -> str:
    return f"group{'s' * (len(numbers) > 1)} {joined(numbers)}"


def _wrapped(text: str, indent: str) -> str:
    return fill(
        text, 100, initial_indent=indent, subsequent_indent=indent + "  ", break_on_hyphens=False
    )
