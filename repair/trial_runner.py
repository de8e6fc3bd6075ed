"""A script that runs many edits of one program on a few inputs, each run in a forked child.

It is itself the program that the warden and the sandbox watch, so all its children are under the
usual limits. It imports nothing of this package. It reads one request as JSON, and prints a line
of JSON for each result at once, so that what it has done is kept if it is killed.

A build of C or C++ is told its edit through the environment. Python is edited and compiled here.
"""

import json
import os
import resource
import signal
import sys
import time
from collections.abc import Callable
from functools import partial
from types import CodeType, FrameType, ModuleType
from typing import Any, NoReturn

_TRACE_FD = 63
"""A run writes here where it has been. Programs do not use so high a descriptor by themselves."""
_OUTPUT_BYTES = 2**20
"""Right output is a thousand times shorter. A run that prints more is ended."""
_IDLE_S = 5
"""A run that sleeps is ended this long after five times its limit, which allows for a crowd."""

Start = Callable[[bool], NoReturn]
"""Becomes the program, in a child. It is told whether to write down where the program goes."""


def _start_native(request: dict[str, Any], choices: str | None, traces: bool) -> NoReturn:
    env = {**os.environ, "SW_CHOICES": choices or ""}
    if traces:
        env["SW_TRACE"] = str(_TRACE_FD)
    os.execve(request["argv"][0], request["argv"], env)


def _start_python(request: dict[str, Any], codes: dict[str, CodeType], traces: bool) -> NoReturn:
    import atexit
    import runpy
    import threading
    from importlib.machinery import SourceFileLoader

    usual = SourceFileLoader.get_code

    def get_code(loader: SourceFileLoader, fullname: str) -> CodeType | None:
        return codes.get(loader.path) or usual(loader, fullname)

    SourceFileLoader.get_code = get_code  # pyright: ignore[reportAttributeAccessIssue]
    sys.stdin, sys.stdout = os.fdopen(0, closefd=False), os.fdopen(1, "w", closefd=False)
    sys.argv, status = request["argv"][-1:], 0
    if traces:
        tracer = _tracer(set(codes))
        threading.settrace(tracer)
        sys.settrace(tracer)
    try:
        if "-m" in request["argv"]:
            runpy.run_module(sys.argv[0], run_name="__main__", alter_sys=True)
        else:
            main = sys.modules["__main__"] = ModuleType("__main__")
            main.__file__ = sys.argv[0]
            exec(codes[sys.argv[0]], vars(main))
    except SystemExit as ending:
        status = 1 if ending.code else 0
    for thread in threading.enumerate():
        if thread is not threading.current_thread() and not thread.daemon:
            thread.join()
    atexit._run_exitfuncs()  # pyright: ignore[reportPrivateUsage]
    if not sys.stdout.closed:
        sys.stdout.flush()
    os._exit(status)


def _tracer(paths: set[str]) -> Callable[[FrameType, str, object], Any]:
    seen: set[tuple[str, int]] = set()

    def trace(frame: FrameType, _event: str, _argument: object) -> Any:
        place = frame.f_code.co_filename, frame.f_lineno
        if place[0] not in paths:
            return None
        if place not in seen:
            seen.add(place)
            os.write(_TRACE_FD, os.fsencode(f"{place[0]}:{place[1]}\n"))
        return trace

    return trace


class _Starts:
    """Makes the function that starts the program with an edit, or without one."""

    def __init__(self, request: dict[str, Any]) -> None:
        self._request = request
        self._codes: dict[str, CodeType] = {}
        if not request["modules"]:
            return
        if "-m" not in request["argv"]:
            sys.path[0] = request["argv"][-1].rpartition("/")[0]
        # What is imported here need not be imported again by each child.
        for name in ("atexit", "runpy", "threading", "fractions", *request["imports"]):
            try:
                __import__(name)
            except Exception:
                continue
        for path in request["modules"]:
            self._codes[path] = self._compiled(path, [])

    def of(self, edit: Any) -> Start | None:
        """Return None for an edit that does not compile."""
        if not self._request["modules"]:
            return partial(_start_native, self._request, edit)
        codes = dict(self._codes)
        if edit:
            path, splices = edit
            try:
                codes[path] = self._compiled(path, splices)
            except (SyntaxError, ValueError):
                return None
        return partial(_start_python, self._request, codes)

    def _compiled(self, path: str, splices: list[Any]) -> CodeType:
        text: str = self._request["modules"][path]
        for (start, end), new in sorted(splices, reverse=True):
            text = text[:start] + new + text[end:]
        return compile(text.encode("latin-1"), path, "exec", dont_inherit=True)


def _run(start: Start, test: dict[str, Any], traces: bool) -> tuple[list[int] | None, float]:
    """Return the cases that a run gets wrong, or None if it fails as a whole; and its CPU time."""
    child = os.fork()
    if child == 0:
        try:
            os.dup2(os.open(test["file"], os.O_RDONLY), 0)
            os.dup2(_emptied("output"), 1)
            os.dup2(os.open(os.devnull, os.O_WRONLY), 2)
            if traces:
                os.dup2(_emptied("trace"), _TRACE_FD)
            resource.setrlimit(resource.RLIMIT_FSIZE, (_OUTPUT_BYTES, _OUTPUT_BYTES))
            signal.signal(signal.SIGXFSZ, signal.SIG_DFL)
            signal.setitimer(signal.ITIMER_PROF, test["limit_s"])
            signal.setitimer(signal.ITIMER_REAL, 5 * test["limit_s"] + _IDLE_S)
            start(traces)
        finally:
            os._exit(1)
    _, status, usage = os.wait4(child, 0)
    cpu_s = usage.ru_utime + usage.ru_stime
    printed = [] if status else _content_of("output").split()
    if len(printed) != len(test["answers"]):
        return None, cpu_s
    return [at for at, answer in enumerate(test["answers"]) if printed[at] != answer], cpu_s


def _emptied(name: str) -> int:
    return os.open(name, os.O_WRONLY | os.O_CREAT | os.O_TRUNC)


def _content_of(name: str) -> str:
    with open(name, errors="replace") as file:  # noqa: PTH123 (pathlib would slow each fork)
        return file.read()


def compared(
    before: list[int] | None, after: list[int] | None, cases: int
) -> tuple[int, int, int, int]:
    """Count the cases that are mended, that failed, that are broken and that passed.

    A run that failed as a whole does not tell which case was at fault, so it counts as one.
    """
    if before is None:
        return int(after == []), 1, 0, 0
    old, new = set(before), set(range(cases) if after is None else after)
    return len(old - new), len(old), len(new - old), cases - len(old)


def _effect_of(start: Start, request: dict[str, Any]) -> list[int]:
    """Run an edit on the tests, until it has mended no gate or has broken too much."""
    totals = [0, 0, 0, 0]
    for number, test in enumerate(request["tests"], 1):
        wrong, _ = _run(start, test, traces=False)
        counts = compared(test["wrong"], wrong, len(test["answers"]))
        totals = [total + count for total, count in zip(totals, counts, strict=True)]
        mended, _, broken, _ = totals
        if (number == request["gates"] and not mended) or broken > request["most_broken"]:
            break
    return totals


def _report(result: object) -> None:
    os.write(1, json.dumps(result).encode() + b"\n")


def _serve(request: dict[str, Any]) -> None:
    for number, test in enumerate(request["tests"]):
        test["file"] = f"input{number}"
        with os.fdopen(_emptied(test["file"]), "w") as file:
            file.write(test.pop("text"))
    starts = _Starts(request)
    if "edits" not in request:
        unedited, traces = starts.of(None), request["traces"]
        assert unedited is not None
        for test in request["tests"]:
            wrong, cpu_s = _run(unedited, test, traces)
            _report([wrong, cpu_s, _content_of("trace").splitlines() if traces else []])
        return
    deadline = time.monotonic() + request["batch_s"]
    for edit in request["edits"]:
        start = starts.of(edit)
        _report(_effect_of(start, request) if start else None)
        if time.monotonic() > deadline:
            return


if __name__ == "__main__":
    with os.fdopen(0, "rb", 0, closefd=False) as requests:
        _serve(json.loads(requests.read()))
