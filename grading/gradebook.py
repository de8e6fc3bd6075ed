"""The grade book, which is the staff's document: its columns, and one run's update of it.

Each result is matched with its row, and `book_row.py` enters it there. What the run did, and what
it left alone, comes back as a `BookUpdate`.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from ..judge.judging import Report, Test, points_of
from .book_row import (
    JUDGE_NOTE,
    JUDGED_LIMITS,
    JUDGED_SET,
    PREVIOUS_SCORE,
    BookRow,
    Entered,
    name_cells,
)
from .grades import Conditions, Grade, Held, student_key
from .matching import Identity, match_rows
from .record import RECORD, RecordedSheet
from .sheet import Columns, open_sheet, read_sheet

_BEFORE_THE_PARTS = ("solution", "score", "max_score", "status")
_AFTER_THE_PARTS = ("entry", "note", "review", "name", "id", JUDGED_SET, JUDGED_LIMITS, RECORD)
_COLUMNS = Columns(
    "grade book", ("solution", "score"), last=("id", RECORD, PREVIOUS_SCORE, JUDGE_NOTE)
)


@dataclass
class BookUpdate:
    path: Path
    entries: list[Entered] = field(default_factory=list[Entered])
    conditions: Counter[Conditions | None] = field(default_factory=Counter[Conditions | None])
    """How many scores were given under each. None stands for a row that does not say."""
    unwritable: Sequence[str] = ()
    copy: Path | None = None


def require_room_for_gradebook(path: Path, *, force: bool) -> None:
    """Check before a long run that its scores can be entered afterwards."""
    RecordedSheet(read_sheet(path, _COLUMNS, force=force))


def write_gradebook(
    path: Path,
    tests: Sequence[Test],
    reports: Sequence[Report],
    conditions: Conditions,
    *,
    force: bool = False,
) -> BookUpdate:
    update, parts = BookUpdate(path), points_of(tests)
    names = [name_cells(report.solution) for report in reports]
    with open_sheet(path, _COLUMNS, force=force) as opened:
        book = RecordedSheet(opened.sheet, [text for own in names for text in own.values()])
        wanted: list[Identity] = []
        for report, own in zip(reports, names, strict=True):
            wanted.append(Identity(student_key(report.solution), own["solution"], own["id"]))
        matches = match_rows(book, wanted, "solution", "id")
        book.add_columns([*_BEFORE_THE_PARTS, *parts, *_AFTER_THE_PARTS])
        for report, match in zip(reports, matches, strict=True):
            if match.rivals:
                grade = Grade(None, None, {}, conditions, held=Held.SEVERAL_ROWS)
                update.entries.append(Entered(report, grade, [row.number for row in match.rivals]))
            else:
                update.entries.append(BookRow(book, match, report, parts, conditions).enter())
        update.conditions, update.unwritable = _conditions_in(book), list(book.unwritable)
    update.copy = opened.copy
    return update


def _conditions_in(book: RecordedSheet) -> Counter[Conditions | None]:
    """Count our rows by their set and limits. A set whose folder was renamed is the same set."""
    counts, first_names = Counter[Conditions | None](), dict[str, str]()
    for row in book.sheet.rows:
        found = Conditions(
            book.sheet.get(row, JUDGED_SET).strip(), book.sheet.get(row, JUDGED_LIMITS).strip()
        )
        if book.sheet.get(row, "status").strip() not in ("ran", "compile-error"):
            continue
        if found.set_name:
            name = first_names.setdefault(found.set_hash, found.set_name)
            counts[found._replace(set_name=name)] += 1
        elif row not in book.records:
            counts[None] += 1
    return counts
