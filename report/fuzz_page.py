"""The page that `fuzz` writes, and what the template of a finding calls."""

from base64 import b64encode
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from ..explain.drawing import as_svg
from ..explain.explanation import explain
from ..fuzz.finding import Finding
from ..fuzz.jobs import Outcome
from ..fuzz.searching import SearchOptions
from ..fuzz.sentences import (
    causes_of,
    clues_of,
    heading_of,
    input_outline,
    is_large,
    remarks_on,
    wrong_case,
)
from ..problem.text import format_cases
from .class_summary import grouped
from .outcomes import group_lines, warnings_of, what_was_tried
from .pages import write_page


def write_fuzz_page(path: Path, outcomes: Sequence[Outcome], options: SearchOptions) -> None:
    """A page for the staff, with every submission on it."""
    title, groups = "Failures, each on a small case", grouped(outcomes)
    write_page(
        path, "fuzz.html", title=title, outcomes=outcomes, groups=groups, **of_search(options)
    )


def _drawing_of(finding: Finding) -> str | None:
    at = wrong_case(finding)
    return None if at is None else as_svg(explain(finding.cases[at]))


def _download_of(finding: Finding) -> str:
    return f"data:text/plain;base64,{b64encode(format_cases(finding.cases).encode()).decode()}"


OF_A_FINDING: dict[str, object] = {
    "heading_of": heading_of,
    "causes_of": causes_of,
    "remarks_on": remarks_on,
    "clues_of": clues_of,
    "is_large": is_large,
    "input_outline": input_outline,
    "format_cases": format_cases,
    "drawing_of": _drawing_of,
    "download_of": _download_of,
}
"""What the template of a finding calls."""


def of_search(options: SearchOptions) -> dict[str, object]:
    """What the template of a search's outcome calls."""
    return OF_A_FINDING | {
        "warnings_of": warnings_of,
        "what_was_tried": partial(what_was_tried, space=options.space, limit_s=options.limit_s),
        "group_lines": partial(group_lines, space=options.space),
    }
