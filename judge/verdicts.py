"""What one run of a solution on one input comes to."""

import re
import signal
import time
from collections.abc import Sequence
from enum import StrEnum
from itertools import zip_longest
from typing import NamedTuple

from ..problem.errors import printable
from .compiling import command_for
from .languages import language_named
from .running import Outcome, run
from .settings import Settings
from .solution import Solution

_EXCERPT_CHARS = 40
_SHUTDOWN_S = 0.5
_OUT_OF_MEMORY = re.compile(
    r"java\.lang\.OutOfMemoryError|std::bad_alloc|^MemoryError", re.MULTILINE
)


class Verdict(StrEnum):
    ACCEPTED = "accepted"
    WRONG_ANSWER = "wrong-answer"
    TIME_LIMIT = "time-limit"
    MEMORY_LIMIT = "memory-limit"
    OUTPUT_LIMIT = "output-limit"
    RUNTIME_ERROR = "run-time-error"


_OF_LIMIT = {
    "time": Verdict.TIME_LIMIT,
    "wall": Verdict.TIME_LIMIT,
    "memory": Verdict.MEMORY_LIMIT,
    "output": Verdict.OUTPUT_LIMIT,
}


class Result(NamedTuple):
    """Text that came from the program is escaped and shortened."""

    verdict: Verdict
    time_s: float
    memory_mib: int
    tokens: list[str]
    """The output, up to one token past the last that was expected."""
    wrong: list[int]
    """For a wrong answer, the indices at which the tokens differ from the answers."""
    detail: str
    """How a program that crashed ended."""
    stderr: str


def try_solution(
    solution: Solution, settings: Settings, text: str, answers: Sequence[str]
) -> Result:
    command, language = command_for(solution, settings), language_named(solution.language or "")
    limits = settings._replace(
        memory_mib=settings.memory_mib + (language.runtime_mib if language else 0)
    )
    outcome = run(command, text, limits)
    if not outcome.exceeded and -outcome.status in (signal.SIGKILL, signal.SIGTERM):
        time.sleep(_SHUTDOWN_S)  # somebody killed it, and may be about to kill this worker too
        outcome = run(command, text, limits)
    words = outcome.stdout.split(None, len(answers) + 1)[: len(answers) + 1]
    tokens = [word[: 4 * _EXCERPT_CHARS].decode(errors="surrogateescape") for word in words]
    verdict, wrong = _how_it_ended(outcome), list[int]()
    if verdict == Verdict.ACCEPTED and tokens != list(answers):
        verdict = Verdict.WRONG_ANSWER
        wrong = [at for at, pair in enumerate(zip_longest(tokens, answers)) if pair[0] != pair[1]]
    if verdict != Verdict.ACCEPTED:
        tokens = [printable(token, _EXCERPT_CHARS) for token in tokens]
    return Result(
        verdict,
        round(outcome.wall_s if outcome.exceeded == "wall" else outcome.cpu_s, 3),
        outcome.peak_bytes >> 20,
        tokens,
        wrong,
        _ending(outcome.status, settings) if verdict == Verdict.RUNTIME_ERROR else "",
        "\n".join(printable(line.expandtabs(), 200) for line in outcome.stderr.splitlines()),
    )


def _how_it_ended(outcome: Outcome) -> Verdict:
    if outcome.exceeded:
        return _OF_LIMIT[outcome.exceeded]
    if outcome.status == 0:
        return Verdict.ACCEPTED
    return Verdict.MEMORY_LIMIT if _OUT_OF_MEMORY.search(outcome.stderr) else Verdict.RUNTIME_ERROR


def _ending(status: int, settings: Settings) -> str:
    # bubblewrap reports a signal as a shell does.
    number = status - 128 if settings.sandbox and status > 128 else -status
    names = {known.value: known.name for known in signal.Signals}
    return f"killed by {names.get(number, number)}" if number > 0 else f"exit status {status}"
