"""On `PYTHONPATH`, this shows the toolkit's own modules only what Python has on Windows.

They see `sys.platform == "win32"`, so workers are spawned. Other packages see the real system, as
they would not work otherwise. `make test-wine` tries the real thing.
"""

import builtins
import types

MISSING_MODULES = {"fcntl", "grp", "posix", "pty", "pwd", "readline", "resource", "termios", "tty"}
SIGNALS = {"SIGABRT", "SIGFPE", "SIGILL", "SIGINT", "SIGSEGV", "SIGTERM", "SIG_DFL", "SIG_IGN"}
MISSING_PREFIXES = {
    "signal": "SIG ITIMER_ alarm getitimer setitimer pause pthread_ sig pidfd_",
    "os": "fork wait3 wait4 waitid WNOHANG WIF killpg setsid getsid getpg setpg getuid geteuid "
    "getgid chown fchown fchmod fchdir fdatasync pread pwrite pipe2 mkfifo nice sched_ sysconf "
    "uname getloadavg statvfs lockf posix_ memfd_ pidfd_ register_at_fork set_blocking "
    "O_NONBLOCK O_NOFOLLOW O_DIRECTORY O_CLOEXEC O_ASYNC O_SYNC O_TMPFILE",
    "select": "poll epoll POLL",
    "socket": "AF_UNIX send_fds recv_fds",
    "time": "clock_gettime tzset",
}
ADDED = {
    "sys": {"platform": "win32"},
    "ctypes": {
        "windll": types.SimpleNamespace(
            kernel32=types.SimpleNamespace(SetConsoleCtrlHandler=lambda *_: True)
        )
    },
}


class OnWindows:
    def __init__(self, module):
        self.__dict__["_module"] = module

    def __getattr__(self, name):
        module = self._module.__name__
        if name in ADDED.get(module, {}):
            return ADDED[module][name]
        is_missing = name.startswith(tuple(MISSING_PREFIXES.get(module, "").split()))
        if is_missing and name not in SIGNALS and name != "signal":
            raise AttributeError(f"Windows has no {module}.{name}")
        return getattr(self._module, name)

    def __setattr__(self, name, value):
        setattr(self._module, name, value)


def import_as_on_windows(name, globals=None, locals=None, fromlist=(), level=0):
    package = (globals or {}).get("__package__") or ""
    is_ours = level == 0 and package.startswith("schneewittchen")
    if is_ours and name in MISSING_MODULES:
        raise ModuleNotFoundError(f"Windows has no module {name}")
    module = real_import(name, globals, locals, fromlist, level)
    if is_ours and (name in MISSING_PREFIXES or name in ADDED):
        return OnWindows(module)
    return module


real_import, builtins.__import__ = builtins.__import__, import_as_on_windows
