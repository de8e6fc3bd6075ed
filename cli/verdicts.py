"""A file's verdict in words, for the terminal and for the page."""

from ..judge.judging import FileResult, Report
from ..judge.verdicts import Verdict

LOOK_AT_IT = "look at it"
ABBREVIATIONS = {
    Verdict.ACCEPTED.value: "OK",
    Verdict.WRONG_ANSWER.value: "WA",
    Verdict.TIME_LIMIT.value: "TLE",
    Verdict.MEMORY_LIMIT.value: "MLE",
    Verdict.OUTPUT_LIMIT.value: "OLE",
    Verdict.RUNTIME_ERROR.value: "RTE",
}


def name_of(verdict: str) -> str:
    """`run-time error` for `run-time-error`."""
    return " ".join(verdict.rsplit("-", 1))


def remark_on(report: Report) -> str:
    """What sets the row apart from one that was simply judged, rightly or wrongly."""
    if report.score is None:
        return "could not be judged"
    remarks = ["compile error"] if report.obstacle else []
    return ", ".join([*remarks, LOOK_AT_IT] if report.needs_review else remarks)


def describe(result: FileResult) -> str:
    if result.case is None:
        detail = f" ({result.detail})" if result.detail else ""
        cause = f": {result.cause}" if result.cause else ""
        place = f", at {result.location}" if result.location else ""
        return name_of(result.verdict) + detail + cause + place
    if result.expected is None:
        return f"wrong answer: the output goes on after the last answer, with {result.actual}"
    actual = "nothing" if result.actual is None else result.actual
    return f"wrong answer in case {result.case}: expected {result.expected}, got {actual}"
