"""Whole repairs. The programs solve only cases of one mine, which keeps their edits few."""

import subprocess
from dataclasses import replace
from pathlib import Path

import pytest

from harness import needs, run, run_json, write
from schneewittchen.gen.space import Space
from schneewittchen.judge.settings import Settings
from schneewittchen.problem.groups import FULL
from schneewittchen.repair import repairing, searches
from schneewittchen.repair.clock import Clock
from schneewittchen.repair.edit import Tier
from schneewittchen.repair.sources import edits_of
from schneewittchen.report.repair import repair_fields, show_repair
from schneewittchen.submissions.named import load_solutions

RIGHT = """\
#include <stdio.h>
int main(void) {
    int cases, minerals, stock[5];
    scanf("%d", &cases);
    while (cases--) {
        long long cost = 0, demand, supply, price;
        int lacking = 0;
        scanf("%*d %d %*d", &minerals);
        for (int j = 0; j < minerals; j++) scanf("%d", &stock[j]);
        for (int j = 0; j < minerals; j++) {
            scanf("%lld %lld %lld", &demand, &supply, &price);
            if (demand > stock[j] + supply) lacking = 1;
            if (demand > stock[j]) cost += (demand - stock[j]) * price;
        }
        if (lacking) puts("Impossible!");
        else printf("%lld\\n", cost);
    }
}
"""
WRONG = RIGHT.replace("demand > stock[j] + supply", "demand >= stock[j] + supply")


@pytest.fixture
def repaired(monkeypatch):
    """Repair a C program in this process, with only the slips of some lines and a short proof."""
    needs("gcc")
    monkeypatch.setattr(searches, "_ENOUGH_PROOF_CASES", 300)
    monkeypatch.setattr(searches, "_SEARCH_S", 0.5)

    def repair(program, *, lines=(12,), checks=False, show=lambda _seconds, _activity: None):
        def slips_of(source):
            edits = edits_of(source)
            return [edit for edit in edits if edit.tier == Tier.SLIP and edit.line.number in lines]

        monkeypatch.setattr(repairing, "edits_of", slips_of)
        (solution,) = load_solutions([str(write("a.c", program))])
        space = Space(FULL._replace(max_mines=1))
        options = searches.RepairOptions(space, Settings(), 1, Path("corpus"), checks=checks)
        return repairing.repair(solution, options, Clock(600, show), jobs=1)

    return repair


@pytest.mark.slow
def test_the_command_goes_from_the_failure_to_a_patch_that_applies():
    needs("gcc", "patch")
    write("mine.c", WRONG)
    options = "--max-mines", 1, "--seed", 1, "--jobs", 1, "-o", "fix.patch"
    (report,) = run_json("repair", "mine.c", *options, status=1)["solutions"]
    assert (report["lines"][0]["file"], report["lines"][0]["line"]) == ("mine.c", 12)
    assert report["proof"]["groups"] == [1, 2, 3, 4, 5] and report["proof"]["checked_cases"] > 0
    assert report["proof"]["cases"] >= searches.LEAST_PROOF_CASES
    assert Path(report["finding"]["file"]).exists()
    assert Path("mine.c").read_text() == WRONG and Path("fix.patch").read_text() == report["patch"]
    subprocess.run(["patch", "mine.c", "fix.patch"], check=True)
    assert Path("mine.c").read_text() == RIGHT


@pytest.mark.slow
def test_an_edit_that_mends_one_of_two_bugs_is_no_patch(repaired, capsys):
    result = repaired(WRONG.replace("cost += (demand", "cost = (demand"), lines=(12, 13))
    assert result.patch is None and repair_fields(result, None)["patch"] is None
    effect = result.partial_fix.effect
    assert 0 < effect.mended < effect.failing and effect.broken == 0
    assert result.suspects[0].line.number in (12, 13)
    show_repair(result)
    assert "helps, but is not enough" in capsys.readouterr().out


@pytest.mark.slow
def test_an_edit_that_fits_all_tests_is_no_patch_if_the_proof_refutes_it(repaired):
    """The second bug is one that only the checked build sees, so no trial can tell of it."""
    overflow = "int lacking = 0; volatile int unused = cases + 2147483640;"
    result = repaired(WRONG.replace("int lacking = 0;", overflow), checks=True)
    assert result.patch is None and result.proof is None
    assert result.partial_fix.patch.solution.files["a.c"].count(b">=") == 0
    assert result.partial_fix.effect.mended < result.partial_fix.effect.failing


@pytest.mark.slow
def test_a_bug_that_only_the_checked_build_shows_is_mended_too(repaired, capsys):
    line = "int lacking = 0; volatile int unused = cases + 2147483640;"
    result = repaired(RIGHT.replace("int lacking = 0;", line), checks=True, lines=[7])
    assert result.finding.way.is_undefined and result.patch.line.number == 7
    assert result.suspects[0].is_where_it_fails
    show_repair(result)
    assert "No case had more than 1 mine." in " ".join(capsys.readouterr().out.split())


@pytest.mark.slow
def test_a_right_program_gets_no_line(repaired, capsys):
    result = repaired(RIGHT)
    assert (result.finding, result.patch, result.suspects) == (None, None, [])
    show_repair(result)
    assert "a.c passed" in capsys.readouterr().out
    show_repair(replace(result, is_search_short=True))
    shown = capsys.readouterr().out
    assert "too few" in shown and "nothing to repair" not in shown


@pytest.mark.slow
def test_an_interrupt_during_the_proof_keeps_the_line_and_shows_no_patch(repaired, capsys):
    def interrupt(_seconds, activity):
        if activity.startswith("testing a change"):
            raise KeyboardInterrupt

    result = repaired(WRONG, show=interrupt)
    assert result.is_interrupted and result.patch is None
    show_repair(result)
    shown = capsys.readouterr().out
    assert "its proof did not end" in shown
    assert "line 12: " in shown and "interrupted" in shown and "\n+" not in shown


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["Main.java"], "is written in Java"),
        (["main.rs"], "is written in Rust"),
        (["true"], "is an executable or a command line"),
        (["a.py", "-o", "a.py", "--force"], "own source"),
        (["a.py", "-o", "main.rs"], "--force"),
        (["a.py", "-o", "missing/fix.patch"], "no folder"),
    ],
)
def test_what_cannot_be_done_is_refused_before_any_work(words, message):
    write("Main.java", "class Main { public static void main(String[] words) {} }")
    write("main.rs", "fn main() {}")
    write("a.py", "print(1)\n")
    assert message in run("repair", *words, status=2).stderr
    assert Path("a.py").read_text() == "print(1)\n" and not Path("corpus").exists()
