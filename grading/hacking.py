"""A hacking round: contestants' inputs as they come, each checked and given its proved answers.

Judging the solutions on them is then the judge's own work.
"""

import io
import tempfile
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from functools import partial
from pathlib import Path
from typing import NamedTuple

from ..gen.space import Space
from ..judge.judging import Test
from ..problem.errors import Error
from ..problem.groups import Group, groups_fitting
from ..problem.text import format_answer, format_cases
from ..solve.answers import agreed_answers
from ..submissions.archives import is_archive, open_archive
from ..submissions.contents import MAX_BYTES, MAX_DEPTH, SUBMISSION_LIMITS
from ..submissions.faults import RefusedError
from ..submissions.items import DiskItem, Item, is_litter
from ..submissions.layouts import DOWNLOAD_LIMITS
from ..submissions.solution import digest_of
from ..testset.set_files import UNSCORED
from ..testset.snapshot import stored_text
from ..validate.diagnostic import Diagnostic, InvalidInputError
from ..validate.reading import MAX_FILE_BYTES, diagnose, parse, paste_note
from ..validate.saving import fault_at
from ..workers.pool import Pool, on_pool

_SUFFIXES = (".in", ".txt")
_DEPTH_OF_AN_ARCHIVE = MAX_DEPTH // 2 - 1
"""An archive counts as this many folders, so that only two are opened inside each other."""


class Handed(NamedTuple):
    """An input that has yet to be read."""

    name: str
    read: Callable[[int], bytes]


class Checked(NamedTuple):
    name: str
    diagnostics: Sequence[Diagnostic] = ()
    fits: Sequence[Group] = ()
    note: str | None = None
    """What was forgiven about how it was saved or pasted."""
    test: Test | None = None
    """Its clean form. It bears the name of the first input that has this form."""

    @property
    def same_as(self) -> str | None:
        return self.test.name if self.test and self.test.name != self.name else None


def inputs_at(path: Path, stack: ExitStack) -> tuple[list[Handed], list[str]]:
    """The inputs below the path, and the names of all other files. They last with `stack`."""
    if not path.exists():
        raise Error(f"there is no file or folder {path}")
    top: Item = DiskItem(path.resolve())
    if not top.is_folder and not is_archive(path.name):
        return [Handed(str(path), top.read)], []
    passed_over: list[str] = []
    try:
        if not top.is_folder:
            file = stack.enter_context(path.open("rb"))
            top = open_archive(path.name, file, DOWNLOAD_LIMITS, stack)
        found = list(_below(top, str(path), 0, passed_over, stack))
    except RefusedError as error:
        raise Error(f"cannot read {path}: {error}") from error
    if not found:
        raise Error(f"{path} holds no {' or '.join(_SUFFIXES)} files")
    return found, passed_over


def _below(
    folder: Item, name: str, depth: int, passed_over: list[str], stack: ExitStack
) -> Iterator[Handed]:
    """Links are not followed: one could lead to a hidden test, or to any file of the staff's."""
    for item in folder.children():
        path = f"{name}/{item.name}".removeprefix("./")
        try:
            if item.is_link or is_litter(item.name) or depth >= MAX_DEPTH:
                passed_over.append(path)
            elif item.is_folder:
                yield from _below(item, path, depth + 1, passed_over, stack)
            elif is_archive(item.name):
                data = io.BytesIO(item.read(MAX_BYTES))
                inner = open_archive(item.name, data, SUBMISSION_LIMITS, stack)
                yield from _below(inner, path, depth + _DEPTH_OF_AN_ARCHIVE, passed_over, stack)
            elif item.name.lower().endswith(_SUFFIXES):
                yield Handed(path, item.read)
            else:
                passed_over.append(path)
        except (OSError, RefusedError):
            passed_over.append(path)


def _whole_file_fault(rule: str, found: str, expected: str) -> list[Diagnostic]:
    return [fault_at("", 0, rule, found, "", expected)]


def _read(handed: Handed) -> tuple[str, bytes | list[Diagnostic]]:
    try:
        return handed.name, handed.read(MAX_FILE_BYTES)
    except (OSError, RefusedError) as error:
        reason = error.strerror if isinstance(error, OSError) else error
        return handed.name, _whole_file_fault(
            "unreadable", f"it cannot be read: {reason}", "a file"
        )


def _checked(
    space: Space, named: tuple[str, bytes | list[Diagnostic]]
) -> tuple[Checked, bytes, list[str]]:
    """The row, the clean form, and the proved answers."""
    name, data = named
    if not isinstance(data, bytes):
        return Checked(name, data), b"", []
    try:
        cases = parse(data, group=space.group.number)
    except InvalidInputError as error:
        return Checked(name, error.diagnostics), b"", []
    if not all(map(space.holds, cases)):
        expected = f"answers below 2^{space.answer_bits}"
        return (
            Checked(name, _whole_file_fault("answer-range", "an answer is too large", expected)),
            b"",
            [],
        )
    clean, note = format_cases(cases).encode(), paste_note(data)
    if clean != data and not note:
        rules = dict.fromkeys(each.rule for each in diagnose(data))
        note = f"valid but for how it was saved ({', '.join(rules)})"
    answers = [format_answer(answer) for answer in agreed_answers(cases)]
    return Checked(name, (), groups_fitting(cases), note), clean, answers


@contextmanager
def checked_inputs(
    inputs: Sequence[Handed], space: Space, pool: Pool, progress: Callable[[int, int], None]
) -> Generator[list[Checked], None, None]:
    """One for each input, in order. Clean forms wait in a temporary file, and not in memory."""
    rows, tests = list[Checked](), dict[str, Test]()
    with tempfile.TemporaryFile() as store:
        results = on_pool(pool, partial(_checked, space), map(_read, inputs), in_order=True)
        for _, (row, clean, answers) in results:
            if clean and (digest := digest_of(clean)) not in tests:
                tests[digest] = Test(
                    name=row.name,
                    path=row.name,
                    part=UNSCORED,
                    answers=answers,
                    digest=digest,
                    text=stored_text(store, clean),
                )
            rows.append(row._replace(test=tests[digest_of(clean)]) if clean else row)
            progress(len(rows), len(inputs))
        yield rows
