"""Writing a file so that nothing is lost."""

import os
from pathlib import Path

from .errors import Error


def write_atomically(path: Path, data: bytes) -> None:
    """Afterwards `path` holds all of `data` or is as it was. Links and modes are kept."""
    target = path.resolve()
    draft = target.with_name(f".{os.urandom(8).hex()}.partial")
    try:
        draft.write_bytes(data)
        if target.exists():
            draft.chmod(target.stat().st_mode)
        draft.replace(target)
    except OSError as error:
        raise Error(f"cannot write {path}: {error.strerror}") from error
    finally:
        if draft.exists():
            draft.unlink()


def write_new(path: Path, data: bytes, *, force: bool = False, mark: bytes | None = None) -> None:
    """Write a file, but replace other content only if forced or if it starts with our `mark`."""
    if path.exists():
        if not path.is_file():
            raise Error(f"cannot write {path}: it is not a regular file")
        with path.open("rb") as file:
            old = file.read(len(data) + 1)
        if old == data:
            return
        if old and not force and not (mark and old.startswith(mark)):
            advice = "choose another name" if mark else "--force replaces it"
            raise Error(f"{path} exists and holds something else; {advice}")
    write_atomically(path, data)
