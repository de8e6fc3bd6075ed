"""The options of a run, declared once for all commands that run solutions."""

import inspect
import os
import shlex
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, fields
from functools import wraps
from pathlib import Path
from typing import Annotated, Any, cast

import typer

from ..fuzz.coverage import within
from ..gen.space import Space
from ..judge.settings import (
    DEFAULT_MEMORY_MIB,
    DEFAULT_OUTPUT_MIB,
    Settings,
    chosen_compilers,
    parse_flags,
)
from ..problem.errors import Error, printable
from ..problem.groups import FULL, group_named
from ..problem.limits import DEFAULT_TIME_S, MINES
from ..submissions.languages import language_named
from ..submissions.solution import Solution
from .options import AnswerBits, MemoryLimit, SetTimeLimit, group_option

BOUNDS = ("group", "max_answer_bits", "max_mines")
"""The options that bound the cases. A command that is given its cases leaves them out."""


def _switch(name: str, help_text: str) -> object:
    return typer.Option(name, help=help_text)


def _flags(name: str, help_text: str) -> object:
    return typer.Option(name, metavar="LANG=FLAGS", help=help_text)


@dataclass(frozen=True, kw_only=True)
class RunOptions:
    """Each field is the option of the same name. `shrink` takes them all."""

    group: Annotated[str, group_option("Stay within this group")] = FULL.name
    max_answer_bits: AnswerBits = None
    max_mines: Annotated[
        int, typer.Option(metavar="N", min=MINES.low, help="Try no larger cases.")
    ] = MINES.high
    time_limit: SetTimeLimit = None
    memory_limit: MemoryLimit = None
    output_limit: Annotated[
        int, typer.Option(metavar="MIB", min=1, max=64, help="Output, in MiB.")
    ] = DEFAULT_OUTPUT_MIB
    flags: Annotated[
        list[str] | None,
        _flags("--flags", "Compiler flags in place of the usual ones: 'cpp=-O0 -std=c++14'."),
    ] = None
    add_flags: Annotated[
        list[str] | None,
        _flags("--add-flags", "Compiler flags after the usual ones: 'cpp=-Iinclude'."),
    ] = None
    sanitize: Annotated[
        bool, _switch("--sanitize", "Run C and C++ with checks, CGAL's too, on every case.")
    ] = False
    no_checked_build: Annotated[
        bool, _switch("--no-checked-build", "Do not look for undefined behaviour in C and C++.")
    ] = False
    sandbox: Annotated[
        bool, _switch("--sandbox", "Isolate solutions with bubblewrap, or refuse to run.")
    ] = False

    @property
    def space(self) -> Space:
        bounds = Space(FULL._replace(max_mines=self.max_mines), self.max_answer_bits)
        return within(group_named(self.group), bounds)

    def settings(self, secrets: Iterable[Path]) -> Settings:
        """`secrets` are what a sandbox must hide."""
        replaced, paths = parse_flags("--flags", self.flags or ())
        added, more_paths = parse_flags("--add-flags", self.add_flags or ())
        return Settings(
            time_s=self.time_limit or DEFAULT_TIME_S,
            memory_mib=self.memory_limit or DEFAULT_MEMORY_MIB,
            output_mib=self.output_limit,
            flags=replaced,
            added_flags=added,
            flag_paths=[*paths, *more_paths],
            compilers=chosen_compilers(),
            sanitize=self.sanitize,
            sandbox=self.sandbox,
            secrets=[path.resolve() for path in secrets],
        )

    def words(self) -> list[str]:
        """The options that differ from the defaults, as on a command line."""
        words: list[str] = []
        for field in fields(self):
            option, value = f"--{field.name.replace('_', '-')}", getattr(self, field.name)
            if value == field.default or (field.name, value) == (
                "memory_limit",
                DEFAULT_MEMORY_MIB,
            ):
                continue
            if value is True:
                words.append(option)
                continue
            for item in cast("list[object]", value if isinstance(value, list) else [value]):
                words += [option, f"{item:.12g}" if isinstance(item, float) else str(item)]
        return words

    def shrink_command(self, file: str, solution: Solution, *more: str) -> str:
        """Return the command that shows a failure again, on a small case."""
        return self._command("shrink", [file], solution, more)

    def commands_on(self, file: str, solution: Solution) -> list[tuple[str, str]]:
        """List what an author may run on a failing input, each with its label."""
        commands = [("Reproduce", self.shrink_command(file, solution))]
        language = language_named(solution.language)
        if language and language.has_debugger and not self.sandbox and file != "-":
            commands.append(("Debug", self.shrink_command(file, solution, "--debugger")))
        return commands

    def repair_command(self, solution: Solution, seed: int, corpus: Path | None) -> str:
        more = ["--seed", str(seed), *(["--corpus", str(corpus)] if corpus else [])]
        return self._command("repair", [], solution, more)

    def _command(
        self, name: str, files: Sequence[str], solution: Solution, more: Sequence[str]
    ) -> str:
        words = ["schneewittchen", name]
        for path in (*files, solution.name):
            words.append(f"./{path}" if path.startswith("-") and path != "-" else path)
        if solution.is_whole:
            words.append("--submission")
        command = shlex.join([*words, *self.words(), *more])
        language = language_named(solution.language)
        if language and (compiler := chosen_compilers().get(language.name)):
            command = f"{language.compiler_variable}={shlex.quote(shlex.join(compiler))} {command}"
        return printable(command)


def require_other_than_the_solution(output: Path | None, solution: Solution) -> None:
    """Refuse an output that is the solution or one of its sources, even under --force."""
    if output is None or not output.is_file():
        return
    is_named = os.path.exists(solution.name) and output.samefile(solution.name)  # noqa: PTH110
    size = output.stat().st_size
    alike = [content for content in solution.files.values() if content and len(content) == size]
    if is_named or (alike and output.read_bytes() in alike):
        raise Error(f"{output} is a file of the solution; choose another name for the output")


def with_run_options(*left_out: str) -> Callable[[Callable[..., None]], Callable[..., None]]:
    """Typer sees the options one by one, and the command gets them as its parameter `run`."""
    declared = inspect.signature(RunOptions).parameters.values()
    options = [option for option in declared if option.name not in left_out]

    def decorate(command: Callable[..., None]) -> Callable[..., None]:
        @wraps(command)
        def gathered(**values: Any) -> None:
            given = {option.name: values.pop(option.name) for option in options}
            command(run=RunOptions(**given), **values)

        parameters: list[inspect.Parameter] = []
        for own in inspect.signature(command).parameters.values():
            parameters += options if own.name == "run" else [own]
        by_keyword = [item.replace(kind=inspect.Parameter.KEYWORD_ONLY) for item in parameters]
        vars(gathered)["__signature__"] = inspect.Signature(by_keyword)
        gathered.__annotations__ = {item.name: item.annotation for item in parameters}
        return gathered

    return decorate
