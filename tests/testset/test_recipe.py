"""A setter's recipe: reading it, planning by it, and keeping a set over the years."""

import json
import re
import shutil
import tomllib
from pathlib import Path

import pytest
import yaml

from harness import SAMPLE, contents, needs, run, run_json, write, write_all
from schneewittchen.corpora.entries import Entry, load_corpus
from schneewittchen.corpora.shipped import SOLUTIONS
from schneewittchen.problem import Case, Error, Mineral, format_cases
from schneewittchen.problem.parts import SCORED_PARTS, part_of
from schneewittchen.testset.planning import plan_part
from schneewittchen.testset.recipe import Kept, PartRecipe, Recipe
from schneewittchen.testset.recipe_reading import read_recipe, recipe_from
from schneewittchen.testset.recipe_writing import recipe_text
from schneewittchen.validate import parse


def lone_mine(stock, supply=0):
    return Case((-1,), ((stock,),), (), (Mineral(7, supply, 3),))


def lone_mines(*stocks):
    return format_cases([lone_mine(stock) for stock in stocks])


def build(text=None, *words, folder="set", status=0):
    recipe = ["--recipe", write("recipe.toml", text)] if text is not None else []
    return run("build", folder, *recipe, *words, rough=True, status=status)


def manifest(folder="set"):
    return json.loads(Path(folder, "manifest.json").read_text())


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("time-limit = 1", "time-limit is no known key; did you mean time_limit?"),
        ("colour = 1", "the keys are seed,"),
        ("[parts.hiden3]", "parts.hiden3 is no known key; did you mean hidden3?"),
        ("[parts.test1]\nseed = 1", "parts.test1.seed is no known key; it belongs at the top"),
        ("seed = 'x'", "seed must be a whole number"),
        ("files = true", "files must be a whole number from 0 to 1000"),
        ("time_limit = 0", "time_limit must be a number of seconds above 0"),
        ("uuid = 3", "uuid must be a UUID"),
        ("parts = 3", "parts must be a table"),
        ("parts.test1.points = -1", "parts.test1.points must be a whole number, 0 or more"),
        ("parts.test1.cases = 'a.in'", "parts.test1.cases must be a list"),
        ("parts.test1.cases = ['no.in']", "parts.test1.cases .*no file or folder .*no.in"),
        (
            "parts.test4.cases = ['shop.in']",
            r"parts.test4.cases .*shop.in:\d+:\d+: error.group-supply",
        ),
        ("parts.test5.keep = ['crlf.in']", "parts.test5.keep .*validate --fix"),
        ("corpus = 'nowhere'", "corpus: there is no corpus folder"),
        ("corpus = 3", "corpus must be the path of a folder"),
        ("solutions.'a.py' = [1]", 'solutions."a.py": there is no file'),
        ("solutions.'a.py' = [6]", "there is no group '6'"),
        ("solutions.'a.py' = 1", "must be a list of groups"),
        ("solutions.a = {groups = [], sources = {'../a.py' = ''}}", "plain relative paths"),
        ("seed = ", "is not valid TOML"),
    ],
)
def test_a_faulty_recipe_names_the_key_and_the_cause(text, cause):
    write_all(".", {"shop.in": SAMPLE, "crlf.in": SAMPLE.replace("\n", "\r\n")})
    with pytest.raises(Error, match=cause):
        read_recipe(write("recipe.toml", text), None)


def test_a_recipe_may_have_a_bom_and_crlf_and_its_paths_start_beside_it():
    write("home/own/a.txt", lone_mines(1, 2))
    text = "seed = 7\r\n[parts.test1]\r\ncases = ['own/a.txt']\r\n"
    recipe = read_recipe(write("home/recipe.toml", text.encode("utf-8-sig")), None)
    assert (recipe.seed, recipe.part("test1").cases) == (7, [(lone_mine(1), lone_mine(2))])


def test_a_printed_recipe_reads_back_as_it_was():
    sources = {"a b.py": "print('''\x7f\xe4\\''')\r\n"}
    fields = {"seed": -3, "corpus": [{"input": SAMPLE, "hidden": True}, {"input": lone_mines(1)}]}
    fields |= {"parts": {"test5": {"points": 0, "files": 0, "cases": [SAMPLE], "found": [SAMPLE]}}}
    fields |= {"solutions": {"my dir/a b.py": {"groups": [], "sources": sources}}}
    recipe = recipe_from(fields, Path())
    assert recipe_from(tomllib.loads(recipe_text(recipe, ["Remark"])), Path()) == recipe


def test_more_cases_than_the_files_hold_are_refused():
    own = PartRecipe(cases=[tuple(map(lone_mine, range(x, x + 20))) for x in (0, 20)])
    with pytest.raises(Error, match=r"parts.test1.cases: 40 cases do not fit into 1 file"):
        plan_part(Recipe(parts={"test1": own}), SCORED_PARTS[0])
    assert len(plan_part(Recipe(files=2, parts={"test1": own}), SCORED_PARTS[0])[0]) == 2


def test_every_finding_reaches_every_part_that_it_fits_or_is_reported():
    corpus = [Entry(str(x), (lone_mine(x),)) for x in range(7)] + [
        Entry("dear", (lone_mine(0, 7),))
    ]
    planned = {x.name: plan_part(Recipe(corpus=corpus, max_answer_bits=4), x) for x in SCORED_PARTS}
    for name, (plans, left_out) in planned.items():
        sizes = [(plan.stem, len(plan.given), plan.is_generated) for plan in plans]
        assert sizes == [(name, 5, True), (f"{name}-2", 2, False)]
        assert [x.reason for x in left_out] == ["too-dear"] * name.endswith("5")
    copies = [plans[0].given[0].cases for plans, _ in planned.values()]
    assert copies[0] == corpus[0].cases and len(set(copies)) == len(copies)


def test_a_corpus_gives_nothing_hidden_to_a_public_part():
    write_all("corpus", {"a.in": lone_mines(1), "hidden3.in": lone_mines(1), "b.in": lone_mines(2)})
    recipe = Recipe(corpus=load_corpus(Path("corpus")))
    (public,), left_out = plan_part(recipe, part_of("test1"), {hash(lone_mine(2))})
    assert (public.given, [x.reason for x in left_out]) == ((), ["hidden"] * 2)
    assert len(plan_part(recipe, part_of("hidden3"))[0][0].given) == 2


def test_a_kept_file_keeps_its_name_if_that_is_free():
    keep = [Kept(Path(name), b"") for name in ("a/test2.in", "test2-2.in", "b.in")]
    plans, _ = plan_part(Recipe(parts={"test2": PartRecipe(keep=keep)}), part_of("test2"))
    named = {plan.stem: plan.kept and plan.kept.path.name for plan in plans}
    assert named == {
        "test2": None,
        "test2-2": "test2-2.in",
        "test2-3": "test2.in",
        "test2-4": "b.in",
    }


@pytest.mark.slow
def test_a_change_stays_where_it_was_made_and_the_printed_recipe_gives_the_same_bytes():
    starter = re.sub(r"seed = \d+", "seed = 1", run("recipe").stdout)
    build(starter, "--time-limit", 1)
    before = contents("set")
    write_all(
        ".", {"own.in": lone_mines(*range(6)), "old/test2.in": lone_mines(9), "old/test2.out": "7"}
    )
    write("corpus/a.in", lone_mines(5))
    more = (
        "[parts.hidden3]\npoints = 12\ncases = ['own.in']\n[parts.test2]\nkeep = ['old/test2.in']"
    )
    done = build(f"{starter}\n{more}", "--time-limit", 1)
    after = contents("set")
    changed = {name for name in after if name.endswith(".in") and after[name] != before.get(name)}
    assert changed == {"hidden3.in", "test2-2.in"} and after["test2-2.out"] == b"0\n"
    assert set(parse(after["hidden3.in"])) - set(parse(before["hidden3.in"])) == set(
        map(lone_mine, range(6))
    )
    assert "old/test2.out has 7 for case 1, but the answer is 0" in done.stderr
    assert "the points of hidden3: 12, where they were 5" in done.stdout
    assert "hidden3 no longer catches" in done.stdout
    shown = build(None, "--recipe", "recipe.toml", "--corpus", "corpus").stdout
    assert "Left a.in out of test1, test2, test3, test4 and test5" in shown
    assert "the time limit: 10 s, where it was 1 s" in shown
    build(run("recipe", "set").stdout, folder="copy")
    assert contents("copy") == contents("set") and run_json("audit", "copy")["sound"]


@pytest.mark.slow
def test_check_writes_nothing_and_fails_on_any_difference():
    recipe = "seed = 1\nfiles = 0\nparts.test3.files = 1"
    assert "files new" in build(recipe, "--check", status=1).stdout and not Path("set").exists()
    build(recipe)
    build(recipe, "--check")
    write("set/test3.out", "0\n")
    write("set/test4.in", SAMPLE)
    before = contents("set")
    shown = build(recipe + "\nparts.test3.points = 1", "--check", status=1).stdout
    assert all(x in shown for x in ("rewritten: test3.out", "removed: test4.in", "points of test3"))
    assert contents("set") == before
    assert "would be empty" in build("files = 0", folder="none", status=2).stderr


@pytest.mark.slow
def test_building_again_drops_no_seed_edit_or_hand_written_file():
    build("files = 0\nparts.test3.files = 1")
    first = manifest()
    write("set/manifest.json", json.dumps(first | {"points": first["points"] | {"test3": 27}}))
    write_all("set", {"test3-2.in": lone_mines(9), "test3-2.out": "0"})
    assert "schneewittchen recipe set" in run("audit", "set", status=1).stdout
    assert "schneewittchen recipe set" in build(None, status=2).stderr
    build(run("recipe", "set").stdout)
    assert run_json("audit", "set")["sound"] and manifest()["seed"] == first["seed"]
    assert "the recipe drops set/test3-2.in" in build("files = 1", status=2).stderr
    assert f"where it was {first['seed']}" in build().stdout
    stored, files = manifest(), contents("set")
    assert (stored["earlier_seeds"], stored["points"]["test3"]) == ([first["seed"]], 27)
    assert files["test3-2.in"].decode() == lone_mines(9)
    assert stored["recipe"]["uuid"] == first["recipe"]["uuid"]
    write("only/manifest.json", files["manifest.json"])
    build(folder="only")
    assert contents("only")["test5.in"] == files["test5.in"]
    build("seed = 1\nfiles = 0\nparts.test3.files = 1", "--force")
    assert manifest()["points"]["test3"] == 20 and not Path("set/test3-2.in").exists()


@pytest.mark.slow
def test_a_solution_that_earns_too_much_is_hardened_against_once():
    right = (SOLUTIONS / "right/cuts.py").read_text()
    write("slip.py", right.replace("    mines = [", "    assert m < 5\n    mines = ["))
    write("own.in", lone_mines(1))
    parts = "".join(f"parts.{x}.cases = ['own.in']\n" for x in ("test1", "test3", "hidden3"))
    recipe = f"seed = 1\nfiles = 0\n{parts}solutions.'slip.py' = [1]"
    assert "DIFFERS" in build(recipe, "--check", status=1).stdout
    shown = build(recipe).stdout
    assert "as expected" in shown and "added a case that it fails to test3 and hidden3" in shown
    assert "all the same" not in shown
    public, hidden = (parse(Path(f"set/{x}3.in").read_text())[-1] for x in ("test", "hidden"))
    assert public != hidden and len(public.minerals) == 5
    assert "added a case" not in build(recipe, folder="copy").stdout
    assert contents("copy") == contents("set")
    assert "it should pass test3" in build(recipe.replace("[1]", "[1, 3]"), status=1).stdout


@pytest.mark.slow
def test_a_part_that_is_passed_in_spite_of_an_added_case_is_named():
    right = (SOLUTIONS / "right/cuts.py").read_text()
    first_only = "    assert m < 5 or earlier\n    earlier.append(m)\n    mines = ["
    write("slip.py", "earlier = []\n" + right.replace("    mines = [", first_only))
    write("own.in", lone_mines(1))
    recipe = "seed = 1\nfiles = 0\nparts.test3.cases = ['own.in']"
    assert "it passed test3 all the same" in build(recipe, "--against", "slip.py").stdout


@pytest.mark.slow
def test_against_keeps_the_set_and_says_where_it_finds_nothing():
    needs("g++")
    build("seed = 1\nfiles = 0\ntime_limit = 2\nparts.test3.files = 1")
    before = contents("set")
    shown = build(None, "--against", SOLUTIONS / "right/cuts.cpp").stdout
    assert re.search(r"found no failure in group 3 .small., in \d+,\d+ cases", shown)
    assert contents("set") == before
    assert "cannot be run" in build(None, "--against", write("a.py", "("), status=2).stderr
    assert "cannot be combined" in build(None, "--against", "true", "--check", status=2).stderr


@pytest.mark.slow
def test_an_export_carries_the_solutions_and_stays_the_same_problem():
    shutil.copy(SOLUTIONS / "right/cuts.py", "model.py")
    write_all("two", {"main.py": "import shop", "shop.py": "raise SystemExit(1)"})
    recipe = "files = 0\nsolutions = {'model.py' = [1, 2, 3, 4, 5], two = []}\nparts.test3.files = "
    exported = []
    for files in (1, 2):
        build(f"{recipe}{files}")
        run("export", "set", "--format", "icpc", "-o", "snow")
        exported.append(yaml.safe_load(Path("snow/problem.yaml").read_text()))
    assert len({x["uuid"] for x in exported}) == 1 < len({x["version"] for x in exported})
    assert {"accepted/model.py", "run_time_error/main-1/shop.py"} <= set(
        contents("snow/submissions")
    )
