"""From a grade to its reasons."""

import csv
from dataclasses import replace
from math import inf
from pathlib import Path
from random import Random

import pytest

from harness import needs_sandbox, reports, write
from pretend import Pretend, mines, mistaken
from schneewittchen.corpora.shipped import SOLUTIONS, WITNESSES
from schneewittchen.fuzz.coverage import Coverage
from schneewittchen.fuzz.finding import finding_of
from schneewittchen.fuzz.jobs import Outcome
from schneewittchen.gen import generate
from schneewittchen.gen.space import Space
from schneewittchen.grading.feedback import Review
from schneewittchen.grading.grades import Conditions, grade_without_a_book
from schneewittchen.grading.secrecy import gives_away, hidden_cases_in
from schneewittchen.grading.student_view import view_of, view_of_search
from schneewittchen.judge import judging
from schneewittchen.judge.failure import TRIVIAL_CASE, Inquiry, answer_words, run_cases
from schneewittchen.judge.locating import Location
from schneewittchen.judge.run_result import Result, Verdict
from schneewittchen.problem import Case, Mineral, format_cases
from schneewittchen.problem.groups import FULL
from schneewittchen.problem.parts import part_of
from schneewittchen.report.grades import feedback_fields, slowness_lines
from schneewittchen.report.student_pages import write_grade_pages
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
    results = []
    for test in tests:
        run = subject.run(files[test.name], test.answers, 1)
        wrong = (run.wrong[0] + 1, test.answers[run.wrong[0]]) if run.wrong else ()
        results.append(judging.FileResult(test.name, run, *wrong))
    report = judging.Report(
        solution=Solution(name="a"), obstacle=None, files=results, points={}, notes=[]
    )
    review = Review(subject, report, tests, Inquiry(subject.run, Space(FULL), 1))
    review.run()
    grade = grade_without_a_book(report, tests, Conditions("set #1", "1 s and 512 MiB"))
    write_grade_pages(Path(), [view_of(report, review.feedback, tests, grade, 1)])
    return review.feedback, Path("a.html").read_text()


def slowness_of(feedback):
    return slowness_lines(feedback.growths, feedback.start_s, 1)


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


def test_a_bug_behind_a_crash_is_shown_second_and_no_boundary_is_claimed_that_the_other_breaks():
    def prints(case, answer):
        return mistaken("price-cast-int32")(case, answer) * (1 // (mines(case) < 40))

    large = generate(1, seed=1, cases=1, mines=60)
    feedback, page = reviewed(
        Pretend(prints), test1=large, test5=large + witness("price-cast-int32")
    )
    assert parts_of(feedback) == [["test1", "test5"], ["test5"]]
    crash, overflow = feedback_fields(feedback, [None, None], 1)["findings"]
    assert (crash["boundary"], overflow["boundary"]) == (None, None)
    assert overflow["hint"] == "price-cast-int32"
    assert "a path of 40 safe mines" in page and page.count("\n-1 0\n") < 5
    assert [mines(parse(path.read_text())[0]) for path in Path().glob("a-*.in")] == [40]
    assert "worth" not in page  # the one bug hides the other


@pytest.mark.parametrize("size", [5, 40], ids=["fits a page", "would get a file"])
def test_a_hidden_case_that_will_not_shrink_is_withheld(size):
    (secret,) = generate(4, seed=1, cases=1, mines=size, minerals=1, family="maximal")
    subject = Pretend(lambda case, answer: "7" if case == secret else answer)
    feedback, page = reviewed(subject, hidden4=[secret])
    assert feedback.bugs[0].is_secret and "too like a hidden case" in page
    assert str(secret.minerals[0].demand) not in page and "base64" not in page
    assert [path.name for path in Path().iterdir()] == ["a.html"]


@pytest.mark.parametrize(
    "carrier",
    [
        lambda text: {"verdict": Verdict.WRONG_ANSWER, "tokens": [text], "wrong": [0]},
        lambda text: {"verdict": Verdict.WRONG_ANSWER, "tokens": text.split(), "wrong": [0]},
        lambda text: {"stderr": text, "cause": text},
        lambda text: {"kind": text, "cause": text},
        lambda text: {"kind": " ".join(text.split()[4:9:2])},
        lambda text: {"kind": text.split()[4]},
        lambda text: {"status": int(text.split()[4]) % 100 + 1},
        lambda text: {"location": Location("a.py", 1, text)},
    ],
    ids=[
        "answer",
        "output",
        "error",
        "exception",
        "of the stocks",
        "of one stock",
        "status",
        "line",
    ],
)
def test_nothing_that_a_program_says_on_a_hidden_file_is_on_its_page(carrier):
    class Smuggler(Pretend):
        def run(self, cases, answers, time_s):
            crash = {"verdict": Verdict.RUNTIME_ERROR, "status": 1}
            return Result(**crash | carrier(format_cases(cases)))

    secrets = "731953", "582917", "864209", "9317531"
    hidden = parse("1\n3 1\n-1 {}\n-1 {}\n-1 {}\n1 0\n2 1\n{} 0 0\n".format(*secrets))
    feedback, page = reviewed(Smuggler(), hidden5=hidden)
    assert feedback.bugs and [secret for secret in secrets if secret in page] == []
    assert not feedback.bugs[0].is_secret and "exit status 54" not in page


def test_a_crash_on_a_hidden_file_has_the_name_that_its_example_gives():
    subject = Pretend(lambda case, answer: answer * (1 // (mines(case) < 3)))
    feedback, _ = reviewed(subject, hidden2=generate(2, seed=1, cases=1, mines=9))
    finding = feedback.bugs[0].finding
    assert (finding.mines, finding.way.label) == (3, "ZeroDivisionError")


def test_a_large_case_with_the_core_of_a_hidden_one_is_secret():
    def star(stocks):
        tracks = tuple((mine, 0) for mine in range(1, len(stocks)))
        return Case((-1,) * len(stocks), tuple(zip(stocks)), tracks, (Mineral(1, 0, 0),))

    hidden = star([1] * 40 + [0] * 40)
    assert gives_away([star([0] * 5 + [1] * 40)], [hidden])
    assert not gives_away([star([0] * 6 + [1] * 39)], [hidden])


@pytest.mark.parametrize("kept", ["stocks", "tracks"])
def test_an_example_that_keeps_a_part_of_a_hidden_case_is_secret(kept):
    chance = Random(1)
    stocks = tuple((chance.randrange(10**6),) for _ in range(15))
    tracks = tuple((mine, chance.randrange(mine)) for mine in range(1, 15))
    hidden = Case((-1,) * 15, stocks, tracks, (Mineral(77777, 0, 0),))
    path = tuple((mine, mine - 1) for mine in range(1, 15))
    bare = Case((-1,) * 15, ((0,),) * 15, path, (Mineral(2**20, 0, 0),))
    assert not gives_away([bare], [hidden])
    assert gives_away([replace(bare, **{kept: getattr(hidden, kept)})], [hidden])


def test_a_page_names_the_limit_and_the_first_public_failure_and_prices_a_sole_bug():
    subject = Pretend(mistaken("price-cast-int32"))
    failing = witness("price-cast-int32")
    _, page = reviewed(subject, test5=[TRIVIAL_CASE, *failing], hidden5=failing)
    assert f"test5.in, in case 2 (the right answer is {answer_words(failing)[0]})" in page
    assert "set #1</code>, with a limit of 1 s and 512 MiB" in page
    assert "test5 and hidden5, worth 15 points" in page
    assert "below 2^31" in page and "such case" not in page and "Shrunk from" not in page


def test_undefined_behaviour_that_costs_a_part_is_shown_on_a_case_that_hangs():
    class Undefined(Pretend):
        def can_check(self, *, waiting):
            return True

        def check(self, cases, answers, time_s):
            return Result(verdict=Verdict.UNDEFINED)

    subject = Undefined(takes=lambda case: inf if mines(case) > 2 else 0)
    feedback, page = reviewed(subject, test2=generate(2, seed=1, cases=2, mines=20))
    assert [bug.finding.mines for bug in feedback.bugs] == [3]
    assert "but it does not end in time" in page and "Expected" not in page


def test_a_hang_is_shrunk_and_slowness_is_told_with_what_it_grows():
    files = {x: generate(2, seed=1, cases=3, mines=400) for x in ("test2", "hidden2")}
    feedback, _ = reviewed(Pretend(takes=lambda case: inf if mines(case) > 2 else 0), **files)
    assert (parts_of(feedback), feedback.bugs[0].finding.mines) == ([["test2", "hidden2"]], 3)
    feedback, page = reviewed(Pretend(takes=lambda case: (mines(case) / 500) ** 3), **files)
    assert (feedback.bugs, [x.grown for x in feedback.growths]) == ([], ["mines"])
    assert "0.125 s at 250, 1.000 s at 500 and over 2.000 s at 1,000" in page
    assert "share the limit of 1 s" in page
    feedback, _ = reviewed(Pretend(starts_in=1.3), **files)
    assert slowness_of(feedback) == [
        "It needs 1.3 s to start, whatever the input, and the limit is 1 s."
    ]
    assert "none of these" in slowness_of(reviewed(Pretend(takes=lambda _: 0.4), **files)[0])[0]


def test_a_start_is_not_said_to_take_longer_than_a_file_that_passed():
    class Disturbed(Pretend):
        def start_s(self, limit_s):
            return 1.5, []

    files = {"test1": [TRIVIAL_CASE], "test2": [TRIVIAL_CASE] * 30}
    feedback, page = reviewed(Disturbed(takes=lambda _: 0.04), **files)
    assert feedback.start_s == 0.04 and "Too slow" in page and "to start" not in page


def test_a_search_whose_corpus_has_a_hidden_case_keeps_it_off_the_page():
    secret = generate(4, seed=1, cases=1, mines=5, minerals=1, family="maximal")
    write("corpus/hidden4.in", format_cases(secret))
    subject = Pretend(lambda *_: "7")
    failures = [run_cases(subject.run, cases, 1)[0] for cases in (secret, [TRIVIAL_CASE])]
    findings = [finding_of(failure, failures[0]) for failure in failures]
    outcome = Outcome(Solution(name="a"), None, [], Coverage(), findings, [])
    view = view_of_search(outcome, hidden_cases_in(Path("corpus")))
    assert view.withheld == 1
    assert [(found.mines, found.original_mines) for found in view.outcome.findings] == [(1, 1)]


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
