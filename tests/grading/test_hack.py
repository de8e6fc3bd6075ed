"""Contestants' inputs against solutions."""

import csv
import os
from contextlib import ExitStack
from pathlib import Path

import pytest

from harness import SAMPLE, run, run_json, write, write_all, zipped
from schneewittchen.corpora.entries import load_corpus
from schneewittchen.grading.hacking import inputs_at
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
