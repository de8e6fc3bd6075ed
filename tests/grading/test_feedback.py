"""From a grade to its reasons."""

import csv
from math import inf
from pathlib import Path

import pytest

from harness import needs_sandbox, reports, write
from pretend import Pretend, mines, mistaken
from schneewittchen.corpora.shipped import SOLUTIONS, WITNESSES
from schneewittchen.gen import generate
from schneewittchen.gen.space import Space
from schneewittchen.grading.feedback import Review
from schneewittchen.judge import judging
from schneewittchen.judge.failure import Inquiry, answer_words
from schneewittchen.problem import format_cases
from schneewittchen.problem.groups import FULL
from schneewittchen.problem.parts import part_of
from schneewittchen.report.grades import feedback_fields, slowness_lines
from schneewittchen.report.student_pages import write_grade_page
from schneewittchen.submissions.solution import Solution
from schneewittchen.validate import parse

pytestmark = pytest.mark.slow


def witness(name):
    return parse((WITNESSES / f"{name}.in").read_text())


def reviewed(subject, **files):
    """The feedback, and the text of the page."""
    tests = [
        judging.Test(
            name=name,
            path=name,
            part=part_of(name),
            answers=answer_words(cases),
            digest=name,
            text=lambda cases=cases: format_cases(cases),
        )
        for name, cases in files.items()
    ]
    results = [judging.FileResult(x.name, subject.run(files[x.name], x.answers, 1)) for x in tests]
    report = judging.Report(
        solution=Solution(name="a"), obstacle=None, files=results, points={}, notes=[]
    )
    review = Review(subject, report, tests, Inquiry(subject.run, Space(FULL), 1))
    review.run()
    write_grade_page(Path("page.html"), report, review.feedback, tests, 1)
    return review.feedback, Path("page.html").read_text()


def parts_of(feedback):
    return [[part.name for part in bug.parts] for bug in feedback.bugs]


def test_one_bug_is_shown_once_though_it_costs_a_price_in_one_part_and_an_answer_in_another():
    def prints(case, answer):  # no mistake of the catalogue, so there is no hint to go by
        stocks = tuple(tuple(x * (x != 7) for x in row) for row in case.stocks)
        return answer_words([type(case)(case.thresholds, stocks, case.tracks, case.minerals)])[0]

    feedback, _ = reviewed(
        Pretend(prints),
        test2=parse("1\n2 1\n-1 7\n-1 3\n1 0\n10 0 0\n"),
        test5=parse("1\n2 1\n-1 5\n-1 7\n1 0\n20 20 3\n"),
    )
    assert parts_of(feedback) == [["test2", "test5"]]
    assert feedback.bugs[0].finding.mines == 1


def test_a_bug_behind_a_crash_is_shown_second_and_each_has_its_own_boundary():
    def prints(case, answer):
        return mistaken("price-cast-int32")(case, answer) * (1 // (mines(case) < 40))

    large = generate(1, seed=1, cases=1, mines=60)
    feedback, page = reviewed(
        Pretend(prints), test1=large, test5=large + witness("price-cast-int32")
    )
    assert parts_of(feedback) == [["test1", "test5"], ["test5"]]
    crash, overflow = feedback_fields(feedback, [None, None], 1)["findings"]
    assert "fewer than 40 mines" in crash["boundary"] and "below 2^31" in overflow["boundary"]
    assert "a path of 40 safe mines" in page and page.count("\n-1 0\n") < 5
    assert [mines(parse(path.read_text())[0]) for path in Path().glob("page-*.in")] == [40]


def test_a_hidden_case_that_will_not_shrink_is_only_described():
    (secret,) = generate(4, seed=1, cases=1, mines=5, minerals=1, family="maximal")
    subject = Pretend(lambda case, answer: "7" if case == secret else answer)
    feedback, page = reviewed(subject, hidden4=[secret])
    assert feedback.bugs[0].is_secret and "5 mines" in page.replace("safe ", "")
    assert str(secret.minerals[0].demand) not in page and list(Path().glob("*.in")) == []


def test_a_hang_is_shrunk_and_slowness_is_told_with_what_it_grows():
    files = {x: generate(2, seed=1, cases=3, mines=400) for x in ("test2", "hidden2")}
    feedback, _ = reviewed(Pretend(takes=lambda case: inf if mines(case) > 2 else 0), **files)
    assert (parts_of(feedback), feedback.bugs[0].finding.mines) == ([["test2", "hidden2"]], 3)
    feedback, page = reviewed(Pretend(takes=lambda case: (mines(case) / 500) ** 3), **files)
    assert (feedback.bugs, [x.grown for x in feedback.growths]) == ([], ["mines"])
    assert "0.125 s at 250, 1.000 s at 500 and over 2.000 s at 1,000" in page
    feedback, _ = reviewed(Pretend(starts_in=1.3), **files)
    assert slowness_lines(feedback, 1) == [
        "It needs 1.3 s to start, whatever the input, and the limit is 1 s."
    ]
    assert (
        "none of these" in slowness_lines(reviewed(Pretend(takes=lambda _: 0.4), **files)[0], 1)[0]
    )


def test_one_run_gives_grades_and_a_page_for_everybody(own_set):
    needs_sandbox()
    names = [f"class/{who}_assignsubmission_file" for who in ("Ann_1", "Bo_2", "Cy_3")]
    sources = "print(0)\nann_secret", (SOLUTIONS / "right/cuts.py").read_text(), "bo ("
    for name, source in zip(names, sources, strict=True):
        write(f"{name}/a.py", source)
    words = "--class", "class", "--csv", "a.csv", "--feedback", "pages", "--sandbox"
    ann, bo, cy = reports(own_set, *words, status=1)
    ((finding,), pages) = ann["findings"], [Path(x["page"]).read_text() for x in (ann, bo, cy)]
    assert (len(finding["parts"]), finding["location"]) == (9, "a.py:2: ann_secret")
    assert bo["findings"] == [] and "100 of 100 points" in pages[1]
    assert "It does not compile" in pages[2] and "Ann" not in pages[1] + pages[2]
    assert ann["page"] == "pages/Ann_1_assignsubmission_file_feedback.html"
    assert [x["score"] for x in csv.DictReader(Path("a.csv").read_text().splitlines())] == [
        "0",
        "100",
        "0",
    ]
