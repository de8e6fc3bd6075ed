import os
import subprocess
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from broken import CONTENT, PROMISES, SAVING, TRACKS, VALID, line, mutants, star
from harness import COMMAND, ROOT, SAMPLE, run, run_json, write
from schneewittchen.problem import format_cases
from schneewittchen.problem.groups import GROUPS
from schneewittchen.validate import diagnose, parse
from schneewittchen.validate.reading import MAX_FILE_BYTES, accept
from schneewittchen.validate.slow import find_faults


def each(fixtures):
    names = ["rule", "data", "row", "column", "group"][: len(fixtures[0])]
    return pytest.mark.parametrize(names, fixtures, ids=[fixture[0] for fixture in fixtures])


def found(data, **options):
    return [(fault.rule, fault.line, fault.column) for fault in diagnose(data, **options)]


@each(SAVING)
def test_how_a_file_was_saved_is_named_or_forgiven(rule, data, row, column):
    assert found(data) == [(rule, row, column)]
    assert parse(data) == parse(VALID)


@each(CONTENT)
def test_a_fault_of_content_is_named_and_never_forgiven(rule, data, row, column):
    assert found(data) == found(data, lenient=True) == [(rule, row, column)]


@each(TRACKS)
def test_a_lost_track_is_named_before_the_mine_it_strands(rule, data, row, column):
    stranded = 4 if data == line(7, "1 3") else 6
    assert found(data) == [(rule, row, column), ("unreachable-mine", stranded, 1)]


@each(PROMISES)
def test_a_broken_promise_is_named(rule, data, row, column, group):
    assert found(data, group=group) == [(rule, row, column)]
    assert found(data, group="full") == []


def test_the_manual_lists_every_rule():
    manual = (ROOT / "docs/validation.md").read_text()
    rules = {fixture[0] for fixture in SAVING + CONTENT + TRACKS + PROMISES}
    assert [rule for rule in rules if f"`{rule}`" not in manual] == []


def test_the_ends_of_the_limits_are_valid():
    top = 2**28 - 1
    text = f"1\n2 1\n-1 {2**20 - 1}\n{top} 0\n1 0\n{top} {top} {top}\n"
    for data in (text.encode(), star([-1] * 980 + [0] * 20), b"30\n" + VALID[2:].encode() * 30):
        assert format_cases(parse(data, lenient=False)).encode() == data


@pytest.mark.slow
@settings(max_examples=200)
@given(mutants(), st.sampled_from([None, *GROUPS]), st.booleans())
def test_the_fast_reader_accepts_exactly_what_has_no_diagnostic(data, group, lenient):
    cases = accept(data, group, lenient=lenient)
    faults = find_faults(data, group, MAX_FILE_BYTES, lenient=lenient)
    if cases and lenient:  # the one thing that only the fast reader forgives
        assert not faults or data.splitlines() != format_cases(cases).encode().splitlines()
    else:
        assert (cases is None) == bool(faults)
    if cases:
        assert format_cases(cases).encode().split() == data.split()


@given(
    st.binary(max_size=40) | st.text("0123 \n\r-+\xa0\x85\x1c\ufeffa", max_size=12).map(str.encode)
)
def test_any_bytes_get_a_printable_diagnostic(data):
    faults = diagnose(data)
    assert faults
    assert all((fault.message + fault.excerpt.replace("\n", "")).isprintable() for fault in faults)


def test_independent_faults_are_all_reported():
    text = (
        SAMPLE.replace("-1 5 2", "-1 05 2")
        .replace("3 2\n", "2 3\n")
        .replace("8 0 0\n4", "8 0 9 \n4")
    )
    assert [(f.rule, f.line, f.case) for f in diagnose(text, group=4)] == [
        ("leading-zero", 4, 1),
        ("reversed-track", 9, 1),
        ("dangerous-stock", 15, 2),
        ("trailing-space", 15, 2),
        ("group-supply", 24, 2),
        ("group-supply", 25, 2),
    ]


def test_faults_are_capped_and_a_habit_does_not_crowd_out_the_rest():
    assert len(diagnose(star([-1] + [-5] * 500))) == 25
    habit = star([-1] * 500 + [-5]).replace(b"\n", b" \n")
    assert [rule for rule, _, _ in found(habit)] == ["trailing-space"] * 3 + ["threshold-range"]


def test_a_file_that_is_cut_off_is_blamed_at_its_end():
    assert found(VALID[:-7], lenient=True) == [("unexpected-end", 10, 6)]


def test_a_cycle_is_spelt_out():
    assert "the cycle 3 - 2 - 1 - 3" in diagnose(line(7, "1 3"))[0].message


def test_a_message_reads_like_a_compilers():
    write("a.in", line(4, "-1 5 1048576"))
    assert run("validate", "a.in", status=1).stdout == (
        "a.in:4:6: error[stock-range]: case 1: the stock of mine 1 is 1048576; "
        "expected 0 <= r <= 1048575\n"
        "     4 | -1 5 1048576\n"
        "       |      ^\n"
    )
    (fault,) = run_json("validate", "a.in", status=1)["files"][0]["diagnostics"]
    assert {key: fault[key] for key in ("rule", "line", "column", "case", "value", "expected")} == {
        "rule": "stock-range",
        "line": 4,
        "column": 6,
        "case": 1,
        "value": "1048576",
        "expected": "0 <= r <= 1048575",
    }


def test_the_groups_that_fit_are_named_and_a_files_name_gives_its_group():
    assert run_json("validate", stdin=VALID)["files"][0]["fits"] == [1, 2, 3, 4, 5]
    for name in ("mine", "hidden4", "test5", "test2-7"):
        write(f"set/{name}.in", SAMPLE)
    files = run_json("validate", "set", status=1)["files"]
    assert [(file["group"], file["valid"]) for file in files] == [
        (2, False),
        (5, True),
        (4, False),
        (None, True),
    ]


def test_fix_mends_the_form_and_leaves_an_invalid_file_alone():
    untidy = write("a.in", VALID.replace("\n", " \r\n\r\n").encode("utf-16"))
    untidy.chmod(0o600)
    Path("link.in").symlink_to(untidy)
    invalid = write("b.in", before := line(4, "-1 +5 2\r"))
    assert "--fix mends it" in run("validate", untidy, status=1).stdout
    run("validate", "link.in", invalid, "--fix", status=1)
    assert (untidy.read_text(), untidy.stat().st_mode & 0o777) == (VALID, 0o600)
    assert Path("link.in").is_symlink()
    assert invalid.read_bytes() == before


def test_endless_input_is_refused():
    with subprocess.Popen(["yes", "1"], stdout=subprocess.PIPE) as source:
        done = subprocess.run([*COMMAND, "validate"], stdin=source.stdout, capture_output=True)
        source.kill()
    assert (done.returncode, b"file-too-large" in done.stdout) == (1, True)
    assert "binary-data" in run("solve", "/dev/zero", status=1).stderr


def test_names_and_content_cannot_steer_the_terminal():
    name = write("\x1b[2J[red]" + os.fsdecode(b"\xc3\xa9.in"), line(4, "-1 \x1b[31m 2"))
    shown = run("validate", name, status=1).stdout
    assert "\x1b" not in shown
    assert "\\x1b[2J[red]" in shown


@pytest.mark.slow
@pytest.mark.parametrize(
    "text",
    [
        VALID.replace("-", "\u2212"),
        VALID.replace("-", "\u2013"),
        VALID.replace("\n", "\r\n") + "\x1a",
        VALID.replace("\n", " "),
        VALID.replace(" ", "\n"),
        VALID.replace("-1 5 2\n4", "-1 5\n2 4"),
    ],
)
def test_a_file_that_can_mean_only_one_thing_is_forgiven_and_mended(text):
    path = write("a.in", text)
    assert "--fix mends it" in run("validate", path, status=1).stdout
    assert run("solve", path, "--method", "cuts").stdout == "Impossible!\n"
    run("validate", path, "--fix")
    assert path.read_text() == VALID


def test_other_line_breaks_do_not_hide_a_missing_number():
    assert diagnose(VALID.replace("\n", " ").replace("5 2", "5"), lenient=True)
