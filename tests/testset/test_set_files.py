"""Anybody's set, as `judge` reads it."""

import shlex
import shutil
from pathlib import Path

import pytest

from harness import SAMPLE, reports, run, run_json, write, write_all


def test_a_file_is_held_to_its_group():
    write_all("set", {"test1.in": SAMPLE, "test1.out": "Impossible!\n2\n"})
    assert "group-supply" in run("judge", "set", "true", status=1).stderr


@pytest.mark.slow
def test_answers_may_be_called_ans_and_lie_in_subfolders(tiny_set):
    run("export", tiny_set, "--format", "kattis", "-o", "snow")
    (report,) = reports("snow", "echo Impossible! 2")
    assert (report["score"], [x["file"] for x in report["files"]]) == (10, ["sample", "test5"])


def test_files_of_one_name_in_two_subfolders_are_both_judged(set42):
    for name in ("a", "b"):
        shutil.copytree(set42, f"set/{name}")
    assert [x["file"] for x in reports("set", "echo 42")[0]["files"]] == ["a/test5", "b/test5"]


def test_a_file_that_earns_no_points_is_named(set42):
    for suffix in ("in", "out"):
        shutil.copy(f"set42/test5.{suffix}", f"set42/Test4.{suffix}")
    assert "Test4.in earns no points" in run("judge", set42, "echo 42").stderr


@pytest.mark.slow
def test_the_advice_for_missing_answers_works_as_typed():
    write("my set/test5.in", SAMPLE)
    advice = run("judge", "my set", "true", status=2).stderr.split("`")[1]
    run(*shlex.split(advice)[1:])
    run("judge", "my set", "echo Impossible! 2")


@pytest.mark.slow
def test_a_set_that_changes_during_a_run_changes_no_verdict(set42):
    for number in range(2, 8):
        for suffix in ("in", "out"):
            shutil.copy(f"set42/test5.{suffix}", f"set42/test5-{number}.{suffix}")
    last = str(Path("set42/test5-7.in").absolute())
    write("a.py", f"open({last!r}, 'w').write({SAMPLE!r})\nprint(42 * int(input()))")
    assert run_json("judge", set42, "a.py", "--jobs", 1)["solutions"][0]["score"] == 10
