"""The findings of a class, grouped by what is known of their bugs."""

from collections.abc import Hashable, Sequence
from textwrap import fill

from ..fuzz.finding import Finding
from ..fuzz.jobs import Outcome
from ..fuzz.sentences import cause_text, claim_text, hint_text
from ..problem.errors import printable
from ..problem.text import counted
from .findings import way_text
from .output import show


def _kind(finding: Finding) -> tuple[Hashable, str]:
    """What makes two students' bugs alike, and a heading for them."""
    if finding.hint:
        return finding.hint, hint_text(finding.hint)
    if finding.cause.reason:  # its numbers and names differ from student to student
        key = finding.cause.reason, finding.cause.label
        return key, f"Cause, in the first of these: {cause_text(finding.cause)}."
    if finding.way.is_no_answer:
        return (), "It prints something that is not an answer."
    if boundary := finding.boundary:
        return (boundary.claim, boundary.is_right), f"{claim_text(boundary)}."
    return finding.way, f"Cause unknown; {way_text(finding.way)}."


def grouped(outcomes: Sequence[Outcome]) -> list[tuple[str, list[int]]]:
    """Each heading with the indices of its outcomes, the commonest bug first."""
    bugs: dict[Hashable, tuple[str, list[int]]] = {}
    for index, outcome in enumerate(outcomes):
        for key, heading in dict(map(_kind, outcome.findings)).items():
            bugs.setdefault(key, (heading, []))[1].append(index)
    rest = [(at, each.obstacle) for at, each in enumerate(outcomes) if not each.findings]
    others = (
        ("No failure found.", [at for at, obstacle in rest if not obstacle]),
        ("Not compiled or not run.", [at for at, obstacle in rest if obstacle]),
    )
    return [*sorted(bugs.values(), key=lambda x: -len(x[1])), *(x for x in others if x[1])]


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
