"""A hacking round: contestants' inputs as they come, each checked and given its proved answers.

Judging the solutions on them is then the judge's own work.
"""

import tempfile
from collections.abc import Callable, Generator, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import NamedTuple

from ..corpora.entries import Corpus
from ..gen.space import Space
from ..judge.judging import FileResult, Report, Test
from ..judge.run_result import Verdict
from ..problem.groups import Group, groups_fitting
from ..problem.text import format_answer, format_cases
from ..solve.answers import agreed_answers
from ..submissions.faults import RefusedError
from ..submissions.solution import digest_of
from ..testset.set_files import UNSCORED
from ..testset.snapshot import stored_text
from ..validate.diagnostic import Diagnostic, InvalidInputError
from ..validate.reading import MAX_FILE_BYTES, diagnose, parse, paste_note
from ..validate.saving import fault_at
from ..workers.pool import Pool, on_pool
from .hack_inputs import Handed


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

    @property
    def reason(self) -> str:
        """Why it is invalid, by its first fault."""
        if not self.diagnostics:
            return ""
        first = self.diagnostics[0]
        return f"line {first.line}: {first.message} [{first.rule}]"


class Hack(NamedTuple):
    """An input, and how the solutions did on it."""

    input: Checked
    results: dict[str, FileResult]
    """By the name of each solution that ran on it."""
    broken: dict[str, FileResult]
    """Those of them that failed."""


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
        rules = dict.fromkeys(fault.rule for fault in diagnose(data))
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
            digest = digest_of(clean)
            if clean and digest not in tests:
                tests[digest] = Test(
                    name=row.name,
                    path=row.name,
                    part=UNSCORED,
                    answers=answers,
                    digest=digest,
                    text=stored_text(store, clean),
                )
            rows.append(row._replace(test=tests[digest]) if clean else row)
            progress(len(rows), len(inputs))
        yield rows


def hacks_of(inputs: Sequence[Checked], reports: Sequence[Report]) -> list[Hack]:
    """Put each input together with its results. Inputs of one clean form share theirs."""
    results: dict[str, dict[str, FileResult]] = {}
    broken: dict[str, dict[str, FileResult]] = {}
    for report in reports:
        for result in report.files:
            results.setdefault(result.file, {})[report.solution.name] = result
            if result.verdict != Verdict.ACCEPTED:
                broken.setdefault(result.file, {})[report.solution.name] = result
    hacks: list[Hack] = []
    for checked in inputs:
        name = checked.test.name if checked.test else ""
        hacks.append(Hack(checked, results.get(name, {}), broken.get(name, {})))
    return hacks


def keep_breaking(hacks: Sequence[Hack], folder: Path) -> int:
    """Save each input that breaks a solution in a corpus, and return how many those are."""
    corpus, kept = Corpus(folder), set[Path]()
    for hack in hacks:
        test = hack.input.test
        if test is None or hack.input.same_as or not hack.broken:
            continue
        name, first = next(iter(hack.broken.items()))
        groups = [group.number for group in hack.input.fits]
        note = {"solution": Path(name).name, "verdict": first.verdict.value, "groups": groups}
        kept.add(corpus.save(parse(test.text()), test.answers, "hack", note))
    return len(kept)
