"""A learning platform's download: one row for each student, however it is wrapped."""

import csv
import struct
import tempfile
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from harness import needs, reports, run, tarred, write, write_all, zipped
from schneewittchen.problem import Error
from schneewittchen.submissions.classes import load_class, load_member
from schneewittchen.submissions.strays import doubt_about

RIGHT, WRONG, USES_SHOP = "print(42)", "print(41)", "import shop\nprint(shop.P)"
STAMP = "attempt_2026-12-0{}-10-00-00"
GRADESCOPE = "".join(
    f"submission_{n}:\n  :submitters:\n  - :name: {name}\n    :sid: '00{n}'\n"
    for n, name in ((1, "Ann"), (2, "Bo"))
)

DOWNLOADS = {
    "Moodle": (
        {
            "Ann Li_101_assignsubmission_file_/main.py": USES_SHOP,
            "Ann Li_101_assignsubmission_file_/shop.py": "P = 42",
            "Ann Li_101_assignsubmission_onlinetext_/onlinetext.html": "",
            "Ann Li_102_assignsubmission_file_my_own.py": WRONG,
        },
        [("Ann Li", "101"), ("Ann Li", "102")],
    ),
    "Canvas": (
        {
            "ann_LATE_1001_50001_main.py": WRONG,
            "ann_LATE_1001_50007_main-1.py": USES_SHOP,
            "ann_LATE_1001_50008_shop-2.py": "P = 42",
            "bo_1002_50002_main.py": WRONG,
            "bo_1002_text.html": "",
        },
        [("ann", "1001"), ("bo", "1002")],
    ),
    "Blackboard": (
        {
            f"Week_1_a_li_{STAMP.format(1)}_main.py": WRONG,
            f"Week_1_a_li_{STAMP.format(2)}.txt": "Name: Ann Li (a_li)\n",
            f"Week_1_a_li_{STAMP.format(2)}_other.py": RIGHT,
            f"Week_1_bo_{STAMP.format(1)}_main.py": WRONG,
        },
        [("Ann Li", "a_li"), ("", "bo")],
    ),
    "ILIAS": (
        {
            "Week/Abgaben/Li_Ann_ali_7/a.py": RIGHT,
            "Week/Abgaben/Wu_Bo_bwu_8/a.py": WRONG,
            "Week/Week.xlsx": "",
        },
        [("Li_Ann", "7"), ("Wu_Bo", "8")],
    ),
    "Gradescope": (
        {
            "export/submission_1/a.py": RIGHT,
            "export/submission_2/a.py": WRONG,
            "export/submission_metadata.yml": GRADESCOPE,
        },
        [("Ann", "001"), ("Bo", "002")],
    ),
    "Sakai": (
        {
            "Week/Li, Ann(ali)/Submission attachment(s)/a.py": RIGHT,
            "Week/Wu, Bo(bwu)/Submission attachment(s)/a.py": WRONG,
            "Week/Wu, Bo(bwu)/Feedback Attachment(s)/main.py": RIGHT,
            "Week/grades.csv": "",
        },
        [("Li, Ann", "ali"), ("Wu, Bo", "bwu")],
    ),
    "Canvas, anonymous": (
        {
            "LATE_anon_Aa1_501_main.py": USES_SHOP,
            "anon_Aa1_502_shop.py": "P = 42",
            "anon_Bb2_503_a.py": WRONG,
        },
        [("", "Aa1"), ("", "Bb2")],
    ),
    "Canvas, a quiz": (
        {"liann11_question_900_501_a.py": RIGHT, "wubo12_question_900_502_a.py": WRONG},
        [("liann", "11"), ("wubo", "12")],
    ),
    "Sakai, flat": (
        {
            "Li, Ann(ali)_Submission attachment(s)_main.py": USES_SHOP,
            "Li, Ann(ali)_Submission attachment(s)_shop.py": "P = 42",
            "Li, Ann(ali)_comments.txt": "",
            "Wu, Bo(bwu)_Submission attachment(s)_a.py": WRONG,
        },
        [("Li, Ann", "ali"), ("Wu, Bo", "bwu")],
    ),
    "Sakai, teams": (
        {"Group 1 (a1)/Submission attachment(s)/a.py": RIGHT, "Group 2 (b2)/x/a.py": WRONG},
        [("Group 1", "a1"), ("Group 2", "b2")],
    ),
    "ILIAS, late teams": (
        {
            "Team 301/Li_Ann_ali_7/Late Submission - main.py": USES_SHOP,
            "Team 301/Li_Ann_ali_7/Late Submission - shop.py": "P = 42",
            "Team 302/Wu_Bo_bwu_8/a.py": WRONG,
        },
        [("Team 301", "301"), ("Team 302", "302")],
    ),
    "Brightspace": (
        {
            "11-500 - Ann Li - Dec 2, 2026 900 AM/a.py": WRONG,
            "11-500 - Ann Li - Dec 10, 2026 1030 AM/a.py": RIGHT,
            "12-500 - Bo Wu - 2 December, 2026 11_00 PM/a.py": WRONG,
            "index.html": "",
        },
        [("Ann Li", "11"), ("Bo Wu", "12")],
    ),
}


def rows_of(path, depth=None):
    return load_class(Path(path), [], lambda _: None, depth)


@pytest.mark.slow
@pytest.mark.parametrize("platform", DOWNLOADS)
def test_each_platform_gives_one_row_for_each_student(set42, platform):
    files, students = DOWNLOADS[platform]
    write("only/download.zip", zipped(files))
    done = run("judge", set42, "--class", "only", "--csv", "a.csv", status=1)
    assert (
        f"a download from {platform.partition(',')[0]}, with 2 students"
        in done.stderr.splitlines()[0]
    )
    with Path("a.csv").open() as file:
        rows = [((row["name"], row["id"]), row["score"]) for row in csv.DictReader(file)]
    assert rows == list(zip(students, ["10", "0"], strict=True))


@pytest.mark.parametrize("platform", DOWNLOADS)
def test_a_row_is_found_again_by_its_name(platform):
    files, _ = DOWNLOADS[platform]
    for top in (write_all("folder", files), write("download.zip", zipped(files))):
        for row in rows_of(top):
            assert load_member(Path(row.name), []).files == row.files


STUDENTS = {
    "Ann_1": {"main.py": USES_SHOP, "shop.py": "P = 42"},
    "Bo_2": {"mines.py": WRONG},
    "Cy_3": {"a.cpp": "int main() {}", "report.pdf": ""},
}
LITTER = ["grades.csv", "index.html", ".DS_Store", "__MACOSX/._a.py", "a.py:Zone.Identifier"]


@settings(max_examples=60)
@given(
    joint=st.sampled_from(["/", "_assignsubmission_file/", "_assignsubmission_file_"]),
    count=st.integers(1, 3),
    wrappers=st.lists(st.sampled_from(["Week 13/", "dl/", "zip", "tar"]), max_size=3),
    litter=st.lists(st.sets(st.sampled_from(LITTER)), min_size=4, max_size=4),
)
def test_wrapping_flattening_and_litter_change_no_row(joint, count, wrappers, litter):
    students = dict(list(STUDENTS.items())[: 3 if joint == "/" else count])
    files = {who + joint + x: text for who, own in students.items() for x, text in own.items()}
    for wrapper, names in zip(["", *wrappers], litter, strict=False):
        if wrapper in ("zip", "tar"):
            files = {f"all.{wrapper}": (zipped if wrapper == "zip" else tarred)(files)}
        else:
            files = {wrapper + name: content for name, content in files.items()}
        files |= dict.fromkeys(names, "")
    rows = rows_of(write_all(tempfile.mkdtemp(dir="."), files))
    assert {row.student.label: set(row.files) for row in rows} == {
        who: set(own) - {"report.pdf"} for who, own in students.items()
    }


@pytest.mark.parametrize(
    "files",
    [
        {"ann/src/a.py": RIGHT, "ann/tools/b.py": WRONG},
        {"ann/mines.py": RIGHT, "ann/gen.py": WRONG},
        {"ann/run.py": "import flow\nflow.go()", "ann/flow.py": RIGHT},
        {"ann/v1/a.py": RIGHT, "ann/v2/a.py": WRONG},
        {"ann/upload.zip": zipped({"a/a.py": RIGHT, "b/b.py": WRONG, "Makefile": ""})},
    ],
)
def test_a_class_of_one_is_one_row(files):
    assert [row.name for row in rows_of(write_all("class", files))] == ["class/ann"]


def test_an_ambiguous_layout_stops_and_can_be_settled(set42):
    write_all("class/x", {"ann.py": RIGHT, "bo.py": WRONG})
    done = run("judge", set42, "--class", "class", status=2)
    assert "--class-depth 1" in done.stderr and not done.stdout
    assert [len(rows_of("class", depth)) for depth in (0, 1)] == [1, 2]


def test_a_download_is_never_one_student():
    download = zipped(DOWNLOADS["Moodle"][0])
    write_all("class", {"monday.zip": download, "friday.zip": download})
    with pytest.raises(Error, match="several downloads"):
        rows_of("class")
    write("class/late.py", RIGHT)
    assert [bool(row.refusal) for row in rows_of("class")] == [True, False, True]


def test_a_student_without_a_program_keeps_a_row():
    names = "A_1_assignsubmission_onlinetext/onlinetext.html", "B_2_assignsubmission_file/a.pdf"
    typed, report = rows_of(write_all("class", dict.fromkeys(names, "")))
    assert "only text" in typed.refusal and "only a.pdf" in report.refusal


def test_names_and_ids_reach_the_grade_book_as_they_are(set42):
    names = ["山田\u3000太郎", "Ann\u00a0Li", "=cmd()"]
    write_all("class", {f"{x}, Y(21-912-34{n})/a.py": RIGHT for n, x in enumerate(names)})
    run("judge", set42, "--class", "class", "--csv", "a.csv")
    with Path("a.csv").open(encoding="utf-8-sig") as file:
        rows = {row["id"]: row["name"] for row in csv.DictReader(file)}
    assert rows == {
        "21-912-340": f"{names[0]}, Y",
        "21-912-341": f"{names[1]}, Y",
        "21-912-342": "'=cmd(), Y",
    }


INCLUDES = '#include "price.h"\nint main(void) { return 0; }'
DAY = "11-500 - Ann Li - Dec {}, 2026 900 AM"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("files", "reason"),
    [
        (
            {f"{DAY.format(2)}/price.h": "", f"{DAY.format(3)}/main.c": INCLUDES},
            "an earlier upload",
        ),
        ({"ann+1+main.c": INCLUDES, "ann+2+price.h": ""}, "a file like price.h lies elsewhere"),
        (
            {"a+main.c": "int f(void); int main(void) { f(); }", "b+f.c": "int f;"},
            "a neighbouring row",
        ),
        ({"ann.c": INCLUDES, "bo.py": RIGHT}, None),
        ({"ann.c": "int main(void) { oops }", "price.h": ""}, None),
    ],
)
def test_a_0_for_want_of_a_file_that_may_lie_elsewhere_is_marked(set42, files, reason):
    needs("gcc")
    first = reports(set42, "--class", write_all("class", files), status=None)[0]
    assert (first["score"], first["review"]) == (0, bool(reason))
    assert reason is None or reason in first["notes"][-1]


@pytest.mark.parametrize(
    ("header", "said", "is_marked"),
    [
        ("price.h", "price.h: No such file or directory", True),
        ("math.h", "", False),
        ("math.h", "other.h: No such file or directory", False),
        ("vector", "undefined reference to `f(std::vector<int>)'", False),
    ],
)
def test_a_like_name_elsewhere_counts_only_if_that_file_proves_missing(header, said, is_marked):
    main = "int main() {}"
    files = {"ann.cpp": f"#include <{header}>\n{main}", f"bo_{header}/main.cpp": main}
    write_all("class", files)
    assert bool(doubt_about(rows_of("class")[0], said, has_run=False)) == is_marked


@pytest.mark.parametrize("pack", [zipped, tarred])
@pytest.mark.slow
def test_no_damage_to_an_upload_stops_the_others(pack):
    whole = pack({"src/main.py": RIGHT})
    for at in range(len(whole)):
        damaged = whole[:at] + struct.pack("<I", 2**32 - 2) + whole[at + 4 :]
        write_all("class", {f"{at}-cut.zip": whole[:at], f"{at}.zip": damaged})
    rows = rows_of("class")
    assert len(rows) == 2 * len(whole) and all(row.refusal or row.entry for row in rows)


def test_a_damaged_member_of_the_download_costs_only_its_owner(set42):
    files = {"A_1_assignsubmission_file/a.py": RIGHT, "B_2_assignsubmission_file/a.py": "print(7)"}
    write("all.zip", zipped(files, 0).replace(b"print(7)", b"print(8)"))
    assert [x["score"] for x in reports(set42, "--class", "all.zip", status=2)] == [10, None]


@pytest.mark.parametrize(
    ("path", "advice", "attempt"),
    [
        ("ann_1001_50007_a.py", "Canvas shows a page under the name of the student's own", 50007),
        (
            f"Week_ali_{STAMP.format(2)}_a.py",
            "no way to upload pages to Blackboard",
            20261202100000,
        ),
        ("1-2 - Ann - Dec 2, 2026 1030 PM/a.py", "Brightspace", 20261202223000),
        ("submission_1/a.py", "no way to upload pages to Gradescope", 0),
        ("Li, Ann(ali)/a.py", "Sakai needs one top folder", 0),
        ("Team 7/a.py", "ILIAS drops a team's page", 0),
    ],
)
def test_a_platform_gives_its_own_advice_on_pages_and_the_order_of_attempts(path, advice, attempt):
    write(f"class/{path}", RIGHT)
    (solution,) = load_class(Path("class"), [], lambda _: None, 0)
    assert advice in solution.student.how_to_upload and solution.student.attempt == attempt
