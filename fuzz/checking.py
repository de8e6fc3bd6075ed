"""`check`: fuzzing a Python function from the user's own tests."""

from collections.abc import Callable
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING

from ..problem.case import Case
from ..problem.errors import Error
from ..problem.files import write_atomically
from ..problem.groups import group_named
from ..problem.limits import DEFAULT_TIME_S
from ..problem.text import format_answer, format_cases

if TYPE_CHECKING:
    from .finding import Finding

_ROUNDS = 40
"""Enough for three turns through the sizes of case, and done in seconds for a quick function."""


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
    from .searching import Search, SearchOptions
    from .tasks import Draw

    __tracebackhide__ = True
    space = Space(group_named(group), max_answer_bits)
    subject = FunctionSubject(lambda cases: [format_answer(function(case)) for case in cases])
    search = Search(subject, SearchOptions(space, DEFAULT_TIME_S, seed, waits_for_slow_files=True))
    with hypothesis_files_in_cache():
        files = chain(replay_of(space, None).files, range(rounds))
        search.run(Draw(file, space) for file in files)
    name = getattr(function, "__name__", "the function")
    reports = [_report(name, finding) for finding in search.findings()]
    if reports:
        raise AssertionError("\n\n".join(reports))


def _report(name: str, finding: "Finding") -> str:
    from .sentences import is_large
    from .write_up import case_text, explanation_text

    saved = _saved_in_cache(finding) if is_large(finding) else None
    return f"{case_text(name, finding, saved)}\n{explanation_text(None, finding)}".rstrip()


def _saved_in_cache(finding: "Finding") -> Path | None:
    """Give a file to an input that is too long for a message, but not in the user's folder."""
    from ..judge.cache import cache_folder
    from ..submissions.solution import digest_of

    text = format_cases(finding.cases)
    path = cache_folder() / "failures" / f"{digest_of(text)[:10]}.in"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(path, text.encode())
    except (OSError, Error):  # it is then printed after all
        return None
    return path
