"""Ctrl-C and SIGTERM, which may come at any moment and more than once; and a limit on CPU time.

This is the one module that knows how signals differ on Windows. There are no timers that send a
signal there, so a thread stands in for each. There is no signal mask either, and Ctrl-C does not
end a wait for a lock, which is why a pool waits in short steps.
"""

import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Generator
from contextlib import AbstractContextManager, contextmanager, nullcontext

_INTERRUPTED_STATUS = 130
"""Shells report 128 plus the signal's number, which is 2 for Ctrl-C."""
_SIGNALS = [number for number in signal.Signals if number.name in ("SIGINT", "SIGTERM", "SIGBREAK")]
"""The last is Ctrl-Break, which only Windows has."""
_CLEAN_UP_S = 2
"""The time after an interrupt in which another is ignored, so that the cleaning up can finish."""
_EXIT_S = 10
"""The time from an interrupt until an alarm ends an interpreter that has not exited."""
_RETRY_S = 0.01
"""An interrupt that was lost in a finaliser is raised again after this pause."""


class OutOfTime(BaseException):
    """Stops code that passed its `cpu_limit`. It is no `Exception`, which that code might catch."""


@contextmanager
def uninterrupted() -> Generator[None, None, None]:
    """Let an interrupt take effect only after the block.

    Handlers are swapped, because a signal mask would not hold for the threads that NumPy starts.
    """
    if not _is_main_thread():  # no other thread is ever interrupted
        yield
        return
    came: list[int] = []

    def remember(number: int, _frame: object) -> None:
        came.append(number)

    handlers = {number: signal.signal(number, remember) for number in _SIGNALS}
    try:
        yield
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)
        if came:
            signal.raise_signal(came[0])


@contextmanager
def ending_quietly() -> Generator[None, None, None]:
    """Wrap a whole program: an interrupt unwinds it, and it exits with 130 and no traceback."""
    raised_at: list[float] = []

    def interrupt(_number: int, _frame: object) -> None:
        # A second press of the key must not cut short the cleaning up after the first.
        if not raised_at or time.monotonic() - raised_at[-1] > _CLEAN_UP_S:
            raised_at.append(time.monotonic())
            raise KeyboardInterrupt

    def unraisable(lost: "sys.UnraisableHookArgs") -> None:
        if lost.exc_type is KeyboardInterrupt:  # it came during a finaliser, which cannot raise
            raised_at.clear()
            _interrupt_again_soon()
        else:
            sys.__unraisablehook__(lost)

    heeded = _heeded_signals()
    sys.unraisablehook = unraisable
    try:
        try:
            for number in heeded:
                signal.signal(number, interrupt)
            yield
        finally:
            # What is left is the interpreter's own exit, where nothing can catch an exception.
            for number in heeded:
                signal.signal(number, signal.SIG_IGN if raised_at else signal.SIG_DFL)
    except BaseException:
        if not raised_at:  # else it may be anything: NumPy turns an interrupt into an ImportError
            raise
    if raised_at:
        _limit_the_exit()
        sys.exit(_INTERRUPTED_STATUS)


def _heeded_signals() -> list[signal.Signals]:
    # A shell starts a background job with SIGINT ignored, and it is to stay so.
    heeded = [number for number in _SIGNALS if signal.getsignal(number) != signal.SIG_IGN]
    if sys.platform != "win32":
        heeded.append(signal.SIGALRM)  # for `_interrupt_again_soon`
    return heeded


def _interrupt_again_soon() -> None:
    if sys.platform == "win32":
        _call_later(_RETRY_S, lambda: signal.raise_signal(signal.SIGINT))
    else:
        signal.setitimer(signal.ITIMER_REAL, _RETRY_S)


def _limit_the_exit() -> None:
    """Keep a stuck thread from holding the process, now that interrupts are ignored."""
    if sys.platform == "win32":
        _call_later(_EXIT_S, lambda: os._exit(_INTERRUPTED_STATUS))
    else:
        signal.signal(signal.SIGALRM, signal.SIG_DFL)
        signal.alarm(_EXIT_S)


def _call_later(delay_s: float, action: Callable[[], None]) -> None:
    timer = threading.Timer(delay_s, action)
    timer.daemon = True
    timer.start()


@contextmanager
def deaf_children() -> Generator[None, None, None]:
    """Keep Ctrl-C from the processes that start in the block, even while they load Python.

    Windows drops a Ctrl-C that comes during the block, so the block must be short.
    """
    if sys.platform == "win32":
        import ctypes

        ctypes.windll.kernel32.SetConsoleCtrlHandler(None, True)
        try:
            yield
        finally:
            ctypes.windll.kernel32.SetConsoleCtrlHandler(None, False)
    else:
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
        try:
            yield
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)


def leave_interrupts_to_parent() -> None:
    """Set the signals of a worker, which ends when its parent kills it."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    if sys.platform != "win32":
        signal.pthread_sigmask(signal.SIG_UNBLOCK, [signal.SIGINT])


def end_like_a_c_program() -> None:
    """Let Ctrl-C and a closed pipe end this process at once, without a traceback."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    if sys.platform != "win32":
        signal.signal(signal.SIGPIPE, signal.SIG_DFL)


def cpu_limit(time_s: float) -> AbstractContextManager[None]:
    """Raise `OutOfTime` in the block once this process has spent that much CPU time in it.

    There is no limit if the time is infinite, or outside the main thread.
    """
    if time_s == float("inf") or not _is_main_thread():
        return nullcontext()
    if sys.platform == "win32":
        return _cpu_limit_by_thread(time_s)
    return _cpu_limit_by_timer(time_s)


@contextmanager
def _cpu_limit_by_timer(time_s: float) -> Generator[None, None, None]:
    """Use the timer of CPU time, as test runners use the other one."""
    if any(signal.getitimer(signal.ITIMER_PROF)):  # a profiler has it
        yield
        return

    def stop(_number: int, _frame: object) -> None:
        raise OutOfTime

    handler = signal.signal(signal.SIGPROF, stop)
    try:
        signal.setitimer(signal.ITIMER_PROF, time_s)
        yield
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
        signal.signal(signal.SIGPROF, handler)


@contextmanager
def _cpu_limit_by_thread(time_s: float) -> Generator[None, None, None]:
    """Let a thread watch the CPU time. It raises SIGTERM, which Windows itself never sends."""
    deadline = time.process_time() + time_s
    is_over = threading.Event()

    def watch() -> None:
        while time.process_time() < deadline:
            if is_over.wait(deadline - time.process_time()):
                return
        signal.raise_signal(signal.SIGTERM)

    def stop(_number: int, _frame: object) -> None:
        if not is_over.is_set():
            raise OutOfTime

    watcher = threading.Thread(target=watch, daemon=True)
    handler = signal.signal(signal.SIGTERM, stop)
    try:
        watcher.start()
        yield
    finally:
        is_over.set()
        watcher.join()
        signal.signal(signal.SIGTERM, handler)


def _is_main_thread() -> bool:
    return threading.current_thread() is threading.main_thread()
