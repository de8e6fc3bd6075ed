"""A program that reads the JSON or the grade book of release 1.2.0 finds the same fields now."""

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
}
OPEN_TABLES = ("extremes",)
"""Their keys are data, and may come and go."""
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


@pytest.fixture(autouse=True)
def stored(own_folder):
    shutil.copytree(Path(__file__).with_name("1.2.0"), ".", dirs_exist_ok=True)
    shutil.copy(SOLUTIONS / "wrong/each_mineral_alone.py", "wrong.py")
    write("bad.in", "1\n1 1\n-1 +0\n0 0 0\n")


def differences(old, new, path=""):
    if isinstance(old, dict) and not path.endswith(OPEN_TABLES):
        for key, value in old.items():
            yield from differences(value, new.get(key, ...), f"{path}.{key}")
    elif path.rpartition(".")[2] in STABLE:
        yield from [path] if old != new else []
    elif isinstance(old, list) and isinstance(new, list):
        for pair in zip(old, new, strict=False):
            yield from differences(*pair, path)
    elif type(old) is not type(new) and {type(old), type(new)} != {int, float}:
        yield path


@pytest.mark.parametrize("command", CALLS)
def test_every_field_is_still_there_with_its_type(command):
    old = json.loads(Path(f"json/{command}.json").read_text())
    assert list(differences(old, run_json(command, *CALLS[command].split(), status=None))) == []


def test_its_grade_book_is_written_again_as_it_was():
    before = Path("grades.csv").read_bytes()
    run("judge", "set", "wrong.py", "--csv", "grades.csv", status=1)
    assert Path("grades.csv").read_bytes() == before
