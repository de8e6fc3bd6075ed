"""From a file that a solution failed to findings: shrink it, confirm it, and explain it."""

from ..diagnosis.boundary import boundary_of
from ..diagnosis.causes import Cause
from ..diagnosis.hints import hint_for, hint_from_answer_edge, is_borne_out
from ..diagnosis.near_miss import near_miss_of
from ..diagnosis.trials import Trials
from ..judge.failure import NOT_AN_ANSWER, Failure, Inquiry, answer_words, failures_in, run_cases
from ..judge.verdicts import Verdict
from ..problem.text import format_cases
from ..shrink.flaky import RUNS_TO_MEASURE, failures_among, insisting
from ..shrink.hangs import is_quick, short_limit_s, smallest_hang
from ..shrink.shrinker import shrunk
from ..submissions.languages.language import TOO_LARGE
from .finding import Finding, finding_of, is_simple
from .subjects import CHECKED_LIMIT_S, Subject

_FIRST_RERUNS = 2
"""Before shrinking. They spare most flaky failures a shrink that takes them for steady."""
_CONFIRMATIONS = 8
"""After shrinking. With those, a bug of every other run is taken for steady once in 1,000."""
_HINT_PATIENCE = 20
"""A hint's files hold many cases, so they get so many times the limit of one small case."""
_TRACE_PATIENCE = 4
"""A traced run is slower. A hang is stopped after so many times that limit."""


def findings_from(failure: Failure, inquiry: Inquiry, subject: Subject) -> list[Finding]:
    """There are none for a timeout that is no hang, or a check's report that does not recur.

    If the checked build reports undefined behaviour on the input, that is shrunk: it shows at its
    source, and in every run. A wrong answer that the small input does not show is a second finding.
    """
    report = _checked_report(failure, subject)
    if report is None:
        is_usual = failure.result.verdict != Verdict.UNDEFINED
        finding = investigate(failure, inquiry, subject) if is_usual else None
        return [finding] if finding else []
    small = shrunk(report, inquiry._replace(runner=subject.check, time_s=CHECKED_LIMIT_S))
    undefined = _of_report(small, failure, inquiry, subject)
    if undefined.verdict != Verdict.UNDEFINED or failure.at is None:
        return [undefined]
    # A wrong answer that comes and goes is the undefined behaviour's own doing.
    is_steady = (
        failures_among(_CONFIRMATIONS, inquiry.runner, failure, inquiry.time_s) == _CONFIRMATIONS
    )
    wrong = investigate(failure, inquiry, subject) if is_steady else None
    if wrong and wrong.location == undefined.location:
        return [wrong if is_simple(wrong) and not wrong.flaky else undefined]
    return [undefined, wrong] if wrong else [undefined]


def _checked_report(failure: Failure, subject: Subject) -> Failure | None:
    if not subject.can_check(waiting=True):
        return None
    cases = failure.cases if failure.at is None else [failure.cases[failure.at]]
    return next(iter(run_cases(subject.check, cases, CHECKED_LIMIT_S)), None)


def _of_report(small: Failure, original: Failure, inquiry: Inquiry, subject: Subject) -> Finding:
    """The finding has the usual build's verdict if that fails on the small input too."""
    patience_s = min(inquiry.time_s, CHECKED_LIMIT_S)
    answers = answer_words(small.cases)
    usual = inquiry.runner(small.cases, answers, patience_s)
    failed = [] if usual.verdict == Verdict.TIME_LIMIT else failures_in(small.cases, answers, usual)
    cause = subject.cause_of(small, CHECKED_LIMIT_S)
    finding = finding_of(next(iter(failed), small), original)._replace(actual=list(usual.tokens))
    if failed and TOO_LARGE in (cause.sentence or ""):
        finding = _with_clues(finding, failed[0], inquiry)  # they tell from which size on
    return _with_cause(finding, cause)


def investigate(
    failure: Failure, inquiry: Inquiry, subject: Subject | None = None
) -> Finding | None:
    """Shrink, confirm and explain a failure. None for a timeout that turns out to be no hang."""
    warnings: list[str] = []
    inquiry = inquiry._replace(warn=warnings.append)
    frequency = None
    if not failure.is_timeout:
        best, frequency = _smallest(failure, inquiry)
    elif (best := smallest_hang(failure, inquiry)) is None:
        if failure.spent_s < inquiry.time_s or not is_quick(failure.cases, inquiry):
            return None
        best, frequency = _smallest_flaky_hang(failure, inquiry)
    finding = finding_of(best, failure)._replace(
        warning=next(iter(warnings), None), flaky=frequency is not None, frequency=frequency
    )
    cause = (
        subject.cause_of(best, _TRACE_PATIENCE * _short_s(best, inquiry)) if subject else Cause()
    )
    if best.is_timeout:
        finding = finding._replace(location_is_certain=False)
    # Where the output is rubbish, so is whatever other cases would seem to show.
    if not finding.flaky and not cause.is_undefined:
        finding = _with_clues(finding, best, inquiry)
    return _with_cause(finding, cause)


def _smallest(failure: Failure, inquiry: Inquiry) -> tuple[Failure, str | None]:
    """The shrunk failure, and how often it shows if that is not every time."""
    runner, time_s = inquiry.runner, inquiry.time_s
    # A run that takes far longer than the first one fails for another reason.
    patient = inquiry._replace(time_s=min(time_s, 1 + 10 * failure.result.time_s))
    if failures_among(_FIRST_RERUNS, runner, failure, time_s) == _FIRST_RERUNS:
        failure = shrunk(failure, patient)
        if failures_among(_CONFIRMATIONS, runner, failure, time_s) == _CONFIRMATIONS:
            return failure, None
    return _smallest_flaky(failure, patient)


def _smallest_flaky_hang(failure: Failure, inquiry: Inquiry) -> tuple[Failure, str]:
    """It ends within a quarter of the limit when it does not hang, so that much is waited."""
    return _smallest_flaky(failure, inquiry._replace(time_s=inquiry.time_s / 4))


def _smallest_flaky(failure: Failure, inquiry: Inquiry) -> tuple[Failure, str]:
    count = failures_among(RUNS_TO_MEASURE, inquiry.runner, failure, inquiry.time_s)
    if count:
        failure = shrunk(failure, inquiry._replace(runner=insisting(inquiry.runner, count)))
        count = failures_among(RUNS_TO_MEASURE, inquiry.runner, failure, inquiry.time_s)
    return failure, f"{count} of {RUNS_TO_MEASURE} further runs"


def _short_s(failure: Failure, inquiry: Inquiry) -> float:
    """Long enough for any small case, unless the solution hangs on it."""
    short_s = short_limit_s(inquiry)
    return short_s if failure.is_timeout else max(short_s, 3 * failure.result.time_s)


def _with_cause(finding: Finding, cause: Cause) -> Finding:
    if cause.sentence or cause.location:
        finding = finding._replace(location=cause.location, location_is_certain=cause.is_certain)
    return finding._replace(
        cause=cause.sentence or finding.cause, stderr=cause.report or finding.stderr
    )


def _with_clues(finding: Finding, failure: Failure, inquiry: Inquiry) -> Finding:
    short_s = _short_s(failure, inquiry)
    hint = hint_for(failure, inquiry._replace(time_s=min(inquiry.time_s, _HINT_PATIENCE * short_s)))
    if failure.way in NOT_AN_ANSWER:  # the output itself says all
        return finding._replace(hint=hint and hint.name)
    trials = Trials(inquiry.runner, short_s, inquiry.time_s)
    near = near_miss_of(failure, inquiry, trials)
    boundary = boundary_of(failure, inquiry, trials)
    guessed = hint_from_answer_edge(failure, boundary and boundary.answer_edge)
    passed = boundary.passed if boundary else ()
    hints = (x for x in (hint, guessed) if x and is_borne_out(x, trials.ways, passed, x is guessed))
    hint = next(hints, None)
    return finding._replace(
        hint=hint and hint.name,
        near_miss=near and format_cases(near.cases),
        near_miss_change=near and near.change,
        boundary=boundary and boundary.sentence,
    )
