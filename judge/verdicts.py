"""What one run of a solution on one input comes to."""

import re
import signal
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from functools import partial
from itertools import zip_longest

from ..problem.errors import printable
from ..submissions.solution import Solution
from ..submissions.toolchain import MachineError
from .fairness import run_fairly
from .locating import location_in
from .programs import limits_for, program_for, require_working_machine
from .running import Ending
from .settings import Settings

NOT_LINE_BY_LINE = "not one answer on each line"
_EXCERPT_CHARS = 40
_STDERR_LINES = 30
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


@dataclass(frozen=True, kw_only=True)
class Result:
    """Text that came from the program is escaped and shortened."""

    verdict: Verdict
    time_s: float = 0
    """CPU time."""
    wall_s: float = 0
    memory_mib: int = 0
    tokens: Sequence[str] = ()
    """The output, up to one token past the last that was expected."""
    wrong: Sequence[int] = ()
    """For a wrong answer, the indices at which the tokens differ from the answers."""
    detail: str = ""
    """How a crash ended, that a program out of time was idle, or `NOT_LINE_BY_LINE`."""
    stderr: str = ""
    location: str | None = None
    """The line of its own source that standard error names."""


def try_solution(
    solution: Solution, settings: Settings, text: str, answers: Sequence[str]
) -> Result:
    """Raises `MachineError` in place of a verdict that would not be the solution's own."""
    ending = _run(solution, settings, text)
    words = ending.stdout.split(None, len(answers) + 1)[: len(answers) + 1]
    tokens = [word[: 4 * _EXCERPT_CHARS].decode(errors="surrogateescape") for word in words]
    verdict, wrong = _how_it_ended(ending), list[int]()
    if verdict == Verdict.ACCEPTED and tokens != list(answers):
        verdict = Verdict.WRONG_ANSWER
        wrong = [at for at, pair in enumerate(zip_longest(tokens, answers)) if pair[0] != pair[1]]
    if verdict != Verdict.ACCEPTED:
        tokens = [printable(token, _EXCERPT_CHARS) for token in tokens]
    detail = f"idle: stopped after {ending.wall_s:.1f} s" if ending.exceeded == "wall" else ""
    if verdict == Verdict.ACCEPTED and not _is_line_by_line(ending.stdout):
        detail = NOT_LINE_BY_LINE
    return Result(
        verdict=verdict,
        time_s=round(ending.cpu_s, 3),
        wall_s=round(ending.wall_s, 3),
        memory_mib=ending.peak_bytes >> 20,
        tokens=tokens,
        wrong=wrong,
        detail=_crash(ending.status, settings) if verdict == Verdict.RUNTIME_ERROR else detail,
        stderr="\n".join(printable(line.expandtabs(), 200) for line in _ends_of(ending.stderr)),
        location=location_in(ending.stderr, solution) if ending.status else None,
    )


def _run(solution: Solution, settings: Settings, text: str) -> Ending:
    program, limits = program_for(solution, settings), limits_for(solution, settings)
    try:
        ending = run_fairly(partial(program.run, text), limits, settings.run_id)
    except MachineError:
        if not program.is_gone:
            raise
        ending = None
    if ending is None or (ending.status and program.is_gone):  # the cache was deleted meanwhile
        program = program_for(solution, settings)
        ending = run_fairly(partial(program.run, text), limits, settings.run_id)
    if ending.status and not ending.exceeded and not settings.trace:
        require_working_machine(solution, settings)
        if settings.sandbox and solution.words and ending.stderr.startswith("bwrap: execvp "):
            raise MachineError(f"cannot start it in the sandbox: {ending.stderr.strip()}")
    return ending


def _is_line_by_line(output: bytes) -> bool:
    """CMS forgives only spaces within a line, and blank lines at the end."""
    return all(len(line.split()) == 1 for line in output.rstrip().split(b"\n"))


def _ends_of(stderr: str) -> list[str]:
    lines = stderr.splitlines()
    del lines[_STDERR_LINES:-_STDERR_LINES]
    return lines


def _how_it_ended(ending: Ending) -> Verdict:
    if ending.exceeded:
        return _OF_LIMIT[ending.exceeded]
    if ending.status == 0:
        return Verdict.ACCEPTED
    return Verdict.MEMORY_LIMIT if _OUT_OF_MEMORY.search(ending.stderr) else Verdict.RUNTIME_ERROR


def _crash(status: int, settings: Settings) -> str:
    # bubblewrap reports a signal as a shell does.
    number = status - 128 if settings.sandbox and status > 128 else -status
    names = {known.value: known.name for known in signal.Signals}
    return f"killed by {names.get(number, number)}" if number > 0 else f"exit status {status}"
