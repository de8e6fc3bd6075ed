"""The folder of the students' pages, in which each student has one.

A page says in a comment whose it is. So it is found again when a later attempt gives it another
name, and a student whose name would lead to the same file gets another file. A page that the staff
have edited stays as it is, and its student gets no second one.
"""

import os
import re
from collections.abc import Iterator, Sequence
from enum import Enum, auto
from itertools import count
from pathlib import Path
from typing import NamedTuple

from ..grading.grades import student_key
from ..problem import files
from ..submissions.solution import Solution
from .pages import PAGE_MARK

_MAX_NAME_CHARS = 60
"""A page's name is cut off here. At four bytes a character, it still fits any file system."""
_MAX_FOLDERS = 2
"""A platform wants a page at most this many folders down."""
_HEAD_BYTES = 2**14
"""The comment stands after the style, and within this much of a page's start."""
_OWNER = re.compile(rb"<!-- student (\w+) grade (\w*) -->")
_SEAL_START = b"<!-- sha256 "


class Standing(Enum):
    """What lies where a page is to go."""

    FREE = auto()
    """Nothing, or a page as we wrote it."""
    EDITED = auto()
    UNSEALED = auto()
    """A page of an earlier release. It has no hash, so it may have been edited."""


class _Page(NamedTuple):
    path: Path
    owner: str
    grade: str


class Place(NamedTuple):
    path: Path
    standing: Standing
    outdated: Sequence[Path] = ()
    """The student's pages under other names."""
    present: Path | None = None
    """The page that the student has now, if any."""
    present_grade: str = ""
    """The hash of the grade on that page."""


def places_in(folder: Path, solutions: Sequence[Solution]) -> dict[str, Place]:
    """Decide where each solution's page goes, by the solution's name."""
    pages = _pages_in(folder)
    owners = {str(page.path).lower(): page.owner for page in pages}
    taken: set[str] = set()
    paths: list[Path] = []
    for solution in solutions:
        key = student_key(solution)
        for path in _possible_paths(folder, solution):
            spelling = str(path).lower()  # many file systems do not tell capitals apart
            if spelling not in taken and owners.get(spelling, key) == key:
                taken.add(spelling)
                paths.append(path)
                break
    by_owner: dict[str, list[_Page]] = {}
    for page in pages:
        by_owner.setdefault(page.owner, []).append(page)
    places: dict[str, Place] = {}
    for solution, path in zip(solutions, paths, strict=True):
        own = by_owner.get(student_key(solution), [])
        own = [page for page in own if page.path == path or str(page.path).lower() not in taken]
        places[solution.name] = _place_among(own, path)
    return places


def _place_among(own: Sequence[_Page], path: Path) -> Place:
    for page in own:
        if not files.is_unedited_page(page.path):
            return Place(page.path, Standing.EDITED, (), page.path, page.grade)
    outdated = [page.path for page in own if page.path != path]
    standing = _standing_of(path)
    if own:
        return Place(path, standing, outdated, own[0].path, own[0].grade)
    return Place(path, standing, present=path if os.path.lexists(path) else None)


def _standing_of(path: Path) -> Standing:
    if not os.path.lexists(path) or files.is_unedited_page(path):
        return Standing.FREE
    if not path.is_file():
        return Standing.EDITED
    data = path.read_bytes()
    if not data:
        return Standing.FREE
    is_of_a_release = data.replace(b"\r\n", b"\n").startswith(PAGE_MARK) and _SEAL_START not in data
    return Standing.UNSEALED if is_of_a_release else Standing.EDITED


def _possible_paths(folder: Path, solution: Solution) -> Iterator[Path]:
    student = solution.student
    if student and student.page:
        stem = student.page.removesuffix(".html").lstrip("/")
    elif student:
        stem = student.label[:_MAX_NAME_CHARS].lstrip("/")
    else:
        stem = re.sub(r"[^\w.+-]+", "_", solution.name).lstrip("._")[:_MAX_NAME_CHARS]
    yield folder / f"{stem}.html"
    for number in count(2):
        yield folder / f"{stem}-{number}.html"


def _pages_in(folder: Path) -> list[_Page]:
    pages: list[_Page] = []
    for depth in range(_MAX_FOLDERS + 1):
        for path in sorted(folder.glob("*/" * depth + "*.html")):
            if not path.is_file():
                continue
            with path.open("rb") as file:
                found = _OWNER.search(file.read(_HEAD_BYTES))
            if found:
                pages.append(_Page(path, found[1].decode(), found[2].decode()))
    return pages
