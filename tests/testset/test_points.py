"""A stored set is used as it was built: with its own points, and whatever its line ends are now."""

import json
from pathlib import Path

import pytest
import yaml

from harness import SAMPLE_ANSWERS, contents, run, run_json, write
from schneewittchen.corpora.shipped import SOLUTIONS

pytestmark = pytest.mark.slow

RIGHT = SOLUTIONS / "right/cuts.py"


def set_points(folder, **points):
    path = Path(folder, "manifest.json")
    fields = json.loads(path.read_text())
    fields["points"] = {x: y for x, y in (fields["points"] | points).items() if y is not None}
    path.write_text(json.dumps(fields))


def test_judge_audit_and_export_take_the_points_from_the_manifest(own_set):
    set_points(own_set, test3=27)
    judged = run_json("judge", own_set, RIGHT)
    assert (judged["max_score"], judged["solutions"][0]["score"]) == (107, 107)
    rows = [line.split() for line in run("audit", own_set).stdout.splitlines()]
    assert ["test3", "3", "27"] in [row[:3] for row in rows]
    run("export", own_set, "--format", "kattis", "-o", "snow")
    assert yaml.safe_load(Path("snow/data/testdata.yaml").read_text())["range"] == "0 107"
    assert "3 & 27 + 5 &" in Path("snow/problem_statement/problem.en.tex").read_text()


def test_a_part_that_the_task_no_longer_has_keeps_its_points(own_set):
    for path in own_set.glob("*[2-5].*"):
        path.unlink()
    for suffix in ("in", "out"):
        (own_set / f"test1.{suffix}").rename(own_set / f"hidden1.{suffix}")
    set_points(own_set, hidden1=4)
    assert run_json("judge", own_set, RIGHT)["solutions"][0]["points"] == {"hidden1": 4}


@pytest.mark.parametrize(
    ("points", "cause"),
    [
        ({"test3": -1}, "the points of test3"),
        ({"test3": "20"}, "must be a whole number"),
        ({"test3": None}, "lists files of 'test3', but not its points"),
        ({"tset3": 20}, "'tset3', which is no scored part"),
    ],
)
def test_points_that_make_no_sense_are_refused(own_set, points, cause):
    set_points(own_set, **points)
    assert cause in run("judge", own_set, "true", "--time-limit", 1, status=2).stderr


def test_a_set_checked_out_with_crlf_exports_as_before(own_set, small_set):
    for path in own_set.iterdir():
        write(path, path.read_bytes().replace(b"\n", b"\r\n"))
    said = run("audit", own_set, status=1).stdout
    assert "validate --fix" in said and "hash" not in said
    run("export", own_set, "--format", "cms", "-o", "snow")
    assert Path("snow/output/output0.txt").read_bytes() == SAMPLE_ANSWERS.encode()
    assert contents("snow/att")["test3.in"] == (small_set / "test3.in").read_bytes()

    said = run("judge", "snow", "true", status=1).stderr
    assert "Left out 4 hidden tests in snow/input" in said
