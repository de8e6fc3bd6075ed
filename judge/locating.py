"""The line of the author's own source, among the frames that a runtime or a sanitizer printed."""

import posixpath
from collections.abc import Sequence
from typing import NamedTuple

from ..problem.errors import printable
from ..submissions.solution import Solution
from ..submissions.workshop import SOURCES

_SHOWN_CHARS = 200
"""A source line is cut off here, since a generated one can fill a screen."""


class Location(NamedTuple):
    file: str
    line: int
    text: str

    def __str__(self) -> str:
        return printable(f"{self.file}:{self.line}: {self.text}", _SHOWN_CHARS)


def location_in(frames: Sequence[tuple[str, int]], solution: Solution) -> Location | None:
    """The innermost frame that is the solution's own."""
    for printed, number in frames:
        if name := _file_meant(printed, solution):
            return location_of(solution, name, number)
    return None


def location_of(solution: Solution, name: str, number: int) -> Location | None:
    lines = solution.files[name].splitlines()
    if not 0 < number <= len(lines):
        return None
    text = lines[number - 1].decode(errors="replace").strip().expandtabs(1)
    return Location(_as_known(name, solution), number, text[:_SHOWN_CHARS])


def _as_known(name: str, solution: Solution) -> str:
    """The files of a command line lie in numbered folders, which the author never saw."""
    is_command = bool(solution.words) and not solution.is_whole
    return name.partition("/")[2] if is_command else name


def _file_meant(printed: str, solution: Solution) -> str | None:
    """None for a library's file, even if it has the same name as one of the author's."""
    path = posixpath.normpath(printed)
    for name in solution.files:
        known = _as_known(name, solution)
        if path == known or path.endswith(f"/{SOURCES}/{known}"):
            return name
        if solution.words and path.endswith(f"/{known}") and "/lib/" not in path:
            return name
    # A trace of Java, or one on macOS, has no folders.
    namesakes = [name for name in solution.files if posixpath.basename(name) == path]
    if solution.entry in namesakes:
        return solution.entry
    return namesakes[0] if len(namesakes) == 1 else None
