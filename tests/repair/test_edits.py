"""Which edits a source gets, and what becomes of one for the user."""

import subprocess
from pathlib import Path

import pytest

from harness import needs, write
from schneewittchen.repair.constants import with_a_margin
from schneewittchen.repair.edit import size_of
from schneewittchen.repair.patches import patch_of, path_on_disk, unified
from schneewittchen.repair.sources import edits_of, sources_of
from schneewittchen.submissions.named import load_solutions


def loaded(name, content):
    return load_solutions([str(write(name, content))])[0]


def edits_by_result(solution, path=None):
    """Map the content that each edit gives a file to that edit."""
    path = path or solution.entry
    (source,) = [source for source in sources_of(solution) if source.path == path]
    return {patch_of(solution, edit).solution.files[path]: edit for edit in edits_of(source)}


IN_PYTHON = [
    ("if a > b: f()", "if a >= b: f()"),
    ("f(a and b and a > 1)", "f(a and b or a > 1)"),
    ("f((a + b) / 2)", "f((a + b) // 2)"),
    ("f(int(a * b))", "f(a * b)"),
    ("f(min(a / 2, b))", "f(min(a, b) / 2)"),
    ("f(min(a, b) / 2)", "f(min(a / 2, b))"),
    ("f(range(a - 1))", "f(range(a))"),
    ("f(a * b)", "f(a * (b + 1))"),
    ("f(a - b)", "f(max(a - b, 0))"),
    ("f(rows[a][b])", "f(rows[b][a])"),
    ("f(rows[a][a])", "f(rows[a][b])"),
    ("rows[a].append(b)", "rows[b].append(a)"),
    ("f(sorted(rows))", "f(sorted(rows, reverse=True))"),
    ("rows = [[]] * a", "rows = [[] for _ in range(a)]"),
    ("a = 10 ** 6", "a = 2 ** 20"),
    ("a = 1e-4", "a = 1e-9"),
    ("f(a << 16, b >> 16)", "f(a << 20, b >> 20)"),
    ("f(rows[a] > 0, rows[b] > 0)", "f(rows[a] >= 0, rows[b] >= 0)"),
    ("f('é'); a = b", "f('é'); a += b"),
    ("f(a)\n    a //= 2", "a //= 2\n    f(a)"),
    ("f(a)\n    f(b)", "f(b)"),
    ("while b: a += int(b / 2)\n    f(a)", "while b: a += b / 2\n    f(int(a))"),
    ("for i in rows:\n        f(i)\n        f(a)", "for i in rows:\n        f(i)\n    f(a)"),
]


@pytest.mark.parametrize(("wrong", "right"), IN_PYTHON)
def test_a_slip_in_python_has_its_edit(wrong, right):
    program = "def g(a, b, rows):\n    f(a, b, rows[0][0])\n    {}\n"
    results = edits_by_result(loaded("a.py", program.format(wrong)))
    assert program.format(right).encode() in results


IN_CPP = [
    ("if (a > 0) f();", "if (a >= 0) f();"),
    ("cin >> b >> a;", "cin >> a >> b;"),
    ('scanf("%d %d", &b, &a);', 'scanf("%d %d", &a, &b);'),
    ("f(a * b);", "f((long long)a * b);"),
    ("f(1 << a);", "f(1LL << a);"),
    ('int c = a; printf("%d %d", a, c);', 'long long c = a; printf("%d %lld", a, c);'),
    (
        "long c = 0; c += a * b; cout << c;",
        "__int128 c = 0; c += (__int128)a * b; cout << (long long)c;",
    ),
    (
        "vector<vector<int>> c(a, vector<int>(b));",
        "vector<vector<long long>> c(a, vector<long long>(b));",
    ),
    ("vector<int> c(a);", "vector<int> c(b);"),
    ("int c; f(c);", "int c = 0; f(c);"),
    ("f(items[a].price, items[b].need);", "f(items[a].need, items[b].need);"),
    ("f(items[a].id, 1 << a);", "f(items[a].id, 1 << items[a].id);"),
    ("sort(items.begin(), items.end());", "sort(items.rbegin(), items.rend());"),
    ("items.push_back(a);", "items.clear();\n    items.push_back(a);"),
    ("while (a) { if (b) break; }", "while (a) { if (b) continue; }"),
    ("f(CGAL::SMALLER);", "f(CGAL::LARGER);"),
    ("f();\n#define SIZE 100 // at most", "f();\n#define SIZE 1000 // at most"),
    ("f();\n#define number int", "f();\n#define number long long"),
]


@pytest.mark.parametrize(("wrong", "right"), IN_CPP)
def test_a_slip_in_cpp_has_its_edit(wrong, right):
    program = "vector<Item> items;\nvoid g(int a, int b) {{\n    f(a, b);\n    {}\n}}\n"
    results = edits_by_result(loaded("a.cpp", program.format(wrong)))
    assert program.format(right).encode() in results


def test_a_variable_is_offered_only_where_it_is_declared_and_fits():
    program = "void g(int a, int *row) { { int gone = 1; f(gone, row[0]); } f(a); int late; }"
    results = edits_by_result(loaded("a.c", program))
    assert program.replace("f(a)", "f(row[0])").encode() in results
    for name in ("gone", "late", "row"):
        assert program.replace("f(a)", f"f({name})").encode() not in results


@pytest.mark.parametrize("start", ["", '"""Words."""\nimport os\n', "@cache\n"])
def test_lines_that_python_needs_at_its_top_leave_it_valid(start):
    results = edits_by_result(loaded("a.py", f"{start}def f(a):\n    return f(a / 2)\n"))
    for needed in (b"sys.setrecursionlimit(", b"from fractions import Fraction"):
        (result,) = [result for result in results if needed in result]
        compile(result, "a.py", "exec")


def test_a_constant_is_moved_one_step_further_than_is_needed():
    solution = loaded("a.py", "LIMIT = 100\n")
    results = edits_by_result(solution)
    passing = [results[b"LIMIT = %d\n" % value] for value in (10**6, 200, 1000, 10**4)]
    assert with_a_margin(passing[0], passing) == results[b"LIMIT = 1000\n"]
    assert with_a_margin(passing[1], passing[1:2]) == passing[1]
    assert {size_of(edit, solution.files["a.py"]) for edit in passing} == {1}


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.py", b"a = 1\r\nprint(a > 0)\r\nprint(a)\r\n"),
        ("a.py", b"\xef\xbb\xbfprint(1 > 0)\n"),
        ("a.py", b"# L\xf6sung\nprint(1 > 0)  # gr\xf6\xdfer\n"),
        ("my dir/json.py", b"a = 1\nprint(a > 0)"),
        ("l\u00f6sung.cpp", b"\xef\xbb\xbf// \xc3\xa4\nint main() { return 1 > 0; }\n"),
        ("a.c", b"// \xe4\x0c\nint main() { return 1 > 0; }\n"),
    ],
)
def test_a_patch_applies_to_the_file_as_it_is_on_the_disk(name, content):
    needs("patch")
    solution = loaded(name, content)
    edit = edits_by_result(solution)[solution.files[solution.entry].replace(b">", b">=")]
    diff = unified(patch_of(solution, edit), solution)
    subprocess.run(["patch", "-p0", "--binary", "--fuzz=0"], input=diff, check=True)
    assert Path(name).read_bytes() == content.replace(b">", b">=")


def test_a_helper_is_named_by_its_path_from_the_working_folder():
    write("work/include/limit.h", "int limit = 1;\n")
    solution = loaded("work/src/main.c", '#include "limit.h"\nint main() { return limit; }\n')
    edit = edits_by_result(solution, "include/limit.h")[b"int limit = 0;\n"]
    assert path_on_disk(solution, edit.line.path) == "work/include/limit.h"
