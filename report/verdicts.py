"""A file's verdict in words, for the terminal, the page and the JSON."""

from ..judge.judging import FileResult, Report
from ..judge.run_result import Result, Verdict, ending_text

LOOK_AT_IT = "look at it"
ABBREVIATIONS = {
    Verdict.ACCEPTED: "OK",
    Verdict.WRONG_ANSWER: "WA",
    Verdict.TIME_LIMIT: "TLE",
    Verdict.MEMORY_LIMIT: "MLE",
    Verdict.OUTPUT_LIMIT: "OLE",
    Verdict.RUNTIME_ERROR: "RTE",
}


def name_of(verdict: Verdict) -> str:
    """`run-time error` for `run-time-error`."""
    return " ".join(verdict.value.rsplit("-", 1))


def remark_on(report: Report) -> str:
    """What sets the row apart from one that was simply judged, rightly or wrongly."""
    if report.score is None:
        return "could not be judged"
    remarks = ["compile error"] if report.obstacle else []
    return ", ".join([*remarks, LOOK_AT_IT] if report.needs_review else remarks)


def _detail(run: Result) -> str:
    if run.verdict == Verdict.RUNTIME_ERROR:
        text = ending_text(run.status)
        if run.small_stack_mib:
            text += f"; this system gave it a stack of only {run.small_stack_mib} MiB"
        return text
    if run.was_idle:
        return f"idle: stopped after {run.wall_s:.1f} s"
    return "" if run.is_line_by_line else "not one answer on each line"


def describe(result: FileResult) -> str:
    run = result.run
    if result.case is None:
        words = _detail(run)
        detail = f" ({words})" if words else ""
        cause = f": {run.cause}" if run.cause else ""
        place = f", at {run.location}" if run.location else ""
        return name_of(result.verdict) + detail + cause + place
    if result.expected is None:
        return f"wrong answer: the output goes on after the last answer, with {result.actual}"
    actual = "nothing" if result.actual is None else result.actual
    return f"wrong answer in case {result.case}: expected {result.expected}, got {actual}"


def file_fields(result: FileResult) -> dict[str, object]:
    run = result.run
    return {
        "file": result.file,
        "verdict": run.verdict.value,
        "time_s": run.time_s,
        "times_s": list(result.times_s) or [run.time_s],
        "wall_s": run.wall_s,
        "memory_mib": run.memory_mib,
        "case": result.case,
        "expected": result.expected,
        "actual": result.actual,
        "detail": _detail(run),
        "stderr": run.stderr,
        "location": run.location and str(run.location),
        "cause": run.cause or None,
    }
