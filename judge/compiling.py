"""From a solution to a command that runs it. What is compiled is cached by content."""

import fcntl
import os
import re
import shutil
from collections.abc import Callable
from functools import partial
from pathlib import Path

from platformdirs import user_cache_path

from ..problem.errors import Error
from .languages import Language, language_named
from .running import run
from .sandbox import sandboxed
from .settings import Settings
from .solution import Solution, digest_of
from .toolchain import identity_of, installation_of, locate, tool_for

_COMPILER_LIMITS = Settings(time_s=300, memory_mib=4096)
_COMPILER_LINES = 15


class CompileError(Error):
    """The compiler refused the source. The message is what it said."""


def cache_folder() -> Path:
    return Path(
        os.environ.get("SCHNEEWITTCHEN_CACHE") or user_cache_path("schneewittchen")
    ).absolute()


_commands: dict[tuple[str, ...], list[str]] = {}


def command_for(solution: Solution, settings: Settings) -> list[str]:
    """Compiles if need be. Raises `CompileError` or `MissingToolError`."""
    key = (solution.digest, *solution.words, repr(settings._replace(time_s=0)))
    if key not in _commands:
        language = language_named(solution.language or "")
        argv, shown = _built(solution, language, settings) if language else _as_given(solution)
        _commands[key] = sandboxed(argv, shown, settings.secrets) if settings.sandbox else argv
    return _commands[key]


def _as_given(solution: Solution) -> tuple[list[str], list[Path]]:
    argv = list(solution.words)
    if solution.files:
        folder = _cached(solution.digest, partial(_unpack, solution))
        argv = [str(folder / word) if word in solution.files else word for word in argv]
    program = locate(argv[0])
    named = [Path(word) for word in argv[1:] if word.startswith("/") and os.path.isfile(word)]  # noqa: PTH113
    return [str(program), *argv[1:]], [*installation_of(program), *named]


def _built(
    solution: Solution, language: Language, settings: Settings
) -> tuple[list[str], list[Path]]:
    source = next(iter(solution.files))
    text = b"\n".join(solution.files.values()).decode(errors="replace")
    compiler = tool_for(language.compile[0])
    argv = [
        str(compiler),
        *(language.sanitizers if settings.sanitize else ()),
        *(word.format(source=source) for word in language.compile[1:]),
        *language.libraries(text),
    ]
    # Flags come last where they may name libraries, which a linker wants after the source.
    at = len(argv) if language.sanitizers else 1
    argv[at:at] = settings.flags.get(language.name, language.flags)
    key = digest_of(solution.digest, identity_of(compiler), *argv, str(settings.sandbox))
    folder = _cached(key, partial(_compile, solution, argv, settings))
    package = re.search(r"(?m)^\s*package\s+([\w.]+)\s*;", text)
    main_class = (f"{package[1]}." if package else "") + Path(source).stem
    values = {"source": source, "folder": folder, "memory": settings.memory_mib}
    command = [word.format(main_class=main_class, **values) for word in language.run]
    if language.run[0].startswith("{folder}"):
        return command, [folder]
    runtime = tool_for(command[0])
    return [str(runtime), *command[1:]], [folder, *installation_of(runtime)]


def _cached(key: str, fill: Callable[[Path], None]) -> Path:
    """A folder that `fill` made. Of several processes that want it, one makes it."""
    folder = cache_folder() / "programs" / key
    if not folder.is_dir():
        folder.parent.mkdir(parents=True, exist_ok=True)
        with folder.with_suffix(".lock").open("w") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            if not folder.is_dir():
                draft = folder.with_suffix(".partial")
                shutil.rmtree(draft, ignore_errors=True)
                try:
                    fill(draft)
                    draft.rename(folder)
                finally:
                    shutil.rmtree(draft, ignore_errors=True)
    return folder


def _unpack(solution: Solution, folder: Path) -> None:
    for name, content in solution.files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
        (folder / name).chmod(0o755)


def _compile(solution: Solution, argv: list[str], settings: Settings, folder: Path) -> None:
    _unpack(solution, folder)
    if settings.sandbox:  # a source can include any file that the compiler can read
        argv = sandboxed(argv, installation_of(Path(argv[0])), settings.secrets, folder)
    outcome = run(argv, "", _COMPILER_LIMITS, folder)
    if outcome.exceeded:
        raise CompileError(f"the compiler passed its {outcome.exceeded} limit")
    if outcome.status:
        said = outcome.stderr + outcome.stdout.decode(errors="replace")
        said = said.replace(next(iter(solution.files)), Path(solution.name).name)
        raise CompileError("\n".join(said.strip().splitlines()[:_COMPILER_LINES]))
