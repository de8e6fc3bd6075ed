"""Ctrl-C and SIGTERM, which may come at any moment and more than once."""

import signal
import sys
import threading
import time
from collections.abc import Generator
from contextlib import contextmanager

_INTERRUPTED_STATUS = 130
"""Shells report 128 plus the signal's number, which is 2 for Ctrl-C."""
_SIGNALS = (signal.SIGINT, signal.SIGTERM)
_CLEAN_UP_S = 2
"""The time after an interrupt in which another is ignored, so that the cleaning up can finish."""
_EXIT_S = 10
"""The time from an interrupt until an alarm ends an interpreter that has not exited."""
_RETRY_S = 0.01
"""An interrupt that was lost in a finaliser is raised again after this pause."""


@contextmanager
def uninterrupted() -> Generator[None, None, None]:
    """An interrupt takes effect only after the block.

    Handlers are swapped, because a signal mask would not hold for the threads that NumPy starts.
    """
    came: list[int] = []
    exposed = _SIGNALS if threading.current_thread() is threading.main_thread() else ()
    before = {each: signal.signal(each, lambda number, _: came.append(number)) for each in exposed}
    try:
        yield
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
        for number in came[:1]:
            signal.raise_signal(number)


@contextmanager
def ending_quietly() -> Generator[None, None, None]:
    """For a whole program: an interrupt unwinds it, and it exits with 130 and no traceback."""
    raised_at: list[float] = []

    def interrupt(_number: int, _frame: object) -> None:
        # A second press of the key must not cut short the cleaning up after the first.
        if not raised_at or time.monotonic() - raised_at[-1] > _CLEAN_UP_S:
            raised_at.append(time.monotonic())
            raise KeyboardInterrupt

    def unraisable(lost: "sys.UnraisableHookArgs") -> None:
        if lost.exc_type is KeyboardInterrupt:  # it came during a finaliser, which cannot raise
            raised_at.clear()
            signal.setitimer(signal.ITIMER_REAL, _RETRY_S)
        else:
            sys.__unraisablehook__(lost)

    # A shell starts a background job with SIGINT ignored, and it is to stay so.
    heeded = [n for n in _SIGNALS if signal.getsignal(n) != signal.SIG_IGN] + [signal.SIGALRM]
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
        signal.signal(signal.SIGALRM, signal.SIG_DFL)
        signal.alarm(_EXIT_S)  # interrupts are now ignored, so a stuck thread must not hold us
        sys.exit(_INTERRUPTED_STATUS)
