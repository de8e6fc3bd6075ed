"""Making each include of C or C++ find the header that its author meant."""

import os
import posixpath
from contextlib import suppress

from ..encodings import text_of
from ..workshop import SOURCES, Workshop, folders_above
from .native_outline import HEADER_SUFFIXES, includes_in, source_kind

_MAX_HEADER_FOLDERS = 100
"""Further ones are not searched, so that the command line stays within the system's limit."""


def header_options(shop: Workshop) -> list[str]:
    """Every folder with a header is searched, as a build system would have been told to.

    A name in quotes finds the author's header before the system's, through a small header that
    is written beside the including file. An option could not do that, since the system's own
    headers would then find the author's `limits.h` too. A name in angle brackets finds the
    author's first only if the author never puts it in quotes.
    """
    headers = [path for path in shop.files if _is_header(path)]
    includes = {
        path: includes_in(text_of(content))
        for path, content in shop.files.items()
        if source_kind(path) or _is_header(path)
    }
    folders = shop.nearest_first(folders_above(headers))[:_MAX_HEADER_FOLDERS]
    by_lower_case = {path.lower(): path for path in shop.files}
    every: set[tuple[str, str]] = set()
    for path, own in includes.items():
        every.update(own)
        for name in {name for mark, name in own if mark == '"'}:
            _forward(shop, [posixpath.dirname(path), *folders], name, by_lower_case)
    angled = {name for _, name in every if ('"', name) not in every}
    words: list[str] = []
    for folder in folders:
        is_first = any(posixpath.normpath(f"{folder}/{name}") in shop.files for name in angled)
        words += ["-I" if is_first else "-idirafter", f"./{folder}"]
    return words


def _forward(shop: Workshop, folders: list[str], name: str, by_lower_case: dict[str, str]) -> None:
    """The first folder is the including file's. As on Windows, case and slashes do not matter."""
    spelt = posixpath.normpath(posixpath.join(folders[0], name))
    if spelt in shop.files or spelt.startswith(("..", "/")) or "\0" in spelt:
        return
    for folder in folders:
        meant = posixpath.normpath(posixpath.join(folder, name.replace("\\", "/")))
        real = meant if meant in shop.files else by_lower_case.get(meant.lower())
        if real is None:
            continue
        target = posixpath.relpath(f"/{real}", f"/{posixpath.dirname(spelt)}")
        forward = shop.folder / SOURCES / spelt
        # On a disk that ignores case, the name may be the real header's already.
        with suppress(FileExistsError, NotADirectoryError):
            forward.parent.mkdir(parents=True, exist_ok=True)
            with forward.open("xb") as file:
                file.write(os.fsencode(f'#include "{target}"\n'))
        return


def note_header_copies(shop: Workshop) -> None:
    read = shop.files.keys() & {posixpath.normpath(path) for path in shop.read}
    for used in sorted(filter(_is_header, read)):
        name = posixpath.basename(used)
        namesakes = [path for path in shop.files if posixpath.basename(path) == name]
        shop.note_copies(used, [path for path in namesakes if path not in read])


def _is_header(path: str) -> bool:
    return path.lower().endswith(HEADER_SUFFIXES)
