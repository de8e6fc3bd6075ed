"""Submissions with something misleading in them: a run decides, and a doubt is never silent."""

import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from harness import needs, needs_sandbox, reports, run, tarred, write, write_all, zipped

pytestmark = pytest.mark.slow

PY = 'print(%s if input().strip() == "1" else "Impossible!\\n2")\n'
RIGHT, WRONG = PY % 42, PY % 41
C = """#include <stdio.h>
%s
int main(void) { int t; scanf("%%d", &t); printf(t == 1 ? "%%d" : "Impossible! 2", price()); }
"""
LINKED, INCLUDES = C % "int price(void);", C % '#include "price.h"'
PRICE, STALE = "int price(void) { return 42; }\n", "int price(void) { return 41; }\n"
JAVA = "class Main { public static void main(String[] a) { System.out.println(%s); } }\n"
CARGO = '[package]\nname = "my-task"\nedition = "%s"\n'


def without_utf8_flag(files):
    data = bytearray(zipped(files, zipfile.ZIP_STORED))
    for mark, at in ((b"PK\x03\x04", 7), (b"PK\x01\x02", 9)):
        start = -1
        while (start := data.find(mark, start + 1)) >= 0:
            data[start + at] = 0
    return bytes(data)


MISLEADING = {
    "starter": {"main.py": "print('Hello')", "src/main.c": "int main() {}", "z.py": RIGHT},
    "tools": {"a.py": "print(1, 1, -1, 0)", "b.py": "import plots\nplots.go()", "z.py": RIGHT},
    "fragment": {"a.c": "int main() { oops }", "z.py": RIGHT},
    "archive-beside-script": {"gen.py": "print(1)", "solution.zip": zipped({"z.py": RIGHT})},
    "damaged-archive": {"data.zip": "PK", "z.py": RIGHT},
    "other-suffixes": {"main.d": "main.o: main.c", "Untitled.ipynb": "{}", "z.py": RIGHT},
    "copied-source": {"main.c": LINKED, "price.c": PRICE, "price - Kopie.c": STALE},
    "backup-header": {"src/a.c": INCLUDES, "include/price.h": PRICE, "backup/price.h": STALE},
    "build-file": {
        "CMakeLists.txt": "add_executable(a main.c ${ROOT}/lib/fast.c)",
        **{"main.c": LINKED, "lib/fast.c": PRICE, "slow.c": STALE},
    },
    "system-name": {
        "src/a.c": C % '#include <limits.h>\n#include "limits.h"\nint most = INT_MAX;',
        "include/limits.h": PRICE,
    },
    "angle-brackets": {"src/a.c": C % "#include <search.h>", "include/search.h": PRICE},
    "old-class": {
        "src/Main.java": JAVA % "Price.P" + "class Demo { void main() {} }",
        "src/Price.java": "class Price { static int P = 42; }",
        "old/Price.java": "class Price { static int P = 41; }",
    },
    "tar": {"a.tar.xz": tarred({"./p/a.py": "import b", "p/c": RIGHT}, "xz", {"p/b.py": "c"})},
    "root-entry": {"a.zip": zipped({"/": "", "a.py": RIGHT})},
    "unflagged": {"a.zip": without_utf8_flag({"a.py": "import größe", "größe.py": "print(42)"})},
    "relative-import": {
        "upload.zip": zipped({"a.py": "from .shop import P\nprint(P)", "shop.py": "P = 42"})
    },
    "environment-in-place": {
        **{"pyvenv.cfg": "", "bin/activate_this.py": "print(0)", "lib/shop.py": "P = 42"},
        "lib/python3.11/site-packages/pip/__main__.py": "print(0)",
        "a.py": "from lib.shop import P\nprint(P)",
    },
    "cargo-library": {
        "Cargo.toml": CARGO % 2021,
        "src/lib.rs": "pub const P: i32 = 42;",
        "src/main.rs": 'fn main() { println!("{}", my_task::P); }',
    },
}


def by_name(*words, **options):
    return {Path(each["solution"]).name: each for each in reports(*words, **options)}


def test_what_misleads_a_guess_costs_no_points(set42):
    needs("gcc", "javac", "rustc")
    needs_sandbox()
    for name, files in MISLEADING.items():
        write_all(f"class/{name}", files)
    Path("class/environment-in-place/bin/python").symlink_to(sys.executable)
    judged = by_name(set42, "--class", "class", "--sandbox")
    scores = {name: (each["score"], each["review"]) for name, each in judged.items()}
    assert scores == dict.fromkeys(MISLEADING, (10, False))
    for name, left_out in (
        ("copied-source", "price - Kopie.c"),
        ("backup-header", "backup/price.h"),
        ("build-file", "slow.c"),
        ("old-class", "old/Price.java"),
        ("starter", "main.py (does not read the input)"),
    ):
        assert left_out in " ".join(judged[name]["notes"])


def test_a_doubt_is_told_from_a_wrong_answer_and_from_no_score(set42):
    needs("gcc", "rustc")
    write_all("class/a-first", {"a.py": RIGHT, "b.py": WRONG})
    write_all("class/b-first", {"a.py": WRONG, "b.py": RIGHT})
    write_all("class/broken", {"main.py": "print('Hello')", "mines.c": "int main() { oops }"})
    write_all("class/fallen-back", {"mines.py": "print(", "old/mines.py": RIGHT})
    write_all("class/foreign", {"gen.py": "print(1, 1, -1, 0)", "main.go": ""})
    write_all("class/stale", {"main.c": LINKED, "price.c": STALE, "old/price.c": PRICE})
    write_all("class/too-new", {"Cargo.toml": CARGO % 2099, "src/main.rs": "fn main() {}"})
    write("class/wrong.py", WRONG)
    judged = by_name(set42, "--class", "class", "--csv", "a.csv", "--html", "a.html", status=2)
    assert {name: (x["entry"], x["score"], x["review"]) for name, x in judged.items()} == {
        "a-first": ("a.py", 10, True),
        "b-first": ("a.py", 0, True),
        "broken": ("mines.c", 0, True),
        "fallen-back": ("old/mines.py", 10, True),
        "foreign": (None, None, False),
        "stale": ("main.c", 0, True),
        "too-new": ("src/main.rs", None, False),
        "wrong.py": ("wrong.py", 0, False),
    }
    assert "b.py" in judged["b-first"]["notes"][0] and "main.go" in judged["foreign"]["message"]
    table = run("judge", set42, "--class", "class", status=2).stdout.partition("\n\n")[0]
    for text in (table, Path("a.html").read_text()):
        assert (text.count("look at it"), text.count("could not be judged")) == (5, 2)
    assert Path("a.csv").read_text().count(",yes,") == 5


def test_a_lone_candidate_costs_no_extra_run(set42):
    runs = Path("runs").absolute()
    write_all("class/ann", {"a.py": f"open({str(runs)!r}, 'a').write('x')\n{RIGHT}", "b.py": "P=1"})
    run("judge", set42, "--class", "class")
    assert runs.read_text() == "x"


def test_a_link_error_is_not_blamed_on_a_scratch_file(set42):
    needs("gcc")
    write_all("class/ann", {"main.c": LINKED, "scratch.c": "oops oops"})
    write_all("class/bo", {"main.c": LINKED, "price.c": "int price(void) { oops }"})
    ann, bo = (x["message"] for x in reports(set42, "--class", "class", status=1))
    assert "undefined reference" in ann and "scratch" not in ann and "price.c:1" in bo


def test_a_jar_from_the_flags_is_there_when_the_program_runs(set42):
    javac = needs("javac")
    write("lib/Shop.java", "public class Shop { public static int p = 42; }")
    subprocess.run([javac, "lib/Shop.java"], check=True)
    write("shop.jar", zipped({"Shop.class": Path("lib/Shop.class").read_bytes()}))
    shutil.rmtree("lib")
    run("judge", set42, write("a.java", JAVA % "Shop.p"), "--add-flags", "java=-cp shop.jar")


def test_an_interpreter_behind_a_linked_folder_starts_in_the_sandbox(set42):
    needs_sandbox()
    for folder in ("real/bin", "real/lib", "env/bin", "env/lib"):
        Path(folder).mkdir(parents=True)
    shutil.copy(os.path.realpath(shutil.which("sh")), "real/bin/sh")
    Path("latest").symlink_to("real")
    Path("env/bin/sh").symlink_to(Path("latest/bin/sh").absolute())
    run("judge", set42, f"{Path('env/bin/sh').absolute()} -c 'echo 42'", "--sandbox")
