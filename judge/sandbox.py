"""Isolation by bubblewrap: a program sees the system and its own files, and nothing else."""

import shutil
import subprocess
import sys
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from pathlib import Path

from ..problem.errors import Error
from .cache import cache_folder

_SYSTEM = ("/usr", "/bin", "/sbin", "/lib", "/lib32", "/lib64", "/etc/alternatives")
_SYSTEM_PATTERNS = ("ld.so.*", "java*")
_SCRATCH = "/scratch"
_SCRATCH_BYTES = 256 * 2**20
_PACKAGE = __package__.partition(".")[0] if __package__ else ""
TOOLKIT = Path(__file__).resolve().parents[1]
"""This package's folder, with the solvers and the example solutions."""


def sandboxed(
    argv: Sequence[str], shown: Iterable[Path], secrets: Sequence[Path], folder: Path | None = None
) -> list[str]:
    """The command inside a sandbox. It starts in an empty folder, and can write only there.

    If it is to start in `folder`, it can write to that and to the one above it.
    """
    bwrap = shutil.which("bwrap")
    if bwrap is None:
        raise Error("--sandbox needs bubblewrap (the program bwrap), which is not installed")
    return _command(bwrap, argv, shown, secrets, folder, limits_size=_limits_size(bwrap))


@cache
def _limits_size(bwrap: str) -> bool:
    """Try the options of a real run. Before version 0.7, bubblewrap has no `--size`."""
    said = ""
    for limits_size in (True, False):
        command = _command(bwrap, ["true"], [Path(sys.prefix)], (), None, limits_size=limits_size)
        trial = subprocess.run(command, capture_output=True, text=True, check=False)
        if trial.returncode == 0:
            return limits_size
        said = trial.stderr.strip()
    raise Error(f"--sandbox cannot isolate a program here: {said}")


def _command(
    bwrap: str,
    argv: Sequence[str],
    shown: Iterable[Path],
    secrets: Sequence[Path],
    folder: Path | None,
    *,
    limits_size: bool,
) -> list[str]:
    scratch = [*(["--size", str(_SCRATCH_BYTES)] if limits_size else []), "--tmpfs"]
    return [
        *(bwrap, "--unshare-all", "--die-with-parent", "--cap-drop", "ALL"),
        *_mounts(set(shown), secrets),
        *("--proc", "/proc", "--remount-ro", "/proc"),
        *("--dev", "/dev", *scratch, "/dev/shm", "--remount-ro", "/dev"),
        *(["--bind", str(folder.parent)] if folder else scratch),
        *(_SCRATCH, "--chdir", f"{_SCRATCH}/{folder.name}" if folder else _SCRATCH),
        *("--remount-ro", "/", "--setenv", "HOME", _SCRATCH, "--setenv", "TMPDIR", _SCRATCH),
        *("--", *argv),
    ]


def _mounts(shown: set[Path], secrets: Sequence[Path]) -> list[str]:
    """From the top down, so that a secret can lie in what is shown, and the other way round."""
    configuration = (path for each in _SYSTEM_PATTERNS for path in Path("/etc").glob(each))
    roots = [path for path in (*map(Path, _SYSTEM), *configuration, *shown) if path.exists()]
    folders = [path for path in roots if path.is_dir()]
    hidden = {*secrets, TOOLKIT, cache_folder().resolve(), *_copies_of_toolkit(folders)}
    mounts: dict[Path, list[str]] = {}
    for path in roots:
        if not (path.is_symlink() and any(folder in path.parents for folder in folders)):
            mounts[path] = ["--ro-bind", str(path), str(path)]
    covers: list[str] = []
    for root in folders:
        real = root.resolve()
        for secret in (each for each in hidden if each.is_relative_to(real) and each.exists()):
            place = root / secret.relative_to(real)
            if secret.is_file() and place not in shown:
                mounts[place] = ["--ro-bind", "/dev/null", str(place)]
            elif secret.is_dir() and (place not in shown or secret in secrets):
                mounts[place] = ["--tmpfs", str(place)]
                covers.append(str(place))
    ordered = [word for path in sorted(mounts) for word in mounts[path]]
    return ordered + [word for place in sorted(set(covers)) for word in ("--remount-ro", place)]


def _copies_of_toolkit(prefixes: Sequence[Path]) -> Iterator[Path]:
    """Another Python that a solution gets to see may have this package installed too."""
    for prefix in (*prefixes, Path("/usr/local")):
        yield from (path.resolve() for path in prefix.glob(f"lib*/py*/*-packages/{_PACKAGE}"))
