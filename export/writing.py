"""Writing a package whole or not at all, with the same bytes every time."""

import filecmp
import tempfile
import zipfile
from collections.abc import Callable
from pathlib import Path

from ..problem.errors import Error
from ..problem.files import move_synced
from .source import Entries

_REGULAR_FILE_MODE = 0o100644
"""Every member of a zip gets this mode, so that its bytes do not depend on the umask."""
_UNIX = 3
"""The zip format's number for the system whose file modes these are."""


def as_folder(path: Path, entries: Entries) -> None:
    for name, data in entries:
        (path / name).parent.mkdir(parents=True, exist_ok=True)
        (path / name).write_bytes(data)


def as_zip(path: Path, entries: Entries) -> None:
    """Stored, not deflated: what zlib writes differs between its builds."""
    with zipfile.ZipFile(path, "w") as archive:
        for name, data in entries:
            member = zipfile.ZipInfo(name)
            member.external_attr, member.create_system = _REGULAR_FILE_MODE << 16, _UNIX
            archive.writestr(member, data)


def write_package(target: Path, write: Callable[[Path], None]) -> None:
    """Nothing is replaced but an empty folder. The same package already there is no error."""
    target = target.resolve()
    target.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=".partial-", dir=target.parent) as scratch:
        draft = Path(scratch, target.name)
        write(draft)
        if not target.exists() or (
            draft.is_dir() and target.is_dir() and not any(target.iterdir())
        ):
            move_synced(draft, target)
        elif not _same(draft, target):
            raise Error(f"{target} exists and holds something else; remove it or choose another")


def _same(one: Path, other: Path) -> bool:
    if not (one.is_dir() and other.is_dir()):
        return filecmp.cmp(one, other, shallow=False)
    names = {path.name for path in one.iterdir()}
    return names == {path.name for path in other.iterdir()} and all(
        _same(one / name, other / name) for name in names
    )
