"""Many edits in one build must do just what each would do alone."""

from pathlib import Path

import pytest

from harness import needs, needs_sandbox, write
from schneewittchen.judge.settings import Settings
from schneewittchen.repair.edit import Edit, Tier
from schneewittchen.repair.patches import patch_of
from schneewittchen.repair.ranking import Ranking, Reach
from schneewittchen.repair.screening import Effect
from schneewittchen.repair.sources import edits_of, sources_of
from schneewittchen.repair.syntax import Line
from schneewittchen.repair.trial_builds import Planner, ask_runner, build_trial
from schneewittchen.repair.trial_runner import compared
from schneewittchen.submissions.named import load_solutions

NATIVE = """\
#include <stdio.h>
#define REPEAT(i, n) for (int i = 0; i < (n); i++)
#define STEP 5
typedef struct Pair { int first, second; } Pair;
int table[STEP + 1];
int main() {
    int count = 3, sum = 0;
    Pair pair = {1, 2};
    REPEAT(i, count) { sum += pair.first; }
    for (int j = 0; j < count; j++)
        if (j > 1) sum += STEP;
        else sum += 100;
    if (count < 0)
        return 1;
    printf("%d\\n", sum + table[0]);
}
"""
NATIVE_EDITS = {
    ("count = 3", "count = 2"): "202",
    ("j > 1", "j >= 1"): "113",
    ("sum += 100", "sum -= 100"): "-192",
    ("{1, 2}", "{2, 1}"): "211",
    ("STEP 5", "STEP 6"): "209",
    ("sum += pair.first", "sum += pair.second"): "211",
}
PYTHON = """\
import sys, threading
from helper import half
def main():
    total = int(sys.stdin.buffer.readline())
    while total < 7:
        total += 1
    if total < 0:
        total = 0
    print(half(total))
threading.Thread(target=main).start()
"""


def built(name, changes, settings):
    """Build the edits that make these changes, and return each with its program."""
    (solution,) = load_solutions([name])
    sources, wanted = sources_of(solution), {}
    for source in sources:
        for edit in edits_of(source):
            result = patch_of(solution, edit).solution.files[source.path].decode()
            for old, new in changes:
                if old in source.text and result == source.text.replace(old, new):
                    wanted[old, new] = edit
    assert set(wanted) == set(changes)
    programs = []
    for number, plan in enumerate(Planner(sources).plans(list(wanted.values()))):
        programs.append(build_trial(solution, settings, plan, Path(f"build{number}").absolute()))
    return wanted, programs


def prints(programs, edit, answer):
    (program,) = [program for program in programs if edit in program.choices]
    test = {"text": "1\n", "answers": [answer], "limit_s": 0.2, "wrong": [0]}
    request = {"tests": [test], "gates": 1, "most_broken": 0, "batch_s": 60}
    (counts,) = ask_runner(program, {**request, "edits": [program.choices[edit]]})
    return Effect(*counts).mends_all


def reached_lines(program, answer):
    test = {"text": "1\n", "answers": [answer], "limit_s": 10}
    ((wrong, _, trace),) = ask_runner(program, {"tests": [test], "traces": True})
    assert wrong == []
    return {program.places[name] for name in trace if name in program.places}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "language", "compiler"),
    [("a.c", "c", "gcc"), ("a.cpp", "cpp", "g++"), ("a.cpp", "cpp", "clang++")],
)
def test_each_edit_of_a_build_runs_alone(name, language, compiler):
    needs(compiler)
    write(name, NATIVE)
    settings = Settings(compilers={language: [compiler]})
    edits, programs = built(name, NATIVE_EDITS, settings)
    assert len(programs) == 2
    for change, answer in NATIVE_EDITS.items():
        assert prints(programs, edits[change], answer), change
    assert not prints(programs, edits["j > 1", "j >= 1"], "208")
    lines = {line.number for line in reached_lines(programs[0], "208")}
    assert {11, 12, 13, 15} <= lines and 14 not in lines


@pytest.mark.slow
@pytest.mark.parametrize("compiler", ["g++", "clang++"])
def test_edits_that_do_not_compile_are_left_out_and_the_others_stay(compiler):
    needs(compiler)
    program = "int main() {\n const int a = 1; int b = 2;\n" + " b = b + a;\n" * 25 + "}\n"
    (solution,) = load_solutions([str(write("a.cpp", program))])
    (source,) = sources_of(solution)
    edits = [edit for edit in edits_of(source) if edit.splices[0].text == "a"]
    assigning = [edit for edit in edits if source.text[edit.splices[0].span.end :][:2] == " ="]
    plan = next(Planner([source]).plans(edits))
    settings = Settings(compilers={"cpp": [compiler]})
    built_program = build_trial(solution, settings, plan, Path("build").absolute())
    assert len(assigning) == 25 < len(edits)
    assert set(built_program.choices) == set(edits) - set(assigning)


@pytest.mark.parametrize("sandbox", [False, pytest.param(True, marks=pytest.mark.slow)])
def test_python_is_edited_in_any_module_and_a_hang_is_ended(sandbox):
    if sandbox:
        needs_sandbox()
    write("helper.py", "def half(number):\n    return number // 2\n")
    write("a.py", PYTHON)
    changes = [("total < 7", "total <= 7"), ("// 2", "* 2"), ("total += 1", "total -= 1")]
    edits, programs = built("a.py", changes, Settings(sandbox=sandbox))
    assert prints(programs, edits[changes[0]], "4")
    assert prints(programs, edits[changes[1]], "14")
    assert not prints(programs, edits[changes[2]], "3")
    lines = reached_lines(programs[0], "3")
    assert {Line("a.py", 6), Line("helper.py", 2)} <= lines and Line("a.py", 8) not in lines


@pytest.mark.parametrize(
    ("before", "after", "effect"),
    [
        ([0, 1], [1, 2], Effect(mended=1, failing=2, broken=1, passing=3)),
        ([0], None, Effect(mended=0, failing=1, broken=4, passing=4)),
        (None, [], Effect(mended=1, failing=1)),
        (None, [3], Effect(mended=0, failing=1)),
    ],
)
def test_a_crash_breaks_every_case_but_counts_as_one_failure(before, after, effect):
    assert compared(before, after, 5) == effect


def test_only_lines_that_stand_out_are_named_and_at_most_three():
    def named(effects, reach=(), failing_at=None):
        by_edit = {Edit(Line("a", line), Tier.SLIP, ()): effect for line, effect in effects}
        ranking = Ranking(by_edit, {Line("a", line): counts for line, counts in reach})
        return [suspect.line.number for suspect in ranking.suspects(None, failing_at)]

    weak, harmful = Effect(2, 40, 0, 300), Effect(40, 40, 60, 300)
    everywhere, telling, chance = Reach(25, 25, 25, 25), Reach(25, 25, 2, 25), Reach(1, 1, 0, 25)
    assert named([(1, weak), (2, harmful)], [(3, everywhere), (4, chance)]) == []
    good, better = Effect(30, 40, 1, 300), Effect(39, 40, 0, 300)
    assert named([(1, good), (2, better)], [(3, everywhere), (4, telling)]) == [2, 1, 4]
    assert named([(1, good), (2, better)], [(4, telling)], Line("a", 9)) == [2, 1, 9]
