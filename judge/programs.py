"""From a solution to a program that is ready to run on this machine."""

import json
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from ..problem.errors import Error
from ..problem.stored import tool_version
from ..submissions.contents import RefusedError
from ..submissions.languages import CPP, PYTHON, C, Language, language_named
from ..submissions.solution import Solution, digest_of, source_solution
from ..submissions.toolchain import (
    MachineError,
    identity_of,
    installation_of,
    interpreter_of,
    locate,
    sanitizer_library,
    tool_for,
)
from .cache import cached
from .recipes import FOLDER, RECIPES, library_includes, runtime_mib
from .running import Ending, Limits, run
from .sandbox import sandboxed
from .settings import Settings
from .workshop import SOURCES, CompileError, Workshop, unpack

_RECORD = "built.json"
_MAX_REMEMBERED = 2000
_CONTROL_S = _TRACE_S = 10


@dataclass(frozen=True, kw_only=True)
class Program:
    argv: Sequence[str]
    env: Mapping[str, str]
    folder: Path | None
    """Its place in the cache."""
    stamp: str
    """Changes with anything that the program was built from, or is run by."""
    notes: Sequence[str] = ()

    @property
    def is_gone(self) -> bool:
        return self.folder is not None and not (self.folder / _RECORD).exists()

    def run(self, text: str, limits: Limits) -> Ending:
        """Its messages name its files as the author does, and not by their place in the cache."""
        ending = run(self.argv, text, limits, env=self.env)
        return replace(ending, stderr=ending.stderr.replace(f"{self.folder}/{SOURCES}/", ""))


_ready: dict[tuple[object, ...], Program] = {}
_controlled: set[tuple[str, str]] = set()


def program_for(solution: Solution, settings: Settings) -> Program:
    """Builds it if need be. Raises `CompileError`, `MachineError` or `RefusedError`."""
    if solution.refusal:
        raise RefusedError(solution.refusal)
    key = settings.run_id, solution.digest, repr(replace(settings, time_s=0))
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


def limits_for(solution: Solution, settings: Settings) -> Limits:
    memory_mib = settings.memory_mib + runtime_mib(solution)
    return Limits(
        time_s=settings.time_s,
        memory_mib=memory_mib,
        output_mib=settings.output_mib,
        trace_s=_TRACE_S * settings.trace,
    )


def require_working_machine(solution: Solution, settings: Settings) -> None:
    """Before a solution is blamed, a program that does nothing must build and run in its place."""
    language = language_named(solution.language)
    if language is None:
        return
    name = f"Main{language.suffixes[0]}"
    source = library_includes(solution) + language.empty_program.encode()
    control = source_solution(name, {name: source}, name)
    if (settings.run_id, control.digest) in _controlled:
        return
    limits = replace(limits_for(control, settings), time_s=_CONTROL_S, patience_s=3600)
    try:
        ending = _prepared(control, settings).run("", limits)
    except CompileError as error:
        raise MachineError(
            f"{language.compiler} cannot build even an empty program here:\n{error}"
        ) from error
    if ending.status and not ending.exceeded:
        said = (ending.stderr + ending.stdout.decode(errors="replace")).strip()
        raise MachineError(f"even an empty {language.name} program fails here:\n{said[:1000]}")
    _controlled.add((settings.run_id, control.digest))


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
    if settings.trace:
        program = _traced(program, language)
    if settings.sandbox:
        return replace(program, argv=sandboxed(program.argv, shown, settings.secrets))
    return program


def _traced(program: Program, language: Language | None) -> Program:
    """The sanitizer's library prints a stack for any program, so nothing is compiled again."""
    argv = program.argv
    if language and language in (C, CPP):
        argv = [str(locate("env")), f"LD_PRELOAD={sanitizer_library(language.compiler)}", *argv]
    return replace(program, argv=argv, env={**program.env, "PYTHONFAULTHANDLER": "1"})


def _as_given(solution: Solution) -> tuple[Program, list[Path]]:
    """An executable or a command line, and what a sandbox must show for it."""
    argv, folder = list(solution.words), None
    if solution.files and not solution.runs_in_place:
        folder = cached(digest_of(tool_version(), solution.digest), partial(_copy, solution))
        argv = [str(folder / SOURCES / word) if word in solution.files else word for word in argv]
    program = locate(argv[0])
    interpreter = interpreter_of(program, Path(solution.words[0]).name)
    tools = [program, *([interpreter] if interpreter else [])]
    named = [Path(word) for word in argv[1:] if word.startswith("/") and os.path.isfile(word)]  # noqa: PTH113
    shown = [path for tool in tools for path in installation_of(tool)]
    shown += [folder] if folder else named
    stamp = digest_of(solution.digest, *map(identity_of, tools))
    return Program(argv=[str(program), *argv[1:]], env={}, folder=folder, stamp=stamp), shown


def _copy(solution: Solution, folder: Path) -> list[str]:
    unpack(solution, folder)
    (folder / _RECORD).write_text("{}")
    return []


def _built(
    solution: Solution, language: Language, settings: Settings
) -> tuple[Program, list[Path]]:
    """A source, and what a sandbox must show for it."""
    flags = settings.flags_for(language)
    paths = [path for path in settings.flag_paths if any(str(path) in word for word in flags)]
    if missing := [path for path in paths if not path.exists()]:
        raise MachineError(f"the flags name {missing[0]}, which this machine does not have")
    libraries = [x for path in paths if path.is_dir() for x in sorted(path.glob("lib*.*"))]
    tools = [tool_for(name) for name in (language.compiler, language.runtime) if name]
    key = digest_of(
        *(tool_version(), solution.digest, *flags, str(language.name in settings.flags)),
        *map(identity_of, (*tools, *paths, *libraries)),
        *(str(settings.sandbox), str(runtime_mib(solution) and settings.memory_mib)),
    )
    folder = cached(key, partial(_compile, solution, language, settings))
    record = json.loads((folder / _RECORD).read_bytes())
    argv = [word.replace(FOLDER, str(folder)) for word in record["command"]]
    shown = [folder, *paths, *(path for runtime in tools[1:] for path in installation_of(runtime))]
    env: dict[str, str] = {}
    if language is PYTHON and ("-m" in argv or "/" in (solution.entry or "")):
        roots = [folder / SOURCES / each for each in Path(solution.entry or "").parents]
        env["PYTHONPATH"] = ":".join(map(str, [*roots, folder]))
    program = Program(argv=argv, env=env, folder=folder, stamp=folder.name, notes=record["notes"])
    return program, shown


def _compile(solution: Solution, language: Language, settings: Settings, folder: Path) -> list[str]:
    shop = Workshop(solution=solution, language=language, settings=settings, folder=folder)
    unpack(solution, folder)
    command = list(RECIPES[language.name](shop))
    record = {"command": command, "notes": list(dict.fromkeys(shop.notes))}
    (folder / _RECORD).write_text(json.dumps(record))
    return [path for path in shop.read if path.startswith("/")]
