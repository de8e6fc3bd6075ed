"""A setter's folder as release 1.3.0 left it: a recipe, its found case, its set and an export."""

import json
import shutil
from pathlib import Path

import pytest

from harness import contents, run, run_json, scores, write

pytestmark = pytest.mark.slow

STORED = Path(__file__).with_name("1.3.0")
EXPORT = "export", "set", "--format", "kattis", "-o", "snow"


@pytest.fixture(autouse=True)
def stored(own_folder):
    shutil.copytree(STORED, ".", dirs_exist_ok=True)


def test_its_set_is_audited_and_judged():
    assert run_json("audit", "set")["sound"]
    assert scores("set", "solutions/model.py") == {"model.py": 27}


def test_its_recipe_builds_with_all_that_it_gave_and_check_names_the_version():
    words = "build", "set", "--recipe", "recipe.toml"
    assert "from version 1.3.0" in run(*words, "--check", status=1, rough=True).stdout
    old = json.loads(Path("set/manifest.json").read_text())["recipe"]
    run(*words, "--seed", 14, rough=True, status=None)
    new = json.loads(Path("set/manifest.json").read_text())["recipe"]
    assert (new["uuid"], new["solutions"]) == (old["uuid"], old["solutions"])
    assert new["parts"]["hidden3"] == old["parts"]["hidden3"]
    assert contents("set")["hidden3.in"] == contents(STORED / "set")["hidden3.in"]
    assert contents("set.aside/1") == {"manifest.json": (STORED / "set/manifest.json").read_bytes()}


def test_the_recipe_of_its_set_gives_the_same_tests():
    run("recipe", "set", "-o", "again.toml")
    run("build", "copy", "--recipe", "again.toml", rough=True)
    tests = {name: data for name, data in contents("set").items() if name != "manifest.json"}
    assert tests.items() <= contents("copy").items()


def test_its_unedited_export_is_replaced_with_the_same_problem():
    write("snow/.DS_Store", "litter")
    run(*EXPORT, "--memory-limit", 1024)
    run(*EXPORT[:-1], "new/snow", "--memory-limit", 1024)
    assert contents("snow") == contents("new/snow") | {".DS_Store": b"litter"}
    assert {"accepted/model.py", "wrong_answer/wrong.py"} <= set(contents("snow/submissions"))
    (uuid,) = [line for line in (STORED / "snow/problem.yaml").open() if line.startswith("uuid")]
    assert uuid in Path("snow/problem.yaml").read_text() and not Path("snow.aside").exists()


def test_its_edited_export_is_moved_aside_only_by_force():
    write("snow/data/secret/mine.in", "mine")
    write("snow/notes.txt", "notes")
    run(*EXPORT, status=2)
    run(*EXPORT, "--force")
    assert contents("snow.aside/1")["data/secret/mine.in"] == b"mine"
    assert Path("snow/notes.txt").exists() and not Path("snow/data/secret/mine.in").exists()


def test_its_handout_with_an_own_statement_is_known_as_an_export():
    for name in ("statement.pdf", "public/sample.in", "public/user_test.in"):
        write(f"handout/{name}", "mine")
    words = "export", "set", "--format", "handout", "-o", "handout"
    assert "--force" in run(*words, status=2).stderr
    run(*words, "--force")
    assert set(contents("handout.aside/1").values()) == {b"mine"}
