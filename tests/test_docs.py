"""The examples in the README and the manual are run as they stand."""

import csv
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from harness import BIN, ROOT, SAMPLE, needs, needs_sandbox, scores, write, zipped
from schneewittchen.corpora.shipped import SOLUTIONS

pytestmark = pytest.mark.slow

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / page).read_text(), re.DOTALL)


def test_the_readmes_commands_run_and_print_what_it_shows(built):
    needs("g++")
    shutil.copytree(built, "my-set")
    shutil.copytree(SOLUTIONS, "corpora/solutions")
    env = {**os.environ, "PATH": f"{BIN}{os.pathsep}{os.environ['PATH']}"}
    examples = [each for block in blocks("README.md", "console") for each in block.split("$ ")[1:]]
    assert len(examples) >= 5
    for example in examples:
        command, *shown = example.splitlines()
        done = subprocess.run(["bash", "-c", command], env=env, capture_output=True, text=True)
        printed = (done.stderr + done.stdout).splitlines()
        assert done.returncode in (0, 1), done.stderr
        assert [line for line in shown if line not in ["...", *printed]] == []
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
    write("class/ada.py", ONE_SLIP + right)
    write("corpus/from-a-tutor.in", "1\n1 1\n-1 0\n7771 7772 7773\n")
    env = {**os.environ, "PATH": f"{BIN}{os.pathsep}{os.environ['PATH']}"}
    commands = "".join(blocks("docs/course.md", "sh")).splitlines()
    for command, status in zip(commands, [0, 0, 0, 1, 0], strict=True):
        done = subprocess.run(["bash", "-c", command], env=env, capture_output=True, text=True)
        assert done.returncode == status, done.stdout + done.stderr
    (row,) = csv.DictReader(Path("grades.csv").read_text().splitlines())
    assert (row["name"], row["id"], row["score"]) == ("Ada Byron", "41", "100")
    (page,) = Path("pages").rglob("*.html")
    assert "7771" in page.read_text()
    assert Path("handout/statement.pdf").exists()
    assert scores("next-year", "class/ada.py", status=1) == {"ada.py": 90}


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
