"""Contestants' inputs against solutions."""

import csv
import io
import json
import os
import tracemalloc
import zipfile
from contextlib import ExitStack
from pathlib import Path

import pytest

from harness import SAMPLE, run, run_json, tarred, write, write_all, zipped
from schneewittchen.corpora import entries
from schneewittchen.corpora.entries import Corpus, load_corpus, save_entry
from schneewittchen.grading import hack_inputs
from schneewittchen.grading.hack_inputs import inputs_at
from schneewittchen.problem import Error
from schneewittchen.validate import parse

ZERO = "1\n1 1\n-1 0\n0 0 0\n"
INPUTS = {
    "=a.in": SAMPLE,
    "bo/deep/crlf.TXT": SAMPLE.replace("\n", "\r\n").encode("utf-8-sig"),
    "cy.zip": zipped({"pasted.txt": f"```\n{ZERO}```"}),
    "empty.in": "",
    "huge.in": "1 " * 2**22 + "\n",
    "invalid.in": ZERO.replace("-1", "3"),
    "notes.pdf": "",
}


def names_at(path):
    with ExitStack() as stack:
        found, passed_over = inputs_at(Path(path), stack)
    return [each.name for each in found], passed_over


def test_inputs_are_found_at_any_depth_and_all_else_is_named():
    write_all("in", {**INPUTS, "damaged.zip": "PK", ".hidden.in": ""})
    Path("in/link.in").symlink_to("=a.in")
    found, passed_over = names_at("in")
    assert found[:3] == ["in/=a.in", "in/bo/deep/crlf.TXT", "in/cy.zip/pasted.txt"]
    assert passed_over == ["in/.hidden.in", "in/damaged.zip", "in/link.in", "in/notes.pdf"]
    assert len(names_at(write("in.zip", zipped(INPUTS)))[0]) == len(found) == 6
    assert names_at(write("question", ZERO)) == (["question"], [])


@pytest.mark.parametrize(
    ("name", "cause"),
    [("nowhere", "no file or folder"), ("a.zip", "cannot read"), ("b", "holds no")],
)
def test_a_path_without_inputs_is_an_error(name, cause):
    write_all(".", {"a.zip": "PK", "b/notes.pdf": ""})
    with pytest.raises(Error, match=cause):
        names_at(name)


@pytest.mark.slow
def test_each_input_gets_its_row_and_solutions_get_the_clean_form():
    write_all("in", INPUTS)
    os.mkfifo("in/pipe.in")
    write("strict", "#!/bin/sh\nread t; [ $t = 2 ] && echo Impossible! 2 || echo 0").chmod(0o755)
    found = run_json("hack", "in", "./strict", "echo 0", "--corpus", "corpus", status=1)
    rows = [(x["valid"], x["fits"], x["breaks"], x["same_as"]) for x in found["inputs"]]
    assert rows == [
        (True, [5], ["echo 0"], None),
        (True, [5], ["echo 0"], "in/=a.in"),
        (True, [1, 2, 3, 4, 5], [], None),
        *[(False, [], [], None)] * 4,
    ]
    rules = [x["diagnostics"][0]["rule"] for x in found["inputs"][3:]]
    assert rules == ["empty-file", "file-too-large", "dangerous-entry", "unreadable"]
    assert "crlf" in found["inputs"][1]["note"] and "code fence" in found["inputs"][2]["note"]
    assert [list(entry.cases) for entry in load_corpus(Path("corpus"))] == [parse(SAMPLE)]


@pytest.mark.slow
def test_the_summary_fits_a_terminal_and_the_table_has_it_all():
    names = [f"={number}{'x' * 120}.in" for number in range(40)]
    write_all(".", {name: f"1\n1 1\n-1 0\n1 1 {at % 39}\n" for at, name in enumerate(names)})
    write_all("class", {"ann/run": "#!/bin/sh\necho 0", "bo.py": "def ("})
    words = "hack", ".", "--class", "class", "--csv", "a.csv", "--max-answer-bits", 5
    lines = run(*words, status=1).stdout.splitlines()
    assert (
        lines[0]
        == "40 inputs: 33 valid, 7 invalid. 31 break a solution, and 1 of 2 solutions were broken."
    )
    assert max(map(len, lines)) <= 100 and len(lines) < 60
    assert "Solutions that were not run:" in lines and "The same case again:" in lines
    rows = list(csv.DictReader(Path("a.csv").read_text().splitlines()))
    assert {row["file"] for row in rows} == {f"'{name}" for name in names}
    assert sum(row["class/ann"] == "wrong-answer" for row in rows) == 31


@pytest.mark.parametrize("pack", [zipped, tarred])
def test_inner_archives_are_not_held_in_memory_and_are_refused_past_the_limit(monkeypatch, pack):
    monkeypatch.setattr(hack_inputs, "_FREE_BYTES", 8 * 2**20)
    files = {"a.in": ZERO, "filler.bin": bytes(2**20)}
    inner = zipped(files, zipfile.ZIP_STORED) if pack is zipped else tarred(files)
    write("some.zip", zipped({f"{number}.zip": inner for number in range(7)}))
    tracemalloc.start()
    found, _ = names_at("some.zip")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert len(found) == 7 and peak < 5 * 2**20
    write("many.zip", zipped({f"{number}.zip": inner for number in range(16)}))
    with pytest.raises(Error, match="archives unpack to more than 8 MiB"):
        names_at("many.zip")


def test_too_many_inputs_are_refused(monkeypatch):
    monkeypatch.setattr(hack_inputs, "MAX_INPUTS", 2)
    with pytest.raises(Error, match="more than 2 inputs"):
        names_at(write("a.zip", zipped({"b.zip": zipped(dict.fromkeys(INPUTS, ZERO))})))


def test_two_entries_of_one_name_are_two_inputs():
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive, pytest.warns(UserWarning, match="Duplicate"):
        archive.writestr("a.in", SAMPLE)
        archive.writestr("a.in", ZERO)
    with ExitStack() as stack:
        found, _ = inputs_at(write("in.zip", data.getvalue()), stack)
        assert {handed.name: handed.read(1000).decode() for handed in found} == {
            "in.zip/a.in": ZERO,
            "in.zip/a.in (earlier entry 1)": SAMPLE,
        }


@pytest.mark.slow
def test_a_late_solution_adds_to_the_table_and_takes_nothing_from_it():
    def hack(*solutions):
        done = run("hack", "in", *solutions, "--csv", "a.csv", status=None)
        (row,) = csv.DictReader(Path("a.csv").read_text().splitlines())
        return row, done.stderr

    write("in/a.in", ZERO)
    hack("echo 1", "echo 2")
    write("a.csv", Path("a.csv").read_text().replace("yes,,,", "yes,,by Ann,"))
    row, _ = hack("echo 0")
    assert (row["breaks"], row["note"], row["echo 1"]) == ("2", "by Ann", "wrong-answer")
    write("a.csv", Path("a.csv").read_text().replace("wrong-answer", "accepted", 1))
    row, told = hack("echo 1", "echo 0")
    assert (row["breaks"], row["echo 1"]) == ("1", "accepted") and "in/a.in: 2 -> 1" in told
    write("in/a.in", "1\n1 1\n-1 0\n2 2 1\n")
    row, _ = hack("echo 0")
    assert (row["breaks"], row["echo 2"], row["echo 0"]) == ("1", "", "wrong-answer")


@pytest.mark.slow
def test_a_moved_round_and_another_spelling_of_the_class_keep_their_rows_and_columns():
    write_all(".", {"in/a.in": ZERO, "other/a.in": SAMPLE, "class/ann": "#!/bin/sh\necho 1"})
    run("hack", "in", "--class", "class", "--csv", "a.csv", status=1)
    for folder in (Path("in").rename("moved"), "other"):
        run("hack", folder, "--class", Path("class").absolute(), "--csv", "a.csv", status=1)
    rows = list(csv.DictReader(Path("a.csv").read_text().splitlines()))
    assert [(row["file"], row["breaks"]) for row in rows] == [
        ("moved/a.in", "1"),
        ("other/a.in", "1"),
    ]
    assert list(rows[0])[-2:] == ["class/ann", "judge_record"]


def test_a_corpus_reads_each_of_its_files_once(monkeypatch):
    cases = [parse(f"1\n1 1\n-1 {stock}\n0 0 0\n") for stock in range(10, 20)]
    write("corpus/mine.in", "1\n1 1\n-1 19\n0 0 0\n")
    read = []
    monkeypatch.setattr(
        entries, "read_bounded", lambda path: read.append(path) or path.read_bytes()
    )
    corpus = Corpus(Path("corpus"))
    saved = [corpus.save(one, ["0"], "hack", {}) for one in cases + cases]
    assert read == [Path("corpus/mine.in")] == saved[-1:] and len(set(saved)) == 10


def test_a_note_is_replaced_only_while_nobody_has_edited_it():
    def save(hint):
        path = save_entry(Path("corpus"), parse(ZERO), ["0"], "hack", {"hint": hint})
        return path.with_suffix(".json")

    save("first")
    note = save("second")
    assert json.loads(note.read_text())["hint"] == "second"
    for edited in (note.read_text().replace("second", "mine"), "no JSON", '{"format_version": 1}'):
        write(note, edited)
        assert save("third").read_text() == edited
