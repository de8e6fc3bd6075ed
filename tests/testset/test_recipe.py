"""A setter's recipe: reading it, planning by it, and keeping a set over the years."""

import json
import re
import shutil
import tomllib
from pathlib import Path

import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st

from command_server import rough_choice
from harness import ROOT, SAMPLE, contents, needs, run, run_json, write, write_all, zipped
from schneewittchen.corpora.entries import Entry, load_corpus
from schneewittchen.corpora.shipped import SOLUTIONS
from schneewittchen.problem import Case, Error, Mineral, format_cases
from schneewittchen.problem.parts import SCORED_PARTS, part_of
from schneewittchen.testset import build as build_by_python
from schneewittchen.testset import making
from schneewittchen.testset.expected import solution_at, solution_from, written_out
from schneewittchen.testset.ingredients import Ingredients, Kept, PartInputs, Reader
from schneewittchen.testset.planning import plan_part
from schneewittchen.testset.recipe import PartRecipe, Recipe, keys_of, read_recipe, recipe_from
from schneewittchen.testset.recipe_text import recipe_text, starter_text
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


def read(path, warn=print):
    def load(path, name):
        return solution_at(path, name, [], sandbox=False)

    return Reader(path.parent, load, warn).ingredients(read_recipe(path))


def ingredients(corpus=(), parts=None, **keys):
    return Ingredients(recipe=recipe_from(keys), parts=parts or {}, corpus=corpus)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("time-limit = 1", "time-limit is no known key; did you mean time_limit?"),
        ("colour = 1", "the keys are seed,"),
        ("[parts.hiden3]", "parts.hiden3 is no known key; did you mean hidden3?"),
        ("[parts.test1]\nseed = 1", "parts.test1.seed is no known key; it belongs at the top"),
        ("seed = 'x'", "seed must be a whole number"),
        ("files = true", "files must be a whole number from 0 to 1000"),
        ("time_limit = 0", "time_limit must be a number above 0 and at most 604800"),
        ("time_limit = 1e308", "time_limit must be a number above 0 and at most"),
        ("time_limit = nan", "time_limit must be a number above 0 and at most"),
        pytest.param("time_limit = " + "9" * 400, "time_limit must be a number", id="long limit"),
        pytest.param("max_answer_bits = " + "9" * 400, "max_answer_bits must be", id="long bits"),
        pytest.param("seed = " + "9" * 5000, "too many digits", id="long seed"),
        pytest.param("seed = 0x" + "f" * 5000, "seed has too many digits", id="long hex seed"),
        pytest.param("seed = " + "[" * 3000 + "]" * 3000, "too deeply", id="nested lists"),
        ("memory_limit = 1", "memory_limit must be a whole number from 16 to"),
        (r'parts.test1.cases = ["a\u0000.in"]', "holds a NUL"),
        (r'solutions."a\u0000.py" = [1]', "holds a NUL"),
        (r"parts.test1.cases = ['own\a.in']", "not with backslashes"),
        (r'parts.test1.cases = ["own\a.in"]', "not with backslashes"),
        (r'parts.test1.cases = ["own\new.in"]', "not with backslashes"),
        ("parts.test1.cases = ['own/*.in']", "is a pattern"),
        ("parts.test5.keep = ['link.in']", "Git checks a link out as text"),
        ("parts.test5.keep = ['link.in/a.in']", "Git checks a link out as text"),
        ("solutions.'a.py' = ['hidden1']", "the parts are test1"),
        ("solutions.a.py = [1]", "a path with a dot needs quotes"),
        ("uuid = 3", "uuid must be a UUID"),
        ("parts = 3", "parts must be a table"),
        ("parts.test1.points = -1", "parts.test1.points must be a whole number from 0 to"),
        ("parts.test1.cases = 'a.in'", "parts.test1.cases must be a list"),
        ("parts.test1.cases = ['no.in']", "parts.test1.cases .*no file or folder .*no.in"),
        (
            "parts.test4.cases = ['shop.in']",
            r"parts.test4.cases .*shop.in:\d+:\d+: error.group-supply",
        ),
        ("parts.test5.keep = ['spaced.in']", "parts.test5.keep .*validate --fix"),
        ("corpus = 'nowhere'", "corpus: there is no file or folder nowhere"),
        ("corpus = 3", 'corpus must be like "corpus"'),
        ("solutions.'a.py' = [1]", 'solutions."a.py": there is no file'),
        ("solutions.'a.py' = [6]", "there is no group '6'"),
        ("solutions.'a.py' = 1", "must be a list of groups"),
        ("solutions.a = {groups = [], sources = {'../a.py' = ''}}", "plain relative paths"),
        ("seed = ", "is not valid TOML"),
    ],
)
def test_a_faulty_recipe_names_the_key_and_the_cause(text, cause):
    write_all(
        ".", {"shop.in": SAMPLE, "spaced.in": SAMPLE.replace(" ", "  "), "link.in": "shop.in"}
    )
    with pytest.raises(Error, match=cause):
        read(write("recipe.toml", text))


def test_a_recipe_may_have_a_bom_and_crlf_and_its_paths_start_beside_it():
    write("home/own/a.txt", lone_mines(1, 2))
    text = "seed = 7\r\n[parts.test1]\r\ncases = ['own/a.txt']\r\n"
    found = read(write("home/recipe.toml", text.encode("utf-8-sig")))
    assert (found.recipe.seed, found.part("test1").cases) == (7, [(lone_mine(1), lone_mine(2))])


def test_a_folder_gives_all_its_inputs_and_names_what_it_passes_over():
    names = "a.in", "c.txt", "D.IN", "2026/b.in"
    write_all("appeals", {name: lone_mines(stock) for stock, name in enumerate(names)})
    write_all("appeals", {"README.txt": "Appeals", "a.out": "7", "scan.pdf": "", ".DS_Store": ""})
    said = []
    found = read(write("recipe.toml", "parts.test1.cases = ['appeals']"), said.append)
    assert sorted(cases[0].stocks[0][0] for cases in found.part("test1").cases) == [0, 1, 2, 3]
    assert "Passed over 2 files in appeals: README.txt, scan.pdf." in said[0]
    assert "appeals/a.out has 7 for case 1, but the answer is Impossible!" in said[1]


@settings(max_examples=40)
@given(st.text(), st.text(min_size=1), st.integers(-(10**30), 10**30))
def test_a_printed_recipe_reads_back_as_it_was(source, name, seed):
    sources = {"a b.py": "print('\x7f\x1b\xe4\\')\r\n" + "'" * 3, "b.py": source}
    fields = {"seed": seed, "corpus": [{"input": SAMPLE, "hidden": True}, {"input": lone_mines(1)}]}
    fields |= {"parts": {"test5": {"points": 0, "files": 0, "cases": [SAMPLE], "found": [SAMPLE]}}}
    fields |= {"solutions": {name: {"groups": [1, "test2"], "sources": sources}}, "made_for": 0.5}
    recipe = recipe_from(fields)
    assert recipe_from(tomllib.loads(recipe_text(recipe, ["Remark"]))) == recipe


def test_the_starter_and_the_manual_show_every_key_and_each_example_is_valid():
    starter, manual = starter_text(), (ROOT / "docs/setting.md").read_text()
    recipe = recipe_from(tomllib.loads(re.sub(r"(?m)^# (?=\[|\S+ = )", "", starter)))
    assert all(getattr(recipe, key.name) for key in keys_of(Recipe))
    assert all(getattr(recipe.part("hidden3"), key.name) for key in keys_of(PartRecipe))
    names = [key.name for key in keys_of(Recipe) if key.name != "parts"]
    names += [f"parts.NAME.{key.name}" for key in keys_of(PartRecipe)]
    keys = manual.partition("## The keys of a recipe")[2].partition("\n## ")[0]
    assert sorted(re.findall(r"(?m)^\| `(\S+)` \|", keys)) == sorted(names)


def test_two_setters_share_no_seed_or_uuid():
    one, other = (tomllib.loads(starter_text()) for _ in range(2))
    assert one["seed"] != other["seed"] and one["uuid"] != other["uuid"]
    assert not re.search(r"(?m)^seed = ", (ROOT / "docs/setting.md").read_text())


def test_a_source_keeps_its_encoding_and_loses_only_its_crlf():
    write("a.py", b"# coding: latin-1\r\nprint('\xe4\x81')\r\n")
    (expected,) = read(write("recipe.toml", "solutions.'a.py' = []")).solutions
    again = solution_from("a.py", written_out(expected))
    assert again.files == {"a.py": b"# coding: latin-1\nprint('\xe4\x81')\n"}


def test_more_cases_than_the_files_hold_are_refused():
    runs = [tuple(map(lone_mine, range(start, start + 20))) for start in (0, 20)]
    parts = {"test1": PartInputs(cases=runs)}
    with pytest.raises(Error, match=r"parts.test1.cases: 40 cases do not fit into 1 file"):
        plan_part(ingredients(parts=parts), SCORED_PARTS[0])
    assert len(plan_part(ingredients(parts=parts, files=2), SCORED_PARTS[0])[0]) == 2


def test_every_finding_reaches_every_part_that_it_fits_or_is_reported():
    corpus = [Entry(str(stock), (lone_mine(stock),)) for stock in range(7)]
    corpus.append(Entry("dear", (lone_mine(0, 7),)))
    for part in SCORED_PARTS:
        plans, placings = plan_part(ingredients(corpus, max_answer_bits=4), part)
        sizes = [(plan.stem, len(plan.given), plan.is_generated) for plan in plans]
        assert sizes == [(part.name, 5, True), (f"{part.name}-2", 2, False)]
        fates = ["repriced" if part.hidden else "unchanged"] * 7
        fates += ["too-dear"] if part.group.number == 5 else []
        assert [placing.fate for placing in placings] == fates
        assert (plans[0].given[0].cases == corpus[0].cases) == (not part.hidden)


def test_a_corpus_gives_nothing_hidden_to_a_public_part():
    write_all("corpus", {"a.in": lone_mines(1), "hidden3.in": lone_mines(1), "b.in": lone_mines(2)})
    given = ingredients(load_corpus(Path("corpus")))
    (public,), placings = plan_part(given, part_of("test1"), {hash(lone_mine(2))})
    assert (public.given, [placing.fate for placing in placings]) == ((), ["secret"] * 2)
    (hidden,), _ = plan_part(given, part_of("hidden3"))
    assert len(hidden.given) == 2 and hidden.given[0].cases == (lone_mine(1),)


def test_a_corpus_adds_nothing_to_a_part_of_kept_files():
    parts = {"test5": PartInputs(keep=[Kept(Path("test5.in"), b"")])}
    given = ingredients([Entry("a", (lone_mine(1, 7),))], parts, files=0)
    plans, (placing,) = plan_part(given, part_of("test5"))
    assert len(plans) == 1 and placing.fate == "only-kept-files"
    assert plan_part(given, part_of("hidden5"))[1][0].fate == "unchanged"


def test_a_kept_file_keeps_its_name_if_that_is_free():
    keep = [Kept(Path(name), b"") for name in ("a/test2.in", "test2-2.in", "b.in")]
    plans, _ = plan_part(ingredients(parts={"test2": PartInputs(keep=keep)}), part_of("test2"))
    named = {plan.stem: plan.kept and plan.kept.path.name for plan in plans}
    assert named == {
        "test2": None,
        "test2-2": "test2-2.in",
        "test2-3": "test2.in",
        "test2-4": "b.in",
    }


@pytest.mark.slow
def test_a_change_stays_where_it_was_made_and_the_printed_recipe_gives_the_same_bytes():
    starter = re.sub(r"seed = \d+", "seed = 1", run("recipe").stdout).replace(
        "files = 2", "files = 1"
    )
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
    assert "parts.hidden3.points: 12, where it was 5" in done.stdout
    assert "The points add up to 107, not 100." in done.stdout
    assert "hidden3 no longer catches" in done.stdout
    shown = build(None, "--recipe", "recipe.toml", "--corpus", "corpus").stdout
    assert "Left a.in out of test1, test2, test3, test4 and test5" in shown
    assert "time_limit: 10, where it was 1" in shown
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
    assert all(x in shown for x in ("rewritten: test3.out", "removed: test4.in", "test3.points"))
    assert contents("set") == before
    assert "would be empty" in build("files = 0", folder="none", status=2).stderr


SMALL = "files = 0\nparts.test3.files = 1\n"


@pytest.mark.slow
@pytest.mark.parametrize(
    "line",
    [
        "uuid = '4a524fff-8c8d-42d9-a426-933d5a618f82'",
        "memory_limit = 256",
        "time_limit = 3",
        "parts.test3.found = ['own.in']",
    ],
)
def test_check_notices_a_key_that_changes_and_a_build_names_it(line):
    write("own.in", lone_mines(1))
    build(SMALL + "made_for = 1")
    before, key = contents("set"), line.partition(" ")[0]
    changed = f"{SMALL}made_for = 1\n{line}"
    assert f"  {key}: " in build(changed, "--check", status=1).stdout
    assert f"  {key}: " in build(changed).stdout
    assert contents("set")["test3.in"] == before["test3.in"]
    build(changed, "--check")


@pytest.mark.slow
def test_the_limits_of_the_recipe_reach_export_and_judge():
    build(SMALL + "time_limit = 2.5\nmade_for = 1\nmemory_limit = 64")
    run("export", "set", "--format", "icpc", "-o", "snow")
    limits = yaml.safe_load(Path("snow/problem.yaml").read_text())["limits"]
    assert limits == {"time_limit": 2.5, "time_resolution": 2.5, "memory": 64}
    greedy = write("a.py", "data = bytes(range(100)) * 2**20")
    assert "memory limit" in run("judge", "set", greedy, status=1).stdout


@pytest.mark.slow
def test_the_lines_that_a_build_names_make_the_recipe_the_whole_truth():
    build(SMALL)
    first = manifest()
    write("set/manifest.json", json.dumps(first | {"points": first["points"] | {"test3": 27}}))
    shutil.copy(SOLUTIONS / "right/cuts.py", "model.py")
    recipe = "files = 0\nsolutions.'model.py' = [3]\n[parts.test3]\nfiles = 1\n"
    shown = build(recipe).stdout
    assert "as expected" in shown and "DIFFERS" not in shown and manifest()["points"]["test3"] == 27
    assert "test3.points: 20, where it was 27" in build(recipe, "--check", status=1).stdout
    seed, uuid, points = re.findall(r"(?m)^  (\w+ = .*)$", shown)
    whole = f"{seed}\n{uuid}\n{recipe}{points}"
    assert "recipe.toml" not in build(whole).stdout
    build(whole, folder="copy")
    assert contents("copy") == contents("set")


@pytest.mark.slow
def test_check_passes_in_a_clone_with_crlf():
    shutil.copy(SOLUTIONS / "right/cuts.py", "model.py")
    write_all("own", {"a.in": lone_mines(1), "b.in": lone_mines(2)})
    recipe = SMALL + "parts.test1 = {keep = ['own/a.in'], cases = ['own/b.in']}\n"
    build(recipe + "solutions.'model.py' = [1, 3]")
    before = contents("set")
    for name, data in contents(".").items():
        write(name, data.replace(b"\n", b"\r\n"))
    build(None, "--recipe", "recipe.toml", "--check")
    build(None, "--check")
    build(None, "--recipe", "recipe.toml")
    assert contents("set") == before and not Path("set.aside").exists()


@pytest.mark.slow
def test_building_again_drops_no_seed_edit_or_hand_written_file():
    write("corpus/a.in", lone_mines(3))
    build(SMALL + "time_limit = 2\nmax_answer_bits = 31\ncorpus = 'corpus'")
    first, recipe = manifest(), Path("recipe.toml").read_text()
    write("set/manifest.json", json.dumps(first | {"points": first["points"] | {"test3": 27}}))
    write_all("set", {"test3-2.in": lone_mines(9), "test3-2.out": "0"})
    assert "schneewittchen recipe set" in run("audit", "set", status=1).stdout
    for advice in re.findall("`schneewittchen (.*?)`", build(None, status=2).stderr):
        run(*advice.split(), rough=True)
    assert Path("recipe.toml").read_text() == recipe
    assert "never replaced" in run("recipe", "-o", "recipe.toml", status=2).stderr
    assert run_json("audit", "set")["sound"] and manifest()["seed"] == first["seed"]
    said = build("files = 2\nparts.test3.keep = ['set/test3-2.in']", status=2).stderr
    assert "the recipe reads set/test3-2.in, which this build would replace" in said

    assert f"where it was {first['seed']}" in build().stdout
    stored, files = manifest(), contents("set")
    assert (stored["earlier_seeds"], stored["points"]["test3"]) == ([first["seed"]], 27)
    assert files["test3-2.in"].decode() == lone_mines(9)
    assert stored["options"] == first["options"]
    assert stored["recipe"]["uuid"] == first["recipe"]["uuid"]
    write("only/manifest.json", files["manifest.json"])
    build(folder="only")
    assert contents("only")["test3.in"] == files["test3.in"]

    shown = build("seed = 1\n" + SMALL, "--force").stdout
    assert manifest()["points"]["test3"] == 20 and not Path("set/test3-2.in").exists()
    aside = re.search(r"set/test3-2.in aside, to (\S+)\.", shown)[1]
    assert Path(aside).read_text() == lone_mines(9)


def slip_on_larger_cases():
    """The stand-in builder's cases have 9 mines, so only a search finds this."""
    right = (SOLUTIONS / "right/cuts.py").read_text()
    slip = "    assert m < 5 or n < 10\n    mines = ["
    return write("slip.py", right.replace("    mines = [", slip))


@pytest.mark.slow
def test_a_solution_that_earns_too_much_is_hardened_against_once():
    slip_on_larger_cases()
    parts = "".join(f"parts.{name}.files = 1\n" for name in ("test1", "test3", "hidden3"))
    recipe = f"seed = 1\nfiles = 0\n{parts}solutions.'slip.py' = [1]"
    assert "DIFFERS" in build(recipe, "--check", status=1).stdout
    shown = build(recipe).stdout
    assert "as expected" in shown and "added a case that it fails to test3 and hidden3" in shown
    assert "all the same" not in shown
    public, hidden = (parse(Path(f"set/{x}3-2.in").read_text())[-1] for x in ("test", "hidden"))
    assert public != hidden and len(public.minerals) == 5
    assert "added a case" not in build(recipe, folder="copy").stdout
    assert contents("copy") == contents("set")
    assert "it should pass test3" in build(recipe.replace("[1]", "[1, 3]"), status=1).stdout

    without = recipe.partition("solutions")[0]
    build(without)
    shutil.rmtree("recipe.found/hidden3")
    assert "removed: hidden3-2.in" in build(without, "--check", status=1).stdout
    build(without)
    assert not Path("set/hidden3-2.in").exists() and Path("set/test3-2.in").exists()


@pytest.mark.slow
def test_a_solution_may_pass_a_public_part_and_only_against_adds_to_one_without_files():
    slip_on_larger_cases()
    write("own.in", lone_mines(1))
    recipe = "seed = 1\nfiles = 0\nparts.test3.keep = ['own.in']\nparts.hidden3.files = 1\n"
    shown = build(recipe + "solutions.'slip.py' = ['test3']").stdout
    assert "as expected" in shown and "fails to hidden3." in shown
    recipe += "solutions.'slip.py' = []"
    shown = build(recipe, status=1).stdout
    assert "it passes test3, where `files` is 0" in shown and not Path("set/test3-2.in").exists()
    assert "fails to test3." in build(recipe, "--against", "slip.py").stdout


@pytest.mark.slow
def test_no_program_is_passed_over_and_one_that_cannot_start_is_not_as_expected():
    right = (SOLUTIONS / "right/cuts.py").read_text()
    write_all("two", {"a.py": right, "b.py": right + "print()\n"})
    assert "holds several programs" in build(SMALL + "solutions.two = [3]", status=2).stderr
    write("dead.py", "import no_such_module")
    shown = build(SMALL + "solutions.'dead.py' = []", status=1).stdout
    assert "DOES NOT RUN" in shown and "it cannot run the sample" in shown
    download = {
        "Ada_41_assignsubmission_file/a.py": "print(0)",
        "Bo_42_assignsubmission_file/a.py": "print(",
    }
    shown = build(SMALL, "--against", write("download.zip", zipped(download))).stdout
    assert "Ada_41" in shown and "Bo_42_assignsubmission_file: compile error" in shown


@pytest.mark.slow
def test_python_builds_as_the_command_does(monkeypatch):
    shutil.copy(SOLUTIONS / "right/cuts.py", "model.py")
    build("solutions.'model.py' = [1, 2, 3, 4, 5]", "--seed", 1)
    before = contents("set")
    monkeypatch.setattr(making, "choose", rough_choice)
    assert build_by_python("set", seed=1) == 1
    assert contents("set") == before and manifest()["verdicts"] == {"model.py": []}
    with pytest.raises(Error, match="time_limit must be a number above 0"):
        build_by_python("set", time_limit=1e308)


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
    write_all("two", {"main.py": "import shop\nprint(shop.PRICE)", "shop.py": "PRICE = 7"})
    recipe = "files = 0\nsolutions = {'model.py' = [1, 2, 3, 4, 5], two = []}\nparts.test3.files = "
    exported = []
    for files in (1, 2):
        build(f"{recipe}{files}")
        run("export", "set", "--format", "icpc", "-o", "snow")
        exported.append(yaml.safe_load(Path("snow/problem.yaml").read_text()))
    assert len({x["uuid"] for x in exported}) == 1 < len({x["version"] for x in exported})
    assert {"accepted/model.py", "wrong_answer/main-1/__main__.py"} <= set(
        contents("snow/submissions")
    )


@pytest.mark.slow
def test_the_advice_takes_over_a_folder_without_a_manifest_and_never_goes_in_a_circle():
    write_all("set", {"sample.in": SAMPLE, "test3.in": lone_mines(9), "test3.out": "0\n"})
    for advice in re.findall("`schneewittchen (.*?)`", build(None, status=2).stderr):
        run(*advice.split())
    assert run_json("audit", "set")["sound"]
    write("set/sample.in", lone_mines(1))
    assert "the task's own sample" in build(None, status=2).stderr
    assert "the task's own sample" in run("recipe", "set").stderr


@pytest.mark.slow
def test_a_damaged_manifest_and_a_stray_found_case_are_named():
    write("recipe.found/hiden3/a.in", lone_mines(1))
    assert "Passed over recipe.found/hiden3/a.in" in build(SMALL).stderr
    write("set/manifest.json", "<<<<<<< HEAD\n" + Path("set/manifest.json").read_text())
    for words in (["build", "set", "--check"], ["recipe", "set"], ["judge", "set", "true"]):
        assert "the manifest is damaged" in run(*words, status=2).stderr


@pytest.mark.slow
def test_a_solution_that_needs_flags_is_in_no_package():
    needs("gcc")
    write("a.c", "#include <stdio.h>\nint main(void) { puts(TEXT); }")
    write("own.in", lone_mines(9))
    recipe = "files = 0\nparts.test1.cases = ['own.in']\nsolutions.'a.c' = [1]"
    assert "no package will hold it" in build(recipe, "--add-flags", "c=-DTEXT='\"0\"'").stdout
    assert "a.c out of the package" in run("export", "set", "--format", "kattis", "-o", "a").stderr
