"""Why a solution lost its points, in words, for its page, the terminal and the JSON."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from ..diagnosis.growth import Grown, Growth
from ..fuzz.sentences import finding_fields
from ..grading.feedback import Feedback
from ..judge.judging import Report, Test
from ..judge.run_result import Verdict
from ..problem.groups import promises_of
from ..problem.parts import Part
from ..problem.text import counted, joined
from .findings import heading_of
from .outcomes import slow_start_text
from .verdicts import name_of

_GROWN = {
    Grown.MINES: "the number of mines",
    Grown.DANGEROUS: "the number of dangerous mines",
    Grown.MINERALS: "the number of minerals",
    Grown.STOCK: "the size of the stocks",
}


class PartRow(NamedTuple):
    part: Part
    promise: str
    earned: int
    verdict: str
    bugs: list[int]
    """The numbers of the bugs that showed in it, from 1."""


def part_rows(report: Report, feedback: Feedback, tests: Sequence[Test]) -> list[PartRow]:
    """A hidden part's row has its verdict, but nothing of its cases."""
    verdicts = {result.file: result.verdict for result in report.failures}
    rows: list[PartRow] = []
    for part in dict.fromkeys(test.part for test in tests if test.part.points):
        failed = [verdicts[x.name] for x in tests if x.part == part and x.name in verdicts]
        rows.append(
            PartRow(
                part=part,
                promise="; ".join(promises_of(part.group)) or "no further promise",
                earned=report.points.get(part.name, 0),
                verdict="not run" if report.obstacle else name_of([*failed, Verdict.ACCEPTED][0]),
                bugs=[at for at, bug in enumerate(feedback.bugs, 1) if part in bug.parts],
            )
        )
    return rows


def cost_text(parts: Sequence[Part]) -> str:
    names = joined([part.name for part in parts])
    return f"{names}, worth {counted(sum(part.points for part in parts), 'point')}"


def _growth_text(growth: Growth) -> str:
    *_, before, last = growth.points
    times = (f"{'over ' * x.was_stopped}{x.time_s:.3f} s at {x.value:,}" for x in growth.points)
    text = f"Its time grows with {_GROWN[growth.grown]}: one case takes {joined(list(times))}."
    if before.time_s:
        rise = f"{'over' if last.was_stopped else 'about'} {last.time_s / before.time_s:.0f}"
        text += f" In the last step, the time became {rise} times as long."
    return text


def slowness_lines(feedback: Feedback, limit_s: float) -> list[str]:
    if not feedback.slow_parts:
        return []
    lines = [_growth_text(growth) for growth in feedback.growths]
    if 2 * feedback.start_s >= limit_s:
        lines.insert(0, slow_start_text(feedback.start_s, limit_s))
    return lines or [
        "It was timed on more mines, dangerous mines, minerals and stock, one at a time, and none "
        "of these alone explains it. Look for work that grows with several of them together."
    ]


def summary_lines(feedback: Feedback, limit_s: float) -> list[str]:
    lines = [f"{heading_of(bug.finding)}; in {cost_text(bug.parts)}" for bug in feedback.bugs]
    if slowness := slowness_lines(feedback, limit_s):
        lines.append(f"too slow in {cost_text(feedback.slow_parts)}. {slowness[0]}")
    return lines


def feedback_fields(
    feedback: Feedback, files: Sequence[Path | None], limit_s: float
) -> dict[str, object]:
    """`files` has an entry for each bug: where its input was saved, if it was."""
    slow = {
        "parts": [part.name for part in feedback.slow_parts],
        "start_s": round(feedback.start_s, 3),
        "grows_with": [growth.grown.value for growth in feedback.growths],
        "message": " ".join(slowness_lines(feedback, limit_s)),
    }
    return {
        "findings": [
            {
                **finding_fields(bug.finding),
                "file": file and str(file),
                "parts": [part.name for part in bug.parts],
                "withheld": bug.is_secret,
            }
            for bug, file in zip(feedback.bugs, files, strict=True)
        ],
        "too_slow": slow if feedback.slow_parts else None,
    }
