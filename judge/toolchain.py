"""Finding compilers and interpreters on this machine."""

import shutil
import subprocess
import sys
from functools import cache
from pathlib import Path

from ..problem.errors import Error


class MissingToolError(Error):
    """A compiler or interpreter is not installed."""


@cache
def locate(tool: str) -> Path:
    """The real program: version managers put shims on the path that need the user's home."""
    found = shutil.which(tool)
    if found is None:
        raise MissingToolError(f"{tool} is not installed, or not on the PATH")
    name = Path(tool).name
    if name == "rustc" and (root := _ask(found, "--print", "sysroot")):
        found = shutil.which("rustc", path=f"{root}/bin") or found
    elif name.startswith(("python", "pypy")) and Path(found).parent.name == "shims":
        found = _ask(found, "-c", "import sys; print(sys.executable)") or found
    return Path(found).absolute()


def tool_for(word: str) -> Path:
    """Python sources run on this very interpreter, which is sure to exist."""
    return Path(sys.executable) if word == "python" else locate(word)


def _ask(*argv: str) -> str:
    return subprocess.run(argv, capture_output=True, text=True, check=False).stdout.strip()


def installation_of(program: Path) -> list[Path]:
    """What a sandbox must show for a program to work: its prefix if it has one, or just itself."""
    paths = [program, program.resolve()]
    prefixes = filter(None, map(prefix_of, paths))
    return [*paths, *(prefix for prefix in prefixes if not Path.home().is_relative_to(prefix))]


def prefix_of(program: Path) -> Path | None:
    """The folder with `bin` and `lib` that a program is installed in."""
    prefix = program.parent.parent
    return prefix if program.parent.name == "bin" and (prefix / "lib").is_dir() else None


def identity_of(program: Path) -> str:
    """Changes when the program is upgraded."""
    status = program.stat()
    return f"{program.resolve()} {status.st_size} {status.st_mtime_ns}"
