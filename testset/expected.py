"""A setter's solution with what it must earn: loading it, and writing it out for the manifest."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from ..problem.errors import Error, printable
from ..problem.files import is_plain_relative
from ..problem.groups import group_named
from ..problem.parts import POINTS, Part
from ..submissions.solution import Solution, starting_at
from .recipe import WrittenSolution


class Expected(NamedTuple):
    """A solution that must earn some groups and parts, and lose all others."""

    solution: Solution
    earns: tuple[int | str, ...]
    """Groups by their numbers, and then single parts by their names."""

    def must_earn(self, part: Part) -> bool:
        return part.group.number in self.earns or part.name in self.earns


def groups_and_parts(named: Sequence[int | str]) -> tuple[int | str, ...]:
    """Check a list from `[solutions]`, and bring it into the form of `Expected.earns`."""
    numbers: set[int] = set()
    for name in named:
        if name not in POINTS:
            try:
                numbers.add(group_named(name).number)
            except Error as error:
                raise Error(f"{error}, and the parts are {', '.join(POINTS)}") from None
    return (*sorted(numbers), *(part for part in POINTS if part in named))


def written_out(expected: Expected) -> WrittenSolution:
    """Keep every byte of the sources but the CRLF that a checkout may have put into text."""
    sources: dict[str, str] = {}
    latin1: list[str] = []
    solution = expected.solution
    if solution.language:  # an executable is not written out
        for path, content in solution.files.items():
            is_text = b"\0" not in content
            data = content.replace(b"\r\n", b"\n") if is_text else content
            try:
                sources[path] = data.decode()
            except UnicodeDecodeError:
                sources[path] = data.decode("latin-1")
                latin1.append(path)
    return WrittenSolution(groups=expected.earns, sources=sources, latin1=tuple(latin1))


def solution_from(name: str, written: WrittenSolution) -> Solution:
    files: dict[str, bytes] = {}
    for path, text in written.sources.items():
        if not is_plain_relative(path):
            raise Error("the names of its sources must be plain relative paths")
        try:
            files[path] = text.encode("latin-1" if path in written.latin1 else "utf-8")
        except UnicodeEncodeError as error:
            raise Error(f"its source {printable(path)} cannot be encoded: {error}") from error
    return starting_at(Solution(name=name, files=files), next(iter(files)))


def solution_at(path: Path, name: str, secrets: Sequence[Path], *, sandbox: bool) -> Solution:
    """Load a source with its helpers, or a folder or archive as one program."""
    from ..judge.sandbox import TOOLKIT
    from ..submissions.classes import load_member
    from ..submissions.named import load_solutions

    if path.is_dir():
        solution = load_member(path, [TOOLKIT])
    else:
        (solution,) = load_solutions([str(path)], secrets=[TOOLKIT, *secrets], sandbox=sandbox)
    return replace(solution, name=name)
