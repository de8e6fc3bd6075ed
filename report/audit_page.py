"""The page that `audit` writes."""

from collections.abc import Sequence
from pathlib import Path

from ..extremes.listing import extremes_of
from ..mistakes.catalogue import CATALOGUE
from ..problem.errors import printable
from ..problem.parts import SAMPLE
from ..selection.gaps import gaps_of
from ..selection.measuring import ENOUGH_CATCHES, GroupStrength, by_part
from ..selection.opponents import played
from ..testset.auditing import Audit
from .pages import write_page
from .summary import (
    PART_HEADING,
    conclusions,
    guessing_line,
    left_open,
    part_row,
    purpose_line,
    remedies,
)


def write_audit_page(
    path: Path, folder: Path, audit: Audit, groups: Sequence[GroupStrength], soundness: str
) -> None:
    extremes: dict[str, list[str]] = {}
    for group in reversed(groups):
        for extreme in extremes_of(group.group, audit.scope):
            summaries = extremes.setdefault(extreme.name, [])
            if extreme.summary not in summaries:
                summaries.append(extreme.summary)
    gaps = gaps_of(groups, audit.scope)
    can_show = {name for group in groups for name in group.catches}
    write_page(
        path,
        "audit.html",
        title=f"Audit of {printable(folder.as_posix())}",
        conclusions=[soundness, *(conclusions(groups, audit.scope) if groups else ())],
        advice=left_open(groups, gaps),
        remedies=remedies(groups, gaps),
        guessing=guessing_line(groups, audit.scope),
        files=[file for file in audit.files if file.part != SAMPLE],
        parts=[result for result in played(audit.files, audit.scope) if result.passing],
        purpose_line=purpose_line,
        faults=audit.faults,
        heading=PART_HEADING,
        rows=[part_row(part) for part in by_part(audit.files)],
        groups=groups,
        extremes=extremes,
        mistakes=[mistake for mistake in CATALOGUE if mistake.name in can_show],
        enough=ENOUGH_CATCHES,
    )
