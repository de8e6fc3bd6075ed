"""Opening one run of a solution in its language's debugger."""

import os
import shlex
from dataclasses import replace
from pathlib import Path
from typing import NoReturn

from ..problem.errors import Error
from ..submissions.languages import language_named
from ..submissions.solution import Solution
from ..submissions.workshop import SOURCES
from .built_program import env_for, program_for
from .settings import Settings

_DEBUG_FLAGS = ("-O0", "-g")
"""They come last, so that every line and variable can be looked at."""


def can_be_debugged(solution: Solution, settings: Settings) -> bool:
    language = language_named(solution.language)
    return language is not None and language.has_debugger and not settings.sandbox


def for_debugging(solution: Solution, settings: Settings, *, checks: bool) -> Settings:
    """Return the settings of a build with all symbols. With `checks`, a report stops it too."""
    language = language_named(solution.language)
    if language is None or not can_be_debugged(solution, settings):
        raise Error("--debugger needs a C, C++ or Python source, and cannot use the sandbox")
    if language.is_script:
        return settings
    flags = [*settings.added_flags.get(language.name, ()), *_DEBUG_FLAGS]
    return replace(
        settings, added_flags={**settings.added_flags, language.name: flags}, checked=checks
    )


def open_debugger(solution: Solution, settings: Settings, file: Path) -> NoReturn:
    """Replace this process by the debugger, which stops at the program's first line."""
    language, program = language_named(solution.language), program_for(solution, settings)
    assert language and program.folder
    command = language.debugger_command(program.argv, file.absolute(), program.folder / SOURCES)
    env = {**os.environ, **program.env, **env_for(solution, replace(settings, trace=False))}
    for name in ("ASAN_OPTIONS", "UBSAN_OPTIONS"):
        if name in env:  # a report is to name its lines, and to end in a signal that stops there
            env[name] += ":symbolize=1:abort_on_error=1"
    try:
        os.execvpe(command[0], command, env)
    except OSError as error:
        raise Error(f"cannot start {shlex.quote(command[0])}: {error.strerror}") from error
