"""Named sources and plain folders: which neighbours a source gets."""

import shlex
import sys
from pathlib import Path

import pytest

from harness import needs, needs_sandbox, reports, run, scores, write, write_all
from schneewittchen.submissions.languages import LANGUAGES
from schneewittchen.submissions.named import load_solutions

RIVALS = {
    "a.cpp": '#include <cstdio>\nint main() { puts("42"); }',
    "b.py": "from fractions import Fraction\nprint(Fraction(84, 2))",
    "fractions.py": "print(0)",
    "in-a-comment.cpp": '/*\n#include "a.cpp"\n*/\nint main() {}',
    "long-name.cpp": f'#include "{"x" * 300}"',
    "takes-a.cpp": '#include "a.cpp"',
    "takes-b.py": "import b",
    "takes-the-toolkit.py": "import schneewittchen.corpora.solutions.right.cuts",
    "takes-a-package.py": "import networkx\nprint(42)",
}


@pytest.mark.parametrize("option", [["--class"], []], ids=["class", "plain"])
@pytest.mark.slow
def test_rivals_get_their_own_scores_and_nobody_vanishes(set42, option):
    needs("g++")
    needs_sandbox()
    right = dict.fromkeys(["a.cpp", "b.py", "takes-a-package.py"], 10)
    judged = scores(set42, *option, write_all("rivals", RIVALS), "--sandbox", status=1)
    assert judged == dict.fromkeys(RIVALS, 0) | right


def test_a_java_class_of_its_own_does_not_make_a_rival_a_helper():
    program = "class Main { public static void main(String[] a) {} }"
    write_all("own", {"Main.java": program, "bob.java": program + " "})
    assert [(x.name, len(x.files)) for x in load_solutions(["own"])] == [
        ("own/Main.java", 1),
        ("own/bob.java", 1),
    ]


def test_a_rival_does_not_stand_in_for_a_standard_module(set42):
    write_all("rivals", RIVALS)
    assert scores(set42, "rivals/b.py") == {"b.py": 10}


def test_nothing_behind_a_link_or_of_the_set_is_copied_into_the_sandbox(set42):
    write_all(".", {"private/key.h": "", "set42/manifest.json": "", "set42/x.h": "", "own.h": ""})
    Path("answers.h").symlink_to("set42/test5.out")
    Path("key.h").symlink_to("private/key.h")
    Path("lib").symlink_to("private")
    named = ("answers.h", "key.h", "lib/key.h", "set42/manifest.json", "set42/x.h", "own.h")
    write("a.cpp", "".join(f'#include "{name}"\n' for name in named))
    (solution,) = load_solutions(["a.cpp"], secrets=[set42.resolve()], sandbox=True)
    assert (list(solution.files), solution.left_out) == (["a.cpp", "own.h"], list(named[:-1]))


def test_nothing_in_a_folder_is_left_out_silently(set42):
    others = {
        "b.go": "",
        "notes.txt": "",
        "test_a.py": "import a",
        ".c.py": "",
        "shop.py": "P = 42",
    }
    write_all("own", {"a.py": "import shop\nprint(shop.P)", "build/CMakeCache.txt": "", **others})
    Path("own/linked").symlink_to(write("elsewhere/d.py", "print(42)").absolute().parent)
    done = run("judge", set42, "own")
    assert [name for name in (*others, "build") if name not in done.stderr] == []
    assert "own/a.py" in done.stdout and "own/linked/d.py" in done.stdout


def test_a_command_line_keeps_its_helper_in_the_sandbox(set42):
    needs_sandbox()
    write_all("own", {"a.py": "import shop\nprint(shop.P)", "shop.py": "P = 42"})
    assert reports(set42, shlex.join([sys.executable, "own/a.py"]), "--sandbox")[0]["score"] == 10


@pytest.mark.slow
@pytest.mark.parametrize("language", LANGUAGES, ids=lambda language: language.name)
@pytest.mark.parametrize(
    "piece", ["\n", " ", "/*", '"', "'", "(", "{", "a", "#", "public ", "mod "]
)
def test_looking_at_any_text_comes_to_an_end(language, piece):
    """With a pattern that took quadratic time, each of these would take minutes."""
    assert not language.outline_of(piece.encode() * 50_000).mentions[1:]
