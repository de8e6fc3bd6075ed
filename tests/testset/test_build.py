import json
import os
import resource
import shutil
import signal
from hashlib import sha256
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
from schneewittchen.gen import generate
from schneewittchen.problem import Case, Error, Mineral, format_cases
from schneewittchen.problem.files import replacing
from schneewittchen.testset import build, making
from schneewittchen.testset.building import BuildOptions, build_set
from schneewittchen.validate import parse

pytestmark = pytest.mark.slow

STEMS = ["sample", *(f"test{g}" for g in range(1, 6)), *(f"hidden{g}" for g in range(2, 6))]


def manifest(folder):
    return json.loads(Path(folder, "manifest.json").read_text())


def cases_in(folder, pattern="*.in"):
    return [case for path in Path(folder).glob(pattern) for case in parse(path.read_text())]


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


def test_options_and_a_corpus_shape_the_set_and_a_rebuild_removes_only_its_own(monkeypatch):
    pair = [lone_mine(1), lone_mine(9)]
    write("corpus/a.in", format_cases([lone_mine(4, supply=5)]))
    write("corpus/b.in", format_cases(pair))
    words = "--files", 2, "--max-answer-bits", 31, "--corpus", "corpus"
    shown = run("build", "set", *words, rough=True).stdout
    stored, cases = manifest("set"), cases_in("set")
    assert f"seed {stored['seed']}" in shown and "past 2^31" not in shown
    public, hidden = (cases_in("set", pattern) for pattern in ("test*.in", "hidden*.in"))
    assert len(cases) == 2 + 18 * ROUGH_CASES and not set(public) & set(hidden)
    assert "copies with one price" in " ".join(shown.split())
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
    assert "to set.aside/1/test3.in" in run("build", own_set, "--force", rough=True).stdout
    assert Path("set.aside/1/test3.in").read_text() == SAMPLE


def test_a_file_that_is_edited_during_a_build_is_moved_aside(monkeypatch):
    def choose_and_edit(*arguments, **options):
        write("set/test3.in", SAMPLE)
        return rough_choice(*arguments, **options)

    run("build", "set", "--recipe", write("a.toml", "files = 0\nparts.test3.files = 1"), rough=True)
    monkeypatch.setattr(making, "choose", choose_and_edit)
    build_set(Path("set"), BuildOptions(flags={"seed": 2}))
    assert Path("set.aside/1/test3.in").read_text() == SAMPLE
    assert run_json("audit", "set")["sound"]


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


def test_a_move_that_was_cut_short_is_finished_by_the_next_command(own_set, small_set):
    waiting = own_set / ".schneewittchen-built"
    waiting.mkdir()
    (own_set / "test2.in").rename(waiting / "test2.in")
    write(waiting / "manifest.json", (own_set / "manifest.json").read_bytes())
    run("audit", own_set)
    assert contents(own_set) == contents(small_set)


def test_two_builds_do_not_share_a_folder(own_set):
    with pytest.raises(ZeroDivisionError), replacing(own_set):
        assert "another run" in run("build", own_set, status=2).stderr
        raise ZeroDivisionError


def test_an_unproved_answer_stops_the_build(monkeypatch):
    def unproved(_):
        raise Error("no proof")

    monkeypatch.setattr(making, "choose", rough_choice)
    monkeypatch.setattr(making, "agreed_answers", unproved)
    with pytest.raises(Error, match="no proof"):
        build("set", seed=1)
    assert not Path("set").exists()
