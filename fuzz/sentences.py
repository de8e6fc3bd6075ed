"""A finding in words, and as the fields of its JSON. Nothing reads these words again."""

import signal
from importlib.metadata import version

from ..diagnosis.boundary import Boundary
from ..diagnosis.causes import Cause, Reason
from ..diagnosis.near_miss import Change, Changed
from ..diagnosis.quantities import ORDERS, QUANTITIES, written
from ..judge.failure import Kind, Way
from ..mistakes.catalogue import BY_NAME
from ..problem.errors import printable
from ..problem.text import counted, format_cases
from ..shrink.flaky import RUNS_TO_MEASURE
from .finding import Finding

_CAUSES = {
    Reason.REPORTED: "{}",
    Reason.UNSET_VARIABLE: "`{}` is used before it has a value",
    Reason.DEPENDS_ON_THE_BUILD: "it is right only while what has no value happens to be 0; "
    "something is read before it has a value",
    Reason.REDIRECTED: "it sends its input or output to a file, but the judge uses standard input "
    "and output",
}
_CHANGES = {
    Changed.THRESHOLD: "the threshold of mine {at} is {new}, not {old}",
    Changed.STOCK: "mine {at} holds {new} of mineral {other}, not {old}",
    Changed.DEMAND: "the demand of mineral {at} is {new}, not {old}",
    Changed.SUPPLY: "the supply of mineral {at} is {new}, not {old}",
    Changed.PRICE: "the price of mineral {at} is {new}, not {old}",
    Changed.ALL_DEMANDS: "the demands are moved to the limit of the possible",
    Changed.CASE_LEFT_OUT: "case {at} is left out",
    Changed.MINE_LEFT_OUT: "mine {at} is left out (later mines move down by one)",
    Changed.LAST_MINE_LEFT_OUT: "mine {at} is left out",
    Changed.TRACKS_SWAPPED: "tracks {at} and {other} change places",
    Changed.MINES_SWAPPED: "mines {at} and {other} change numbers",
}


def ending_text(status: int) -> str:
    """How a crash ended."""
    if status >= 0:
        return f"exit status {status}" if status else "a thread died"
    names = {known.value: known.name for known in signal.Signals}
    return f"killed by {names.get(-status, -status)}"


def way_field(way: Way) -> str:
    if way.kind == Kind.CRASH:
        return f"{way.kind}: {ending_text(way.status)} {way.label}".strip()
    return f"{way.kind}: {way.label}" if way.kind == Kind.UNDEFINED else way.kind.value


def cause_text(cause: Cause) -> str | None:
    return cause.reason and _CAUSES[cause.reason].format(cause.quote)


def change_text(change: Change) -> str:
    """Completes "It is right if ..."."""
    return _CHANGES[change.what].format_map(change._asdict())


def hint_text(name: str) -> str:
    return f"It behaves as if {BY_NAME[name].summary} ({name})."


def claim_text(boundary: Boundary) -> str:
    about, which, edge = boundary.claim
    if about == "own-file":
        return "Right on each case in a file of its own"
    where = ORDERS[which].words if about == "order" else QUANTITIES[which].below
    start = "Right whenever" if boundary.is_right else "Never fails in this way when"
    return f"{start} {where.format(written(edge))}"


def boundary_text(boundary: Boundary) -> str:
    about, which, edge = boundary.claim
    if about == "own-file":
        return f"{claim_text(boundary)}: it fails when these {boundary.cases} share a file."
    tried = f"{boundary.cases} such cases that were tried"
    evidence = f"all {tried} passed" if boundary.is_right else f"this bug showed in none of {tried}"
    if about == "order":
        return f"{claim_text(boundary)}: {evidence}. Put in that order, this input passes."
    past = f"{counted(boundary.past_edge, 'case')} {QUANTITIES[which].above.format(written(edge))}"
    return f"{claim_text(boundary)}: {evidence}. Of {past}, {boundary.failed_past_edge} failed."


def frequency_text(finding: Finding) -> str | None:
    return f"{finding.failed_runs} of {RUNS_TO_MEASURE} further runs" if finding.is_flaky else None


def warning_text(finding: Finding) -> str | None:
    return finding.lowering_error and (
        f"The numbers may not be the smallest, as Hypothesis {version('hypothesis')} failed: "
        f"{printable(finding.lowering_error)}. Please report this."
    )


def finding_fields(finding: Finding) -> dict[str, object]:
    near, cause = finding.near_miss, finding.cause
    return {
        "verdict": finding.verdict.value,
        "way": way_field(finding.way),
        "input": format_cases(finding.cases),
        "expected": finding.expected,
        "actual": finding.actual,
        "stderr": finding.stderr,
        "groups": [group.number for group in finding.groups],
        "original_mines": finding.original_mines,
        "flaky": finding.is_flaky,
        "hint": finding.hint,
        "interrupted": finding.interrupted,
        "near_miss": near and format_cases(near.cases),
        "near_miss_change": near and change_text(near.change),
        "boundary": finding.boundary and boundary_text(finding.boundary),
        "location": cause.location and str(cause.location),
        "warning": warning_text(finding),
        "cause": cause_text(cause),
        "location_is_certain": cause.is_certain,
        "frequency": frequency_text(finding),
    }
