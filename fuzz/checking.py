"""`check`: fuzzing a Python function from the user's own tests."""

from collections.abc import Callable, Iterable, Sequence
from itertools import chain
from math import inf
from typing import TYPE_CHECKING

from ..problem.case import Case
from ..problem.groups import group_named
from ..problem.limits import DEFAULT_TIME_S
from ..problem.text import IMPOSSIBLE, format_answer

if TYPE_CHECKING:
    from ..judge.failure import Inquiry
    from .finding import Finding

_ROUNDS = 40
_FIRST_LIMIT_S = 2


def check(
    function: Callable[[Case], int | None],
    *,
    group: int | str = 5,
    max_answer_bits: int | None = None,
    seed: int = 0,
    rounds: int = _ROUNDS,
) -> None:
    """Raise `AssertionError` with a small case if the function is wrong on the group.

    The function returns a case's price rounded down, or None for `Impossible!`. It gets the
    shipped corpus, and then `rounds` batches of up to 30 generated cases.
    """
    # Imported here, so that importing this package for its strategies stays cheap.
    from ..gen.space import Space
    from ..judge.failure import Inquiry
    from .corpus import files_to_replay
    from .finding import is_simple, simplest_first
    from .inprocess import runner_of
    from .rounds import round_file, simple_files

    __tracebackhide__ = True
    space = Space(group_named(group), max_answer_bits)
    runner = runner_of(lambda cases: [format_answer(function(case)) for case in cases])
    inquiry = Inquiry(runner, space, DEFAULT_TIME_S)
    generated = (round_file(space, seed, number)[0] for number in range(rounds))
    findings = _first_finding(inquiry, chain(files_to_replay(space, None), generated))
    if findings and not findings[0].flaky and not is_simple(findings[0]):
        findings += _first_finding(inquiry, simple_files(space, seed))
    if findings:
        raise AssertionError("\n\nAlso: ".join(map(_message, simplest_first(findings))))


def _first_finding(inquiry: "Inquiry", files: Iterable[Sequence[Case]]) -> "list[Finding]":
    from ..judge.failure import run_cases
    from .finding import investigate
    from .hypothesis_files import hypothesis_files_in_cache

    for cases in files:
        for failure in run_cases(inquiry.runner, cases, _FIRST_LIMIT_S)[:1]:
            with hypothesis_files_in_cache():
                finding = investigate(failure, inquiry)
                if finding is None and (slow := run_cases(inquiry.runner, cases, inf)):
                    finding = investigate(slow[0], inquiry._replace(time_s=inf))
            if finding:
                return [finding]
    return []


def _message(finding: "Finding") -> str:
    from ..diagnosis.hints import hint_text

    actual = finding.stderr or " ".join(finding.actual) or "no result in time"
    lines = [
        f"expected {' '.join(finding.expected)} but got {actual} on this input:",
        finding.input.rstrip(),
        finding.flaky and "It does not fail every time.",
        finding.location and f"Line: {finding.location}",
        finding.hint and hint_text(finding.hint),
        finding.boundary and f"Boundary: {finding.boundary}",
        finding.near_miss and f"Near miss: it is right if {finding.near_miss_change}:",
        finding.near_miss and finding.near_miss.rstrip(),
        finding.warning,
    ]
    return "\n".join(line for line in lines if isinstance(line, str)).replace(IMPOSSIBLE, "None")
