"""A grade book loses nothing."""

import csv
import io
import os
import re
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from harness import write
from schneewittchen.grading.gradebook import require_room_for_gradebook, write_gradebook
from schneewittchen.grading.grades import Conditions
from schneewittchen.judge import judging
from schneewittchen.judge.prepared_solution import Obstacle
from schneewittchen.problem import Error
from schneewittchen.problem.parts import part_of
from schneewittchen.report.books import tell_book_update
from schneewittchen.submissions.faults import Note, Review
from schneewittchen.submissions.solution import Solution, Student

BOOK = Path("grades.csv")
OLD_HEADING = "solution,score,max_score,status,test5,hidden5,entry,note,review,name,id"
WORTH = {"test5": 10, "hidden5": 5}


def report(name, test5=0, hidden5=0, *, folder="class", source="", notes=(), **student):
    """`test5=None` stands for a program that could not be run."""
    solution = Solution(
        name=f"{folder}/{name}", files={"a.py": source.encode()}, student=Student(name, **student)
    )
    if test5 is None:
        obstacle = Obstacle("cannot-run", "no compiler", "no compiler")
        return judging.Report(solution=solution, obstacle=obstacle, files=[], points={}, notes=[])
    points = {"test5": test5, "hidden5": hidden5}
    return judging.Report(solution=solution, obstacle=None, files=[], points=points, notes=notes)


def grade(*reports, path=BOOK, set_name="set #1", parts=WORTH, force=False):
    tests = [
        judging.Test(name=part, path=part, part=part_of(part), answers=[], digest=part, text=str)
        for part in parts
    ]
    update = write_gradebook(path, tests, reports, Conditions(set_name, "1 s"), force=force)
    tell_book_update(update)
    return update


def rows(separator=",", encoding="utf-8-sig"):
    text = BOOK.read_bytes().decode(encoding)
    return list(csv.DictReader(io.StringIO(text, newline=""), delimiter=separator))


def column(name, *how):
    return [row[name] for row in rows(*how)]


def edit(index=0, **cells):
    table = rows()
    table[index] |= cells
    with BOOK.open("w", newline="") as file:
        writer = csv.DictWriter(file, list(table[index]))
        writer.writeheader()
        writer.writerows(table)


def points(index=0):
    return [rows()[index][name] for name in ("score", *WORTH)]


def test_a_late_submission_adds_or_updates_its_row_alone(capsys):
    grade(report("ann.py", id="007"), report("bo.py", 10))
    before = BOOK.read_bytes().splitlines()
    grade(report("cyril.py", 10), report("again.py", 10, id="007", folder="late", source="new"))
    assert column("solution") == ["again.py", "bo.py", "cyril.py"]
    assert column("score") == ["10"] * 3 and BOOK.read_bytes().splitlines()[2] == before[2]
    assert "007: 0 -> 10 (test5 0 -> 10)" in capsys.readouterr().err
    assert before[0].decode().startswith(OLD_HEADING + ",")


def test_an_edited_part_changes_the_sum_and_outlasts_a_run_that_agrees_with_it():
    grade(report("ann"))
    edit(hidden5="5")
    for judged, expected in ((0, 0), "5 0 5"), ((10, 5), "15 10 5"), ((10, 0), "15 10 5"):
        grade(report("ann", *judged))
        assert points() == expected.split()
    edit(hidden5="0")  # what the run gave
    grade(report("ann", 0, 5))
    assert points() == ["5", "0", "5"]


def test_a_sum_that_was_brought_into_line_with_a_granted_part_goes_on_following_the_parts():
    grade(report("ann"))
    edit(hidden5="2,5", score="2,5")
    grade(report("ann", 10), path=BOOK.rename("moved.csv"))
    Path("moved.csv").rename(BOOK)
    assert points() == ["12,5", "10", "2,5"]


def test_an_edited_sum_stays_and_protects_its_parts(capsys):
    grade(report("ann"))
    edit(score="4", note="appeal")
    for _ in range(2):
        grade(report("ann", 10))
        assert (points(), column("note"), column("review")) == (
            ["4", "0", "0"],
            ["appeal"],
            ["yes"],
        )
        assert "Kept the edited score of class/ann, which is 4" in capsys.readouterr().err
    edit(score="10", review="")
    grade(report("ann", 10))
    assert (points(), column("review")) == (["10", "10", "0"], [""])


def test_a_part_that_is_no_number_stays_and_is_marked():
    grade(report("ann", 10))
    edit(hidden5="ask Bo")
    grade(report("ann", 10))
    assert (points(), column("review")) == (["10", "10", "ask Bo"], ["yes"])


@pytest.mark.parametrize(
    "cells", [{"test5": "50"}, {"test5": "-1"}, {"score": "16"}, {"score": ""}]
)
def test_a_slip_of_the_finger_stays_and_is_marked_once(cells):
    grade(report("ann"))
    edit(**cells)
    grade(report("ann"))
    assert cells.items() <= rows()[0].items() and column("review") == ["yes"]
    edit(review="")
    grade(report("ann"))
    assert column("review") == [""]


def test_a_cleared_mark_returns_only_with_a_new_result_and_an_edited_note_hides_no_reason():
    close = [Note("It took 0.97 s.", Review.ALWAYS)]
    grade(report("ann", 10, notes=close))
    edit(review="", note="seen")
    grade(report("ann", 10, notes=close))
    assert column("review") == [""]
    grade(report("ann", 0, notes=close))
    assert [rows()[0][name] for name in ("review", "note", "judge_note")] == [
        *("yes", "seen", "It took 0.97 s.")
    ]


def test_a_column_that_the_staff_removed_stays_out_and_still_counts():
    grade(report("ann", 10, 5), report("bo", 10, 5))
    write(BOOK, BOOK.read_text().replace(",hidden5,", ",").replace(",10,5,", ",10,"))
    grade(report("ann", 0, 5))
    grade(report("bo", None))
    assert column("score") == ["5", "15"] and "hidden5" not in rows()[0]


def test_no_score_is_replaced_by_none(capsys):
    grade(report("ann", 10), report("bo", None))
    before = BOOK.read_bytes()
    grade(report("ann", None), report("bo", None))
    assert BOOK.read_bytes() == before and "could not judge it" in capsys.readouterr().err
    grade(report("bo", 10))
    assert column("score") == ["10", "10"] and column("note") == ["", ""]


@pytest.mark.parametrize("numbers", [(0, 0), (101, 102)], ids=["remembered", "by the platform"])
def test_a_later_attempt_is_not_replaced_by_an_earlier_one(capsys, numbers):
    first = report("ann", 0, source="1", attempt=numbers[0])
    if not numbers[0]:
        grade(first)
    grade(report("ann", 10, source="2", attempt=numbers[1], folder="late"))
    grade(first)
    assert column("score") == ["10"] and "a later attempt" in capsys.readouterr().err


def test_a_program_that_is_put_back_in_its_place_counts():
    for source, score in ("1", 0), ("2", 10), ("1", 0):
        grade(report("ann", score, source=source))
        assert (column("score"), column("review")) == ([str(score)], [""])


def test_a_lower_score_of_an_attempt_of_unknown_order_is_marked():
    grade(report("ann", 10, source="2", folder="late"))
    grade(report("ann", 0, source="1"))
    assert [column(name) for name in ("score", "previous_score", "review")] == [
        *(["0"], ["10"], ["yes"])
    ]


def test_a_row_that_was_copied_from_another_students_does_not_inherit_the_attempt():
    grade(report("ann", 10, attempt=102))
    write(BOOK, BOOK.read_text() + BOOK.read_text().splitlines()[1].replace("ann,", "bo,"))
    grade(report("bo", 10, 5, attempt=101), report("ann", 0, attempt=103))
    assert (column("solution"), column("score")) == (["ann", "bo"], ["0", "15"])


def test_an_old_row_tells_its_attempt_by_its_name():
    write(BOOK, f"{OLD_HEADING}\nann_7_102_a.py,10,15,ran,10,0,a.py,,,ann,7\n")
    grade(report("ann_7_101_a.py", 0, id="7", attempt=101))
    assert column("score") == ["10"]


def test_a_book_that_mixes_two_sets_says_so(capsys):
    grade(report("ann", 10, 5), report("bo", 10, 5))
    grade(report("bo", 10, 5), set_name="renamed #1")
    assert "mix" not in capsys.readouterr().err
    only_public = report("ann", 10)
    grade(only_public, set_name="set #2", parts=["test5"])
    assert "mixes scores from 2 sets" in capsys.readouterr().err
    assert points() == ["10", "10", ""] and column("judged_set") == ["set #2", "renamed #1"]


@pytest.mark.parametrize(
    ("cells", "judged", "expected", "previous"),
    [
        ("10,15,ran,10,0", (0, 0), "0 0 0", "10"),
        ("4,15,ran,0,0", (10, 0), "4 0 0", None),
        ("3,15,ran,0,3", (10, 0), "13 10 3", "3"),
        ("0,15,ran,0,5", (0, 0), "5 0 5", "0"),
        (",15,cannot-run,,", (10, 0), "10 10 0", None),
    ],
)
def test_a_row_of_an_earlier_release_loses_no_score(cells, judged, expected, previous):
    write(BOOK, f"{OLD_HEADING}\r\nann,{cells},,appeal granted,,Ann Lee,\r\n")
    for _ in range(2):
        grade(report("ann", *judged))
        assert (points(), rows()[0].get("previous_score")) == (expected.split(), previous)
        assert (column("note"), column("name")) == (["appeal granted"], ["Ann Lee"])


SAVED = {
    "title": lambda text: f'"Week 13, grades",,\r\n\r\n{text}',
    "sep": lambda text: "sep=;\r\n" + text.replace(",", ";"),
    "capitals": lambda text: text.replace(OLD_HEADING, OLD_HEADING.replace("_", " ").title()),
    "decimals": lambda text: text.replace(",", ";").replace(";0", ";0,00"),
    "exponents": lambda text: text.replace(",0,", ",0.00E+00,"),
    "tabs": lambda text: text.replace(",", "\t").replace("\r\n", "\n"),
    "quotes": lambda text: re.sub(r"(?m)([^,\r\n]+)", r'"\1"', text),
    "no last line end": str.rstrip,
    "old Mac": lambda text: text.replace("\r\n", "\r"),
}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
@pytest.mark.parametrize("form", SAVED)
def test_only_the_cells_that_must_change_do(form, encoding):
    text = f"{OLD_HEADING}\r\na,0,15,ran,0,0,,f\xfcnf,,,\r\n429,0,15,ran,0,0,,,,,\r\nZoe,7\r\n"
    before = SAVED[form](text)
    write(BOOK, before.encode(encoding))
    update = grade(report("a"), report("0429", 10))
    assert [(entry.has_changed, entry.after[:2]) for entry in update.entries][1] == (True, "10")
    assert not update.entries[0].has_changed and not update.entries[0].grade.is_adjusted
    after = BOOK.read_bytes().decode(encoding).splitlines()
    for old, new in zip(before.splitlines(), after, strict=True):
        assert new.startswith(old) or "429" in old
    assert after[-1] == before.splitlines()[-1]


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        ("cp1250", "Ji\u0159\xed \u0160\u0165astn\xfd"),
        ("cp1251", "\u0418\u0432\u0430\u043d"),
        ("gbk", "\u674e\u660e"),
        ("shift_jis", "\u80fd\u767b\u30bd"),
        ("mac_roman", "Zo\xeb M\xfcller"),
    ],
)
@pytest.mark.parametrize("has_record", [True, False])
def test_a_code_page_is_kept_and_a_name_that_it_lacks_is_spelled_out(
    capsys, encoding, name, has_record
):
    write(BOOK, f"{OLD_HEADING}\r\n{name},0,15,ran,0,0,,{name}!,,,\r\n")
    if has_record:
        grade(report(name))
    write(BOOK, BOOK.read_text("utf-8-sig").encode(encoding))
    for _ in range(2):
        grade(report(name, 10), report("\u0e01", 10))
    assert column("solution", ",", encoding) == [name, "\\u0e01"]
    assert column("note", ",", encoding) == [f"{name}!", ""]
    assert column("score", ",", encoding) == ["10", "10"]
    assert "cannot be written in that encoding" in capsys.readouterr().err
    write(BOOK, BOOK.read_bytes().decode(encoding))
    grade(report("\u0e01", 10))
    assert column("solution") == [name, "\u0e01"]


@pytest.mark.parametrize("beside", [[], ["remark"]])
def test_a_book_that_was_saved_all_in_one_column_is_merged(beside):
    notes = [Note("one, two; three")]
    grade(report("a", id="7", notes=notes), report("b", id="8"))
    opened = list(csv.reader(BOOK.read_text().splitlines(), delimiter=";"))
    with BOOK.open("w", newline="") as file:
        csv.writer(file, delimiter=";").writerows([[*row, ""][:2] + beside for row in opened])
    grade(report("a", 10, id="7", notes=notes), report("b", 10, id="8"), report("c", 10))
    opened = list(csv.reader(BOOK.read_text().splitlines(), delimiter=";"))
    assert [row[2:] for row in opened] == [beside] * 3 + [[]]
    inner = list(csv.DictReader(row[0] for row in opened))
    assert [(row["score"], row["id"]) for row in inner] == [("10", "7"), ("10", "8"), ("10", "")]
    assert inner[0]["note"] == "one, two; three"


def test_a_lost_zero_does_not_give_a_row_to_another_student():
    grade(report("0429", 10))
    edit(solution="429")
    grade(report("429", 0))
    grade(report("0429", 10, 5))
    assert column("score") == ["15", "0"]


def test_rows_that_cannot_be_told_apart_stay_and_a_lookalike_is_marked(capsys):
    write(BOOK, f"{OLD_HEADING}\n" + "ann,0,15,ran,0,0,,,,,\n" * 2 + "Ji?i.py,0,15,ran,0,0,,,,,\n")
    grade(report("ann", 10), report("Ji\u0159i.py", 10))
    assert column("score") == ["0", "0", "0", "10"] and column("review")[3] == "yes"
    assert "cannot be matched for sure with row 2 and 3" in capsys.readouterr().err


@pytest.mark.parametrize("name", ["x;=1+1;.py", "x,@A1", "=1+1", 'x;"-1'])
def test_no_name_becomes_a_formula_whichever_separator_a_spreadsheet_expects(name):
    for _ in range(2):
        grade(report(name, id=name))
    assert len(rows()) == 1
    assert not re.search(r'(?m)(^|[,;])"*[-=+@]', BOOK.read_text())


def test_runs_at_once_lose_no_row():
    with ThreadPoolExecutor(8) as threads:
        list(threads.map(lambda number: grade(report(f"s{number}")), range(16)))
    assert len(set(column("solution"))) == 16


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("Identifier,Full name,Grade\n", "a platform's own sheet"),
        (b"PK\x03\x04\xff", "a workbook"),
        (f'{OLD_HEADING}\n"ann,0\n', "quote in row 2"),
        (f"{OLD_HEADING},judge_record\nann,v1 _key=1\n", "outside the column"),
        ("solution,score,judge_record\nann,0,v2 _key=1\n", "upgrade"),
        (b"\xff\xfea", "damaged"),
    ],
)
def test_another_file_is_refused_with_its_cause_and_force_keeps_a_copy(capsys, content, cause):
    before = write(BOOK, content).read_bytes()
    with pytest.raises(Error, match=cause) as refusal:
        require_room_for_gradebook(BOOK, force=False)
    assert "--force" not in str(refusal.value)
    grade(report("ann"), force=True)
    assert column("score") == ["0"] and Path("grades.old-1.csv").read_bytes() == before
    assert "kept as grades.old-1.csv" in capsys.readouterr().err


@pytest.mark.parametrize("name", ["nowhere/a.csv", "."])
def test_a_place_that_cannot_take_a_book_is_refused(name):
    with pytest.raises(Error, match="cannot write"):
        grade(path=Path(name))


NAMES = st.sampled_from(["ann", "0429", "Ji\u0159\xed", "x;y"])
STEPS = st.one_of(
    st.tuples(st.just("judge"), NAMES, st.sampled_from([None, 0, 10]), st.sampled_from([0, 5])),
    st.tuples(st.just("edit"), NAMES, st.sampled_from(list(WORTH)), st.sampled_from([0, 3, 5, 10])),
    st.tuples(st.just("edit"), NAMES, st.just("score"), st.sampled_from([1, 99])),
    st.tuples(
        st.just("edit"), NAMES, st.sampled_from(["note", "remark"]), st.just('pozd\u011b;\n"')
    ),
    st.tuples(
        st.just("save"),
        st.sampled_from(",;\t"),
        st.sampled_from(["utf-8-sig", "cp1250", "utf-16"]),
        st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    ),
    st.tuples(st.just("move")),
)


class Office:
    """The staff with their spreadsheet, and what they may expect of the book."""

    def __init__(self):
        self.path = Path(f"{os.urandom(8).hex()}.csv")
        self.form = ",", "utf-8-sig", csv.QUOTE_MINIMAL
        self.names = ["ann", "0429", "Ji\u0159\xed", "x;y"]
        grade(*(report(name) for name in self.names), path=self.path)
        self.judged = {name: {"test5": "0", "hidden5": "0"} for name in self.names}
        self.edits = {name: {} for name in self.names}

    def read(self):
        text = self.path.read_bytes().decode(self.form[1])
        return list(csv.DictReader(io.StringIO(text, newline=""), delimiter=self.form[0]))

    def write(self, table):
        separator, encoding, quoting = self.form
        with self.path.open("w", newline="", encoding=encoding) as file:
            headings = list({heading: None for row in table for heading in row})
            writer = csv.DictWriter(file, headings, delimiter=separator, quoting=quoting)
            writer.writeheader()
            writer.writerows(table)

    def save(self, *form):
        table, self.form = self.read(), form
        table[1]["solution"] = "429"
        self.write(table)

    def move(self):
        self.path = self.path.rename(f"{os.urandom(8).hex()}.csv")

    def edit(self, name, column, value):
        table = self.read()
        table[self.names.index(name)][column] = str(value)
        self.write(table)
        self.edits[name][column] = str(value)
        if str(value) == self.judged[name].get(column):  # that hands the cell back
            del self.edits[name][column]

    def judge(self, name, test5, hidden5):
        before, rows_before = self.path.read_bytes().decode(self.form[1]), self.read()
        grade(report(name, test5, hidden5), path=self.path)
        after, table = self.path.read_bytes().decode(self.form[1]), self.read()
        lines = zip(before.split("\r\n")[1:], after.split("\r\n")[1:], strict=True)
        assert {index for index, (old, new) in enumerate(lines) if old != new} <= {
            self.names.index(name)
        }
        row, edits = table[self.names.index(name)], self.edits[name]
        assert edits.items() <= row.items()
        for part, earned in zip(WORTH, (test5, hidden5), strict=True):
            if test5 is not None and (part in edits or "score" not in edits):
                self.judged[name][part] = str(earned)
            if part not in edits and "score" not in edits and test5 is not None:
                assert row[part] == str(earned)
            elif part not in edits:
                assert row[part] == rows_before[self.names.index(name)][part]
        if "score" not in edits:
            assert int(row["score"]) == int(row["test5"]) + int(row["hidden5"])


@settings(max_examples=40)
@given(st.lists(STEPS, min_size=6, max_size=25))
def test_no_edit_and_no_byte_of_another_row_is_lost_in_any_order_of_steps(steps):
    office = Office()
    for action, *values in steps:
        getattr(office, action)(*values)
    for name in office.names:
        office.judge(name, 10, 5)  # it agrees with every granted part, and the next run does not
        office.judge(name, 0, 0)
