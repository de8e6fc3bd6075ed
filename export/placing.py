"""Putting a package in its place, whole, and without losing what the setter put there.

A package holds a record with the hash of each of its files, by which a later export knows what it
may delete. Files that the setter added stay. One that they edited stops the export, and `--force`
moves it aside. A place without a record never was an export, and is never written into.

Release 1.3.0 kept no record, but ended one file in a comment with the digest of the whole package.
`_listing_of_1_3` turns that into a listing.
"""

import io
import json
import re
import zipfile
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path, PurePosixPath
from typing import NamedTuple, TypeAlias

import msgspec

from ..problem import files
from ..problem.errors import Error
from ..problem.files import Journal, MovedAside, hash_of
from ..problem.stored import FORMAT_VERSION, dump_json, has_own_hash, with_own_hash
from ..problem.text import listed
from ..submissions.items import is_litter
from ..submissions.solution import digest_of
from ..workers.interrupts import uninterrupted

Package: TypeAlias = Mapping[str, bytes]

RECORD = ".schneewittchen-export.json"
VISIBLE_RECORD = RECORD.removeprefix(".")
"""For the formats whose checkers refuse a name that starts with a dot."""

_FILE_MODE, _FOLDER_MODE = 0o100644, 0o40755
"""The members of a zip get these, so that its bytes do not depend on the umask."""
_UNIX = 3
"""The zip format's number for the system whose file modes these are."""
_SEALED_IN_1_3 = {"problem.yaml": "data/", "task.yaml": "input/", "statement.pdf": "public/"}
"""The files that could bear the comment, each with a folder that such a package has."""
_SEAL_OF_1_3 = re.compile(rb"[#%] schneewittchen export ([0-9a-f]+)\r?\n")


class Placed(NamedTuple):
    moved_aside: Sequence[MovedAside] = ()
    staying: Sequence[str] = ()
    """The files that are now in the package, though no export wrote them."""


class _Record(msgspec.Struct):
    format_version: int
    files: dict[str, str]
    given: list[str] = []


class _Listing(NamedTuple):
    """What an earlier export says of its files."""

    hashes: Mapping[str, str]
    given: Sequence[str] = ()
    """The files whose content is the setter's, so that we never delete them."""
    is_complete: bool = True
    """If not, it was edited, and nothing tells which files still are ours."""


def _record_of(package: Package, given: Sequence[str]) -> bytes:
    hashes = {name: hash_of(data) for name, data in package.items()}
    return dump_json(with_own_hash({"files": hashes, "given": sorted(given)})).encode()


def _listing_in(names: Sequence[str], read: Callable[[str], bytes]) -> _Listing | None:
    for name in (RECORD, VISIBLE_RECORD):
        if name in names:
            return _listing_from(name, read(name))
    return _listing_of_1_3(names, read)


def _listing_from(name: str, data: bytes) -> _Listing:
    try:
        record = msgspec.json.decode(data, type=_Record)
    except msgspec.DecodeError:
        return _Listing({}, is_complete=False)
    if record.format_version > FORMAT_VERSION:
        raise Error(f"{name} has format version {record.format_version}; upgrade schneewittchen")
    if not has_own_hash(json.loads(data)) or not all(map(files.is_plain_relative, record.files)):
        return _Listing({}, is_complete=False)
    return _Listing({**record.files, name: hash_of(data)}, record.given)


def _listing_of_1_3(names: Sequence[str], read: Callable[[str], bytes]) -> _Listing | None:
    for sealed, folder in _SEALED_IN_1_3.items():
        if sealed not in names or not any(name.startswith(folder) for name in names):
            continue
        seal = _SEAL_OF_1_3.search(read(sealed))
        if seal is None:
            continue
        content = {name: read(name) for name in names if not _is_litter(name)}
        unsealed = {**content, sealed: content[sealed].replace(seal[0], b"")}
        digest = digest_of(*(part for pair in sorted(unsealed.items()) for part in pair))
        if digest.encode() != seal[1]:
            return _Listing({}, is_complete=False)
        hashes = {name: hash_of(data) for name, data in content.items()}
        # Nothing says whether a statement beside the sealed file was the setter's own.
        statements = [name for name in content if name.endswith(".pdf") and name != sealed]
        return _Listing(hashes, [name for name in statements if b"Typst" not in content[name]])
    # A handout with the setter's own statement got no comment, and is known by its files alone.
    tops = {name.split("/")[0] for name in names if not _is_litter(name)}
    if tops == {"statement.pdf", "public"} and "public/user_test.in" in names:
        return _Listing({}, is_complete=False)
    return None


def _is_litter(name: str) -> bool:
    return any(is_litter(step) for step in name.split("/"))


def file_in(target: Path, name: str) -> bytes:
    """Return a file of the package folder at `target`, or nothing."""
    return (target / name).read_bytes() if (target / name).is_file() else b""


def place_folder(
    target: Path, package: Package, record: str, given: Sequence[str], *, force: bool
) -> Placed:
    """Write the package as a folder. `given` names the files whose content is the setter's."""
    with files.replacing(target) as replacement:
        names = [
            name for name in files.names_in(target) if not files.is_scratch(name.split("/")[0])
        ]
        old = _listing_in(names, lambda name: file_in(target, name))
        if old is None:
            if not all(_is_litter(name) and "/" not in name for name in names):
                raise Error(f"{target} holds files and never was an export; choose another folder")
            old = _Listing({})
        leaving = _leaving(old, names, package)
        if not force:
            _require_no_edits(target, old, package, leaving)
        # A file that the setter put there stays theirs, even if we would have written the same.
        theirs = [
            name
            for name in package
            if old.is_complete
            and (name in old.given or name not in old.hashes)
            and _holds(target / name, package[name])
        ]
        for name, data in package.items():
            replacement.write(name, data)
        replacement.write(record, _record_of(package, list({*given, *theirs})))
        ours = {name: digest for name, digest in old.hashes.items() if name not in old.given}
        with uninterrupted():
            replacement.commit(Journal(ours, leaving, record))
    others = [name for name in files.names_in(target) if name not in package and name != record]
    return Placed(replacement.moved_aside, [name for name in others if not _is_litter(name)])


def _holds(path: Path, data: bytes) -> bool:
    return path.is_file() and path.read_bytes() == data


def _leaving(old: _Listing, names: Sequence[str], package: Package) -> list[str]:
    if old.is_complete:
        return list(old.hashes)
    # Tests of the earlier set must not stay in the package, and any file beside ours may be one.
    folders = {name.split("/")[0] for name in package} | {RECORD, VISIBLE_RECORD}
    return [name for name in names if name.split("/")[0] in folders]


def _require_no_edits(
    target: Path, old: _Listing, package: Package, leaving: Sequence[str]
) -> None:
    edited: list[str] = []
    for name in dict.fromkeys([*leaving, *package]):
        obstacle = files.in_the_way(target, name)
        if obstacle is None:
            continue
        is_ours = not obstacle.is_symlink() and files.has_hash(obstacle, old.hashes.get(name))
        is_as_wanted = name in package and _holds(obstacle, package[name])
        if not is_ours and not is_as_wanted:
            edited.append(obstacle.relative_to(target).as_posix())
    if edited and not old.is_complete:
        raise Error(
            f"{target} may have been changed since it was exported, and has no list that tells "
            "where; --force goes on, and moves the earlier package's files aside"
        )
    if edited:
        names = listed(list(dict.fromkeys(edited)))
        raise Error(
            f"{target} holds files that you edited or added, and the export has to replace: "
            f"{names}; --force goes on, and moves them aside"
        )


def place_zip(
    target: Path, package: Package, record: str, given: Sequence[str], *, force: bool
) -> Placed:
    """Write the package as a zip. An earlier one that holds anything of the setter's is kept."""
    data = _zipped({**package, record: _record_of(package, given)})
    if _holds(target, data):
        return Placed()
    moved: list[MovedAside] = []
    if target.exists():
        content = _unzipped(target)
        old = _listing_in(list(content), content.__getitem__)
        if old is None:
            raise Error(f"{target} exists and never was an export; choose another name")
        is_edited = any(hash_of(content[name]) != old.hashes.get(name) for name in content)
        if is_edited and not force:
            raise Error(f"{target} was changed after it was exported; --force keeps a copy of it")
        if is_edited or any(content.get(name) != package.get(name) for name in old.given):
            moved.append(MovedAside(target, files.keep_copy(target)))
    target.parent.mkdir(parents=True, exist_ok=True)
    files.write_atomically(target, data)
    return Placed(moved)


def _unzipped(path: Path) -> Package:
    try:
        with zipfile.ZipFile(path) as archive:
            members = [member for member in archive.infolist() if not member.is_dir()]
            return {member.filename: archive.read(member) for member in members}
    except (OSError, zipfile.BadZipFile, RuntimeError, NotImplementedError):
        return {}


def _zipped(package: Package) -> bytes:
    """Store the files without deflating them, since what zlib writes differs between its builds.

    Each folder gets an entry too: DOMjudge finds a solution of several files only by that.
    """
    members: dict[str, bytes] = {}
    for name, data in package.items():
        for folder in reversed(PurePosixPath(name).parents[:-1]):
            members[f"{folder}/"] = b""
        members[name] = data
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, data in members.items():
            member = zipfile.ZipInfo(name)
            member.external_attr = (_FOLDER_MODE if member.is_dir() else _FILE_MODE) << 16
            member.create_system = _UNIX
            archive.writestr(member, data)
    return buffer.getvalue()
