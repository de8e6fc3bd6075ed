"""The helpers of a source that has no folder of its own: the files near it that it names."""

import os
import sys
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from .contents import MAX_SOURCE_BYTES, TEST_SUFFIXES, Contents, read_file
from .languages import CPP, JAVA, PYTHON, RUST, C, Language, is_header, language_of, usual_name
from .outline import Outline, outline_of

_MAX_MENTIONS = 5000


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

    def outline(self, path: Path) -> Outline:
        if path not in self._outlines:
            try:
                content = read_file(path, MAX_SOURCE_BYTES)
            except OSError:
                content = b""
            self._outlines[path] = outline_of(language_of(path.name) or CPP, content)
        return self._outlines[path]

    def helpers_of(self, entry: Path) -> tuple[list[Path], list[Path]]:
        """Those that the entry, an absolute path, gets; and those that are withheld from it."""
        language = language_of(entry.name)
        found, withheld = {entry: None}, dict[Path, None]()
        queue = [entry]
        for source in queue:
            for path in self._wanted_by(source, entry, language):
                if path not in found and self._may_have(entry, path):
                    found[path] = None
                    queue.append(path)
                elif path not in found:
                    withheld[path] = None
        return queue[1:], list(withheld)

    def _wanted_by(self, source: Path, entry: Path, language: Language | None) -> Iterator[Path]:
        folders = [source.parent, entry.parent]
        if language in (C, CPP):
            folders += [entry.parent / "include", entry.parent.parent / "include"]
        elif language is RUST:
            folders.append(source.with_suffix(""))
        elif language is JAVA:
            folders += entry.parents[1:4]
        outline = self.outline(source)
        for mention in outline.mentions[:_MAX_MENTIONS]:
            # A bare Java class lies in the same package.
            near = folders[:1] if language is JAVA and "/" not in mention else folders
            paths = (self._find(folder, mention, language in (C, CPP)) for folder in near)
            if path := next(filter(None, paths), None):
                yield path
        if language in (C, CPP):
            yield from self._linked_with(source, entry)

    def _linked_with(self, source: Path, entry: Path) -> Iterator[Path]:
        """Sources without `main` that define something which this file speaks of."""
        words = self.outline(source).words
        for folder in dict.fromkeys([source.parent, entry.parent]):
            for path in self._listing(folder).values():
                if language_of(path.name) in (C, CPP) and _is_file(path):
                    outline = self.outline(path)
                    if not outline.can_start and not outline.defines.isdisjoint(words):
                        yield path

    def _find(self, folder: Path, mention: str, in_any_case: bool) -> Path | None:
        if mention.startswith("/") or "\0" in mention:
            return None
        path = Path(os.path.normpath(folder / mention.replace("\\", "/")))
        if _is_file(path):
            return path
        other = self._listing(path.parent).get(path.name.lower())
        is_same = other and (in_any_case or other.name.startswith(f"{path.stem}."))
        return other if other and is_same and _is_file(other) else None

    def _listing(self, folder: Path) -> dict[str, Path]:
        """By usual name in lower case."""
        if folder not in self._listings:
            names = sorted(os.listdir(folder)) if os.access(f"{folder}/.", os.R_OK) else []  # noqa: PTH208
            self._listings[folder] = {usual_name(name).lower(): folder / name for name in names}
        return self._listings[folder]

    def _may_have(self, entry: Path, path: Path) -> bool:
        real, home = path.resolve(), entry.parent.resolve()
        if real.name.endswith(TEST_SUFFIXES) or real.name == "manifest.json":
            return False
        is_source = language_of(path.name) is not None
        is_program = is_source and self.outline(path).is_program
        hides_a_module = language_of(path.name) is PYTHON and path.stem in sys.stdlib_module_names
        if hides_a_module and (is_program or path in self.rivals):
            return False
        if not self.sandbox:
            return True
        others = [*self.secrets, *(rival.parent.resolve() for rival in self.rivals)]
        return not (
            is_program
            or path in self.rivals
            or real != Path(os.path.normpath(home / os.path.relpath(path, entry.parent)))
            or any(
                real.is_relative_to(other) and not home.is_relative_to(other) for other in others
            )
            or not (real.is_relative_to(home) or is_source or is_header(path.name))
            or not real.is_relative_to(home.parent.parent.parent)
        )


def _is_file(path: Path) -> bool:
    return os.path.isfile(path)  # noqa: PTH113 (unlike Path, it bears a name of any length)


def read_together(paths: Sequence[Path]) -> dict[str, bytes]:
    """By their paths below the deepest folder that holds them all, in the order given."""
    root, contents = os.path.commonpath([path.parent for path in paths]), Contents()
    for path in paths:
        contents.add(str(path.relative_to(root)), partial(read_file, path))
    return contents.files
