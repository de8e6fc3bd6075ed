"""Scores as a CSV file for a grade book."""

import csv
import io
import re
import unicodedata
from collections.abc import Iterable, Sequence
from pathlib import Path

from ..judge.judging import Report, Test, points_of
from ..problem.errors import Error, printable
from ..problem.files import require_replaceable, write_new
from ..submissions.solution import Student

_MORE_COLUMNS = ("review", "name", "id")
"""These come last, so that a script which counts the columns of an older grade book still works."""
_FORMULA = re.compile(r"\s*[-=+@\uff1d\uff0b\uff0d\uff20]")
"""A spreadsheet runs a cell that starts so. The last four are the same signs in full width."""
_ESCAPED = ("Cc", "Cs", "Zl", "Zp")
"""Control characters, bytes that were no text, and line breaks. Any other may be part of a name."""


def _line(cells: Iterable[object]) -> str:
    text = io.StringIO()
    csv.writer(text).writerow(cells)
    return text.getvalue()


def _first_columns(tests: Sequence[Test]) -> list[str]:
    return ["solution", "score", "max_score", "status", *points_of(tests), "entry", "note"]


def _mark(tests: Sequence[Test]) -> bytes:
    """Every grade book for these tests starts so, whichever release wrote it."""
    return _line(_first_columns(tests)).rstrip().encode()


def _as_text(text: str) -> str:
    shown = "".join(printable(x) if unicodedata.category(x) in _ESCAPED else x for x in text)
    return f"'{shown}" if _FORMULA.match(shown) else shown


def require_room_for_gradebook(path: Path, tests: Sequence[Test]) -> None:
    require_replaceable(path, _mark(tests))
    # A column that somebody added holds work that must not be lost.
    if path.exists():
        heading = path.read_text(encoding="utf-8-sig", errors="replace").partition("\n")[0]
        if heading.removeprefix(_mark(tests).decode()) not in ("", ",".join(["", *_MORE_COLUMNS])):
            raise Error(f"{path} exists and holds something else; choose another name")


def write_gradebook(path: Path, tests: Sequence[Test], reports: Sequence[Report]) -> None:
    """A submission stands under its own name, without the class's folder."""
    parts, text = points_of(tests), _line([*_first_columns(tests), *_MORE_COLUMNS])
    for report in reports:
        solution, obstacle = report.solution, report.obstacle
        student = solution.student or Student("")
        reasons = obstacle.message.split("\n") if obstacle else []
        reason = next((line for line in reasons if "error" in line), " ".join(reasons[:1]))
        text += _line(
            [
                _as_text(solution.name.rpartition("/")[2] if solution.student else solution.name),
                report.score,
                sum(parts.values()),
                obstacle.status if obstacle else "ran",
                *(None if report.score is None else report.points.get(part, 0) for part in parts),
                _as_text(solution.entry or ""),
                _as_text(" ".join([reason, *(note.text for note in report.notes)]).strip()),
                "yes" if report.needs_review else "",
                _as_text(student.name),
                _as_text(student.id),
            ]
        )
    # Without the byte-order mark, Excel would read UTF-8 as a code page.
    write_new(path, text.encode("ascii" if text.isascii() else "utf-8-sig"), mark=_mark(tests))
