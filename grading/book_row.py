"""Entering one result in its row of the grade book.

`record.py` tells which cells the staff have edited, and those stay. On top of that:

- The sum follows the parts, edited or not. An edited sum stays, and the parts stay with it.
- A row keeps its score if this run has none, or has judged an earlier attempt.
- A row of an earlier release has no record. What that release cannot have written counts as edited.
  A whole part that was granted by hand cannot be seen, so the old score is kept beside a new one.
"""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from enum import StrEnum, auto
from typing import NamedTuple

from ..judge.judging import Report
from ..problem.groups import GROUPS
from ..submissions.solution import Solution, Student
from .attempts import Order, order_of, remember
from .cells import as_text, number_in, number_text
from .grades import Conditions, Grade, Held, name_in_class, student_key
from .matching import Match
from .record import RecordedSheet, RowWriter, print_of, short_hash

JUDGED_SET = "judged_set"
JUDGED_LIMITS = "judged_limits"
PREVIOUS_SCORE = "previous_score"
JUDGE_NOTE = "judge_note"
_ALL_PARTS = [f"{kind}{group.number}" for kind in ("test", "hidden") for group in GROUPS]


class Doubt(StrEnum):
    """A reason of the book's own to mark a row for review. It lasts until the staff clear that."""

    UNRECORDED = auto()
    OUTDATED = auto()
    ORDER = auto()
    LOOKALIKE = auto()
    UNREADABLE = auto()
    IMPLAUSIBLE = auto()


DOUBTS = {
    Doubt.UNRECORDED: "The row had no record, so an edit of its points may have been missed.",
    Doubt.OUTDATED: "The set, the program or its result has changed since the points were edited.",
    Doubt.ORDER: "The score fell with another upload, which may not be the later one.",
    Doubt.LOOKALIKE: "Another row has a similar name, and may be the same student's.",
    Doubt.UNREADABLE: "A part holds no number, so the sum could not be worked out.",
    Doubt.IMPLAUSIBLE: "An edit leaves no score, or gives less than 0 or more than full points.",
}


class Entered(NamedTuple):
    """What became of one solution's result."""

    report: Report
    grade: Grade
    rows: Sequence[int]
    """The number of its row; or of those that fit it equally well."""
    before: str | None = None
    """The score that the row had, if there was a row."""
    after: str = ""
    changed_parts: Sequence[tuple[str, str, str]] = ()
    """Each with its points before and after."""
    new_doubts: Sequence[Doubt] = ()
    has_kept_previous: bool = False

    @property
    def has_changed(self) -> bool:
        if self.before is None:
            return False
        return print_of(self.before) != print_of(self.after) or bool(self.changed_parts)


def name_cells(solution: Solution) -> dict[str, str]:
    """Return the cells that name a solution and its student, by their columns."""
    student = solution.student or Student("")
    return {
        "solution": as_text(name_in_class(solution)),
        "entry": as_text(solution.entry or ""),
        "name": as_text(student.name),
        "id": as_text(student.id),
    }


class BookRow:
    """One student's row, and the report that is to be entered in it."""

    def __init__(
        self,
        book: RecordedSheet,
        match: Match,
        report: Report,
        parts: Mapping[str, int],
        conditions: Conditions,
    ) -> None:
        self._sheet, self._report, self._parts = book.sheet, report, parts
        self._conditions, self._is_new = conditions, match.row is None
        self._row = RowWriter(book, match.row or book.sheet.add_row())
        self._is_unrecorded = not self._is_new and not self._row.had_record
        self._doubts = [Doubt.LOOKALIKE] if match.lookalike else []

    def enter(self) -> Entered:
        row, report = self._row, self._report
        before = {column: row.get(column) for column in ("score", *self._parts)}
        order = order_of(report.solution, row.record, row.get("solution"))
        held = self._why_held(order)
        if held is None:
            self._write_result(order)
        elif row.had_record:
            self._follow_edited_parts()
        changed_parts: list[tuple[str, str, str]] = []
        for part in self._parts:
            if print_of(before[part]) != print_of(row.get(part)) and not self._is_new:
                changed_parts.append((part, before[part].strip(), row.get(part).strip()))
        return Entered(
            report=report,
            grade=self._grade(held),
            rows=[row.row.number],
            before=None if self._is_new else before["score"].strip(),
            after=row.get("score").strip(),
            changed_parts=changed_parts,
            new_doubts=self._doubts,
            has_kept_previous=self._is_unrecorded and bool(row.get(PREVIOUS_SCORE)),
        )

    def _why_held(self, order: Order) -> Held | None:
        if order == Order.EARLIER:
            return Held.EARLIER_ATTEMPT
        row = self._row
        has_score = row.last_written("score") if row.had_record else row.get("score").strip()
        return Held.NO_SCORE if self._report.score is None and has_score else None

    def _write_result(self, order: Order) -> None:
        row, report = self._row, self._report
        old_score, result = row.get("score").strip(), self._result_print()
        if self._is_unrecorded:
            self._guess_the_edits()
        self._let_a_right_sum_follow_its_parts()
        is_edited = any(row.is_edited(column) for column in ("score", *self._recorded_parts()))
        is_news = order != Order.SAME or row.record.facts.get("result", result) != result
        if is_edited and is_news:
            self._doubts.append(Doubt.OUTDATED)
        if self._has_an_implausible_edit():
            self._doubts.append(Doubt.IMPLAUSIBLE)
        self._put_points()
        self._compare_with(old_score, order)
        for column, text in name_cells(report.solution).items():
            row.put(column, text)
        row.put("max_score", str(sum(self._parts.values())))
        row.put("status", report.obstacle.status if report.obstacle else "ran")
        row.put(JUDGED_SET, as_text(self._conditions.set_name))
        row.put(JUDGED_LIMITS, self._conditions.limits)
        self._put_review(is_news)
        row.record.facts["result"] = result
        remember(report.solution, row.record)
        row.save(student_key(report.solution))

    def _result_print(self) -> str:
        """Return a hash of the set and the points that it gave, whatever the cells now say."""
        points = [f"{part} {self._report.points.get(part, 0)}" for part in sorted(self._parts)]
        return short_hash(self._conditions.set_hash, str(self._report.score), *points)

    def _recorded_parts(self) -> list[str]:
        """Return this set's parts, and those of an earlier set that the record speaks of."""
        known = {*self._parts, *self._row.record.ours, *self._row.record.theirs}
        return [part for part in _ALL_PARTS if part in known]

    def _sum_of_cells(self, parts: Sequence[str]) -> Decimal | None:
        """Add up cells, of which an empty one counts 0. Returns None if one holds other text."""
        total = Decimal(0)
        for part in parts:
            number = number_in(self._row.get(part).strip() or "0")
            if number is None:
                return None
            total += number
        return total

    def _as_sum(self, total: Decimal) -> str:
        """Write a sum with the decimal mark that the staff used in its parts."""
        has_comma = any("," in self._row.get(part) for part in self._recorded_parts())
        return number_text(total).replace(".", "," if has_comma else ".")

    def _guess_the_edits(self) -> None:
        """Make up the record that an earlier release did not write."""
        row, names = self._row, name_cells(self._report.solution)
        for column in ("solution", "entry", "max_score", "status", JUDGED_SET, JUDGED_LIMITS):
            row.take_as_ours(column)
        usual = {"name": names["name"], "id": names["id"], "review": "yes", "note": self._note()}
        for column, text in usual.items():
            if print_of(row.get(column)) == print_of(text):
                row.take_as_ours(column)
        old_most = number_in(row.get("max_score"))
        is_like_this_set = old_most in (None, sum(self._parts.values()))
        for part, worth in self._parts.items():
            points = number_in(row.get(part))
            if points in (0, worth) or (points is not None and not is_like_this_set):
                row.take_as_ours(part)
        score = number_in(row.get("score"))
        if not row.get("score").strip() or score == self._sum_of_cells(_ALL_PARTS):
            row.take_as_ours("score")
        elif score == self._report.score and any(row.get(part).strip() for part in self._parts):
            row.take_as_ours("score")  # the sum is the judge's, so it is the parts that were edited
            for part in self._parts:
                if number_in(row.get(part)) != self._report.points.get(part, 0):
                    row.take_as_edited(part)
        else:
            self._doubts.append(Doubt.UNRECORDED)

    def _let_a_right_sum_follow_its_parts(self) -> None:
        """A sum that was only brought into line with its parts is no decision of its own."""
        row, total = self._row, self._sum_of_cells(self._recorded_parts())
        has_parts = any(row.get(part).strip() for part in self._recorded_parts())
        is_right = has_parts and total is not None and number_in(row.get("score")) == total
        if is_right and not row.is_old_edit("score"):
            row.take_as_ours("score")

    def _has_an_implausible_edit(self) -> bool:
        """Look for a slip of the finger among the edits that no run has seen yet."""
        row = self._row
        for column, most in {**self._parts, "score": sum(self._parts.values())}.items():
            if not row.is_edited(column) or row.is_old_edit(column):
                continue
            points = number_in(row.get(column))
            if points is None and column == "score":
                return True
            if points is not None and not 0 <= points <= most:
                return True
        return False

    def _put_points(self) -> None:
        row, report = self._row, self._report
        is_sum_edited = row.is_edited("score")
        total: Decimal | None = Decimal(0)
        for part in self._recorded_parts():
            is_judged = part in self._parts and report.score is not None
            points = str(report.points.get(part, 0)) if is_judged else ""
            counted = row.get(part).strip() if row.is_edited(part) else points
            if row.is_edited(part) or not is_sum_edited:
                row.put(part, points)
            if part not in self._parts:  # an edit of another set's part stays, but does not count
                continue
            number = number_in(counted or "0")
            total = None if total is None or number is None else total + number
        if total is None and not is_sum_edited:
            self._doubts.append(Doubt.UNREADABLE)
        elif total is not None:
            has_score = report.score is not None or total != 0
            row.put("score", self._as_sum(total) if has_score else "")

    def _follow_edited_parts(self) -> None:
        """Bring the sum of a row that keeps its result into line with its parts."""
        row, parts = self._row, self._recorded_parts()
        total = self._sum_of_cells(parts)
        self._let_a_right_sum_follow_its_parts()
        has_parts = any(row.get(part).strip() for part in parts)
        if total is not None and has_parts and not row.is_edited("score"):
            row.put("score", self._as_sum(total))
        for column in ("score", *parts):
            if row.is_edited(column):
                row.take_as_edited(column)
        row.save(row.record.facts["key"])

    def _compare_with(self, old_score: str, order: Order) -> None:
        """Keep the old score in the row, if it may have been the better founded one."""
        row = self._row
        old, new = number_in(old_score), number_in(row.get("score"))
        if old is None or new is None or old == new:
            return
        may_be_earlier = order == Order.UNKNOWN and new < old
        if may_be_earlier:
            self._doubts.append(Doubt.ORDER)
        if self._is_unrecorded and new < old:
            self._doubts.append(Doubt.UNRECORDED)
        if self._is_unrecorded or may_be_earlier:
            kept = row.get(PREVIOUS_SCORE).strip()
            self._sheet.put(
                row.row, PREVIOUS_SCORE, f"{kept} then {old_score}" if kept else old_score
            )

    def _note(self, doubts: Sequence[Doubt] = ()) -> str:
        obstacle = self._report.obstacle
        sentences = [obstacle.summary] if obstacle else []
        sentences += [note.text for note in self._report.notes]
        sentences += [DOUBTS[doubt] for doubt in doubts]
        return as_text(" ".join(sentences).strip())

    def _put_review(self, is_news: bool) -> None:
        """Write the mark and the note. A mark that the staff cleared returns with a new reason."""
        row = self._row
        recorded = [] if row.is_edited("review") else row.record.facts.get("doubts", "").split("+")
        self._doubts = [doubt for doubt in Doubt if doubt in self._doubts and doubt not in recorded]
        doubts = [doubt for doubt in Doubt if doubt in self._doubts or doubt in recorded]
        if (self._doubts or is_news) and not row.get("review").strip():
            row.take_as_ours("review")
        row.put("review", "yes" if doubts or self._report.needs_review else "")
        row.record.facts["doubts"] = "+".join(doubts)
        note = self._note(doubts)
        row.put("note", note)
        has_staffs_note = row.is_edited("note") and bool(row.get("note").strip())
        needs_room = has_staffs_note or (row.is_edited("note") and row.get("review") == "yes")
        row.put(JUDGE_NOTE, note if needs_room else "")

    def _grade(self, held: Held | None) -> Grade:
        row, report = self._row, self._report
        points: dict[str, Decimal | None] = {}
        adjusted: list[str] = []
        for part in _ALL_PARTS:
            cell = row.get(part).strip()
            if held is None and part in self._parts:
                points[part] = number_in(cell or "0")
                if points[part] != report.points.get(part, 0):
                    adjusted.append(part)
            elif held and cell:
                points[part] = number_in(cell)
                if row.is_old_edit(part):
                    adjusted.append(part)
        score = number_in(row.get("score"))
        is_sum_adjusted = score != report.score if held is None else row.is_old_edit("score")
        conditions = (
            Conditions(row.get(JUDGED_SET), row.get(JUDGED_LIMITS)) if held else self._conditions
        )
        most = number_in(row.get("max_score"))
        return Grade(score, most, points, conditions, is_sum_adjusted, adjusted, held)
