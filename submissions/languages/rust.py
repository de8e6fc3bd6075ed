"""Rust. A Cargo project is built without Cargo, so it can have no dependencies."""

import re
import tomllib
from collections.abc import Iterator
from pathlib import Path, PurePosixPath
from typing import Any

from ..encodings import text_of
from ..faults import CompileError, RefusedError
from ..workshop import Start, Workshop, as_argument
from .braces import code_of, without_comments
from .language import Crash, Language, Outline, Surroundings
from .native_build import native_start, stack_options

_OLDER_EDITIONS = ("--edition=2018", "--edition=2015")
_PANIC = re.compile(
    r"^thread '(.*?)'.* panicked at (?:'(.*)', )?([^:\n]+):(\d+):\d+(?::\n(.*))?", re.M
)


class Rust(Language):
    name = "rust"
    title = "Rust"
    suffixes = (".rs",)
    compiler = "rustc"
    empty_program = "fn main() {}\n"
    flags = ("-O", "--edition=2021")

    def outline(self, text: str) -> Outline:
        code = code_of(text)
        has_main = bool(re.search(r"\bfn\s++main\b", code))
        modules = re.findall(r"\bmod\s++(\w++)\s*+;", code)
        paths: list[str] = []
        for name in modules:
            paths += [f"{name}.rs", f"{name}/mod.rs"]
        paths += re.findall(r'"([^"\n]{1,200}\.rs)"', without_comments(text))
        return Outline(can_start=has_main, is_program=has_main, mentions=paths)

    def helpers_of(self, source: Path, entry: Path, around: Surroundings) -> Iterator[Path]:
        for mention in around.outline(source).mentions:
            yield from around.find([source.parent, entry.parent, source.with_suffix("")], mention)
        if entry.parent.name == "src":
            cargo = around.find([entry.parents[1]], "Cargo.toml")
            if cargo:
                yield from (*cargo, *around.find([entry.parent], "lib.rs"))

    def build(self, shop: Workshop) -> Start:
        root, project = _cargo_project(shop)
        package: dict[str, Any] = project.get("package", {})
        flags, edition = shop.flags_for(self.name), package.get("edition")
        if isinstance(edition, str) and not shop.has_own_flags:
            flags = [f"--edition={edition}" if flag in self.flags[1:] else flag for flag in flags]
        words = ["--crate-name", "program"]
        words += [f"-Clink-arg={option}" for option in stack_options(shop)]
        library = str(root / "src/lib.rs")
        try:
            if library in shop.files and "name" in package:
                crate = str(project.get("lib", {}).get("name", package["name"])).replace("-", "_")
                self._compile(shop, library, ["--crate-type=rlib", "--crate-name=own"], flags)
                words.append(f"--extern={crate}=../libown.rlib")
            self._compile(shop, shop.entry, words, flags)
        except CompileError as error:
            if re.search(r"`--edition` must be one of|edition \d+ is unstable", str(error)):
                raise RefusedError(f"this rustc is too old for its edition, {edition}") from error
            if project.get("dependencies") and re.search("E0432|E0433|E0463", str(error)):
                crates = ", ".join(project["dependencies"])
                raise RefusedError(f"it needs crates that we do not fetch: {crates}") from error
            raise
        shop.note_dependencies("program.d")
        return native_start(shop)

    def _compile(self, shop: Workshop, source: str, words: list[str], flags: list[str]) -> None:
        words = [*words, as_argument(source), "--out-dir", "..", "--emit=link,dep-info"]
        older = _OLDER_EDITIONS if self.flags[1] in flags else ()
        shop.under_any_standard(shop.compiler, words, flags, older)

    def read_crash(self, stderr: str) -> Crash | None:
        if re.search(r"^memory allocation of \d+ bytes failed", stderr, re.M):
            return Crash([], is_out_of_memory=True)
        found = _PANIC.search(stderr)
        if found is None:
            return None
        cause = found[2] or found[5] or ""
        return Crash([(found[3], int(found[4]))], "panic", cause, is_in_thread=found[1] != "main")


def _cargo_project(shop: Workshop) -> tuple[PurePosixPath, dict[str, Any]]:
    """The nearest folder above the entry that has a `Cargo.toml`, and the tables in that."""
    for folder in PurePosixPath(shop.entry).parents:
        content = shop.files.get(str(folder / "Cargo.toml"))
        if content:
            try:
                fields = tomllib.loads(text_of(content))
            except tomllib.TOMLDecodeError:
                break
            return folder, {key: value for key, value in fields.items() if isinstance(value, dict)}
    return PurePosixPath(), {}


LANGUAGE = Rust()
