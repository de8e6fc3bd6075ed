"""The line of the author's own source in what a runtime or a sanitizer printed."""

import re
from pathlib import PurePosixPath

from ..problem.errors import printable
from ..submissions.solution import Solution
from .workshop import SOURCES

_PYTHON_FRAME = re.compile(r'File "([^"\n]+)", line (\d{1,7})')
_PLACE = re.compile(r"\.[\w+]{1,4}:(\d{1,7})\b")


def location_in(stderr: str, solution: Solution) -> str | None:
    """Like `main.cpp:12: the line's text`, for the innermost call that is the solution's own."""
    frames: list[tuple[str, str]] = _PYTHON_FRAME.findall(stderr)
    if "most recent call first" not in stderr:
        frames.reverse()
    for line in stderr.splitlines():
        frames += [(line[: found.start(1) - 1], found[1]) for found in _PLACE.finditer(line)]
    own = {name: name.partition("/")[2] if solution.words else name for name in solution.files}
    for printed, number in frames:
        for name, path in own.items():
            lines = solution.files[name].splitlines() if _names(printed, path, solution) else ()
            if 0 < int(number) <= len(lines):
                text = lines[int(number) - 1].decode(errors="replace").strip().expandtabs(1)
                return printable(f"{path}:{number}: {text}", 200)
    return None


def _names(printed: str, path: str, solution: Solution) -> bool:
    """Whether text that ends in a file's name means this file, and not a library's of that name."""
    if solution.language == "java":  # a Java trace has no folders
        return printed.endswith(f"({PurePosixPath(path).name}")
    if not printed.endswith(path):
        return False
    before = printed.removesuffix(path).removesuffix("./")
    if solution.words:
        return "/lib/" not in before
    return not before or before.endswith((" ", f"/{SOURCES}/"))
