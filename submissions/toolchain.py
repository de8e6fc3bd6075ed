"""Finding compilers and interpreters on this machine."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from ..problem.errors import MachineError


def locate(tool: str) -> Path:
    """Find the real program, and not a version manager's shim, which needs the user's home."""
    found = shutil.which(tool)
    if found is None:
        raise MachineError(f"{tool} is not installed, or not on the PATH")
    name = Path(tool).name
    if name == "rustc":
        root = _ask(found, "--print", "sysroot")
        if root:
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
    """List what a sandbox must show for a program to work: itself, and any prefix of it."""
    paths = [program, program.resolve()]
    prefixes = [prefix for prefix in map(prefix_of, paths) if prefix]
    if program == Path(sys.executable):  # an environment may hold a copy of its interpreter
        prefixes = [*prefixes, Path(sys.base_prefix)]
    return [*paths, *(prefix for prefix in prefixes if not Path.home().is_relative_to(prefix))]


def prefix_of(program: Path) -> Path | None:
    """Return the folder with `bin` and `lib` that a program is installed in."""
    prefix = program.parent.parent
    return prefix if program.parent.name == "bin" and (prefix / "lib").is_dir() else None


def identity_of(path: Path) -> str:
    """Return a text that changes when the file is written, replaced or removed."""
    try:
        status = path.stat()
    except OSError:
        return f"{path} is missing"
    return f"{path} {status.st_ino} {status.st_size} {status.st_mtime_ns} {status.st_ctime_ns}"


def interpreter_of(script: Path, name: str) -> Path | None:
    """Return the program that a script's first line names. Raise if it could not be started."""
    try:
        with script.open("rb") as file:
            line = file.readline(256)
    except OSError:
        return None
    words = os.fsdecode(line[2:]).split()
    if not line.startswith(b"#!") or not words:
        return None
    if line.endswith(b"\r\n"):
        raise MachineError(
            f"the #! line of {name} ends in CRLF, so the system cannot find its interpreter; "
            "save the file with LF line ends"
        )
    programs = words[:2] if words[0].endswith("/env") else words[:1]
    for word in programs:
        if not word.startswith("-") and not shutil.which(word):
            raise MachineError(f"the #! line of {name} names {word}, which is not installed")
    return Path(words[0])
