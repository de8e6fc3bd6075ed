"""A class: each entry is one submission, however it was handed in."""

import csv
import gzip
import os
import zipfile
from pathlib import Path

import pytest

from harness import (
    needs,
    needs_sandbox,
    reports,
    run,
    tarred,
    write,
    write_all,
    zipped,
)
from schneewittchen.submissions.classes import load_class
from schneewittchen.submissions.contents import MAX_BYTES, MAX_DEPTH, MAX_FILES
from schneewittchen.submissions.handed_in import load_submission
from schneewittchen.submissions.named import load_solutions
from schneewittchen.submissions.solution import starting_at

CPP = '#include <cstdio>\nint main() { puts("42"); }\n'
OTHER = "int main() { return 1; }\n"
PRINTS = '#include <cstdio>\nint main() { printf("%d\\n", PRICE); }\n'
JAVA = "class Main { public static void main(String[] a) { System.out.println(%s); } }\n"
GUARDED = "def price():\n    return 42\nif __name__ == '__main__':\n    print(price())\n"
PROBE = "build/CMakeFiles/3.25.1/CompilerIdCXX/CMakeCXXCompilerId.cpp"

RIGHT = {
    "upper-case": {"MAIN.CPP": '#include "price.h"\n' + PRINTS, "PRICE.H": "#define PRICE 42"},
    "saved-as-text": {"main.cpp.txt": CPP},
    "cmake": {"CMakeLists.txt": "add_executable(a src/a.cpp)", "src/a.cpp": CPP, PROBE: OTHER},
    "header-above": {
        "src/main.cpp": '\ufeff#include "..\\lib\\price.h"\n' + PRINTS,
        "lib/price.h": "#define PRICE 42".encode("utf-16"),
    },
    "include-folder": {
        "src/main.cpp": '#include "price.h"\n' + PRINTS,
        "include/price.h": "#define PRICE 42",
    },
    "two-sources": {
        "main.cpp": "int price();\n#define PRICE price()\n" + PRINTS,
        "solution.cpp": "int price() { return 42; }",
    },
    "included-source": {
        "main.cpp": '#include "price.cpp"\n' + PRINTS,
        "price.cpp": "int PRICE = 42;",
    },
    "utf-16": {"a.cpp": CPP.encode("utf-16")},
    "cpp14": {"a.cpp": "#include <vector>\nusing namespace std;\nint data;\nint x = data;\n" + CPP},
    "online-judge": {"a.cpp": "#ifndef ONLINE_JUDGE\n#error\n#endif\n" + CPP},
    "boost-gmp": {
        "a.cpp": "#include <boost/multiprecision/gmp.hpp>\n"
        "#define PRICE (int)boost::multiprecision::mpz_int(42)\n" + PRINTS
    },
    "with-tests": {"mines.py": GUARDED, "test_mines.py": "import mines\nmines.price()"},
    "package": {"main.py": "\ufeffimport sys, lib.shop\nprint(lib.shop.P)", "lib/shop.py": "P=42"},
    "from-package": {"a.py": "from lib.shop import P\nprint(P)", "lib/shop.py": "P = 42"},
    "relative-import": {"p/__main__.py": "from .shop import P\nprint(P)", "p/shop.py": "P = 42"},
    "helper-named-solution": {
        "main.py": "import solution\nprint(solution.price())",
        "solution.py": GUARDED,
    },
    "latin-1-python": {
        "fractions.PY": b"# f\xfcr\nimport fractions\nprint(fractions.Fraction(42))"
    },
    "latin-1-java": {"a.java": b"// f\xfcr\n" + (JAVA % 42).encode()},
    "marked-java": {"a.java": "\ufeff/*\npackage week5;\n*/\n" + JAVA % 42},
    "main-elsewhere": {"a.java": "public class Shop { static int p = 42; }\n" + JAVA % "Shop.p"},
    "interface": {"a.java": (JAVA % 42).replace("class Main", "interface Task")},
    "two-classes": {"Main.java": JAVA % "Shop.p", "Shop.java": "class Shop { static int p = 42; }"},
    "large-array": {"a.java": JAVA % "42 + (new int[125_000_000])[5]"},
    "rust": {
        "main.rs": 'mod shop;\nfn main() { println!("{}", shop::P); }',
        "shop/mod.rs": "pub const P: i32 = 42;",
    },
}


@pytest.mark.slow
def test_right_submissions_get_their_points_in_the_sandbox(set42):
    needs("g++", "javac", "rustc")
    needs_sandbox()
    for name, files in RIGHT.items():
        write_all(f"class/{name}", files)
    write("class/lone.py", "print(42)")
    write("class/script", "#!/bin/sh\necho 42")
    write("class/zipped.zip", zipped({"task\\src\\main.cpp": CPP, "__MACOSX/._main.cpp": "\0"}))
    write("class/platform/upload.zip", zipped({"main.py": "print(42)"}))
    Path("class/linked").symlink_to(write("elsewhere/a.py", "print(42)").absolute().parent)
    judged = {Path(x["solution"]).name: x for x in reports(set42, "--class", "class", "--sandbox")}
    assert {name: x["score"] for name, x in judged.items()} == dict.fromkeys(
        (x.name for x in Path("class").iterdir()), 10
    )
    assert judged["cmake"]["solution"] == "class/cmake"
    assert (judged["cmake"]["entry"], judged["cmake"]["left_out"]) == ("src/a.cpp", ["build/"])
    assert "-std=gnu++14" in judged["cpp14"]["notes"][0]


@pytest.mark.parametrize("name", [name for name in RIGHT if name != "relative-import"])
def test_a_plain_folder_gives_the_same_program_as_a_submission(name):
    (named,) = load_solutions([str(write_all("own", RIGHT[name]))])
    whole = load_submission(Path("own"), ())
    whole = starting_at(whole, whole.candidates[0]) if whole.candidates else whole
    needed = {
        x: y for x, y in whole.files.items() if not x.endswith(("Lists.txt", "test_mines.py"))
    }
    assert (named.files[named.entry], named.language) == (whole.files[whole.entry], whole.language)
    assert sorted(named.files.values()) == sorted(needed.values())


@pytest.mark.parametrize(
    ("files", "entry"),
    [
        ({"main.cpp": CPP, "brute.cpp": OTHER, "gen.py": "print(1)"}, "main.cpp"),
        ({"mines.cpp": CPP, "old/main.cpp": OTHER, "tests/a.cpp": OTHER}, "mines.cpp"),
        ({"a.cpp": CPP, "b.cpp": '// int main() {}\nchar s[] = "main()";'}, "a.cpp"),
        ({"main.cpp": OTHER, "b.cpp": CPP, "CMakeLists.txt": "add_executable(t b.cpp)"}, "b.cpp"),
        ({"run.py": "import flow\nflow.go()", "flow.py": GUARDED}, "run.py"),
        ({"a/main.cpp": CPP, "b/main.cpp": CPP}, "a/main.cpp"),
        ({"test.cpp": CPP, "a.out": b"\x7fELF"}, "test.cpp"),
    ],
)
def test_the_first_candidate_is_the_one_that_a_person_would_pick(files, entry):
    loaded = load_submission(write_all("ann", files), ())
    assert (loaded.entry or loaded.candidates[0]) == entry


def link_in_zip(target):
    member = zipfile.ZipInfo("a.py")
    member.external_attr = 0o120777 << 16
    return zipped({member: target})


REFUSED = {
    "a.7z is a 7z archive": lambda: {"a.7z": b"7z\xbc\xaf\x27\x1c"},
    "a.zip is a rar archive": lambda: {"a.zip": b"Rar!\x1a\x07"},
    "path ../b.py leads outside": lambda: {"a.tar": tarred({"../b.py": ""}, "")},
    "link b.py leads outside": lambda: {"a.tgz": tarred({}, links={"b.py": "/etc/hosts"})},
    "unpacks to more than 256": lambda: {"a.tgz": gzip.compress(bytes(2**24), 1) * 17},
    "language of main.go is unknown": lambda: {"main.go": "package main"},
    "it holds only notes.pdf": lambda: {"notes.pdf": "%PDF"},
    "cannot be read": lambda: {"a.zip": b"PK no zip"},
    "path ../a.py leads outside": lambda: {"a.zip": zipped({"../a.py": ""})},
    "path /a.py leads outside": lambda: {"a.zip": zipped({"/a.py": ""})},
    "link a.py leads outside": lambda: {"a.zip": link_in_zip("../b.py")},
    "larger than 64 MiB": lambda: {"a.zip": zipped({"a.txt": bytes(MAX_BYTES + 1)})},
    "larger than 8 MiB": lambda: {"a.cpp": "\n" * (2**23 + 1)},
    "more than 2,000 files": lambda: {
        "a.zip": zipped(dict.fromkeys(map(str, range(MAX_FILES)), ""))
    },
    "nested more than 20": lambda: {"d/" * MAX_DEPTH + "a.py": ""},
    "archives are nested": lambda: {"a.zip": zipped({"b.zip": zipped({"c.zip": zipped({})})})},
    "another method": lambda: {"a.zip": zipped({"a.py": ""}, zipfile.ZIP_BZIP2)},
    "is too long": lambda: {"a.zip": zipped({"x" * 300 + ".py": ""})},
    "a file and a folder": lambda: {"a.zip": zipped({"a": "", "a/b.py": ""})},
}


@pytest.mark.slow
@pytest.mark.parametrize("reason", REFUSED)
def test_what_is_unreadable_or_past_a_limit_is_refused_with_its_reason(reason):
    assert reason in load_submission(write_all("ann", REFUSED[reason]()), ()).refusal


def test_links_and_pipes_bring_nothing_in(set42):
    write_all(
        "class", {"ann/main.py": "print(42)", "bo/main.py": "", "cy/main.py": "", "di/a.py": ""}
    )
    Path("class/ann/same.txt").symlink_to("main.py")
    Path("class/ann/loop").symlink_to(".")
    Path("class/bo/answers.txt").symlink_to("../../set42/test5.out")
    Path("class/cy/lib").symlink_to("../ann")
    os.mkfifo("class/di/pipe.h")
    for name, target in (
        ("ed", "ann"),
        ("fay", "../set42"),
        ("gus.py", "ann/main.py"),
        ("hal", "hal"),
    ):
        Path("class", name).symlink_to(target)
    ann, *others = load_class(Path("class"), [set42.resolve()], print)
    assert (ann.refusal, list(ann.files)) == (None, ["main.py", "same.txt"])
    assert [(bool(each.refusal), each.files) for each in others] == [(True, {})] * 7


@pytest.mark.slow
def test_every_entry_gets_one_row_and_names_stay_text(set42):
    forged = "x\nann.py 10 of 10 points.py"
    write_all("class", {"=1+1.py": "print(42)", "007/a.py": "def (", "zoë.go": "", forged: ""})
    write("class/.DS_Store", "")
    done = run("judge", set42, "--class", "class", "--csv", "a.csv", status=2)
    assert "Left out class/.DS_Store" in done.stderr
    assert "class/zoë.go: not run: the language of zoë.go is unknown" in done.stdout
    assert not any(line.startswith("ann.py") for line in done.stdout.splitlines())
    with Path("a.csv").open(encoding="utf-8-sig") as file:
        rows = [(row["solution"], row["score"], row["status"]) for row in csv.DictReader(file)]
    assert rows == [
        ("007", "0", "compile-error"),
        ("'=1+1.py", "10", "ran"),
        (forged.replace("\n", "\\n"), "0", "ran"),
        ("zoë.go", "", "cannot-run"),
    ]
    run("judge", set42, "echo 42", "--csv", "a.csv")
    assert (
        "holds something"
        in run("judge", set42, "true", "--csv", write("b.csv", "x"), status=2).stderr
    )


def test_an_earlier_entry_of_the_same_name_is_listed_as_left_out():
    with zipfile.ZipFile("a.zip", "w") as archive, pytest.warns(UserWarning, match="Duplicate"):
        archive.writestr("a.py", "print(41)")
        archive.writestr("a.py", "print(42)")
    solution = load_submission(Path("a.zip"), [])
    assert solution.files == {"a.py": b"print(42)"}
    assert list(solution.left_out) == ["a.py (an earlier entry of this name)"]
