"""Isolation by bubblewrap: a program sees the system and its own files, and nothing else.

A sandbox starts with an empty file system. The system's folders and those that a caller names are
mounted into it read-only, at their real paths, together with the links that lead to them.

A secret can lie inside a folder that is shown, as a test set may lie below `/usr`. It is then
covered by an empty folder or file. This package and the cache are always secrets. Mounts are made
from the top down, so a program's own folder can in turn be shown inside the covered cache.
"""

import os
import shutil
import signal
import subprocess
import sys
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from pathlib import Path

from ..problem.errors import Error
from ..submissions.search_paths import searched_folders
from .cache import cache_folder

_SYSTEM = ("/usr", "/bin", "/sbin", "/lib", "/lib32", "/lib64", "/etc/alternatives")
_SYSTEM_PATTERNS = ("ld.so.*", "java*")
_SCRATCH = "/scratch"
_SCRATCH_BYTES = 256 * 2**20
"""The scratch folder lies in memory. A write past this size fails."""
_MAX_LINKS = 40
"""Linux follows no more in one path."""
_PACKAGE = __package__.partition(".")[0] if __package__ else ""
TOOLKIT = Path(__file__).resolve().parents[1]
"""This package's folder, with the solvers and the example solutions."""


def sandboxed(
    argv: Sequence[str], shown: Iterable[Path], secrets: Sequence[Path], folder: Path | None = None
) -> list[str]:
    """Wrap a command in a sandbox. It starts in an empty folder, and can write only there.

    If it is to start in `folder`, it can write to that and to the one above it.
    """
    bwrap = shutil.which("bwrap")
    if bwrap is None:
        raise Error("--sandbox needs bubblewrap (the program bwrap), which is not installed")
    shown = [*shown, *(path for path in searched_folders() if may_be_shown(path, secrets))]
    return _command(bwrap, argv, shown, secrets, folder, limits_size=_limits_size(bwrap))


def status_inside(status: int) -> int:
    """Bubblewrap reports a signal as 128 plus its number. This makes it negative, as outside."""
    number = status - 128
    return -number if 0 < number <= signal.SIGSYS else status


def may_be_shown(folder: Path, secrets: Sequence[Path]) -> bool:
    """Tell whether a folder on the compiler's search path holds libraries, and not the user's work.

    A line like `CPATH=.` in a shell's settings was not written with a sandbox in mind.
    """
    private = [Path.home().resolve(), Path.cwd(), *secrets]
    if any(path.is_relative_to(folder) for path in private):
        return False
    return not any(folder.is_relative_to(path) for path in (*secrets, cache_folder().resolve()))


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
    """Return bubblewrap's options that show these paths and cover the secrets among them."""
    wanted = [path for path in (*_system_paths(), *shown) if path.exists()]
    roots = {path.resolve() for path in wanted}
    folders = [path for path in roots if path.is_dir()]
    mounts = {path: ["--ro-bind", str(path), str(path)] for path in roots}
    covers: set[Path] = set()
    for secret in {*secrets, TOOLKIT, cache_folder().resolve(), *_copies_of_toolkit(folders)}:
        if not any(map(secret.is_relative_to, folders)):
            continue
        if secret.is_file() and secret not in roots:
            mounts[secret] = ["--ro-bind", "/dev/null", str(secret)]
        elif secret.is_dir() and (secret not in roots or secret in secrets):
            mounts[secret] = ["--tmpfs", str(secret)]
            covers.add(secret)
    links: set[Path] = set()
    for path in wanted:
        links.update(_links_on_the_way(path))
    for link in links:
        holder = next((above for above in link.parents if above in mounts), None)
        if holder is None or holder in covers:  # otherwise the link is there already
            mounts[link] = ["--symlink", str(link.readlink()), str(link)]
    return _from_the_top_down(mounts, covers)


def _system_paths() -> list[Path]:
    paths = [Path(name) for name in _SYSTEM]
    for pattern in _SYSTEM_PATTERNS:
        paths += Path("/etc").glob(pattern)
    return paths


def _from_the_top_down(mounts: dict[Path, list[str]], covers: set[Path]) -> list[str]:
    """Order the mounts. A cover becomes read-only last, since others are mounted inside it."""
    options: list[str] = []
    for path in sorted(mounts):
        options += mounts[path]
    for cover in sorted(covers):
        options += ["--remount-ro", str(cover)]
    return options


def _links_on_the_way(path: Path) -> list[Path]:
    """List every link that the system follows to reach the path, each by its real folder."""
    links: list[Path] = []
    real, parts = Path("/"), list(path.absolute().parts)
    while parts and len(links) < _MAX_LINKS:
        step = Path(os.path.normpath(real / parts.pop(0)))
        if step.is_symlink():
            links.append(step)
            parts[:0] = step.readlink().parts
        else:
            real = step
    return links


def _copies_of_toolkit(prefixes: Sequence[Path]) -> Iterator[Path]:
    """Another Python that a solution gets to see may have this package installed too."""
    for prefix in (*prefixes, Path("/usr/local")):
        for packages in ("lib*/py*/*-packages", "py*/*-packages"):  # the prefix may be a `lib`
            yield from (path.resolve() for path in prefix.glob(f"{packages}/{_PACKAGE}"))
