"""How solutions are built and run."""

import os
import re
import shlex
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from ..problem.errors import Error
from ..problem.limits import DEFAULT_MEMORY_MIB, DEFAULT_TIME_S
from ..submissions.languages import LANGUAGES
from ..submissions.languages.language import Language

DEFAULT_OUTPUT_MIB = 8
"""Right output is under 1 KiB. This forgives debugging prints, but stops an endless loop of
them."""
_COMPILED = [language.name for language in LANGUAGES if not language.is_script]
_OPTION_AND_PATH = re.compile("(-I|-L|-isystem|-iquote|-idirafter|-include|-imacros|(?!-))(.+)")


@dataclass(frozen=True, kw_only=True)
class Settings:
    time_s: float = DEFAULT_TIME_S
    memory_mib: int = DEFAULT_MEMORY_MIB
    output_mib: int = DEFAULT_OUTPUT_MIB
    flags: Mapping[str, Sequence[str]] = field(default_factory=dict[str, Sequence[str]])
    """For each language, flags that take the place of its usual compiler flags."""
    added_flags: Mapping[str, Sequence[str]] = field(default_factory=dict[str, Sequence[str]])
    """For each language, flags that are passed after the usual or the replaced ones."""
    flag_paths: Sequence[Path] = ()
    """The files and folders that the flags name."""
    compilers: Mapping[str, Sequence[str]] = field(default_factory=dict[str, Sequence[str]])
    """For each language, a command that takes the place of its usual compiler."""
    sanitize: bool = False
    sandbox: bool = False
    checked: bool = False
    """Use the checked build, which reports undefined behaviour. It decides nothing else."""
    has_rubbish: bool = True
    """In a build with checks, fill what has no value with rubbish."""
    trace: bool = False
    """Run it so that a crash or a hang prints its stack. Such a run gives no verdict."""
    stop_at_byte: int | None = None
    """Abort a checked build when it prints this byte of its output."""
    forks: bool = False
    """Import slow libraries once, and fork for each run. This is never used for a grade."""
    secrets: Sequence[Path] = ()
    """What a sandbox must hide even if it lies inside something that it shows."""
    run_id: str = field(default_factory=lambda: os.urandom(8).hex(), repr=False)
    """Tells one command from the next, for workers that outlive them."""

    @property
    def has_checks(self) -> bool:
        return self.sanitize or self.checked

    def compiler_for(self, language: Language) -> str:
        return self.compilers.get(language.name, [language.compiler])[0]

    def flags_for(self, language: Language) -> list[str]:
        usual = [*language.flags, *(() if self.sanitize else language.speed_flags)]
        return [
            *self.compilers.get(language.name, ())[1:],
            *self.flags.get(language.name, usual),
            *(language.checked_flags if self.has_checks else ()),
            *self.added_flags.get(language.name, ()),
            *(language.unoptimised_flags if self.checked else ()),
        ]


def chosen_compilers() -> dict[str, list[str]]:
    """Those that `CC` and `CXX` name. A cache in front of one is left out, as we have our own."""
    chosen: dict[str, list[str]] = {}
    for language in LANGUAGES:
        variable = language.compiler_variable
        try:
            words = shlex.split(os.environ.get(variable, "")) if variable else []
        except ValueError as error:
            raise Error(f"the variable {variable} is broken: {error}") from error
        if words := [word for word in words if Path(word).name not in ("ccache", "sccache")]:
            chosen[language.name] = words
    return chosen


def parse_flags(option: str, values: Sequence[str]) -> tuple[dict[str, list[str]], list[Path]]:
    """From values like `cpp=-O0 -g`: the flags by language, and the paths that they name.

    A compiler runs in the solution's own folder, so those paths are made absolute.
    """
    flags: dict[str, list[str]] = {}
    paths: list[Path] = []

    def anchored(word: str) -> str:
        if ":" in word and not word.startswith("-") and not os.path.exists(word):  # noqa: PTH110
            return ":".join(map(anchored, word.split(":")))  # a class path
        found = _OPTION_AND_PATH.fullmatch(word)
        if not found or not os.path.exists(found[2]):  # noqa: PTH110 (it bears any length)
            return word
        paths.append(Path(os.path.abspath(found[2])))  # noqa: PTH100 (without following links)
        return f"{found[1]}{paths[-1]}"

    for value in values:
        name, equals, text = value.partition("=")
        if not equals or name not in _COMPILED:
            known = ", ".join(_COMPILED)
            raise Error(f"{option} takes LANGUAGE=FLAGS, not '{value}'; the languages are {known}")
        try:
            words = [anchored(word) for word in shlex.split(text)]
        except ValueError as error:
            raise Error(f"the flags for {name} are broken: {error}") from error
        flags[name] = words if option == "--flags" else [*flags.get(name, ()), *words]
    return flags, paths
