"""Isolation by bubblewrap: a program sees the system and its own files, and nothing else."""

import shutil
import subprocess
from collections.abc import Iterable, Sequence
from functools import cache
from pathlib import Path

from ..problem.errors import Error

_SYSTEM = ("/usr", "/bin", "/sbin", "/lib", "/lib32", "/lib64", "/etc/alternatives")
_SYSTEM_PATTERNS = ("ld.so.*", "java*")
_SCRATCH = "/scratch"
_SCRATCH_BYTES = 256 * 2**20


@cache
def _isolation() -> tuple[str, ...]:
    bwrap = shutil.which("bwrap")
    if bwrap is None:
        raise Error("--sandbox needs bubblewrap (the program bwrap), which is not installed")
    words = [bwrap, "--unshare-all", "--die-with-parent", "--cap-drop", "ALL"]
    configuration = (str(path) for each in _SYSTEM_PATTERNS for path in Path("/etc").glob(each))
    for path in (*_SYSTEM, *configuration):
        words += ["--ro-bind-try", path, path]
    words += ["--proc", "/proc", "--remount-ro", "/proc", "--dev", "/dev", "--remount-ro", "/dev"]
    trial = subprocess.run([*words, "true"], capture_output=True, text=True, check=False)
    if trial.returncode:
        raise Error(f"--sandbox cannot isolate a program here: {trial.stderr.strip()}")
    return tuple(words)


def _is_inside(path: Path, folders: Sequence[Path]) -> bool:
    return any(path.is_relative_to(root) for root in (*_SYSTEM, *folders))


def sandboxed(
    argv: Sequence[str], shown: Iterable[Path], secrets: Sequence[str], folder: Path | None = None
) -> list[str]:
    """The command inside a sandbox. It can write only to `folder`, or to an empty one."""
    words, paths = [*_isolation()], sorted(set(shown))
    folders = [path for path in paths if path.is_dir()]
    for path in folders:
        words += ["--ro-bind", str(path), str(path)]
    for secret in map(Path, secrets):
        for root in (*map(Path, _SYSTEM), *folders):
            if secret.is_dir() and secret.is_relative_to(root.resolve()):
                words += [
                    "--size",
                    "4096",
                    "--tmpfs",
                    str(root / secret.relative_to(root.resolve())),
                ]
    for path in paths:
        if path.is_file() and not (path.is_symlink() and _is_inside(path, folders)):
            words += ["--ro-bind", str(path), str(path)]
    place = ["--bind", str(folder)] if folder else ["--size", str(_SCRATCH_BYTES), "--tmpfs"]
    words += [*place, _SCRATCH, "--chdir", _SCRATCH, "--remount-ro", "/"]
    return [*words, "--setenv", "HOME", _SCRATCH, "--setenv", "TMPDIR", _SCRATCH, "--", *argv]
