from pathlib import Path

import pytest

from harness import run, run_json, write
from schneewittchen.corpora.shipped import SOLUTIONS
from schneewittchen.fuzz.slowest import Climb
from schneewittchen.gen.space import Space
from schneewittchen.judge.run_result import Result, Verdict
from schneewittchen.problem.case import dangerous_mines
from schneewittchen.problem.groups import GROUPS, fits
from schneewittchen.validate import parse

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("group", GROUPS, ids=lambda group: group.name)
def test_the_climb_stays_in_its_group_and_keeps_the_slowest_case(group):
    seen = []

    def cost(case):
        return sum(case.thresholds[mine] % 1000 for mine in dangerous_mines(case))

    def runner(cases, _answers, _limit):
        seen.append(cases[0])
        return Result(verdict=Verdict.ACCEPTED, time_s=sum(map(cost, cases)))

    climb = Climb(runner, Space(group), 1, 10**9)
    climb.run(0.1, lambda _: None)
    assert all(fits(group, case) for case in seen)
    assert cost(climb.slowest[0].case) == max(map(cost, seen))


def test_a_quick_solution_keeps_the_limit_and_its_file_is_saved():
    shown = run(
        "slowest", SOLUTIONS / "right/cuts.py", "--time", 0.3, "--group", 3, "-o", "a.in"
    ).stdout
    assert "keeps the limit" in shown
    assert len(parse(Path("a.in").read_text(), group=3, lenient=False)) == 30
    assert "--force" in run("slowest", "true", "-o", "a.in", status=2).stderr


def test_a_solution_that_hangs_on_some_case_does_not():
    write("a.py", "input()\nwhile input().split()[0] == '1000':\n    while True: pass")
    found = run_json("slowest", "a.py", "--time-limit", 0.3, status=1)
    assert (found["within_limit"], found["verdict"]) == (False, "time-limit")
    assert len(parse(Path(found["file"]).read_text())[0].thresholds) == 1000


def test_a_case_that_passes_the_limit_alone_still_gets_its_time():
    busy = "while time.process_time() < 0.5: pass"
    write("a.py", f"import time\ninput()\nif input().split()[0] == '1000':\n    {busy}")
    shown = run("slowest", "a.py", "--time-limit", 0.3, status=1).stdout
    assert 9 < float(shown.partition("a.py: about ")[2].split()[0]) < 17
