"""The page that `audit` writes."""

from collections.abc import Sequence
from pathlib import Path

from ..extremes.listing import extremes_of
from ..mistakes.catalogue import CATALOGUE
from ..problem.errors import printable
from ..selection.measuring import ENOUGH_CATCHES, GroupStrength
from ..selection.opponents import played
from ..testset.auditing import Audit
from .pages import write_page
from .summary import FILE_HEADING, REMEDY, conclusions, file_row, left_open, purpose_line


def write_audit_page(
    path: Path, folder: Path, audit: Audit, groups: Sequence[GroupStrength], soundness: str
) -> None:
    extremes: dict[str, list[str]] = {}
    for group in reversed(groups):
        for extreme in extremes_of(group.group, audit.scope):
            summaries = extremes.setdefault(extreme.name, [])
            summaries += [extreme.summary] if extreme.summary not in summaries else []
    write_page(
        path,
        "audit.html",
        title=f"Audit of {printable(str(folder))}",
        conclusions=[soundness, *(conclusions(groups, audit.scope) if groups else ())],
        advice=left_open(groups, audit.scope),
        remedy=REMEDY,
        files=[file for file in audit.files if file.part.points],
        parts=[each for each in played(audit.files, audit.scope) if each.passing],
        purpose_line=purpose_line,
        faults=audit.faults,
        heading=FILE_HEADING,
        rows=[file_row(file, audit.scope) for file in audit.files],
        groups=groups,
        extremes=extremes,
        mistakes=[m for m in CATALOGUE if any(m.name in group.catches for group in groups)],
        enough=ENOUGH_CATCHES,
    )
