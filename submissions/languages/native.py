"""What C and C++ have in common."""

import re
from collections.abc import Iterator
from pathlib import Path, PurePosixPath

from ..encodings import text_of, unicode_text
from ..preference import BUILD_FILES
from ..workshop import Start, Workshop
from .language import Crash, Language, Outline, Surroundings
from .native_build import build_native
from .native_outline import native_outline, source_kind
from .native_reports import read_native_crash

_ASAN_OPTIONS = (
    "detect_leaks=0",  # a leak at exit harms nobody
    "quarantine_size_mb=16",  # a larger one would count against the memory limit
    "handle_abort=1:handle_sigill=1",
    "alloc_dealloc_mismatch=0",  # `delete` for `delete[]` is as harmless as a leak
    "new_delete_type_mismatch=0",
    "detect_stack_use_after_return=1",
    "max_malloc_fill_size=1048576",  # fresh memory holds rubbish, as it may anywhere
)


class NativeLanguage(Language):
    zero: str
    """An initialiser that suits any variable."""
    checked_flags = (
        "-g1",
        "-fsanitize=address,undefined,float-cast-overflow",
        "-fno-sanitize-recover=all",
    )
    unoptimised_flags = ("-O0", "-g1")

    def outline(self, text: str) -> Outline:
        return native_outline(text)

    def build(self, shop: Workshop) -> Start:
        return build_native(shop, self.compiler)

    def read_crash(self, stderr: str) -> Crash | None:
        return read_native_crash(stderr)

    def helpers_of(self, source: Path, entry: Path, around: Surroundings) -> Iterator[Path]:
        """Its headers, and the sources without `main` that define a name which it uses."""
        home, outline = entry.parent, around.outline(source)
        folders = [source.parent, home, home / "include", home.parent / "include"]
        for mention in outline.mentions:
            yield from around.find(folders, mention, any_case=True)
        nearby = {
            path: None for folder in (source.parent, home) for path in around.files_in(folder)
        }
        linked = [
            path
            for path in nearby
            if source_kind(path.name.removesuffix(".txt"))
            and not around.outline(path).can_start
            and not around.outline(path).defines.isdisjoint(outline.words)
        ]
        yield from linked
        if len(linked) > 1:  # a build file may say which of them belongs to the program
            for name in BUILD_FILES:
                yield from around.find([home, home.parent], name)

    def expected_path(self, path: PurePosixPath, content: bytes, *, is_entry: bool) -> str:
        return str(path)

    def expected_content(self, content: bytes) -> bytes:
        """A code page stays, since the compiler reads bytes."""
        return content if unicode_text(content) is None else text_of(content).encode()

    def run_env(self, *, trace: bool, stop_at_byte: int | None) -> dict[str, str]:
        # Function names are left out of a trace, as those of templates bury the lines.
        shared = ['stack_trace_format="    #%n %S"', f"symbolize={int(trace)}"]
        env = {
            "ASAN_OPTIONS": ":".join([*_ASAN_OPTIONS, *shared]),
            "UBSAN_OPTIONS": ":".join(["print_stacktrace=1", *shared]),
        }
        return env if stop_at_byte is None else env | {"STOP_AT_BYTE": str(stop_at_byte)}

    def with_value(self, line: str, variable: str) -> str | None:
        declared = rf"(\b{re.escape(variable)}\b(?:\s*\[[^\]]*\])*)(?=\s*[,;])"
        changed, count = re.subn(declared, rf"\1 = {self.zero}", line, count=1)
        return changed if count else None
