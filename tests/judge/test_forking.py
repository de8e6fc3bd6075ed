"""A forked run ends as a fresh one would, and is not used where it might not."""

import sys
from dataclasses import replace

import pytest

from harness import write
from schneewittchen.fuzz.searching import Search, SearchOptions
from schneewittchen.fuzz.subjects import ProgramSubject
from schneewittchen.fuzz.tasks import Draw
from schneewittchen.gen.space import Space
from schneewittchen.judge.built_program import slow_imports_of
from schneewittchen.judge.failure import TRIVIAL_CASE
from schneewittchen.judge.run_result import try_solution
from schneewittchen.judge.settings import Settings
from schneewittchen.problem.groups import FULL
from schneewittchen.submissions.named import load_solutions
from schneewittchen.workers.starting import open_pool

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks"),
]

FORKED = Settings(forks=True, time_s=2, memory_mib=200)
IS_FORKED = "import psutil\nprint(int('schneewittchen.judge.warden' in psutil.Process().cmdline()))"


def solution(code):
    return load_solutions([str(write("a.py", f"import numpy, os, sys\n{code}\n"))])[0]


def ran(code, settings=FORKED):
    return try_solution(solution(code), settings, "7 8\n", ["7"])


def test_a_forked_run_sees_and_leaves_what_a_fresh_one_does():
    code = """import atexit, tempfile, threading, time
def room():
    try: return room() + 1
    except RecursionError: return 0
print(input(), __name__, len(sys.argv), os.listdir(), tempfile.gettempdir() == os.getcwd())
print(hasattr(numpy, "mark"), abs(room() - 997) < 4)
numpy.mark = open("left", "w")
atexit.register(print, "bye")
threading.Thread(target=lambda: (time.sleep(0.05), print("late"))).start()
"""
    fresh = ran(code, replace(FORKED, forks=False)).tokens
    assert ran(code).tokens == ran(code).tokens == fresh and fresh[-3:] == ["True", "late", "bye"]
    assert ran(IS_FORKED).tokens == ["1"]
    assert len({ran("import numpy.random as r; print(r.rand())").tokens[0] for _ in "ab"}) == 2


@pytest.mark.parametrize(
    ("code", "verdict"),
    [
        ("out = open(1, 'w'); out.write('7')", "accepted"),
        ("print(7); sys.exit(3)", "run-time-error"),
        ("while True: pass", "time-limit"),
        ("big = b'x' * (300 << 20); sum(big)", "memory-limit"),
        ("while True: print('x' * 9999)", "output-limit"),
    ],
)
def test_a_forked_run_is_held_to_the_limits(code, verdict):
    time_s = 0.7 if verdict == "time-limit" else 5
    assert ran(code, replace(FORKED, time_s=time_s)).verdict == verdict


def test_a_crash_names_its_line_and_the_imports_are_charged():
    result = ran("[][0]")
    assert (result.kind, result.location.line) == ("IndexError", 2)
    assert "forking" not in result.stderr and result.time_s > 0.03


def test_nothing_is_forked_where_that_is_not_safe():
    assert slow_imports_of(solution("from scipy.optimize import linprog"), FORKED) == [
        "numpy",
        "scipy.optimize.linprog",
    ]
    assert not slow_imports_of(solution(""), replace(FORKED, sandbox=True))
    assert not slow_imports_of(solution("os.environ['OMP_NUM_THREADS'] = '1'"), FORKED)
    assert ran(f"if False: import numpy.nothing\n{IS_FORKED}").tokens == ["0"]
    hiding = solution(IS_FORKED)
    hiding = replace(hiding, files={**hiding.files, "pickle.py": b"from _pickle import *"})
    assert try_solution(hiding, FORKED, "", ["0"]).tokens == ["0"]


def test_a_failure_of_forked_runs_alone_is_no_finding():
    with open_pool(1) as pool:
        subject = ProgramSubject(solution(IS_FORKED), Settings(), pool, checks=False, forks=True)
        subject.prepare(1)
        search = Search(subject, SearchOptions(Space(FULL), 5))
        search.run([Draw([TRIVIAL_CASE], Space(FULL))])
        search.shrink([TRIVIAL_CASE])
    assert search.findings() == [] and not search.coverage.tally(FULL).has_failed
