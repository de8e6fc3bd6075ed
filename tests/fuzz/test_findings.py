"""What an author is told about a real program's bug."""

import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from harness import needs, needs_cgal, needs_sandbox, reports, run, run_json, write
from schneewittchen.corpora.shipped import SOLUTIONS
from schneewittchen.fuzz import check
from schneewittchen.solve.cuts import answer_by_cuts

pytestmark = pytest.mark.slow

CGAL = (SOLUTIONS / "right/cgal_lp.cpp").read_text()
EXACT = "price.numerator() / price.denominator() <<"
ROUNDING = """
int fault;
long rounded(const CGAL::Quotient<CGAL::Gmpz> &x) {
  double a = std::floor(CGAL::to_double(x));
  if (fault == 2) return a < 2147483648.0 ? (int)a : INT_MIN;
  while (a > x && (fault || a - 1 < a)) a -= 1;
  if (a > x) a = std::nextafter(a, 0);
  while (fault && a + 1 <= x) a += 1;
  return a;
}
void solve() {"""
CRASHES = """#include <cstdio>
#include <vector>
int main() {
  std::vector<int> few(2);
  int t, n;
  scanf("%d %d", &t, &n);
  FAULT
}
"""


def findings(*words):
    return run_json("fuzz", *words, "--seed", 1, status=1)["solutions"][0]["findings"]


def test_cgals_usual_roundings_get_their_boundary_hint_and_near_miss():
    needs_cgal()
    source = CGAL.replace("void solve() {", ROUNDING).replace(EXACT, "rounded(price) <<")
    write(
        "a.cpp",
        source.replace("int main() {", "int main(int count, char **) {\nfault = count - 1;"),
    )
    subprocess.run(
        ["g++", "-O1", "-DNDEBUG", "-std=c++17", "a.cpp", "-o", "a", "-lmpfr", "-lgmp"], check=True
    )
    for command, verdict, edge, hint in (
        ("./a", "wrong-answer", "2^53", "price-double-loop"),
        ("./a loop", "time-limit", "2^53", "price-double-loop"),
        ("./a to int", "wrong-answer", "2^31", "price-cast-int32"),
    ):
        (finding,) = findings(command, "--time-limit", 2, "--corpus", command[2:] + "-corpus")
        assert (finding["verdict"], finding["hint"]) == (verdict, hint)
        assert f"Right whenever the answer is below {edge}:" in finding["boundary"]
        write("near/test5.in", finding["near_miss"])
        run("solve", "near", "--write", "--force")
        assert reports("near", command)[0]["score"] == 10


@pytest.mark.parametrize(
    ("fault", "options"),
    [
        ("return few[n + 1];", ["--sanitize"]),
        ("return few.at(n + 1);", []),
        ("return *(volatile int *)0;", ["--sandbox"]),
        ("for (volatile int x = 0;;) x = x + few[0];", []),
        ("for (volatile int x = 0;;) x = x + few[0];", ["--sandbox"]),
    ],
)
def test_a_crash_or_hang_in_cpp_names_the_authors_line(fault, options):
    needs("g++")
    needs_sandbox()
    write("my dir/a.cpp", CRASHES.replace("FAULT", fault))
    (finding,) = findings("my dir/a.cpp", "--time-limit", 0.5, *options)
    assert finding["location"] == f"a.cpp:7: {fault}"


@pytest.mark.parametrize("fault", ["json.loads('')", "while True: pass"])
def test_a_crash_or_hang_in_python_names_the_authors_line(fault):
    write("shop.py", f"import json\ndef f():\n    {fault}")
    write("a.py", "import shop\nshop.f()")
    for solution in ("a.py", shlex.join([sys.executable, "a.py"])):
        assert findings(solution, "--time-limit", 0.5)[0]["location"] == f"shop.py:3: {fault}"


def test_where_the_line_cannot_be_had_the_report_says_how_to_get_it():
    assert "Line: Not known. Name the source" in run("fuzz", "false", status=1).stdout


def test_a_hang_is_shown_before_it_is_confirmed_and_a_simpler_bug_comes_first():
    source = (SOLUTIONS / "right/cuts.py").read_text()
    bugs = "while shop[0][2] >> 27: pass\n    return total // one + (n == 1 and @)"
    write(
        "a.py", source.replace("return total // one", bugs.replace("@", "mines[0][1:] == [1, 1]"))
    )
    done = run("fuzz", "a.py", "--seed", 1, "--time-limit", 0.5, status=1)
    assert "seems to hang on this input; confirming" in done.stderr
    assert done.stdout.index("the price is too high") < done.stdout.index("hang: no end")


def test_judge_prints_a_command_that_explains_the_failure(built):
    shown = run("judge", built, SOLUTIONS / "wrong/each_mineral_alone.py", status=1).stdout
    command = shown.partition("To see why: ")[2].splitlines()[0]
    assert "(each-mineral-alone)" in " ".join(
        run(*shlex.split(command)[1:], status=1).stdout.split()
    )


def test_a_class_ends_with_a_summary_and_a_page_of_small_cases():
    for name in ("ann.py", "bo.py"):
        write(f"class/{name}", (SOLUTIONS / "wrong/each_mineral_alone.py").read_text())
    write("class/<b>cy.py", (SOLUTIONS / "right/cuts.py").read_text())
    shown = run(
        "fuzz", "--class", "class", "--time", 2, "--html", "a.html", "--feedback", "pages", status=1
    ).stdout
    summary = [line.strip() for line in shown.partition("Summary of 3 solutions:")[2].splitlines()]
    assert summary[1].startswith("2  It behaves as if a threshold held for each mineral alone")
    assert summary[2:] == ["class/ann.py, class/bo.py", "1  No failure found.", "class/<b>cy.py"]
    page = Path("a.html").read_text()
    assert page.count("It fails on") == page.count("It is right on") == 2 and "<b>cy" not in page
    for name, others in (("ann.py", "bo.py cy.py"), ("<b>cy.py", "ann.py bo.py threshold")):
        own = Path(f"pages/{name}.html").read_text().partition("<body>")[2]
        assert name[-5:] in own and not any(x in own for x in others.split())


def test_check_explains_a_hang(monkeypatch):
    def solver(case):
        while (answer_by_cuts(case) or 0) >> 53: pass  # fmt: skip  # noqa: E701
        return answer_by_cuts(case)

    monkeypatch.setattr("schneewittchen.fuzz.checking.DEFAULT_TIME_S", 0.5)
    with pytest.raises(AssertionError, match=r"(?s)no result in time.*below 2\^53.*Near miss"):
        check(solver)


@pytest.mark.parametrize("first", ["", "import hypothesis"])
def test_check_leaves_nothing_in_the_users_folder(first):
    source = f"{first}\nfrom schneewittchen.fuzz import check\ncheck(lambda case: 0)"
    done = subprocess.run([sys.executable, "-c", source], capture_output=True, text=True)
    assert "Boundary" in done.stderr and list(Path().iterdir()) == []
