"""Writing a package whole or not at all, with the same bytes every time.

One file of a package ends in a comment with the digest of all of it. By that seal, an export that
nobody has edited is known, and may be replaced.
"""

import re
import tempfile
import zipfile
from collections.abc import Callable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import TypeAlias

from ..problem.errors import Error
from ..problem.files import move_synced
from ..submissions.solution import digest_of
from ..workers.interrupts import uninterrupted

Package: TypeAlias = Mapping[str, bytes]

_REGULAR_FILE_MODE = 0o100644
"""Every member of a zip gets this mode, so that its bytes do not depend on the umask."""
_UNIX = 3
"""The zip format's number for the system whose file modes these are."""
_COMMENTS = {"problem.yaml": b"#", "task.yaml": b"#", "statement.pdf": b"%"}
"""The files that can bear the seal, and how a comment starts in each."""
_SEAL = re.compile(rb"[#%] schneewittchen export [0-9a-f]+\n\Z")


def as_folder(path: Path, package: Package) -> None:
    for name, data in package.items():
        (path / name).parent.mkdir(parents=True, exist_ok=True)
        (path / name).write_bytes(data)


def as_zip(path: Path, package: Package) -> None:
    """Stored, not deflated: what zlib writes differs between its builds."""
    with zipfile.ZipFile(path, "w") as archive:
        for name, data in package.items():
            member = zipfile.ZipInfo(name)
            member.external_attr, member.create_system = _REGULAR_FILE_MODE << 16, _UNIX
            archive.writestr(member, data)


def sealed(package: Package) -> Package:
    plain = {x: _SEAL.sub(b"", data) if x in _COMMENTS else data for x, data in package.items()}
    digest = digest_of(*(part for pair in sorted(plain.items()) for part in pair)).encode()
    for name in [name for name in _COMMENTS if name in plain][:1]:
        plain[name] += _COMMENTS[name] + b" schneewittchen export " + digest + b"\n"
    return plain


def read_package(path: Path) -> Package | None:
    """What lies there, if it can be a package at all."""
    if path.is_dir() and any((path / name).is_file() for name in _COMMENTS):
        files = (each for each in path.rglob("*") if each.is_file())
        return {str(each.relative_to(path)): each.read_bytes() for each in files}
    with suppress(OSError, zipfile.BadZipFile), zipfile.ZipFile(path) as archive:
        if not _COMMENTS.keys().isdisjoint(archive.namelist()):
            return {name: archive.read(name) for name in archive.namelist()}
    return None


def write_package(
    target: Path, package: Package, write: Callable[[Path, Package], None], *, force: bool
) -> None:
    """An empty folder or an unedited export is replaced; with `force`, an edited one too."""
    target = target.resolve()
    old = read_package(target)
    if old == package:
        return
    is_free = not target.exists() or (target.is_dir() and not any(target.iterdir()))
    if not is_free and old is None:
        raise Error(f"{target} exists and holds something else; remove it or choose another")
    if old and not force and sealed(old) != old:
        raise Error(f"{target} exists and is no unedited export of ours; --force replaces it")
    target.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=".partial-", dir=target.parent) as scratch:
        draft = Path(scratch, "new")
        write(draft, package)
        with uninterrupted():
            if target.exists():
                target.rename(Path(scratch, "old"))
            move_synced(draft, target)
