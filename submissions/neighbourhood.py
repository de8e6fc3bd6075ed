"""The helpers of a source that has no folder of its own: the files near it that it names."""

import os
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

from .contents import MAX_SOURCE_BYTES, TEST_SUFFIXES, Contents
from .items import read_file
from .languages import language_of, reader_of, usual_name
from .languages.language import Language, Outline

_MAX_MENTIONS = 5000
"""Each is looked for on the disk. Further ones in the same source are not."""
_MAX_FOLDERS_UP = 3
"""In a sandbox, a helper lies at most so far above the entry, as for `src/a/b/Main.java`."""


@dataclass(kw_only=True)
class Neighbourhood:
    """The files around some sources, and the rules for which of them a source may have."""

    secrets: Sequence[Path] = ()
    """Resolved folders whose files only a source inside them may have."""
    sandbox: bool = False
    """Then a source gets no other program, and nothing from behind a link."""
    rivals: Collection[Path] = ()
    """The entries of all solutions of the run."""
    _outlines: dict[Path, Outline] = field(default_factory=dict[Path, Outline])
    _listings: dict[Path, dict[str, Path]] = field(default_factory=dict[Path, dict[str, Path]])

    def outline(self, path: Path, language: Language | None = None) -> Outline:
        """A file with an unknown suffix is read in `language`, that of the source that names it."""
        if path not in self._outlines:
            language = reader_of(path.name) or language
            try:
                content = read_file(path, MAX_SOURCE_BYTES)
            except OSError:
                content = b""
            outline = language.outline_of(content) if language else Outline(can_start=False)
            self._outlines[path] = replace(outline, mentions=outline.mentions[:_MAX_MENTIONS])
        return self._outlines[path]

    def helpers_of(self, entry: Path) -> tuple[list[Path], list[Path]]:
        """The files that the entry, an absolute path, gets; and those that are withheld from it."""
        language = language_of(entry.name)
        assert language
        found, withheld = {entry: None}, dict[Path, None]()
        queue = [entry]
        for source in queue:
            self.outline(source, language)
            for path in language.helpers_of(source, entry, self):
                if path not in found and self._may_have(entry, path):
                    found[path] = None
                    queue.append(path)
                elif path not in found:
                    withheld[path] = None
        return queue[1:], list(withheld)

    def find(self, folders: Sequence[Path], mention: str, *, any_case: bool = False) -> list[Path]:
        if mention.startswith("/") or "\0" in mention:
            return []
        for folder in folders:
            path = Path(os.path.normpath(folder / mention.replace("\\", "/")))
            if _is_file(path):
                return [path]
            other = self._listing(path.parent).get(path.name.lower())
            if other and (any_case or other.name.startswith(f"{path.stem}.")) and _is_file(other):
                return [other]
        return []

    def files_in(self, folder: Path) -> list[Path]:
        return list(filter(_is_file, self._listing(folder).values()))

    def _listing(self, folder: Path) -> dict[str, Path]:
        """The folder's items, by their usual names in lower case."""
        if folder not in self._listings:
            names = sorted(os.listdir(folder)) if os.access(f"{folder}/.", os.R_OK) else []  # noqa: PTH208
            self._listings[folder] = {usual_name(name).lower(): folder / name for name in names}
        return self._listings[folder]

    def _may_have(self, entry: Path, path: Path) -> bool:
        real, language = path.resolve(), language_of(path.name)
        if real.name.endswith(TEST_SUFFIXES) or real.name == "manifest.json":
            return False
        is_rival = path in self.rivals or (language is not None and self.outline(path).is_program)
        if is_rival and (self.sandbox or (language and language.hides_a_library(path))):
            return False
        return not self.sandbox or self._is_own(entry, path)

    def _is_own(self, entry: Path, path: Path) -> bool:
        """Whether the file is safe to copy into the entry's sandbox."""
        real, home = path.resolve(), entry.parent.resolve()
        is_behind_a_link = real != Path(
            os.path.normpath(home / os.path.relpath(path, entry.parent))
        )
        foreign = [*self.secrets, *(rival.parent.resolve() for rival in self.rivals)]
        is_foreign = any(
            real.is_relative_to(place) and not home.is_relative_to(place) for place in foreign
        )
        if is_behind_a_link or is_foreign:
            return False
        is_near = any(map(real.is_relative_to, home.parents[:_MAX_FOLDERS_UP]))
        return real.is_relative_to(home) or (is_near and reader_of(path.name) is not None)


def _is_file(path: Path) -> bool:
    return os.path.isfile(path)  # noqa: PTH113 (unlike Path, it bears a name of any length)


def read_together(paths: Sequence[Path]) -> dict[str, bytes]:
    """The files by their paths below the deepest folder that holds them all, in the order given."""
    root, contents = os.path.commonpath([path.parent for path in paths]), Contents()
    for path in paths:
        contents.add_file(str(path.relative_to(root)), partial(read_file, path))
    return contents.files
