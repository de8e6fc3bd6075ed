import os
import pty
import subprocess
from contextlib import suppress
from pathlib import Path

import pytest

from harness import BIN, COMMAND, ROOT, SAMPLE, SAMPLE_ANSWERS, contents, run, write
from schneewittchen.cli.app import COMMANDS
from schneewittchen.problem.stored import tool_version


def test_the_version_is_printed():
    assert run("--version").stdout == f"schneewittchen {tool_version()}\n"


@pytest.mark.slow
@pytest.mark.parametrize("name", COMMANDS)
def test_help_has_an_example_and_the_manual_has_every_option(name):
    shown = run(name, "--help").stdout
    manual = "".join((ROOT / "docs" / page).read_text() for page in ("commands.md", "running.md"))
    assert f"Example:\n    schneewittchen {name} " in shown
    options = {
        word.strip(",") for word in shown.partition("Options:")[2].split() if word.startswith("--")
    }
    assert [option for option in options - {"--help"} if option not in manual] == []


@pytest.mark.parametrize(("line", "word"), [("val", "validate"), ("gen --group no", "no-shop")])
def test_the_shell_completes(line, word):
    env = {"COMP_WORDS": f"schneewittchen {line}", "COMP_CWORD": str(len(line.split()))}
    env |= {"_SCHNEEWITTCHEN_COMPLETE": "complete_bash"}
    done = subprocess.run([BIN / "schneewittchen"], env=env, capture_output=True, text=True)
    assert done.stdout.split() == [word]


@pytest.mark.slow
@pytest.mark.parametrize(
    "words",
    [
        "validate nowhere.in",
        "validate empty",
        "validate --fix",
        "solve --write",
        "solve --method guess",
        "audit nowhere",
        "audit empty",
        "build a.txt",
        "build a.txt/set",
        "build set --files 0",
        "build set --corpus nowhere",
        "gen --group 1 -o nowhere/a.in",
        "gen --group 1 -o empty",
        "explain empty",
        "explain a.txt -o a.png",
        "fuzz true --corpus a.txt",
        "shrink nowhere.in true",
        "hack nowhere true",
        "recipe nowhere",
        "judge empty true --feedback a.txt",
        "frobnicate",
    ],
)
def test_a_wrong_call_ends_with_2_and_a_message(words):
    write("a.txt", "text")
    Path("empty").mkdir()
    done = run(*words.split(), status=2)
    assert done.stdout == "" and "error: " in done.stderr.lower()


def test_a_closed_pipe_is_quiet():
    words = [*COMMAND, "gen", "--group", "5", "--seed", "1"]
    with subprocess.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.close()
        assert process.stderr.read() == b""


@pytest.mark.slow
def test_progress_and_colour_are_for_terminals_only(tiny_set):
    piped = run("judge", tiny_set, "echo Impossible! 2")
    assert piped.stderr == "" and "\x1b" not in piped.stdout
    ours, theirs = pty.openpty()
    env = {**os.environ, "TERM": "xterm"}
    shown = b""
    with subprocess.Popen(
        [*COMMAND, "judge", tiny_set, "true"], stdout=theirs, stderr=theirs, env=env
    ):
        os.close(theirs)
        with suppress(OSError):
            while chunk := os.read(ours, 4096):
                shown += chunk
    os.close(ours)
    assert b"Judging" in shown and b"\x1b[31m" in shown


def test_answers_that_force_replaces_are_kept_in_a_copy():
    write("a.in", SAMPLE)
    write("a.out", "my notes")
    assert "a.out.old-1" in run("solve", "a.in", "--write", "--force").stderr
    run("solve", "a.in", "--write", "--force")
    assert contents(".") == {
        "a.in": SAMPLE.encode(),
        "a.out": SAMPLE_ANSWERS.encode(),
        "a.out.old-1": b"my notes",
    }
