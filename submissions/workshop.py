"""The folder in which one solution is built, and what a language's recipe may do there."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from ..problem.text import listed
from .faults import CompileError, Note, Review
from .preference import helpers_in_order

SOURCES = "source"
"""The subfolder with the solution's files. Compilers run in it, and write to the one above."""
FOLDER = "\0"
"""In a command, this stands for the folder that the program will lie in. No path can hold it."""

_SHOWN_LINES = 15
"""Of a compiler's complaints. Later errors mostly follow from the first."""
_LINES_BEFORE_ERROR = 2
"""These say in which function or template the error lies."""
_SHOWN_CHARS = 400
"""A line of the compiler's is cut off here, since a template's name can fill a screen."""
_ERROR_LINE = re.compile(
    r"(?:^|: )(?:fatal )?error\b|undefined reference|multiple definition"
    r"|cannot find -l|^\w*Error\b|^Undefined symbols|^duplicate symbol"  # the linker of macOS
)
_MISSING_HEADER = re.compile(r"fatal error: '?([\w/.+-]{1,200})(?:' file not found|: No such file)")


class Start(NamedTuple):
    """How to start a built program."""

    command: Sequence[str]
    env: Mapping[str, str] = {}
    linked_stack_mib: int = 0
    """The size of the stack, if the linker has set it. The system's limit then does not count."""


class CompilerWarning(NamedTuple):
    """A warning that nearly always means a bug."""

    path: str
    line: int
    text: str
    is_certain: bool = True
    """False where the compiler says "may"."""
    variable: str | None = None
    """The variable, declared on that line, that is used without a value."""


@dataclass(kw_only=True)
class Workshop:
    files: Mapping[str, bytes]
    entry: str
    folder: Path
    compiler: Path
    attempt: Callable[[Path, Sequence[str]], tuple[bool, str]]
    """Runs a tool under limits. Returns whether it succeeded, and what it said."""
    flags_for: Callable[[str], list[str]]
    """The compiler flags of the language with this name."""
    has_own_flags: bool
    """The user replaced the usual flags, so no other standard is tried."""
    flag_paths: Sequence[Path]
    memory_mib: int
    is_checked: bool
    """The build has the language's `checked_flags`."""
    has_rubbish: bool
    """In such a build, variables without a value are filled with rubbish."""
    notes: list[Note] = field(default_factory=list[Note])
    warnings: list[CompilerWarning] = field(default_factory=list[CompilerWarning])
    read: list[str] = field(default_factory=list[str])
    """The files that the compiler read, as it lists them."""

    def require(self, tool: Path, words: Sequence[str]) -> str:
        succeeded, said = self.attempt(tool, words)
        if not succeeded:
            raise CompileError(first_errors(said))
        return said

    def under_any_standard(
        self, tool: Path, words: Sequence[str], flags: list[str], older: Sequence[str]
    ) -> tuple[list[str], str]:
        """Compile with the flags, or else with each `older` standard in place of theirs.

        Returns the flags that worked, and what the compiler said.
        """
        options = [flags]
        if older and not self.has_own_flags:
            standards = [flag for flag in flags if flag.startswith(older[0].partition("=")[0])]
            if len(standards) == 1:
                for standard in older:
                    options.append([standard if flag in standards else flag for flag in flags])
        complaints: list[str] = []
        for chosen in options:
            succeeded, said = self.attempt(tool, [*words, *chosen])
            if succeeded:
                self._note_older_standard(chosen, flags)
                return chosen, said
            complaints.append(said)
            if "No such file or directory" in said or missing_header(said):
                break
        # The standard with the fewest errors is likely the one that the source was written for.
        mildest = min(complaints, key=lambda said: len(_ERROR_LINE.findall(said)))
        raise CompileError(first_errors(mildest))

    def _note_older_standard(self, chosen: Sequence[str], usual: Sequence[str]) -> None:
        for flag in chosen:
            if flag not in usual:
                self.notes.append(Note(f"Built with {flag}, as a newer standard refuses it."))

    def note_dependencies(self, name: str) -> None:
        """Add to `read` from a file that the compiler wrote in the syntax of Make."""
        text = (self.folder / name).read_text(errors="surrogateescape").replace("\\\n", " ")
        for word in re.findall(r"(?:\\ |\S)+", text.partition("\n")[0].partition(": ")[2]):
            self.read.append(re.sub(r"\\([ #])", r"\1", word).replace("$$", "$"))

    def nearest_first(self, paths: Sequence[str]) -> list[str]:
        return helpers_in_order(paths, self.files, self.entry)

    def note_copies(self, used: str, copies: Sequence[str]) -> None:
        """Say which other versions of a helper were left out, unless they are all the same."""
        others = [path for path in copies if self.files[path] != self.files[used]]
        if others:
            text = f"Built with {used}; left out another version of it: {listed(others)}."
            self.notes.append(Note(text, Review.IF_IT_FAILS))


def folders_above(paths: Sequence[str]) -> list[str]:
    """List each folder that holds one of these relative paths, at any depth."""
    folders: set[str] = set()
    for path in paths:
        folders.update(map(str, PurePosixPath(path).parents))
    return sorted(folders)


def as_argument(path: str) -> str:
    """Spell a relative path so that no compiler takes it for an option."""
    return f"./{path}" if path.startswith(("-", "@")) else path


def first_errors(said: str) -> str:
    """Return what the compiler said, from its first error on. Warnings may come before that."""
    lines = [line[: 5 * _SHOWN_CHARS] for line in said.strip().splitlines()]
    first = next((at for at, line in enumerate(lines) if _ERROR_LINE.search(line)), 0)
    start = first
    while start > max(0, first - _LINES_BEFORE_ERROR) and _leads_in(lines[start - 1]):
        start -= 1
    return "\n".join(line[:_SHOWN_CHARS] for line in lines[start : start + _SHOWN_LINES])


def first_error_line(lines: Sequence[str]) -> str | None:
    """Find the first error among the lines that a compiler or a linker printed."""
    return next((line for line in lines if _ERROR_LINE.search(line)), None)


def missing_header(said: str) -> str | None:
    """Return the header that GCC or Clang could not find, if that is why it stopped."""
    found = _MISSING_HEADER.search(said)
    return found[1] if found else None


def _leads_in(line: str) -> bool:
    return line.endswith(":") or "required from here" in line
