"""Java."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from pathlib import Path, PurePosixPath

from ..encodings import text_of
from ..faults import CompileError
from ..toolchain import locate
from ..workshop import FOLDER, Start, Workshop, as_argument, first_errors, folders_above
from .braces import code_of, top_level
from .language import Crash, Language, Outline, Surroundings

_NURSERY_MIB = 32
"""The young generation comes on top of the limit, so that one array may fill the limit."""
_JVM_MIB = 64
"""What the machine itself needs beside its heap."""
_MAX_WILDCARD_IMPORTS = 20
"""Each multiplies the files to look for. Further ones are not searched."""
_MAX_PACKAGE_DEPTH = 3
"""The most folders that a named source looks upwards for the root of its packages."""
_CLASS_PATH_OPTIONS = ("-cp", "-classpath", "--class-path")
_JVM_OPTIONS = (
    *("-Xss256m", "-XX:+UseSerialGC", "-XX:-UsePerfData", "-DONLINE_JUDGE=true"),
    # The machine's own warnings go to standard output unless it is told otherwise.
    *("-XX:+IgnoreUnrecognizedVMOptions", "-XX:+DisplayVMOutputToStderr"),
    *("-Xlog:disable", "-Xlog:all=warning:stderr"),
)
_TYPE = r"(?:class|enum|record|@?interface)\s++([\w$]{1,200})"
_PUBLIC_TYPE = rf"\bpublic\s++(?:(?:final|abstract|strictfp|sealed|non-sealed)\s++){{0,4}}{_TYPE}"
_EXCEPTION = re.compile(
    r'^(?:Exception in thread "(.*?)" )?(([\w.$]+(?:Error|Exception))\b.*)\n((?:\s+at .*\n?)*)',
    re.M,
)


class Java(Language):
    name = "java"
    title = "Java"
    suffixes = (".java",)
    compiler = "javac"
    runtime = "java"
    runtime_mib = _NURSERY_MIB + _JVM_MIB
    empty_program = "class Main { public static void main(String[] words) {} }\n"

    def outline(self, text: str) -> Outline:
        code = code_of(text)
        imported = re.findall(r"\bimport\s++(?:static\s++)?([\w.]++)", code)
        packages = ["", *(name for name in imported if name.endswith("."))][:_MAX_WILDCARD_IMPORTS]
        foreign = set(re.findall(r"\b[A-Z]\w*+", code)) - set(re.findall(rf"\b{_TYPE}", code))
        classes: list[str] = []
        for word in sorted(foreign):
            classes += [package + word for package in packages]
        # `is_program` stays false, since a class with a `main` can still be used by another.
        return Outline(
            can_start=bool(re.search(r"\bvoid\s++main\s*+\(", code)),
            mentions=[name.replace(".", "/") + ".java" for name in (*imported, *classes)],
        )

    def helpers_of(self, source: Path, entry: Path, around: Surroundings) -> Iterator[Path]:
        roots = [source.parent, *entry.parents[: _MAX_PACKAGE_DEPTH + 1]]
        for mention in around.outline(source).mentions:
            yield from around.find(roots if "/" in mention else [source.parent], mention)

    def expected_path(self, path: PurePosixPath, content: bytes, *, is_entry: bool) -> str:
        """The compiler insists that a public class gives the file its name."""
        public = re.search(_PUBLIC_TYPE, top_level(code_of(text_of(content))))
        return str(path.with_name(f"{public[1] if public else path.stem}.java"))

    def build(self, shop: Workshop) -> Start:
        javac, flags = shop.compiler, shop.flags_for(self.name)
        versions = _versions_by_class(shop)
        sources = [paths[0] for paths in versions]
        words = [*flags, "-encoding", "UTF-8", "-d", "../classes", "-sourcepath"]
        words.append(":".join(f"./{root}" for root in shop.nearest_first(folders_above(sources))))
        # Given the entry alone, the compiler finds the files that are named for their class.
        compiled, said = shop.attempt(javac, [*words, as_argument(shop.entry)])
        helpers = [path for path in sources[1:] if not self.outline_of(shop.files[path]).can_start]
        if not compiled and helpers:
            compiled = shop.attempt(javac, [*words, *map(as_argument, [shop.entry, *helpers])])[0]
        if not compiled:
            raise CompileError(first_errors(said))
        listing = _class_listing(shop, javac)
        for used, *copies in versions[1:]:
            if f'Compiled from "{PurePosixPath(used).name}"' in listing:
                shop.note_copies(used, copies)
        libraries = [path for option, path in pairwise(flags) if option in _CLASS_PATH_OPTIONS]
        memory = f"-Xmx{shop.memory_mib + _NURSERY_MIB}m", f"-Xmn{_NURSERY_MIB}m"
        class_path = ":".join([f"{FOLDER}/classes", *libraries])
        main = _main_class(listing, PurePosixPath(shop.entry))
        return Start([str(locate("java")), *memory, *_JVM_OPTIONS, "-cp", class_path, main])

    def without_redirection(self, line: str) -> str:
        return re.sub(r"System\.set(?:In|Out)\([^;]*File[^;]*;", ";", line)

    def read_crash(self, stderr: str) -> Crash | None:
        reports = [found for found in _EXCEPTION.finditer(stderr) if found[1] or found[4]]
        # One that names its thread ended that thread. Any other was printed by the program.
        if reports:
            found = min(reports, key=lambda report: report[1] is None)
            frames = re.findall(r"\(([^():]+\.java):(\d{1,7})\)", found[4])
            return Crash(
                [(name, int(line)) for name, line in frames],
                found[3].rpartition(".")[2],
                found[2].removeprefix("java.lang."),
                is_out_of_memory=found[3].endswith("OutOfMemoryError"),
                is_in_thread=found[1] is not None,
            )
        return Crash([], is_out_of_memory=True) if "java.lang.OutOfMemoryError" in stderr else None


def _versions_by_class(shop: Workshop) -> list[Sequence[str]]:
    """The sources with the same package and file name, the nearest first. The entry's lead."""
    others = [path for path in shop.files if path.endswith(".java") and path != shop.entry]
    versions: dict[tuple[str, str], list[str]] = {}
    for path in (shop.entry, *shop.nearest_first(others)):
        package = re.search(r"\bpackage\s++([\w.]++)", code_of(text_of(shop.files[path])))
        key = package[1] if package else "", PurePosixPath(path).name
        versions.setdefault(key, []).append(path)
    return list(versions.values())


def _class_listing(shop: Workshop, javac: Path) -> str:
    """What `javap` says of the compiled classes."""
    compiled = sorted((shop.folder / "classes").rglob("*.class"))
    paths = [f"../{path.relative_to(shop.folder)}" for path in compiled]
    javap = javac.resolve().with_name("javap")
    return shop.require(javap if javap.exists() else locate("javap"), paths) if paths else ""


def _main_class(listing: str, entry: PurePosixPath) -> str:
    """A class of the entry's file is preferred, and then the `main` that every Java can start."""
    starters: list[tuple[bool, bool, bool, bool, str]] = []
    for source, head, body in re.findall(r'(?s)Compiled from "(.*?)"\n(.*?)\{(.*?)\n\}', listing):
        name = re.search(r"(?:class|interface) ([^\s<]+)", head)
        for main in re.finditer(r"(.*) void main\((java\.lang\.String(?:\[\]|\.\.\.))?\)", body):
            if name:
                is_usual, short = "static" in main[1] and main[2], name[1].rpartition(".")[2]
                against = source != entry.name, not is_usual, short != entry.stem, short != "Main"
                starters.append((*against, name[1]))
    if not starters:
        raise CompileError(f"{entry.name}: error: no class has a method main")
    return min(starters)[-1]


LANGUAGE = Java()
