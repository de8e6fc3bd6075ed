"""The example solutions that go into a package, each in the folder of its verdict."""

import re
from collections.abc import Callable
from itertools import count
from pathlib import PurePosixPath

from ..corpora.shipped import SOLUTIONS, WRONG_SOLUTIONS
from ..judge.run_result import Verdict
from ..mistakes.catalogue import BY_NAME
from ..mistakes.mistake import is_caught
from ..solve.facts import Facts
from ..testset.recipe import Expected
from ..testset.set_files import TestFile
from ..validate.reading import read_cases
from .source import Entries, Source

_FOLDERS = {
    Verdict.WRONG_ANSWER.value: "wrong_answer",
    Verdict.TIME_LIMIT.value: "time_limit_exceeded",
}
"""Judges count any other failure as a run-time error."""


def own_examples(source: Source, folder_of: Callable[[Expected], str]) -> Entries:
    """The solutions of the recipe. One of several files gets a folder."""
    taken: set[str] = set()
    for expected in source.solutions:
        files = expected.solution.files
        first = PurePosixPath(re.sub(r"[^\w.-]", "_", next(iter(files)).rpartition("/")[2]))
        stem = f"{folder_of(expected)}/{first.stem}"
        if is_alone := len(files) == 1 and stem + first.suffix not in taken:
            taken.add(stem + first.suffix)
        else:
            taken.add(stem := next(x for n in count(1) if (x := f"{stem}-{n}") not in taken))
        for path, content in files.items():
            yield stem + first.suffix if is_alone else f"{stem}/{path}", content


def _with_own(source: Source, shipped: Entries, partly: str | None, mixed: str | None) -> Entries:
    """`partly` is the folder for a solution that earns some points, and `mixed` the one for a
    solution that fails in several ways, if the format has them."""

    def folder_of(expected: Expected) -> str:
        verdicts = source.verdicts.get(expected.solution.name) or [Verdict.WRONG_ANSWER.value]
        folders = [_FOLDERS.get(verdict, "run_time_error") for verdict in verdicts]
        if all(part.group.number in expected.groups for part in source.parts):
            return "submissions/accepted"
        several = mixed if len(set(folders)) > 1 else None
        return f"submissions/{(expected.groups and partly) or several or folders[0]}"

    return iter((dict(shipped) | dict(own_examples(source, folder_of))).items())


def scored_examples(source: Source) -> Entries:
    return _with_own(source, _shipped_scored(source), "partially_accepted", None)


def pass_fail_examples(source: Source, mixed: str | None = None) -> Entries:
    return _with_own(source, _shipped_pass_fail(source), None, mixed)


def _shipped_scored(source: Source) -> Entries:
    yield from _accepted()
    yield from _without_cgal("partial", "partially_accepted")
    for name, mistake in WRONG_SOLUTIONS.items():
        lost = [_fails(mistake, files) for files in source.parts.values()]
        if all(lost):
            yield _wrong("wrong_answer", name)
        # What earns points must be quicker than the accepted Python example, so it is compiled.
        elif any(lost) and not name.endswith(".py"):
            yield _wrong("partially_accepted", name)


def _shipped_pass_fail(source: Source) -> Entries:
    """A wrong example that this set does not catch is left out."""
    yield from _accepted()
    for name, mistake in WRONG_SOLUTIONS.items():
        if any(_fails(mistake, files) for files in source.parts.values()):
            yield _wrong("wrong_answer", name)


def _accepted() -> Entries:
    yield from _without_cgal("right", "accepted")


def _without_cgal(folder: str, verdict: str) -> Entries:
    """No package format can say that a submission is to be linked with CGAL's libraries."""
    for path in sorted((SOLUTIONS / folder).iterdir()):
        if path.is_file() and b"#include <CGAL/" not in path.read_bytes():
            yield f"submissions/{verdict}/{path.name}", path.read_bytes()


def _wrong(verdict: str, name: str) -> tuple[str, bytes]:
    return f"submissions/{verdict}/{name}", (SOLUTIONS / "wrong" / name).read_bytes()


def _fails(mistake: str, files: list[TestFile]) -> bool:
    cases = (case for file in files for case in read_cases(file.input))
    return any(is_caught(BY_NAME[mistake], Facts(case)) for case in cases)
