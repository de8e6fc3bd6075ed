"""Reading anybody's test set."""

import os
import shlex
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import zip_longest
from pathlib import Path
from typing import NamedTuple

from ..problem.case import Answer
from ..problem.errors import Error, spelled_out
from ..problem.files import finish_replacing, hash_of
from ..problem.groups import FULL
from ..problem.parts import PARTS, Part, part_of
from ..problem.text import counted, format_answer
from ..validate.paths import in_set_order, inputs_in
from ..validate.reading import read_bounded
from ..validate.saving import decode
from .manifest import MANIFEST, own_manifest

UNSCORED = Part("other", FULL, 0)
"""The part of the files whose name gives no group. They earn no points."""


class TestFile(NamedTuple):
    input: Path
    part: Part
    name: str
    """Its stem, or its path within the set if another file has that stem."""

    @property
    def output(self) -> Path:
        return _answers_beside(self.input)


def _answers_beside(path: Path) -> Path:
    usual, other = path.with_suffix(".out"), path.with_suffix(".ans")
    return other if other.exists() and not usual.exists() else usual


def finish_build(folder: Path, warn: Callable[[str], None]) -> None:
    """Make the folder whole, if a build or an export died while its files moved into place."""
    for moved in finish_replacing(folder):
        warn(f"Finished an interrupted run in {folder}. Moved {moved.path} to {moved.to}.")


def names_of_tests(folder: Path) -> list[str]:
    """List the names of the folder's own inputs and answers."""
    if not folder.is_dir():
        return []
    paths = [path for path in folder.iterdir() if path.suffix in (".in", ".out")]
    return sorted(path.name for path in paths if not path.name.startswith("."))


def files_in(
    folder: Path, warn: Callable[[str], None], others: Sequence[Path] = ()
) -> list[TestFile]:
    """A set's files, with the points that its manifest gives their parts.

    Subfolders are searched too, except for `others`, which are resolved paths.
    """
    if not folder.is_dir():
        raise Error(f"there is no folder {folder}; a test set is a folder of .in and .out files")
    finish_build(folder, warn)
    is_package = (folder / "problem.yaml").is_file() and (folder / "data").is_dir()
    inputs = inputs_in(folder)
    is_built = bool(inputs) and (folder / MANIFEST).exists()
    for path in _inputs_below(folder / "data" if is_package else folder, others):
        if is_built:
            warn(f"Left out {path}: a set with a {MANIFEST} has no subfolders.")
        elif part_of(path.stem) or _answers_beside(path).exists():
            inputs.append(path)
        else:
            warn(f"Left out {path}: it has no answers beside it.")
    if not inputs:
        raise Error(f"the folder {folder} holds no .in files")
    if unnamed := _cms_tests_besides(folder, inputs):
        warn(
            f"Left out {counted(len(unnamed), 'hidden test')} in {unnamed[0].parent}: a CMS "
            "package does not name their groups. Use the set that it was exported from."
        )
    manifest = own_manifest(folder)
    parts = manifest.parts if manifest else PARTS
    stems = Counter(path.stem for path in inputs)
    return [
        TestFile(
            input=path,
            part=part_of(path.stem, parts) or UNSCORED,
            name=path.stem if stems[path.stem] == 1 else path.relative_to(folder).as_posix()[:-3],
        )
        for path in in_set_order(inputs, parts)
    ]


def _cms_tests_besides(folder: Path, inputs: Sequence[Path]) -> list[Path]:
    """CMS keeps all tests as `input/input7.txt`, and only the public ones under their names too."""
    numbered = sorted(folder.glob("input/input*.txt"))
    if not numbered:
        return []
    known = {hash_of(path.read_bytes()) for path in inputs}
    return [path for path in numbered if hash_of(path.read_bytes()) not in known]


def _inputs_below(folder: Path, others: Sequence[Path]) -> Iterator[Path]:
    for above, names, _ in os.walk(folder):
        paths = (Path(above, name) for name in sorted(names) if not name.startswith("."))
        names[:] = [path.name for path in paths if path.resolve() not in others]
        for name in names:
            yield from inputs_in(Path(above, name))


def input_bytes(file: TestFile) -> bytes:
    """Read an input with the line ends that it had before Git checked it out with CRLF."""
    return read_bounded(file.input).replace(b"\r\n", b"\n")


def stated_answers(file: TestFile) -> list[str]:
    return decode(read_bounded(file.output))[0].split()


def answer_fault(file: TestFile, answers: Sequence[Answer]) -> str | None:
    """What is wrong with the file of answers, given the right ones."""
    name = file.output.as_posix()
    if not file.output.is_file():
        return f"{name} is missing"
    stated = stated_answers(file)
    for case, (right, word) in enumerate(zip_longest(map(format_answer, answers), stated), 1):
        if right is None:
            return f"{name} has more answers than its input has cases"
        if word != right:
            said = "nothing" if word is None else spelled_out(word, 40)
            return f"{name} has {said} for case {case}, but the answer is {right}"
    return None


def mending_command(file: TestFile) -> str:
    return f"schneewittchen solve --write --force -- {shlex.quote(file.input.as_posix())}"
