"""Shrinking a hidden case without heeding what the program calls its crash.

The shrinker keeps a crash's exit status and the name of its exception, so that it stays with one
bug. But a program chooses both. If it makes them from some numbers of its input, the shrinker has
to keep those numbers, and they reach the page. So while a hidden case is shrunk, all crashes look
alike. The small example then gets back the name that its own run gave.
"""

from collections.abc import Sequence
from concurrent.futures import Future
from dataclasses import replace

from ..diagnosis.causes import Cause
from ..fuzz.finding import Finding
from ..fuzz.subjects import Subject, Task, Tried
from ..judge.failure import Failure, answer_words, failures_in
from ..judge.run_result import Result, Verdict
from ..problem.case import Case


class Nameless(Subject):
    """A subject whose crashes have no name, and all the same exit status."""

    def __init__(self, subject: Subject) -> None:
        self._subject = subject
        self._names: dict[tuple[int, Verdict], tuple[str, int]] = {}
        """The name and status of the last crash on each input, by that input's hash."""

    def start(self, task: Task) -> Future[Tried]:
        return self._subject.start(task)

    def run(self, cases: Sequence[Case], answers: Sequence[str], time_s: float) -> Result:
        return self._without_name(cases, self._subject.run(cases, answers, time_s))

    def check(self, cases: Sequence[Case], answers: Sequence[str], time_s: float) -> Result:
        return self._without_name(cases, self._subject.check(cases, answers, time_s))

    def raise_if_stopped(self) -> None:
        self._subject.raise_if_stopped()

    def can_check(self, *, waiting: bool) -> bool:
        return self._subject.can_check(waiting=waiting)

    def confirms(self, failure: Failure, time_s: float) -> bool:
        return self._subject.confirms(self._named(failure), time_s)

    def cause_of(self, failure: Failure, time_s: float) -> Cause:
        return self._subject.cause_of(self._named(failure), time_s)

    def without_name(self, failure: Failure) -> Failure:
        """Return a failure as this subject would have shown it."""
        return _with_result(failure, self._without_name(failure.cases, failure.result))

    def with_name(self, finding: Finding) -> Finding:
        """Give a finding back the name of the crash on its own input."""
        return replace(finding, failure=self._named(finding.failure))

    def _without_name(self, cases: Sequence[Case], result: Result) -> Result:
        if result.verdict not in (Verdict.RUNTIME_ERROR, Verdict.UNDEFINED):
            return result
        self._names[hash(tuple(cases)), result.verdict] = result.kind, result.status
        return replace(result, kind="", status=1)

    def _named(self, failure: Failure) -> Failure:
        name = self._names.get((hash(failure.cases), failure.result.verdict))
        if name is None:
            return failure
        return _with_result(failure, replace(failure.result, kind=name[0], status=name[1]))


def _with_result(failure: Failure, result: Result) -> Failure:
    if result is failure.result:
        return failure
    return failures_in(failure.cases, answer_words(failure.cases), result)[0]
