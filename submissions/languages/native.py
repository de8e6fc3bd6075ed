"""What C and C++ have in common."""

import re
from collections.abc import Iterator
from pathlib import Path, PurePosixPath

from ..encodings import text_of, unicode_text
from ..preference import BUILD_FILES
from ..workshop import Start, Workshop
from .braces import code_of
from .language import Crash, Language, Outline, Surroundings
from .native_build import build_native
from .native_outline import native_outline, source_kind
from .native_reports import read_native_crash

_DECLARATION = re.compile(
    r"\s+(?:for \(|(?:unsigned|signed|long|short|struct)\s+(?=\w+[\s*]+\w))*"
    r"(?!(?:return|delete|else|goto|throw|using|do|string|std::string)\b)"
    r"(?:(?:std::)?array<[^;=]*>|[\w:]+)[\s*]+([A-Za-z_][^;]*);"
)
"""An indented line with a type and then names. One that only looks so costs a failed build."""
_MAX_DECLARATION_CHARS = 200
"""The characters of a line that are searched, so that a huge one cannot stall the pattern."""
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
        "-Og",
        "-g1",
        "-fsanitize=address,undefined,float-cast-overflow",
        "-fno-sanitize-recover=all",
    )
    unoptimised_flags = ("-O0",)

    def outline(self, text: str) -> Outline:
        return native_outline(text)

    def build(self, shop: Workshop) -> Start:
        return build_native(shop)

    def read_crash(self, stderr: str) -> Crash | None:
        return read_native_crash(stderr)

    def helpers_of(self, source: Path, entry: Path, around: Surroundings) -> Iterator[Path]:
        """Its headers, and the sources without `main` that define a name which it uses."""
        home, outline = entry.parent, around.outline(source)
        folders = [source.parent, home, home / "include", home.parent / "include"]
        for mention in outline.mentions:
            yield from around.find(folders, mention, any_case=True)
        nearby = dict.fromkeys([*around.files_in(source.parent), *around.files_in(home)])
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

    def run_env(
        self, trace: bool, stop_at_byte: int | None, *, has_rubbish: bool
    ) -> dict[str, str]:
        # Function names are left out of a trace, as those of templates bury the lines.
        shared = ['stack_trace_format="    #%n %S"', f"symbolize={int(trace)}"]
        address_options = [*_ASAN_OPTIONS, *shared]
        if not has_rubbish:
            address_options.append("malloc_fill_byte=0")
        env = {
            "ASAN_OPTIONS": ":".join(address_options),
            "UBSAN_OPTIONS": ":".join(["print_stacktrace=1", *shared]),
        }
        return env if stop_at_byte is None else env | {"STOP_AT_BYTE": str(stop_at_byte)}

    def unset_variables(self, line: str) -> list[str]:
        declaration = _DECLARATION.match(code_of(line[:_MAX_DECLARATION_CHARS]))
        if declaration is None:
            return []
        variables: list[str] = []
        for declarator in re.sub(r"\(.*?\)|\{.*?\}", "()", declaration[1]).split(","):
            bare = re.fullmatch(r"[\s*]*(\w+)\s*(\[.*\])?\s*", declarator)
            if bare:
                variables.append(bare[1])
        return variables

    def without_redirection(self, line: str) -> str:
        return re.sub(r"(?:std::)?freopen\s*\([^;]*?,\s*(stdin|stdout)\s*\)", r"\1", line)

    def with_checked_shifts(self, line: str) -> str:
        """GCC turns `a * (1 << k)` into `a << k` before it adds its checks."""
        is_product = line[:1].isspace() and "*" in line
        hidden = "(({ volatile int one = 1; +one; }) <<"
        return re.sub(r"\(\s*1\s*<<(?!\s*\d+\s*\))", hidden, line) if is_product else line

    def with_value(self, line: str, variable: str) -> str:
        declared = rf"(\b{re.escape(variable)}\b(?:\s*\[[^\]]*\])*)(?=\s*[,;])"
        return re.sub(declared, rf"\1 = {self.zero}", line, count=1)
