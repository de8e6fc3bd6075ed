"""From a file that a solution failed to findings: shrink it, confirm it, and explain it."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache, partial

from ..diagnosis.causes import Cause, Reason
from ..diagnosis.clues import Evidence, sought
from ..diagnosis.hints import hint_for
from ..judge.failure import Failure, Inquiry, answer_words, failures_in, run_cases
from ..judge.run_result import Verdict
from ..problem.case import SMALL_MINES
from ..shrink.flaky import RUNS_TO_MEASURE, failures_among, insisting
from ..shrink.hangs import is_quick, smallest_hang
from ..shrink.shrinker import shrunk
from ..shrink.trials import Trials
from .finding import Finding, finding_of
from .subjects import CHECKED_LIMIT_S, Subject

_FIRST_RERUNS = 2
"""Before shrinking. They spare most flaky failures a shrink that takes them for steady."""
_CONFIRMATIONS = 8
"""After shrinking. With those, a bug of every other run is taken for steady once in 1,000."""
_HINT_PATIENCE = 20
"""A hint's files hold many cases, so they get this many times the limit of one small case."""
_TRACE_PATIENCE = 4
"""A traced run is slower. A hang is stopped after this many times that limit."""
_LEAST_PATIENCE_S = 0.2
"""The time for a small case in the search for clues, unless the finding itself is a hang."""
_CLUES_EFFORT = 800_000
"""The most mines that the search for clues may try, summed over its runs."""
_CLUES_S = 30
"""It ends after this time in any case, since a user is waiting for the report."""


def findings_from(
    failure: Failure,
    inquiry: Inquiry,
    subject: Subject,
    announce: Callable[[Finding], None] = lambda _: None,
) -> list[Finding]:
    """Shrink a failure, and find its cause. Slowness, or a report that does not recur, gives none.

    If the checked build reports undefined behaviour on the input, that is shrunk: it shows at its
    source, and in every run. A wrong answer that the small input does not show is a second finding.
    `announce` gets a small case before anything is waited for. That case then stays the finding's.
    """
    # While the checked build is being made, the author can start on the case. A large or flaky one
    # is held back, since the checked build may well find a far better one.
    small = cache(partial(_confirmed_finding, failure, inquiry, subject))
    early = None if subject.can_check(waiting=False) else small()
    if early and (early.is_flaky or early.mines > SMALL_MINES):
        early = None
    if early:
        announce(early)
    reports = _reports_on(failure, subject)
    if not reports or (early and _reports_on(early.failure, subject)):
        finding = small()
        if finding is None:
            return []
        if not early:
            announce(finding)
        return [_traced(finding, inquiry, subject)]
    report = shrunk(reports[0], inquiry._replace(runner=subject.check, time_s=CHECKED_LIMIT_S))
    undefined = _of_report(report, failure, inquiry, subject)
    if undefined.verdict != Verdict.UNDEFINED or failure.at is None:
        return [undefined]
    # A wrong answer that comes and goes is the undefined behaviour's own doing.
    failed = failures_among(_CONFIRMATIONS, inquiry.runner, failure, inquiry.time_s)
    wrong = small() if failed == _CONFIRMATIONS else None
    if wrong is None:
        return [undefined]
    wrong = _traced(wrong, inquiry, subject)
    if wrong.cause.location == undefined.cause.location:
        return [wrong if wrong.is_simple and not wrong.is_flaky else undefined]
    return [undefined, wrong]


def _reports_on(failure: Failure, subject: Subject) -> list[Failure]:
    if not subject.can_check(waiting=True):
        return []
    return run_cases(subject.check, failure.suspects, CHECKED_LIMIT_S)


def _traced(finding: Finding, inquiry: Inquiry, subject: Subject) -> Finding:
    patience_s = _TRACE_PATIENCE * _short_s(finding.failure, inquiry)
    return _with_cause(finding, subject.cause_of(finding.failure, patience_s))


def _confirmed_finding(failure: Failure, inquiry: Inquiry, subject: Subject) -> Finding | None:
    """Shrink a failure of the usual build, and do so again if a fresh process disagrees."""
    if failure.way.is_undefined:
        return None
    finding = shrunk_finding(failure, inquiry)
    if finding is None or subject.confirms(finding.failure, inquiry.time_s):
        return finding
    again = run_cases(inquiry.runner, failure.cases, inquiry.time_s)
    return shrunk_finding(again[0], inquiry) if again else None


def _of_report(small: Failure, original: Failure, inquiry: Inquiry, subject: Subject) -> Finding:
    """The finding has the usual build's verdict if that fails on the small input too."""
    answers = answer_words(small.cases)
    usual = inquiry.runner(small.cases, answers, min(inquiry.time_s, CHECKED_LIMIT_S))
    failed = [] if usual.verdict == Verdict.TIME_LIMIT else failures_in(small.cases, answers, usual)
    finding = replace(finding_of(next(iter(failed), small), original), actual=list(usual.tokens))
    cause = subject.cause_of(small, CHECKED_LIMIT_S)
    return _with_cause(finding, cause._replace(is_undefined=True))


def shrunk_finding(failure: Failure, inquiry: Inquiry) -> Finding | None:
    """Shrink and confirm a failure. None for a timeout that turns out to be no hang."""
    errors: list[str] = []
    inquiry, failed_runs = inquiry._replace(warn=errors.append), None
    if not failure.is_timeout:
        best, failed_runs = _smallest(failure, inquiry)
    elif (best := smallest_hang(failure, inquiry)) is None:
        if failure.spent_s < inquiry.time_s or not is_quick(failure.cases, inquiry):
            return None
        # It ends within a quarter of the limit when it does not hang, so that much is waited.
        best, failed_runs = _smallest_flaky(failure, inquiry._replace(time_s=inquiry.time_s / 4))
    error = next(iter(errors), None)
    return replace(finding_of(best, failure), failed_runs=failed_runs, lowering_error=error)


def _smallest(failure: Failure, inquiry: Inquiry) -> tuple[Failure, int | None]:
    """The shrunk failure, and how often it shows if that is not every time."""
    runner, time_s = inquiry.runner, inquiry.time_s
    # A run that takes far longer than the first one fails for another reason.
    patient = inquiry._replace(time_s=min(time_s, 1 + 10 * failure.result.time_s))
    if failures_among(_FIRST_RERUNS, runner, failure, time_s) == _FIRST_RERUNS:
        failure = shrunk(failure, patient)
        if failures_among(_CONFIRMATIONS, runner, failure, time_s) == _CONFIRMATIONS:
            return failure, None
    return _smallest_flaky(failure, patient)


def _smallest_flaky(failure: Failure, inquiry: Inquiry) -> tuple[Failure, int]:
    count = failures_among(RUNS_TO_MEASURE, inquiry.runner, failure, inquiry.time_s)
    if count:
        failure = shrunk(failure, inquiry._replace(runner=insisting(inquiry.runner, count)))
        count = failures_among(RUNS_TO_MEASURE, inquiry.runner, failure, inquiry.time_s)
    return failure, count


def _short_s(failure: Failure, inquiry: Inquiry) -> float:
    """Long enough for any small case, unless the solution hangs on it."""
    return max(inquiry.short_s, 0 if failure.is_timeout else 3 * failure.result.time_s)


def _with_cause(finding: Finding, cause: Cause) -> Finding:
    """What the further runs do not tell is taken from the failed run itself."""
    own = finding.cause
    if not cause.reason:
        cause = cause._replace(reason=own.reason, quote=own.quote, label=own.label)
        if not cause.location:
            cause = cause._replace(location=own.location, is_certain=own.is_certain)
    return replace(finding, cause=cause)


def _takes_clues(finding: Finding) -> bool:
    """Where the output is rubbish, so is whatever other cases would seem to show.

    An overflow is the exception: clues tell from which size on it happens.
    """
    cause = finding.cause
    if finding.is_flaky or finding.way.is_undefined or cause.reason == Reason.REDIRECTED:
        return False
    return cause.is_too_large or not cause.is_undefined


def with_hint(finding: Finding, inquiry: Inquiry) -> Finding:
    """Add a first hint, by which bugs are told apart. `with_clues` keeps it or drops it."""
    if not _takes_clues(finding):
        return finding
    limit_s = min(inquiry.time_s, _HINT_PATIENCE * _short_s(finding.failure, inquiry))
    mistake = hint_for(finding.failure, inquiry._replace(time_s=limit_s))
    return replace(finding, clues=finding.clues._replace(hint=mistake.name if mistake else None))


def with_clues(
    finding: Finding, inquiry: Inquiry, others: Sequence[Finding] = (), seen: Sequence[Failure] = ()
) -> Finding:
    """Add the clues that hold against the solution's `others` findings and the failures `seen`."""
    failure = finding.failure
    if not _takes_clues(finding) or failure.way.is_no_answer:  # the output itself says all
        return finding
    short_s = _short_s(failure, inquiry)
    if not failure.is_timeout:
        short_s = max(short_s, _LEAST_PATIENCE_S)
    trials = Trials(inquiry, _CLUES_EFFORT, _CLUES_S, short_s)
    failures = [*seen, *(other.failure for other in others)]
    other_hints = [other.hint for other in others if other.hint]
    evidence = Evidence(failure, failures, other_hints, inquiry, trials)
    return replace(finding, clues=sought(evidence, finding.clues))
