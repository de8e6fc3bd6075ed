"""Why a solution lost its points, in words, for its page, the terminal and the JSON."""

from collections.abc import Sequence
from pathlib import Path

from ..diagnosis.growth import Grown, Growth
from ..fuzz.sentences import finding_fields, heading_of
from ..grading.feedback import Feedback
from ..problem.parts import Part
from ..problem.text import counted, joined
from .outcomes import slow_start_text

_GROWN = {
    Grown.MINES: "the number of mines",
    Grown.DANGEROUS: "the number of dangerous mines",
    Grown.MINERALS: "the number of minerals",
    Grown.STOCK: "the size of the stocks",
}


def parts_text(parts: Sequence[Part], *, is_only_cause: bool) -> str:
    """Name the parts. One bug can hide another, so only a sole cause is given a price."""
    names = joined([part.name for part in parts])
    if not is_only_cause:
        return names
    return f"{names}, worth {counted(sum(part.points for part in parts), 'point')}"


def _growth_text(growth: Growth) -> str:
    *_, before, last = growth.points
    times: list[str] = []
    for point in growth.points:
        over = "over " if point.was_stopped else ""
        times.append(f"{over}{point.time_s:.3f} s at {point.value:,}")
    text = f"Its time grows with {_GROWN[growth.grown]}: one case takes {joined(times)}."
    if before.time_s:
        rise = f"{'over' if last.was_stopped else 'about'} {last.time_s / before.time_s:.0f}"
        text += f" In the last step, the time became {rise} times as long."
    return text


def slowness_lines(growths: Sequence[Growth], start_s: float, limit_s: float) -> list[str]:
    """Say why a program that has lost parts to time is slow."""
    lines = [_growth_text(growth) for growth in growths]
    if 2 * start_s >= limit_s:
        lines.insert(0, slow_start_text(start_s, limit_s))
    return lines or [
        "It was timed on more mines, dangerous mines, minerals and stock, one at a time, and none "
        "of these alone explains it. Look for work that grows with several of them together."
    ]


def summary_lines(feedback: Feedback, limit_s: float) -> list[str]:
    is_only_cause = len(feedback.bugs) + bool(feedback.slow_parts) == 1
    lines: list[str] = []
    for bug in feedback.bugs:
        parts = parts_text(bug.parts, is_only_cause=is_only_cause)
        lines.append(f"{heading_of(bug.finding)}; shrunk from {parts}")
    if feedback.slow_parts:
        parts = parts_text(feedback.slow_parts, is_only_cause=is_only_cause)
        reason = slowness_lines(feedback.growths, feedback.start_s, limit_s)[0]
        lines.append(f"too slow in {parts}. {reason}")
    return lines


def feedback_fields(
    feedback: Feedback, files: Sequence[Path | None], limit_s: float
) -> dict[str, object]:
    """`files` has an entry for each bug: where its input was saved, if it was."""
    slow = {
        "parts": [part.name for part in feedback.slow_parts],
        "start_s": round(feedback.start_s, 3),
        "grows_with": [growth.grown.value for growth in feedback.growths],
        "message": " ".join(slowness_lines(feedback.growths, feedback.start_s, limit_s)),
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
