"""What a language must say of itself, and what it may."""

import shlex
import shutil
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from typing import NamedTuple, Protocol

from ..encodings import text_of
from ..workshop import Start, Workshop


@dataclass(frozen=True, kw_only=True)
class Outline:
    """A quick look at a source. The compiler has the last word."""

    can_start: bool
    """It has a `main`, or does something when it is run."""
    is_program: bool = False
    """It is a whole program, and so of no use as a helper."""
    mentions: Sequence[str] = ()
    """Relative paths of the files that it may need."""
    defines: frozenset[str] = frozenset()
    """The names that it may offer to a linker."""
    words: frozenset[str] = frozenset()


class Crash(NamedTuple):
    """What a program's standard error says about its end."""

    frames: Sequence[tuple[str, int]]
    """Files, as they were printed, and lines. The innermost call comes first."""
    kind: str = ""
    """A label that stays the same while the input shrinks, such as `IndexError`."""
    cause: str = ""
    """A plain sentence, without a full stop."""
    is_undefined: bool = False
    """A check of the checked build found undefined behaviour."""
    is_too_large: bool = False
    """That was a number which its type cannot hold."""
    looks_unset: bool = False
    """It involved something that seems never to have got a value."""
    is_out_of_memory: bool = False
    is_in_thread: bool = False
    """A thread died, which need not change the exit status."""


class Surroundings(Protocol):
    """The files around a source that was named on the command line."""

    def find(self, folders: Sequence[Path], mention: str, *, any_case: bool = False) -> list[Path]:
        """The first file of that name in these folders, or an empty list."""
        ...

    def files_in(self, folder: Path) -> list[Path]: ...

    def outline(self, path: Path) -> Outline: ...


class Language(ABC):
    """A subclass needs the first five fields and the two abstract methods, and nothing else."""

    name: str
    """As in `--flags NAME=...` and in JSON."""
    title: str
    suffixes: Sequence[str]
    compiler: str
    empty_program: str
    """It does nothing. If even this fails to build or start, the machine is at fault."""

    compiler_variable: str | None = None
    """The variable of the environment that may name another compiler."""
    header_suffixes: Sequence[str] = ()
    runtime: str | None = None
    """The program that runs the result, if it does not run by itself."""
    runtime_mib = 0
    """Allowed on top of the memory limit, where the command itself holds the heap to that limit."""
    is_script = False
    """It has no compiler flags, and a command line may name its source."""
    flags: Sequence[str] = ()
    speed_flags: Sequence[str] = ()
    """Usual flags that turn off a library's own checks. `--sanitize` leaves them out."""
    checked_flags: Sequence[str] = ()
    """Added for a build that reports undefined behaviour. Most languages need no such build."""
    unoptimised_flags: Sequence[str] = ()
    """Added for the checked build of `fuzz`, so that every line stays where it was written."""

    @abstractmethod
    def outline(self, text: str) -> Outline:
        """This must take linear time on any text."""

    @abstractmethod
    def build(self, shop: Workshop) -> Start:
        """Raises `CompileError` if the source is at fault."""

    def read_crash(self, stderr: str) -> Crash | None:
        """None unless the text holds a report of this language's runtime."""
        return None

    def helpers_of(self, source: Path, entry: Path, around: Surroundings) -> Iterator[Path]:
        """The files that `source` needs, if `entry` was named and has no folder of its own."""
        for mention in around.outline(source).mentions:
            yield from around.find([source.parent, entry.parent], mention)

    def hides_a_library(self, path: Path) -> bool:
        """Whether a helper of this name would be taken in place of a standard module."""
        return False

    def expected_path(self, path: PurePosixPath, content: bytes, *, is_entry: bool) -> str:
        """The name under which the compiler accepts the file."""
        return str(path.with_suffix(self.suffixes[0]))

    def expected_content(self, content: bytes) -> bytes:
        return text_of(content).encode()

    def arranged(self, files: dict[str, bytes]) -> dict[str, bytes]:
        """All files, with any change that concerns several of them. The entry stays first."""
        return files

    def control_program(self, files: Mapping[str, bytes]) -> str:
        """An empty program that needs the same libraries as these files."""
        return self.empty_program

    def run_env(
        self, trace: bool, stop_at_byte: int | None, *, has_rubbish: bool
    ) -> dict[str, str]:
        """Variables for a run.

        With `trace`, an aborted program is to say where it was. With `stop_at_byte`, it is to
        abort when it prints that byte of its output, if it can.
        """
        return {}

    def slow_imports(self, files: Mapping[str, bytes]) -> list[str]:
        """List the libraries that a search may import once, and then fork for each run."""
        return []

    @property
    def has_debugger(self) -> bool:
        return bool(self.checked_flags)

    def debugger_command(self, argv: Sequence[str], stdin: Path, sources: Path) -> list[str]:
        """Return a command that starts the program on that input, and stops at its first line."""
        if shutil.which("lldb") and not shutil.which("gdb"):
            steps = (
                "breakpoint set --name main",
                f"process launch --stdin {shlex.quote(str(stdin))}",
            )
            return ["lldb", "-o", steps[0], "-o", steps[1], "--", *argv]
        start = f"start < {shlex.quote(str(stdin))}"
        return ["gdb", "-q", "-d", str(sources), "-ex", start, "--args", *argv]

    def unset_variables(self, line: str) -> list[str]:
        """The variables that a line of source seems to declare without a value."""
        return []

    def with_value(self, line: str, variable: str) -> str:
        """The line, changed so that it gives the variable that it declares the value 0."""
        return line

    def without_redirection(self, line: str) -> str:
        """The line, changed so that it does not send standard input or output to a file."""
        return line

    def with_checked_shifts(self, line: str) -> str:
        """The line, changed so that a checked build sees an overflow which it would fold away."""
        return line

    def advice(self, stderr: str, has_file: Callable[[str], bool], path: str) -> str | None:
        """A sentence for a program at `path` that failed for want of something on our side."""
        return None

    def outline_of(self, content: bytes) -> Outline:
        return self.outline(text_of(content).replace("\r\n", "\n").replace("\r", "\n"))
