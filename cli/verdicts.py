"""A file's verdict in words, for the terminal and for the page."""

from ..judge.judging import FileResult
from ..judge.verdicts import Verdict

ABBREVIATIONS = {
    Verdict.ACCEPTED.value: "OK",
    Verdict.WRONG_ANSWER.value: "WA",
    Verdict.TIME_LIMIT.value: "TLE",
    Verdict.MEMORY_LIMIT.value: "MLE",
    Verdict.OUTPUT_LIMIT.value: "OLE",
    Verdict.RUNTIME_ERROR.value: "RTE",
}


def name_of(verdict: str) -> str:
    return " ".join(verdict.rsplit("-", 1))


def describe(result: FileResult) -> str:
    if result.case is None:
        detail = f" ({result.detail})" if result.detail else ""
        return (
            name_of(result.verdict) + detail + (f" at {result.location}" if result.location else "")
        )
    if result.expected is None:
        return f"wrong answer: the output goes on after the last answer, with {result.actual}"
    actual = "nothing" if result.actual is None else result.actual
    return f"wrong answer in case {result.case}: expected {result.expected}, got {actual}"
