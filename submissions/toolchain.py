"""Finding compilers and interpreters on this machine."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from ..problem.errors import MachineError


def locate(tool: str) -> Path:
    """The real program: version managers put shims on the path that need the user's home."""
    found = shutil.which(tool)
    if found is None:
        raise MachineError(f"{tool} is not installed, or not on the PATH")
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
    prefixes = [prefix for prefix in map(prefix_of, paths) if prefix]
    if program == Path(sys.executable):  # an environment may hold a copy of its interpreter
        prefixes = [*prefixes, Path(sys.base_prefix)]
    return [*paths, *(prefix for prefix in prefixes if not Path.home().is_relative_to(prefix))]


def prefix_of(program: Path) -> Path | None:
    """The folder with `bin` and `lib` that a program is installed in."""
    prefix = program.parent.parent
    return prefix if program.parent.name == "bin" and (prefix / "lib").is_dir() else None


def identity_of(path: Path) -> str:
    """Changes when the file is written, replaced or removed."""
    try:
        status = path.stat()
    except OSError:
        return f"{path} is missing"
    return f"{path} {status.st_ino} {status.st_size} {status.st_mtime_ns} {status.st_ctime_ns}"


def interpreter_of(script: Path, name: str) -> Path | None:
    """The program that a script's first line names. Raises if the system could not start it."""
    try:
        with script.open("rb") as file:
            line = file.readline(256)
    except OSError:
        return None
    if not line.startswith(b"#!") or not (words := os.fsdecode(line[2:]).split()):
        return None
    if line.endswith(b"\r\n"):
        raise MachineError(
            f"the #! line of {name} ends in CRLF, so the system cannot find its interpreter; "
            "save the file with LF line ends"
        )
    for word in words[: 2 if words[0].endswith("/env") else 1]:
        if not word.startswith("-") and not shutil.which(word):
            raise MachineError(f"the #! line of {name} names {word}, which is not installed")
    return Path(words[0])
