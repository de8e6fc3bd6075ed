"""A set as it was when a run began, so that rebuilding it meanwhile changes no verdict."""

import os
import tempfile
from collections.abc import Callable, Generator, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from ..judge.judging import Test
from ..problem.errors import Error
from ..problem.parts import part_of
from ..problem.text import format_answer, format_cases
from ..solve.cuts import answer_by_cuts
from ..submissions.solution import digest_of
from ..validate.reading import read_cases
from ..workers.starting import parallel_map
from .set_files import UNSCORED, TestFile, answer_fault, files_in, mending_command


@contextmanager
def snapshot_of(
    folder: Path, warn: Callable[[str], None], others: Sequence[Path] = ()
) -> Generator[list[Test], None, None]:
    """The tests, ready to judge by. Their inputs are kept in a temporary file that has no name."""
    files = files_in(folder, warn, others)
    tests: list[Test] = []
    with tempfile.TemporaryFile() as store:
        for (data, answers), file in zip(parallel_map(_checked, files), files, strict=True):
            test = Test(
                name=file.name,
                path=str(file.input),
                part=file.part,
                answers=answers,
                digest=digest_of(data),
                text=partial(_text_at, store.fileno(), store.tell(), len(data)),
            )
            tests.append(test)
            store.write(data)
            if file.part == UNSCORED:
                example = file.input.stem.lower() if part_of(file.input.stem.lower()) else "test3"
                warn(
                    f"{file.input} earns no points: its name gives no group, as {example}.in does."
                )
        store.flush()
        yield tests


def _checked(file: TestFile) -> tuple[bytes, list[str]]:
    """Nobody is to be judged by a wrong answer, or by a file that breaks its group's promises."""
    cases = read_cases(file.input, file.part.group)
    answers = [answer_by_cuts(case) for case in cases]
    if fault := answer_fault(file, answers):
        raise Error(f"{fault}; `{mending_command(file)}` writes the right answers")
    return format_cases(cases).encode(), [format_answer(answer) for answer in answers]


def _text_at(handle: int, start: int, size: int) -> str:
    return os.pread(handle, size, start).decode()
