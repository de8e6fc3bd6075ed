"""The example solutions that go into a package, each in the folder of its verdict."""

from ..corpora.shipped import SOLUTIONS, WRONG_SOLUTIONS
from ..mistakes.catalogue import BY_NAME
from ..mistakes.mistake import is_caught
from ..solve.facts import Facts
from ..testset.set_files import TestFile
from ..validate.reading import read_cases
from .source import Entries, Source


def scored_examples(source: Source) -> Entries:
    yield from _accepted()
    yield from _without_cgal("partial", "partially_accepted")
    for name, mistake in WRONG_SOLUTIONS.items():
        lost = [_fails(mistake, files) for files in source.parts.values()]
        if all(lost):
            yield _wrong("wrong_answer", name)
        # What earns points must be quicker than the accepted Python example, so it is compiled.
        elif any(lost) and not name.endswith(".py"):
            yield _wrong("partially_accepted", name)


def pass_fail_examples(source: Source) -> Entries:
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
