"""The solutions of a build: what each was to earn, what it earns, and what was found against it."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from ..judge.judging import Report
from ..problem.errors import Error, printable
from ..problem.parts import Part
from ..problem.text import counted, joined
from ..report.output import progress, show
from ..report.solutions import show_obstacle
from ..report.tables import Cell, judged, show_table
from ..report.verdicts import describe
from ..testset.building import SetDraft
from ..testset.hardening import Hardened, Target, harden
from ..testset.recipe import Expected
from . import solutions as named
from .run_options import RunOptions


class Expectations(NamedTuple):
    parts: Sequence[Part]
    """The scored parts that have files."""
    expected: dict[str, Sequence[int]]
    """By name, for the solutions of the recipe."""
    hardened: Hardened

    def _kept(self, report: Report) -> list[Part]:
        passed = report.passed_parts(self.hardened.tests)
        return [part for part in self.parts if part in passed]

    def _is_met(self, report: Report) -> bool:
        groups = self.expected.get(report.solution.name)
        if groups is None:
            return True
        wanted = [part for part in self.parts if part.group.number in groups]
        return report.obstacle is None and self._kept(report) == wanted

    @property
    def are_met(self) -> bool:
        return all(map(self._is_met, self.hardened.reports))

    def _row(self, report: Report) -> list[Cell]:
        kept, groups = self._kept(report), self.expected.get(report.solution.name)
        whole = {x.group.number for x in kept} - {
            x.group.number for x in self.parts if x not in kept
        }
        earned = [*map(str, sorted(whole)), *(x.name for x in kept if x.group.number not in whole)]
        is_met = self._is_met(report)
        return [
            report.solution.name,
            "-" if groups is None else " ".join(map(str, groups)) or "none",
            " ".join(earned) or "none",
            str(report.score or 0),
            "" if groups is None else judged("as expected" if is_met else "DIFFERS", is_met),
        ]

    def show(self) -> None:
        tests, reports, added, not_found = self.hardened
        show()
        show_table(("solution", "expected groups", "earned", "points", ""), map(self._row, reports))
        parts = {test.name: test.part for test in tests}
        for report in reports:
            solution, name = report.solution, printable(report.solution.name)
            if report.obstacle:
                show_obstacle(solution, report.obstacle)
            if own := [part.name for each, part in added if each.name == solution.name]:
                show(f"{name}: added a case that it fails to {joined(list(dict.fromkeys(own)))}.")
            if still := [part.name for part in self._kept(report) if part.name in own]:
                show(
                    f"{name}: it passed {joined(still)} all the same. Its answer may change from "
                    "run to run, or with the other cases of a file."
                )
            for (searched, group), cases in not_found.items():
                if searched == solution.name:
                    show(f"{name}: found no failure in group {group}, in {counted(cases, 'case')}.")
            wanted = self.expected.get(solution.name, ())
            for result in (x for x in report.failures if parts[x.file] in self.parts):
                if parts[result.file].group.number in wanted:
                    show(f"{name}: it should pass {result.file}, but: {describe(result)}")


def judge_and_harden(
    draft: SetDraft,
    against: Sequence[str],
    run: RunOptions,
    secrets: Sequence[Path],
    jobs: int | None,
    *,
    check: bool,
) -> Expectations:
    """With `check`, the solutions are only judged."""
    settings = run.settings([*secrets, draft.folder])
    targets = {each.solution.name: Target(*each) for each in draft.recipe.solutions}
    expected = {name: target.earns for name, target in targets.items()}
    for solution in named.load(against, None, settings) if against else ():
        targets.setdefault(solution.name, Target(solution))
    with progress("Trying the solutions") as update:
        hardened = harden(draft, [*targets.values()], settings, jobs, update, searches=not check)
    for report in hardened.reports:
        if report.obstacle and (report.score is None or report.solution.name not in expected):
            raise Error(f"{report.solution.name} cannot be run: {report.obstacle.summary}")
    # Only now is it known which file of a folder is the program.
    judged = [x.solution for x in hardened.reports if x.solution.name in expected]
    draft.recipe = replace(draft.recipe, solutions=[Expected(x, expected[x.name]) for x in judged])
    draft.write_manifest(
        {
            report.solution.name: list(dict.fromkeys(x.verdict.value for x in report.failures))
            for report in hardened.reports
            if report.solution.name in expected
        }
    )
    in_set = {plan.part for plan in draft.files}
    return Expectations([x for x in draft.recipe.scored_parts if x in in_set], expected, hardened)
