"""A grade book loses nothing."""

import csv
import shutil
from pathlib import Path

import pytest

from harness import write
from schneewittchen.cli.gradebook import write_gradebook
from schneewittchen.judge import judging
from schneewittchen.problem import Error
from schneewittchen.problem.parts import part_of
from schneewittchen.submissions.solution import Solution, Student

BOOK = Path("grades.csv")
TESTS = [
    judging.Test(name=x, path=x, part=part_of(x), answers=[], digest=x, text=str)
    for x in ("test5", "hidden5")
]


def grade(force=False, upload="a.py", **points):
    reports = [
        judging.Report(
            solution=Solution(
                name=f"{name}-{upload}", student=Student(name, name, f"00{len(name)}")
            ),
            obstacle=None,
            files=[],
            points={"test5": score},
            notes=[],
        )
        for name, score in points.items()
    ]
    write_gradebook(BOOK, TESTS, reports, force=force)


def edit(old, new):
    assert old in BOOK.read_text()
    BOOK.write_text(BOOK.read_text().replace(old, new))


def column(name, delimiter=","):
    lines = BOOK.read_text(encoding="utf-8-sig").splitlines()
    return [row[name] for row in csv.DictReader(lines, delimiter=delimiter)]


def test_a_late_submission_adds_or_updates_its_row_alone():
    grade(ann=0, bo=10)
    grade(cyril=10)
    grade(ann=10, upload="again.py")
    assert column("score") == ["10", "10", "10"] and column("solution")[0] == "ann-again.py"
    grade(ann=0, force=True)
    assert column("score") == ["0"]


def test_the_staffs_rows_and_columns_stay_after_a_spreadsheet_has_saved_it():
    grade(ann=0)
    heading, row = BOOK.read_text().replace(",", ";").replace("003", "3").splitlines()
    write(BOOK, f"{heading};bonus\r\n{row};f\xfcnf;x\r\nZo\xeb;7\r\n".encode("cp1252"))
    grade(ann=10)
    assert (column("score", ";"), column("bonus", ";")) == (["10", "7"], ["f\xfcnf", ""])
    assert column("", ";") == ["x", ""]


@pytest.mark.parametrize("has_record", [True, False])
def test_an_edited_score_and_note_stay(capsys, tmp_path, has_record):
    grade(ann=0, bo=0)
    edit("ann-a.py,0,15,ran,0,0,,", "ann-a.py,4,15,ran,0,0,,appeal")
    for _ in range(2):
        if not has_record:
            shutil.rmtree(tmp_path / "cache/journals")
        grade(ann=10, bo=10)
        assert (column("score"), column("note")) == (["4", "10"], ["appeal", ""])
        assert "Kept the edited score of ann-a.py" in capsys.readouterr().err


def test_a_whole_part_that_was_granted_by_hand_stays():
    grade(ann=0)
    edit("0,15,ran,0,0", "5,15,ran,0,5")
    grade(ann=0)
    assert column("score") == ["5"]


@pytest.mark.parametrize("name", ["other.csv", "nowhere/a.csv", "."])
def test_nothing_else_is_taken_for_a_grade_book(name):
    write("other.csv", "name,mark\n")
    with pytest.raises(Error):
        write_gradebook(Path(name), TESTS, [], force=False)
