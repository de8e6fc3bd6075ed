"""How strong a set is, as `build` and `audit` show it."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from textwrap import fill

from ..extremes.extreme import Scope
from ..gen.choices import large_sizes
from ..problem.groups import FULL
from ..problem.parts import SAMPLE, Part
from ..problem.text import counted, format_answer, joined
from ..selection.gaps import Gap, Gaps, gaps_of
from ..selection.measuring import FileStrength, GroupStrength, PartStrength, by_part, survivors_of
from ..selection.opponents import played
from ..selection.purposes import Hit, Purpose
from .output import show
from .tables import Cell, judged, show_table

_LARGE = large_sizes(FULL).start
PART_HEADING = (
    *("part", "group", "points", "files", "cases", f"over {_LARGE - 1}\nmines", "Impossible!"),
    *("hard\ncores", "mistakes\ncaught"),
)
_DOUBLE_BITS = 53
_INT_BITS = 31
_WIDTH = 100


def part_row(strength: PartStrength) -> list[Cell]:
    part, files = strength.part, strength.files
    cases = large = impossible = 0
    for file in files:
        cases += len(file.answers)
        large += sum(size >= _LARGE for size in file.sizes)
        impossible += file.answers.count(None)
    counts = [str(count) for count in (len(files), cases, large, impossible)]
    if part == SAMPLE:
        return [part.name, "", "", *counts, "", ""]
    hard_cores, total = sum(file.hard_cores for file in files), len(files[0].catches)
    caught = judged(f"{total - len(strength.survivors)}/{total}", not strength.survivors)
    return [part.name, str(part.group.number), str(part.points), *counts, str(hard_cores), caught]


def show_summary(
    files: Sequence[FileStrength],
    groups: Sequence[GroupStrength],
    scope: Scope,
    *,
    full: bool = False,
) -> None:
    """Show what the set catches, a table, and what to act on. `full` adds every detail."""
    for line in conclusions(groups, scope):
        show(_wrapped(line))
    show()
    show_table(PART_HEADING, map(part_row, by_part(files)))
    gaps = gaps_of(groups, scope)
    open_lines = left_open(groups, gaps)
    if open_lines:
        show("\nLeft open, the costliest first:")
        for line in open_lines:
            show(_wrapped(f"- {line}"))
        for line in remedies(groups, gaps):
            show(_wrapped(line))
    if full:
        _show_details(groups, scope)
    elif open_lines:
        show("`schneewittchen audit --full` lists every gap, and what each case is for.")


def _show_details(groups: Sequence[GroupStrength], scope: Scope) -> None:
    show(f"\n{guessing_line(groups, scope)}")
    for group in groups:
        show("\n".join(_group_lines(group, scope)))
    for group in groups:
        for file in group.files:
            show(f"\nThe cases of {file.stem}:\n" + "\n".join(_case_lines(file)))


def guessing_line(groups: Sequence[GroupStrength], scope: Scope) -> str:
    tries = passes = 0
    for group in groups:
        for result in played(group.files, scope):
            tries += result.opponents
            passes += len(result.passing)
    return f"Of {tries} ways to win a part by guessing, {tries - passes} fail."


def _group_lines(group: GroupStrength, scope: Scope) -> Iterator[str]:
    states, total = Counter(group.extremes.values()), len(group.catches)
    possible = len(group.extremes) - len(group.of_the_answer)
    yield (
        f"Group {group.group}: {states['decisive']} of {possible} extremes decide an "
        f"answer, {total - len(group.survivors)} of {total} mistakes are caught, "
        f"{counted(group.duplicates, 'duplicate')}."
    )
    lists = {
        "never reached": [name for name, state in group.extremes.items() if state == "missing"],
        "reached, but no answer depends on it": [
            name for name in group.lacking if group.extremes[name] == "reached"
        ],
        "mistakes that survive": group.survivors,
    }
    for part in group.parts:
        only_here = [name for name in part.survivors if group.catches[name]]
        lists[f"mistakes that survive only in {part.part.name}"] = only_here
    for label, names in lists.items():
        if names:
            yield _wrapped(f"{label}: {', '.join(names)}", "  ")
    for result in played(group.files, scope):
        for opponent in result.passing:
            passed = f"{result.part.name} is passed by a solution that {opponent.summary}"
            yield _wrapped(passed, "  ")


def _case_lines(file: FileStrength) -> Iterator[str]:
    cases = zip(file.sizes, file.answers, file.purposes, strict=True)
    for number, (mines, answer, purpose) in enumerate(cases, 1):
        yield f"{number:3}. n = {mines}, answer {format_answer(answer)}: {purpose_line(purpose)}"


def purpose_line(purpose: Purpose) -> str:
    if purpose.only:
        first, *others = purpose.only
        line = f"only it {_does(first)}"
        if others:
            line += f" (and {len(others)} more)"
        return f"{line}; its core is hard" if purpose.is_hard else line
    if purpose.is_hard:
        return "its core is hard: plain bounds and a greedy plan do not settle it"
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
    if scope.answer_bits:
        caught += f" that can show below 2^{scope.answer_bits}"
    largest = max((answer or 0 for group in groups for answer in group.answers), default=0)
    prices = f"Answers reach {largest}"
    if largest >> _DOUBLE_BITS:
        prices += f", past 2^{_INT_BITS} and 2^{_DOUBLE_BITS}: a double cannot hold them"
    elif largest >> _INT_BITS:
        prices += f", past 2^{_INT_BITS}: a 32-bit integer cannot hold them"
    return [f"{caught}.", f"{prices}."]


def left_open(groups: Sequence[GroupStrength], gaps: Gaps) -> list[str]:
    """Put the few gaps that matter most into words."""
    lines: list[str] = []
    for gap in gaps.mistakes:
        lines.append(f"{_passes(gap)} that behaves as if {gap.summary}.")
    for gap in gaps.opponents:
        lines.append(f"{_passes(gap)} that {gap.summary}.")
    for gap in gaps.extremes:
        lines.append(f"No case of {_names(gap.parts)} tests this: {gap.summary}.")
    if gaps.weak_parts:
        names = _names(weak.part for weak in gaps.weak_parts)
        verb = "misses" if len(gaps.weak_parts) == 1 else "miss"
        lines.append(f"{names} {verb} mistakes that the group's other part catches.")
    duplicates = sum(group.duplicates for group in groups)
    if duplicates:
        lines.append(f"The set wastes {counted(duplicates, 'place')} on cases that it has already.")
    return lines


def _passes(gap: Gap) -> str:
    return f"{_names(gap.parts)} would give {counted(gap.points, 'point')} to a solution"


def remedies(groups: Sequence[GroupStrength], gaps: Gaps) -> list[str]:
    """Say what would close the gaps, for the parts where a generated file or a second one can."""
    with_gaps = gaps.parts | {weak.part for weak in gaps.weak_parts}
    with_none, with_one = list[Part](), list[Part]()
    for group in groups:
        for part in group.parts:
            if part.part not in with_gaps or part.files[0].is_generated is None:
                continue
            if part.generated_files == 0:
                with_none.append(part.part)
            elif part.generated_files == 1:
                with_one.append(part.part)
    lines: list[str] = []
    if with_none:
        lines.append(
            f"No file of {_names(with_none)} is generated. To add one beside your own, "
            f"set `files = 1` in the recipe under `[parts.{with_none[0].name}]`"
            + (", and so on." if len(with_none) > 1 else ".")
        )
    if with_one:
        lines.append(
            f"A second file for {_names(with_one)} goes for what the first lacks: "
            "set `files = 2` in the recipe, or build with `--files 2`."
        )
    return lines


def _names(parts: Iterable[Part]) -> str:
    in_order = sorted(parts, key=lambda part: (part.hidden, part.group.number))
    return joined([part.name for part in in_order])


def _wrapped(text: str, indent: str = "") -> str:
    return fill(
        text, _WIDTH, initial_indent=indent, subsequent_indent=indent + "  ", break_on_hyphens=False
    )
