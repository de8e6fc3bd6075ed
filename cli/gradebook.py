"""Scores as a CSV file for a grade book."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from ..judge.judging import Report, Test, points_of
from ..problem.errors import printable
from ..problem.files import require_replaceable, write_new

_NOT_LEFT_AS_TEXT = re.compile(r"\s*[=+@-].*|0\d+|\d{12,}|\d+[eE]\d+|\d+[-./]\d+([-./]\d+)?")
"""A spreadsheet would run it as a formula, or change it as a number or a date."""


def _line(cells: Iterable[object]) -> str:
    text = io.StringIO()
    csv.writer(text).writerow(cells)
    return text.getvalue()


def _heading(tests: Sequence[Test]) -> str:
    return _line(["solution", "score", "max_score", "status", *points_of(tests), "entry", "note"])


def _as_text(text: str) -> str:
    shown = printable(text)
    return f"'{shown}" if _NOT_LEFT_AS_TEXT.fullmatch(shown) else shown


def require_room_for_gradebook(path: Path, tests: Sequence[Test]) -> None:
    require_replaceable(path, _heading(tests).encode())


def write_gradebook(
    path: Path, tests: Sequence[Test], reports: Sequence[Report], class_folder: Path | None
) -> None:
    """A submission stands under its own name, without the class's folder."""
    parts, text = points_of(tests), _heading(tests)
    for report in reports:
        name, obstacle = report.solution.name, report.obstacle
        reasons = obstacle.message.split("\n") if obstacle else []
        reason = next((line for line in reasons if "error" in line), " ".join(reasons[:1]))
        text += _line(
            [
                _as_text(Path(name).name if Path(name).parent == class_folder else name),
                report.score,
                sum(parts.values()),
                obstacle.status if obstacle else "ran",
                *(None if report.score is None else report.points.get(part, 0) for part in parts),
                _as_text(report.solution.entry or ""),
                _as_text(" ".join([reason, *report.notes]).strip()),
            ]
        )
    # Without the mark, Excel would read UTF-8 as a code page.
    data = text.encode("ascii" if text.isascii() else "utf-8-sig")
    write_new(path, data, mark=_heading(tests).encode())
