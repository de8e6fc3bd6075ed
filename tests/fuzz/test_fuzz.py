import json
import os
import shlex
import signal
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from harness import (
    contents,
    is_napkin,
    mistaken,
    needs,
    run,
    run_json,
    start,
    wait_until,
    write,
)
from schneewittchen.corpora.shipped import SOLUTIONS
from schneewittchen.fuzz import cases, check
from schneewittchen.problem import format_cases
from schneewittchen.solve.cuts import answer_by_cuts
from schneewittchen.validate import diagnose, parse
from schneewittchen.validate.reading import read_cases

pytestmark = pytest.mark.slow

PYTHON = (SOLUTIONS / "right/cuts.py").read_text()
BEFORE_ANSWER = "    needs = set_sums("


def with_bug(*lines, name="bug.py"):
    """The right Python example, with more lines once a case has been read."""
    return write(
        name, PYTHON.replace(BEFORE_ANSWER, "".join(f"    {x}\n" for x in lines) + BEFORE_ANSWER)
    )


def fuzzed(*words, status=1):
    return run_json("fuzz", *words, "--seed", 1, "--no-replay", status=status)["solutions"][0]


def finding_of(*words):
    (finding,) = fuzzed(*words)["findings"]
    return finding, parse(finding["input"], lenient=False)


@given(st.data(), st.integers(1, 5))
def test_the_strategies_are_valid_in_their_group(data, group):
    assert diagnose(format_cases([data.draw(cases(group, max_mines=40))]), group=group) == []


def test_a_finding_is_saved_once_reproduced_and_replayed():
    with_bug("for mine in mines: mine[0] = mine[0] or -1", name="my bug.py")
    first = run("fuzz", "my bug.py", "--no-replay", "--seed", 1, status=1)
    assert "It behaves as if a threshold of 0 were safe" in first.stdout
    again = run("fuzz", "my bug.py", "--no-replay", "--seed", 1, status=1)
    assert again.stdout.splitlines()[:-1] == first.stdout.splitlines()[:-1]
    assert sorted(path.name for path in Path().iterdir()) == ["corpus", "my bug.py"]
    (saved,) = Path("corpus").glob("*.in")
    assert saved.with_suffix(".out").read_text() == run("solve", saved).stdout
    assert json.loads(saved.with_suffix(".json").read_text())["hint"] == "zero-threshold-safe"
    command = next(x for x in first.stdout.splitlines() if x.startswith("Reproduce: "))
    run(*shlex.split(command)[2:], status=1)


def test_a_seed_that_was_drawn_is_printed_and_reproduces_the_finding():
    first = run("fuzz", "true", "--no-replay", status=1)
    again = run("fuzz", "true", "--no-replay", "--seed", first.stderr.split()[1], status=1)
    assert again.stderr == first.stderr
    assert again.stdout.splitlines()[:-1] == first.stdout.splitlines()[:-1]


def test_a_finding_that_cannot_be_saved_is_still_shown():
    done = run("fuzz", "true", "--corpus", write("file", "") / "corpus", status=1)
    assert "could not be saved" in done.stderr and "too few answers" in done.stdout


def test_the_users_corpus_is_replayed():
    write("mine/rare.in", "1\n1 1\n-1 777777\n0 0 0\n")
    with_bug("if mines[0][1] == 777777: return 5")
    outcome = run_json("fuzz", "bug.py", "--corpus", "mine", status=1)["solutions"][0]
    assert (outcome["findings"][0]["file"], outcome["findings"][0]["hint"]) == (
        "mine/rare.in",
        None,
    )
    assert len(contents("mine")) == 1


@pytest.mark.parametrize(
    ("line", "way", "mines"),
    [
        ("assert n < 3, 'too many'", "run-time-error: exit status 1 AssertionError", 3),
        ("if m > 1: return '0.0'", "malformed-output", 1),
        ("if n > 1: print('debug')", "extra-output", 2),
        ("if n > 1: return ''", "missing-output", 2),
        ("while n > 1: pass", "time-limit", 2),
        ("if n > 1: __import__('time').sleep(99)", "time-limit", 2),
    ],
)
def test_each_kind_of_failure_is_found_and_shrunk(line, way, mines):
    finding, (case,) = finding_of(with_bug(line), "--time-limit", 0.3)
    assert (finding["way"], finding["flaky"]) == (way, False)
    assert is_napkin(case, mines)
    assert ("too many" in finding["stderr"]) == ("assert" in line)


def test_a_failure_that_needs_two_cases_keeps_two():
    shown = run("fuzz", mistaken("impossible-kept"), "--seed", 1, status=1).stdout
    assert "The failure needs 2 cases in one file" in shown
    assert "(impossible-kept)" in shown


def test_a_failure_that_needs_a_lone_case_is_found():
    source = PYTHON.replace("range(next(rows)[0])", "range(max(2, next(rows)[0]))")
    assert len(finding_of(write("a.py", source))[1]) == 1


def test_a_file_that_is_only_slow_in_sum_is_no_hang():
    burn = (
        "end = __import__('time').process_time() + 0.02",
        "while __import__('time').process_time() < end: pass",
    )
    outcome = fuzzed(with_bug(*burn), "--time-limit", 0.4, "--time", 0.1, "--jobs", 1, status=0)
    assert outcome["findings"] == [] and outcome["coverage"]["slow_files"] > 0


def test_a_flaky_solution_is_called_so_and_its_input_kept():
    runs = str(write("runs", "").absolute())
    source = f"import os\nprint(file=open({runs!r}, 'a'), flush=True)\n"
    source += f"assert os.path.getsize({runs!r}) % 3\n"
    finding, _ = finding_of(write("a.py", source + PYTHON), "--jobs", 1)
    assert finding["flaky"]
    assert Path(finding["file"]).read_text() == finding["input"]


def test_a_bug_of_every_other_run_still_shrinks(built):
    with_bug("if m > 1 and n > 2 and __import__('os').urandom(1)[0] % 2: return -1")
    write(
        "two.in",
        format_cases(
            [x for x in read_cases(built / "test3.in") if x.tracks[1:] and x.minerals[1:]][:1]
        ),
    )
    shown = run("shrink", "two.in", "bug.py", "-o", "small.in", status=1).stdout
    assert "comes and goes" in shown and is_napkin(*read_cases(Path("small.in")), 4)


def test_extra_output_is_shown_whole():
    finding, _ = finding_of(with_bug("print('debug', n, 3)"))
    assert finding["actual"] == ["debug", "1", "3", "0"]


def test_a_hang_that_does_not_come_back_is_flaky():
    mark = str(Path("mark").absolute())
    # It sleeps: on a busy machine a spinning run counts as starved, and is rightly repeated.
    once = f"import os, time\nif not os.path.exists({mark!r}):\n  open({mark!r}, 'w')\n"
    once += "  time.sleep(99)\n"
    finding, _ = finding_of(write("a.py", once + PYTHON), "--jobs", 1, "--time-limit", 1)
    assert (finding["verdict"], finding["flaky"]) == ("time-limit", True)


def test_keep_going_finds_the_bug_behind_an_overflow():
    source = with_bug("for mine in mines: mine[0] = mine[0] or -1").read_text()
    write("bug.py", source.replace("return total // one", "return total // one % 2**32"))
    hints = [each["hint"] for each in fuzzed("bug.py", "--keep-going", "--time", 3)["findings"]]
    assert {"zero-threshold-safe", "price-uint32"} <= set(hints)
    assert len(hints) <= 3


def test_the_group_and_the_answer_bits_bound_the_search():
    needs("g++")
    small = SOLUTIONS / "partial/group2_single_danger.cpp"
    for words in ([small, "--group", 2], [mistaken("price-int32"), "--max-answer-bits", 31]):
        covered = run_json("fuzz", *words, "--time", 3)["solutions"][0]["coverage"]
        assert covered["cases"] > 30
    assert 4 in finding_of(small, "--group", 4)[0]["groups"]


def test_ctrl_c_keeps_the_smallest_failure_so_far():
    runs = write("runs", "").absolute()
    slow = f"import time\nprint(file=open({str(runs)!r}, 'a'), flush=True)\ntime.sleep(0.2)\n"
    write("a.py", slow + (SOLUTIONS / "wrong/each_mineral_alone.py").read_text())
    process = start("fuzz", "a.py", "--seed", 1, "--no-replay", "--jobs", 1)
    wait_until(lambda: runs.stat().st_size > 7, "the shrinking")
    os.killpg(process.pid, signal.SIGINT)
    shown, said = process.communicate()
    assert (process.returncode, said) == (130, "seed 1\n")
    assert "smallest failure so far" in shown
    (saved,) = Path("corpus").glob("*.in")
    assert len(parse(saved.read_text())) == 1


def test_the_right_examples_survive():
    needs("g++")
    right = SOLUTIONS / "right"
    shown = run("fuzz", right / "cuts.cpp", right / "cuts.py", "--time", 4).stdout
    assert shown.count("no failure in") == 2
    assert not Path("corpus").exists()


def test_check_passes_a_right_function_and_shows_a_wrong_one_a_small_case():
    check(answer_by_cuts, rounds=6)
    with pytest.raises(
        AssertionError, match="expected None but got 0 on this input:\n1\n1 1\n-1 0\n1 0 0"
    ):
        check(lambda case: answer_by_cuts(case) or 0, group=4)
    with pytest.raises(AssertionError, match="IndexError"):
        check(lambda case: case.tracks[0] and answer_by_cuts(case))


@pytest.mark.parametrize("constant", ["Impossible!", "0"])
def test_a_solution_that_always_prints_the_same_gets_no_hint(constant):
    source = f"for _ in range(int(input())): print({constant!r})"
    assert finding_of(write("a.py", source))[0]["hint"] is None
