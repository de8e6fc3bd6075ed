"""What a search finds and concludes, on solutions that only pretend to run."""

import sys
import threading
from itertools import count, cycle, islice
from math import inf
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from harness import is_napkin
from pretend import Pretend, mines, mistaken
from schneewittchen.corpora.shipped import WITNESSES
from schneewittchen.fuzz import cases, check, searching
from schneewittchen.fuzz.corpus import Replay
from schneewittchen.fuzz.hypothesis_files import hypothesis_files_in_cache
from schneewittchen.fuzz.schedule import schedule
from schneewittchen.fuzz.searching import Search, SearchOptions
from schneewittchen.fuzz.sentences import finding_fields
from schneewittchen.fuzz.tasks import Draw, Task
from schneewittchen.fuzz.triage import Listener
from schneewittchen.gen import generate
from schneewittchen.gen.space import Space
from schneewittchen.judge.failure import Kind
from schneewittchen.problem import format_cases
from schneewittchen.problem.case import children_of
from schneewittchen.problem.groups import FULL, GROUPS
from schneewittchen.problem.regions import regions_of
from schneewittchen.solve.cuts import answer_by_cuts
from schneewittchen.validate import diagnose, parse

SPACE = Space(FULL)


def search_of(subject, listener=None, space=SPACE, **options):
    options = {"limit_s": 1, "seed": 1, "explains": False} | options
    return Search(subject, SearchOptions(space, **options), listener)


def searched(subject, files=12, **options):
    search = search_of(subject, **options)
    search.run(Draw(number, SPACE) for number in range(files))
    return search


def standings(subject, monkeypatch, space=SPACE, **options):
    monkeypatch.setattr(searching, "_CASES_AFTER_A_FINDING", 100)
    search = search_of(subject, space=space, **options)
    search.run_groups(Replay(), lambda: 1)
    return [search.coverage.standing(group, space) for group in GROUPS]


@pytest.mark.slow
@given(st.data(), st.integers(1, 5))
def test_the_strategies_are_valid_in_their_group(data, group):
    assert diagnose(format_cases([data.draw(cases(group, max_mines=40))]), group=group) == []


@pytest.mark.parametrize(
    ("subject", "way", "least"),
    [
        (
            Pretend(lambda c, x: x * (1 // (mines(c) < 3))),
            "run-time-error: exit status 1 ZeroDivisionError",
            3,
        ),
        (Pretend(lambda c, x: "0.0" if c.minerals[1:] else x), "malformed-output", 1),
        (Pretend(lambda c, x: "debug " * (mines(c) > 1) + x), "extra-output", 2),
        (Pretend(lambda c, x: x * (mines(c) == 1)), "missing-output", 2),
        (Pretend(takes=lambda c: inf if mines(c) > 1 else 0), "time-limit", 2),
        (Pretend(takes=lambda _: inf), "time-limit", 1),
        (Pretend(takes=lambda c: inf if mines(c) > 20 else 0), "time-limit", 21),
    ],
)
def test_each_kind_of_failure_is_found_and_shrunk(subject, way, least):
    (finding,) = searched(subject).findings()
    fields = finding_fields(finding)
    assert (fields["way"], fields["flaky"], finding.mines) == (way, False, least)
    assert least > 3 or is_napkin(finding.cases[0], least)


def test_extra_output_is_shown_whole():
    (finding,) = searched(Pretend(lambda c, x: f"debug {mines(c)} 3 {x}")).findings()
    assert finding.actual == ["debug", "1", "3", "0"]


def test_a_failure_that_needs_a_lone_case_is_found():
    class Lonely(Pretend):
        def run(self, cases, answers, time_s):
            self.prints = lambda _, answer: answer * (len(cases) > 1)
            return super().run(cases, answers, time_s)

    assert len(searched(Lonely()).findings()[0].cases) == 1


def test_the_small_case_is_announced_before_any_clue_is_sought():
    subject, told = Pretend(mistaken("zero-threshold-safe")), []
    listener = Listener(shrunk=lambda finding: told.append((finding, subject.runs)))
    (finding,) = searched(subject, listener=listener, explains=True).findings()
    ((early, runs),) = told
    assert (early.cases, early.hint, early.boundary) == (finding.cases, None, None)
    assert finding.hint == "zero-threshold-safe" and subject.runs > runs


@pytest.mark.parametrize(
    "subject",
    [Pretend(takes=lambda _: 0.04), Pretend(takes=lambda case: (mines(case) / 25) ** 3 / 4)],
    ids=["in-sum", "with-size"],
)
def test_a_solution_that_is_only_slow_has_no_hang(subject):
    search = searched(subject, files=8)
    assert search.findings() == [] and search.coverage.slow_files > 0


def test_a_file_that_is_slow_within_the_limit_raises_the_short_limit():
    search = searched(Pretend(takes=lambda _: 0.05), files=4, limit_s=10)
    assert (search.findings(), search.coverage.slow_files, search.coverage.runs) == ([], 0, 4)


def test_a_slow_start_costs_one_run_and_is_no_endless_loop():
    slow = Pretend(starts_in=1.3)
    assert (searched(slow, files=4, limit_s=10).findings(), slow.runs) == ([], 5)
    search = search_of(slow)
    search.shrink(generate(3, seed=1, cases=2))
    assert (search.findings(), search.coverage.start_s) == ([], 1.3)
    assert search.coverage.standing(FULL, SPACE) == "too-slow"


def test_a_file_is_cut_short_to_the_effort_that_is_left():
    whole, cut = (Task(Draw(4, SPACE), 1, 1, 1, effort).opened()[0] for effort in (inf, 200))
    assert len(whole) == 30 and cut == whole[:4]


def test_a_bug_of_every_other_run_is_called_flaky_and_still_shrinks():
    class Moody(Pretend):
        def run(self, cases, answers, time_s):
            is_bad = self.runs % 2
            self.prints = lambda c, x: "-1" if is_bad and mines(c) > 2 and c.minerals[1:] else x
            return super().run(cases, answers, time_s)

    search = search_of(Moody())
    search.shrink(generate(3, seed=1, cases=1, mines=20, minerals=4))
    (finding,) = search.findings()
    assert finding_fields(finding)["frequency"] == "6 of 12 further runs"
    assert is_napkin(finding.cases[0], 4)


def test_a_hang_that_does_not_come_back_is_flaky():
    calls = count()
    (finding,) = searched(Pretend(takes=lambda _: 0 if next(calls) else inf)).findings()
    assert (finding.way.kind, finding.is_flaky) == (Kind.TIME_LIMIT, True)


def test_a_hang_is_told_before_it_is_confirmed_and_a_simpler_bug_comes_first():
    subject = Pretend(
        lambda c, x: x + "1" * (c.stocks == ((1, 1),) and x not in ("0", "Impossible!")),
        takes=lambda case: inf if case.minerals[0].price >> 27 else 0,
    )
    search = search_of(subject, Listener(suspected=(told := []).append), explains=True)
    search.run([Draw(parse(f"1\n1 1\n-1 0\n0 0 {2**27}\n"), SPACE)])
    assert [each.way.kind for each in search.findings()] == [Kind.PRICE_TOO_HIGH, Kind.TIME_LIMIT]
    assert told[0].is_timeout


@pytest.mark.slow
def test_keep_going_finds_the_bug_behind_an_overflow():
    def prints(case, answer):
        word = mistaken("zero-threshold-safe")(case, answer)
        return str(int(word) % 2**32) if word.isdigit() else word

    names = "price-uint32", "zero-threshold-safe", "price-uint32"
    search = search_of(Pretend(prints), keep_going=True, explains=True)
    search.run(Draw(parse((WITNESSES / f"{x}.in").read_text()), SPACE) for x in names)
    assert sorted(finding.hint for finding in search.findings()) == sorted(names[:2])


@pytest.mark.parametrize("constant", ["Impossible!", "0"])
@pytest.mark.slow
def test_a_solution_that_always_prints_the_same_gets_no_hint(constant):
    assert searched(Pretend(lambda *_: constant), explains=True).findings()[0].hint is None


@pytest.mark.slow
@pytest.mark.parametrize(
    ("is_wrong", "passed"),
    [
        (lambda case: max(regions_of(case).levels) > 1, [1, 2]),
        (lambda case: any(mineral.supply for mineral in case.minerals), [1, 2, 3, 4]),
    ],
)
def test_each_group_gets_its_standing(monkeypatch, is_wrong, passed):
    subject = Pretend(lambda case, answer: "x" if is_wrong(case) else answer)
    expected = ["passed" if group.number in passed else "failed" for group in GROUPS]
    assert standings(subject, monkeypatch) == expected


def test_a_brute_force_is_too_slow_wherever_cases_are_large():
    search = search_of(Pretend(takes=lambda case: (mines(case) / 200) ** 3))
    search.run(islice(schedule(SPACE, (), lambda _: True), 16))
    got = [search.coverage.standing(group, SPACE) for group in GROUPS]
    assert got == ["too-slow", "too-slow", "passed", "too-slow", "too-slow"]


def test_few_cases_leave_a_group_untested_and_a_search_stays_in_its_space():
    assert searched(Pretend(), files=4).coverage.means_little(SPACE)
    space, seen = Space(GROUPS[1], answer_bits=9), []
    search = search_of(Pretend(lambda case, answer: seen.append(case) or answer), space=space)
    search.run(islice(schedule(space, (), lambda _: True), 19))
    assert all(map(space.holds, seen)) and not search.coverage.means_little(space)
    got = [search.coverage.standing(group, space) for group in GROUPS]
    assert got == ["passed", "passed", *["untested"] * 3]


@pytest.mark.slow
def test_check_passes_a_right_function_and_shows_a_wrong_one_a_small_case():
    check(answer_by_cuts, rounds=2)
    with pytest.raises(
        AssertionError, match=r"(?s)    1\n    1 1\n.*Expected: Impossible!\nActual:   0"
    ):
        check(lambda case: answer_by_cuts(case) or 0, group=4)
    with pytest.raises(AssertionError, match=r"(?s)IndexError.*Line: test_search.py"):
        check(lambda case: case.tracks[0] and answer_by_cuts(case), group=3)


@pytest.mark.slow
def test_check_stops_a_function_that_hangs(monkeypatch):
    monkeypatch.setattr("schneewittchen.fuzz.checking.DEFAULT_TIME_S", 0.1)
    monkeypatch.setattr("schneewittchen.fuzz.investigating._CLUES_EFFORT", 50_000)
    with pytest.raises(AssertionError, match="hang: no end within the time limit"):
        check(lambda _: any(x for x in cycle([0])), group=3)


def test_threads_may_overlap_in_keeping_hypothesis_out_of_the_users_folder():
    from hypothesis.configuration import storage_directory

    def home():
        found = storage_directory(intent_to_write=False)
        return getattr(found, "path", found)

    before, first, second = home(), hypothesis_files_in_cache(), hypothesis_files_in_cache()
    for step in (first.__enter__, second.__enter__, lambda: first.__exit__(None, None, None)):
        (thread := threading.Thread(target=step)).start()
        thread.join()
        assert home() != before
    second.__exit__(None, None, None)
    assert home() == before


@pytest.mark.slow
def test_check_reports_a_recursion_that_is_too_deep_as_steady_and_in_brief(monkeypatch):
    def recursive(case):
        below = children_of(case)

        def visit(mine):
            for child in below[mine]:
                visit(child)

        visit(0)
        return answer_by_cuts(case)

    monkeypatch.setattr("schneewittchen.fuzz.investigating._CLUES_EFFORT", 0)
    monkeypatch.setattr("schneewittchen.fuzz.searching._SIMPLER_BUG_S", 0)
    before = sys.getrecursionlimit()
    sys.setrecursionlimit(300)
    try:
        with pytest.raises(AssertionError, match="Cause: RecursionError") as raised:
            check(recursive, group=1)
        assert sys.getrecursionlimit() == 300
    finally:
        sys.setrecursionlimit(before)
    message = str(raised.value)
    assert "comes and goes" not in message and len(message.splitlines()) < 15
    (saved,) = parse(Path(message.partition("saved as ")[2].split()[0][:-2]).read_text())
    assert 290 < mines(saved) < 310


@pytest.mark.slow
def test_check_takes_an_exit_for_a_crash(monkeypatch):
    monkeypatch.setattr("schneewittchen.fuzz.investigating._CLUES_EFFORT", 0)
    with pytest.raises(AssertionError, match="Cause: SystemExit"):
        check(lambda _: sys.exit(0), group=3, rounds=1)
