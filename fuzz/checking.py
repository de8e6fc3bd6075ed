"""`check`: fuzzing a Python function from the user's own tests."""

from collections.abc import Callable
from itertools import chain

from ..problem.case import Case
from ..problem.groups import group_named
from ..problem.text import IMPOSSIBLE, format_answer

_ROUNDS = 40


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
    from ..shrink.failure import Inquiry, Space
    from .corpus import files_to_replay
    from .finding import investigate
    from .hints import hint_text
    from .inprocess import NO_LIMIT_S, first_failure, runner_of
    from .rounds import round_file

    __tracebackhide__ = True
    space = Space(group_named(group), max_answer_bits)
    runner = runner_of(lambda cases: [format_answer(function(case)) for case in cases])
    drawn = (round_file(space, seed, number)[0] for number in range(rounds))
    failure = first_failure(runner, chain(files_to_replay(space, None), drawn))
    if finding := failure and investigate(failure, Inquiry(runner, space, NO_LIMIT_S)):
        actual = finding.stderr or " ".join(finding.actual)
        lines = [
            f"expected {' '.join(finding.expected)} but got {actual} on this input:",
            finding.input.rstrip(),
            *(["It does not fail every time."] if finding.flaky else []),
            *([hint_text(finding.hint)] if finding.hint else []),
        ]
        raise AssertionError("\n".join(lines).replace(IMPOSSIBLE, "None"))
