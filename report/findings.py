"""Findings on the terminal: the first case at once, and all else when it is known."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from ..fuzz.finding import Finding
from ..fuzz.write_up import case_text, explanation_text
from ..judge.failure import Failure
from ..problem.errors import printable
from ..problem.text import format_cases
from ..submissions.solution import Solution
from .output import show, tell
from .solutions import indented


class Shown(NamedTuple):
    finding: Finding
    saved: Path | None
    commands: Sequence[tuple[str, str]]
    """Those that the author may run on it, each with a label."""


def show_case(solution: Solution, finding: Finding, saved: Path | None) -> None:
    show(case_text(solution.name, finding, saved))


class FindingPrinter:
    """Shows the findings of one solution."""

    def __init__(self, solution: Solution, limit_s: float) -> None:
        self.solution, self._limit_s = solution, limit_s
        self.early: Finding | None = None

    def suspected(self, hang: Failure) -> None:
        """The author can start on it while the full limit is still running."""
        name = printable(self.solution.name)
        limit = f"{self._limit_s:g} s of CPU time"
        tell(
            f"{name} seems to hang on this input; confirming that for {limit}, then seeking clues:"
        )
        tell(indented(format_cases(hang.cases)))

    def show_early(self, finding: Finding, saved: Path | None) -> None:
        self.early = finding
        show_case(self.solution, finding, saved)

    def is_shown(self, finding: Finding) -> bool:
        return bool(self.early and self.early.failure[:2] == finding.failure[:2])

    def show_all(self, findings: Sequence[Shown]) -> None:
        """Finish the finding that was shown early, and then show the others."""
        if self.early and not any(self.is_shown(shown.finding) for shown in findings):
            show("\nFurther runs show more clearly what goes wrong:\n")
        in_order = sorted(findings, key=lambda shown: not self.is_shown(shown.finding))
        for finding, saved, commands in in_order:
            if not self.is_shown(finding):
                show_case(self.solution, finding, saved)
            elif finding.cause.is_undefined:
                show("This comes from undefined behaviour.")
            show(explanation_text(self.solution, finding, commands))
            show()
