"""A program that reads the JSON or the grade book of an old release finds the same fields now."""

import json
import shutil
from pathlib import Path

import pytest

from harness import run, run_json, write
from schneewittchen.corpora.shipped import SOLUTIONS

pytestmark = pytest.mark.slow

CALLS = {
    "validate": "set bad.in",
    "audit": "set",
    "judge": "set wrong.py",
    "fuzz": "wrong.py --group 4 --seed 1 --corpus findings --time 0.1",
    "slowest": "wrong.py --group 3 --time 0.1 --seed 1 -o slow.in",
    "hack": "findings wrong.py",
}
OPEN_TABLES = ("extremes",)
"""Their keys are data, and may come and go."""
MAY_EMPTY = ("survivors", "warnings")
"""What these lists hold depends on the catalogue or the compiler."""
MAY_BE_NULL = (".near_miss", ".near_miss_change", ".boundary")
"""These clues were always optional, and are now left out where they tell nothing."""
STABLE = {
    "verdict",
    "way",
    "score",
    "status",
    "expected",
    "actual",
    "rule",
    "valid",
    "sound",
    "hint",
}


@pytest.fixture(autouse=True, params=["1.2.0", "1.3.0"])
def stored(own_folder, request):
    shutil.copytree(Path(__file__).with_name(request.param), ".", dirs_exist_ok=True)
    shutil.copy(SOLUTIONS / "wrong/each_mineral_alone.py", "wrong.py")
    write("bad.in", "1\n1 1\n-1 +0\n0 0 0\n")


def differences(old, new, path=""):
    if isinstance(old, dict) and not path.endswith(OPEN_TABLES):
        for key, value in old.items():
            yield from differences(value, new.get(key, ...), f"{path}.{key}")
    elif path.rpartition(".")[2] in STABLE:
        yield from [path] if old != new else []
    elif isinstance(old, list) and isinstance(new, list):
        if old and not new and not path.endswith(MAY_EMPTY):
            yield path
        for pair in zip(old, new, strict=False):
            yield from differences(*pair, path)
    elif new is None and path.endswith(MAY_BE_NULL):
        return
    elif type(old) is not type(new) and {type(old), type(new)} != {int, float}:
        yield path


@pytest.mark.parametrize("command", CALLS)
def test_every_field_is_still_there_with_its_type(command):
    stored = Path(f"json/{command}.json")
    if not stored.exists():  # the command is newer than the release
        stored = Path(__file__).parent / "1.3.0" / stored
    old = json.loads(stored.read_text())
    assert list(differences(old, run_json(command, *CALLS[command].split(), status=None))) == []


def test_its_grade_book_only_gains_columns():
    before = Path("grades.csv").read_bytes().splitlines()
    run("judge", "set", "wrong.py", "--csv", "grades.csv", status=1)
    after = Path("grades.csv").read_bytes().splitlines()
    for old, new in zip(before, after, strict=True):
        assert new.startswith(old + b",")


def test_a_list_that_lost_its_entries_is_a_difference():
    assert list(differences({"findings": [{"verdict": "x"}]}, {"findings": []})) == [".findings"]
