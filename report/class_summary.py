"""The findings of a class, grouped by what is known of their bugs."""

from collections.abc import Hashable, Sequence
from textwrap import fill

from ..diagnosis.clues import found_in
from ..fuzz.finding import Finding
from ..fuzz.jobs import Outcome
from ..fuzz.sentences import cause_text, way_text
from ..problem.errors import printable
from ..problem.text import counted
from .output import show


def _kind(finding: Finding) -> tuple[Hashable, str]:
    """What makes two students' bugs alike, and a heading for them."""
    if finding.cause.reason and not finding.hint:  # its numbers and names differ among students
        key = finding.cause.reason, finding.cause.label
        return key, f"Cause, in the first of these: {cause_text(finding.cause)}."
    if finding.way.is_no_answer:
        return (), "It prints something that is not an answer."
    for clue, value in reversed(found_in(finding.clues)):  # a later clue builds on the earlier
        if clue.gist(value) is not None:
            return (clue.name, clue.gist(value)), clue.sentence(value)
    return finding.way, f"Cause unknown; {way_text(finding.way)}."


def grouped(outcomes: Sequence[Outcome]) -> list[tuple[str, list[int]]]:
    """Each heading with the indices of its outcomes, the commonest bug first."""
    bugs: dict[Hashable, tuple[str, list[int]]] = {}
    clean: list[int] = []
    not_run: list[int] = []
    for index, outcome in enumerate(outcomes):
        for key, heading in dict(map(_kind, outcome.findings)).items():
            bugs.setdefault(key, (heading, []))[1].append(index)
        if not outcome.findings:
            (not_run if outcome.obstacle else clean).append(index)
    rows = sorted(bugs.values(), key=lambda row: -len(row[1]))
    if clean:
        rows.append(("No failure found.", clean))
    if not_run:
        rows.append(("Not compiled or not run.", not_run))
    return rows


def show_class_summary(outcomes: Sequence[Outcome]) -> None:
    show(f"\nSummary of {counted(len(outcomes), 'solution')}:")
    for heading, indices in grouped(outcomes):
        names = ", ".join(printable(outcomes[index].solution.name) for index in indices)
        show(f"{len(indices):4}  {heading}")
        show(
            fill(
                names,
                100,
                initial_indent=" " * 8,
                subsequent_indent=" " * 8,
                break_on_hyphens=False,
                break_long_words=False,
            )
        )
