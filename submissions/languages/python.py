"""Python, run by the interpreter that runs this package."""

import ast
import re
import shlex
import sys
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path, PurePosixPath

from ..encodings import text_of, unicode_text
from ..workshop import FOLDER, SOURCES, Start, Workshop
from .language import Crash, Language, Outline

_MAX_PARSED_CHARS = 2**20
"""Parsing takes about a hundred times the text's size in memory. A larger file may be a program."""
_MAX_PACKAGE_DEPTH = 20
"""No submission's folders are nested deeper."""
_DECLARED_ENCODING = re.compile(rb"\A(?:.*\n)?[ \t]*#.{0,200}coding[:=]")
_TRACEBACK = re.compile(r"Traceback \(most recent call last\):\n((?: .*\n)+)(([\w.]*).*)")
_DUMP = re.compile(r"(?:Current thread|Stack) .*\(most recent call first\):\n((?: .*\n)+)")
_SYNTAX_ERROR = re.compile(r'^(  File ".*", line \d+\n(?: .*\n)+)((\w+Error).*)', re.M)
_FRAME = re.compile(r'^  File "([^"\n]+)", line (\d{1,7})', re.M)
_SLOW_LIBRARIES = ("numpy", "scipy", "networkx", "sympy", "pandas", "highspy", "pulp", "ortools")
"""They are slow to import, and importing them does nothing else. No other is loaded in advance."""
_STEERS_IMPORTS = re.compile(rb"\b(environ|putenv|sys\.(path|modules|meta_path))\b")
"""A source with one of these may change what an import does, so it must do its own."""
_IN_PDB = """import os, pdb, sys
keys = os.fdopen(os.dup(0))
os.dup2(os.open(sys.argv.pop(1), os.O_RDONLY), 0)
class Pdb(pdb.Pdb):
    def __init__(self, *args, **options):
        super().__init__(stdin=keys, stdout=sys.stdout)
    def reset(self):
        import builtins, os, sys
        super().reset()
        os.lseek(0, 0, os.SEEK_SET)
        sys.stdin = builtins.open(0, closefd=False)
pdb.Pdb = Pdb
pdb.main()
"""
"""The debugger keeps the keyboard, while the program reads its input from a file, from the start in
each run. By then pdb has emptied this module, so `reset` imports what it needs."""


class Python(Language):
    name = "python"
    title = "Python"
    suffixes = (".py",)
    compiler = "python"
    runtime = "python"
    empty_program = "pass\n"
    is_script = True

    def outline(self, text: str) -> Outline:
        tree = _parsed(text)
        if tree is None:
            return Outline(can_start=True)
        functions = {node.name for node in tree.body if isinstance(node, ast.FunctionDef)}
        actions = [
            node for node in tree.body if not isinstance(node, ast.FunctionDef | ast.ClassDef)
        ]
        unguarded = _calls([node for node in actions if not _is_main_guard(node)])
        does_something = bool(_calls(actions) - {"setrecursionlimit"})
        return Outline(
            can_start=does_something or any(map(_is_main_guard, actions)),
            is_program=bool(
                unguarded & {"print", "write", *(functions & {"main", "solve", "run"})}
            ),
            mentions=list(dict.fromkeys(_imported_files(tree))),
        )

    def build(self, shop: Workshop) -> Start:
        python = shop.compiler
        shop.require(python, ["-I", "-S", "-m", "py_compile", f"./{shop.entry}"])
        roots = [f"{FOLDER}/{SOURCES}/{parent}" for parent in PurePosixPath(shop.entry).parents]
        env = {"PYTHONPATH": ":".join([*(root.removesuffix("/.") for root in roots), FOLDER])}
        if _has_relative_import(shop.files[shop.entry]):
            module = f"{SOURCES}/{shop.entry.removesuffix('.py')}".replace("/", ".")
            return Start([str(python), "-B", "-m", module], env)
        script = f"{FOLDER}/{SOURCES}/{shop.entry}"
        return Start([str(python), "-B", script], env if "/" in shop.entry else {})

    def read_crash(self, stderr: str) -> Crash | None:
        if dump := _DUMP.search(stderr):
            return Crash(_frames(dump[1]))
        for found in [*_SYNTAX_ERROR.finditer(stderr), *_TRACEBACK.finditer(stderr)][-1:]:
            kind = found[3].rpartition(".")[2]
            return Crash(
                _frames(found[1])[::-1],
                kind,
                found[2].strip(),
                is_out_of_memory=kind.endswith("MemoryError"),
                is_in_thread="Exception in thread" in stderr,
            )
        return Crash([], is_out_of_memory=True) if re.search("^MemoryError", stderr, re.M) else None

    def without_redirection(self, line: str) -> str:
        return re.sub(r"(sys\.std(?:in|out))\s*=\s*open\(.*\)", r"\1", line)

    def hides_a_library(self, path: Path) -> bool:
        return path.stem in sys.stdlib_module_names

    def expected_path(self, path: PurePosixPath, content: bytes, *, is_entry: bool) -> str:
        would_import_itself = is_entry and path.stem in sys.stdlib_module_names
        return str(path.with_name(f"{path.stem}_.py" if would_import_itself else f"{path.stem}.py"))

    def expected_content(self, content: bytes) -> bytes:
        """A code page stays if the file declares it."""
        is_declared = _DECLARED_ENCODING.match(content) and unicode_text(content) is None
        return content if is_declared else text_of(content).encode()

    def arranged(self, files: dict[str, bytes]) -> dict[str, bytes]:
        """An entry with a relative import runs as a module, whose path can hold no other dots."""
        entry = next(iter(files))
        folders = entry.split("/")[:-1]
        if not any("." in name for name in folders) or not _has_relative_import(files[entry]):
            return files

        def moved(path: str) -> str:
            parts = path.split("/")
            for at, name in enumerate(folders):
                if parts[at] != name or at == len(parts) - 1:
                    break
                parts[at] = name.replace(".", "_")
            return "/".join(parts)

        return {moved(path): content for path, content in files.items()}

    def run_env(
        self, trace: bool, stop_at_byte: int | None, *, has_rubbish: bool
    ) -> dict[str, str]:
        return {"PYTHONFAULTHANDLER": "1"} if trace else {}

    def slow_imports(self, files: Mapping[str, bytes]) -> list[str]:
        modules: set[str] = set()
        for path, content in files.items():
            tree = _parsed(text_of(content)) if path.endswith(".py") else None
            if tree and _STEERS_IMPORTS.search(content):
                return []
            if tree:
                modules.update(_libraries_in(tree))
        return sorted(modules)

    @property
    def has_debugger(self) -> bool:
        return True

    def debugger_command(self, argv: Sequence[str], stdin: Path, sources: Path) -> list[str]:
        python, flag, *program = argv
        return [python, flag, "-P", "-c", _IN_PDB, str(stdin), *program]

    def advice(self, stderr: str, has_file: Callable[[str], bool], path: str) -> str | None:
        missing = re.search(r"^ModuleNotFoundError: No module named '(\w+)", stderr, re.MULTILINE)
        if not missing or missing[1] == "schneewittchen" or has_file(f"{missing[1]}.py"):
            return None
        return (
            f"It runs on the Python of schneewittchen, which has no module {missing[1]}. "
            f'To run it on your own, name it as "python3 {shlex.quote(path)}".'
        )


def _frames(trace: str) -> list[tuple[str, int]]:
    return [(path, int(line)) for path, line in _FRAME.findall(trace)]


def _parsed(text: str) -> ast.Module | None:
    try:
        with warnings.catch_warnings(action="ignore"):
            return ast.parse(text) if len(text) <= _MAX_PARSED_CHARS else None
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return None


def _has_relative_import(content: bytes) -> bool:
    tree = _parsed(text_of(content))
    return tree is not None and any(
        isinstance(node, ast.ImportFrom) and node.level for node in tree.body
    )


def _is_main_guard(node: ast.stmt) -> bool:
    tested = ast.walk(node.test) if isinstance(node, ast.If) else ()
    return any(isinstance(part, ast.Name) and part.id == "__name__" for part in tested)


def _calls(statements: Sequence[ast.stmt]) -> set[str]:
    """The names of the functions that are called for their effect alone."""
    nodes = (node for statement in statements for node in ast.walk(statement))
    values = (node.value for node in nodes if isinstance(node, ast.Expr))
    called = (value.func for value in values if isinstance(value, ast.Call))
    return {getattr(function, "id", getattr(function, "attr", "")) for function in called}


def _libraries_in(tree: ast.Module) -> Iterator[str]:
    """Yield what it imports of the slow libraries. A last name may be a function's."""
    for node in ast.walk(tree):
        names: list[str] = []
        if isinstance(node, ast.Import):
            names = [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom) and not node.level:
            names = [f"{node.module}.{alias.name}".removesuffix(".*") for alias in node.names]
        for name in names:
            if name.partition(".")[0] in _SLOW_LIBRARIES and "._" not in name:
                yield name


def _imported_files(tree: ast.Module) -> Iterator[str]:
    for node in ast.walk(tree):
        modules, above = list[str](), ""
        if isinstance(node, ast.Import):
            modules = [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            modules = [f"{node.module or ''}.{alias.name}".lstrip(".") for alias in node.names]
            above = "../" * (node.level - 1)
        elif isinstance(node, ast.Call) and node.args and isinstance(node.args[0], ast.Constant):
            is_import = "import" in getattr(node.func, "id", getattr(node.func, "attr", ""))
            modules = [str(node.args[0].value)] if is_import else []
        for module in modules:
            path = above
            for part in module.split(".")[:_MAX_PACKAGE_DEPTH]:
                yield from (f"{path}{part}.py", f"{path}{part}/__init__.py")
                path += f"{part}/"


LANGUAGE = Python()
