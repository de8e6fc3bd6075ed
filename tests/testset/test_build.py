import json
import os
import re
import resource
import shutil
import signal
from collections import Counter
from dataclasses import replace
from hashlib import sha256
from itertools import product
from pathlib import Path

import psutil
import pytest

from command_server import ROUGH_CASES, rough_choice
from harness import (
    SAMPLE,
    UNOPTIMISED,
    contents,
    is_alive,
    needs_cgal,
    reports,
    run,
    run_json,
    start,
    wait_until,
    write,
)
from schneewittchen.corpora.shipped import SOLUTIONS
from schneewittchen.extremes.extreme import Scope
from schneewittchen.extremes.listing import extremes_of
from schneewittchen.extremes.workload import WHOLE_BUDGET, shares_in
from schneewittchen.gen import generate
from schneewittchen.gen.dice import Dice
from schneewittchen.mistakes.catalogue import mistakes_of
from schneewittchen.problem import Case, Error, Mineral, format_cases
from schneewittchen.problem.case import dangerous_mines
from schneewittchen.problem.groups import GROUPS
from schneewittchen.problem.parts import SCORED_PARTS, part_of
from schneewittchen.selection.candidates import Candidate
from schneewittchen.selection.choosing import choose
from schneewittchen.selection.measuring import measure
from schneewittchen.selection.targets import targets_of
from schneewittchen.solve.cuts import answer_by_cuts
from schneewittchen.solve.facts import Facts
from schneewittchen.testset import build, making
from schneewittchen.testset.replacing import replacing
from schneewittchen.validate import parse

pytestmark = pytest.mark.slow

STEMS = ["sample", *(f"test{g}" for g in range(1, 6)), *(f"hidden{g}" for g in range(2, 6))]


def manifest(folder):
    return json.loads(Path(folder, "manifest.json").read_text())


def cases_in(folder):
    return [case for path in Path(folder).glob("*.in") for case in parse(path.read_text())]


def lone_mine(stock, supply=0):
    return Case((-1,), ((stock,),), (), (Mineral(7, supply, 3),))


def test_the_set_has_its_files_and_a_true_manifest(built):
    names = {f"{stem}.{suffix}" for stem in STEMS for suffix in ("in", "out")}
    assert {path.name for path in built.iterdir()} == names | {"manifest.json"}
    stored = manifest(built)
    assert (stored["format_version"], stored["seed"], sum(stored["points"].values())) == (1, 1, 100)
    assert [entry["name"] for entry in stored["files"]] == STEMS
    for entry in stored["files"]:
        data = (built / f"{entry['name']}.in").read_bytes()
        assert entry["input_sha256"] == sha256(data).hexdigest()
        assert len(entry["families"]) == len(parse(data, group=entry["group"], lenient=False))
    assert (built / "sample.in").read_text() == SAMPLE


def test_answers_are_balanced_and_no_case_repeats(built):
    for stem in STEMS[1:]:
        answers = (built / f"{stem}.out").read_text().split()
        assert len(answers) == 30
        assert max(Counter(answers).values()) <= 21
    assert len(set(cases_in(built))) == 272


def test_every_file_catches_every_mistake_and_guessing_wins_next_to_nothing(built):
    audit = run_json("audit", built)
    assert audit["sound"]
    for group in audit["groups"]:
        vital = (x for x in extremes_of(GROUPS[group["group"] - 1], Scope()) if x.is_vital)
        best = {x.name: "decisive" if x.decides else "reached" for x in vital}
        assert {name: group["extremes"][name] for name in best} == best
        for file in group["files"]:
            assert file["survivors"] == [] and len(file["purposes"]) == 30
    passing = [each["name"] for part in audit["parts"] for each in part["passing"]]
    assert len(passing) <= 0.03 * sum(part["opponents"] for part in audit["parts"])
    assert [x for x in passing if re.fullmatch(r"\S+:mines=[\d.]+|large:.*|[^:]+", x)] == []


def test_most_cases_outside_group_3_are_large_and_some_are_tiny(built):
    for stem in (stem for stem in STEMS[1:] if not stem.endswith("3")):
        sizes = sorted(len(case.stocks) for case in parse((built / f"{stem}.in").read_text()))
        assert sizes[0] == 1 and sizes[14] > 600 and sizes.count(1000) >= 8


def test_every_file_past_group_1_hauls_all_minerals_through_twenty_mines(built):
    for stem in STEMS[2:]:
        (heavy,) = (
            x for x in extremes_of(part_of(stem).group, Scope()) if x.name == "heavy-possible"
        )
        assert any(
            Candidate(case).hits(heavy) for case in parse((built / f"{stem}.in").read_text())
        )


def test_each_of_twenty_thresholds_decides_an_answer_in_both_directions(built):
    crowded = [case for case in cases_in(built) if len(dangerous_mines(case)) == 20]

    def decides(case, rank, step):
        thresholds, mine = list(case.thresholds), dangerous_mines(case)[rank]
        thresholds[mine] = max(0, thresholds[mine] + step)
        return answer_by_cuts(replace(case, thresholds=tuple(thresholds))) != answer_by_cuts(case)

    for rank, step in product(range(20), (-1, 1)):
        assert any(decides(case, rank, step) for case in crowded), (rank, step)


def test_each_mineral_is_somewhere_the_only_one_that_falls_short(built):
    short = [Facts(case).short_sets for case in cases_in(built)]
    assert [mineral for mineral in range(5) if [1 << mineral] not in short] == []


@pytest.mark.parametrize("part", SCORED_PARTS[:5], ids=lambda part: part.name)
def test_another_seed_is_nearly_as_strong_and_within_the_budget_of_one_second(part):
    scope = Scope(answer_bits=31, time_s=1)
    chosen = choose(Dice(99, part.name), part.group, scope)
    catches = list(measure(part.name, part, chosen, scope).catches.values())
    assert catches.count(0) <= 0.02 * len(catches)
    facts = [candidate.facts for candidate in chosen]
    shares = zip(*(shares_in(part.group, x.case, x.regions, 1) for x in facts), strict=True)
    assert max(map(sum, shares)) <= WHOLE_BUDGET * 21 // 20
    assert max(each.answer or 0 for each in facts) < 2**31


@pytest.mark.parametrize("group", GROUPS, ids=lambda group: group.number)
def test_the_builder_aims_at_every_mistake_that_a_group_allows(group):
    aimed = {getattr(target, "mistake", target) for target in targets_of(group, Scope())}
    mistakes = mistakes_of(group, Scope().answer_bits)
    assert [x.name for x in mistakes if not x.between_cases and x not in aimed] == []


def test_one_costly_case_does_not_take_the_budget_of_the_others():
    group, scope = GROUPS[2], Scope(answer_bits=31, time_s=1)
    facts = [candidate.facts for candidate in choose(Dice(109, "build", "test3"), group, scope)]
    assert max(max(shares_in(group, x.case, x.regions, 1)) for x in facts) < WHOLE_BUDGET // 2


def test_the_time_limit_is_recorded_and_taken_by_judge_and_export(set42):
    shown = run("build", "set", "--seed", 1, "--time-limit", 0.25, rough=True).stdout
    assert "made for a time limit of 0.25 s" in shown
    assert manifest("set")["options"]["time_limit"] == 0.25
    run("export", "set", "--format", "cms", "-o", "snow")
    assert "time_limit: 0.25" in Path("snow/task.yaml").read_text()
    slow = write("a.py", "import time\nwhile time.process_time() < 0.3: pass\nprint(42)")
    run("judge", set42, slow)
    shutil.copy("set/manifest.json", set42)
    assert "time limit" in run("judge", set42, slow, status=1).stdout
    run("judge", set42, slow, "--time-limit", 5)


def test_the_summary_warns_of_large_prices(built):
    assert "past 2^31 and 2^53" in built.with_suffix(".txt").read_text()


def test_a_seed_gives_the_same_bytes_everywhere(built):
    recipe = write("a.toml", "seed = 1\nfiles = 0\nparts.hidden3.files = 1")
    run("build", "again", "--recipe", recipe, env={**os.environ, "PYTHONHASHSEED": "1"}, cwd=".")
    assert contents("again")["hidden3.in"] == (built / "hidden3.in").read_bytes()
    hashes = "".join(
        entry["input_sha256"] + entry["output_sha256"] for entry in manifest(built)["files"]
    )
    assert sha256(hashes.encode()).hexdigest()[:16] == "a61f2984f0e54df2"


def test_options_and_a_corpus_shape_the_set_and_a_rebuild_removes_only_its_own(monkeypatch):
    pair = [lone_mine(1), lone_mine(9)]
    write("corpus/a.in", format_cases([lone_mine(4, supply=5)]))
    write("corpus/b.in", format_cases(pair))
    words = "--files", 2, "--max-answer-bits", 31, "--corpus", "corpus"
    shown = run("build", "set", *words, rough=True).stdout
    stored, cases = manifest("set"), cases_in("set")
    assert f"seed {stored['seed']}" in shown and "past 2^31" not in shown
    assert len(cases) == len(set(cases)) == 2 + 18 * ROUGH_CASES
    assert format_cases(pair)[2:] in Path("set/test1.in").read_text()
    assert lone_mine(4, supply=5) in parse(Path("set/test5.in").read_text())
    folded = {entry["part"] for entry in stored["files"] if "corpus" in entry["families"]}
    assert folded == set(STEMS[1:])
    answers = " ".join(path.read_text() for path in Path("set").glob("*.out")).split()
    assert max(int(word) for word in answers if word.isdigit()) < 2**31
    assert run_json("audit", "set")["sound"]

    write("set/notes.txt", "mine")
    monkeypatch.setattr(making, "choose", rough_choice)
    assert build("set") != stored["seed"]
    assert len(list(Path("set").iterdir())) == 22
    assert Path("set/notes.txt").read_text() == "mine"


def test_the_example_for_group_3_is_right_on_it():
    """That it is quick there, and too slow elsewhere, is for `python -m bench partial` to show."""
    needs_cgal()
    write("small/test3.in", format_cases(generate(3, seed=1, mines=8)))
    run("solve", "small", "--write")
    assert reports("small", SOLUTIONS / "partial/group3_small.cpp", *UNOPTIMISED)[0]["score"] == 20


@pytest.mark.parametrize("name", ["notes.txt", "test1.in", "manifest.json"])
def test_a_folder_with_other_files_is_refused(name):
    write(f"theirs/{name}", "{}")
    assert name in run("build", "theirs", status=2).stderr
    assert contents("theirs") == {name: b"{}"}


def test_a_file_that_was_edited_is_not_overwritten(own_set):
    write("set/test3.in", SAMPLE)
    assert "test3.in was changed" in run("build", own_set, status=2).stderr


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGKILL])
def test_an_interrupted_build_leaves_the_old_set_whole(own_set, small_set, number):
    process = start("build", own_set, "--seed", 2, "--force", "--time-limit", 1)
    wait_until(lambda: list(own_set.glob(".*/*.in")), "the first file")
    workers = psutil.Process(process.pid).children()
    os.killpg(process.pid, number)
    _, said = process.communicate()
    assert process.returncode == (130 if number == signal.SIGINT else -number)
    assert said == ""
    wait_until(lambda: not any(is_alive(worker.pid) for worker in workers), "the workers' end")
    with pytest.raises(ZeroDivisionError), replacing(own_set):  # the next run can start
        raise ZeroDivisionError
    assert contents(own_set) == contents(small_set)


def test_a_full_disk_leaves_the_old_set_whole(own_set, small_set):
    def small_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (5000, 5000))

    assert (
        "too large"
        in run("build", own_set, "--against", "true", status=2, preexec_fn=small_files).stderr
    )
    assert contents(own_set) == contents(small_set)


def test_a_move_that_was_cut_short_is_finished_by_the_next_build(own_set, small_set):
    waiting = own_set / ".schneewittchen-built"
    waiting.mkdir()
    (own_set / "test2.in").rename(waiting / "test2.in")
    write(waiting / "manifest.json", (own_set / "manifest.json").read_bytes())
    with pytest.raises(ZeroDivisionError), replacing(own_set):
        raise ZeroDivisionError
    assert contents(own_set) == contents(small_set)


def test_two_builds_do_not_share_a_folder(own_set):
    with pytest.raises(ZeroDivisionError), replacing(own_set):
        assert "another build" in run("build", own_set, status=2).stderr
        raise ZeroDivisionError


def test_an_unproved_answer_stops_the_build(monkeypatch):
    def unproved(_):
        raise Error("no proof")

    monkeypatch.setattr(making, "choose", rough_choice)
    monkeypatch.setattr(making, "agreed_answers", unproved)
    with pytest.raises(Error, match="no proof"):
        build("set", seed=1)
    assert not Path("set").exists()
