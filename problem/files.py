"""Writing, replacing and removing the files that a user sees. No other module does that.

There is one rule: we delete or overwrite only a file that we listed, and that still has the hash
that we recorded. Whatever else is in the way is moved or copied aside, and the caller is told
where, so that it can tell the user. The one exception is a single file that the user names as the
output, which `write_new` replaces if it is forced to.

A single file is written under another name and then renamed, so it is always whole.

A folder (a set or an export) cannot be swapped in one step, since it may be a mount point or
somebody's working directory, and may hold files of the user's. Its new files are written into a
hidden draft inside it, together with a journal of what may be deleted. Renaming the draft is the
point of no return. The files then move into place one by one, and each old file is checked
against its hash at that very moment. If the moving is cut short, `finish_replacing` goes on with
it, and every command calls that before it reads the folder.
"""

import codecs
import json
import os
import re
import shutil
from collections.abc import Collection, Generator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from .errors import Error
from .stored import dump_json
from .system import allow_removal, locked, require_not_open, sync

_DRAFT = ".schneewittchen-building"
_COMMITTED = ".schneewittchen-built"
_JOURNAL = ".journal.json"
_ASIDE_INSIDE = ".schneewittchen-aside"
"""Where files are moved aside if no folder can be made beside theirs."""
_TEST_SUFFIXES = (".in", ".out", ".ans", ".txt")
"""A copy must not end in one of these, or it would be read as one more test."""
_SEAL = re.compile(rb"<!-- sha256 ([0-9a-f]{64}) -->\n?\Z")
"""The last line of a page: the hash of all that stands before it."""


def hash_of(data: bytes) -> str:
    from hashlib import sha256  # it loads OpenSSL, which would slow down the start of `validate`

    return sha256(data).hexdigest()


def has_hash(path: Path, expected: str | None) -> bool:
    """Tell whether a file has this hash, apart from line ends that Git has changed to CRLF."""
    if expected is None or not path.is_file():
        return False
    data = path.read_bytes()
    return expected in (hash_of(data), hash_of(data.replace(b"\r\n", b"\n")))


def is_plain_relative(name: str) -> bool:
    """Tell whether a path that was read from a file stays inside its folder on every system."""
    has_odd_character = re.search(r"[\\:\0]", name) is not None
    return not has_odd_character and {"", ".", ".."}.isdisjoint(name.split("/"))


# Single files


def move_synced(draft: Path, target: Path) -> None:
    """Rename a file or folder once it is on the disk, so that a power cut leaves no empty one."""
    if draft.is_dir():
        for path in draft.rglob("*"):
            sync(path)
    sync(draft)
    allow_removal(target)
    draft.replace(target)
    sync(target.parent)


def write_atomically(path: Path, data: bytes) -> None:
    """Afterwards `path` holds all of `data` or is as it was. Links and modes are kept."""
    target = path.resolve()
    draft = target.with_name(f".{os.urandom(8).hex()}.partial")
    try:
        draft.write_bytes(data)
        if target.exists():
            draft.chmod(target.stat().st_mode)
        move_synced(draft, target)
    except OSError as error:
        raise Error(f"cannot write {path}: {error.strerror}") from error
    finally:
        if draft.exists():
            allow_removal(draft)
            draft.unlink()


def write_new(path: Path, data: bytes, *, force: bool = False) -> None:
    """Write a file, but replace other content only if forced."""
    if path.exists():
        _require_regular(path)
        with path.open("rb") as file:
            old = file.read(len(data) + 1)
        if old == data:
            return
        if old and not force:
            raise Error(f"{path} exists and holds something else; --force replaces it")
    write_atomically(path, data)


def _require_regular(path: Path) -> None:
    if path.exists() and not path.is_file():
        raise Error(f"cannot write {path}: it is not a regular file")


def require_replaceable(path: Path, mark: bytes) -> None:
    """Check before long work that `path` is free, or is a file that starts with our `mark`."""
    if not path.resolve().parent.is_dir():
        raise Error(f"cannot write {path}: there is no folder {path.parent}")
    _require_regular(path)
    if path.exists():
        with path.open("rb") as file:
            old = file.read(len(codecs.BOM_UTF8 + mark) + mark.count(b"\n"))
        old = old.removeprefix(codecs.BOM_UTF8).replace(b"\r\n", b"\n")
        if old and not old.startswith(mark):
            raise Error(f"{path} exists and holds something else; choose another name")


def free_name(path: Path, label: str) -> Path:
    """Return a path beside this one that nothing has yet, such as `grades.old-1.csv`."""
    number = 1
    while True:
        if path.suffix.lower() in _TEST_SUFFIXES:
            other = path.with_name(f"{path.name}.{label}-{number}")
        else:
            other = path.with_name(f"{path.stem}.{label}-{number}{path.suffix}")
        if not os.path.lexists(other):
            return other
        number += 1


def keep_copy(path: Path) -> Path:
    """Copy a file to a free name beside it, and return that."""
    copy = free_name(path, "old")
    write_atomically(copy, path.read_bytes())
    return copy


# Pages


def is_unedited_page(path: Path) -> bool:
    """Tell whether `write_page` wrote this file, and nobody has changed it since."""
    if not path.is_file():
        return False
    data = path.read_bytes().replace(b"\r\n", b"\n")
    seal = _SEAL.search(data)
    return seal is not None and hash_of(data[: seal.start()]).encode() == seal[1]


def write_page(path: Path, page: bytes) -> Path | None:
    """Write a page that ends in its own hash, so that a later run can tell an edit.

    Anything at `path` but an unedited page is first copied aside. Returns that copy.
    """
    _require_regular(path)
    page = page.replace(b"\r\n", b"\n")
    copy = None
    if path.exists() and path.stat().st_size > 0 and not is_unedited_page(path):
        copy = keep_copy(path)
    write_atomically(path, page + f"<!-- sha256 {hash_of(page)} -->\n".encode())
    return copy


def remove_page(path: Path) -> bool:
    """Remove a page if it is unedited, and tell whether it was."""
    if not is_unedited_page(path):
        return False
    allow_removal(path)
    path.unlink()
    return True


# Folders


class MovedAside(NamedTuple):
    path: Path
    to: Path


class Journal(NamedTuple):
    """What a replacement may do to the old files. Names are relative paths with `/`."""

    ours: Mapping[str, str]
    """The hash of each file that may be deleted."""
    leaving: Collection[str]
    """The names that must be gone afterwards, unless a new file has them."""
    record: str
    """The new file that lists the others. It moves last."""


def is_scratch(name: str) -> bool:
    """Tell whether an entry of a folder is one that a replacement works in."""
    return name in (_DRAFT, _COMMITTED, _ASIDE_INSIDE)


def names_in(folder: Path) -> list[str]:
    """List all files and links below a folder, by their relative paths with `/`."""
    paths = (path for path in folder.rglob("*") if path.is_symlink() or not path.is_dir())
    return sorted(path.relative_to(folder).as_posix() for path in paths)


def in_the_way(folder: Path, name: str) -> Path | None:
    """Return what has this name in the folder, or the link or file where its folder should be."""
    path = folder
    for step in PurePosixPath(name).parts:
        path = path / step
        if not os.path.lexists(path):
            return None
        if path.is_symlink() or not path.is_dir():
            break
    return path


def _is_same_file(path: Path, other: Path) -> bool:
    return path.is_file() and other.is_file() and path.read_bytes() == other.read_bytes()


class Replacement:
    """The new content of a locked folder. Write it into `draft`, and then `commit` it."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.draft = folder / _DRAFT
        self.moved_aside: list[MovedAside] = []

    def write(self, name: str, data: bytes) -> None:
        (self.draft / name).parent.mkdir(parents=True, exist_ok=True)
        (self.draft / name).write_bytes(data)

    def commit(self, journal: Journal) -> None:
        leaving = sorted(set(journal.leaving) - set(names_in(self.draft)))
        for name in (*leaving, *names_in(self.draft)):  # after the commit there is no way back
            require_not_open(self.folder / name)
        fields = {"ours": journal.ours, "leaving": leaving, "record": journal.record}
        self.write(_JOURNAL, dump_json(fields).encode())
        move_synced(self.draft, self.folder / _COMMITTED)
        self.moved_aside += _move_in(self.folder)


@contextmanager
def replacing(folder: Path) -> Generator[Replacement, None, None]:
    """Lock a folder and start a draft in it. Without a commit, the folder stays as it was."""
    if folder.exists() and not folder.is_dir():
        raise Error(f"{folder} is a file, not a folder")
    is_new = not folder.exists()
    folder.mkdir(parents=True, exist_ok=True)
    with locked(folder, wait=False):
        replacement = Replacement(folder)
        replacement.moved_aside += _move_in(folder)
        shutil.rmtree(replacement.draft, ignore_errors=True)
        try:
            replacement.draft.mkdir()
            yield replacement
        finally:
            shutil.rmtree(replacement.draft, ignore_errors=True)
            if is_new:
                with suppress(OSError):  # after a commit it is not empty
                    folder.rmdir()


def is_half_replaced(folder: Path) -> bool:
    return (folder / _COMMITTED).is_dir()


def finish_replacing(folder: Path) -> list[MovedAside]:
    """Finish a replacement that was cut short, if there is one."""
    if not is_half_replaced(folder):
        return []
    with locked(folder, wait=True):
        return _move_in(folder)


def _move_in(folder: Path) -> list[MovedAside]:
    """Move a committed draft into place. This can be cut short anywhere, and then done again."""
    committed = folder / _COMMITTED
    if not committed.is_dir():
        return []
    journal = _journal_in(committed)
    aside = _Aside(folder)
    for name in journal.leaving:
        if in_the_way(folder, name) == folder / name:
            _clear(folder / name, journal.ours.get(name), aside)
            _remove_empty_folders(folder, name)
    names = [name for name in names_in(committed) if name != _JOURNAL]
    for name in sorted(names, key=lambda name: name == journal.record):
        obstacle = in_the_way(folder, name)
        if obstacle == folder / name and _is_same_file(folder / name, committed / name):
            continue
        if obstacle is not None:
            _clear(obstacle, journal.ours.get(name), aside)
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (committed / name).replace(folder / name)
    sync(folder)
    # Under the draft's name, what is left is rubbish to every later run, however much of it stays.
    shutil.rmtree(folder / _DRAFT, ignore_errors=True)
    committed.replace(folder / _DRAFT)
    shutil.rmtree(folder / _DRAFT, ignore_errors=True)
    return aside.moved


def _journal_in(committed: Path) -> Journal:
    """Read the journal. A build of release 1.3.0 left none, so it may delete nothing."""
    if not (committed / _JOURNAL).exists():
        return Journal({}, [], "")
    fields = json.loads((committed / _JOURNAL).read_bytes())
    leaving = [name for name in fields["leaving"] if is_plain_relative(name)]
    return Journal(fields["ours"], leaving, fields["record"])


class _Aside:
    """A new numbered folder, such as `set.aside/1`, for all that one replacement moves aside."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._home: Path | None = None
        self.moved: list[MovedAside] = []

    def take(self, path: Path) -> None:
        if self._home is None:
            self._home = self._new_home()
        target = self._home / path.relative_to(self._folder)
        target.parent.mkdir(parents=True, exist_ok=True)
        path.rename(target)
        self.moved.append(MovedAside(path, target))

    def _new_home(self) -> Path:
        folder = self._folder
        if folder.is_symlink() or folder.name in ("", ".."):
            folder = folder.resolve()
        top = folder.parent / f"{folder.name}.aside"
        is_usable = top.is_dir() or (not os.path.lexists(top) and os.access(top.parent, os.W_OK))
        if not is_usable or os.path.ismount(folder):
            top = folder / _ASIDE_INSIDE
        number = 1
        while os.path.lexists(top / str(number)):
            number += 1
        return top / str(number)


def _clear(path: Path, our_hash: str | None, aside: _Aside) -> None:
    if not path.is_symlink() and has_hash(path, our_hash):
        allow_removal(path)
        path.unlink()
    else:
        aside.take(path)


def _remove_empty_folders(folder: Path, name: str) -> None:
    with suppress(OSError):  # the first one that is not empty ends it
        for parent in PurePosixPath(name).parents[:-1]:
            (folder / parent).rmdir()
