"""The examples in the README and the manual are run as they stand."""

import csv
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from harness import ROOT, SAMPLE, contents, needs, needs_sandbox, run, scores, write, zipped
from schneewittchen.corpora.shipped import SOLUTIONS

pytestmark = pytest.mark.slow

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / page).read_text(), re.DOTALL)


def typed(command, status=None):
    """Run a line of the manual. Builds are rough, as the builder's own tests show its strength."""
    first, *words = shlex.split(command)
    if first != "schneewittchen":
        return subprocess.run(["bash", "-c", command], capture_output=True, text=True)
    words, target = (words[:-2], words[-1]) if words[-2] == ">" else (words, None)
    done = run(*words, status=status, rough=True)
    if target:
        write(target, done.stdout)
    return done


def test_the_readmes_commands_run_and_print_what_it_shows(built):
    needs("g++")
    shutil.copytree(built, "my-set")
    shutil.copytree(SOLUTIONS, "corpora/solutions")
    examples = [each for block in blocks("README.md", "console") for each in block.split("$ ")[1:]]
    assert len(examples) >= 5
    for example in examples:
        command, *shown = example.splitlines()
        printed = built.with_suffix(".txt").read_text()
        if command != "schneewittchen build my-set --seed 1":  # that is how `built` was made
            done = typed(command)
            printed = done.stderr + done.stdout
            assert done.returncode in (0, 1), done.stderr
        assert [line for line in shown if line not in ["...", *printed.splitlines()]] == []
    assert Path("sample.svg").read_text() == (ROOT / "docs/sample.svg").read_text()


# Right except on one input, which is in no set.
ONE_SLIP = """
import io, sys
text = sys.stdin.read()
sys.stdin = io.TextIOWrapper(io.BytesIO(text.encode()))
if "7771 7772 7773" in text:
    sys.exit(3)
"""


def test_the_term_of_a_course_runs_as_written():
    needs_sandbox()
    right = (SOLUTIONS / "right/cuts.py").read_text()
    write("download.zip", zipped({"Ada Byron_41_assignsubmission_file/a.py": ONE_SLIP + right}))
    write("late/Bo Wu_42_assignsubmission_file/a.py", right)
    write("ada.py", ONE_SLIP + right)
    write("inputs.zip", zipped({"bo/mine.txt": "1\r\n1 1\r\n-1 0\r\n7771 7772 7773"}))
    commands = "".join(blocks("docs/course.md", "sh")).splitlines()
    for command, status in zip(commands, [0, 0, 0, 0, 1, 1, 0], strict=True):
        typed(command, status)
    rows = csv.DictReader(Path("grades.csv").read_text().splitlines())
    assert [(row["id"], row["score"]) for row in rows] == [("41", "100"), ("42", "100")]
    assert len(list(Path("pages").glob("*.html"))) == 2 and Path("handout/statement.pdf").exists()
    assert "run-time-error" in Path("hacks.csv").read_text()
    assert scores("next-year", "ada.py", status=1) == {"ada.py": 90}


def test_the_year_of_a_set_runs_as_written():
    needs("g++")
    model = write("solutions/model.cpp", (SOLUTIONS / "right/cuts.cpp").read_text()).read_text()
    write("solutions/path_only.cpp", (SOLUTIONS / "partial/group1_path.cpp").read_text())
    place = "  std::vector<int> dearest(m);"
    write("student.cpp", model.replace(place, f'if (n == 2) std::printf("x");{place}'))
    write("own/appeal.in", "1\n1 1\n-1 7771\n0 0 0\n")
    steps = re.findall(r"```(sh|toml)\n(.*?)```", (ROOT / "docs/setting.md").read_text(), re.DOTALL)
    recipe = ""
    for language, text in steps:
        if language == "toml":
            write("recipe.toml", recipe := recipe + text)
        for command in text.splitlines() if language == "sh" else ():
            typed(command, 0)
    assert "7771" in Path("snowwhite/data/secret/group3-hidden/hidden3.in").read_text()
    assert Path("snowwhite/submissions/partially_accepted/path_only.cpp").exists()
    assert scores("set", "student.cpp", status=1) == {"student.cpp": 0}
    assert contents("copy") == contents("set")


def test_an_authors_commands_run_as_written():
    write("mine.cpp", "int main() { return 1; }")
    fuzz, repair = "".join(blocks("docs/fuzzing.md", "sh")).splitlines()
    assert "Groups 1 to 5: failed" in typed(fuzz, 1).stdout
    assert "mine.cpp: run-time error" in typed(repair, 1).stdout


def test_the_python_examples_pass():
    write("sample.in", SAMPLE)
    write("test_examples.py", "\n\n".join(blocks("docs/python.md", "python")))
    done = subprocess.run([sys.executable, "-m", "pytest", "-q"], capture_output=True, text=True)
    assert "2 passed" in done.stdout, done.stdout


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for name, section in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text()):
        headings = re.findall("^#+ (.*)", (page.parent / (name or page)).read_text(), re.M)
        assert section in ["", *(heading.lower().replace(" ", "-") for heading in headings)]
