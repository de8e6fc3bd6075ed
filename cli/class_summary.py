"""The findings of a class, grouped by what is known of their bugs."""

import re
from collections.abc import Sequence
from textwrap import fill

from ..diagnosis.hints import hint_text
from ..fuzz.finding import Finding
from ..fuzz.side_by_side import Outcome
from ..judge.failure import NOT_AN_ANSWER
from ..problem.errors import printable
from ..problem.text import counted
from .findings import way_of
from .output import show

_PASSED, _NOT_RUN = "No failure found.", "Not compiled or not run."


def _heading(finding: Finding) -> str:
    if finding.cause and not finding.hint:  # its numbers and names differ from student to student
        return "Cause: " + re.sub(r"`.*?`|(?<![\w^])-?\d[\w.+]*", "...", finding.cause) + "."
    if finding.way in NOT_AN_ANSWER and not finding.hint:
        return "It prints something that is not an answer."
    if finding.hint:
        return hint_text(finding.hint)
    if finding.boundary:
        return finding.boundary.partition(": ")[0] + "."
    return f"Cause unknown; {way_of(finding)}."


def grouped(outcomes: Sequence[Outcome]) -> list[tuple[str, list[int]]]:
    """Each heading with the indices of its outcomes, the commonest bug first."""
    groups: dict[str, list[int]] = {}
    for index, outcome in enumerate(outcomes):
        headings = dict.fromkeys(map(_heading, outcome.findings))
        for heading in headings or [_NOT_RUN if outcome.obstacle else _PASSED]:
            groups.setdefault(heading, []).append(index)
    return sorted(groups.items(), key=lambda x: (x[0] in (_PASSED, _NOT_RUN), -len(x[1])))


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
