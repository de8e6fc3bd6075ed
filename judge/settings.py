"""How solutions are built and run."""

import shlex
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ..problem.errors import Error
from .languages import LANGUAGES

DEFAULT_TIME_S = 10.0
DEFAULT_MEMORY_MIB = 512
DEFAULT_OUTPUT_MIB = 8
_COMPILED = [language.name for language in LANGUAGES if language.compile[0] != "python"]


class Settings(NamedTuple):
    time_s: float = DEFAULT_TIME_S
    memory_mib: int = DEFAULT_MEMORY_MIB
    output_mib: int = DEFAULT_OUTPUT_MIB
    flags: Mapping[str, Sequence[str]] = {}
    """By language, in place of its usual compiler flags."""
    sanitize: bool = False
    sandbox: bool = False
    secrets: Sequence[str] = ()
    """Folders that a sandbox must hide even if they lie inside something that it shows."""


def parse_flags(options: Sequence[str]) -> dict[str, list[str]]:
    """From options like `cpp=-O0 -g`."""
    flags: dict[str, list[str]] = {}
    for option in options:
        name, equals, text = option.partition("=")
        if not equals or name not in _COMPILED:
            known = ", ".join(_COMPILED)
            raise Error(f"--flags takes LANGUAGE=FLAGS, not '{option}'; the languages are {known}")
        try:
            flags[name] = shlex.split(text)
        except ValueError as error:
            raise Error(f"the flags for {name} are broken: {error}") from error
    return flags
