"""Whether `fuzz` names the right line of a bug in C++, and what its checked build costs."""

import json
import os
import shutil
from pathlib import Path
from typing import NamedTuple

from schneewittchen.corpora.shipped import SOLUTIONS

from .timing import TOOL, heading, row, timed

_FLOW = Path(__file__).resolve().parent / "students/flow.cpp"
_CUTS, _CGAL = SOLUTIONS / "right/cuts.cpp", SOLUTIONS / "right/cgal_lp.cpp"
_SEARCH_S = 10
"""The search for each program, as long as the manual suggests for a first look."""


class Bug(NamedTuple):
    """A right program with one model-written change."""

    name: str
    base: Path
    old: str
    new: str
    line: str = ""
    """Text of the line on which the program first goes wrong; by default, `new`."""


BUGS = (
    Bug("short array", _FLOW, "int level[21];", "int level[20];", "level[id] = level"),
    Bug("short global", _FLOW, "bool seen[32];", "bool seen[22];", "seen["),
    Bug("unset element", _FLOW, "  level[0] = 0;\n", "", "int level[21];"),
    Bug("unset sum", _FLOW, "ll got = 0;", "ll got;"),
    Bug("unset total", _FLOW, "__int128 total = 0;", "__int128 total;"),
    Bug("loose comparison", _FLOW, "a.price > b.price", "a.price >= b.price"),
    Bug(
        "growing in a loop",
        _FLOW,
        "for (size_t k = 0; k < order.size(); k++) {\n    for (int u : below[order[k]]) {",
        "order.reserve(16); for (int v : order) {\n    for (int u : below[v]) {",
        "for (int v : order)",
    ),
    Bug(
        "front after pop",
        _FLOW,
        "int u = todo.front();\n    todo.pop();",
        "const int &u = todo.front();\n    todo.pop(); if (todo.front() < 0) break;",
        "todo.front() < 0",
    ),
    Bug(
        "shift in an int",
        _FLOW,
        "(ll)limit[u] << (20 - level[id])",
        "limit[u] * (1 << (20 - level[id]))",
    ),
    Bug("no return", _FLOW, "  return edges.size() - 2;\n", "", "int addEdge("),
    Bug(
        "entry's parent",
        _FLOW,
        "held[region[i]] += stock",
        "held[limit[parent[i]] < -1 ? 0 : region[i]] += stock",
    ),
    Bug(
        "sizes swapped",
        _FLOW,
        "stock(n, vector<int>(m))",
        "stock(n, vector<int>(n))",
        ">> stock[i][j]",
    ),
    Bug(
        "erasing in a loop",
        _FLOW,
        "    for (auto [r, amount] : held)",
        "    for (auto i = held.begin(); i != held.end(); ++i) if (!i->second) held.erase(i);\n"
        "    for (auto [r, amount] : held)",
        "held.erase(i)",
    ),
    Bug(
        "debugging print",
        _FLOW,
        "    got += more;",
        '    got += more;\n    if (got > wanted / 2 + more) printf("again\\n");',
        "again",
    ),
    Bug(
        "one too far",
        _CUTS,
        "for (int i = 0; i < n; i++)\n    for (int child",
        "for (int i = 0; i <= n; i++)\n    for (int child",
        "children[order[i]]",
    ),
    Bug("product in 64 bits", _CUTS, "(__int128)(wanted[j] - hauled)", "(wanted[j] - hauled)"),
    Bug(
        "local's address",
        _CUTS,
        'Amount read() {\n  Amount value;\n  return std::scanf("%lld", &value) == 1 ? value : 0;',
        'Amount *next(Amount x = 0) { Amount *p = &x; std::scanf("%lld", p); return p; }\n'
        "Amount read() {\n  return *next();",
        "return *next();",
    ),
    Bug(
        "division by zero",
        _CUTS,
        "    haul(j, hauled);",
        "    haul(j, hauled * 1 + 0 * (hauled / wanted[j]));",
    ),
    Bug(
        "too few regions",
        _CGAL,
        "held(regions * m, 0)",
        "held(std::min(regions, 20) * m, 0)",
        "held[region[i] * m + j] +=",
    ),
    Bug(
        "reserved only",
        _CGAL,
        "std::vector<long> threshold(n);",
        "std::vector<long> threshold; threshold.reserve(n);",
        ">> threshold[i]",
    ),
    Bug(
        "stale reference",
        _CGAL,
        "  for (size_t i = 0; i < order.size(); i++) {\n"
        "    for (int child : children[order[i]]) {\n"
        "      order.push_back(child);\n      region[child] = region[order[i]];",
        "  for (size_t i = 0; i < order.size(); i++) {\n    int &mine = order[i];\n"
        "    for (int child : children[mine]) {\n"
        "      order.push_back(child);\n      region[child] = region[mine];",
        "region[child] = region[mine]",
    ),
    Bug(
        "cast to an int",
        _CGAL,
        "std::cout << price.numerator() / price.denominator() <<",
        "std::cout << (int)CGAL::to_double(price.numerator() / price.denominator()) <<",
    ),
)


def _fuzz(source: Path, *options: object) -> tuple[float, list[str]]:
    """The time, and the lines that are named for certain."""
    shutil.rmtree("corpus", ignore_errors=True)
    words = "fuzz", source, "--time", _SEARCH_S, "--seed", 1, "--json", *options
    timing = timed(TOOL, *words, statuses=(0, 1))
    findings = json.loads(timing.stdout)["solutions"][0]["findings"]
    return timing.seconds, [
        finding["location"]
        for finding in findings
        if finding["location"] and finding["location_is_certain"]
    ]


def undefined() -> None:
    os.environ["SCHNEEWITTCHEN_CACHE"] = str(Path("cache").absolute())  # so that no build is kept
    heading("Bug", "Line named", "Time")
    for bug in BUGS:
        right = bug.base.read_text()
        if right.count(bug.old) != 1:
            raise RuntimeError(f"the change for '{bug.name}' does not fit {bug.base.name}")
        Path("a.cpp").write_text(right.replace(bug.old, bug.new))
        seconds, lines = _fuzz(Path("a.cpp"))
        wrong = [line for line in lines if (bug.line or bug.new).strip() not in line]
        row(
            bug.name,
            f"wrong: {wrong[0]}" if wrong else "right" if lines else "none",
            f"{seconds:.1f} s",
        )
    print()
    heading("Right program, first run", "Search", "Without the checked build", "With it")
    for source in (_FLOW, _CGAL):
        for search_s in (1, _SEARCH_S):
            times: list[str] = []
            for options in (["--no-checked-build"], []):
                shutil.rmtree("cache")
                times.append(f"{_fuzz(source, '--time', search_s, *options)[0]:.1f} s")
            row(source.name, f"{search_s} s", *times)
