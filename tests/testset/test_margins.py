"""The range of time limits that a build reports."""

import pytest

from harness import run, write
from schneewittchen.judge.judging import FileResult, Report
from schneewittchen.judge.run_result import Result, Verdict
from schneewittchen.problem.parts import part_of
from schneewittchen.report.trial_report import show_trial
from schneewittchen.submissions.solution import Solution
from schneewittchen.testset.expected import Expected
from schneewittchen.testset.recipe import Recipe
from schneewittchen.testset.trial import Tried


def result(stem, time_s, limit_s):
    """A time of None stands for a wrong answer."""
    if time_s is None:
        return FileResult(stem, Result(verdict=Verdict.WRONG_ANSWER), 1, "0", "1")
    verdict = Verdict.ACCEPTED if time_s <= limit_s else Verdict.TIME_LIMIT
    return FileResult(stem, Result(verdict=verdict, time_s=min(time_s, limit_s)))


def tried(name, earns, **times):
    solution = Solution(name=name)
    slow = [stem for stem, time_s in times.items() if time_s and time_s > 1]
    return Tried(
        solution=solution,
        expected=Expected(solution, earns),
        report=Report(solution=solution, obstacle=None, files=[], points={}, notes=[]),
        results={part_of(stem): [result(stem, time_s, 1)] for stem, time_s in times.items()},
        with_more_time={stem: result(stem, times[stem], 2) for stem in slow},
    )


@pytest.mark.parametrize(
    ("model_s", "slow_s", "said", "warnings"),
    [
        (0.4, 9, "from 0.40 s (model on test4) to 2 s or more (slow on test4) separates", 0),
        (0.6, 9, "the margin of model is under 2", 1),
        (0.4, 1.5, "slow needs only 1.5 times the limit on test4", 1),
        (1.2, 1.9, "from 1.20 s (model on test4) to 1.90 s", 2),
        (0.4, 0.3, "No time limit separates the solutions", 0),
        (0.4, None, "The time limit must cover model, which needs 0.40 s on test4.", 0),
        (9, 9, "must cover model, which needs over 2 s on test4", 0),
    ],
)
def test_the_range_and_its_warnings(capsys, model_s, slow_s, said, warnings):
    model = tried("model", (3, 4), test3=0.1, test4=model_s)
    slow = tried("slow", (3,), test3=0.2, test4=slow_s)
    show_trial([model, slow], Recipe(time_limit=1), with_range=True)
    shown = capsys.readouterr().out
    assert said in shown and shown.count("Warning") == warnings


@pytest.mark.slow
def test_a_solution_that_times_out_is_run_again_with_more_time():
    write("slow.py", "is_own = input() == '1'\nwhile is_own: pass\nprint('Impossible!\\n2')")
    write("own.in", "1\n1 1\n-1 0\n0 0 0\n")
    write("quick.py", "print(0)")
    recipe = "time_limit = 0.5\nfiles = 0\nparts.test1.cases = ['own.in']\n"
    recipe += "solutions = {'slow.py' = [], 'quick.py' = [1]}"
    shown = run("build", "set", "--recipe", write("a.toml", recipe)).stdout
    assert "to 1 s or more (slow.py on test1) separates" in shown
    said = run("export", "set", "--format", "icpc", "-o", "snow", "--time-limit", 5).stderr
    assert "slow.py out of the package: it broke a limit that this package raises" in said


def test_a_solution_that_is_wrong_and_not_slow_sets_no_bound(capsys):
    solutions = [tried("model", (3, 4), test3=0.3), tried("wrong", (), test3=0.1, test4=None)]
    show_trial(solutions, Recipe(time_limit=1), with_range=True)
    assert "The time limit must cover model" in capsys.readouterr().out
