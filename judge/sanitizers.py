"""Finding out whether the sanitizers start on this machine.

On some versions of macOS the address sanitizer hangs before `main`. Every run of a checked build
would then use up its time limit and show nothing.
"""

from dataclasses import replace

from ..problem.errors import MachineError
from ..submissions.languages import language_named
from ..submissions.solution import Solution, starting_at
from .built_program import env_for, limits_for, program_for
from .settings import Settings

START_S = 1
"""The CPU time in which a checked build must start. It needs about a hundredth of this."""
_PATIENCE_S = 600
"""The most waiting for a core that is forgiven, since a busy machine is not a broken one."""


def require_sanitizers_start(solution: Solution, settings: Settings) -> None:
    """Raise `MachineError` if even an empty program hangs with the checks of these settings."""
    language = language_named(solution.language)
    if language is None or not language.checked_flags or not settings.has_checks:
        return
    name = f"Main{language.suffixes[0]}"
    empty = starting_at(Solution(name=name, files={name: language.empty_program.encode()}), name)
    limits = replace(limits_for(empty, settings), time_s=START_S, patience_s=_PATIENCE_S)
    ending = program_for(empty, settings).run("", env_for(empty, settings), limits)
    if ending.exceeded in ("time", "wall"):
        raise MachineError(
            f"even an empty program hangs at its start when {settings.compiler_for(language)} "
            f"builds it with the sanitizers; name another compiler in {language.compiler_variable}"
            + (", or leave out --sanitize" if settings.sanitize else "")
        )
