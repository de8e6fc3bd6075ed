"""The cause of a failure and its line, from runs of the checked build on the shrunk input."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from enum import StrEnum, auto
from typing import NamedTuple, Protocol

from ..judge.failure import Failure, Kind, answer_words
from ..judge.locating import Location, location_in, location_of
from ..judge.run_result import Result, Verdict
from ..problem.text import is_answer
from ..submissions.encodings import text_of
from ..submissions.faults import CompileError
from ..submissions.languages import language_named, reader_of
from ..submissions.solution import Solution
from ..submissions.workshop import CompilerWarning


class Tracer(Protocol):
    def __call__(
        self, solution: Solution, *, checked: bool = True, stop_at_byte: int | None = None
    ) -> Result:
        """Run a solution on the shrunk input, so that it names lines.

        With `stop_at_byte`, the checked build is aborted when it prints that byte of its output.
        """
        ...


_RERUNS = 6
"""A program that fails every other run passes all of these as steady once in 64."""
_MAX_SUSPECTS = 32
"""The most variables that are looked at. Finding one among them takes six builds."""
_MAX_LINE_CHARS = 500
"""A longer line is not edited, so that a huge one cannot stall a pattern."""


class Reason(StrEnum):
    REPORTED = auto()
    """The runtime or a check has named it."""
    UNSET_VARIABLE = auto()
    DEPENDS_ON_THE_BUILD = auto()
    REDIRECTED = auto()
    """It sends its input or output to files of its own."""


class Cause(NamedTuple):
    reason: Reason | None = None
    quote: str = ""
    """What was reported, or the name of the variable."""
    location: Location | None = None
    is_certain: bool = True
    """False if the line is only where the program was when it was stopped."""
    is_undefined: bool = False
    is_too_large: bool = False
    """A number is too large for its type."""
    label: str = ""
    """The same for reports that differ only in their numbers and names."""
    report: str = ""
    """What was written to standard error about it."""


def reported_in(result: Result) -> Cause:
    return Cause(
        reason=Reason.REPORTED if result.cause else None,
        quote=result.cause,
        # A closing brace only runs destructors. The fault lies somewhere before it.
        location=result.location
        if result.location and result.location.text.strip("{}; ")
        else None,
        is_certain=result.verdict != Verdict.TIME_LIMIT,
        is_undefined=result.verdict == Verdict.UNDEFINED,
        is_too_large=result.is_too_large,
        label=result.kind,
        report=result.stderr if result.verdict == Verdict.UNDEFINED else "",
    )


class _Variable(NamedTuple):
    path: str
    line: int
    name: str


def cause_of(
    failure: Failure, solution: Solution, warnings: Sequence[CompilerWarning], trace: Tracer
) -> Cause:
    """A variable without a value comes first: any other report may only be its consequence."""
    traced = trace(solution)
    if unset := _unset_variable(failure, traced, solution, warnings, trace):
        place = location_of(solution, unset.path, unset.line)
        return Cause(
            Reason.UNSET_VARIABLE, unset.name, place, is_undefined=True, report=traced.stderr
        )
    if traced.verdict == Verdict.UNDEFINED:
        return reported_in(traced)
    if failure.way.kind == Kind.DEPENDS_ON_THE_BUILD:
        return Cause(Reason.DEPENDS_ON_THE_BUILD, is_undefined=True)
    if failure.way.is_no_answer:
        return _printing_line(failure, traced, solution, trace)
    if failure.is_timeout and traced.verdict == Verdict.TIME_LIMIT:
        return reported_in(traced)._replace(reason=None)
    ended_badly = failure.result.verdict in (Verdict.RUNTIME_ERROR, Verdict.MEMORY_LIMIT)
    if ended_badly and traced.verdict in (Verdict.RUNTIME_ERROR, Verdict.MEMORY_LIMIT):
        return reported_in(traced)
    return _hidden_overflow(solution, trace)


def _edited(solution: Solution, edit: Callable[[str], str]) -> tuple[Solution, Location | None]:
    """The solution with each line of its sources edited, and the first line that this changes."""
    files, first = dict(solution.files), None
    for path in filter(reader_of, solution.files):
        lines = [line.decode("latin-1") for line in files[path].splitlines(keepends=True)]
        edited = [edit(line) if len(line) < _MAX_LINE_CHARS else line for line in lines]
        changed = [at for at, line in enumerate(lines) if line != edited[at]]
        first = first or (location_of(solution, path, changed[0] + 1) if changed else None)
        files[path] = "".join(edited).encode("latin-1")
    return replace(solution, files=files), first


def _hidden_overflow(solution: Solution, trace: Tracer) -> Cause:
    language = language_named(solution.language)
    edited, line = _edited(solution, language.with_checked_shifts) if language else (solution, None)
    with suppress(CompileError):
        if line and (traced := trace(edited)).verdict == Verdict.UNDEFINED and traced.location:
            place = location_in([traced.location[:2]], solution)
            return reported_in(replace(traced, location=place))
    return Cause()


def redirection(failure: Failure, solution: Solution, trace: Tracer) -> Cause | None:
    """It is the cause if the program reads and answers once those lines are taken out."""
    language = language_named(solution.language)
    if language is None or (failure.result.has_read_input and failure.result.tokens):
        return None
    edited, line = _edited(solution, language.without_redirection)
    with suppress(CompileError):
        if line and (after := trace(edited, checked=False)).has_read_input and after.tokens:
            return Cause(Reason.REDIRECTED, location=line)
    return None


def stray_token(tokens: Sequence[str], answers: Sequence[str]) -> int | None:
    """The index of the first token that is surely no answer to the input."""
    has_all_answers = set(answers) <= set(tokens)
    strays = (
        at
        for at, token in enumerate(tokens)
        if not is_answer(token) or (has_all_answers and token not in answers)
    )
    return next(strays, None)


def _printing_line(failure: Failure, traced: Result, solution: Solution, trace: Tracer) -> Cause:
    answers, tokens = answer_words(failure.cases), traced.tokens
    stray = stray_token(tokens, answers)
    if stray is None or stray >= len(traced.token_starts):
        return Cause()
    location = reported_in(trace(solution, stop_at_byte=traced.token_starts[stray])).location
    # A line that prints an answer too may only pass on what was collected elsewhere.
    for at in [at for at, token in enumerate(tokens) if token in answers][-1:]:
        if trace(solution, stop_at_byte=traced.token_starts[at]).location == location:
            return Cause()
    return Cause(location=location)


def _unset_variable(
    failure: Failure,
    traced: Result,
    solution: Solution,
    warnings: Sequence[CompilerWarning],
    trace: Tracer,
) -> _Variable | None:
    """A variable that changes what the program does if it is given a value where it is declared.

    The checked build shows that, unless its rubbish happens to do no harm. Then the value must
    make the usual build's failure go away.
    """
    checked = traced.verdict != Verdict.ACCEPTED
    before = _behaviour(traced if checked else failure.result)

    def matter(variables: Sequence[_Variable]) -> bool:
        try:
            after = trace(_with_values(solution, variables), checked=checked)
        except CompileError:
            return False
        return _behaviour(after) != before if checked else after.verdict == Verdict.ACCEPTED

    warned = [
        _Variable(warning.path, warning.line, warning.variable)
        for warning in warnings
        if warning.variable
    ]
    builds_differ = failure.result.depends_on_the_build or (
        traced.verdict in (Verdict.ACCEPTED, Verdict.WRONG_ANSWER)
        and traced.tokens != failure.result.tokens
    )
    # Each look costs a build, so the others are looked at only if something points to one.
    is_likely = builds_differ or traced.looks_unset
    for suspects in (list(dict.fromkeys(warned)), _unset_variables(solution) if is_likely else []):
        if suspects and matter(suspects) and (found := _culprit(suspects, matter)):
            # A program that behaves at random would seem to depend on any variable.
            reruns = (trace(solution, checked=checked) for _ in range(_RERUNS))
            is_steady = all(
                _behaviour(rerun) == before if checked else rerun.verdict != Verdict.ACCEPTED
                for rerun in reruns
            )
            return found if is_steady else None
    return None


def _culprit(
    suspects: Sequence[_Variable], matter: Callable[[Sequence[_Variable]], bool]
) -> _Variable | None:
    """One that matters alone, among suspects that matter together."""
    is_shown = True
    while len(suspects) > 1:
        half = suspects[: len(suspects) // 2]
        is_shown = matter(half)
        suspects = half if is_shown else suspects[len(half) :]
    return suspects[0] if is_shown or matter(suspects) else None


def _behaviour(result: Result) -> tuple[object, ...]:
    """Without what changes from run to run, such as addresses."""
    return result.verdict, result.tokens, result.kind, result.location and result.location[:2]


def _unset_variables(solution: Solution) -> list[_Variable]:
    language = language_named(solution.language)
    variables: list[_Variable] = []
    if language is None:
        return variables
    for path in filter(reader_of, solution.files):
        for number, line in enumerate(solution.files[path].splitlines(), 1):
            for name in language.unset_variables(text_of(line)):
                variables.append(_Variable(path, number, name))
    return variables[:_MAX_SUSPECTS]


def _with_values(solution: Solution, variables: Sequence[_Variable]) -> Solution:
    language, files = language_named(solution.language), dict(solution.files)
    assert language
    for path, number, name in variables:
        lines = files[path].splitlines(keepends=True)
        changed = language.with_value(lines[number - 1].decode("latin-1"), name)
        lines[number - 1] = changed.encode("latin-1")
        files[path] = b"".join(lines)
    return replace(solution, files=files)
