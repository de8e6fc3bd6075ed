"""`check`: fuzzing a Python function from the user's own tests."""

from collections.abc import Callable, Sequence
from itertools import chain
from typing import TYPE_CHECKING

from ..problem.case import Case
from ..problem.groups import group_named
from ..problem.limits import DEFAULT_TIME_S
from ..problem.text import IMPOSSIBLE, format_answer, format_cases

if TYPE_CHECKING:
    from .finding import Finding

_ROUNDS = 40
"""Enough for five turns through the sizes of case, and done in seconds for a quick function."""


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
    from .corpus import replay_of
    from .hypothesis_files import hypothesis_files_in_cache
    from .inprocess import FunctionSubject
    from .schedule import Draw
    from .searching import Search, SearchOptions

    __tracebackhide__ = True
    space = Space(group_named(group), max_answer_bits)
    subject = FunctionSubject(lambda cases: [format_answer(function(case)) for case in cases])
    search = Search(subject, SearchOptions(space, DEFAULT_TIME_S, seed, waits_for_slow_files=True))
    with hypothesis_files_in_cache():
        search.run(Draw(x, space) for x in chain(replay_of(space, None).files, range(rounds)))
    if findings := search.findings():
        raise AssertionError("\n\nAlso: ".join(map(_message, findings)))


def _message(finding: "Finding") -> str:
    from .sentences import boundary_text, change_text, frequency_text, hint_text, warning_text

    def shown(words: Sequence[str]) -> str:
        return " ".join("None" if word == IMPOSSIBLE else word for word in words)

    actual, near = finding.stderr or shown(finding.actual) or "no result in time", finding.near_miss
    lines = [
        f"expected {shown(finding.expected)} but got {actual} on this input:",
        format_cases(finding.cases).rstrip(),
        finding.is_flaky and f"The failure comes and goes: it showed in {frequency_text(finding)}.",
        finding.cause.location and f"Line: {finding.cause.location}",
        finding.hint and hint_text(finding.hint),
        finding.boundary and f"Boundary: {boundary_text(finding.boundary)}",
        near and f"Near miss: it is right if {change_text(near.change)}:",
        near and format_cases(near.cases).rstrip(),
        warning_text(finding),
    ]
    return "\n".join(line for line in lines if isinstance(line, str))
