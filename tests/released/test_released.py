"""What each release wrote still opens. To keep the sets small, they are for group 3 alone."""

import json
import shutil
from pathlib import Path

import pytest

from harness import contents, run, run_json, scores, write
from schneewittchen.corpora.shipped import SOLUTIONS
from schneewittchen.fuzz.corpus import replay_of
from schneewittchen.gen.space import Space
from schneewittchen.problem.groups import FULL
from schneewittchen.validate import parse

pytestmark = pytest.mark.slow

TIME_LIMITS = {"1.0.0": 10.0, "1.1.0": 2.0, "1.2.0": 1.0}


@pytest.fixture(autouse=True, params=TIME_LIMITS)
def stored(own_folder, request):
    shutil.copytree(Path(__file__).parent / request.param, "old")
    return Path(__file__).parent / request.param


def test_its_set_is_audited_judged_and_exported_unchanged(stored):
    assert run_json("audit", "old/set")["sound"]
    assert scores("old/set", SOLUTIONS / "right/cuts.py") == {"cuts.py": 25}
    run("export", "old/set", "--format", "cms", "-o", "snow")
    assert f"time_limit: {TIME_LIMITS[stored.name]}" in Path("snow/task.yaml").read_text()
    assert contents("old") == contents(stored)


def test_its_manifest_still_guards_the_files():
    shutil.copy("old/set/test3.in", "old/set/hidden3.in")
    shutil.copy("old/set/test3.out", "old/set/hidden3.out")
    faults = run_json("audit", "old/set", status=1)["faults"]
    assert {fault["kind"] for fault in faults} == {"manifest"}


def test_a_build_replaces_its_set_and_folds_in_its_finding():
    run("build", "old/set", "--seed", 1, "--time-limit", 1, "--corpus", "old/findings", rough=True)
    assert json.loads(Path("old/set/manifest.json").read_text())["options"]["findings"] == 1
    (finding,) = Path("old/findings").glob("*.in")
    assert finding.read_text().removeprefix("1\n") in Path("old/set/test1.in").read_text()


def test_its_finding_is_replayed(stored):
    (finding,) = Path("old/findings").glob("*.in")
    assert replay_of(Space(FULL), Path("old/findings")).own_files == [parse(finding.read_text())]


def test_its_recipe_keeps_its_files_and_its_identity(stored):
    done = run("recipe", "old/set")
    assert "cannot generate the files of test3 and hidden3 again" in done.stderr
    run("build", "new", "--recipe", write("recipe.toml", done.stdout))
    tests = {x: y for x, y in contents("old/set").items() if x != "manifest.json"}
    assert tests.items() <= contents("new").items()
    for name in ("old/set", "new"):
        run("export", name, "--format", "kattis", "-o", f"{name[0]}/snow")
    assert contents("o") == contents("n")
