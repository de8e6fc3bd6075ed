"""From a solution to a program that is ready to run on this machine."""

import os
import sys
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from ..problem.errors import Error, MachineError
from ..problem.stored import tool_version
from ..submissions.faults import CompileError, Note, RefusedError
from ..submissions.languages import LANGUAGES, language_named
from ..submissions.languages.language import Language
from ..submissions.search_paths import search_stamp
from ..submissions.solution import Solution, digest_of, starting_at
from ..submissions.toolchain import identity_of, installation_of, interpreter_of, locate, tool_for
from ..submissions.workshop import FOLDER, SOURCES, CompilerWarning
from .cache import cached
from .compiler_run import RECORD, compile_into, copy_into, record_in
from .limited_process import Ending, Limits, run
from .sandbox import sandboxed, status_inside
from .settings import Settings

_MAX_REMEMBERED = 2000
"""A cluster's worker outlives many commands. Past this many programs, it forgets them all."""
_CONTROL_S = 10
"""An empty program needs far less, even on a slow machine."""
_CONTROL_PATIENCE_S = 3600
"""A busy machine is not a broken one."""
_TRACE_S = 10
"""Turning the addresses of a large program into lines takes a few seconds."""
_MEMORY_PER_CHECKED_MIB = 4
"""The address sanitizer needs about three times the program's own memory."""
_CHECKED_STACK_MIB = 64
"""Ample for any tree of the task, and an endless recursion soon fills it."""
_CHECKED_STDERR_BYTES = 2**18
"""A whole report must fit, even after much debugging output."""


@dataclass(frozen=True, kw_only=True)
class Program:
    argv: Sequence[str]
    env: Mapping[str, str]
    folder: Path | None
    """The folder of the cache in which the program was built."""
    stamp: str
    """Changes with anything that the program was built from, or is run by."""
    is_sandboxed: bool = False
    linked_stack_mib: int = 0
    """As in `Start`."""
    preloaded: Sequence[str] = ()
    """The modules of a process from which it is forked. Without any, each run is a fresh one."""
    notes: Sequence[Note] = ()
    warnings: Sequence[CompilerWarning] = ()

    @property
    def is_gone(self) -> bool:
        return self.folder is not None and not (self.folder / RECORD).exists()

    def run(self, text: str, env: Mapping[str, str], limits: Limits) -> Ending:
        """Messages name its files as the author does, and not by their place in the cache."""
        ending = run(self.argv, text, limits, env={**self.env, **env}, preloaded=self.preloaded)
        if self.linked_stack_mib:
            is_small = self.linked_stack_mib < min(limits.memory_mib, limits.max_stack_mib)
            small_bytes = self.linked_stack_mib * 2**20 if is_small else 0
            ending = replace(ending, small_stack_bytes=small_bytes)
        return replace(
            ending,
            status=status_inside(ending.status) if self.is_sandboxed else ending.status,
            stderr=ending.stderr.replace(f"{self.folder}/{SOURCES}/", ""),
        )


_ready: dict[tuple[object, ...], Program] = {}
_controlled: set[tuple[str, str, bool]] = set()


def program_for(solution: Solution, settings: Settings) -> Program:
    """Builds it if need be. Raises `CompileError`, `MachineError` or `RefusedError`."""
    if solution.refusal:
        raise RefusedError(solution.refusal)
    of_build = replace(settings, time_s=0, trace=False, stop_at_byte=None)
    key = settings.run_id, solution.digest, repr(of_build)
    program = _ready.get(key)
    if program is None or program.is_gone:
        try:
            program = _prepared(solution, settings)
        except CompileError:
            require_working_machine(solution, settings)
            raise
        if len(_ready) >= _MAX_REMEMBERED:
            _ready.clear()
        _ready[key] = program
    return program


def languages_for(solution: Solution) -> Sequence[Language]:
    """Its language; or all, for an executable or a command line, which may be in any."""
    language = language_named(solution.language)
    return [language] if language else LANGUAGES


def env_for(solution: Solution, settings: Settings) -> dict[str, str]:
    trace = settings.trace or (settings.has_checks and not settings.checked)
    env: dict[str, str] = {}
    for language in languages_for(solution):
        env |= language.run_env(trace, settings.stop_at_byte, has_rubbish=settings.has_rubbish)
    return env


def limits_for(solution: Solution, settings: Settings) -> Limits:
    language = language_named(solution.language)
    limits = Limits(
        time_s=settings.time_s,
        memory_mib=settings.memory_mib + (language.runtime_mib if language else 0),
        output_mib=settings.output_mib,
        trace_s=_TRACE_S if settings.trace else 0,
    )
    if not settings.checked:
        return limits
    return replace(
        limits,
        memory_mib=limits.memory_mib * _MEMORY_PER_CHECKED_MIB,
        max_stack_mib=_CHECKED_STACK_MIB,
        stderr_bytes=_CHECKED_STDERR_BYTES,
    )


def require_working_machine(solution: Solution, settings: Settings) -> None:
    """Before a solution is blamed, a program that does nothing must build and run in its place."""
    language = language_named(solution.language)
    if language is None:
        return
    name = f"Main{language.suffixes[0]}"
    source = language.control_program(solution.files).encode()
    control = starting_at(Solution(name=name, files={name: source}), name)
    key = settings.run_id, control.digest, settings.has_checks
    if key in _controlled:
        return
    limits = limits_for(control, settings)
    limits = replace(limits, time_s=_CONTROL_S, patience_s=_CONTROL_PATIENCE_S)
    try:
        ending = _prepared(control, settings).run("", env_for(control, settings), limits)
    except CompileError as error:
        raise MachineError(
            f"{settings.compiler_for(language)} cannot build even an empty program here:\n{error}"
        ) from error
    if (ending.status and not ending.exceeded) or ending.stdout.strip():
        said = (ending.stderr + ending.stdout.decode(errors="replace")).strip()
        fault = "fails" if ending.status else "prints something"
        raise MachineError(f"even an empty {language.name} program {fault} here:\n{said[:1000]}")
    _controlled.add(key)


def _prepared(solution: Solution, settings: Settings) -> Program:
    language = language_named(solution.language)
    try:
        program, shown = _built(solution, language, settings) if language else _as_given(solution)
    except OSError as error:
        place = f": {error.filename}" if error.filename else ""
        raise MachineError(f"the cache cannot be used: {error.strerror}{place}") from error
    except Error as error:
        if isinstance(error.__cause__, OSError) and not isinstance(error, MachineError):
            raise MachineError(str(error)) from error
        raise
    if settings.sandbox:
        argv = sandboxed(program.argv, shown, settings.secrets)
        return replace(program, argv=argv, is_sandboxed=True)
    if settings.forks:
        return replace(program, preloaded=slow_imports_of(solution, settings))
    return program


def slow_imports_of(solution: Solution, settings: Settings) -> Sequence[str]:
    """List the modules that are worth importing once for all runs, if the runs may be forked.

    A sandbox is made anew for each run, and on macOS a fork is unsafe once NumPy is loaded.
    """
    language = language_named(solution.language)
    if language is None or settings.sandbox or sys.platform != "linux":
        return ()
    return language.slow_imports(solution.files)


def _as_given(solution: Solution) -> tuple[Program, list[Path]]:
    """An executable or a command line, and what a sandbox must show for it."""
    argv, folder = list(solution.words), None
    if solution.files and not solution.runs_in_place:
        folder = cached(digest_of(tool_version(), solution.digest), partial(copy_into, solution))
        argv = [str(folder / SOURCES / word) if word in solution.files else word for word in argv]
    program = locate(argv[0])
    interpreter = interpreter_of(program, Path(solution.words[0]).name)
    tools = [program, *([interpreter] if interpreter else [])]
    named = [Path(word) for word in argv[1:] if word.startswith("/") and os.path.isfile(word)]  # noqa: PTH113
    shown = [path for tool in tools for path in installation_of(tool)]
    shown += [folder] if folder else named
    stamp = digest_of(solution.digest, *map(identity_of, tools))
    return Program(argv=[str(program), *argv[1:]], env={}, folder=folder, stamp=stamp), shown


def _built(
    solution: Solution, language: Language, settings: Settings
) -> tuple[Program, list[Path]]:
    """Build a source, and work out which files a sandbox must show for it to run."""
    flags = settings.flags_for(language)
    paths = [path for path in settings.flag_paths if any(str(path) in word for word in flags)]
    if missing := [path for path in paths if not path.exists()]:
        raise MachineError(f"the flags name {missing[0]}, which this machine does not have")
    libraries = [
        library for path in paths if path.is_dir() for library in sorted(path.glob("lib*.*"))
    ]
    tools = [tool_for(name) for name in (settings.compiler_for(language), language.runtime) if name]
    # The memory limit is part of a runtime's command, and of a program's stack on macOS.
    memory_mib = settings.memory_mib if language.runtime_mib or sys.platform == "darwin" else 0
    key = digest_of(
        *(tool_version(), solution.digest, *flags, str(language.name in settings.flags)),
        *map(identity_of, (*tools, *paths, *libraries)),
        *(str(settings.sandbox), str(memory_mib), str(settings.has_rubbish), search_stamp()),
    )
    folder = cached(key, partial(compile_into, solution, language, settings))
    start, notes, warnings = record_in(folder)
    program = Program(
        argv=[word.replace(FOLDER, str(folder)) for word in start.command],
        env={name: value.replace(FOLDER, str(folder)) for name, value in start.env.items()},
        folder=folder,
        stamp=folder.name,
        linked_stack_mib=start.linked_stack_mib,
        notes=notes,
        warnings=warnings,
    )
    runtimes = [path for runtime in tools[1:] for path in installation_of(runtime)]
    return program, [folder, *paths, *runtimes]
