"""The manual's steps for changing the project, each followed on a copy of the package."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from test_layout import LAYERS

from harness import ROOT, SAMPLE, needs, reports, run, run_json, scores, write, write_all
from schneewittchen.corpora.shipped import SOLUTIONS

pytestmark = pytest.mark.slow


@pytest.fixture(autouse=True)
def copy(own_folder, monkeypatch):
    """From here on, commands run the copy."""
    for layer in LAYERS:
        shutil.copytree(ROOT / layer, f"copy/schneewittchen/{layer}")
    monkeypatch.setenv("PYTHONPATH", str(Path("copy").absolute()), prepend=os.pathsep)


def edit(name, old, new):
    path = Path("copy/schneewittchen", name)
    assert path.read_text().count(old) == 1
    path.write_text(path.read_text().replace(old, new))


def test_a_family():
    family = 'Family("ones", "x", minerals=[1], size=[lambda _: (1, 1)], more_oddities=[0]),'
    edit("gen/families.py", "\nFAMILIES = (", f"\nFAMILIES = ({family}")
    text = run("gen", "--group", 3, "--family", "ones", "--mines", 9, "--seed", 1).stdout
    assert text.count("9 1\n") == 30


ODDITY = """
def lucky_entry(_: Dice, draft: Draft) -> None:
    draft.stocks[0][0][0] = 777_777


ODDITIES = (lucky_entry,"""
EXTREME = """def _limits() -> Iterator[Extreme]:
    yield Extreme(
        name="lucky-stock",
        summary="a stock of 777777",
        reached=_has_stock(777_777),
        decides=stock_matters(777_777, -1),
        source=POSSIBLE._replace(oddities=[oddities.lucky_entry]),
        is_vital=True,
    )
"""
MISTAKE = """MISTAKES = (
    Mistake(
        "seven-is-none",
        "7 units in a region were none",
        with_region_stocks(lambda amount: 0 if amount == 7 else amount),
    ),"""


def test_an_oddity_an_extreme_and_a_mistake():
    edit("gen/oddities.py", "\nODDITIES = (", ODDITY)
    edit("extremes/of_stocks.py", "def _limits() -> Iterator[Extreme]:\n", EXTREME)
    edit("mistakes/skips.py", "MISTAKES = (", MISTAKE)
    witnesses = Path("copy/schneewittchen/corpora/witnesses")
    subprocess.run([sys.executable, "-m", "schneewittchen.fuzz.witnesses", witnesses], check=True)
    assert (witnesses / "seven-is-none.in").exists()
    run("build", "set", "--recipe", write("a.toml", "seed = 1\nfiles = 0\nparts.test3.files = 1"))
    audit = run_json("audit", "set")
    assert "seven-is-none" not in audit["survivors"]
    assert {group["extremes"]["lucky-stock"] for group in audit["groups"]} == {"decisive"}


LANGUAGE = """
from ..workshop import FOLDER, SOURCES, Start, Workshop, as_argument
from .language import Language, Outline


class Perl(Language):
    name = "perl"
    title = "Perl"
    suffixes = (".pl",)
    compiler = "perl"
    empty_program = "1;"

    def outline(self, text: str) -> Outline:
        return Outline(can_start=True)

    def build(self, shop: Workshop) -> Start:
        perl = shop.compiler
        shop.require(perl, ["-c", as_argument(shop.entry)])
        return Start([str(perl), f"{FOLDER}/{SOURCES}/{shop.entry}"])


LANGUAGE = Perl()
"""


def test_a_language(tiny_set):
    needs("perl")
    write("copy/schneewittchen/submissions/languages/perl.py", LANGUAGE)
    write_all("class", {"ada.pl": 'print "Impossible!\\n2\\n";', "bob.pl": "print (;"})
    ada, bob = reports(tiny_set, "--class", "class", status=1)
    assert (ada["language"], ada["score"], bob["status"]) == ("perl", 10, "compile-error")


def test_an_export_format(tiny_set):
    entry = '"bare": Format(lambda source: iter([("a.txt", b"x")]), ".+", "be a name"),'
    edit("export/formats.py", "FORMATS = {", "FORMATS = {" + entry)
    run("export", tiny_set, "--format", "bare", "-o", "out")
    assert Path("out/a.txt").read_text() == "x"


def test_a_key_of_the_recipe():
    field = '    tries: Annotated[int, _key("Attempts for each team.", 3, ge=1, le=9)] = 1\n'
    edit("testset/recipe.py", "    corpus: Annotated[", f"{field}    corpus: Annotated[")
    assert "# Attempts for each team.\ntries = 1\n" in run("recipe").stdout

    def build(tries, *words, status=0):
        text = f"tries = {tries}\nfiles = 0\nparts.test5.cases = [{json.dumps(SAMPLE)}]"
        return run("build", "set", "--recipe", write("a.toml", text), *words, status=status)

    assert "tries must be a whole number from 1 to 9" in build(10, status=2).stderr
    build(2)
    assert "tries = 2" in run("recipe", "set").stdout
    assert "tries: 3, where it was 2" in build(3, "--check", status=1).stdout


def test_other_points_leave_a_stored_set_as_it_was(small_set):
    edit("problem/groups.py", '"full", public_points=10', '"full", public_points=33')
    assert scores(small_set, SOLUTIONS / "right/cuts.py") == {"cuts.py": 100}


def test_raised_limits_reach_the_set_the_examples_and_the_statement():
    needs("g++")
    edit("problem/limits.py", "low=1, high=5)", "low=1, high=6)")
    edit("problem/limits.py", "MAX_DANGEROUS = 20", "MAX_DANGEROUS = 25")
    recipe = write("a.toml", "seed = 1\nfiles = 0\nparts.test4.files = 1")
    run("build", "set", "--recipe", recipe, "--time-limit", 1)
    states = run_json("audit", "set")["groups"][0]["extremes"]
    assert states["most-minerals"] == states["every-level-less"] == "decisive"
    expected = {"cuts.py": 15, "cuts.cpp": 15, "group4_no_shop.cpp": 15}
    examples = [next(SOLUTIONS.glob(f"*/{name}")) for name in expected]
    assert scores("set", *examples, "--time-limit", 10, status=1) == expected
    run("export", "set", "--format", "kattis", "-o", "snow")
    statement = Path("snow/problem_statement/problem.en.tex").read_text()
    assert r"m \le 6" in statement and "At most $25$" in statement


def test_a_limit_that_something_cannot_follow_stops_every_command_and_names_it():
    edit("problem/limits.py", "MAX_DANGEROUS = 20", "MAX_DANGEROUS = 40")
    assert "corpora/solutions" in run("validate", status=2).stderr
