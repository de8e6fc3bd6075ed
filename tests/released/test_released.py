"""What release 1.0.0 wrote still opens. To keep the set small, it was built for group 3 alone."""

import json
import shutil
from pathlib import Path

import pytest

from harness import contents, run, run_json, scores
from schneewittchen.corpora.shipped import SOLUTIONS

pytestmark = pytest.mark.slow

STORED = Path(__file__).parent / "1.0.0"


@pytest.fixture(autouse=True)
def stored(own_folder):
    shutil.copytree(STORED, "old")


def test_its_set_is_audited_judged_and_exported_unchanged():
    assert run_json("audit", "old/set")["sound"]
    assert scores("old/set", SOLUTIONS / "right/cuts.py") == {"cuts.py": 25}
    run("export", "old/set", "--format", "cms", "-o", "snow")
    assert "time_limit: 10" in Path("snow/task.yaml").read_text()
    assert contents("old") == contents(STORED)


def test_its_manifest_still_guards_the_files():
    shutil.copy("old/set/test3.in", "old/set/hidden3.in")
    shutil.copy("old/set/test3.out", "old/set/hidden3.out")
    faults = run_json("audit", "old/set", status=1)["faults"]
    assert {fault["kind"] for fault in faults} == {"manifest"}


def test_a_build_replaces_its_set_and_folds_in_its_finding():
    run("build", "old/set", "--seed", 1, "--time-limit", 1, "--corpus", "old/findings")
    assert json.loads(Path("old/set/manifest.json").read_text())["options"]["findings"] == 1
    (finding,) = Path("old/findings").glob("*.in")
    assert finding.read_text().removeprefix("1\n") in Path("old/set/test1.in").read_text()
