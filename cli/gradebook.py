"""Scores as a CSV file for a grade book. The staff's rows, columns and edits are kept."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from ..judge.journal import Journal
from ..judge.judging import Report, Test, points_of
from ..report.output import tell_line
from ..submissions.solution import Student
from .sheets import Row, as_text, read_sheet, write_sheet

_KNOWN_BY = ("solution", "score")
"""Every grade book has these columns, whichever release wrote it."""


def require_room_for_gradebook(path: Path, *, force: bool) -> None:
    read_sheet(path, _KNOWN_BY, force=force)


def _row(report: Report, parts: Mapping[str, int]) -> dict[str, str]:
    """A submission stands under its own name, without the class's folder."""
    solution, obstacle, has_score = report.solution, report.obstacle, report.score is not None
    student = solution.student or Student("")
    notes = [obstacle.summary if obstacle else "", *(note.text for note in report.notes)]
    return {
        "solution": as_text(
            solution.name.rpartition("/")[2] if solution.student else solution.name
        ),
        "score": str(report.score) * has_score,
        "max_score": str(sum(parts.values())),
        "status": obstacle.status if obstacle else "ran",
        **{part: str(report.points.get(part, 0)) * has_score for part in parts},
        "entry": as_text(solution.entry or ""),
        "note": as_text(" ".join(notes).strip()),
        "review": "yes" * report.needs_review,
        "name": as_text(student.name),
        "id": as_text(student.id),
    }


def _keys_of(row: Row) -> list[str]:
    """A later upload has another name but the same ID, whose zeros a spreadsheet may have eaten."""
    number = row.get("id", "").lstrip("0")
    return [
        f"id {number}" if number else f"solution {row['solution']}",
        f"solution {row['solution']}",
    ]


def _as_written(old: Row, parts: Mapping[str, int]) -> Row:
    """A row as we must have written it, where no record says: whole parts, and their sum."""
    points = {x: str(y) if old.get(x) == str(y) else "0" for x, y in parts.items() if old.get(x)}
    return {
        **old,
        **points,
        "score": str(sum(map(int, points.values()))) * bool(points),
        "note": "",
    }


def write_gradebook(
    path: Path, tests: Sequence[Test], reports: Sequence[Report], *, force: bool
) -> None:
    """A cell counts as edited if it is not what was last written there, which the cache records."""
    parts, record = points_of(tests), Journal("grade book", str(path.resolve()))
    written = record.peek(dict[str, dict[str, str]], "rows") or {}
    rows, scores = [_row(report, parts) for report in reports], ["score", *parts]

    def merged(old: Row, new: Row) -> Row:
        before = written.get(_keys_of(new)[0]) or _as_written(old, parts)
        edited = {name for name in new if name in old and old[name] != before.get(name, "")}
        if not edited.isdisjoint(scores):
            edited.update(scores)
            if any(old.get(name) != new[name] for name in scores):
                tell_line(
                    f"Kept the edited score of {new['solution']} in {path}, which is "
                    f"{old['score'] or 'empty'}. This run gives {new['score'] or 'none'}; delete "
                    "the row to take that."
                )
        return {name: cell for name, cell in new.items() if name not in edited}

    write_sheet(path, read_sheet(path, _KNOWN_BY, force=force), rows, _keys_of, merged)
    record.put(written | {_keys_of(row)[0]: row for row in rows}, "rows")
