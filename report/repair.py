"""The result of a repair, for the terminal and as JSON."""

from collections.abc import Sequence
from pathlib import Path

from ..fuzz.sentences import finding_fields
from ..fuzz.write_up import wrapped
from ..problem.errors import printable
from ..problem.groups import GROUPS, Group
from ..problem.text import counted, joined
from ..repair.outcome import Repair
from ..repair.patches import Patch, path_on_disk, unified
from ..repair.ranking import Suspect
from ..repair.screening import Effect
from ..repair.searches import Proof
from ..repair.syntax import Line
from ..submissions.solution import Solution
from .output import show
from .solutions import show_notes, show_obstacle, solution_fields

_LINE_CHARS = 200
"""A source line is cut off here, since a generated one can fill a screen."""


def show_repair(repair: Repair) -> None:
    """Show what follows the failing case."""
    solution = repair.solution
    if repair.obstacle:
        show_obstacle(solution, repair.obstacle)
    elif repair.finding is None:
        show(wrapped(_no_failure_text(repair)))
    elif repair.patch and repair.proof:
        show(f"\nChanging {_line_name(solution, repair.patch.line)} mends it:")
        _show_change(repair.patch)
        show(wrapped(_proof_text(repair.proof)))
    else:
        _show_without_patch(repair)
    show_notes(solution, repair.notes, has_failed=bool(repair.obstacle))


def _no_failure_text(repair: Repair) -> str:
    name, coverage = printable(repair.solution.name), repair.coverage
    if repair.is_interrupted:
        return f"{name} had not failed in {counted(coverage.cases, 'case')} when interrupted."
    if repair.is_too_slow:
        return (
            f"{name} gave no wrong answer in {counted(coverage.cases, 'case')}, but passed the "
            "time limit. A small change will not mend that; see `schneewittchen slowest`."
        )
    if not coverage.cases:
        return f"The time was over before {name} had run on any case. Give it more with --time."
    if repair.is_search_short:
        passed = f"{name} passed {counted(coverage.cases, 'case')}"
        return f"{passed}, but they are too few or too small to tell. Give it more with --time."
    text = f"{name} passed all {counted(coverage.cases, 'case')}, so there is nothing to repair."
    return f"{text} For a longer search, run `schneewittchen fuzz`; repair takes up what it saves."


def _show_why_there_is_no_patch(repair: Repair) -> None:
    tried = counted(repair.edits_tried, "small change")
    if repair.is_interrupted:
        show(f"\nNo patch: it was interrupted after {tried}.")
    elif repair.is_out_of_time:
        show(f"\nNo patch: the time was over after {tried}. Give it more with --time.")
    elif repair.slow_groups:
        groups = _groups_text(repair.slow_groups)
        slow = f"a change mends all known failures, but is too slow in {groups}"
        show("\n" + wrapped(f"No patch: {slow}. Name a group that it aims at with --group."))
    elif repair.edits_tried:
        show(f"\nNo patch: none of {tried} makes it right.")
    else:
        show("\nNo patch: changes need an unoptimised build, and the failure does not show in one.")


def _show_without_patch(repair: Repair) -> None:
    solution = repair.solution
    _show_why_there_is_no_patch(repair)
    suspects = repair.suspects
    is_cut_short = repair.is_interrupted or repair.is_out_of_time
    if is_cut_short and suspects and suspects[0].effect and suspects[0].effect.mends_all:
        show("One change mends all known failures. It is not shown, since its proof did not end.")
    fix = repair.partial_fix
    if fix:
        show(f"\nChanging {_line_name(solution, fix.patch.line)} helps, but is not enough:")
        _show_change(fix.patch)
        rest = "The rest may need a larger change on this line, or come from a second bug."
        show(wrapped(f"Built afresh and run on more cases, it {_effect_text(fix.effect)}. {rest}"))
        suspects = suspects[1:]
    if suspects:
        show(f"\n{'Other lines' if fix else 'Lines'} to look at, the likeliest first:")
    elif not fix and is_cut_short:
        show("No line stands out so far.")
    elif not fix:
        show("No line stands out. The fault may lie in the idea, or in code that is missing.")
    for suspect in suspects:
        code = _printable(_code_at(solution, suspect.line)).strip()
        show(f"  {_line_name(solution, suspect.line)}: {code}")
        show(wrapped(f"    {_observation_text(suspect)}"))


def _show_change(patch: Patch) -> None:
    for difference in patch.differences:
        if len(patch.differences) > 1:
            show(f"At line {difference.number}:")
        for sign, lines in (("-", difference.old), ("+", difference.new)):
            for line in lines:
                show(sign + _printable(line))


def _printable(line: bytes) -> str:
    return printable(line.decode(errors="replace").rstrip().expandtabs(4), _LINE_CHARS)


def _code_at(solution: Solution, line: Line) -> bytes:
    return solution.files[line.path].split(b"\n")[line.number - 1]


def _line_name(solution: Solution, line: Line) -> str:
    if line.path == solution.entry and not solution.is_whole:
        return f"line {line.number}"
    return f"line {line.number} of {printable(path_on_disk(solution, line.path))}"


def _groups_text(groups: Sequence[Group]) -> str:
    if len(groups) == len(GROUPS):
        return f"all {len(GROUPS)} groups"
    numbers = joined([group.number for group in groups])
    return f"groups {numbers}" if len(groups) > 1 else f"group {numbers}"


def _proof_text(proof: Proof) -> str:
    text = (
        f"With that change it passed {counted(proof.cases, 'case')} in {_groups_text(proof.groups)}"
    )
    if proof.checked_cases:
        text += f", and {proof.checked_cases:,} of them in the checked build"
    group, answer_bits = proof.space.group, proof.space.answer_bits
    if group.max_mines < GROUPS[group.number - 1].max_mines:
        text += f". No case had more than {counted(group.max_mines, 'mine')}"
    if answer_bits:
        text += f". No answer reached 2^{answer_bits}"
    return f"{text}."


def _effect_text(effect: Effect) -> str:
    mended = f"{effect.mended:,} of {counted(effect.failing, 'failing case')}"
    return f"mends {mended}, and breaks {effect.broken or 'none'} of {effect.passing:,} that passed"


def _observation_text(suspect: Suspect) -> str:
    sentences: list[str] = []
    if suspect.is_where_it_fails:
        sentences.append("The failing run goes wrong here.")
    if suspect.effect:
        sentences.append(f"A small change here {_effect_text(suspect.effect)}.")
    reach = suspect.reach
    if reach:
        sentences.append(
            f"{reach.failing} of {reach.all_failing} failing cases reach it, "
            f"and {reach.passing} of {reach.all_passing} passing ones."
        )
    return " ".join(sentences)


def repair_fields(repair: Repair, saved: Path | None) -> dict[str, object]:
    """Return a solution's entry in the JSON. `saved` is the file of its failing input."""
    solution, finding, proof, fix = (
        repair.solution,
        repair.finding,
        repair.proof,
        repair.partial_fix,
    )
    fields = solution_fields(solution, repair.obstacle, repair.notes, review=False)
    return fields | {
        "cases": repair.coverage.cases,
        "too_slow": repair.is_too_slow,
        "finding": finding and {**finding_fields(finding), "file": saved and str(saved)},
        "lines": [_line_fields(solution, suspect) for suspect in repair.suspects],
        "patch": repair.patch and _diff_text(repair.patch, solution),
        "proof": proof
        and {
            "cases": proof.cases,
            "checked_cases": proof.checked_cases,
            "max_mines": proof.space.group.max_mines,
            "max_answer_bits": proof.space.answer_bits,
            "groups": [group.number for group in proof.groups],
        },
        "partial_fix": fix and {"diff": _diff_text(fix.patch, solution), **fix.effect._asdict()},
        "edits_tried": repair.edits_tried,
        "out_of_time": repair.is_out_of_time,
    }


def _diff_text(patch: Patch, solution: Solution) -> str:
    return unified(patch, solution, as_text=True).decode(errors="replace")


def _line_fields(solution: Solution, suspect: Suspect) -> dict[str, object]:
    return {
        "file": path_on_disk(solution, suspect.line.path),
        "line": suspect.line.number,
        "text": _code_at(solution, suspect.line).decode(errors="replace").strip(),
        "observation": _observation_text(suspect),
    }
