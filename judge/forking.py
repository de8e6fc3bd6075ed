"""Starting a Python solution by a fork, once its libraries have been imported. The warden uses it.

Importing SciPy takes about a second, and a file of a search a tenth of that. So a warden may import
a solution's libraries once, and then fork for each run, as AFL's fork server does. The child is
made to look like a fresh interpreter, and is watched like any other program. The imports' cost is
charged to every run, so that the limits mean the same as before.

None of the solution's own code runs in the warden, so a run leaves nothing behind for the next.
Where a fork might behave otherwise than a fresh process, `can_run` says no.
"""

import atexit
import builtins
import gc
import importlib
import os
import signal
import sys
import tempfile
import threading
import time
import traceback
from collections.abc import Mapping, Sequence
from contextlib import redirect_stdout, suppress
from pathlib import Path
from types import ModuleType
from typing import NoReturn

import psutil

_FLUSH_FAILED = 120
"""Python's own exit status if it cannot write what is left of the output."""


class Preloaded:
    """The libraries that this process has imported for the solutions."""

    def __init__(self, modules: Sequence[str]) -> None:
        self._is_safe = _import_all(modules) and _has_one_thread_after_a_fork()
        self.cpu_s = time.process_time()
        """What a fresh process would spend before it reaches the solution's own code."""
        self.uncounted_bytes: int = getattr(psutil.Process().memory_info(), "shared", 0)
        """The libraries' files, which count for a fresh process, but only in part for a fork."""
        gc.freeze()  # or else the child's collector would copy every page

    def can_run(self, argv: Sequence[str], env: Mapping[str, str]) -> bool:
        """Tell whether it is a plain script, none of whose modules hides one that is loaded."""
        if not self._is_safe or list(argv[:-1]) != [sys.executable, "-B"]:
            return False
        for folder in _own_folders(argv[-1], env):
            if any(path.stem in sys.modules for path in Path(folder).iterdir()):
                return False
        return True

    def start(
        self, script: str, env: Mapping[str, str], folder: str, streams: Sequence[int], held: int
    ) -> int:
        """Return the child's id. `streams` become its files 0, 1 and 2, and `held` stays open."""
        pid = os.fork()
        if pid:
            return pid
        status = 1
        try:
            _become_fresh(script, env, folder, streams, held)
            status = _run_as_main(script)
        finally:
            _exit(status)


def _import_all(modules: Sequence[str]) -> bool:
    """Return False if an import fails, since it may then have been left half done."""
    try:
        with redirect_stdout(sys.stderr):  # standard output is for the warden's answers
            for name in modules:
                _import_module_or_its_owner(name)
    except Exception:
        return False
    return True


def _import_module_or_its_owner(name: str) -> None:
    """In `from scipy import optimize`, the last name is a module, but it may also be a function."""
    owner, _, last = name.rpartition(".")
    if not owner or not hasattr(importlib.import_module(owner), last):
        importlib.import_module(name)


def _has_one_thread_after_a_fork() -> bool:
    """OpenBLAS ends its threads before a fork. Any other might hold a lock that the child needs."""
    pid = os.fork()
    if not pid:
        os._exit(0)
    os.waitpid(pid, 0)
    return psutil.Process().num_threads() == 1


def _own_folders(script: str, env: Mapping[str, str]) -> list[str]:
    return [str(Path(script).parent), *filter(None, env.get("PYTHONPATH", "").split(":"))]


def _become_fresh(
    script: str, env: Mapping[str, str], folder: str, streams: Sequence[int], held: int
) -> None:
    os.setsid()
    signal.set_wakeup_fd(-1)
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    for number, stream in enumerate(streams):
        os.dup2(stream, number)
    os.closerange(len(streams), held)
    os.closerange(held + 1, os.sysconf("SC_OPEN_MAX"))
    sys.stdin = sys.__stdin__ = os.fdopen(0, "r", -1, "utf-8", "surrogateescape", "\n", False)  # pyright: ignore
    sys.stdout = sys.__stdout__ = os.fdopen(1, "w", -1, "utf-8", "surrogateescape", "\n", False)  # pyright: ignore
    os.chdir(folder)
    os.environ.clear()
    os.environ.update(env)
    tempfile.tempdir = None
    sys.argv = [script]
    sys.path[:0] = _own_folders(script, env)
    sys.dont_write_bytecode = True
    if random := sys.modules.get("numpy.random"):  # Python's own generator is seeded by the fork
        random.seed()


def _run_as_main(script: str) -> int:
    """Run a script as the interpreter would, and return its exit status."""
    main = sys.modules["__main__"] = ModuleType("__main__")
    vars(main).update(__file__=script, __builtins__=builtins)
    # The calls that led here must not take from the script's room. `exec` counts as one more.
    calls = len(traceback.extract_stack()) + 1
    sys.setrecursionlimit(sys.getrecursionlimit() + calls)
    status = 0
    try:
        exec(compile(Path(script).read_bytes(), script, "exec", dont_inherit=True), vars(main))
    except SystemExit as stop:
        if isinstance(stop.code, int):
            status = stop.code
        elif stop.code is not None:
            print(stop.code, file=sys.stderr)
            status = 1
    except BaseException as error:
        own_frames = error.__traceback__.tb_next if error.__traceback__ else None
        sys.excepthook(type(error), error.with_traceback(own_frames), own_frames)
        status = 1
    for thread in threading.enumerate():
        if thread is not threading.current_thread() and not thread.daemon:
            thread.join()
    atexit._run_exitfuncs()  # pyright: ignore[reportPrivateUsage]
    vars(main).clear()  # which flushes any file that the script has opened on its output
    gc.collect()
    return status


def _exit(status: int) -> NoReturn:
    """End without the interpreter's own clean-up, which would take longer than most runs."""
    try:
        if not sys.stdout.closed:
            sys.stdout.flush()
    except Exception:
        status = _FLUSH_FAILED
    with suppress(Exception):
        sys.stderr.flush()
    os._exit(status & 0xFF)
