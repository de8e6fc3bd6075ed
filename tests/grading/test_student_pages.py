"""Each student has one page, which agrees with the book and gives no hidden case away."""

import csv
from pathlib import Path

import pytest

from harness import contents, reports, run, write, write_all
from schneewittchen.problem.files import is_unedited_page

pytestmark = pytest.mark.slow

RIGHT, WRONG = "print(42)", "print(1)"


def judge(*words, folder="class", status=None):
    options = "--csv", "grades.csv", "--feedback", "pages", "--jobs", 1
    return run("judge", "set42", "--class", folder, *options, *words, status=status).stderr


def pages():
    return {name: data.decode() for name, data in contents("pages").items()}


def test_a_program_gets_no_hidden_input_onto_its_page_through_a_name():
    write_all(
        "set", {"hidden5.in": "1\n1 1\n-1 731953\n931753 0 0\n", "hidden5.out": "Impossible!\n"}
    )
    write(
        "a.py", "import sys\n__import__('m' + '_'.join(sys.stdin.read().replace('-', '').split()))"
    )
    (report,) = reports("set", "a.py", "--feedback", "pages", "--jobs", 1, status=1)
    assert "has no module m1_1_1_" in report["notes"][0] and "731953" in report["notes"][0]
    page = pages()["a.py.html"]
    assert (
        "No module named" in page
        and "python3" not in page
        and "731953" not in page
        and "931753" not in page
    )


def test_book_and_page_agree_through_a_late_attempt_and_an_appeal(set42):
    write("class/ann_7_101_a.py", WRONG)
    write("late/ann_7_102_a.py", RIGHT)
    assert "Canvas shows a page under" in judge()
    told = judge(folder="late")
    assert "0 -> 10" in told and "Moodle" not in told
    late = pages()
    assert list(late) == ["ann_7_102_feedback.html"] and "10 of 10 points" in str(late)
    assert "a later attempt" in judge() and pages() == late
    write("grades.csv", Path("grades.csv").read_text().replace("a.py,10,10,", "a.py,9,10,"))
    for folder in ("class", "late"):
        judge(folder=folder)
        (row,) = csv.DictReader(Path("grades.csv").read_text().splitlines())
        page = pages()["ann_7_102_feedback.html"]
        assert len(pages()) == 1 and row["score"] == "9" and row["judged_set"] in page
        assert "9 of 10 points" in page and "The staff have adjusted this score" in page


def test_names_that_start_alike_keep_their_own_pages_across_runs(set42):
    start = "x" * 60
    write(f"class/{start}a.py", WRONG)
    write(f"late/{start}b.py", RIGHT)
    for folder in ("class", "late", "late"):
        judge(folder=folder)
    assert sorted(pages()) == [f"{start}-2.html", f"{start}.html"]
    assert "<b>0 of 10" in pages()[f"{start}.html"]


def test_an_edited_page_stays_and_one_of_an_earlier_release_is_kept_as_a_copy(set42):
    write_all("class", {"ann.py": RIGHT, "bo.py": RIGHT})
    old = "<!DOCTYPE html>\n<!-- schneewittchen -->\n<p>Well done, Bo"
    write("pages/bo.py.html", old)
    assert "pages/bo.py.old-1.html" in judge()
    assert pages()["bo.py.old-1.html"] == old and is_unedited_page(Path("pages/bo.py.html"))
    edited = pages()["ann.py.html"].replace("</body>", "<p>See me</body>")
    write("pages/ann.py.html", edited)
    write("class/ann.py", WRONG)
    told = judge()
    assert "Left pages/ann.py.html as it is" in told and "score of class/ann.py, 0" in told
    assert pages()["ann.py.html"] == edited and len(pages()) == 3


def test_a_fault_of_the_machine_is_not_taken_for_a_failure_that_went_away(set42):
    script = write("a.sh", '#!/bin/sh\nread t; read n; [ "$n" ] && rm "$0"; echo 1')
    script.chmod(0o755)
    done = run("judge", set42, f"./{script}", "--feedback", "pages", status=1)
    (page,) = pages().values()
    assert "Could not finish explaining" in done.stderr
    assert "A fault of the judging machine" in page and "did not show again" not in page
