"""A set as it was when a run began, so that rebuilding it meanwhile changes no verdict."""

import os
import tempfile
from collections.abc import Callable, Generator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from ..judge.judging import Test
from ..problem.errors import Error
from ..problem.parts import part_of
from ..problem.text import format_answer, format_cases
from ..solve.cuts import answer_by_cuts
from ..submissions.solution import digest_of
from ..validate.reading import read_cases
from ..workers.starting import parallel_map
from .set_files import UNSCORED, TestFile, answer_fault, files_in, mending_command

_MAX_WARNINGS = 3
"""The most files that are named for earning no points."""


@contextmanager
def snapshot_of(
    folder: Path, warn: Callable[[str], None], others: Sequence[Path] = ()
) -> Generator[list[Test], None, None]:
    """The tests, ready to judge by. Their inputs are kept in a temporary file that has no name."""
    files = files_in(folder, warn, others)
    if len(files) > _MAX_WARNINGS and all(file.part == UNSCORED for file in files):
        warn(f"No file in {folder} is named like a test. For contestants' inputs, use `hack`.")
    tests: list[Test] = []
    with tempfile.TemporaryFile() as store:
        for (data, answers), file in zip(parallel_map(_checked, files), files, strict=True):
            test = Test(
                name=file.name,
                path=str(file.input),
                part=file.part,
                answers=answers,
                digest=digest_of(data),
                text=stored_text(store, data),
            )
            tests.append(test)
        _warn_of_unscored([file.input for file in files if file.part == UNSCORED], warn)
        yield tests


def _warn_of_unscored(paths: Sequence[Path], warn: Callable[[str], None]) -> None:
    for path in paths[:_MAX_WARNINGS]:
        example = path.stem.lower() if part_of(path.stem.lower()) else "test3"
        warn(f"{path} earns no points: its name gives no group, as {example}.in does.")
    if more := paths[_MAX_WARNINGS:]:
        warn(f"Nor do {len(more):,} more files.")


def _checked(file: TestFile) -> tuple[bytes, list[str]]:
    """Nobody is to be judged by a wrong answer, or by a file that breaks its group's promises."""
    cases = read_cases(file.input, file.part.group)
    answers = [answer_by_cuts(case) for case in cases]
    if fault := answer_fault(file, answers):
        raise Error(f"{fault}; `{mending_command(file)}` writes the right answers")
    return format_cases(cases).encode(), [format_answer(answer) for answer in answers]


def stored_text(store: IO[bytes], data: bytes) -> Callable[[], str]:
    """Append the data to an open file, and return what reads it back, from any thread."""
    handle, start, size = store.fileno(), store.tell(), len(data)
    store.write(data)
    store.flush()
    return lambda: os.pread(handle, size, start).decode()
