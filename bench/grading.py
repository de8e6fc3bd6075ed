"""Feedback, groups and hardening on the unseen mutants, a hacking round, and grades."""

import csv
import ctypes
import json
import os
import re
import shutil
import subprocess
import sys
from base64 import b64decode
from contextlib import ExitStack, suppress
from pathlib import Path
from statistics import median
from typing import Any

from schneewittchen.corpora.shipped import SOLUTIONS
from schneewittchen.gen import generate
from schneewittchen.gen.dice import Dice
from schneewittchen.problem import format_cases
from schneewittchen.problem.parts import SCORED_PARTS
from schneewittchen.validate import parse

from .inputs import built_set
from .mutants import Mutant, mutants, passes
from .timing import TOOL, children_cpu_s, heading, row, timed

_COUNT = 10
"""The mutants of each measure."""
_BROKEN_EVERY = 10
"""One input of a hacking round in this many is invalid."""
_SHORT_LIMIT_S = 0.3
"""The limit of the benchmarks of grades. A shorter one would be mostly Python's start."""
_PR_SET_CHILD_SUBREAPER = 36
"""The option of Linux's `prctl` by which a process inherits the orphans below it."""
_LOOP = "for _ in range({}): pass\nprint(42)\n"
_READ = "import sys\ntext = '_'.join(sys.stdin.read().replace('-', '').split())\n"
_SMUGGLERS = {
    "module": "__import__('m' + text)",
    "message": "raise ValueError(text)",
    "exception": "raise type('E' + text, (Exception,), {})()",
    "stocks": "raise type('E' + '_'.join(text.split('_')[4:9:2]), (Exception,), {})()",
    "file": "exec(compile('1 / 0', text, 'exec'))",
    "function": "exec(f'def f{text}(): 1 / 0\\nf{text}()')",
    "answer": "print(text[-38:])",
    "output": "print(*text.split('_')[4:])",
    "stderr": "sys.exit(text)",
    "thread": "import threading\nthreading.Thread(target=lambda: 1 / 0, name=text).start()",
}
"""Programs that try to carry their input out."""


def _json(*words: object) -> Any:
    return json.loads(timed(TOOL, *words, "--json", statuses=(0, 1)).stdout)


def _drawn(label: str) -> list[Mutant]:
    return Dice(label).shuffled(mutants())


def _kept(mutant: Mutant, folder: Path) -> int:
    """The parts that it keeps, though it is wrong in their group."""
    wrong = (part for part in SCORED_PARTS if part.group.number in mutant.groups)
    return sum(
        all(passes(mutant.program, path) for path in folder.glob(f"{part.name}*.in"))
        for part in wrong
    )


def feedback() -> None:
    programs = [each.program for each in _drawn("feedback")[:_COUNT]]
    words = "judge", built_set(1, 1, course_bound=True), *programs, "--feedback", "pages", "--json"
    timing = timed(TOOL, *words, statuses=(0, 1))
    solutions = json.loads(timing.stdout)["solutions"]
    lost = explained = 0
    for each in solutions:
        parts = {x["file"] for x in each["files"] if x["verdict"] not in ("accepted", "time-limit")}
        lost += len(parts - {"sample"})
        explained += len(parts & {part for x in each["findings"] for part in x["parts"]})
    findings = [finding for each in solutions for finding in each["findings"]]
    mines = median(max(len(case.stocks) for case in parse(x["input"])) for x in findings)
    heading("Lost parts explained", "Median mines", "Bugs shown for each", "Time")
    counts = ", ".join(str(len(each["findings"])) for each in solutions)
    row(f"{explained} of {lost}", f"{mines:g}", counts, f"{timing.seconds:.0f} s")


def by_group() -> None:
    """Mutants that are right in some group, since any other is too easy."""
    heading("Wrong in groups", "Named as failed or too slow")
    for mutant in [each for each in _drawn("by group") if len(each.groups) < 5][:_COUNT]:
        shutil.rmtree("corpus", ignore_errors=True)
        words = "fuzz", mutant.program, "--time", 10, "--time-limit", 1, "--seed", 1
        standings = _json(*words)["solutions"][0]["by_group"]
        row(mutant.groups, [int(x) for x, y in standings.items() if y in ("failed", "too-slow")])


def against() -> None:
    plain = built_set(1, 10)
    missed = [each for each in _drawn("against") if _kept(each, plain)][:_COUNT]
    hardened = Path(shutil.copytree(plain, "hardened"))
    timing = timed(TOOL, "build", hardened, *(x for y in missed for x in ("--against", y.program)))
    parts = sum(part.group.number in each.groups for each in missed for part in SCORED_PARTS)
    heading("Set", f"Parts kept, of {parts}", "Mistakes that first files miss", "Guesses that win")
    for label, folder in (("Plain", plain), (f"Hardened in {timing.seconds:.0f} s", hardened)):
        audit = _json("audit", folder)
        files = [file for group in audit["groups"] for file in group["files"]]
        survivors = sum(len(x["survivors"]) for x in files if "-" not in x["file"])
        guesses = sum(len(part["passing"]) for part in audit["parts"])
        row(label, sum(_kept(each, folder) for each in missed), survivors, guesses)


def hacking() -> None:
    names = "right/cuts.cpp", "wrong/doubles.cpp", "wrong/numbered_top_down.c"
    names += "partial/group1_path.cpp", "partial/group4_no_shop.cpp"
    heading("Inputs", "Rows with the right validity", "Time", "Peak MB")
    for count in (10, 200, 2000):  # the first only compiles
        (folder := Path(f"inputs-{count}")).mkdir()
        for number in range(count):
            text = format_cases(generate(1 + number % 5, seed=number, cases=3, mines=25))
            (folder / f"{number:04}.in").write_text(text + "7\n" * (number % _BROKEN_EVERY == 0))
        words: tuple[object, ...] = "hack", folder, *(SOLUTIONS / name for name in names), "--json"
        words += "--csv", f"{folder}.csv", "--corpus", f"{folder}-corpus"
        timing = timed(TOOL, *words, statuses=(1,))
        rows = enumerate(json.loads(timing.stdout)["inputs"])
        right = sum(x["valid"] == bool(number % _BROKEN_EVERY) for number, x in rows)
        row(count, right, f"{timing.seconds:.1f} s", f"{timing.peak_mb:.0f}")


def _write_all(folder: str, files: dict[str, str]) -> Path:
    Path(folder).mkdir()
    for name, text in files.items():
        Path(folder, name).write_text(text)
    return Path(folder)


def _set_of_42(folder: str, *stems: str) -> Path:
    """Make a set whose every file has the one answer 42."""
    files = {f"{stem}.in": "1\n1 1\n-1 0\n2 2 21\n" for stem in stems}
    return _write_all(folder, files | {f"{stem}.out": "42\n" for stem in stems})


def _turns_for(time_s: float, folder: Path) -> int:
    """Find how many turns of the loop take this CPU time, with the start, as the judge sees it."""
    turns = 5_000_000
    for _ in range(4):
        Path("trial.py").write_text(_LOOP.format(turns))
        runs = [_json("judge", folder, "trial.py")["solutions"][0]["files"][0] for _ in range(3)]
        turns = round(turns * time_s / median(run["time_s"] for run in runs))
    return turns


def near_limit() -> None:
    """Judge eight programs that need 90% of the limit, beside three busy processes."""
    folder = _set_of_42("near-set", "test5")
    loop = _LOOP.format(_turns_for(0.9 * _SHORT_LIMIT_S, folder))
    programs = _write_all("near", {f"{number}.py": f"# {number}\n{loop}" for number in range(8)})
    heading("Run", "Full marks", "Marked for review", "Neither", "Best times")
    with ExitStack() as stack:
        for _ in range(3):
            busy = stack.enter_context(subprocess.Popen([sys.executable, "-c", "while True: pass"]))
            stack.callback(busy.kill)
        for number in range(1, 1 + int(os.environ.get("SCHNEEWITTCHEN_RUNS", "5"))):
            judged = _json("judge", folder, programs, "--time-limit", _SHORT_LIMIT_S)
            reports, most = judged["solutions"], judged["max_score"]
            full = sum(report["score"] == most for report in reports)
            marked = sum(report["review"] for report in reports)
            neither = sum(report["score"] < most and not report["review"] for report in reports)
            times = [report["files"][0]["time_s"] for report in reports]
            row(number, full, marked, neither, f"{min(times):.2f} to {max(times):.2f} s")


def _whole_cpu_s(*argv: object) -> float:
    """Run a command, and return its CPU time with that of all solutions. This needs Linux.

    The judge does not wait for the processes that run the solutions, so they are waited for here.
    """
    ctypes.CDLL(None).prctl(_PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0)
    before_s = children_cpu_s()
    timed(*argv, statuses=(1,))
    with suppress(ChildProcessError):
        while True:
            os.wait()
    return children_cpu_s() - before_s


def large_class() -> None:
    """Grade 300 students, in turns with the command that BENCH_BASELINE names.

    A fifth of them are wrong, a tenth never end, and one in fifty needs about 95% of the limit.
    """
    folder = _set_of_42("class-set", "test5", "hidden5")
    near = _LOOP.format(_turns_for(0.95 * _SHORT_LIMIT_S, folder))
    sources = [near] + ["while True: pass\n"] * 5 + ["print(41)\n"] * 10 + ["print(42)\n"] * 34
    files = {f"{number}.py": f"# {number}\n{sources[number % 50]}" for number in range(300)}
    students = _write_all("class", files)
    baseline = os.environ.get("BENCH_BASELINE")
    tools = {"Baseline": baseline, "This one": TOOL} if baseline else {"This one": TOOL}
    heading("Install", "CPU time", "Sum of the scores")
    for turn, label in enumerate([*tools, *reversed(tools)]):
        book = Path(f"grades-{turn}.csv")
        words = "judge", folder, "--class", students, "--csv", book, "--time-limit", _SHORT_LIMIT_S
        cache = f"SCHNEEWITTCHEN_CACHE={Path(f'cache-{turn}').absolute()}"
        cpu_s = _whole_cpu_s("env", cache, tools[label], *words)
        scores = [int(cells["score"]) for cells in csv.DictReader(book.read_text().splitlines())]
        row(label, f"{cpu_s:.1f} s", sum(scores))


def smugglers() -> None:
    """Look for the numbers of a hidden case on the pages of programs that try to carry it out."""
    secrets = ["731953", "582917", "864209", "9317531"]
    case = "1\n3 1\n-1 {}\n-1 {}\n-1 {}\n1 0\n2 1\n{} 0 0\n".format(*secrets)
    folder = _write_all("secret-set", {"hidden5.in": case, "hidden5.out": "Impossible!\n"})
    sources = {f"{name}.py": _READ + source for name, source in _SMUGGLERS.items()}
    words = "judge", folder, _write_all("smugglers", sources), "--feedback", "smuggled"
    heading("Through", "Hidden numbers that the staff see", "On the page", "Example withheld")
    for report in _json(*words)["solutions"]:
        page = Path(report["page"]).read_text()
        page += str([b64decode(data) for data in re.findall('base64,([^"]*)', page)])
        seen = sum(secret in str(report["files"]) for secret in secrets)
        shown = sum(secret in page for secret in secrets)
        is_withheld = any(finding["withheld"] for finding in report["findings"])
        row(Path(report["solution"]).stem, seen, shown, "yes" if is_withheld else "no")
