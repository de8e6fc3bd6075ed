"""A time near the limit is measured again, and marked if the score still hangs on it."""

from types import SimpleNamespace

import pytest

from harness import reports, write
from schneewittchen.judge import fairness, judging, near_limit
from schneewittchen.judge.built_program import limits_for
from schneewittchen.judge.fairness import run_fairly
from schneewittchen.judge.run_result import Result, Verdict
from schneewittchen.judge.settings import Settings
from schneewittchen.problem.parts import part_of
from schneewittchen.submissions.solution import Solution

OK, SLOW, WRONG = Verdict.ACCEPTED, Verdict.TIME_LIMIT, Verdict.WRONG_ANSWER


@pytest.mark.parametrize(
    ("runs", "verdict", "time_s", "is_close_call"),
    [
        ([(OK, 0.5)], OK, 0.5, False),
        ([(SLOW, 1.2)], SLOW, 1.2, False),
        ([(WRONG, 0.95)], WRONG, 0.95, False),
        ([(WRONG, 1.1)], SLOW, 1.1, False),
        ([(OK, 1.1), (OK, 0.85)], OK, 0.85, False),
        ([(OK, 0.95), (OK, 0.85)], OK, 0.85, False),
        ([(OK, 0.93), (OK, 0.95)], OK, 0.93, True),
        ([(OK, 1.1), (SLOW, 1.5), (OK, 0.97)], OK, 0.97, True),
        ([(OK, 1.1), (OK, 1.04), (OK, 1.06), (OK, 1.05)], SLOW, 1.04, True),
        ([(OK, 0.95), (WRONG, 0.1), (OK, 1.2), (OK, 1.1)], OK, 0.95, True),
    ],
)
def test_the_best_time_counts_and_only_a_near_one_costs_further_runs(
    monkeypatch, runs, verdict, time_s, is_close_call
):
    were_alone = []

    def scripted(*_, overtime, alone=False):
        were_alone.append(alone)
        ending, spent_s = runs[len(were_alone) - 1]
        return Result(verdict=ending, time_s=spent_s)

    monkeypatch.setattr(near_limit, "try_solution", scripted)
    timed = near_limit.timed_fairly(Solution(name="a"), Settings(time_s=1), "", [])
    assert (timed.result.verdict, timed.result.time_s) == (verdict, time_s)
    assert timed.is_close_call == is_close_call
    assert were_alone == [False] + [True] * (len(runs) - 1)


def test_a_close_call_decides_nothing_in_the_sample_or_in_a_part_that_is_lost_anyway():
    verdicts = {"sample": OK, "test4": OK, "test4-2": WRONG, "test5": SLOW, "test5-2": OK}
    tests, files = [], []
    for name, verdict in verdicts.items():
        part = part_of(name)
        tests.append(judging.Test(name=name, path="", part=part, answers=[], digest="", text=str))
        files.append(
            judging.FileResult(name, Result(verdict=verdict), is_close_call=verdict != WRONG)
        )
    deciding = judging._deciding_close_calls(tests, files)
    assert [result.file for result in deciding] == ["test5", "test5-2"]


@pytest.mark.slow
def test_a_program_just_over_the_limit_is_marked_with_its_times(set42):
    burn = "import os, time\nwhile time.process_time() < {}: pass\nos.write(1, b'42'), os._exit(0)"
    sources = [write(f"{time_s}.py", burn.format(time_s)) for time_s in (0, 0.41, 9)]
    quick, near, slow = reports(set42, *sources, "--time-limit", 0.4, "--jobs", 1, status=1)
    assert [report["score"] for report in (quick, near, slow)] == [10, 0, 0]
    assert [report["review"] for report in (quick, near, slow)] == [False, True, False]
    assert [len(report["files"][0]["times_s"]) for report in (quick, near, slow)] == [1, 4, 1]
    assert "near the limit of 0.4 s" in near["notes"][0] and "test5 took 0.4" in near["notes"][0]


@pytest.mark.parametrize(
    ("waited_s", "is_crowded", "stops_s"),
    [(0.1, False, [1.2]), (1.3, False, [1.2, 2]), (0, True, [1.2, 2])],
)
def test_a_run_that_was_stopped_on_a_crowded_machine_is_repeated(
    monkeypatch, waited_s, is_crowded, stops_s
):
    monkeypatch.setattr(fairness, "_is_crowded", lambda: is_crowded)
    limits_seen = []

    def stopped(limits):
        limits_seen.append(limits.time_s)
        return SimpleNamespace(exceeded="time", status=-9, cpu_s=1.2, waited_s=waited_s)

    limits = limits_for(Solution(name="a"), Settings(time_s=1))
    run_fairly(stopped, limits, "0" * 16, overtime=True)
    assert limits_seen == stops_s
