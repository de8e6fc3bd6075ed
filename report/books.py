"""What a run did to a grade book or to the table of a hacking round, in words."""

from collections.abc import Sequence
from pathlib import Path

from ..grading.book_row import DOUBTS, Entered
from ..grading.gradebook import BookUpdate
from ..grading.grades import Held
from ..grading.hack_table import TableUpdate
from ..problem.text import counted, joined, listed
from .output import tell_line
from .solutions import row_name


def tell_book_update(update: BookUpdate) -> None:
    """List every score that changed, and every result that did not go into the book as it is."""
    added = [entry for entry in update.entries if entry.before is None and not entry.grade.held]
    changed = [entry for entry in update.entries if entry.has_changed]
    _tell_of_copy(update.path, update.copy)
    tell_line(
        f"Added {counted(len(added), 'row')} to {update.path}, and changed "
        f"{counted(len(changed), 'score')}{':' if changed else '.'}"
    )
    for entry in changed:
        tell_line(f"  {_change_text(entry)}")
    for entry in update.entries:
        if entry.grade.held:
            tell_line(_held_text(entry))
        elif entry.grade.is_adjusted:
            tell_line(_kept_text(entry))
        if entry.new_doubts:
            reasons = " ".join(DOUBTS[doubt] for doubt in entry.new_doubts)
            tell_line(f"Look at row {entry.rows[0]}, {row_name(entry.report.solution)}. {reasons}")
    _tell_of_mixing(update)
    _tell_of_unwritable(update.path, update.unwritable)


def _change_text(entry: Entered) -> str:
    text = f"{row_name(entry.report.solution)}: {entry.before or 'none'} -> {entry.after or 'none'}"
    parts = [f"{part} {old or 'none'} -> {new or 'none'}" for part, old, new in entry.changed_parts]
    if parts:
        text += f" ({', '.join(parts)})"
    if entry.has_kept_previous:
        text += "; the old score stays in the column previous_score"
    return text


def _held_text(entry: Entered) -> str:
    who, score = row_name(entry.report.solution), entry.report.score
    given = "no score" if score is None else str(score)
    if entry.grade.held == Held.SEVERAL_ROWS:
        return (
            f"Did not enter {who}, to whom this run gives {given}: it cannot be matched for sure "
            f"with row {joined(entry.rows)}. Leave one row for each student, and run again."
        )
    kept = f"Kept the score of {who}, which is {entry.after or 'empty'}"
    if entry.grade.held == Held.NO_SCORE:
        return f"{kept}, since this run could not judge it."
    return (
        f"{kept}, since it is that of a later attempt. This earlier one gets {given}; delete row "
        f"{entry.rows[0]} to take that."
    )


def _kept_text(entry: Entered) -> str:
    report, parts, score = entry.report, entry.grade.adjusted_parts, entry.grade.score
    what = "score" if entry.grade.is_sum_adjusted else "parts"
    text = f"Kept the edited {what} of {row_name(report.solution)}"
    text += f", which is {entry.after or 'empty'}." if entry.grade.is_sum_adjusted else "."
    if score is not None and report.score is not None and score < report.score:
        text += " The edit costs the student points."
    if report.score is None:
        return f"{text} This run gives none."
    text += f" This run gives {report.score}"
    if parts:
        text += ", with " + joined([f"{report.points.get(part, 0)} for {part}" for part in parts])
    return f"{text}; type that into the row to take it."


def _tell_of_mixing(update: BookUpdate) -> None:
    if len(update.conditions) < 2:
        return
    sets = {conditions.set_hash for conditions in update.conditions if conditions}
    limits = {conditions.limits for conditions in update.conditions if conditions}
    if len(sets) > 1:
        mixture = f"mixes scores from {len(sets)} sets"
    elif len(limits) > 1:
        mixture = "mixes scores under different limits"
    else:
        mixture = "may mix scores from several sets"
    shares: list[str] = []
    for conditions, count in update.conditions.most_common():
        where = "without a named set"
        if conditions:
            where = f"on {conditions.set_name} with {conditions.limits}"
        shares.append(f"{counted(count, 'row')} {where}")
    tell_line(f"{update.path} {mixture}: {'; '.join(shares)}. Judge the other rows again.")


def tell_table_update(update: TableUpdate) -> None:
    _tell_of_copy(update.path, update.copy)
    if update.changed:
        tell_line(f"Changed `breaks` in {counted(len(update.changed), 'row')} of {update.path}:")
    for name, before, after in update.changed:
        tell_line(f"  {name}: {before or 'none'} -> {after}")
    for name in update.unmatched:
        tell_line(f"Did not enter {name}, since it has several rows. Leave one, and run again.")
    _tell_of_unwritable(update.path, update.unwritable)


def _tell_of_copy(path: Path, copy: Path | None) -> None:
    if copy:
        tell_line(f"Wrote {path} anew. What it held is kept as {copy}.")


def _tell_of_unwritable(path: Path, texts: Sequence[str]) -> None:
    if texts:
        tell_line(
            f"{path} is saved in a code page, and this cannot be written in that encoding for "
            f"sure: {listed(texts)}. Such letters are spelled out, as in \\u0159. Save it as "
            "UTF-8, and the next run writes them properly."
        )
