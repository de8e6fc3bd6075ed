import io
import os
import re
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st
from pypdf import PdfReader
from rich.text import Text

from broken import CONTENT, PROMISES, SAVING, TRACKS, VALID, mutants
from harness import SAMPLE, SAMPLE_ANSWERS, contents, needs, reports, run, write
from schneewittchen.corpora.shipped import SOLUTIONS
from schneewittchen.export.cms import cms_entries
from schneewittchen.export.kattis import standalone_validator
from schneewittchen.export.placing import RECORD
from schneewittchen.export.source import Source
from schneewittchen.problem import Error
from schneewittchen.validate import diagnose

pytestmark = pytest.mark.slow

VALIDATOR = compile(standalone_validator(), "validate.py", "exec")
PDF = b"%PDF-1.4 a statement"
PUBLIC = {f"{x}.{y}" for x in ("sample", *(f"test{g}" for g in range(1, 6))) for y in ("in", "out")}
LOWER_CASE = (SOLUTIONS / "right/cuts.py").read_text().replace("Impossible", "impossible")


def words_of(pdf):
    return " ".join(" ".join(x.extract_text() for x in PdfReader(io.BytesIO(pdf)).pages).split())


def standalone_status(monkeypatch, data, group):
    monkeypatch.setattr(sys, "argv", ["validate.py", "--group", str(group)])
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(data)))
    with pytest.raises(SystemExit) as ended:
        exec(VALIDATOR, {})
    return ended.value.code


@settings(max_examples=150)
@given(mutants(), st.integers(1, 5))
def test_the_standalone_validator_agrees_with_ours(monkeypatch, data, group):
    assert standalone_status(monkeypatch, data, group) == (
        43 if diagnose(data, group=group) else 42
    )


def test_it_agrees_on_every_invalid_fixture_in_every_group(monkeypatch):
    for data in [VALID.encode(), *(each[1] for each in SAVING + CONTENT + TRACKS + PROMISES)]:
        for group in range(1, 6):
            expected = 43 if diagnose(data, group=group) else 42
            assert standalone_status(monkeypatch, data, group) == expected


@pytest.fixture
def three_parts(small_set):
    """Graders check each group's files at length, and three show all that nine would."""
    for stem in ("test1", "test5", "hidden5"):
        for path in small_set.glob(f"{stem}.*"):
            write(f"three/{path.name}", path.read_bytes())
    return "three"


def test_verifyproblem_accepts_the_package_with_the_expected_scores(three_parts):
    verifyproblem = needs("verifyproblem", "pypy3", "g++")
    run("export", three_parts, "--format", "kattis", "-o", "snow")
    write("snow/submissions/wrong_answer/lower.py", LOWER_CASE)
    parts = ["config", "validators", "graders", "data", "submissions"]
    parts += ["statement"] if shutil.which("lualatex") and shutil.which("tidy") else []
    done = subprocess.run(
        [verifyproblem, "snow", "-e", "-p", *parts], capture_output=True, text=True
    )
    assert "0 errors, 0 warnings" in done.stdout, done.stdout + done.stderr
    assert dict(re.findall(r"/(\S+) \(.*\) OK: (AC \(\d+\)|WA)", done.stdout)) == {
        "cuts.cpp": "AC (35)",
        "cuts.py": "AC (35)",
        "doubles.cpp": "AC (20)",
        "group1_path.cpp": "AC (20)",
        "group2_single_danger.cpp": "AC (20)",
        "group4_no_shop.cpp": "AC (20)",
        "each_mineral_alone.py": "WA",
        "lower.py": "WA",
        "numbered_top_down.c": "WA",
    }
    assert len(list(Path("snow/data/secret").glob("group*"))) == 3


def test_domjudge_gets_a_zip_with_a_limit_and_a_statement(small_set):
    said = run(
        "export", small_set, "--format", "domjudge", "-o", "snow.zip", "--time-limit", 2.5
    ).stderr
    assert "no partial scores" in said
    with zipfile.ZipFile("snow.zip") as archive:
        assert b"timelimit=2.5\n" in archive.read("domjudge-problem.ini")
        assert archive.read("data/secret/hidden3.ans") == (small_set / "hidden3.out").read_bytes()
        assert "no partial scores" in words_of(archive.read("problem.pdf"))
        assert yaml.safe_load(archive.read("problem.yaml"))["validator_flags"] == "case_sensitive"
        names = [name for name in archive.namelist() if not name.endswith("/")]
        assert "submissions/accepted/" in archive.namelist()
    assert sum(name.startswith("data/") for name in names) == 20
    assert {Path(name).name for name in names if name.startswith("attachments/")} == PUBLIC
    assert {"submissions/accepted/cuts.cpp", "submissions/wrong_answer/doubles.cpp"} <= set(names)


def test_cms_gets_groups_points_and_only_public_files_marked_public(small_set):
    run("export", small_set, "--format", "cms", "-o", "snow", "--statement", write("s.pdf", PDF))
    task = yaml.safe_load(Path("snow/task.yaml").read_text())
    assert task["score_type_parameters"] == [[p, 1] for p in (0, 20, 15, 20, 15, 10, 5, 5, 5, 5)]
    assert (task["n_input"], task["public_testcases"], task["infile"]) == (10, "0,1,2,3,4,5", "")
    assert Path("snow/input/input6.txt").read_bytes() == (small_set / "hidden2.in").read_bytes()
    assert Path("snow/output/output9.txt").read_bytes() == (small_set / "hidden5.out").read_bytes()
    assert Path("snow/statement/statement.pdf").read_bytes() == PDF
    assert task["score_mode"] == "max"
    assert set(contents("snow/att")) == PUBLIC


def test_cms_is_refused_a_set_whose_groups_it_would_mix_up():
    source = Source(*[None] * len(Source._fields))._replace(samples=[0], parts={"a": [0] * 1000})
    with pytest.raises(Error, match="has 1001"):
        next(cms_entries(source))


@pytest.mark.parametrize(
    ("output", "refused"),
    [
        ("Impossible! 2", True),
        ("Impossible!\n\n2\n", True),
        ("\nImpossible!\n2\n", True),
        (" Impossible! \r\n2\n\n\n", False),
    ],
)
def test_judge_warns_of_output_that_cms_would_refuse(tiny_set, output, refused):
    (report,) = reports(tiny_set, write("a.py", f"print({output!r}, end='')"))
    assert report["score"] == 10
    assert any("CMS would refuse" in note for note in report["notes"]) == refused


def bapctools(*words):
    """What `bt` prints, without the colours that it sends even to a pipe when CI is set."""
    done = subprocess.run(
        [needs("bt", "pypy3", "g++"), *words, "--no-bar"],
        cwd="snow",
        env={**os.environ, **dict.fromkeys(("TMPDIR", "XDG_CONFIG_HOME"), str(Path.cwd()))},
        capture_output=True,
        text=True,
    )
    said = Text.from_ansi(done.stdout + done.stderr).plain
    assert done.returncode == 0, said
    return said


def test_bapctools_validates_and_runs_the_icpc_package(three_parts):
    run("export", three_parts, "--format", "icpc", "-o", "snow")
    write("snow/submissions/wrong_answer/lower.py", LOWER_CASE)
    bapctools("validate", "--input", "--answer")
    names = "accepted/cuts.py", "wrong_answer/doubles.cpp", "wrong_answer/lower.py"
    said = bapctools("run", *(f"submissions/{name}" for name in names))
    assert re.search(r"(?s)doubles.cpp: +WA.*lower.py: +WA", said)


def test_a_handout_has_the_statement_and_the_public_files_and_nothing_else(small_set):
    run("export", small_set, "--format", "handout", "-o", "week 9", "--time-limit", 1)
    files = contents("week 9")
    assert "hidden" not in files.pop(RECORD).decode()
    words = words_of(files.pop("statement.pdf"))
    assert all(x in words for x in ("1 s and 512 MiB", "1000", "15 + 5", "Impossible!"))
    assert "seed" not in words
    assert files == {
        **{f"public/{name}": (small_set / name).read_bytes() for name in PUBLIC},
        "public/user_test.in": SAMPLE.encode(),
        "public/user_test.out": SAMPLE_ANSWERS.encode(),
    }


@pytest.mark.parametrize(
    ("kind", "name"),
    [("kattis", "a"), ("domjudge", "a.zip"), ("cms", "a"), ("icpc", "a"), ("handout", "a")],
)
def test_the_same_set_gives_the_same_bytes_and_nothing_else_is_replaced(tiny_set, kind, name):
    words = "export", tiny_set, "--format", kind, "-o"
    run(*words, f"one/{name}")
    for options in (["--memory-limit", 64], []):  # an unedited export is replaced
        run(*words, f"two/{name}", *options)
    assert contents("one") == contents("two") != {}


def test_an_edited_export_is_replaced_only_by_force_and_anything_else_never(tiny_set):
    words = "export", tiny_set, "--format", "kattis", "-o"
    run(*words, "snow")
    first = Path("snow/problem.yaml").read_text().partition("uuid")[2][:40]
    write("snow/notes.txt", "mine")
    write("snow/.DS_Store", "litter")
    Path("snow/link").symlink_to("nowhere")
    assert "what you added: link, notes.txt." in run(*words, "snow").stdout
    write("snow/input_validators/validate.py", "edited")
    assert "--force" in run(*words, "snow", status=2).stderr
    shutil.copy("tiny/test5.in", "tiny/hidden5.in")
    shutil.copy("tiny/test5.out", "tiny/hidden5.out")
    assert "to snow.aside/1/input_validators/validate.py" in run(*words, "snow", "--force").stdout
    assert contents("snow.aside/1") == {"input_validators/validate.py": b"edited"}
    assert Path("snow/notes.txt").exists() and Path("snow/link").is_symlink()
    assert first in Path("snow/problem.yaml").read_text()
    run(*words, "tiny", "--force", status=2)


def test_a_set_that_fails_its_checks_is_not_exported(tiny_set):
    write("tiny/test5.out", "0\n0\n")
    assert (
        "Nothing was exported"
        in run("export", tiny_set, "--format", "cms", "-o", "a", status=1).stderr
    )
    assert not Path("a").exists()


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("kattis -o Snow_White", "only a-z and 0-9"),
        ("domjudge -o snow", "NAME.zip"),
        ("cms -o snow --statement tiny/test5.in", "not a PDF"),
        ("cms -o snow --statement none.pdf", "none.pdf"),
    ],
)
def test_a_wrong_call_names_its_cause(tiny_set, words, cause):
    assert cause in run("export", tiny_set, "--format", *words.split(), status=2).stderr


@pytest.mark.parametrize("kind", ["handout", "cms"])
def test_the_statement_holds_all_that_a_contestant_needs(small_set, kind):
    def words(folder):
        run("export", folder, "--format", kind, "-o", f"{folder.name}-out")
        return words_of(next(Path(f"{folder.name}-out").rglob("statement.pdf")).read_bytes())

    run("build", "bounded", "--max-answer-bits", 31, rough=True)
    bounded = words(Path("bounded"))
    assert "are integers" in bounded and "The shop is sold out if every" in bounded
    assert re.search(r"less than 2 ?31", bounded) and "less than" not in words(small_set)
    assert ("the first is the sample" in bounded) == (kind == "cms")


@pytest.mark.parametrize(
    ("kind", "name"),
    [("handout", "statement.pdf"), ("kattis", "problem.yaml"), ("cms", "task.yaml")],
)
def test_force_never_opens_a_folder_that_was_no_export(tiny_set, kind, name):
    write(f"course/{name}", "mine")
    words = "--format", kind, "-o", "course", "--force"
    assert "never was an export" in run("export", tiny_set, *words, status=2).stderr
    shutil.copytree(tiny_set, "course/set")
    before = contents("course")
    assert "holds the set itself" in run("export", "course/set", *words, status=2).stderr
    assert contents("course") == before


def test_a_zip_that_was_edited_and_an_own_statement_are_kept(tiny_set):
    words = "export", tiny_set, "--format", "domjudge", "-o", "snow.zip"
    run(*words, "--statement", write("s.pdf", PDF))
    assert "snow.old-1.zip" in run(*words).stdout
    with zipfile.ZipFile("snow.zip", "a") as archive:
        archive.writestr("notes.txt", "mine")
    run(*words, status=2)
    run(*words, "--force")
    assert zipfile.Path("snow.old-2.zip", "notes.txt").read_text() == "mine"
    assert zipfile.Path("snow.old-1.zip", "problem.pdf").read_bytes() == PDF


def test_the_version_changes_with_the_limits(tiny_set):
    versions = set()
    for options in ([], ["--time-limit", 3], ["--memory-limit", 64]):
        run("export", tiny_set, "--format", "icpc", "-o", "snow", *options)
        versions.add(yaml.safe_load(Path("snow/problem.yaml").read_text())["version"])
    assert len(versions) == 3


def test_a_set_of_group_5_alone_gets_no_example_for_another_group(small_set):
    for path in small_set.glob("test5.*"):
        write(f"five/{path.name}", path.read_bytes())
    run("export", "five", "--format", "kattis", "-o", "snow")
    assert [name for name in contents("snow/submissions") if "group" in name] == []


def test_the_statement_promises_no_bound_that_a_given_case_breaks():
    write("dear.in", "1\n1 1\n-1 0\n1000 1000 1000\n")
    recipe = write("a.toml", "max_answer_bits = 10\nfiles = 0\nparts.test5.cases = ['dear.in']")
    run("build", "set", "--recipe", recipe)
    assert "promises 2^20" in run("export", "set", "--format", "kattis", "-o", "snow").stderr
    assert "less than $2^{20}$" in Path("snow/problem_statement/problem.en.tex").read_text()
