"""Reading anybody's test set."""

from collections.abc import Sequence
from functools import partial
from itertools import zip_longest
from pathlib import Path
from typing import NamedTuple

from ..judge.judging import Test
from ..problem.case import Answer
from ..problem.errors import Error, printable
from ..problem.groups import FULL
from ..problem.parts import Part, part_of
from ..problem.text import format_answer, format_cases
from ..solve.cuts import answer_by_cuts
from ..validate.paths import inputs_in
from ..validate.reading import read_bounded, read_cases
from ..validate.saving import decode
from ..workers.pool import spread
from .manifest import hash_of

UNSCORED = Part("other", FULL, 0)
"""Files whose name gives no group."""


class TestFile(NamedTuple):
    input: Path
    part: Part

    @property
    def stem(self) -> str:
        return self.input.stem

    @property
    def output(self) -> Path:
        return self.input.with_suffix(".out")


def files_in(folder: Path) -> list[TestFile]:
    if not folder.is_dir():
        raise Error(f"there is no folder {folder}; a test set is a folder of .in and .out files")
    if not (inputs := inputs_in(folder)):
        raise Error(f"the folder {folder} holds no .in files")
    return [TestFile(path, part_of(path.stem) or UNSCORED) for path in inputs]


def stated_answers(file: TestFile) -> list[str]:
    return decode(read_bounded(file.output))[0].split()


def answer_fault(file: TestFile, answers: Sequence[Answer]) -> str | None:
    """What is wrong with the `.out` file, given the right answers."""
    if not file.output.is_file():
        return f"{file.output} is missing"
    stated = stated_answers(file)
    for case, (right, word) in enumerate(zip_longest(map(format_answer, answers), stated), 1):
        if right is None:
            return f"{file.output} has more answers than its input has cases"
        if word != right:
            said = "nothing" if word is None else printable(word, 40)
            return f"{file.output} has {said} for case {case}, but the answer is {right}"
    return None


def tests_in(folder: Path) -> list[Test]:
    """The set, ready to judge by. Nobody is to be judged by a wrong answer, so each is checked."""
    return list(spread(_as_test, files_in(folder)))


def _as_test(file: TestFile) -> Test:
    answers = [answer_by_cuts(case) for case in read_cases(file.input)]
    if fault := answer_fault(file, answers):
        raise Error(f"{fault}; `schneewittchen solve --write --force` writes the right answers")
    words = [format_answer(answer) for answer in answers]
    return Test(file.stem, file.part, words, hash_of(file.input), partial(_canonical, file.input))


def _canonical(path: Path) -> str:
    return format_cases(read_cases(path))
