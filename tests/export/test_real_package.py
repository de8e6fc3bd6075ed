"""A really built set, with an own case and the setter's solutions, before the judges' checkers."""

import re
import shutil
import subprocess
from pathlib import Path

import pytest
from test_export import bapctools

from harness import contents, needs, needs_cgal, run, write, write_all
from schneewittchen.corpora.shipped import SOLUTIONS
from schneewittchen.export.portable import Judge, LeftOutError, laid_out
from schneewittchen.submissions.solution import Solution, starting_at

RECIPE = """
seed = 1
time_limit = 2.5
made_for = 1
files = 0
parts.test1.files = 1
parts.hidden3 = {files = 1, cases = ["appeal.in"]}

[solutions]
"lösung.cpp" = [1, 3]
"project" = [1, 3]
"two/start.py" = [1, 3]
"latin.py" = [1, 3]
"library.cpp" = [1, 3]
"hopeful.cpp" = [1, 3]
"""


def drop_our_examples(package):
    """Other tests have the checkers run those."""
    for example in SOLUTIONS.glob("*/*.*"):
        for copy in Path(package).glob(f"submissions/*/{example.name}"):
            copy.unlink()


@pytest.mark.slow
def test_both_checkers_accept_the_packages_of_a_real_set():
    verifyproblem = needs("verifyproblem", "pypy3", "g++")
    needs_cgal()
    cpp, python = ((SOLUTIONS / f"right/cuts.{suffix}").read_text() for suffix in ("cpp", "py"))
    files = {
        "appeal.in": "1\n1 1\n-1 7771\n7771 0 0\n",
        "lösung.cpp": cpp,
        "project/src/main.cpp": '#include "all.h"\n',
        "project/include/all.h": cpp,
        "two/start.py": f"import greeting\n{python}",
        "two/greeting.py": "TEXT = 'hello'\n",
        "latin.py": f"# coding: latin-1\nassert len('ä') == 1\n{python}".encode("latin-1"),
        "library.cpp": f"#include <CGAL/version.h>\n{cpp}",
        "hopeful.cpp": (SOLUTIONS / "partial/group1_path.cpp").read_text(),
    }
    write_all(".", files)
    built = run("build", "set", "--recipe", write("recipe.toml", RECIPE), status=1)
    assert built.stdout.count("as expected") == 5 and built.stdout.count("DIFFERS") == 1

    said = run("export", "set", "--format", "kattis", "-o", "kattis").stderr
    assert "Left the solution library.cpp out of the package" in said
    drop_our_examples("kattis")
    parts = ["config", "validators", "graders", "data", "submissions"]
    parts += ["statement"] if shutil.which("lualatex") and shutil.which("tidy") else []
    done = subprocess.run(
        [verifyproblem, "kattis", "-e", "-p", *parts], capture_output=True, text=True
    )
    assert "0 errors, 0 warnings" in done.stdout, done.stdout + done.stderr
    scores = dict(re.findall(r"/(\S+) \(.*\) OK: AC \((\d+)\)", done.stdout))
    own = {"losung.cpp": "25", "main-1": "25", "start-1": "25", "latin.py": "25"}
    assert (own | {"hopeful.cpp": "20"}).items() <= scores.items()

    run("export", "set", "--format", "icpc", "-o", "snow")
    assert "7771" in Path("snow/data/secret/hidden3.in").read_text()
    assert "wrong_answer/hopeful.cpp" in contents("snow/submissions")
    drop_our_examples("snow")
    bapctools("validate")
    said = bapctools("run")
    assert all(re.search(f"accepted/{name}: +AC", said) for name in own), said


def solution(files):
    sources = {name: text.encode() for name, text in files.items()}
    return starting_at(Solution(name="a", files=sources), next(iter(files)))


@pytest.mark.parametrize(
    ("files", "cause"),
    [
        ({"a.cpp": "#include <gmpxx.h>"}, "gmpxx.h"),
        ({"a.cpp": "#include <boost/any.hpp>"}, "boost/any.hpp"),
        ({"a.cpp": '#include "elsewhere.h"'}, "elsewhere.h"),
        ({"a.cpp": "#include <own.h>", "include/own.h": ""}, "own.h"),
        ({"a.cpp": '#include "größe.h"', "größe.h": ""}, "does not allow the name"),
        ({"a.py": "from scipy.optimize import linprog"}, "module scipy"),
        ({"a.py": "import b", "b.py": "import a"}, "cannot be renamed"),
        ({"A.java": "class A {}", "B.java": "class B {}"}, "Main.java"),
    ],
)
def test_what_a_judge_cannot_build_is_left_out_with_its_cause(files, cause):
    with pytest.raises(LeftOutError, match=cause):
        laid_out(solution(files), Judge())


def test_folders_stay_where_an_include_needs_them():
    files = {"src/a.cpp": '#include <bits/stdc++.h>\n#include "../lib/b.h"', "lib/b.h": ""}
    assert list(laid_out(solution(files), Judge())) == list(files)
    with pytest.raises(LeftOutError, match="no subfolders"):
        laid_out(solution(files), Judge(takes_subfolders=False))
