"""What one run of a solution on one input comes to."""

import re
import signal
from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import partial
from itertools import islice, zip_longest

from ..problem.errors import MachineError, printable, spelled_out
from ..problem.text import is_answer
from ..submissions.languages.language import Crash
from ..submissions.solution import Solution
from .built_program import env_for, languages_for, limits_for, program_for, require_working_machine
from .fairness import run_fairly
from .limited_process import Ending
from .locating import Location, location_in
from .settings import Settings

_TOKEN_CHARS = 40
"""The longest answer has half as many."""
_EXTRA_TOKENS = 12
"""The tokens kept past the last answer, which show what kind of output they are."""
_STDERR_LINES = 30
"""The lines kept of the start of a program's standard error, and again of its end."""
_LINE_CHARS = 200
"""A line that a program printed is cut off here, so that it cannot flood a report."""


class Verdict(StrEnum):
    ACCEPTED = "accepted"
    WRONG_ANSWER = "wrong-answer"
    TIME_LIMIT = "time-limit"
    MEMORY_LIMIT = "memory-limit"
    OUTPUT_LIMIT = "output-limit"
    RUNTIME_ERROR = "run-time-error"
    UNDEFINED = "undefined-behaviour"
    """Only a run of the checked build ends so."""


_OF_LIMIT = {
    "time": Verdict.TIME_LIMIT,
    "wall": Verdict.TIME_LIMIT,
    "memory": Verdict.MEMORY_LIMIT,
    "output": Verdict.OUTPUT_LIMIT,
}


@dataclass(frozen=True, kw_only=True)
class Result:
    """How one run went. Text that came from the program is escaped and shortened."""

    verdict: Verdict
    time_s: float = 0
    """CPU time."""
    wall_s: float = 0
    memory_mib: int = 0
    has_read_input: bool = False
    tokens: Sequence[str] = ()
    """The output. If it is far too long, the last token is `...`."""
    token_starts: Sequence[int] = ()
    """For a wrong answer, the byte of the output at which each token starts."""
    wrong: Sequence[int] = ()
    """For a wrong answer, the indices at which the tokens differ from the answers."""
    status: int = 0
    """The exit status, or minus the number of the signal that ended the program."""
    was_idle: bool = False
    """It was stopped by the clock, before it had used up its CPU time."""
    is_line_by_line: bool = True
    small_stack_mib: int = 0
    """If it may have crashed because the system allowed it so little stack: how little."""
    stderr: str = ""
    kind: str = ""
    """The kind of crash that standard error reports, such as `IndexError`."""
    cause: str = ""
    """That report as a plain sentence."""
    is_too_large: bool = False
    looks_unset: bool = False
    """These two are as in `Crash`."""
    depends_on_the_build: bool = False
    """It fails only where variables without a value hold rubbish."""
    location: Location | None = None
    """The line of its own source that the report names."""


def try_solution(
    solution: Solution,
    settings: Settings,
    text: str,
    answers: Sequence[str],
    *,
    overtime: bool = False,
    alone: bool = False,
) -> Result:
    """Raises `MachineError` in place of a verdict that would not be the solution's own.

    `overtime` and `alone` are as in `run_fairly`.
    """
    ending = _run(solution, settings, text, overtime=overtime, alone=alone)
    result = _result_of(ending, solution, settings, answers)
    is_over = result.verdict in (Verdict.TIME_LIMIT, Verdict.MEMORY_LIMIT)
    is_over = is_over or result.time_s > settings.time_s
    language = languages_for(solution)[0]
    if is_over and settings.sanitize and solution.language and language.checked_flags:
        # Checks cost time and memory, so only the usual build decides about those.
        usual_build = replace(settings, sanitize=False)
        return try_solution(solution, usual_build, text, answers, overtime=overtime, alone=alone)
    if solution.language and language.runtime and not all(map(is_answer, result.tokens)):
        require_working_machine(solution, settings)  # the runtime may have printed it
    return result


def _result_of(
    ending: Ending, solution: Solution, settings: Settings, answers: Sequence[str]
) -> Result:
    most = len(answers) + _EXTRA_TOKENS
    words = list(islice(re.finditer(rb"\S+", ending.stdout), most + 1))
    tokens = [word[0][: 4 * _TOKEN_CHARS].decode(errors="surrogateescape") for word in words[:most]]
    tokens = [spelled_out(token, _TOKEN_CHARS) for token in tokens] + ["..."] * len(words[most:])
    crash = _crash_in(ending, solution) if ending.status or len(tokens) < len(answers) else None
    verdict = _how_it_ended(ending, crash, settings)
    wrong: list[int] = []
    if verdict == Verdict.ACCEPTED and tokens != list(answers):
        verdict = Verdict.WRONG_ANSWER
        wrong = [at for at, pair in enumerate(zip_longest(tokens, answers)) if pair[0] != pair[1]]
    crash = crash or Crash([])
    of_a_full_stack = (signal.SIGSEGV, signal.SIGBUS)
    may_lack_stack = verdict == Verdict.RUNTIME_ERROR and -ending.status in of_a_full_stack
    return Result(
        verdict=verdict,
        time_s=round(ending.cpu_s, 3),
        wall_s=round(ending.wall_s, 3),
        memory_mib=ending.peak_bytes >> 20,
        has_read_input=ending.has_read_input,
        tokens=tokens,
        token_starts=[word.start() for word in words] if wrong else (),
        wrong=wrong,
        status=ending.status,
        was_idle=ending.exceeded == "wall",
        is_line_by_line=verdict != Verdict.ACCEPTED or _is_line_by_line(ending.stdout),
        small_stack_mib=ending.small_stack_bytes >> 20 if may_lack_stack else 0,
        is_too_large=crash.is_too_large,
        looks_unset=crash.looks_unset,
        stderr="\n".join(
            printable(line.expandtabs(), _LINE_CHARS) for line in _ends_of(ending.stderr)
        ),
        kind=printable(crash.kind, _LINE_CHARS),
        cause=printable(crash.cause, _LINE_CHARS),
        location=location_in(crash.frames, solution),
    )


def _crash_in(ending: Ending, solution: Solution) -> Crash | None:
    """Read the report of a crash. If the program ended well, only a thread can have crashed."""
    for language in languages_for(solution):
        crash = language.read_crash(ending.stderr)
        if crash and (ending.status or crash.is_in_thread):
            return crash
    return None


def _run(
    solution: Solution, settings: Settings, text: str, *, overtime: bool, alone: bool
) -> Ending:
    program, limits = program_for(solution, settings), limits_for(solution, settings)
    env = env_for(solution, settings)
    try:
        ending = run_fairly(
            partial(program.run, text, env), limits, settings.run_id, overtime=overtime, alone=alone
        )
    except MachineError:
        if not program.is_gone:
            raise
        ending = None
    if ending is None or (ending.status and program.is_gone):  # the cache was deleted meanwhile
        program = program_for(solution, settings)
        ending = run_fairly(
            partial(program.run, text, env), limits, settings.run_id, overtime=overtime, alone=alone
        )
    if ending.status and not ending.exceeded and not settings.trace and not settings.checked:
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


def _how_it_ended(ending: Ending, crash: Crash | None, settings: Settings) -> Verdict:
    if crash and crash.is_undefined and settings.checked:
        return Verdict.UNDEFINED
    if ending.exceeded:
        return _OF_LIMIT[ending.exceeded]
    if crash and crash.is_out_of_memory:
        return Verdict.MEMORY_LIMIT
    return Verdict.RUNTIME_ERROR if ending.status or crash else Verdict.ACCEPTED


def ending_text(status: int) -> str:
    """Say how a crash ended, given its `Result.status`."""
    if status >= 0:
        return f"exit status {status}" if status else "a thread died"
    names = {known.value: known.name for known in signal.Signals}
    return f"killed by {names.get(-status, -status)}"
