"""What a build has changed, and what became of the cases that it was given, in words."""

from collections.abc import Sequence
from textwrap import fill

from ..problem.errors import printable
from ..problem.text import counted, joined, listed
from ..testset.building import SetDraft
from ..testset.rebuilding import Change
from .output import show

_NAMED = 12
"""The most files or lost targets that a line names."""


def change_lines(changes: Sequence[Change]) -> list[str]:
    lines = [_setting_line(change) for change in changes if change.subject != "file"]
    files = [change for change in changes if change.subject == "file"]
    for label, own in (
        ("new", [x for x in files if x.old is None]),
        ("rewritten", [x for x in files if x.old is not None and x.new is not None]),
        ("removed", [x for x in files if x.new is None]),
    ):
        names = [printable(change.name) for change in own]
        shown = [x for x in names if x.removesuffix(".out") + ".in" not in names]
        lines += [f"files {label}: {listed(shown, _NAMED)}"] if own else []
    return lines


def _setting_line(change: Change) -> str:
    subject, name, old, new = change
    match subject:
        case "seed":
            return f"the seed: {new}, where it was {old}"
        case "time_limit":
            return f"the time limit: {new:g} s, where it was {old:g} s"
        case "max_answer_bits":
            return f"the bits of an answer: {new or 'any'}, where they were {old or 'any'}"
        case "points":
            return f"the points of {name}: {new}, where they were {old}"
        case "cases":
            return f"the given inputs of {name}: {new}, where they were {old}"
        case _:
            return f"{name} in the manifest"


def show_given_cases(draft: SetDraft) -> None:
    lines: list[str] = []
    if corpus := draft.recipe.corpus:
        lines.append(
            f"Folded in {counted(draft.findings, 'finding')} of the corpus's {len(corpus)}."
        )
    for name, reason, parts in draft.left_out:
        why = "it is meant for hidden parts" if reason == "hidden" else "its answer is too large"
        lines.append(f"Left {printable(name)} out of {joined(parts)}: {why}.")
    bits = draft.recipe.max_answer_bits
    for plan, made in draft.files.items():
        if plan.given and not plan.is_generated and plan.part.points:
            cases = counted(len(made.families), "given case")
            lines.append(f"{plan.stem} is a file of its own for {cases}.")
        if made.lost:
            lines.append(
                f"To make room for given cases, {plan.stem} no longer catches: "
                f"{listed(made.lost, _NAMED)}."
            )
        if made.is_too_slow:
            lines.append(f"With its given cases, {plan.stem} may be too slow for the time limit.")
        if bits and any(x and x >> bits for x in made.strength.answers) and plan.part.points:
            lines.append(f"{plan.stem} has a given case whose answer is not below 2^{bits}.")
    if lines:
        show(
            "\n"
            + "\n".join(fill(x, 100, subsequent_indent="  ", break_on_hyphens=False) for x in lines)
        )
